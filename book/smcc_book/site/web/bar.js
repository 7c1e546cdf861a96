// The button that starts Python, and the bar that then stays at the foot of the window.
import { button, make } from "./dom.js";

/** A browser gives a page that was opened as a file neither workers nor its other files. */
export const servedOrExplained = (place) =>
  location.protocol !== "file:" ||
  place(
    make(
      "p",
      { className: "smcc-invitation" },
      make(
        "span",
        {},
        "This page is open as a plain file. To run its code here, serve the book with ",
        make("code", {}, "make serve"),
        " or ",
        make("code", {}, "smcc serve"),
        ".",
      ),
    ),
  );

export class Bar {
  #status = make("span", { role: "status" });
  #warning = make("b", { role: "alert" });
  #progress = make("progress", { ariaLabel: "Progress", hidden: true });

  constructor(onstop, ...controls) {
    this.stop = button("Stop", () => this.stop.ariaDisabled === "false" && onstop());
    const buttons = make("div", {}, this.stop, ...controls);
    const properties = { className: "smcc-bar", role: "region", ariaLabel: "Python", hidden: true };
    this.element = make("div", properties, this.#progress, this.#status, this.#warning, buttons);
    // From anywhere, because an endless loop may be many tab stops away.
    const onkey = (event) => event.ctrlKey && event.key === "." && this.stop.click();
    document.addEventListener("keydown", onkey, true);
  }

  /** Without a share, the progress is shown as unknown. */
  working = (text, share) => {
    this.#say(text, true);
    if (share === undefined) this.#progress.removeAttribute("value");
    else this.#progress.value = share;
  };

  idle(...content) {
    this.#say(make("span", {}, ...content), false);
  }

  warn(text) {
    this.#warning.textContent = text;
  }

  #say(content, busy) {
    this.element.hidden = false;
    this.element.dataset.busy = busy;
    this.#progress.hidden = !busy;
    this.stop.ariaDisabled = !busy; // a button that is really disabled would drop the focus
    if (content !== this.#status.textContent) this.#status.replaceChildren(content);
  }
}

export function downloadSize(files) {
  const bytes = Object.values(files).reduce((sum, { size }) => sum + size, 0);
  return `The first time, that downloads up to ${Math.round(bytes / 1e6)} MB from this site.`;
}
