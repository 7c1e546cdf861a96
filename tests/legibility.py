"""Find the texts of a picture that cannot be read, without a browser."""

import functools
import itertools
import json
import re
import unicodedata
from html import unescape
from pathlib import Path
from typing import NamedTuple

import matplotlib

SIZE, HEIGHT = 12, 10  # of the font, and of its ink
SLACK = 2  # a panel has a margin around its frame
SHAPE = re.compile(
    r'<text transform="translate\((\S+) (\S+)\)" data-look="([^"]*)"[^>]*>([^<]*)'
    r'|<rect x="(\S+)" y="(\S+)" width="(\S+)" height="(\S+)" rx="\S+" data-look="paper"'
)


class Box(NamedTuple):
    text: str
    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other):
        across = min(self.right, other.right) - max(self.left, other.left)
        return across > 0 and min(self.bottom, other.bottom) > max(self.top, other.top)

    def holds(self, other, slack=0):
        margins = other.left - self.left, other.top - self.top
        return min(*margins, self.right - other.right, self.bottom - other.bottom) >= -slack


def overlaps(html):
    """Describe each text that overprints another, or leaves its frame or its label's box."""
    faults = []
    for width, height, shapes in panels(html):
        frame, texts, label = Box("", 0, 0, width, height), [], None
        for x, y, look, text, *rectangle in SHAPE.findall(shapes):
            if rectangle[0]:
                left, top, wide, high = map(float, rectangle)
                label = Box("", left, top, left + wide, top + high)
                faults += [f"a label covers {t.text!r}" for t in texts if label.meets(t)]
            elif text:
                texts.append(box := text_box(float(x), float(y), look.split(), unescape(text)))
                if not frame.holds(box, SLACK):
                    faults.append(f"{box.text!r} leaves the frame")
                if "name" in look.split() and label and not label.holds(box):
                    faults.append(f"{box.text!r} is wider than its box")
        pairs = itertools.combinations(texts, 2)
        faults += [f"{a.text!r} overprints {b.text!r}" for a, b in pairs if a.meets(b)]
    return list(dict.fromkeys(faults))


def panels(html):
    """Return the width, height and shapes of each different SVG, in every frame."""
    for packed in re.findall(r"data-frames='([^']*)'", html):
        pieces, frames = json.loads(unescape(packed))
        html += "".join(pieces[i] for *_, frame in frames for i in frame)
    found = re.findall(r'<svg viewBox="0 0 (\S+) (\S+)"[^>]*>(.*?)</svg>', html, re.DOTALL)
    return [(float(width), float(height), shapes) for width, height, shapes in dict.fromkeys(found)]


def text_box(x, y, looks, text):
    width = SIZE * sum(letter_width(letter, "bold" in looks) for letter in text)
    left = x if "start" in looks else x - width if "end" in looks else x - width / 2
    return Box(text, left, y - HEIGHT / 2, left + width, y + HEIGHT / 2)


@functools.cache
def letter_width(letter, bold):
    """In ems. The pictures' font has the widths of Helvetica, which matplotlib lists."""
    plain = unicodedata.normalize("NFKD", letter)[0]
    if letter == "…" or unicodedata.east_asian_width(letter) in "WF":
        return 1
    if "SCRIPT" in unicodedata.name(letter, ""):
        return 0.4
    name = f"fonts/pdfcorefonts/Helvetica{'-Bold' * bold}.afm"
    metrics = Path(matplotlib.get_data_path(), name).read_text("latin-1")
    found = plain.isascii() and re.search(rf"^C {ord(plain)} ; WX (\d+)", metrics, re.MULTILINE)
    return int(found[1]) / 1000 if found else 0.62
