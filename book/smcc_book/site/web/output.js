// What a run shows, in the markup that the book gives to printed outputs.
import { make } from "./dom.js";

export class Output {
  #printed;
  #outdated = false;

  constructor(element, python) {
    Object.assign(this, { element, python });
    this.#printed = [...element.childNodes];
  }

  /** The old output stays until there is a new one, so that the page does not jump. */
  begin() {
    this.#outdated = true;
  }

  end() {
    if (this.#outdated) this.clear();
  }

  show(kind, content) {
    this.end();
    const last = this.element.lastElementChild;
    if (kind === "text" && last?.matches(".stream")) last.querySelector("pre").append(content);
    else if (kind === "text") this.element.append(block("output stream", content));
    else if (kind === "error")
      this.element.append(block("output stream smcc-error", content, "alert"));
    else if (kind === "python") this.element.append(this.python.editor.highlighted(content));
    else if (kind === "html") this.#showHtml(content);
  }

  note(text) {
    this.element.append(make("p", { className: "smcc-note" }, text));
  }

  clear() {
    this.#replace();
  }

  restore() {
    this.#replace(...this.#printed);
  }

  #replace(...nodes) {
    this.#outdated = false;
    window.MathJax?.typesetClear?.([this.element]);
    this.element.replaceChildren(...nodes);
  }

  #showHtml(html) {
    // Unlike innerHTML, this runs the script that moves a picture. smcc escapes every label.
    const box = make("div", { className: "output text_html" });
    this.element.append(box);
    box.append(document.createRange().createContextualFragment(html));
    const startup = window.MathJax?.startup;
    if (startup?.promise && box.querySelector(".math"))
      startup.promise = startup.promise.then(
        () => box.isConnected && MathJax.typesetPromise([box]),
      );
  }
}

const block = (className, text, role = null) =>
  make(
    "div",
    { className, role },
    make("div", { className: "highlight" }, make("pre", { tabIndex: 0 }, text)),
  );
