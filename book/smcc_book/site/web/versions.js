// A folded list of versions from the shelf, each of which the reader can read and bring back.
import { button, make } from "./dom.js";
import { shelved, unshelve } from "./saved.js";

export class Versions {
  element = make("details", { className: "smcc-versions" });

  /** It lists those that are `wanted(version)`, each as `describe(text)`. */
  constructor(title, { wanted, describe = (text) => text, bringBack }) {
    Object.assign(this, { title, wanted, describe, bringBack });
    addEventListener("storage", () => this.draw()); // another tab has written
  }

  draw() {
    const versions = shelved().filter(this.wanted);
    if (JSON.stringify(versions) === this.drawn) return;
    this.drawn = JSON.stringify(versions);
    const forget = () => {
      if (!confirm(`Delete these for good? ${this.title}: ${versions.length}.`)) return;
      for (const { name, text } of versions) unshelve(name, text);
      this.draw();
    };
    this.element.hidden = !versions.length;
    this.element.replaceChildren(
      make("summary", {}, `${this.title} (${versions.length})`),
      make("ul", {}, ...versions.map((version) => this.#item(version))),
      button("Delete these", forget),
    );
  }

  #item({ text, time }) {
    const when = new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const back = this.bringBack ? button("Bring back", () => this.bringBack(text)) : "";
    const head = make("div", { className: "smcc-row" }, back, when);
    return make("li", {}, head, make("pre", { tabIndex: 0 }, this.describe(text)));
  }
}
