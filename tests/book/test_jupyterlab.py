"""A chapter in JupyterLab, which strips stored outputs and has its own uses for the keys."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from smcc_experiments.project import ROOT

CHAPTER = "linear_unc_max.ipynb"
PATIENCE = 120_000  # milliseconds; other tests share the machine


@pytest.fixture
def chapter_url(tmp_path):
    for name in CHAPTER, "problem.ipynb":
        shutil.copy(ROOT / "book" / name, tmp_path)
    settings = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"]
    token = secrets.token_hex()
    command = [
        *[sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root"],
        *["--ip=127.0.0.1", "--port=0", f"--IdentityProvider.token=t{token}"],
        *["--expose-app-in-browser", "--LabApp.news_url=", "--LabApp.extension_manager=readonly"],
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    environment = os.environ | dict.fromkeys(settings, str(tmp_path / "jupyter"))
    with subprocess.Popen(command, cwd=tmp_path, env=environment) as server:
        try:
            deadline = time.monotonic() + PATIENCE / 1000
            while not list(tmp_path.glob("jupyter/jpserver-*-open.html")):  # written second
                assert server.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.1)
            address = json.loads(next(tmp_path.glob("jupyter/jpserver-*.json")).read_text())["url"]
            yield f"{address}lab/tree/{CHAPTER}?token=t{token}"
        finally:
            server.terminate()


def test_a_chapter_works_as_on_the_site(browser, chapter_url):
    page = browser.new_page(viewport={"width": 1200, "height": 9000})  # no cell is out of view
    page.set_default_timeout(PATIENCE)
    page.goto(chapter_url)
    hint, figure = page.get_by_text("Run this cell").first, page.locator(".smcc-steps")
    expect(hint).to_be_visible(timeout=PATIENCE)
    expect(page.get_by_text("# Solution to exercise 3")).to_be_visible()
    expect(page.get_by_text("max gives a tie to X")).to_be_hidden()
    expect(page.get_by_text("The two sets are now always equal")).to_be_hidden()

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.ready")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(figure.locator(".smcc-caption")).to_have_text("Both sets start empty.", timeout=PATIENCE)
    expect(hint).to_be_hidden()
    expect(page.locator(".smcc-chain mjx-container").first).to_be_visible(timeout=PATIENCE)
    expect(figure.locator("li mjx-container").first).to_be_visible()

    for step in "1", "2":
        figure.locator("input").press("ArrowRight")
        expect(figure.locator("input")).to_have_value(step)
    figure.get_by_role("button", name="Back").press("Enter")
    expect(figure.locator(".smcc-caption")).to_contain_text("ant arrives")

    page.set_viewport_size({"width": 1200, "height": 800})
    page.evaluate("jupyterapp.commands.execute('notebook:select-all')")
    page.locator("a", has_text="The two-sets lemma").first.dispatch_event("click")
    heading = page.get_by_role("heading", name="The two-sets lemma")
    expect(heading).to_be_in_viewport(timeout=PATIENCE)
