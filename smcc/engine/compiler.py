"""Hand numba a definition, and everything in the package that it uses."""

import functools
import inspect
import operator
from collections.abc import Callable, Iterator
from types import CodeType
from typing import Any

import numba
from numba import types
from numba.core.registry import cpu_target
from numba.extending import overload, overload_method, register_jitable

from smcc.engine import cache, linking, memory, signals, structs, system
from smcc.engine.borrowing import BorrowingCompiler

Function = Callable[..., Any]

IS_SWITCHED_OFF = numba.config.DISABLE_JIT
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True, "pipeline_class": BorrowingCompiler}
_INLINED = {**_OPTIONS, "forceinline": True}  # lets LLVM drop much of the reference counting
_PLAIN = (types.none, types.boolean, types.UniTuple(types.int64, 3))  # results that C alone builds

_registered: dict[Function, Function] = {}  # a class stands for its constructor


def machine_code(definition: Function, args: tuple[Any, ...]) -> tuple[Function, Function | None]:
    """Return `definition` compiled for these arguments, from the disk cache if it is there.

    Where a call can do without any Python, it comes with a shortcut that needs no `Guard`.
    A stream makes such calls for each element.
    """
    # numba loads its tables once, and never recovers if that is interrupted.
    signals.guard.call(cpu_target.target_context.refresh, "later")
    if signals.guard.raised:
        raise signals.Stopped
    _register(definition)
    signature = tuple(map(numba.typeof, args))
    with linking.optimizing_once():
        code = cache.load_or_compile(_registered[definition], signature, nogil=True, **_OPTIONS)
    built = code.overloads[signature]
    plain = built.signature.return_type in _PLAIN
    draws = any(isinstance(kind, types.NumPyRandomGeneratorType) for kind in signature)
    return code, built.entry_point if plain and not draws else None


def _register(definition: Function, users: tuple[Function, ...] = ()) -> None:
    """Register the definition last, so that Ctrl-C cannot leave it without what it uses."""
    if definition in _registered or definition in users:
        return
    is_class = inspect.isclass(definition)
    methods = dict(inspect.getmembers(definition, inspect.isfunction)) if is_class else {}
    for function in methods.values() or [definition]:
        for name in _names(function.__code__):
            used = function.__globals__.get(name)
            if callable(used) and cache.covers(used):
                _register(used, (*users, definition))
    if not is_class:
        register_jitable(**_INLINED)(definition)
        _registered[definition] = definition
        return
    struct, constructor = structs.as_struct(definition)
    for name, method in methods.items():
        if name in ("__getitem__", "__setitem__"):
            _implement(functools.partial(overload, getattr(operator, name)), method, struct)
        elif name != "__init__":
            _implement(functools.partial(overload_method, struct, name), method)
    _implement(functools.partial(overload, definition), constructor)
    _registered[definition] = constructor


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):  # a comprehension
            yield from _names(constant)


def _implement(register: Function, body: Function, receiver: type = object) -> None:
    @functools.wraps(body)
    def choose_body(*args: Any, **kwargs: Any) -> Function | None:
        return body if not args or isinstance(args[0], receiver) else None

    register(strict=False, jit_options=_INLINED)(choose_body)


register_jitable(**_INLINED)(system.filled)
for _plain in signals.interrupted, memory.zeros, memory.repeated:
    _implement(functools.partial(overload, _plain), getattr(system, _plain.__name__))
