// The playground's present input, and those that were replaced whole. All survive a reload.
import { checked } from "./link.js";
import { save, saved } from "./saved.js";

const MOST_KEPT = 10;

export class Inputs {
  constructor(start, algorithms) {
    const read = (key) => {
      try {
        const restored = (form) => ({
          ...checked(form, algorithms),
          foreign: form.foreign === true,
        });
        return JSON.parse(saved().get(key)).map(restored);
      } catch {
        return []; // nothing is saved
      }
    };
    /** `foreign` marks code that came from a link, and that the reader has not run. */
    this.start = { ...start, foreign: false };
    this.form = read("input")[0] ?? structuredClone(this.start);
    [this.earlier, this.later] = [read("earlier"), read("later")];
  }

  get untouched() {
    return same(this.form, this.start);
  }

  replace(input) {
    if (same(this.form, { ...this.form, ...input })) return;
    this.earlier = [...this.earlier, structuredClone(this.form)].slice(-MOST_KEPT);
    Object.assign(this.form, structuredClone(input));
  }

  /** Take the newest input of one list, and put the present one on the other. */
  move(from, to) {
    to.push(structuredClone(this.form));
    Object.assign(this.form, from.pop());
  }

  /** Tell whether that worked. */
  save() {
    const lists = {
      input: [this.form],
      earlier: this.earlier,
      later: this.later.slice(-MOST_KEPT),
    };
    return Object.entries(lists).every(([key, forms]) => save(key, JSON.stringify(forms)));
  }
}

const same = (one, other) =>
  Object.keys(one).every((key) => JSON.stringify(one[key]) === JSON.stringify(other[key]));
