// Puts a form in place of the playground's cells, and answers each change to it.
import { Answers } from "./answers.js";
import { Bar, downloadSize, servedOrExplained } from "./bar.js";
import { button, given, make } from "./dom.js";
import { InputForm } from "./input_form.js";
import { Inputs } from "./inputs.js";
import { fromLink, hasLink, linkTo } from "./link.js";
import { Output } from "./output.js";
import { Python } from "./python.js";
import { NOT_SAVED } from "./saved.js";

const PAUSE = 350; // milliseconds after a keystroke
const PRESS = "Press “Run this code” to see its result.";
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
  const controls = new InputForm(form, algorithms, {
    onchange: changed,
    onrun: run,
    onconvert: convert,
  });
  const answers = new Answers(python, output, {
    request,
    answered,
    started: () => controls.useEditor(python),
  });

  let allowed = null; // the code that the reader has asked to run, which is never stored
  let last = null; // the request that the report answers, and its reply
  let timer;
  const records = new Map(); // the book's worst input, for each algorithm and settings
  const choice = (input) => JSON.stringify([input.algorithm, input.settings]);
  const present = () => ({ ...form, settings: controls.settings });

  const notice = make("p", { className: "smcc-notice", role: "status" });
  const runButton = button("", run, { className: "smcc-button smcc-main" });
  const worst = button("Load the book's worst input", loadWorst);
  const back = button("Earlier input", () => redraw(inputs.move(inputs.earlier, inputs.later)));
  const forward = button("Later input", () => redraw(inputs.move(inputs.later, inputs.earlier)));
  const reset = button("Reset", () => redraw(inputs.replace(inputs.start)));
  const address = make("input", { readOnly: true, hidden: true, ariaLabel: "Link to this input" });
  const note = make("span", { className: "smcc-note", role: "status" });
  const actions = make(
    "div",
    { className: "smcc-row" },
    runButton,
    worst,
    button("Copy a link", share),
    reset,
    back,
    forward,
  );
  cells[0].before(
    make("div", { className: "smcc-playground" }, notice, controls.element, actions, address, note),
  );
  for (const cell of cells.slice(0, -1)) cell.remove();
  report.replaceChildren(output.element);
  document.querySelector("article section").append(bar.element);
  addEventListener("hashchange", openLink);
  controls.draw();
  refresh();
  openLink();

  function request() {
    return form.source !== "code" || form.code === allowed ? JSON.stringify(present()) : null;
  }

  function refresh(message = "") {
    const [code, hadFocus] = [form.source === "code", document.activeElement];
    notice.textContent = code && form.foreign ? FOREIGN : message;
    runButton.textContent = code ? "Run this code" : python.editor ? "Run" : "Start Python";
    note.textContent = !python.editor
      ? downloadSize(files)
      : code
        ? ""
        : "Each change runs by itself.";
    worst.disabled = !records.get(choice(present()));
    [back.hidden, forward.hidden, address.hidden] = [
      !inputs.earlier.length,
      !inputs.later.length,
      true,
    ];
    if (hadFocus.hidden || hadFocus.disabled) reset.focus();
    if (!last && !answers.busy) inputs.untouched ? output.restore() : output.clear(); // the printed report is of one input
    report.dataset.state = !last || last.request === request() ? "done" : "skipped";
  }

  function answered(asked, reply) {
    if (asked) last = { request: asked, reply };
    if (reply.record) records.set(choice(JSON.parse(asked)), reply.record);
    refresh(notice.textContent === FOREIGN ? "" : notice.textContent);
    const look = () => report.scrollIntoView({ block: "start" });
    bar.idle(
      reply.headline
        ? button(reply.headline, look, { className: "smcc-link", title: "Go there" })
        : PRESS,
    );
  }

  function changed() {
    if (hasLink()) history.replaceState(null, "", location.pathname); // or a reload would undo this
    schedule(inputs.save() ? "" : NOT_SAVED);
  }

  function redraw() {
    controls.draw();
    changed();
  }

  function schedule(message) {
    clearTimeout(timer);
    refresh(message);
    if (python.editor && request()) timer = setTimeout(() => answers.ask(), PAUSE);
    else if (python.editor && !answers.busy) bar.idle(PRESS);
  }

  function run() {
    clearTimeout(timer);
    if (form.source === "code") {
      [allowed, form.foreign] = [form.code, false];
      inputs.save();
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
      const linked = fromLink(algorithms);
      inputs.replace(linked.source === "code" ? { ...linked, foreign: true } : linked);
      allowed = null;
      controls.draw();
      schedule("This input came from a link.");
    } catch {
      refresh("This link is damaged or cut short, so its input was not loaded.");
    }
    notice.scrollIntoView({ block: "center" });
  }

  function loadWorst() {
    const record = records.get(choice(present()));
    if (record.source === "code") allowed = record.code; // it is the book's own
    redraw(inputs.replace(record.source === "code" ? { ...record, foreign: false } : record));
  }

  async function convert() {
    if (last?.request !== request()) await run();
    if (last?.request === request() && last.reply.graph) redraw(inputs.replace(last.reply.graph));
  }

  async function share() {
    Object.assign(address, { value: linkTo(present()), hidden: false }).select();
    const copied = await navigator.clipboard?.writeText(address.value).then(
      () => true,
      () => false,
    );
    note.textContent = copied ? "The link is copied." : "Copy the link from this box.";
  }
}
