"""Word what is wrong with a file: the line, the cause, and the option that settles it."""

import contextlib
import importlib
import os
import shlex
from collections.abc import Iterator
from typing import Any

_LONGEST_QUOTE = 60


def problem(line: int, cause: str) -> ValueError:
    return ValueError(f"line {line}: {cause}")


@contextlib.contextmanager
def naming(path: str | os.PathLike[str]) -> Iterator[None]:
    """Start the message of each refusal with the file's name."""
    try:
        yield
    except ValueError as error:
        raise ValueError(f"{printable(os.fspath(path))}: {error}") from None


@contextlib.contextmanager
def damaged(what: str) -> Iterator[None]:
    """Word the failure of a library's parser, which can raise almost anything on a bad file."""
    try:
        yield
    except MemoryError:
        raise
    except RecursionError:
        raise ValueError(f"this {what} is nested too deeply") from None
    except Exception as error:
        cause = printable(" ".join(str(error).split())[:200]) or type(error).__name__
        raise ValueError(f"this {what} is damaged: {cause}") from None


def optional_module(name: str, purpose: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        raise ValueError(
            f'reading {purpose} needs {name}: run pip install ".[formats]" in a clone of smcc'
        ) from None


def either(line: int, doubt: str, name: str, *values: object) -> ValueError:
    """Refuse to guess, and name the option's value for each reading."""
    return problem(line, f"{doubt}; pass {' or '.join(option(name, value) for value in values)}")


def option(name: str, value: object) -> str:
    """Spell an option for both kinds of user: as a keyword, and as a flag."""
    if name == "weight" and value is None:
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
