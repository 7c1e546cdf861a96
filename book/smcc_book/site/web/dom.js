/** Make an element. A string among the children stays text. */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  // After Back, a browser would fill in a control from memory, behind the script's back.
  if ("autocomplete" in element) element.autocomplete = "off";
  element.append(...children);
  return element;
}

export const button = (text, onclick, more = {}) =>
  make("button", { type: "button", className: "smcc-button", onclick, ...more }, text);

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** What the Sphinx extension has put into this page. */
export const given = () => JSON.parse(document.getElementById("smcc-given").textContent);
