// The playground's controls. They show `inputs.form`, and write each change into it.
import { button, make } from "./dom.js";
import { GraphForm } from "./graph_form.js";

const SOURCES = { graph: "Edit a graph", list: "Paste an edge list", code: "Write a function" };
const HINTS = {
  graph: "f(S) is the weight of the edges that leave S.",
  list: "One edge on each line: two nodes, and perhaps a weight, as in “Ada Bo 3” or “Ada - Bo”. The nodes arrive in the order in which you first name them, or sorted if all are whole numbers.",
  code: "Set elements to a list of at most 12, in their order of arrival, and define f(S) for a frozenset of them. Code runs only when you ask.",
};

export class InputForm {
  element = make("div");
  #editor;
  #python;

  /** `onchange` takes the arguments of `inputs.changed`. */
  constructor(inputs, { onchange, onrun, onconvert }) {
    const { form, algorithms } = inputs;
    Object.assign(this, { inputs, form, algorithms, onchange, onrun, onconvert });
  }

  /** Once Python is there, the plain box for code becomes an editor. */
  useEditor(python) {
    const [first, typing] = [!this.#python, document.activeElement.name === "code"];
    this.#python = python;
    if (first && this.form.source === "code")
      this.#source.replaceChildren(...this.#sourceControls());
    if (typing) this.#editor.focus();
  }

  #settings = make("span", { style: "display: contents" });
  #source = make("div", { className: "smcc-source" });

  draw() {
    const { form } = this;
    const options = Object.keys(this.algorithms).map((name) => new Option(name));
    const algorithm = Object.assign(make("select", { ariaLabel: "Algorithm" }, ...options), {
      value: form.algorithm,
    });
    algorithm.onchange = () => {
      form.algorithm = algorithm.value;
      this.#settings.replaceChildren(...this.#settingControls());
      this.onchange();
    };
    const sources = Object.entries(SOURCES).map(([source, text]) => {
      const radio = make("input", {
        type: "radio",
        name: "source",
        checked: form.source === source,
      });
      radio.onchange = () => {
        form.source = source;
        this.#source.replaceChildren(...this.#sourceControls());
        this.onchange(null, true);
      };
      return make("label", {}, radio, text);
    });
    this.#settings.replaceChildren(...this.#settingControls());
    this.#source.replaceChildren(...this.#sourceControls());
    this.element.replaceChildren(
      make(
        "div",
        { className: "smcc-row" },
        make("label", {}, "Algorithm", algorithm),
        this.#settings,
      ),
      make(
        "div",
        { className: "smcc-row smcc-sources", role: "radiogroup", ariaLabel: "Input" },
        ...sources,
      ),
      this.#source,
    );
  }

  #settingControls() {
    const { chapter, settings } = this.algorithms[this.form.algorithm];
    const fields = Object.entries(settings).map(([key, { label, least, most, whole }]) => {
      const limits = { min: least, max: most, step: whole ? 1 : "any" };
      const value = this.inputs.input.settings[key];
      const input = make("input", { type: "number", ...limits, value });
      input.oninput = () => ((this.form.settings[key] = input.value), this.onchange(input));
      return make("label", {}, label, input);
    });
    const meanings = Object.values(settings).map(
      (s) => `${s.label} ${s.meaning}, from ${s.least} to ${s.most}.`,
    );
    const proof = make("a", { href: `${chapter}.html#the-theorem` }, "Its proof");
    return [
      ...fields,
      proof,
      make("span", { className: "smcc-note smcc-wide" }, meanings.join(" ")),
    ];
  }

  #sourceControls() {
    const { form } = this;
    const hint = make("span", { className: "smcc-note" }, HINTS[form.source]);
    if (form.source === "code") return [hint, this.#code()];
    const graph = new GraphForm(form.graph, this.onchange);
    const directed = make("input", { type: "checkbox", checked: form[form.source].directed });
    directed.onchange = () => {
      form[form.source].directed = directed.checked;
      graph.draw();
      this.onchange();
    };
    const top = make(
      "div",
      { className: "smcc-row" },
      make("label", {}, directed, "Directed"),
      hint,
    );
    if (form.source === "list")
      return [top, this.#box("list", "Edge list"), button("Edit as a graph", this.onconvert)];
    graph.draw();
    return [top, graph.element];
  }

  #code() {
    const label = "Code of the function";
    if (!this.#python) return this.#box("code", label);
    const onchange = (text) => ((this.form.code.code = text), this.onchange(this.#editor));
    this.#editor = new this.#python.editor.Editor({
      text: this.form.code.code,
      label,
      onchange,
      onrun: this.onrun,
    });
    return this.#editor.element;
  }

  #box(name, ariaLabel) {
    const box = make("textarea", {
      name,
      ariaLabel,
      rows: 9,
      spellcheck: false,
      autocapitalize: "off",
    });
    box.value = this.form[name][name];
    box.oninput = () => ((this.form[name][name] = box.value), this.onchange(box));
    return box;
  }
}
