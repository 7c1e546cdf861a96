"""Say what is wrong with a file: the place, the cause, and the options that would settle it."""

import contextlib
import os
import shlex
from collections.abc import Iterator, Sequence

FORMATS_READ = (
    "smcc reads CSV and other delimited text, .xlsx, Parquet, JSON, .npy, .npz, Matrix Market, "
    "GraphML, GEXF, GML, Pajek, DIMACS, METIS, Gset, SIF, LGL, and folders of images"
)
UNREAD = f"it is damaged, or in a format that is not read: {FORMATS_READ}"
_LONGEST_QUOTE = 60


class Refusal(ValueError):
    """Why a file is not read. Each keyword is an option, with the values that would settle it."""

    def __init__(self, line: int, cause: str, hint: str = "", **options: Sequence[object]) -> None:
        super().__init__(line, cause)
        self.line, self.cause, self.options = line, cause, options  # the line 0 is none
        self.file, self.place, self.hint = "", "line", hint

    def __str__(self) -> str:
        ways = [option(name, value) for name, values in self.options.items() for value in values]
        place = f"{self.place} {self.line}" if self.line else ""
        parts = self.cause, f"pass {' or '.join(ways)}" if ways else "", self.hint
        return ": ".join(filter(None, [self.file, place, "; ".join(filter(None, parts))]))


@contextlib.contextmanager
def naming(path: str | os.PathLike[str], place: str = "line") -> Iterator[None]:
    """Give each refusal the file's name, and the word for what the file has in place of lines."""
    try:
        yield
    except ValueError as error:
        refusal = error if isinstance(error, Refusal) else Refusal(0, str(error))
        refusal.file, refusal.place = printable(os.fspath(path)), place
        raise refusal from None


@contextlib.contextmanager
def damaged(what: str) -> Iterator[None]:
    """Word the failure of a library's parser, which can raise almost anything on a bad file."""
    try:
        yield
    except (MemoryError, Refusal):
        raise
    except RecursionError:
        raise Refusal(0, f"this {what} is nested too deeply") from None
    except Exception as error:
        cause = printable(" ".join(str(error).split())[:200]) or type(error).__name__
        raise Refusal(0, f"this {what} is damaged: {cause}") from None


def option(name: str, value: object) -> str:
    """Spell an option for both kinds of user: as a keyword, and as a flag."""
    if value is None:
        flag = "--unweighted"
    elif isinstance(value, bool):
        flag = f"--{name}" if value else f"--no-{name}"
    else:
        words = value if isinstance(value, tuple) else (value,)
        flag = f"--{name} {printable(shlex.join(map(str, words)))}"
    return f"{name}={value!r} ({flag})"


def quoted(text: str) -> str:
    """Quote a piece of a file, short enough for a message of one line."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "...")


def printable(text: str) -> str:
    """Spell out control characters, which a terminal would obey."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
