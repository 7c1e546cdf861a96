// Fills live/ from the pinned packages. runtime.py runs this in a copy of this folder.
import fs from "node:fs";
import { build } from "esbuild";
import { loadPyodide } from "pyodide";

const bundle = (entryPoints, outdir, format) =>
  build({ entryPoints, outdir, format, bundle: true, minify: true, charset: "utf8" });

// A page loads these at once. Whatever is in runtime/ waits for the button.
await bundle(["chapter.js", "playground.js", "live.css"], "live", "iife");
await bundle(["editor.js", "worker.js"], "live/runtime", "esm");
for (const name of ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"])
  fs.copyFileSync(`node_modules/pyodide/${name}`, `live/runtime/${name}`);

// Only Pyodide's own Python can make its bytecode. A fixed hash seed makes that repeatable.
const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
pyodide.mountNodeFS("/web", ".");
pyodide.runPython(fs.readFileSync(process.argv[2], "utf8"));
const repack = (name, ...sources) =>
  pyodide.globals.get("repack")(`/web/live/runtime/${name}`, ...sources);
repack("python_stdlib.zip", "/web/node_modules/pyodide/python_stdlib.zip");
repack(
  "libraries.zip",
  ...fs
    .readdirSync("wheels")
    .sort()
    .map((name) => `/web/wheels/${name}`),
);

const { packages } = JSON.parse(fs.readFileSync("package-lock.json"));
const notices = Object.entries(packages)
  .filter(([folder]) => folder && !folder.includes("esbuild"))
  .map(([folder, { version, license }]) => {
    const text = fs.existsSync(`${folder}/LICENSE`) ? fs.readFileSync(`${folder}/LICENSE`) : "";
    const { homepage = "" } = JSON.parse(fs.readFileSync(`${folder}/package.json`));
    return `${folder.replace("node_modules/", "")} ${version}: ${license} ${homepage}\n\n${text}`;
  });
const wheels = "The licences of NumPy and networkx are inside runtime/libraries.zip.\n";
fs.writeFileSync("live/licences.txt", [wheels, ...notices].join("\n"));
