// Puts a form in place of the playground's cells, and answers each change to it.
import { Answers } from "./answers.js";
import { Bar, downloadSize, servedOrExplained } from "./bar.js";
import { button, given, make } from "./dom.js";
import { InputForm } from "./input_form.js";
import { Inputs, describe } from "./inputs.js";
import { fromLink, hasLink, linkTo } from "./link.js";
import { Output } from "./output.js";
import { Python } from "./python.js";
import { savingFault } from "./saved.js";
import { Versions } from "./versions.js";

const PAUSE = 350; // milliseconds after a keystroke
const FOREIGN =
  "This code came from a link, and has not run. Read it before you run it: it can do whatever a web page can.";

const cells = [...document.querySelectorAll("article .cell")];
if (servedOrExplained((note) => cells[0].before(note))) openPlayground();

function openPlayground() {
  const { algorithms, start, files } = given();
  const inputs = new Inputs(start, algorithms);
  const { form } = inputs;
  const bar = new Bar(stop);
  const python = new Python(bar.working);
  const report = cells.at(-1);
  const output = new Output(report.querySelector(".cell_output"), python);
  const controls = new InputForm(inputs, { onchange: edited, onrun: run, onconvert: convert });
  const started = () => controls.useEditor(python);
  const answers = new Answers(python, output, { request, answered, started });

  let allowed = null; // the code that the reader has asked to run, which is never stored
  let last = null; // the input that the report is about, and the reply
  let wantsWorst = false;
  const refusals = new Map(); // why the worst input could not be loaded, by the input of that time
  let timer;

  const notice = make("p", { className: "smcc-notice", role: "status" });
  const runButton = button("", run, { className: "smcc-button smcc-main" });
  const undo = button("Undo", () => inputs.canUndo && redraw(inputs.undo()));
  const address = make("input", { readOnly: true, hidden: true, ariaLabel: "Link to this input" });
  const note = make("span", { className: "smcc-note", role: "status" });
  const pending = make("p", { className: "smcc-notice" });
  const versions = new Versions("Your other inputs", {
    wanted: ({ text }) => text !== JSON.stringify(inputs.input),
    describe,
    bringBack: (text) => (redraw(inputs.load(JSON.parse(text))), runButton.focus()),
  });
  const actions = make(
    "div",
    { className: "smcc-row" },
    runButton,
    undo,
    button("Load the book's worst input", () => ((wantsWorst = true), answers.ask())),
    button("Copy a link", share),
    button("Reset", () => redraw(inputs.reset())),
  );
  const parts = [notice, actions, address, note, controls.element, versions.element];
  cells[0].before(make("div", { className: "smcc-playground" }, ...parts), pending);
  for (const cell of cells.slice(0, -1)) cell.remove();
  report.replaceChildren(output.element);
  document.querySelector("article section").append(bar.element);
  addEventListener("hashchange", openLink);
  controls.draw();
  refresh();
  openLink();

  function request() {
    const mayRun = wantsWorst || form.source !== "code" || form.code.code === allowed;
    return mayRun ? [wantsWorst ? "worst" : "play", JSON.stringify(inputs.input)] : null;
  }

  function reportFits() {
    return last ? last.input === JSON.stringify(inputs.input) : inputs.untouched;
  }

  function press() {
    return `Press “${runButton.textContent}” to see the result for this input.`;
  }

  function refresh(message = refusals.get(JSON.stringify(inputs.input))) {
    const code = form.source === "code";
    const foreign = code && form.code.foreign;
    notice.textContent = [foreign ? FOREIGN : message, savingFault()].join(" ").trim();
    runButton.textContent = code ? "Run this code" : python.editor ? "Run" : "Start Python";
    const automatic = code ? "" : "Each change runs by itself.";
    note.textContent = python.editor ? automatic : downloadSize(files);
    [undo.ariaDisabled, address.hidden] = [!inputs.canUndo, true];
    versions.draw();
    // The printed report is of one input.
    if (!last && !answers.busy) inputs.untouched ? output.restore() : output.clear();
    const [fits, comesByItself] = [reportFits(), python.editor && request()];
    const stale = last ? "The pale result below is for an earlier input. " : "";
    pending.textContent = fits || comesByItself ? "" : stale + press();
    report.dataset.state = fits ? "done" : "skipped";
  }

  function answered(asked, reply) {
    if (asked?.[0] === "play") last = { input: asked[1], reply };
    if (wantsWorst && reply.worst) {
      allowed = reply.worst.code; // it is the book's own
      return redraw(inputs.load(reply.worst, true));
    }
    wantsWorst = false;
    if (reply.refusal) refusals.set(asked[1], reply.refusal);
    asked?.[0] === "worst" && !reportFits() ? schedule() : refresh();
    const look = () => report.scrollIntoView({ block: "start" });
    const link = { className: "smcc-link", title: "Go there" };
    bar.idle(reply.headline ? button(reply.headline, look, link) : (reply.refusal ?? press()));
  }

  function edited(control, drops) {
    inputs.changed(control, drops);
    schedule();
  }

  function redraw() {
    controls.draw();
    schedule();
  }

  function schedule(message) {
    clearTimeout(timer);
    wantsWorst = false;
    refresh(message);
    if (python.editor && request()) timer = setTimeout(() => answers.ask(), PAUSE);
    else if (python.editor && !answers.busy) bar.idle(press());
  }

  function run() {
    clearTimeout(timer);
    if (form.source === "code") {
      [allowed, form.code.foreign] = [form.code.code, false];
      inputs.changed();
    }
    return answers.ask();
  }

  function stop() {
    clearTimeout(timer);
    allowed = null;
    answers.stop();
  }

  function openLink() {
    if (!hasLink()) return;
    try {
      inputs.load({ ...fromLink(algorithms), foreign: true });
      // Or Back and a reload would load it again, over an edit.
      history.replaceState(history.state, "", location.pathname);
      allowed = null;
      controls.draw();
      refresh();
      schedule(`This input came from a link. ${python.editor ? "" : press()}`);
    } catch {
      refresh("This link is damaged or cut short, so its input was not loaded.");
    }
    notice.scrollIntoView({ block: "center" });
  }

  async function convert() {
    if (!last || !reportFits()) await run();
    if (last?.reply.graph && reportFits()) redraw(inputs.load(last.reply.graph));
  }

  async function share() {
    Object.assign(address, { value: linkTo(inputs.input), hidden: false }).select();
    const copied = await navigator.clipboard?.writeText(address.value).then(
      () => true,
      () => false,
    );
    note.textContent = copied ? "The link is copied." : "Copy the link from this box.";
  }
}
