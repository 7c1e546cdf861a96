// Asks Python about the playground's newest input, and shows what it says.
import { Stopped } from "./python.js";

export class Answers {
  #wanted = false;
  #working = null;

  /**
   * `view.request()` gives a request for the worker, or null if the input may not run.
   * `view.started()` hears that there is an editor, and `view.answered(request, reply)` gets the
   * last reply.
   */
  constructor(python, output, view) {
    Object.assign(this, { python, output, view });
  }

  get busy() {
    return Boolean(this.#working);
  }

  ask() {
    this.#wanted = true;
    this.python.abandon();
    return (this.#working ??= this.#work());
  }

  stop() {
    this.#wanted = false;
    this.python.stop();
  }

  async #work() {
    let request, reply;
    while (this.#wanted) {
      request = null;
      try {
        await (this.python.alive || this.python.start(this.view.started));
        [this.#wanted, request] = [false, this.view.request()];
        reply = request ? await this.#play(request) : {};
      } catch (error) {
        const fault = `Python ${request ? "crashed" : "did not start"}: ${error.message}.`;
        reply = { headline: error instanceof Stopped ? "Stopped." : fault };
        if (!request) this.#wanted = false;
        else if (!this.#wanted) this.output.show("error", reply.headline);
      }
    }
    this.#working = null;
    this.view.answered(request, reply);
  }

  async #play(request) {
    this.python.report("Running");
    this.output.begin();
    const show = (kind, content) => this.output.show(kind, content);
    return JSON.parse(await this.python.ask(request, show));
  }
}
