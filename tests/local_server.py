import threading
from contextlib import contextmanager
from http.server import ThreadingHTTPServer

from smcc_experiments.project import ROOT

HTML = ROOT / "_build" / "html"


@contextmanager
def serving(handler):
    """Yield the address of a server on 127.0.0.1."""
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
