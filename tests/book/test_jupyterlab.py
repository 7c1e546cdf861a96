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

from smcc.experiments.project import ROOT

CHAPTER = "linear_unc_max.ipynb"
PATIENCE = 120_000  # milliseconds; other tests share the machine


@pytest.fixture
def chapter_url(tmp_path):
    shutil.copy(ROOT / "book" / CHAPTER, tmp_path)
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


def test_the_step_through_works_by_keyboard(browser, chapter_url):
    page = browser.new_page(viewport={"width": 1200, "height": 8000})  # no cell is out of view
    page.set_default_timeout(PATIENCE)
    page.goto(chapter_url)
    hint, figure = page.get_by_text("Run this cell"), page.locator(".smcc-steps")
    expect(hint).to_be_visible(timeout=PATIENCE)

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.ready")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    expect(figure.locator("p")).to_have_text("Both sets start empty.", timeout=PATIENCE)
    expect(hint).to_be_hidden()

    for step in "1", "2":
        figure.locator("input").press("ArrowRight")
        expect(figure.locator("input")).to_have_value(step)
    figure.locator("button").press("Enter")
    expect(figure.locator("button")).to_have_text("Pause")
