// The playground's input as the end of an address: JSON, in base64. People keep such links.
const MARK = "#input-";
export const FIELDS = {
  graph: ["directed", "nodes", "arcs"],
  list: ["directed", "list"],
  code: ["code"],
};

export const hasLink = () => location.hash.startsWith(MARK);

export function linkTo({ foreign, ...input }) {
  const json = JSON.stringify(input);
  const bytes = Array.from(new TextEncoder().encode(json), (byte) => String.fromCharCode(byte));
  const text = btoa(bytes.join("")).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return `${location.origin}${location.pathname}${MARK}${text}`;
}

/** Return the input that the address holds, or throw. */
export function fromLink(algorithms) {
  const text = atob(location.hash.slice(MARK.length).replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
  const form = JSON.parse(new TextDecoder().decode(bytes));
  const isText = (value) => typeof value === "string";
  const isNode = (place) => Number.isInteger(place) && place in form.nodes;
  const tests = {
    algorithm: (name) => isText(name) && Object.hasOwn(algorithms, name),
    settings: (settings) => Object.values(settings).every(isText),
    source: (source) => isText(source) && Object.hasOwn(FIELDS, source),
    directed: (directed) => typeof directed === "boolean",
    nodes: (nodes) => nodes.length <= 100 && nodes.every(isText),
    arcs: (arcs) =>
      arcs.length <= 1000 &&
      arcs.every((a) => a.length === 3 && isNode(a[0]) && isNode(a[1]) && isText(a[2])),
    list: isText,
    code: isText,
  };
  const names = ["algorithm", "settings", "source", ...FIELDS[form.source]];
  if (!names.every((name) => tests[name](form[name]))) throw new Error("a field is wrong");
  return Object.fromEntries(names.map((name) => [name, form[name]]));
}
