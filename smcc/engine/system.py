"""What compiled code asks of the system: signals, and huge pages."""

import sys
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from smcc.engine import signals

_ON_LINUX, _MADV_HUGEPAGE, _HUGE_PAGE = sys.platform == "linux", 14, 2**21


def _call(builder: Any, name: str, returns: Any, *args: Any) -> Any:
    """Emit a call of a C function."""
    signature = ir.FunctionType(returns, [arg.type for arg in args])
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), args)


def _check_signals(typing_context: Any) -> Any:
    """Take the GIL, run Python's signal handlers, and ask the guard whether to stop."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        python = context.get_python_api(builder)
        gil = python.gil_ensure()
        name = context.insert_const_string(builder.module, signals.__name__)
        module = _call(builder, "PyImport_AddModule", python.pyobj, name)  # runs no Python
        guard = python.object_getattr_string(module, "guard")
        raised = python.object_getattr_string(guard, "raised")

        def note_any_error() -> None:
            with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, python.err_occurred())):
                parts = [cgutils.alloca_once(builder, python.pyobj) for _ in range(3)]
                python.err_fetch(*parts)
                _call(builder, "PyErr_NormalizeException", ir.VoidType(), *parts)
                kind, error, traceback = map(builder.load, parts)
                python.list_append(raised, error)
                for reference in kind, error, traceback:
                    python.decref(reference)

        _call(builder, "PyErr_CheckSignals", ir.IntType(32))
        note_any_error()
        reply = python.call_method(guard, "must_stop")
        note_any_error()  # a handler may also strike in there
        stopped = builder.icmp_unsigned("!=", reply, python.get_c_object("_Py_FalseStruct"))
        for reference in reply, guard, raised:
            python.decref(reference)
        python.gil_release(gil)
        return stopped

    return types.boolean(), emit


_native_check_signals = intrinsic(_check_signals)


def interrupted() -> Any:
    return _native_check_signals()


def _advise_huge_pages(typing_context: Any, start: Any, length: Any) -> Any:
    """It is only advice, so a refusal does not matter."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        if _ON_LINUX:
            _call(builder, "madvise", ir.IntType(32), *args, ir.IntType(32)(_MADV_HUGEPAGE))
        return context.get_dummy_value()

    return types.none(types.intp, types.intp), emit


_native_advise_huge_pages = intrinsic(_advise_huge_pages)


def zeros(size: int, kind: Any) -> Any:
    return filled(np.empty(size, kind), 0)


def repeated(value: float, size: int) -> Any:
    return filled(np.empty(size), value)


def filled(array: Any, value: float) -> Any:
    if array.nbytes >= 2 * _HUGE_PAGE:
        address = np.intp(array.ctypes.data)
        skipped = -address % _HUGE_PAGE
        _native_advise_huge_pages(address + skipped, array.nbytes - skipped)
    for i in range(len(array)):
        array[i] = value
    return array
