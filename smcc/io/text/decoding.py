"""The one place that decodes. Every reader sees UTF-8 with plain line ends."""

import codecs
import io
import itertools
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from smcc.io.text.problems import option, problem

_MARKS = {  # UTF-32 comes first, as its mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_XML_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_NOT_TEXT = {
    rb"\x80[\x02-\x05]": "a pickle, which could run code and is never loaded",
    rb"\x93NUMPY": "a NumPy array, which read_features (--objective imgsum) reads",
    rb"\xd0\xcf\x11\xe0": "a spreadsheet or another office document: save it as CSV",
    rb"\x89PNG|\xff\xd8\xff": "one image: give its folder to read_features (--objective imgsum)",
}


@dataclass
class Text:
    """A file's content, and the `notes` that tell the user what reading it assumed or dropped."""

    data: bytes
    notes: list[str] = field(default_factory=list)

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
    for mark, kind in _NOT_TEXT.items():
        if re.match(mark, data):
            raise ValueError(f"this is {kind}")
    notes: list[str] = []
    if encoding or b"\0" in data or not data.isascii():
        characters = _characters(data, encoding, notes).replace("\ufeff", "")
        # An accent or a space can be stored in two ways, which must not make two nodes.
        data = unicodedata.normalize("NFC", characters).replace("\u00a0", " ").encode()
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS
    if b"\0" in data:
        line = data.count(b"\n", 0, data.index(b"\0")) + 1
        raise problem(line, "a zero byte, so the file is damaged or is not text")
    if not re.search(rb"\S", data):
        raise ValueError("the file is empty")
    return Text(data, notes)


def _characters(data: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or _marked_encoding(data)
    if encoding is None:
        try:
            return data.decode()
        except UnicodeDecodeError as error:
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
