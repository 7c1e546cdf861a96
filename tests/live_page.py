"""A page of the built book, with what a reader does to run Python in it."""

import base64
import json

from playwright.sync_api import expect

PHONE = {"width": 400, "height": 800}
PATIENCE = 120_000  # milliseconds; other tests share the machine
UNFOLD = "document.querySelectorAll('article details').forEach(box => box.open = true)"

# All that a cell shows, with every frame of its pictures. MathJax numbers its own markup.
SHOWN = """cells => cells.map(cell => {
    const output = cell.querySelector(".cell_output")?.cloneNode(true);
    if (!output) return "";
    const unseen = "style, script, mjx-container, .copybtn, .smcc-note";
    output.querySelectorAll(unseen).forEach(e => e.remove());
    const drawn = [...output.querySelectorAll("svg, [data-frames]")];
    const parts = [output.textContent, ...drawn.map(e => e.dataset.frames ?? e.innerHTML)];
    return parts.join(" ").replace(/\\s+/g, " ").trim();
})"""


def link(**form):
    """Spelt out here, because readers keep their links: this format must go on opening."""
    text = base64.urlsafe_b64encode(json.dumps(form, ensure_ascii=False).encode())
    return f"#input-{text.decode().rstrip('=')}"


class LivePage:
    def __init__(self, context, site):
        self.site, self.complaints, self.requests = site, [], []
        context.on("request", self._note)
        self.page = page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.on("pageerror", lambda error: self.complaints.append(error.message))
        page.on("console", lambda note: note.type == "error" and self.complaints.append(note.text))
        page.on("dialog", lambda dialog: (self.complaints.append(dialog.message), dialog.dismiss()))
        self.cells, self.status = page.locator("article .cell"), page.locator(".smcc-bar > span")

    def _note(self, request):
        self.requests.append(request.url)
        if not request.url.startswith((self.site, "blob:", "data:")):
            self.complaints.append(request.url)

    def open(self, name, end=""):
        self.page.goto(f"{self.site}/book/{name}.html{end}")
        self.page.evaluate("MathJax.startup?.promise")

    def press(self, name, within=None):
        (within or self.page).get_by_role("button", name=name, exact=True).press("Enter")

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def until(self, text, where=None):
        expect(where or self.status).to_contain_text(text, timeout=PATIENCE)

    def idle(self):
        self.page.wait_for_selector(".smcc-bar[data-busy=false]")
        return self.status.inner_text()

    def type(self, within, code):
        within.locator(".cm-content").focus()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.insert_text(code)

    def run(self, cell, code):
        self.type(cell, code)
        self.page.keyboard.press("Shift+Enter")

    def shown(self):
        return self.cells.evaluate_all(SHOWN)

    def states(self):
        return self.cells.evaluate_all("cells => cells.map(cell => cell.dataset.state)")

    def downloads(self):
        return [url for url in self.requests if "/runtime/" in url]

    def assert_well_drawn(self, formulas=True):
        count = self.page.locator("article .math").count() * formulas
        expect(self.page.locator("article mjx-container")).to_have_count(count, timeout=PATIENCE)
        broken = "mjx-merror, .smcc-picture[data-frames]:not([data-ready])"
        assert self.page.locator(broken).count() == 0
        assert self.page.evaluate("document.documentElement.scrollWidth") <= 400
