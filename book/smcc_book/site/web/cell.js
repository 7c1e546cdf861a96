// One code cell of a chapter: its printed form, its editor and its output.
import { button, make } from "./dom.js";
import { Output } from "./output.js";
import { Stopped } from "./python.js";
import { overwrites, present, setPresent, shelve } from "./saved.js";
import { Versions } from "./versions.js";

const LABELS = {
  waiting: "Waiting",
  running: "Running…",
  done: "Ran in this page",
  failed: "Failed",
  stopped: "Stopped",
  skipped: "Not run: its output is from before",
};

export class Cell {
  /** The source that the present worker last tried here. */
  tried = null;
  #editor;
  #label = make("span");
  #kept; // the text that this tab last saved
  #versions;

  /** `onchange` hears of an edit, and `onrun` of the wish to run from here. */
  constructor(element, position, python, { onchange, onrun }) {
    Object.assign(this, { element, position, python, onchange, onrun });
    this.input = element.querySelector(".cell_input");
    this.printed = this.input.querySelector("pre").textContent.trimEnd();
    const empty = make("div", { className: "cell_output docutils container" });
    this.output = new Output(
      element.querySelector(".cell_output") ?? element.appendChild(empty),
      python,
    );
    this.#versions = new Versions("Your other versions of this cell", {
      wanted: ({ name, text }) => name === this.printed && text !== this.source,
      bringBack: (text) => (this.#replace(text), onrun(), this.editable && this.focus()),
    });
    this.input.after(this.#versions.element);
    // An edit is kept under its cell's printed code, so it never lands in another cell.
    this.#kept = this.printed;
    this.#replace(present().get(this.printed) ?? this.printed);
  }

  /** The reader has an edit, though it may not show until Python starts. */
  get hasEdit() {
    return this.#kept !== this.printed;
  }

  get editable() {
    return Boolean(this.#editor);
  }

  get source() {
    return this.#editor?.text ?? this.printed;
  }

  get edited() {
    return this.source !== this.printed;
  }

  /** Its output is of other code than it now holds. */
  get changed() {
    return (
      this.source !== (this.tried ?? this.printed) && !["waiting", "skipped"].includes(this.state)
    );
  }

  get state() {
    return this.element.dataset.state;
  }

  set state(state) {
    this.element.dataset.state = state;
    this.#relabel();
  }

  makeEditable() {
    const { onrun } = this;
    this.#editor = new this.python.editor.Editor({
      text: this.#kept,
      label: `Code of cell ${this.position + 1}`,
      onchange: (text) => (this.#save(text, true), this.#relabel(), this.onchange()),
      onrun,
    });
    const reset = () => (this.#replace(this.printed), onrun());
    const tools = make(
      "div",
      { className: "smcc-tools" },
      button("Run from here", onrun, { title: "Shift+Enter" }),
      button("Reset cell", reset),
      this.#label,
    );
    this.input.replaceChildren(this.#editor.element, tools);
    this.#relabel();
    this.#versions.draw();
    if (this.edited) this.#unfold();
  }

  focus() {
    this.#unfold();
    this.#editor.focus();
  }

  reset() {
    this.#replace(this.printed);
    [this.tried, this.state] = [null, "printed"];
    this.output.restore();
  }

  skip() {
    [this.tried, this.state] = [null, this.editable ? "skipped" : "printed"];
  }

  /** Unlike typing, this leaves the version before it on the shelf. */
  #replace(text) {
    this.#save(text);
    if (this.editable) this.#editor.text = text;
  }

  #save(text, edit) {
    if (text !== this.#kept) {
      shelve(
        this.printed,
        text === this.printed ? null : text,
        edit && !overwrites(this.#kept, text),
      );
      setPresent(this.printed, (this.#kept = text));
    }
    this.#versions.draw();
  }

  #unfold() {
    this.input.closest("details")?.setAttribute("open", "");
  }

  /** Run the cell and show its output. Its state then says how it went. */
  async run() {
    const { output } = this;
    let [outcome, lacks] = ["done", null];
    [this.tried, this.state] = [this.source, "running"];
    const edited = this.edited;
    output.begin();
    try {
      await this.python.ask(["run", this.position, this.tried], (kind, content) => {
        if (kind === "lacks" && !edited) lacks = content;
        if (kind === "error") outcome = "failed";
        if (!lacks) output.show(kind, content);
      });
    } catch (error) {
      outcome = "stopped";
      const cause = error instanceof Stopped ? "Stopped." : `Python crashed: ${error.message}.`;
      output.show("error", `${cause} The next run starts Python afresh.`);
    }
    output.end();
    if (lacks) {
      outcome = "kept";
      output.restore();
      output.note(
        `This cell needs ${lacks}, which Python in the page lacks. So it keeps its printed output, for the printed inputs.`,
      );
    }
    // Meanwhile the reader may have reset the page, or asked for another run.
    if (this.state === "printed") output.restore();
    if (this.state === "running") this.state = outcome;
    if (this.state === "failed" || this.state === "stopped") this.#unfold();
  }

  #relabel() {
    const words = [`Cell ${this.position + 1}`, this.edited && "Edited"];
    words.push(this.changed ? "Not run since the change" : LABELS[this.state]);
    this.#label.textContent = words.filter(Boolean).join(" · ");
  }
}
