// This page's entries in the browser's storage, which a reader may have switched off.
const prefix = `smcc ${location.pathname.replace(/\.html$/, "")} `;

export function saved() {
  try {
    const ours = Object.entries(localStorage).filter(([key]) => key.startsWith(prefix));
    return new Map(ours.map(([key, text]) => [key.slice(prefix.length), text]));
  } catch {
    return new Map();
  }
}

/** Store the text, or remove it if it is null. Tell whether that worked. */
export function save(key, text) {
  try {
    if (text === null) localStorage.removeItem(prefix + key);
    else localStorage.setItem(prefix + key, text);
    return true;
  } catch {
    return false;
  }
}

export const NOT_SAVED = "This browser does not let the page save your changes.";
