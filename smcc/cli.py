"""The `smcc` command. A subcommand's module has `add_arguments(parser)` and `run(options)`."""

import argparse
import importlib
import sys
from collections.abc import Sequence
from typing import NoReturn

import smcc

COMMANDS = {
    "solve": "choose at most k nodes of a graph, or k images, from a file",
    "book": "run the experiment notebooks and build the book",
    "serve": "serve the built book on 127.0.0.1, where its pages can run Python",
    "reproduce": "compute the experiments' rows again, then build the book from them",
    "fetch": "download one of the paper's datasets",
}
BOOK_EXTRA = 'run: pip install ".[book]" in a clone of the project'


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message} (see {self.prog} --help)\n")


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status. A user's mistake costs one line."""
    argv = list(sys.argv[1:] if argv is None else argv)
    parser = _Parser(prog="smcc", description="Size-constrained submodular maximization.")
    parser.add_argument("--version", action="version", version=f"smcc {smcc.__version__}")
    subparsers = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    try:
        for name, summary in COMMANDS.items():
            subparser = subparsers.add_parser(name, help=summary, description=summary)
            if argv[:1] == [name]:  # the others may need packages that are not installed
                package = "smcc" if name == "solve" else "smcc_book"
                command = importlib.import_module(f"{package}.commands.{name}")
                command.add_arguments(subparser)
        options = parser.parse_args(argv)
        command.run(options)
    except ModuleNotFoundError as error:
        return _fail(f"this needs the package {error.name}; {BOOK_EXTRA}")
    except BrokenPipeError:
        sys.stdout = None  # or Python would try to flush it again on exit
        return 1
    except (ValueError, OSError, MemoryError) as error:
        return _fail(str(error) or "out of memory")
    except KeyboardInterrupt:
        return _fail("interrupted", status=130)
    return 0


def _fail(message: str, status: int = 1) -> int:
    print(f"smcc: {message}", file=sys.stderr)
    return status
