// Ranks the PLACES that smcc_book/site/search.py lists. Stemmer and stopwords are Sphinx's.
(() => {
  const SHOWN = 30;
  const IDLE = new Set([
    ...stopwords,
    ..."an can do does from how i me my s should what when where which why".split(" "),
  ]);
  const SHORT = { fig: "figure", thm: "theorem", alg: "algorithm" };
  // A word keeps its number, its decimals and its plus: "Theorem 3", "11.657", "LS+".
  const WORD =
    /(?:theorem|lemma|algorithm|figure|table|claim)s? ?[rx]?\d+|\d+\.\d+|[\p{L}\d]+\+?/giu;
  const stemmer = new Stemmer(),
    stems = new Map();

  function stem(word) {
    if (!stems.has(word)) {
      const plain = word
        .toLowerCase()
        .normalize("NFD")
        .replace(/\p{M}|s? /gu, "");
      stems.set(
        word,
        IDLE.has(plain) ? "" : stemmer.stemWord(plain.replace(/is(?=e|ation|ing)/, "iz")),
      );
    }
    return stems.get(word);
  }
  const words = (text) => (text.match(WORD) ?? []).map(stem).filter(Boolean);
  // One key for "LinearCard", "linear_card" and "the linear cards".
  const key = (name) => stem((name.match(WORD) ?? []).filter(stem).join(""));

  const read = PLACES.map(({ text, title, page, names }) => [
    ...[text, title, page, names.join(" ")].map(words),
    names.map(key),
  ]);

  // How much a place is about each word: more if its text is short, and most if its title is.
  function weigh([body, head, top, terms], wanted) {
    const together =
      wanted.length > 1 &&
      [body, head].some((list) => list.includes(wanted[0]) && `,${list},`.includes(`,${wanted},`));
    return wanted.map((word) => {
      const count = body.filter((other) => other == word).length;
      const share = (list) => (list.includes(word) ? 0.5 + 1 / new Set(list).size : 0);
      return (
        (count / (count + 1 + body.length / 100) +
          share(head) +
          share(top) / 2 +
          share(terms) / 8) *
        (together ? 1.4 : 1)
      );
    });
  }

  // Places with the query as a name lead. Then come the sections, each with its best passage.
  function search(query) {
    const wanted = [...new Set(words(query))],
      name = key(query),
      sections = new Map();
    const weights = read.map((lists) => weigh(lists, wanted));
    const rarity = wanted.map((_, i) =>
      Math.log(1 + PLACES.length / (1 + weights.filter((row) => row[i]).length)),
    );
    const total = (row) => row.reduce((sum, weight, i) => sum + weight * rarity[i], 0);
    const places = PLACES.map((place, i) => {
      // The very spelling counts, and settles the matter for the title of a thing in code.
      const inCode = /[_.]/.test(query) && `.${place.title.toLowerCase()}`.endsWith(`.${query}`);
      const spelled = place.names.some((other) => other.toLowerCase() == query);
      const named =
        name && read[i].at(-1).includes(name) ? 10 * inCode + place.rank * (spelled ? 1.75 : 1) : 0;
      const covers = total(weights[i].map(Math.sign)) / total(wanted.map(() => 1));
      return {
        place,
        named,
        covers,
        score: named ? 0 : total(weights[i]) * covers ** 2 * (place.rank ? 1 : 0.3),
      };
    });
    const best = (a, b) => b.named - a.named || b.score - a.score;
    for (const { place, ...match } of places
      .filter(({ named, covers }) => named || covers > 0)
      .sort(best)) {
      const first = sections.get(place.page + place.title);
      if (!first) sections.set(place.page + place.title, { ...place, ...match, share: 1 });
      else if (!first.named) first.score += match.score * (first.share /= 3);
    }
    return [...sections.values()].sort(best);
  }

  function element(tag, ...children) {
    const made = document.createElement(tag);
    made.append(...children);
    return made;
  }

  function snippet({ text, title }, wanted) {
    const hits = [...text.matchAll(WORD)].filter(([word]) => wanted.includes(stem(word)));
    const start =
      hits[0]?.index > 150 && !words(title).includes(wanted[0])
        ? text.indexOf(" ", hits[0].index - 80) + 1
        : 0;
    const end = `${text} `.indexOf(" ", Math.min(start + 240, text.length));
    const parts = [start ? "… " : ""];
    let done = start;
    for (const { 0: word, index } of hits.filter(({ index }) => index >= start && index < end)) {
      parts.push(text.slice(done, index), element("mark", word));
      done = index + word.length;
    }
    return element("p", ...parts, text.slice(done, end), end < text.length ? " …" : "");
  }

  function show(typed) {
    const query = typed
      .toLowerCase()
      .replace(/\s+/g, " ")
      .replace(/\b(fig|thm|alg)\b\.?/, (_, word) => SHORT[word])
      .replace(/erratum e?(?=\d)/, "e")
      .replace(/^proof of |\(\)$/g, "");
    const found = search(query);
    document.getElementById("search-places").replaceChildren(
      ...found.slice(0, SHOWN).map((place) => {
        const link = Object.assign(element("a", place.title), { href: place.url });
        return element(
          "li",
          link,
          place.title.endsWith(place.page) ? "" : element("small", place.page),
          snippet(place, words(query)),
        );
      }),
    );
    const count =
      found.length > SHOWN
        ? `The best ${SHOWN} places`
        : found.length == 1
          ? "One place"
          : `${found.length} places`;
    const how = found.some(({ named, covers }) => named || covers == 1)
      ? "for"
      : "with only some words of";
    const none = typed
      ? `Nothing matches “${typed}”.`
      : "Type some words, a name such as LS+ or read_graph, or a number such as Theorem 3.";
    document.getElementById("search-status").textContent = found.length
      ? `${count} ${how} “${typed}”.`
      : none;
  }

  const field = document.querySelector("article input");
  field.form.onsubmit = (event) => {
    event.preventDefault();
    history.replaceState(null, "", `?q=${encodeURIComponent(field.value)}`);
    show(field.value.trim());
  };
  field.value = new URLSearchParams(location.search).get("q") ?? "";
  show(field.value.trim());
  field.focus();
})();
