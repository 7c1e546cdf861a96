// A small graph as two lists of plain controls, which a keyboard and a phone can work.
import { button, make } from "./dom.js";

const MOST_NODES = 24;

export class GraphForm {
  element = make("div");

  /** It edits `graph.nodes`, a list of names, and `graph.arcs`: two places in it, and a weight. */
  constructor(graph, onchange) {
    Object.assign(this, { graph, onchange });
  }

  /** Draw all controls again, and focus the first of these that exists. */
  draw(...focus) {
    const { nodes, arcs, directed } = this.graph;
    const kind = directed ? "arc" : "edge";
    const addNode = button("Add a node", () => this.#addNode(), { name: "add node" });
    const addArc = button(`Add an ${kind}`, () => this.#addArc(), { name: "add arc" });
    [addNode.disabled, addArc.disabled] = [nodes.length >= MOST_NODES, nodes.length < 2];
    const clear = this.#removing(() => this.#reorder([]), "add node");
    this.element.replaceChildren(
      group(
        "Nodes, in their order of arrival",
        nodes.map((_, i) => this.#node(i)),
        addNode,
      ),
      group(
        `${directed ? "Arcs" : "Edges"}, with their weights`,
        arcs.map((_, i) => this.#arc(i, kind)),
        addArc,
      ),
      button("Clear the graph", clear),
    );
    focus
      .map((name) => this.element.querySelector(`[name="${name}"]:enabled`))
      .find(Boolean)
      ?.focus();
  }

  #node(i) {
    const { nodes } = this.graph;
    const name = make("input", {
      value: nodes[i],
      name: `node ${i}`,
      ariaLabel: `Name of node ${i + 1}`,
    });
    Object.assign(name, { autocapitalize: "off", spellcheck: false });
    name.oninput = () => {
      nodes[i] = name.value;
      for (const select of this.element.querySelectorAll("select"))
        select.options[i].text = name.value;
      this.onchange(name);
    };
    const earlier = icon("←", `Let node ${i + 1} arrive earlier`, `earlier ${i}`, () => {
      this.#reorder(nodes.map((_, j) => (j === i ? i - 1 : j === i - 1 ? i : j)));
      this.#changed(`earlier ${i - 1}`, "node 0");
    });
    earlier.disabled = i === 0;
    const drop = () => this.#reorder([...nodes.keys()].filter((j) => j !== i));
    const removing = this.#removing(drop, `remove node ${i}`, "add node");
    const remove = icon("×", `Remove node ${i + 1}`, `remove node ${i}`, removing);
    return make("li", {}, name, earlier, remove);
  }

  #arc(i, kind) {
    const [arc, which] = [this.graph.arcs[i], `${kind} ${i + 1}`];
    const [tail, head] = ["Start", "End"].map((word, end) => {
      const options = this.graph.nodes.map((node, place) => new Option(node, place));
      const select = make(
        "select",
        { name: `${word} ${i}`, ariaLabel: `${word} of ${which}` },
        ...options,
      );
      select.value = arc[end];
      select.onchange = () => ((arc[end] = Number(select.value)), this.onchange(select));
      return select;
    });
    const weight = make("input", {
      type: "number",
      min: 0,
      step: "any",
      value: arc[2],
      ariaLabel: `Weight of ${which}`,
    });
    weight.oninput = () => ((arc[2] = weight.value), this.onchange(weight));
    const drop = () => this.graph.arcs.splice(i, 1);
    const removing = this.#removing(drop, `remove arc ${i}`, "add arc");
    const remove = icon("×", `Remove ${which}`, `remove arc ${i}`, removing);
    return make(
      "li",
      { className: "smcc-arc" },
      tail,
      this.graph.directed ? "→" : "–",
      head,
      weight,
      remove,
    );
  }

  #addNode() {
    const { nodes } = this.graph;
    let number = nodes.length + 1;
    while (nodes.includes(`v${number}`)) number++;
    this.#changed(`node ${nodes.push(`v${number}`) - 1}`);
  }

  /** Begin with two nodes that no arc joins yet, the newest first. */
  #addArc() {
    const { nodes, arcs } = this.graph;
    const places = [...nodes.keys()];
    const pairs = [...places].reverse().flatMap((u) => places.map((v) => [u, v]));
    const joined = (u, v) => u === v || arcs.some((arc) => arc.includes(u) && arc.includes(v));
    const [u, v] = pairs.find(([u, v]) => !joined(u, v)) ?? [0, 1];
    this.#changed(`Start ${arcs.push([u, v, "1"]) - 1}`);
  }

  /** Keep the nodes at these places, in this order, and the arcs between them. */
  #reorder(places) {
    const { graph } = this;
    graph.nodes = places.map((place) => graph.nodes[place]);
    const moved = graph.arcs.map(([u, v, w]) => [places.indexOf(u), places.indexOf(v), w]);
    graph.arcs = moved.filter(([u, v]) => u >= 0 && v >= 0);
  }

  /** The next button moves under the pointer, so the second click of a double one must not count. */
  #removing(drop, ...focus) {
    return (event) => {
      if (event.detail > 1) return;
      drop();
      this.draw(...focus);
      this.onchange(null, true);
    };
  }

  #changed(...focus) {
    this.draw(...focus);
    this.onchange();
  }
}

const icon = (sign, ariaLabel, name, onclick) =>
  button(sign, onclick, { ariaLabel, title: ariaLabel, name });

const group = (legend, items, add) =>
  make("fieldset", {}, make("legend", {}, legend), make("ol", {}, ...items, make("li", {}, add)));
