"""The wheel that a reader's browser installs: these very packages, file for file."""

import base64
import hashlib
import zipfile
from pathlib import Path

import smcc
import smcc_book
import smcc_experiments

NAME = f"smcc_companion-{smcc.__version__}"
PACKAGES = {x.__name__: Path(x.__path__[0]) for x in (smcc, smcc_book, smcc_experiments)}
_LEFT_OUT = {"__pycache__", "_project", "web"}  # the last two hold the book and the site


def write(folder: Path) -> Path:
    """An installed smcc has no pyproject.toml, so no build backend could do this."""
    files = {
        place.as_posix(): path.read_bytes()
        for package in PACKAGES.values()
        for path in sorted(package.rglob("*"))
        if path.is_file()
        and _LEFT_OUT.isdisjoint((place := path.relative_to(package.parent)).parts)
    }
    info = f"{NAME}.dist-info"
    metadata = f"Metadata-Version: 2.1\nName: smcc-companion\nVersion: {smcc.__version__}\n"
    files[f"{info}/METADATA"] = f"{metadata}License: MIT\n".encode()
    files[f"{info}/WHEEL"] = b"Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    record = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    wheel = folder / f"{NAME}-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for name, data in files.items():  # with no dates, so that a new build keeps the hash
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return wheel


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
