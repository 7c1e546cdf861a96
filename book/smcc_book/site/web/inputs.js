// The playground's input, its steps to undo, and its place on the shelf.
import { FIELDS } from "./link.js";
import { overwrites, present, setPresent, shelve } from "./saved.js";

const NAME = "form";

export class Inputs {
  /**
   * The controls write into this: `algorithm`, `settings`, the chosen `source`, and under the name
   * of each source its fields. `code.foreign` marks code from a link that the reader has not run.
   */
  form = {};
  #steps = []; // the form after each, as JSON
  #printed;
  #control; // that made the last step
  #books = new Set(); // the book's own graphs, lists and code need no shelf

  constructor(start, algorithms) {
    Object.assign(this, { start, algorithms });
    this.#putWhole(start, true);
    this.#printed = JSON.stringify(this.input);
    const kept = present();
    this.#takeOverLists(kept);
    if (kept.has(NAME)) Object.assign(this.form, JSON.parse(kept.get(NAME)));
    this.#steps.push(JSON.stringify(this.form));
    if (!this.untouched) this.#save();
  }

  /** All that a result depends on. A setting that the reader never touched has its default. */
  get input() {
    const { algorithm, settings, source } = this.form;
    const known = Object.entries(this.algorithms[algorithm].settings);
    const filled = known.map(([key, setting]) => [key, settings[key] ?? `${setting.default}`]);
    return { algorithm, settings: Object.fromEntries(filled), source, ...this.form[source] };
  }

  get untouched() {
    return JSON.stringify(this.input) === this.#printed;
  }

  get canUndo() {
    return this.#steps.length > 1;
  }

  /** Typing on in one control is one step. If the change `drops` something, the shelf keeps that. */
  changed(control, drops = false) {
    const now = JSON.stringify(this.form);
    if (now === this.#steps.at(-1)) return;
    drops ||= overwrites(this.#steps.at(-1), now);
    if (!drops && control && control === this.#control) this.#steps.pop();
    this.#steps.push(now);
    this.#control = control;
    this.#save(!drops);
  }

  load(input, isBooks = false) {
    this.#put(input, isBooks);
    this.changed(null, true);
  }

  reset() {
    this.#putWhole(this.start, true);
    this.changed(null, true);
  }

  undo() {
    this.#steps.pop();
    Object.assign(this.form, JSON.parse(this.#steps.at(-1)));
    this.#control = null;
    this.#save();
  }

  /** Take an object that has the fields of every source. */
  #putWhole(whole, isBooks) {
    for (const source of [...Object.keys(FIELDS), whole.source]) {
      this.#put({ ...whole, source }, isBooks);
      if (!isBooks) this.#save();
    }
  }

  #put({ algorithm, settings, source, foreign = false, ...rest }, isBooks) {
    const fields = Object.fromEntries(FIELDS[source].map((name) => [name, rest[name]]));
    if (source === "code") fields.foreign = foreign;
    if (isBooks) this.#books.add(JSON.stringify(fields));
    if (algorithm) Object.assign(this.form, { algorithm, settings: { ...settings } });
    Object.assign(this.form, { source, [source]: structuredClone(fields) });
  }

  #save(edit) {
    const isOwn = !this.#books.has(JSON.stringify(this.form[this.form.source]));
    shelve(NAME, isOwn ? JSON.stringify(this.input) : null, edit);
    setPresent(NAME, JSON.stringify(this.form));
  }

  /** Readers may still have these three lists, which an earlier edition stored. */
  #takeOverLists(kept) {
    for (const list of ["later", "earlier", "input"].filter((list) => kept.has(list))) {
      for (const whole of JSON.parse(kept.get(list))) this.#putWhole(whole);
      setPresent(list, null);
    }
  }
}

/** Show an input from the shelf as text. */
export function describe(text) {
  const { algorithm, settings, source, directed, nodes, arcs, ...rest } = JSON.parse(text);
  const title = [algorithm, ...Object.entries(settings).map((pair) => pair.join(" = "))].join(", ");
  if (source !== "graph") return `${title}\n${rest[source]}`;
  const edges = arcs.map(([u, v, w]) => `${nodes[u]} ${directed ? "→" : "–"} ${nodes[v]} ${w}`);
  return `${title}\nNodes: ${nodes.join(", ")}\n${edges.join(", ")}`;
}
