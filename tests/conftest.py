import functools
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings
from live_page import PHONE, LivePage
from local_server import HTML, serving
from playwright.sync_api import expect, sync_playwright
from shared_python import SharedPython

from smcc_book.commands.serve import Pages
from smcc_experiments import datasets

# Looking for doctests in a release's program would run it, and it writes files.
collect_ignore_glob = ["released/*_program.py"]

os.environ["SMCC_PROGRESS"] = "0"  # or a notebook's outputs would depend on its speed

# Derandomized, so that every run tries the same examples. No deadline: a first call compiles.
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=100,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")
expect.set_options(timeout=60_000)  # other tests share the machine

LONGEST = ["firefox", "every_page", "live_chapters", "lost_work", "live_editing", "other_inputs"]


def pytest_collection_modifyitems(items):
    """Start the longest files first, or one core would finish them while the other idles."""
    places = {f"test_{name}": place for place, name in enumerate(LONGEST)}
    items.sort(key=lambda item: places.get(item.path.stem, len(places)))


@pytest.fixture(params=["interpreted", "compiled"])
def engine(request):
    return request.param


@pytest.fixture(scope="session")
def real_data():
    """Load a named dataset, or skip the test when its file is absent."""

    def load(name):
        dataset = datasets.DATASETS[name]
        if not dataset.present():
            pytest.skip(f"needs {dataset.file} in the folder that SMCC_DATA names")
        return dataset.load()

    return load


def lacking(what):
    """.ci/run installs all that the tests need, so there a skip would hide a fault."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


def program(*names):
    return next(filter(None, map(shutil.which, names)), None) or lacking(f"{names[0]} on PATH")


@pytest.fixture(scope="module")
def playwright():
    with sync_playwright() as started:
        yield started


@pytest.fixture(scope="session")
def chromium():
    """How to launch it."""
    path = program("chromium-headless-shell", "chromium", "google-chrome", "chromium-browser")
    offline = [
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-quic",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ]
    # A page lives for seconds, so most of what V8 would optimize would not repay the work.
    brief = "--js-flags=--max-optimized-bytecode-size=0 --no-maglev --min-semi-space-size=64"
    brief += " --wasm-tiering-budget=100000000"
    return {"executable_path": path, "args": [*offline, brief, "--disable-gpu"]}


@pytest.fixture(scope="module")
def browser(playwright, chromium):
    with playwright.chromium.launch(**chromium) as launched:
        yield launched


@pytest.fixture(scope="module")
def firefox(playwright):
    """The channel drives a stock Firefox, through WebDriver BiDi."""
    offline = {"network.dns.disabled": True, "network.proxy.type": 0, "network.trr.mode": 5}
    with playwright.firefox.launch(
        channel="moz-firefox",
        executable_path=program("firefox", "firefox-esr"),
        firefox_user_prefs=offline,
    ) as launched:
        yield launched


@pytest.fixture(scope="module")
def tab(browser):
    """A file's tests share it, so that the theme's scripts are compiled once."""
    with browser.new_context() as context:
        yield context.new_page()


@pytest.fixture
def page(tab):
    """A phone."""
    tab.set_viewport_size(PHONE)
    tab.emulate_media(media="null", color_scheme="light", reduced_motion="no-preference")
    yield tab
    tab.evaluate("try { localStorage.clear(), sessionStorage.clear() } catch {}")
    tab.goto("about:blank")


# A fault is as grave as its rule, so the lesser rules need not run.
SERIOUS = """async () => (await axe.run({
        resultTypes: ["violations"],
        rules: Object.fromEntries(axe._audit.rules
            .filter(rule => ["minor", "moderate"].includes(rule.impact))
            .map(rule => [rule.id, { enabled: false }])),
    })).violations
    .flatMap(rule => rule.nodes.map(node => ({ ...node, rule: rule.id })))
    .filter(node => ["serious", "critical"].includes(node.impact))
    .map(node => `${node.rule}: ${node.html.slice(0, 200)} ${node.failureSummary}`)"""


@pytest.fixture(scope="session")
def axe(tmp_path_factory):
    """A function that lists a page's serious and critical faults, by all of axe's usual rules."""
    work = shutil.copytree(Path(__file__).parent / "axe", tmp_path_factory.mktemp("npm") / "axe")
    install = [program("npm"), "ci", "--ignore-scripts", "--prefer-offline", "--no-audit"]
    subprocess.run(install, cwd=work, check=True)
    script = (work / "node_modules/axe-core/axe.min.js").read_text("utf-8")

    def faults(page):
        page.evaluate(script)
        if not page.evaluate(SERIOUS):
            return []
        page.wait_for_timeout(500)  # the theme lets Tab reach a box 300 ms after it overflows
        return page.evaluate(SERIOUS)

    return faults


@pytest.fixture(scope="module")
def site():
    if not (HTML / "index.html").exists():
        lacking("the built book: run `make book`")
    with serving(functools.partial(Pages, directory=HTML)) as address:
        yield address


@pytest.fixture(scope="module")
def live_site(site):
    if not (HTML / "_static" / "live").exists():
        lacking("a book whose pages can run Python: see the last line of `make book`")
    return site


@pytest.fixture
def live(browser, live_site):
    """A new reader, on a phone. The test fails if a page logs an error or leaves the site."""
    with browser.new_context(viewport=PHONE) as context:
        page = LivePage(context, live_site)
        yield page
        assert page.complaints == []


@pytest.fixture(scope="module")
def shared_python(browser, live_site):
    with browser.new_context(viewport=PHONE) as context:
        yield SharedPython(context, live_site)


@pytest.fixture
def warm(shared_python):
    """As `live`, but the page gets the Python of the file's other tests. So do not damage it."""
    with shared_python.reader() as page:
        yield page
