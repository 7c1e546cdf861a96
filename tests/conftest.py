import shutil

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import sync_playwright

from smcc.experiments import datasets

# Looking for doctests in a release's program would run it, and it writes files.
collect_ignore_glob = ["released/*_program.py"]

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
