"""Downloads, from a server on 127.0.0.1."""

import dataclasses
import gzip
import hashlib
import io
import tarfile
from http.server import BaseHTTPRequestHandler

import pytest
from local_server import serving

from smcc.cli import main
from smcc_book.commands.fetch import PUBLISHED

# Like pokec: tab-separated arcs counted from 1, some in both directions.
CONTENT = gzip.compress(b"1\t2\n2\t1\n1\t4\n4\t4\n", mtime=0)


def archive_of(content):
    archive, member = io.BytesIO(), tarfile.TarInfo("../../batches/" + PUBLISHED["pokec"].file)
    member.size = len(content)
    with tarfile.open(fileobj=archive, mode="w") as tar:
        tar.addfile(member, io.BytesIO(content))
    return archive.getvalue()


BODIES = {
    "/whole": CONTENT,
    "/cut-off": CONTENT,
    "/corrupted": CONTENT[:-1] + b"?",
    "/archive": archive_of(CONTENT),
    "/other-archive": archive_of(b"other"),
}


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        body = BODIES.get(self.path, b"")
        self.send_response(200 if body else 404)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body[:9] if self.path == "/cut-off" else body)


@pytest.fixture
def fetch(tmp_path, monkeypatch):
    monkeypatch.setenv("SMCC_DATA", str(tmp_path))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with serving(Publisher) as address:

        def run(path):
            changes = {"url": address + path, "hash": hashlib.sha256(CONTENT).hexdigest()}
            packed = "archive" in path
            changes["archive_hash"] = hashlib.sha256(BODIES[path]).hexdigest() if packed else None
            monkeypatch.setitem(
                PUBLISHED, "pokec", dataclasses.replace(PUBLISHED["pokec"], **changes)
            )
            return main(["fetch", "pokec"])

        yield run


@pytest.mark.parametrize("path", ["/whole", "/archive"])
def test_a_download_is_checked_kept_and_readable(fetch, path, tmp_path, capsys):
    assert fetch(path) == 0
    assert list(tmp_path.iterdir()) == [PUBLISHED["pokec"].path]
    assert PUBLISHED["pokec"].load().toarray().tolist() == [[0, 1, 1], [1, 0, 0], [1, 0, 0]]
    assert fetch("/missing") == 0
    assert "already at" in capsys.readouterr().out
    (plain := tmp_path / "plain").touch()
    assert PUBLISHED["pokec"].path.stat().st_mode == plain.stat().st_mode


@pytest.mark.parametrize(
    ("path", "cause"),
    [
        ("/cut-off", "cut off"),
        ("/corrupted", "wrong hash"),
        ("/missing", "404"),
        ("/other-archive", "does not hold"),
    ],
)
def test_a_bad_download_leaves_nothing_behind(fetch, path, cause, tmp_path, capsys):
    assert fetch(path) == 1
    assert cause in capsys.readouterr().err.splitlines()[-1]
    assert not list(tmp_path.iterdir())
    assert fetch("/whole") == 0


def test_a_users_file_is_never_replaced(fetch):
    PUBLISHED["pokec"].path.write_text("mine")
    assert fetch("/whole") == 1
    assert PUBLISHED["pokec"].path.read_text() == "mine"
    with pytest.raises(ValueError, match="damaged or another version"):
        PUBLISHED["pokec"].load()
