// Python's own thread. It takes one request at a time, and ends each with "done" or "crashed".
import { info } from "pyodide/pyodide-lock.json";

let python;
const playground = () => python.pyodide.pyimport("smcc_book.playground.form");

const requests = {
  async start(files) {
    const address = (name) => URL.createObjectURL(files[name]);
    const { loadPyodide } = await import(address("pyodide.mjs"));
    const { default: createPyodideModule } = await import(address("pyodide.asm.mjs"));
    // Pyodide fetches its two large files by name, and we hold them already.
    self.fetch = async (url) => new Response(files[`${url}`.split("/").pop()]);
    const pyodide = await loadPyodide({
      indexURL: `${location.origin}/`,
      lockFileContents: { info, packages: {} }, // so it never looks for one elsewhere
      createPyodideModule,
      env: { PYTHONHASHSEED: "0" }, // a set of strings then has one order, for every reader
    });
    pyodide.setStdin({ error: true });
    const extractDir = pyodide.runPython("import site; site.getsitepackages()[0]");
    for (const name of Object.keys(files).filter((name) => /^libraries|\.whl$/.test(name)))
      pyodide.unpackArchive(await files[name].arrayBuffer(), "zip", { extractDir });
    postMessage(["progress", "Importing smcc"]);
    const kernel = pyodide
      .pyimport("smcc_book.site.kernel")
      .Kernel((...output) => postMessage(output));
    python = { pyodide, kernel };
  },
  run: (position, source) => python.kernel.run(position, source),
  play: (form) => playground().play(python.kernel, form),
  worst: (form) => playground().worst(form),
};

onmessage = async ({ data: [request, ...values] }) => {
  try {
    postMessage(["done", await requests[request](...values)]);
  } catch (error) {
    postMessage(["crashed", `${error.message ?? error}`.trim().split("\n").pop()]);
  }
};
