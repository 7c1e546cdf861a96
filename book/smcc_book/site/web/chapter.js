// Turns a printed chapter into one that runs.
import { Bar, downloadSize, servedOrExplained } from "./bar.js";
import { Cell } from "./cell.js";
import { button, counted, given, make } from "./dom.js";
import { Python } from "./python.js";
import { Queue } from "./queue.js";
import { NOT_SAVED, save, saved } from "./saved.js";

const HELP =
  "Change any cell, and press “Run from here” or Shift+Enter: that cell and all below it run " +
  "again. The text between them still describes the printed inputs. Your edits stay in this " +
  "browser. To leave a cell by keyboard, press Escape and then Tab. Ctrl+. stops a run.";

const title = document.querySelector("article h1");
if (servedOrExplained((note) => title.after(note))) offerPython();

function offerPython() {
  const more = [button("Run all", () => queue.runFrom(0)), button("Reset page", reset)];
  const bar = new Bar(() => queue.stop(), ...more);
  const python = new Python(bar.working);
  const cells = [...document.querySelectorAll("article .cell")].map(
    (e, i) => new Cell(e, i, python),
  );
  const queue = new Queue(cells, python, { started, running, finished });

  const start = () => queue.busy || queue.runFrom(0);
  const edits = cells.filter((cell) => saved().has(cell.printed)).length;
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
  title.after(invitation, ...strayEdits(cells));
  title.parentElement.append(bar.element);
  for (const { printed, input } of cells) {
    const isExercise = printed.includes("\ncheck_algorithm(") && !input.closest("details");
    const offer = saved().has(printed)
      ? "Bring back your edit"
      : isExercise && "Answer in this page";
    if (offer) input.append(make("div", { className: "smcc-tools" }, button(offer, start)));
  }

  function started() {
    if (cells[0].editable) return;
    const pressed = document.activeElement; // its button is about to go
    const [exercise, atTop] = [
      cells.find((c) => c.input.contains(pressed)),
      invitation.contains(pressed),
    ];
    for (const cell of cells)
      cell.makeEditable(
        saved().get(cell.printed),
        () => edited(cell),
        () => queue.runFrom(cell.position),
      );
    invitation.replaceChildren(make("span", {}, HELP));
    if (atTop) invitation.focus({ preventScroll: true });
    exercise?.focus();
  }

  function running({ element, position }) {
    element.classList.remove("smcc-outdated");
    bar.working(`Running cell ${position + 1} of ${cells.length}`, position / cells.length);
  }

  function edited(cell) {
    // An edit is kept under its cell's printed code, so it never lands in another cell.
    if (!save(cell.printed, cell.edited ? cell.source : null)) bar.warn(NOT_SAVED);
    if (!queue.busy) finished();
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
      bar.idle("This is the printed version. Ctrl+Z in a cell brings an edit back.");
    else if (failed) {
      const text = `Cell ${failed.position + 1} ${failed.state}.`;
      bar.idle(button(text, () => failed.focus(), { className: "smcc-link", title: "Go there" }));
    } else bar.idle(inState("skipped").length ? "Stopped." : "All cells have run.");
  }

  function reset() {
    python.stop();
    for (const cell of cells) cell.reset();
    for (const cell of cells) save(cell.printed, null); // there may be no editor yet to do that
    finished();
  }
}

/** Edits of cells that a newer edition has changed. They stay until the reader lets them go. */
function strayEdits(cells) {
  const strays = [...saved()].filter(
    ([printed]) => !cells.some((cell) => cell.printed === printed),
  );
  return strays.map(([printed, text]) => {
    const summary = make("summary", {}, "Your edit of a cell that the book has since changed");
    const discard = button("Discard it", () => (save(printed, null), box.remove()));
    const box = make("details", {}, summary, make("pre", {}, text), discard);
    return box;
  });
}
