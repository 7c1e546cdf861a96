"""Turn a plain class into a numba structref, because a jitclass cannot be cached.

The class has no base class. It sets all its attributes in `__init__`, which calls none of its
own methods.
"""

import ast
import inspect
import textwrap
from collections.abc import Callable
from typing import Any

from numba import types
from numba.experimental import structref
from numba.extending import intrinsic

from smcc.engine.cache import digest

Function = Callable[..., Any]


def as_struct(cls: Any) -> tuple[type, Function]:
    """Return the numba type of the class, and a function that makes an instance."""
    name = f"{cls.__name__}Struct"
    if name not in globals():  # where pickle looks when it loads the cache
        struct = structref.register(type(name, (_Struct,), {"__module__": __name__}))
        structref.define_boxing(struct, structref.StructRefProxy)
        globals()[name] = struct
    return globals()[name], _constructor(cls, globals()[name])


class _Struct(types.StructRef):  # type: ignore[misc]
    """The numba type of a class. Each class has its own subclass."""

    def __init__(self, fields: list[tuple[str, Any]]) -> None:
        super().__init__([(name, types.unliteral(kind)) for name, kind in fields])
        # The full name spells out every nested field, and would bloat each symbol.
        self.name: str = f"{type(self).__name__}_{digest(self.name)}"


class _AttributesToLocals(ast.NodeTransformer):
    """Rewrites `self.x` as `self_x`, and lists the attributes that it met."""

    def __init__(self) -> None:
        self.names: list[str] = []

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        if not (isinstance(node.value, ast.Name) and node.value.id == "self"):
            return self.generic_visit(node)
        if node.attr not in self.names:
            self.names.append(node.attr)
        return ast.copy_location(ast.Name(f"self_{node.attr}", node.ctx), node)


def _constructor(cls: type, struct: type) -> Function:
    """Turn `__init__` into a function that computes the attributes and then packs them.

    A struct's type depends on its fields, so it cannot exist before they do.
    """
    init = vars(cls)["__init__"]
    attributes = _AttributesToLocals()
    tree = attributes.visit(ast.parse(textwrap.dedent(inspect.getsource(init))))
    function = tree.body[0]
    function.name = cls.__name__
    del function.args.args[0]
    values = "".join(f"self_{name}, " for name in attributes.names)
    function.body += ast.parse(f"return _pack(({values}))").body
    ast.increment_lineno(tree, init.__code__.co_firstlineno - 1)

    namespace = {**init.__globals__, "_pack": _packer(struct, attributes.names)}
    exec(compile(tree, inspect.getfile(init), "exec"), namespace)
    constructor: Function = namespace[cls.__name__]
    return constructor


def _packer(struct: type, names: list[str]) -> Any:
    """Return a compiled function that makes a struct from the tuple of its fields."""

    def pack(typing_context: Any, values: Any) -> Any:
        if not all(kind.is_precise() for kind in values):
            return None  # numba asks again, once it knows what a list holds
        struct_type = struct(list(zip(names, values, strict=True)))

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            new, emit_new = structref.new._defn(typing_context, types.TypeRef(struct_type))
            instance = emit_new(context, builder, new, [])
            for position, name in enumerate(names):
                set_field = context.get_setattr(
                    name, types.none(struct_type, field_types[position])
                )
                set_field(builder, (instance, builder.extract_value(args[0], position)))
            return instance

        field_types = list(struct_type.field_dict.values())
        return struct_type(types.Tuple(field_types)), emit

    return intrinsic(pack)
