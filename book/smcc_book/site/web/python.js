// The page's end of the worker. To stop a loop we end the worker: a gentler interrupt needs
// headers that a host of static pages does not send.
import { given } from "./dom.js";
import { download } from "./download.js";

const FOLDER = new URL("runtime/", document.currentScript.src).href;
const PATIENCE = 3000; // milliseconds that an outdated run gets, because a restart takes as long

export class Stopped extends Error {}

export class Python {
  #files;
  #loading;
  #worker;
  #request;

  /** `report(text, share)` hears how the start goes. */
  constructor(report) {
    this.report = report;
  }

  get alive() {
    return Boolean(this.#worker);
  }

  /** Start a worker. `meanwhile` is called as soon as `this.editor` holds the editor's module. */
  async start(meanwhile) {
    const { signal } = (this.#loading = new AbortController());
    const megabytes = (bytes) => (bytes / 1e6).toFixed(0);
    this.report("Loading Python");
    this.#files ??= await download(FOLDER, given().files, signal, (bytes, total) =>
      this.report(`Loading Python: ${megabytes(bytes)} of ${megabytes(total)} MB`, bytes / total),
    ).catch((error) => {
      const reason = signal.reason ?? error;
      this.#loading.abort(); // or the other files would go on reporting
      throw reason;
    });
    signal.throwIfAborted();
    this.report("Starting Python");
    this.#worker = new Worker(URL.createObjectURL(this.#files["worker.js"]), { type: "module" });
    this.#worker.onerror = (event) => this.stop(new Error(event.message ?? "its worker failed"));
    const edit = async () => {
      this.editor ??= await import(URL.createObjectURL(this.#files["editor.js"]));
      meanwhile();
    };
    await Promise.all([this.ask(["start", this.#files], (_, text) => this.report(text)), edit()]);
    signal.throwIfAborted();
  }

  /** Send a request, pass each output to `show(kind, content)`, and return the answer. */
  ask(request, show) {
    return new Promise((resolve, reject) => {
      this.#request = { reject, starting: request[0] === "start" };
      this.#worker.onmessage = ({ data: [kind, content] }) => {
        if (kind === "crashed") return this.stop(new Error(content));
        if (kind !== "done") return show(kind, content);
        this.#request = null;
        resolve(content);
      };
      this.#worker.postMessage(request);
    });
  }

  /** The answer that Python is working on is no longer wanted. Stop it, unless it comes soon. */
  abandon() {
    const request = this.#request;
    if (request && !request.starting)
      setTimeout(() => this.#request === request && this.stop(), PATIENCE);
  }

  /** End a worker that is past its start, so that the next run has a new one. */
  retire() {
    if (this.alive && !this.#request?.starting) this.stop();
  }

  stop(reason = new Stopped()) {
    if (this.#worker) this.#worker.onmessage = null;
    this.#worker?.terminate();
    this.#request?.reject(reason);
    this.#worker = this.#request = null;
    this.#loading?.abort(reason);
  }
}
