"""A stamp for the code behind a row, so that an edited algorithm never gets its old rows.

It covers a function and all that the function reaches by name, down to installed libraries.
smcc's own code counts by its syntax tree: comments, docstrings, types and the version of Python
then make no difference. A reader's code may have no file, so it counts by its bytecode.
"""

import ast
import contextlib
import functools
import hashlib
import inspect
import pickle
import sysconfig
import textwrap
from collections.abc import Iterator
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

# The rest of smcc checks arguments and runs the steps. The quick slice would notice a fault there.
_DECIDING = (
    "smcc.algorithms.",
    "smcc.baselines.",
    "smcc.experiments.synthetic",
    "smcc.objectives.image_summary",
    "smcc.objectives.max_cut",
    "smcc.objectives.revenue_max",
    "smcc.objectives.similarities",
    "smcc.objectives.similarity_rows",
    "smcc.objectives.summary_",
    "smcc.solver.",
)
_LIBRARIES = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))
_NOT_BEHAVIOUR = {"annotation", "returns", "type_comment", "type_params", "kind", "ctx"}


def stamp(*things: Any) -> str:
    parts, seen = list[str](), dict[int, Any]()
    for thing in things:
        parts += _describe(thing, seen)
    # The letter keeps a spreadsheet from reading a stamp such as 12345e678901 as a number.
    return "c" + hashlib.sha256("\n".join(parts).encode()).hexdigest()[:11]


def _describe(thing: Any, seen: dict[int, Any]) -> Iterator[str]:
    if thing is None or isinstance(thing, int | float | str | bytes):
        yield repr(thing)
    elif isinstance(thing, set | frozenset):
        yield from sorted(stamp(item) for item in thing)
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
    if isinstance(thing, FunctionType) and _counts(thing):
        return _function(thing)
    if not isinstance(thing, type) and hasattr(thing, "__wrapped__"):
        return "wrapper", [thing.__wrapped__]
    if isinstance(thing, FunctionType | type) and not _counts(thing):
        return thing.__name__, []
    if isinstance(thing, type):
        members = [
            (name, member)
            for name, member in sorted(vars(thing).items())
            if not name.startswith("__annotate") and (callable(member) or name[0] != "_")
        ]
        return "class", [*thing.__bases__, *members]
    if _counts(type(thing)) and not _is_ours(type(thing)) and hasattr(thing, "__dict__"):
        return "object", [type(thing), vars(thing)]
    with contextlib.suppress(Exception):  # an open file, a lock or the like has no content
        if not type(thing).__module__.startswith(("typing", "types")):
            return hashlib.sha256(pickle.dumps(thing, protocol=5)).hexdigest(), []
    return "opaque", []


def _function(function: FunctionType) -> tuple[str, list[Any]]:
    code = function.__code__
    text, names = _syntax(code) if _is_ours(function) else ("function", sorted(_names(code)))
    scopes = [function.__globals__]
    scopes += [  # for `module.name`
        vars(value)
        for name in names
        if isinstance(value := function.__globals__.get(name), ModuleType)
        and (value.__name__ == "smcc" or _counts(value))
    ]
    parts = [scope[name] for scope in scopes for name in names if name in scope]
    if not _is_ours(function):
        parts += [code, function.__defaults__, function.__kwdefaults__]
        for cell in function.__closure__ or ():
            with contextlib.suppress(ValueError):  # it is still empty
                parts.append(cell.cell_contents)
    return text, parts


def _names(code: CodeType) -> set[str]:
    inner = (_names(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return {name for name in set(code.co_names).union(*inner) if not name.startswith("__")}


@functools.cache  # also so that a file edited after its import does not stamp the code before it
def _syntax(code: CodeType) -> tuple[str, list[str]]:
    names = set[str]()

    def written(node: Any) -> str:
        if isinstance(node, list):
            return "".join(map(written, node))
        if not isinstance(node, ast.AST):
            return repr(node)
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            return ""  # a docstring
        if isinstance(node, ast.Raise):
            return "raise"  # whatever its message
        if isinstance(node, ast.Name | ast.Attribute):
            names.add(node.id if isinstance(node, ast.Name) else node.attr)
        fields = [
            f"{name}={written(value)}"
            for name, value in ast.iter_fields(node)
            if name not in _NOT_BEHAVIOUR and value is not None and value != []
        ]
        return f"{type(node).__name__}({','.join(fields)})"

    text = written(ast.parse(textwrap.dedent(inspect.getsource(code))).body)
    return text, sorted(name for name in names if not name.startswith("__"))


def _module(thing: Any) -> str:
    return str(thing.__name__ if isinstance(thing, ModuleType) else thing.__module__)


def _is_ours(thing: Any) -> bool:
    return f"{_module(thing)}.".startswith("smcc.")


def _counts(thing: Any) -> bool:
    """Tell whether this function, class or module is code that a reader may edit."""
    if _is_ours(thing):  # a dataclass's methods are generated, and have no source
        generated = isinstance(thing, FunctionType) and thing.__code__.co_filename.startswith("<")
        return _module(thing).startswith(_DECIDING) and not generated
    if isinstance(thing, FunctionType):
        return not thing.__code__.co_filename.startswith((*_LIBRARIES, "<frozen"))
    try:
        return not inspect.getfile(thing).startswith(_LIBRARIES)
    except (TypeError, OSError):  # it is built in, or was typed into a notebook
        return _module(thing) == "__main__"
