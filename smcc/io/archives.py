"""Get a file's bytes, unpacked within limits. The content tells the packing, not the name."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
from pathlib import Path, PurePosixPath
from typing import Any

from smcc.io.refusals import FORMATS_READ, Refusal, damaged, quoted

MOST_BYTES = 8 * 2**30
MOST_EXPANSION = 200  # real edge lists shrink about 4 times, and very regular ones 50 times
ALWAYS_ALLOWED = 64 * 2**20
MOST_LINES, ALWAYS_ALLOWED_LINES = 50, 2**21  # for each packed byte: empty lines cost time too
MOST_LAYERS = 3

_MARKS = {
    "gz": rb"\x1f\x8b",
    "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)",
    "xz": rb"\xfd7zXZ\0",
    "zip": rb"PK(\x03\x04|\x05\x06)",
    "tar": rb"(?s).{257}ustar(\x0000|  \0)",
}
_STREAMS: dict[str, Any] = {"gz": gzip.open, "bz2": bz2.open, "xz": lzma.open}
# What publishers and file managers put beside the data.
_COMPANION = re.compile(r"(^|/)(__MACOSX/|\.[^/.]|(readme|license|meta\.|ent\.)[^/]*$)", re.I)


def unpacked(path: Path) -> tuple[bytes, str]:
    """Return the content, and the name inside its packing. A workbook or an .npz stays zipped."""
    if not path.exists():
        raise FileNotFoundError(f"there is no file {str(path)!r}")
    if not (path.is_file() or path.is_fifo()):
        raise Refusal(0, f"this is a {'folder' if path.is_dir() else 'device'}, not a file")
    if path.stat().st_size > MOST_BYTES:
        raise Refusal(0, f"it is larger than the limit of {MOST_BYTES >> 30} GiB")
    with path.open("rb") as file:
        data, name = file.read() if path.is_file() else _at_most(file, MOST_BYTES), path.name
    size = len(data)
    for _ in range(MOST_LAYERS + 1):
        packing = next((kind for kind, mark in _MARKS.items() if re.match(mark, data)), None)
        with damaged(f"{packing} archive"):
            if not (inner := packing and _open(packing, packed := io.BytesIO(data), name, size)):
                return data, name
            data, name = _at_most(inner[0], size, packed), PurePosixPath(inner[1]).name
        if max(map(data.count, b"\n\r")) > max(ALWAYS_ALLOWED_LINES, MOST_LINES * size):
            raise Refusal(0, f"it expands to over {MOST_LINES} lines a byte: unpack it first")
    raise Refusal(0, f"it is packed more than {MOST_LAYERS} times over: unpack it first")


def allowance(packed_bytes: int) -> int:
    return min(max(ALWAYS_ALLOWED, MOST_EXPANSION * packed_bytes), MOST_BYTES)


def check_size(size: int, packed_bytes: int) -> None:
    if size > allowance(packed_bytes):
        limit = f"{MOST_EXPANSION} times its packed size, or of {MOST_BYTES >> 30} GiB"
        raise Refusal(0, f"it expands past the limit of {limit}: save it unpacked, or as CSV")


def chosen_part(noun: str, wanted: str | None, names: list[str], likely: list[str]) -> str:
    """Return the sheet or the array that the user wants, or else the only `likely` one."""
    if wanted is not None and wanted not in names:
        raise Refusal(0, f"there is no {noun} {wanted!r}", part=names[:12])
    if wanted is None and len(likely) != 1:
        doubt = f"it has {len(likely)} {noun}s that could hold the data"
        raise Refusal(0, doubt if likely else "the file is empty", part=likely[:12])
    return likely[0] if wanted is None else wanted


def _open(packing: str, packed: io.BytesIO, name: str, size: int) -> tuple[Any, str] | None:
    """Return a stream of what is packed, and its name. None: the zip file is a format itself."""
    if packing in _STREAMS:
        return _STREAMS[packing](packed), re.sub(rf"(?i)\.{packing}$", "", name)
    if packing == "tar":
        tape = tarfile.TarFile(fileobj=packed)
        name = _only_member([entry.name for entry in tape if entry.isfile()])
        return tape.extractfile(name), name
    folder = zipfile.ZipFile(packed)
    members = {entry.filename: entry for entry in folder.infolist() if not entry.is_dir()}
    # zipfile unpacks the other methods in one piece, which no limit could stop.
    if any(entry.compress_type > zipfile.ZIP_DEFLATED for entry in members.values()):
        raise Refusal(0, "this zip archive uses a method other than deflate: unpack it first")
    if "xl/workbook.xml" in members or {name[-4:] for name in members} == {".npy"}:
        check_size(sum(entry.file_size for entry in members.values()), size)
        return None
    return folder.open(name := _only_member(list(members))), name


def _only_member(names: list[str]) -> str:
    names = [name for name in names if len(names) == 1 or not _COMPANION.search(name)]
    if len(names) != 1:
        some = "".join(f", {quoted(name)}" for name in names[:3])
        raise Refusal(0, f"it holds {len(names)} data files{some}: unpack it first", FORMATS_READ)
    return names[0]


def _at_most(stream: Any, size: int, packed: io.BytesIO | None = None) -> bytes:
    """Judge the expansion by the part of `packed` read so far, so that a refusal comes early."""
    content = io.BytesIO()
    while block := stream.read(2**22):
        content.write(block)
        check_size(content.tell(), min(size, packed.tell()) if packed else size)
    return content.getvalue()
