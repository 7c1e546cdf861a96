"""Have numba optimize each piece of code once, which about halves the time of compiling.

Left alone, it optimizes every inner function twice and makes machine code of it. That code never
runs, because each caller links in a copy and starts over.
"""

import contextlib
import gc
from collections.abc import Iterator
from types import SimpleNamespace
from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import cpu_target

_WRAPPER = "_ZN7cpython"  # starts the name of the function through which Python calls
_NO_MACHINE_CODE = SimpleNamespace(set_env=lambda name, environment: None)


class _Library(JITCodeLibrary):  # type: ignore[misc]
    """The code of one function. Unless Python can call it, it is only a part of others."""

    is_part = False

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager(opt=1)
                passes.run(function, builder)

    def _optimize_final_module(self) -> None:
        self.is_part = not any(f.name.startswith(_WRAPPER) for f in self._final_module.functions)
        if not self.is_part:
            passes, builder = self._codegen._module_pass_manager()
            passes.run(self._final_module, builder)

    def _finalize_final_module(self) -> None:
        if not self.is_part:
            super()._finalize_final_module()
        self._finalized = True

    @property
    def codegen(self) -> Any:
        return _NO_MACHINE_CODE if self.is_part else self._codegen


@contextlib.contextmanager
def optimizing_once() -> Iterator[None]:
    """Under numba's lock, no other code is compiled this way."""
    codegen, collecting = cpu_target.target_context.codegen(), gc.isenabled()
    with global_compiler_lock:
        try:
            codegen._library_class = _Library
            gc.disable()  # it would search numba's many objects again and again
            yield
        finally:
            codegen._library_class = type(codegen)._library_class
            if collecting:
                gc.enable()
