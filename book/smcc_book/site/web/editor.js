// CodeMirror, under the class names of Pygments, so that the theme colours it like printed code.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { python, pythonLanguage } from "@codemirror/lang-python";
import {
  bracketMatching,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { make } from "./dom.js";

const AS_PYGMENTS = tagHighlighter([
  { tag: [tags.keyword, tags.bool, tags.null], class: "k" },
  { tag: tags.string, class: "s2" },
  { tag: tags.comment, class: "c1" },
  { tag: tags.number, class: "mi" },
  { tag: tags.operator, class: "o" },
  { tag: tags.function(tags.definition(tags.variableName)), class: "nf" },
]);

export class Editor {
  #view;

  constructor({ text, label, onchange, onrun }) {
    const run = () => (onrun(), true);
    this.element = make("div", { className: "highlight smcc-editor" });
    this.#view = new EditorView({
      parent: this.element,
      doc: text,
      extensions: [
        [python(), indentUnit.of("    "), indentOnInput(), bracketMatching(), history()],
        [lineNumbers(), syntaxHighlighting(AS_PYGMENTS)],
        keymap.of(["Shift-Enter", "Mod-Enter"].map((key) => ({ key, run }))),
        keymap.of([indentWithTab, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
        EditorView.updateListener.of((update) => update.docChanged && onchange(this.text)),
      ],
    });
    // Whoever tabs into a cell can tab on. Tab indents only after another key, or a click.
    const on = (type, listener) => this.element.addEventListener(type, listener);
    on("focusin", () => this.#view.setTabFocusMode(Number.MAX_SAFE_INTEGER));
    on("click", () => this.#view.setTabFocusMode(false));
    on("keydown", (event) => event.stopPropagation()); // or the theme takes "/" for its search
  }

  focus() {
    this.#view.focus();
    this.element.scrollIntoView({ block: "nearest" });
  }

  get text() {
    return this.#view.state.doc.toString();
  }

  /** The change can be undone. */
  set text(insert) {
    if (insert !== this.text)
      this.#view.dispatch({ changes: { from: 0, to: this.#view.state.doc.length, insert } });
  }
}

export function highlighted(code) {
  const pre = make("pre");
  const put = (text, className) => pre.append(className ? make("span", { className }, text) : text);
  highlightCode(code, pythonLanguage.parser.parse(code), AS_PYGMENTS, put, () => put("\n"));
  return make(
    "div",
    { className: "highlight-python" },
    make("div", { className: "highlight" }, pre),
  );
}
