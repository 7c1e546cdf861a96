"""Compile the libraries ahead, which spares each reader seconds. The build runs this in Pyodide."""

import importlib.util
import marshal
import zipfile
from pathlib import PurePosixPath

_UNUSED_FOLDERS = {"tests", "include", "f2py"}
_UNUSED_SUFFIXES = {".pyi", ".pxd", ".a"}


def repack(target: str, *sources: str) -> None:
    """Write one archive of all the sources, with bytecode in place of source, and no tests."""
    with zipfile.ZipFile(target, "w") as archive:
        for path in sources:
            with zipfile.ZipFile(path) as source:
                for name in filter(_is_used, source.namelist()):
                    data = source.read(name)
                    if name.endswith(".py"):
                        code = compile(data, name, "exec", dont_inherit=True)
                        header = importlib.util.MAGIC_NUMBER + bytes(12)  # no source to match
                        name, data = f"{name}c", header + marshal.dumps(code)
                    archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


def _is_used(name: str) -> bool:
    path = PurePosixPath(name)
    unused = path.suffix in _UNUSED_SUFFIXES or _UNUSED_FOLDERS.intersection(path.parts)
    return not name.endswith("/") and (not unused or ".dist-info/" in name)
