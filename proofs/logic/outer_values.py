"""`outer_values` tells what the outer variables of a Python function stand for now.

Python looks up a function's outer variables when it is called, and by then a loop may have moved on. A computation that
waits compares them before it runs, so that it runs on the values that its author saw.
"""

import builtins
import dis
from collections.abc import Iterable, Iterator
from functools import partial
from types import CellType, CodeType, FunctionType, MethodType

UNDEFINED = object()

OuterValues = dict[tuple[FunctionType, str], object]


def outer_values(compute: object) -> OuterValues:
    """Those of each function that `compute` is made of, and of the functions of their files that these can reach."""
    found: OuterValues = {}
    pending = _functions_in([compute], module=type(compute).__module__)
    seen = set(pending)
    while pending:
        function = pending.pop()
        outside = dict(_variables_outside(function))
        found |= {(function, name): value for name, value in outside.items()}
        for other in _functions_in(outside.values(), module=function.__module__):
            if other.__globals__ is function.__globals__ and other not in seen:
                seen.add(other)
                pending.append(other)
    return found


def _functions_in(values: Iterable[object], module: str) -> list[FunctionType]:
    reached: dict[int, object] = {}
    pending = list(values)
    while pending:
        value = pending.pop()
        if id(value) not in reached:
            reached[id(value)] = value
            pending += _held_by(value, module)
    return [value for value in reached.values() if isinstance(value, FunctionType)]


def _held_by(value: object, module: str) -> Iterable[object]:
    """Where a function can be kept. A class and its objects are looked into only if they are of this module."""
    if isinstance(value, list | tuple | set | frozenset):
        return value
    if isinstance(value, dict):
        return value.values()
    if isinstance(value, partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, property):
        return [value.fget]
    if isinstance(value, FunctionType):
        return [value.__defaults__, value.__kwdefaults__, vars(value)]
    if isinstance(value, type):
        return [*vars(value).values(), *value.__bases__] if value.__module__ == module else []
    if type(value).__module__ == module:
        return [type(value), getattr(value, "__dict__", None)]
    is_a_wrapper = type(value).__module__ in ("functools", "builtins")  # as `cache` and `staticmethod` make
    return [getattr(value, "__wrapped__", None)] if is_a_wrapper else []


def _variables_outside(function: FunctionType) -> Iterator[tuple[str, object]]:
    known = vars(builtins) | function.__globals__
    for name in _globals_in(function.__code__):
        yield name, known.get(name, UNDEFINED)
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        yield name, _content(cell)


def _content(cell: CellType) -> object:
    try:
        return cell.cell_contents
    except ValueError:  # it has not been assigned yet
        return UNDEFINED


def _globals_in(code: CodeType) -> Iterator[str]:
    for instruction in dis.get_instructions(code):
        if instruction.opname == "LOAD_GLOBAL":
            yield instruction.argval
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _globals_in(inner)
