import re
import signal
import subprocess
import sys
from http.client import HTTPConnection

from smcc.cli import main

KINDS = {
    "page.html": "text/html; charset=utf-8",
    "licences.txt": "text/plain; charset=utf-8",
    "python.wasm": "application/wasm",  # a browser refuses it with a charset
}


def hear():
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # a background job starts deaf to Ctrl-C


def test_it_serves_the_book_on_this_machine_alone_until_ctrl_c(tmp_path, capsys):
    (tmp_path / "html").mkdir()
    (tmp_path / "html" / "index.html").write_text("the book")
    serve = ["serve", "--output", str(tmp_path), "--port"]
    command = [sys.executable, "-m", "smcc", *serve, "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, preexec_fn=hear) as server:
        try:
            port = re.search(r"http://127\.0\.0\.1:(\d+)/", server.stdout.readline())[1]
            connection = HTTPConnection("127.0.0.1", int(port))
            connection.request("GET", "/")
            assert connection.getresponse().read() == b"the book"
            for name, kind in KINDS.items():
                (tmp_path / "html" / name).touch()
                connection.request("GET", f"/{name}")
                assert connection.getresponse().headers["Content-Type"] == kind
            assert main([*serve, port]) == 1
            assert "choose another with --port" in capsys.readouterr().err
            server.send_signal(signal.SIGINT)
            assert server.wait(60) == 0
        finally:
            server.kill()


def test_it_says_when_there_is_no_book(tmp_path, capsys):
    assert main(["serve", "--output", str(tmp_path)]) == 1
    assert "run `smcc book` first" in capsys.readouterr().err
