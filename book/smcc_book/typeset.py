"""Numbers, sets and formulas as the chapters print them."""

import math
import re
from collections.abc import Hashable, Iterable
from html import escape
from importlib import resources

_TEX = {"′": "'", "*": "^*", "²": "^2", "∖": r"\setminus ", "Σ": r"\textstyle\sum", "×": r"\cdot "}
_TEX |= {digit: f"_{value}" for value, digit in enumerate("₀₁₂₃₄₅₆₇₈₉")}


def number(x: float, digits: int = 3) -> str:
    """Keep all digits before the point, and those of a short decimal. Extreme numbers get 10ⁿ."""
    if x == 0 or not math.isfinite(x):
        return "0" if x == 0 else f"{x}".replace("inf", "∞").replace("-", "−")
    power = math.floor(math.log10(abs(x)))
    if not -5 <= power < 15:
        mantissa, exponent = f"{x:.{digits - 1}e}".split("e")
        raised = str(int(exponent)).translate(str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))
        return f"{number(float(mantissa), digits)} × 10{raised}"
    short = math.isclose(x, round(x, 3), rel_tol=1e-14) and power < 9
    text = f"{x:,.{max(digits - 1 - power, 3 * short)}f}".replace("-", "−")
    return text.rstrip("0").rstrip(".") if "." in text else text


def apart(x: float, y: float) -> tuple[str, str]:
    """Print two numbers that a sentence compares, with enough digits to tell them apart."""
    digits = next((d for d in range(3, 18) if x == y or number(x, d) != number(y, d)), 17)
    return number(x, digits), number(y, digits)


def listed(members: Iterable[Hashable]) -> str:
    return ", ".join(map(str, members))


def set_text(members: Iterable[Hashable]) -> str:
    text = listed(members)
    return f"{{{text}}}" if text else "∅"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + ("" if count == 1 else "es" if noun.endswith("s") else "s")


def tex(formula: str) -> str:
    """Turn a formula in plain text into TeX. Three letters in a row are a word, not a product."""
    formula = re.sub(r"[A-Za-z]{3,}(?: [a-z]{2,})*", r"\\mathinner{\\text{\g<0>}}", formula)
    return formula.translate(str.maketrans(_TEX))


def rich(text: str) -> str:
    """Turn the book's own text, with $TeX$ and **bold**, into HTML. It is not for users' labels."""
    pieces = escape(text, quote=False).split("$")
    pieces[::2] = (re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", piece) for piece in pieces[::2])
    pieces[1::2] = (rf'<span class="math mathjax_process">\({x}\)</span>' for x in pieces[1::2])
    return "".join(pieces)


def asset(path: str) -> str:
    return resources.files("smcc_book").joinpath(*path.split("/")).read_text(encoding="utf-8")


def styled(html: str, *sheets: str) -> str:
    """Each output carries its own style, so that it looks the same in the book and in Jupyter."""
    return f"<style>{''.join(map(asset, sheets))}</style>{html}"
