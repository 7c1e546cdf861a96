"""Get a file's bytes, unpacked within limits. The content tells the packing, not the name."""

import bz2
import contextlib
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import IO

from smcc.io.text.problems import quoted

MOST_BYTES = 8 * 2**30
MOST_EXPANSION = 200  # real edge lists shrink about 4 times, and very regular ones 50 times
ALWAYS_ALLOWED = 64 * 2**20
MOST_LAYERS = 3

_PACKINGS = {
    "gz": re.compile(rb"\x1f\x8b"),
    "bz2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P)"),
    "xz": re.compile(rb"\xfd7zXZ\0"),
    "zip": re.compile(rb"PK(\x03\x04|\x05\x06)"),
    "tar": re.compile(rb".{257}ustar(\x0000|  \0)", re.DOTALL),
}
# What publishers and file managers put beside the data.
_COMPANION = re.compile(r"(^|/)(__MACOSX/|\.[^/.]|(readme|license|meta\.|ent\.)[^/]*$)", re.I)
# A zip file with such a member is a format of its own, and no mere packing.
_BUNDLED = re.compile(r"\[Content_Types]\.xml|META-INF/manifest\.xml|(.*/)?data\.pkl")
_DAMAGE = (
    *(OSError, EOFError, RuntimeError),  # zipfile says RuntimeError for a password
    *(zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError),
)


def unpacked(path: Path) -> tuple[bytes, str]:
    """Return the content, and the name that it has inside its packing."""
    data, name = _stored(path), path.name
    limit = allowance(len(data))
    for _ in range(MOST_LAYERS + 1):
        packing = next((kind for kind, mark in _PACKINGS.items() if mark.match(data)), None)
        if packing is None:
            return data, name
        with _whole(packing):
            if packing == "zip" and _is_bundle(folder := zipfile.ZipFile(io.BytesIO(data))):
                _check_methods(folder.infolist())
                # zipfile reads no more of a member than this size.
                if sum(member.file_size for member in folder.infolist()) > limit:
                    raise past_the_limit("save it as CSV, or with numpy.savez, which does not pack")
                return data, name
            stream, name = _open(packing, packed := io.BytesIO(data), name)
            data = _at_most(limit, stream, packed)
    raise ValueError(f"it is packed more than {MOST_LAYERS} times over: unpack it first")


@contextlib.contextmanager
def bundle(data: bytes) -> Iterator[zipfile.ZipFile | None]:
    """Open what `unpacked` has checked and left as a zip file, such as a workbook."""
    if not _PACKINGS["zip"].match(data):
        yield None
        return
    with _whole("zip"), zipfile.ZipFile(io.BytesIO(data)) as folder:
        yield folder


def allowance(packed_bytes: int) -> int:
    return min(max(ALWAYS_ALLOWED, MOST_EXPANSION * packed_bytes), MOST_BYTES)


def past_the_limit(way: str) -> ValueError:
    return ValueError(
        f"it expands past the limit of {MOST_EXPANSION} times its packed size, or of "
        f"{MOST_BYTES >> 30} GiB: to read it, {way}"
    )


@contextlib.contextmanager
def _whole(packing: str) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, ValueError) as error:
        if not isinstance(error, _DAMAGE) and "negative seek" not in str(error):  # our own refusal
            raise
        raise ValueError(f"this {packing} archive is damaged or locked: {error}") from None


def _is_bundle(folder: zipfile.ZipFile) -> bool:
    names = folder.namelist()
    return any(map(_BUNDLED.fullmatch, names)) or {name[-4:] for name in names} == {".npy"}


def _check_methods(members: list[zipfile.ZipInfo]) -> None:
    """zipfile unpacks the other methods in one piece, which no limit could stop."""
    if {member.compress_type for member in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise ValueError("this zip archive uses a method other than deflate: unpack it first")


def _stored(path: Path) -> bytes:
    if path.is_dir():
        raise ValueError("this is a folder: name the file in it")
    if path.is_fifo():
        with path.open("rb") as pipe:
            return _at_most(MOST_BYTES, pipe)
    if not path.exists():
        raise FileNotFoundError(f"there is no file {str(path)!r}")
    if not path.is_file():
        raise ValueError("this is a device, not a file")
    if path.stat().st_size > MOST_BYTES:
        raise ValueError(f"it is larger than the limit of {MOST_BYTES >> 30} GiB")
    return path.read_bytes()


def _open(packing: str, packed: IO[bytes], name: str) -> tuple[IO[bytes] | io.BufferedIOBase, str]:
    if packing == "zip":
        folder = zipfile.ZipFile(packed)
        name = _only_member([entry.filename for entry in folder.infolist() if not entry.is_dir()])
        _check_methods([folder.getinfo(name)])
        return folder.open(name), PurePosixPath(name).name
    if packing == "tar":
        tape = tarfile.TarFile(fileobj=packed)
        name = _only_member([entry.name for entry in tape if entry.isfile()])
        return tape.extractfile(name) or io.BytesIO(), PurePosixPath(name).name
    name = re.sub(rf"\.{packing}$", "", name, flags=re.I)
    if packing == "gz":
        return gzip.GzipFile(fileobj=packed), name
    return (bz2.BZ2File(packed) if packing == "bz2" else lzma.LZMAFile(packed)), name


def _only_member(names: list[str]) -> str:
    if len(names) > 1:
        names = [name for name in names if not _COMPANION.search(name)]
    if len(names) != 1:
        some = "".join(f", {quoted(name)}" for name in names[:3])
        raise ValueError(f"the archive holds {len(names)} data files{some}: unpack it first")
    return names[0]


def _at_most(
    limit: int, stream: IO[bytes] | io.BufferedIOBase, packed: IO[bytes] | None = None
) -> bytes:
    """Judge the expansion by the part of `packed` read so far, so that a refusal comes early."""
    content = io.BytesIO()
    while block := stream.read(2**22):
        content.write(block)
        if content.tell() > (limit if packed is None else min(limit, allowance(packed.tell()))):
            raise past_the_limit("unpack it first")
    return content.getvalue()
