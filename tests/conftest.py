import functools
import os
import shutil

import pytest
from hypothesis import HealthCheck, settings
from live_page import LivePage
from local_server import HTML, serving
from playwright.sync_api import expect, sync_playwright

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


OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


@pytest.fixture(scope="module")
def browser():
    found = filter(None, map(shutil.which, ["chromium", "google-chrome", "chromium-browser"]))
    if not (path := next(found, None)):
        pytest.skip("needs Chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=OFFLINE)


@pytest.fixture(scope="module")
def site():
    if not (HTML / "index.html").exists():
        pytest.skip("needs the built book: run `make book`")
    with serving(functools.partial(Pages, directory=HTML)) as address:
        yield address


@pytest.fixture(scope="module")
def live_site(site):
    if not (HTML / "_static" / "live").exists():
        pytest.skip("needs a book whose pages can run Python: see the last line of `make book`")
    return site


@pytest.fixture
def live(browser, live_site):
    """A new reader, on a phone. The test fails if a page logs an error or leaves the site."""
    with browser.new_context(viewport={"width": 400, "height": 800}) as context:
        page = LivePage(context, live_site)
        yield page
        assert page.complaints == []
