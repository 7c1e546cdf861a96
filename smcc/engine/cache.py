"""Keep machine code on disk. Whatever goes wrong with the disk costs only a compilation."""

import contextlib
import functools
import hashlib
import sys
from pathlib import Path
from types import FunctionType
from typing import Any

import numba
from numba.core.registry import cpu_target

# Only code in these folders can be compiled. An edit in any of them renews the whole cache.
COMPILED_FOLDERS = ("algorithms", "baselines", "objectives", "solver")
_PACKAGE = Path(__file__).parents[1]
_MODULES = tuple(f"smcc.{folder}." for folder in COMPILED_FOLDERS)


def covers(definition: object) -> bool:
    """Tell whether the cache would notice an edit of this function or class."""
    return str(getattr(definition, "__module__", "")).startswith(_MODULES)


def digest(text: object) -> str:
    return hashlib.sha256(str(text).encode()).hexdigest()[:12]


def load_or_compile(function: Any, signature: Any, **options: Any) -> Any:
    # numba names its files after the function, and watches only that function's file. With the
    # sources in the name, no edit leaves stale code. With the types and the processor in it,
    # two processes never write different code to one file.
    processor = cpu_target.target_context.codegen().magic_tuple()
    variant = digest([function.__module__, signature, processor, numba.__version__, sys.version])
    renamed = FunctionType(function.__code__, function.__globals__)
    renamed.__qualname__ = name = f"smcc_{_sources()}_{function.__qualname__}_{variant}"
    vars(renamed)["original"] = function
    try:
        dispatcher = numba.njit(renamed, cache=True, **options)
        entry = _Entry(Path(dispatcher.stats.cache_path), name)
        found = entry.verify()
    except (RuntimeError, OSError):  # no folder is writable, or a file can't be read or removed
        dispatcher, entry, found = numba.njit(renamed, **options), None, False
    if not found and sys.stderr and sys.stderr.isatty():
        print(f"smcc: compiling {function.__qualname__} (first use only)", file=sys.stderr)
    try:
        dispatcher.compile(signature)
        if entry and not dispatcher.stats.cache_hits:
            entry.seal()
    except OSError:  # a full disk strikes once the code is in memory
        if not dispatcher.overloads:
            raise
    return dispatcher


class _Entry:
    """The files of one function, with a checksum: numba would run damaged code unawares."""

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.pattern = folder, f"*.{name}-*.nb[ic]"
        self.checksum_file = folder / f"checksum.{name}.nbs"

    def verify(self) -> bool:
        """Remove the files unless they are just as they were sealed."""
        with contextlib.suppress(OSError):
            if self.checksum_file.read_bytes() == self._checksum():
                return True
        for path in self.folder.glob(self.pattern):
            path.unlink(missing_ok=True)
        return False

    def seal(self) -> None:
        """Vouch for the new files, and remove those of other sources."""
        self.checksum_file.write_bytes(self._checksum())
        for path in self.folder.glob("*.smcc_*.nb[ics]"):
            if _sources() not in path.name:
                path.unlink(missing_ok=True)

    def _checksum(self) -> bytes:
        files = sorted(self.folder.glob(self.pattern))
        return hashlib.sha256(b"".join(map(Path.read_bytes, files))).digest()


@functools.cache
def _sources() -> str:
    folders = [_PACKAGE / folder for folder in ("engine", *COMPILED_FOLDERS)]
    return digest([file.read_bytes() for at in folders for file in sorted(at.rglob("*.py"))])
