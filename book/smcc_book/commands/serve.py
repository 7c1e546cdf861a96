"""`smcc serve`."""

import argparse
import contextlib
import functools
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any

HOST = "127.0.0.1"


class Pages(SimpleHTTPRequestHandler):
    def end_headers(self) -> None:
        self.send_header("Cache-Control", "no-cache")  # so that a new build shows at once
        super().end_headers()

    def guess_type(self, path: Any) -> str:
        kind = super().guess_type(path)
        return f"{kind}; charset=utf-8" if kind.startswith("text/") else kind

    def handle(self) -> None:
        with contextlib.suppress(ConnectionError):  # a reader who leaves is no fault
            super().handle()

    def log_message(self, format: str, *args: Any) -> None:
        """Stay quiet."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--output", type=Path, default=Path("_build"), help="where the book is (default: _build)")
    add("--port", type=int, default=8000, help="0 takes any free port (default: 8000)")


def run(options: argparse.Namespace) -> None:
    pages = options.output / "html"
    if not (pages / "index.html").is_file():
        raise ValueError(f"there is no built book in {pages}: run `smcc book` first")
    if not 0 <= options.port < 2**16:
        raise ValueError(f"--port must be from 0 to 65535, not {options.port}")
    try:
        server = ThreadingHTTPServer(
            (HOST, options.port), functools.partial(Pages, directory=pages)
        )
    except OSError as error:
        cause = f"port {options.port} cannot be used ({error.strerror})"
        raise OSError(f"{cause}: choose another with --port") from None
    with server, contextlib.suppress(KeyboardInterrupt):
        print(f"The book is at http://{HOST}:{server.server_port}/ until Ctrl-C.", flush=True)
        server.serve_forever()
