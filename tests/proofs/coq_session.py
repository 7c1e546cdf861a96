"""A Coq that keeps running, as loading its library takes longer than most questions.

A file of `book/proofs` is loaded as a module, and without its proofs, which `make proofs` checks.
"""

import contextlib
import functools
import re
import subprocess
from pathlib import Path
from tempfile import TemporaryDirectory

from smcc_book.coq.claims import PROOFS

LIBRARY = "From Coq Require QArith Qminmax Qround Qreals Reals Lia Lqa Lra Permutation Uint63."
REQUIRE = re.compile(r"(?m)^Require (Import |Export |)(.+)\.$")  # of the book's own files
PROOF = re.compile(r"(?s)\bProof\..*?\bQed\.")


class Rejected(Exception):
    """Its message is Coq's."""


class Coq:
    def __init__(self, process, folder):
        self.process, self.script = process, Path(folder, "Script.v")
        self._reply()

    def load(self, script):
        """Return what Coq prints. A script that it rejects changes nothing."""
        self.script.write_text(script + "\n", "utf-8")
        before, printed = self.state, self._send('Load "./Script.v".')
        if self.state == before:
            raise Rejected(printed)
        return printed

    @contextlib.contextmanager
    def after(self, script):
        """Load a script. At the end, forget it and all that came since."""
        before = self.state
        try:
            yield self.load(script)
        finally:
            self._send(f"BackTo {before}.")
            assert self.state == before

    def ask(self, script):
        with self.after(script) as printed:
            return printed

    def _send(self, command):
        self.process.stdin.write(f"{command}\n".encode())
        self.process.stdin.flush()
        return self._reply()

    def _reply(self):
        reply = bytearray()
        while not reply.endswith(b"</prompt>"):
            more = self.process.stdout.read1()
            assert more, f"Coq has ended: {reply.decode()}"
            reply += more
        printed, prompt = reply.decode().rsplit("<prompt>", 1)
        self.state = int(prompt.split()[2])
        return printed


@contextlib.contextmanager
def running():
    command = ["coqtop", "-q", "-w", "none", "-emacs"]  # with -emacs, a prompt numbers the state
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with TemporaryDirectory() as folder, subprocess.Popen(command, cwd=folder, **pipes) as process:
        try:
            coq = Coq(process, folder)
            coq.load(LIBRARY)
            yield coq
        finally:
            process.kill()


@functools.cache
def source(name):
    return (PROOFS / f"{name}.v").read_text("utf-8")


@functools.cache
def needs(name):
    """Return the files that this one rests on, each after those that it needs itself."""
    return with_needs(file for _, files in REQUIRE.findall(source(name)) for file in files.split())


def with_needs(names):
    return list(dict.fromkeys(file for name in names for file in (*needs(name), name)))


def opened(name, text):
    """Return the start of a module, in which every proof is taken for granted."""
    text = REQUIRE.sub(lambda found: f"{found[1]}{found[2]}." if found[1] else "", text)
    return f"Module {name}.\n" + PROOF.sub("Proof. Admitted.", text)


def modules(names):
    """Return a script with these files, and all that they need."""
    return "".join(f"{opened(name, source(name))}\nEnd {name}.\n" for name in with_needs(names))
