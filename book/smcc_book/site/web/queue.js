// Which cell runs next. A run goes on to the last cell, so that no output is left from other inputs.
import { Stopped } from "./python.js";

export class Queue {
  #asked = 0;
  #running = null;
  busy = false;

  /** `view` has `started()`, `running(cell)` and `finished(error)`. */
  constructor(cells, python, view) {
    Object.assign(this, { cells, python, view });
  }

  async runFrom(position) {
    this.#asked = position;
    this.#fill();
    if (this.busy) return;
    this.busy = true;
    let trouble;
    try {
      while (this.#waiting.length) await this.#step();
    } catch (error) {
      if (!(error instanceof Stopped)) trouble = error;
      this.#skipTheRest();
    }
    this.busy = false;
    this.view.finished(trouble);
  }

  stop() {
    if (this.#running) this.#running.state = "running"; // it may be waiting for another turn
    this.#skipTheRest();
    this.python.stop();
  }

  get #waiting() {
    return this.cells.filter((cell) => cell.state === "waiting");
  }

  /** A cell above runs too if it has changed or never ran, but a stopped loop is left alone. */
  #fill() {
    const due = (cell) => cell.position >= this.#asked || cell.tried !== cell.source;
    for (const cell of this.cells.slice(this.cells.findIndex(due))) {
      if (cell.state === "running") this.python.abandon();
      if (cell.state !== "stopped" || due(cell)) cell.state = "waiting";
    }
  }

  async #step() {
    if (!this.python.alive) {
      await this.python.start(this.view.started);
      for (const cell of this.cells) if (cell.state !== "stopped") cell.tried = null;
      return this.#fill();
    }
    const [cell] = this.#waiting;
    this.view.running(cell);
    await (this.#running = cell).run();
    this.#running = null;
    if (cell.state === "failed" || cell.state === "stopped") this.#skipTheRest();
  }

  #skipTheRest() {
    for (const cell of this.#waiting) cell.skip();
  }
}
