// Turns a printed chapter into one that runs.
import { Bar, downloadSize, servedOrExplained } from "./bar.js";
import { Cell } from "./cell.js";
import { button, counted, given, make } from "./dom.js";
import { Python } from "./python.js";
import { Queue } from "./queue.js";
import { present, savingFault, setPresent, shelve } from "./saved.js";
import { Versions } from "./versions.js";

const HELP =
  "Change any cell, and press “Run from here” or Shift+Enter: that cell and all below it run " +
  "again. Your edits stay in this browser. To leave a cell by keyboard, press Escape and then " +
  "Tab. Ctrl+. stops a run.";

const title = document.querySelector("article h1");
if (servedOrExplained((note) => title.after(note))) offerPython();

function offerPython() {
  const afresh = () => (python.retire(), queue.runFrom(0));
  const runAll = button("Run all", afresh, { title: "Starts Python afresh, and keeps your edits" });
  const bar = new Bar(() => queue.stop(), runAll, button("Reset page", reset));
  const python = new Python(bar.working);
  const cells = [...document.querySelectorAll("article .cell")].map(
    (e, i) => new Cell(e, i, python, { onchange: edited, onrun: () => queue.runFrom(i) }),
  );
  const queue = new Queue(cells, python, { started, running, finished });

  const start = () => queue.busy || queue.runFrom(0);
  const edits = cells.filter((cell) => cell.hasEdit).length;
  const invitation = make(
    "div",
    { className: "smcc-invitation", tabIndex: -1 },
    button("Start Python", start, { className: "smcc-button smcc-main" }),
    make(
      "span",
      {},
      `Edit and run this chapter in your browser. ${downloadSize(given().files)} `,
      make("b", {}, edits ? `It brings back your edits to ${counted(edits, "cell")}.` : ""),
    ),
  );
  title.after(invitation, strayEdits(cells));
  title.parentElement.append(bar.element);
  for (const { printed, input, hasEdit } of cells) {
    const isExercise = printed.includes("\ncheck_") && !input.closest("details");
    const offer = hasEdit ? "Bring back your edit" : isExercise && "Answer in this page";
    if (offer) input.append(make("div", { className: "smcc-tools" }, button(offer, start)));
  }

  function started() {
    if (cells[0].editable) return;
    const pressed = document.activeElement; // its button is about to go
    const [exercise, atTop] = [
      cells.find((c) => c.element.contains(pressed)),
      invitation.contains(pressed),
    ];
    for (const cell of cells) cell.makeEditable();
    markExamples();
    invitation.replaceChildren(make("span", {}, HELP));
    if (atTop) invitation.focus({ preventScroll: true });
    exercise?.focus();
  }

  function running({ element, position }) {
    element.classList.remove("smcc-outdated");
    bar.working(`Running cell ${position + 1} of ${cells.length}`, position / cells.length);
  }

  function edited() {
    bar.warn(savingFault());
    markExamples();
    if (!queue.busy) finished();
  }

  /** Below an edit, a passage on the printed inputs gets a label that says so. */
  function markExamples() {
    const edits = cells.filter((cell) => cell.edited).map((cell) => cell.element);
    for (const passage of document.querySelectorAll("article .tag_example")) {
      const below = edits[0]?.compareDocumentPosition(passage) & Node.DOCUMENT_POSITION_FOLLOWING;
      passage.classList.toggle("smcc-printed-example", below > 0 && !edits.includes(passage));
    }
  }

  function finished(trouble) {
    const changed = cells.find((cell) => cell.changed);
    for (const cell of cells)
      cell.element.classList.toggle("smcc-outdated", cell.position >= changed?.position);
    const inState = (state) => cells.filter((cell) => cell.state === state);
    const [failed] = [...inState("failed"), ...inState("stopped")];
    if (trouble) bar.idle(`Python did not start: ${trouble.message}. “Run all” tries again.`);
    else if (changed) bar.idle(`Cell ${changed.position + 1} has changed, and has not run since.`);
    else if (inState("printed").length === cells.length)
      bar.idle("This is the printed version. Your edits are kept under their cells.");
    else if (failed) {
      const text = `Cell ${failed.position + 1} ${failed.state}.`;
      bar.idle(button(text, () => failed.focus(), { className: "smcc-link", title: "Go there" }));
    } else bar.idle(inState("skipped").length ? "Stopped." : "All cells have run.");
  }

  function reset() {
    python.stop();
    for (const cell of cells) cell.reset();
    finished();
  }
}

/** Edits of cells that a newer edition has changed. They stay until the reader deletes them. */
function strayEdits(cells) {
  const isStray = (name) => !cells.some((cell) => cell.printed === name);
  for (const [name, text] of present())
    if (isStray(name)) {
      if (text !== name) shelve(name, text);
      setPresent(name, null);
    }
  const title = "Your edits of cells that the book has since changed";
  const strays = new Versions(title, { wanted: ({ name }) => isStray(name) });
  strays.draw();
  return strays.element;
}
