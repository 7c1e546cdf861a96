// One code cell of a chapter: its printed form, its editor and its output.
import { button, make } from "./dom.js";
import { Output } from "./output.js";
import { Stopped } from "./python.js";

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

  constructor(element, position, python) {
    Object.assign(this, { element, position, python });
    this.input = element.querySelector(".cell_input");
    this.printed = this.input.querySelector("pre").textContent.trimEnd();
    const empty = make("div", { className: "cell_output docutils container" });
    this.output = new Output(
      element.querySelector(".cell_output") ?? element.appendChild(empty),
      python,
    );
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

  makeEditable(text, onchange, onrun) {
    const name = `cell ${this.position + 1}`;
    this.#editor = new this.python.editor.Editor({
      text: text ?? this.printed,
      label: `Code of ${name}`,
      onchange: () => (this.#relabel(), onchange()),
      onrun,
    });
    const reset = () => ((this.#editor.text = this.printed), onrun());
    const tools = make(
      "div",
      { className: "smcc-tools" },
      button("Run from here", onrun, { title: "Shift+Enter" }),
      button("Reset cell", reset),
      this.#label,
    );
    this.input.replaceChildren(this.#editor.element, tools);
    this.#relabel();
    if (this.edited) this.#unfold();
  }

  focus() {
    this.#unfold();
    this.#editor.focus();
  }

  reset() {
    if (this.editable) this.#editor.text = this.printed;
    [this.tried, this.state] = [null, "printed"];
    this.output.restore();
  }

  skip() {
    [this.tried, this.state] = [null, this.editable ? "skipped" : "printed"];
  }

  #unfold() {
    this.element.querySelector("details")?.setAttribute("open", "");
  }

  /** Run the cell and show its output. Its state then says how it went. */
  async run() {
    const { output } = this;
    let [outcome, lacks] = ["done", null];
    [this.state, this.tried] = ["running", this.source];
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
