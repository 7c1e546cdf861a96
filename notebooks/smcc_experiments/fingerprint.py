"""A hash of a reader's function, so that it never gets the rows of an earlier draft.

It covers the function's bytecode, and all that the function reaches by name. Installed libraries
and smcc itself count only by their names.
"""

import contextlib
import functools
import hashlib
import inspect
import pickle
import sysconfig
from collections.abc import Iterator
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

_LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))


def fingerprint(*things: Any) -> str:
    return hashlib.sha256("\n".join(_describe(things, {})).encode()).hexdigest()[:11]


def is_in_smcc(thing: Any) -> bool:
    """Tell whether smcc defines this function, class or module."""
    # Not `__module__`, which `functools.wraps` copies to a reader's wrapper.
    if isinstance(thing, FunctionType):
        module = thing.__globals__.get("__name__")
    elif isinstance(thing, ModuleType):
        module = thing.__name__
    else:
        module = isinstance(thing, type) and thing.__module__
    return f"{module}.".startswith("smcc.")


def _describe(thing: Any, seen: dict[int, Any]) -> Iterator[str]:
    if thing is None or isinstance(thing, int | float | str | bytes):
        yield repr(thing)
    elif isinstance(thing, set | frozenset):
        yield from sorted(fingerprint(item) for item in thing)
    elif id(thing) not in seen:
        seen[id(thing)] = thing  # kept alive, or another object could take its id
        label, parts = _opened(thing)
        yield label
        for part in parts:
            yield from _describe(part, seen)


def _opened(thing: Any) -> tuple[str, list[Any]]:
    """Return a text for the thing itself, and what it holds or refers to."""
    if isinstance(thing, tuple | list | dict):
        items = [*thing.items()] if isinstance(thing, dict) else [*thing]
        return f"{len(items)} items", items
    if isinstance(thing, CodeType):
        return thing.co_code.hex(), [*thing.co_names, *thing.co_consts]
    if isinstance(thing, functools.partial):
        return "partial", [thing.func, thing.args, thing.keywords]
    if isinstance(thing, MethodType):
        return "method", [thing.__func__, thing.__self__]
    if isinstance(thing, property):
        return "property", [thing.fget]
    if isinstance(thing, ModuleType):
        return "module", []
    if isinstance(thing, FunctionType) and _is_readers(thing):
        return "function", _reached_by(thing)
    if not isinstance(thing, type) and hasattr(thing, "__wrapped__"):
        return "wrapper", [thing.__wrapped__]
    if isinstance(thing, FunctionType | type) and not _is_readers(thing):
        return thing.__name__, []
    if isinstance(thing, type):
        members = [
            (name, member)
            for name, member in sorted(vars(thing).items())
            if not name.startswith("__annotate") and (callable(member) or name[0] != "_")
        ]
        return "class", [*thing.__bases__, *members]
    if _is_readers(type(thing)) and hasattr(thing, "__dict__"):
        return "object", [type(thing), vars(thing)]
    with contextlib.suppress(Exception):  # an open file, a lock or the like has no content
        if not type(thing).__module__.startswith(("typing", "types")):
            return hashlib.sha256(pickle.dumps(thing, protocol=5)).hexdigest(), []
    return "opaque", []


def _reached_by(function: FunctionType) -> list[Any]:
    names, scopes = sorted(_names(function.__code__)), [function.__globals__]
    scopes += [  # for `module.name`
        vars(value)
        for name in names
        if isinstance(value := function.__globals__.get(name), ModuleType) and _is_readers(value)
    ]
    parts = [scope[name] for scope in scopes for name in names if name in scope]
    parts += [function.__code__, function.__defaults__, function.__kwdefaults__]
    for cell in function.__closure__ or ():
        with contextlib.suppress(ValueError):  # it is still empty
            parts.append(cell.cell_contents)
    return parts


def _names(code: CodeType) -> set[str]:
    inner = (_names(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return {name for name in set(code.co_names).union(*inner) if not name.startswith("__")}


def _is_readers(thing: Any) -> bool:
    """Tell whether this function, class or module is the reader's own code."""
    if is_in_smcc(thing):
        return False
    if isinstance(thing, FunctionType):
        return not thing.__code__.co_filename.startswith((*_LIBRARIES, "<frozen"))
    try:
        return not inspect.getfile(thing).startswith(_LIBRARIES)
    except (TypeError, OSError):  # it is built in, or was typed into a notebook
        return getattr(thing, "__module__", "") == "__main__"
