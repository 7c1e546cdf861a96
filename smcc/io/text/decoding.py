"""The one place that decodes. Every reader sees UTF-8 with plain line ends."""

import codecs
import contextlib
import functools
import io
import itertools
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from smcc.io.text.problems import option, problem
from smcc.io.text.rows import COMMENT_MARKS

_MARKS = {  # UTF-32 comes first, as its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")


@dataclass
class Text:
    """A file's content, and the `notes` that tell the user what reading it assumed or dropped.

    Attributes:
        has_cells: It is CSV that we wrote from a format with cells, so it has no comments.
        header: Whether its first row names the columns, if that format says so.
        place: What the user's file has where we count lines.
        document: What it says, if it is JSON.
    """

    data: bytes
    notes: list[str] = field(default_factory=list)
    has_cells: bool = False
    header: bool | None = None
    place: str = "line"
    document: Any = None

    @functools.cached_property
    def opening(self) -> str:
        """The beginnings of the first lines that are no comments, which tell the format."""
        return "\n".join(
            line[:1000] for _, line in itertools.islice(self.content(COMMENT_MARKS), 20)
        )

    @contextlib.contextmanager
    def in_its_terms(self) -> Iterator[None]:
        """Speak of the user's rows or records, in refusals and in notes."""

        def renamed(message: str) -> str:
            def place(line: re.Match[str]) -> str:
                number = int(line[1]) - bool(self.header)
                return f"{self.place} {number}" if number else "the names of the columns"

            return re.sub(r"\bline (\d+)", place, message)

        try:
            yield
        except ValueError as error:
            raise ValueError(renamed(str(error))) from None
        self.notes[:] = map(renamed, self.notes)

    def lines(self, first: int = 1) -> Iterator[tuple[int, str]]:
        """Yield each line with its number, blank ones too."""
        decoded = map(bytes.decode, io.BytesIO(self.data))
        return itertools.islice(enumerate(decoded, 1), first - 1, None)

    def content(self, comments: tuple[str, ...], first: int = 1) -> Iterator[tuple[int, str]]:
        """Yield the trimmed lines that are neither blank nor comments."""
        for number, line in self.lines(first):
            if (line := line.strip()) and not line.startswith(comments):
                yield number, line

    def offset(self, line: int) -> int:
        """Return the position of the line's first byte."""
        return sum(map(len, itertools.islice(io.BytesIO(self.data), line - 1)))


def decoded(data: bytes, encoding: str | None) -> Text:
    notes: list[str] = []
    if encoding or b"\0" in data or not data.isascii():
        characters = _characters(data, encoding, notes).replace("\ufeff", "")
        # An accent or a space can be stored in two ways, which must not make two nodes.
        data = unicodedata.normalize("NFC", characters).replace("\u00a0", " ").encode()
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if data.startswith(b"```"):  # copied from Markdown, with its fence
        data = re.sub(rb"(?m)^```\w* *$", b"", data)
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    if b"\0" in data:
        _check_is_text(data, rb"\0")
    if not re.search(rb"[^\s\x1c-\x1f]", data):
        raise ValueError("the file is empty")
    return Text(data, notes)


def of_cells(csv: str, place: str, header: bool | None = None) -> Text:
    text = decoded(csv.encode(errors="replace"), "utf-8")
    return replace(text, has_cells=True, header=header, place=place)


def _characters(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _marked_encoding(data)
    if encoding is None:
        try:
            return data.decode()
        except UnicodeDecodeError as error:
            _check_is_text(data, rb"[\0-\x08\x0e-\x19]")  # no code page would help
            # Mostly valid UTF-8 is damaged UTF-8: a code page would garble every other name.
            if re.search(r"[^\0-\x7f\ufffd]", data.decode(errors="replace")):
                raise _undecodable(error, "UTF-8") from None
            # Western words have few accents. A whole word of such bytes is in another script.
            if word := re.search(rb"[\x80-\xff]{4}", data):
                line = data.count(b"\n", 0, word.start()) + 1
                raise problem(
                    line,
                    "this is not UTF-8, and hardly Windows-1252; pass the code page, "
                    f"such as {option('encoding', 'cp1251')} for Cyrillic, or gbk, cp932 or cp949",
                ) from None
        encoding = "windows-1252"
        notes.append(
            "not UTF-8, so read as Windows-1252; if names look wrong, pass the code page, "
            f"such as {option('encoding', 'cp1251')}"
        )
    try:
        return data.decode(encoding)
    except LookupError:
        raise ValueError(f"{encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        raise _undecodable(error, encoding) from None


def _check_is_text(data: bytes, control: bytes) -> None:
    if found := re.search(control, data):
        byte = "a zero byte" if found[0] == b"\0" else "a control byte"
        line = data.count(b"\n", 0, found.start()) + 1
        raise problem(line, f"{byte}, so the file is damaged or is not text")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if max(even, odd) > 10 * min(even, odd) + min(len(data), 4096) / 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    declared = _XML_ENCODING.match(data)
    # A declaration that can be read as ASCII is not in UTF-16, whatever it says.
    if declared and not declared[1].lower().startswith(b"utf"):
        return declared[1].decode()
    return None


def _undecodable(error: UnicodeDecodeError, encoding: str) -> ValueError:
    return problem(
        error.object.count(b"\n", 0, error.start) + 1,
        f"the byte 0x{error.object[error.start]:02x} is not {encoding} text; unless the file is "
        f"damaged, pass its encoding, such as {option('encoding', 'cp1252')}",
    )
