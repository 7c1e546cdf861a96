"""The runtime's pins, its wheel, and a build that cannot get it. Nothing here is downloaded."""

import json
import re
import subprocess
import sys
import zipfile
from unittest.mock import Mock

import pytest
from packaging.version import Version
from processes import python

from smcc_book.commands import book
from smcc_book.site import extension, runtime, wheel
from smcc_experiments.project import ROOT


@pytest.mark.parametrize("folder", [runtime.WEB, ROOT / "tests/axe"], ids=["page", "axe"])
def test_npm_gets_final_releases_by_their_hashes_and_names_no_server(folder):
    lock = (folder / "package-lock.json").read_text()
    packages = [package for name, package in json.loads(lock)["packages"].items() if name]
    assert all(package["integrity"].startswith("sha512-") for package in packages)
    assert all(re.fullmatch(r"[\d.]+", package["version"]) for package in packages)
    assert "://" not in lock


def test_the_libraries_of_the_page_are_pinned_by_their_hashes():
    lines = re.findall(r"(?m)^[^#].*", (runtime.WEB / "requirements.txt").read_text())
    names = [re.fullmatch(r"(\w+)==\S+ --hash=sha256:\w{64}", line)[1] for line in lines]
    assert names == ["networkx", "numpy"]


@pytest.mark.parametrize("folder", [runtime.WEB, ROOT], ids=["page", "project"])
def test_pip_gets_final_releases(folder):
    """NumPy, for one, withdraws its release candidates."""
    versions = re.findall(r"(?m)^[\w.-]+==(\S+)", (folder / "requirements.txt").read_text())
    assert {Version(version).is_prerelease for version in versions} == {False}


def test_the_wheel_is_this_package_and_installs(tmp_path):
    path = wheel.write(tmp_path)
    first = path.read_bytes()
    assert wheel.write(tmp_path).read_bytes() == first
    with zipfile.ZipFile(path) as archive:
        for package in ROOT / "smcc", ROOT / "book/smcc_book", ROOT / "notebooks/smcc_experiments":
            for source in [package / "__init__.py", *package.glob("**/*.py")]:
                name = source.relative_to(package.parent).as_posix()
                assert archive.read(name) == source.read_bytes()
    install = [sys.executable, "-m", "pip", "install", "--no-index", "--no-compile", "--target"]
    subprocess.run([*install, tmp_path / "site", path], check=True)
    code = "import smcc_book.examples as e, smcc_book.playground.report as r\n"
    code += "print(r.__file__, r.Playground(e.animals(), 'LinearCard'))"
    assert python(code, tmp_path / "site").startswith(str(tmp_path))


@pytest.fixture(params=["absent", "failing"])
def cause(request, tmp_path, monkeypatch):
    """Leave the build with no npm, or with one that refuses a package."""
    monkeypatch.setenv("PATH", str(tmp_path))
    if request.param == "absent":
        return "it needs Node.js 18 or later and npm"
    for name in "node", "npm":
        said = "npm warn old\nnpm error code EINTEGRITY\nnpm error more"
        (tmp_path / name).write_text(f"#!/bin/sh\necho '{said}' >&2; exit 1")
        (tmp_path / name).chmod(0o700)
    return "npm failed (npm error code EINTEGRITY)"


def test_a_build_goes_on_without_the_runtime_unless_it_is_required(cause, tmp_path):
    line = book._add_python(tmp_path / "static", "auto")
    assert cause in line
    assert "\n" not in line
    assert not (tmp_path / "static").exists()
    with pytest.raises(ValueError, match=re.escape(cause)):
        book._add_python(tmp_path / "static", "required")


def test_a_page_gets_the_script_for_its_button_only_if_the_runtime_is_there(tmp_path):
    def scripts(page):
        app = Mock(srcdir=tmp_path, config=Mock(smcc_live_chapters=["book/problem"]))
        extension._add_python(app, page)
        return [call.args[0] for call in app.add_js_file.mock_calls if call.args[0]]

    assert scripts("book/problem") == scripts("book/playground") == []
    (folder := tmp_path / "book" / "_static" / runtime.FOLDER).mkdir(parents=True)
    (folder / runtime.MANIFEST).write_text("{}")
    assert scripts("book/problem") == ["live/chapter.js"]
    assert scripts("book/playground") == ["live/playground.js"]
    assert scripts("book/checked") == []
