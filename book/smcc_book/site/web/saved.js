// What this page keeps in the browser. The tab and the browser each hold the present texts, so a
// reload brings back this tab's, and a new tab starts from the newest. Beside them is a shelf of
// versions. Each has a key of its own, so that no tab, reset or loaded example can overwrite one.
const PAGE = `smcc ${location.pathname.replace(/\.html$/, "")} `;
const SHELF = `shelf ${PAGE}`;

// Where storage is blocked or full, the entry in the tab's history still outlives a reload.
const spare = history.state?.smcc ?? {};
const mirror = () => attempt(() => history.replaceState({ smcc: spare }, ""));
for (const type of ["load", "hashchange"]) addEventListener(type, mirror); // Sphinx clears it

export const savingFault = () =>
  Object.keys(spare).length
    ? "This browser does not let the page save your changes. They last only while you keep this tab."
    : "";

export const present = () => new Map(read(PAGE, "localStorage", "sessionStorage"));

export function setPresent(name, text) {
  for (const store of ["localStorage", "sessionStorage"]) write(store, PAGE + name, text);
}

/** Return every `{ name, text, time }` on the shelf, the newest first. */
export const shelved = () =>
  read(SHELF, "localStorage")
    .map(([key, time]) => ({ ...JSON.parse(key), time: Number(time) }))
    .sort((one, other) => other.time - one.time);

/** Tell whether a change is more than typing: whether it drops a stretch of text at a stroke. */
export function overwrites(old, text) {
  let [start, end] = [0, 0];
  const shorter = Math.min(old.length, text.length);
  while (start < shorter && old[start] === text[start]) start++;
  while (start + end < shorter && old.at(-1 - end) === text.at(-1 - end)) end++;
  return old.length - start - end > 8;
}

const drafts = new Map(); // for each name, the version that this visit has made last

/** Add a version, unless it is null. An `edit` replaces the draft, and nothing else is replaced. */
export function shelve(name, text, edit = false) {
  if (edit && drafts.has(name)) unshelve(name, drafts.get(name));
  drafts.delete(name);
  if (text === null) return;
  if (!shelved().some((old) => old.name === name && old.text === text)) drafts.set(name, text);
  write("localStorage", place(name, text), `${Date.now()}`);
}

export const unshelve = (name, text) => write("localStorage", place(name, text), null);

const place = (name, text) => SHELF + JSON.stringify({ name, text });

function read(prefix, ...stores) {
  const all = Object.assign({}, ...stores.map((s) => attempt(() => ({ ...window[s] }))), spare);
  const ours = Object.entries(all).filter(([key]) => key.startsWith(prefix));
  return ours.map(([key, text]) => [key.slice(prefix.length), text]);
}

/** A text of null removes the key. */
function write(store, key, text) {
  const wasSpare = key in spare;
  delete spare[key];
  try {
    text === null ? window[store].removeItem(key) : window[store].setItem(key, text);
  } catch {
    if (text !== null) spare[key] = text;
  }
  if (wasSpare || key in spare) mirror();
}

function attempt(action) {
  try {
    return action();
  } catch {
    return undefined;
  }
}
