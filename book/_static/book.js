// What the theme leaves undone for a keyboard, a screen reader, a phone and a printer.
addEventListener("DOMContentLoaded", () => {
  const all = (selector) => document.querySelectorAll(selector);

  // The theme keeps the contents where they were on the last page. scrollIntoView would also
  // move the place from which Tab starts.
  const showCurrentPage = () => {
    const link = document.querySelector(".bd-docs-nav a.current");
    if (!link) return;
    const { top, bottom } = link.getBoundingClientRect();
    if (top < 0 || bottom > innerHeight)
      link.closest(".bd-sidebar").scrollTop += top - innerHeight / 2;
  };
  setTimeout(showCurrentPage); // after the theme's own scripts
  for (const drawer of all("dialog[id$=sidebar-modal]")) {
    new MutationObserver(showCurrentPage).observe(drawer, { attributeFilter: ["open"] });
    drawer.addEventListener("click", ({ target }) => target.closest("a") && drawer.close());
  }

  // These labels hide the words on the control from a screen reader.
  for (const control of all("details.hide > summary, .search-button-field, .theme-switch-button"))
    control.removeAttribute("aria-label");
  for (const button of all(".theme-switch-button"))
    button.insertAdjacentHTML("afterbegin", '<span class="visually-hidden">Color mode: </span>');

  // Sphinx gives these a role that ARIA has withdrawn.
  for (const entry of all("[role=list] > .citation")) entry.setAttribute("role", "listitem");

  // "Download this page" would open a tab.
  for (const link of all(".btn-download-source-button")) link.download = "";

  // Paper is white, whatever the theme.
  addEventListener("beforeprint", () => {
    const { dataset } = document.documentElement;
    const { theme } = dataset;
    dataset.theme = "light";
    addEventListener("afterprint", () => (dataset.theme = theme), { once: true });
  });
});
