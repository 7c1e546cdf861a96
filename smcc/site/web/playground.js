// Puts a form in place of the playground's two cells, and answers each change to it.
import { Bar, downloadSize, servedOrExplained } from "./bar.js";
import { button, given, make } from "./dom.js";
import { InputForm } from "./input_form.js";
import { checked, fromLink, hasLink, linkTo } from "./link.js";
import { Output } from "./output.js";
import { Python, Stopped } from "./python.js";
import { NOT_SAVED, save, saved } from "./saved.js";

const PAUSE = 350; // milliseconds after a keystroke
const FOREIGN_CODE =
  "This link holds code, which has not run. Read it before you run it: it can do whatever a web page can.";

const cells = [...document.querySelectorAll("article .cell")];
if (servedOrExplained((note) => cells[0].before(note))) openPlayground();

function openPlayground() {
  const { algorithms, start, files } = given();
  const form = { ...structuredClone(start), ...savedForm(algorithms) };
  const bar = new Bar(stop);
  const python = new Python(bar.working);
  const report = cells.at(-1);
  const output = new Output(report.querySelector(".cell_output"), python);
  const controls = new InputForm(form, algorithms, { onchange: changed, onrun: run, onconvert: convert });
  // `allowed` is the code that the reader has asked to run. It is never stored.
  let [allowed, wanted, started, busy, timer, reply, before] = [null, false, false, false, 0, {}, null];

  const notice = make("p", { className: "smcc-notice", role: "status" });
  const runButton = button("", run, { className: "smcc-button smcc-main" });
  const worst = button("Load the book's worst input", () => load(reply.record));
  const undo = button("Undo", () => load(before, null), { title: "Bring back the input from before" });
  const address = make("input", { readOnly: true, hidden: true, ariaLabel: "Link to this input" });
  const size = make("span", { className: "smcc-note" }, downloadSize(files));
  const reset = button("Reset", () => load(start));
  const actions = make("div", { className: "smcc-row" }, runButton, worst, button("Copy a link", share), reset, undo);
  cells[0].before(make("div", { className: "smcc-playground" }, notice, controls.element, actions, address, size));
  for (const cell of cells.slice(0, -1)) cell.remove();
  report.replaceChildren(output.element);
  document.querySelector("article section").append(bar.element);
  addEventListener("hashchange", openLink);
  controls.draw();
  refresh();
  openLink();

  function request() {
    return { ...form, settings: controls.settings };
  }

  function mayRun() {
    return form.source !== "code" || form.code === allowed;
  }

  function refresh() {
    const code = form.source === "code";
    runButton.textContent = code ? "Run this code" : started ? "Run" : "Start Python";
    worst.disabled = !reply.record;
    [undo.hidden, size.hidden] = [!before, started];
    report.dataset.state = JSON.stringify(form) === JSON.stringify(start) && !started ? "printed" : "skipped";
  }

  function openLink() {
    if (!hasLink()) return;
    try {
      const linked = fromLink(algorithms);
      [before, allowed] = [structuredClone(form), null];
      Object.assign(form, linked);
      controls.draw();
      notice.textContent = form.source === "code" ? FOREIGN_CODE : "This input came from a link.";
      schedule();
    } catch {
      notice.textContent = "This link is damaged or cut short, so its input was not loaded.";
    }
    notice.scrollIntoView({ block: "center" });
  }

  function load(input, previous = structuredClone(form)) {
    if (input === reply.record && input.source === "code") allowed = input.code; // the book's own
    before = previous;
    Object.assign(form, structuredClone(input));
    controls.draw();
    changed();
  }

  async function convert() {
    if (!reply.graph || busy || wanted || timer) await run();
    if (reply.graph) load(reply.graph);
  }

  function changed() {
    if (hasLink()) history.replaceState(null, "", location.pathname); // or a reload would undo this
    if (form.source !== "code") notice.textContent = "";
    if (!save("input", JSON.stringify(form))) notice.textContent = NOT_SAVED;
    address.hidden = true;
    schedule();
  }

  function schedule() {
    clearTimeout(timer);
    reply.graph = timer = null;
    refresh();
    if (started && mayRun()) timer = setTimeout(answer, PAUSE);
    else if (started && !busy) bar.idle("Press “Run this code” to see its result.");
  }

  function run() {
    if (form.source === "code") [allowed, notice.textContent] = [form.code, ""];
    return answer();
  }

  function stop() {
    clearTimeout(timer);
    [allowed, wanted, timer] = [null, false, null];
    python.stop();
  }

  function answer() {
    clearTimeout(timer);
    [wanted, timer] = [true, null];
    python.abandon();
    return (busy ||= work().finally(() => (busy = false)));
  }

  async function work() {
    while (wanted) {
      let asked;
      try {
        if (!python.alive) await python.start(() => ((started = true), controls.useEditor(python)));
        wanted = false;
        if (!mayRun()) return schedule(), bar.idle("Press “Run this code” to see its result.");
        bar.working("Running");
        output.begin();
        asked = JSON.stringify(request());
        reply = JSON.parse(await python.ask(["play", asked], (...shown) => output.show(...shown)));
      } catch (error) {
        if (!asked) wanted = false;
        const text = error instanceof Stopped ? "Stopped." : `Python ${asked ? "crashed" : "did not start"}: ${error.message}.`;
        if (asked && !wanted) output.show("error", text);
        reply = { headline: text };
      }
      refresh();
      if (asked === JSON.stringify(request())) report.dataset.state = "done";
    }
    const look = () => report.scrollIntoView({ block: "start" });
    bar.idle(button(reply.headline ?? "The input has an error.", look, { className: "smcc-link", title: "Go there" }));
  }

  async function share() {
    Object.assign(address, { value: linkTo(request()), hidden: false }).select();
    const copied = await navigator.clipboard?.writeText(address.value).then(() => true, () => false);
    size.textContent = copied ? "The link is copied." : "Copy the link from this box.";
    size.hidden = false;
  }
}

function savedForm(algorithms) {
  try {
    return checked(JSON.parse(saved().get("input")), algorithms);
  } catch {
    return {}; // there is none
  }
}
