"""`OuterValues` remembers what the outer variables of a Python function stand for, and tells if one has changed.

Python looks up a function's outer variables when it is called, and by then a loop may have moved on. A computation that
waits compares them before it runs, so that it runs on the values that its author saw. Such a loop is in one of the
author's files that are running as the computation is made, so the functions of those files are watched.
"""

import builtins
import dis
import gc
import inspect
from collections.abc import Collection, Iterable, Iterator
from types import CellType, CodeType, FrameType, FunctionType, ModuleType
from typing import Any

from proofs.logic.libraries import is_library

_UNDEFINED = object()
_WITH_CONTAINERS = ("builtins", "collections", "functools", "types")  # the modules of list, deque, partial and the like

_Variables = dict[str, Any]


def names_something_undefined(compute: object) -> bool:
    """Whether this function does, or one of its file that it names."""
    functions = [compute] if isinstance(compute, FunctionType) else []
    for function in functions:
        for value in _outer_variables(function).values():
            if value is _UNDEFINED:
                return True
            if isinstance(value, FunctionType) and value.__globals__ is function.__globals__ and value not in functions:
                functions.append(value)
    return False


class OuterValues:
    """Those of each watched function that `compute` can reach."""

    def __init__(self, compute: object) -> None:
        frames = [frame for frame in _running_frames() if not is_library(_file(frame.f_globals))]
        self._compute, self._watched = compute, {_file(frame.f_globals) for frame in frames}
        if isinstance(compute, FunctionType):
            self._watched.add(_file(compute.__globals__))
        self._then = self._now()
        if all(value is not _UNDEFINED for value in self._then.values()):
            frames = []  # otherwise a function may be defined later, and use any of their variables
        self._globals = {_file(frame.f_globals): dict(frame.f_globals) for frame in frames}
        self._locals = [(frame.f_code, dict(frame.f_locals)) for frame in frames]

    def assigned_again(self) -> str | None:
        """The name of a variable that had a value then, and has another now."""
        now = self._now()
        then = {variable: self._value_then(*variable) for variable in now} | self._then
        for (function, name), value in then.items():
            if value is not _UNDEFINED and now.get((function, name)) is not value:
                return name
        return None

    def _value_then(self, function: FunctionType, name: str) -> object:
        """For a function that was out of reach then."""
        if name not in function.__code__.co_freevars:
            return self._globals.get(_file(function.__globals__), {}).get(name, _UNDEFINED)
        around = (variables for code, variables in self._locals if function.__code__ in code.co_consts)
        return next(around, {}).get(name, _UNDEFINED)

    def _now(self) -> dict[tuple[FunctionType, str], object]:
        return {
            (function, name): value
            for function in _functions_reached(self._compute, self._watched)
            if _file(function.__globals__) in self._watched
            for name, value in _outer_variables(function).items()
        }


def _file(its_globals: _Variables) -> str:
    return str(its_globals.get("__name__"))


def _running_frames() -> Iterator[FrameType]:
    frame = inspect.currentframe()
    while frame is not None:
        yield frame
        frame = frame.f_back


# What a function can reach


def _functions_reached(compute: object, watched: Collection[str]) -> list[FunctionType]:
    reached: dict[int, object] = {}
    pending = [compute]
    while pending:
        value = pending.pop()
        if id(value) not in reached:
            reached[id(value)] = value
            pending += _held_by(value, watched)
        if not pending:
            pending = [member for member in _members_used(reached.values()) if id(member) not in reached]
    return [value for value in reached.values() if isinstance(value, FunctionType)]


def _held_by(value: object, watched: Collection[str]) -> Iterable[object]:
    """Where a function can be kept. Of a library's objects, only containers and functions are looked into."""
    if isinstance(value, ModuleType | FrameType):
        return []
    if isinstance(value, FunctionType):
        outside = _outer_variables(value) if _file(value.__globals__) in watched else _enclosed_by(value)
        return [value.__defaults__, value.__kwdefaults__, vars(value), *outside.values()]
    if isinstance(value, type):
        return value.__bases__
    home = str(type(value).__module__)
    if home == "functools" and hasattr(value, "__wrapped__"):  # a cache, which may be large
        return [value.__wrapped__]
    if isinstance(value, list | tuple | set | dict) or home in _WITH_CONTAINERS or not is_library(home):
        return filter(gc.is_tracked, gc.get_referents(value))  # what is not tracked holds no function
    return []


def _members_used(values: Collection[object]) -> Iterator[object]:
    """The members of the author's classes among the values that a function among them names, or that Python calls."""
    functions = [value for value in values if isinstance(value, FunctionType)]
    named = {name for function in functions for code in _with_inner_code(function.__code__) for name in code.co_names}
    for value in values:
        if isinstance(value, type) and not is_library(str(value.__module__)):
            yield from (member for name, member in vars(value).items() if name in named or name.startswith("__"))


# The variables of one function


def _outer_variables(function: FunctionType) -> _Variables:
    known = vars(builtins) | function.__globals__
    instructions = (each for code in _with_inner_code(function.__code__) for each in dis.get_instructions(code))
    names = [each.argval for each in instructions if each.opname == "LOAD_GLOBAL"]
    return {name: known.get(name, _UNDEFINED) for name in names} | _enclosed_by(function)


def _enclosed_by(function: FunctionType) -> _Variables:
    return dict(zip(function.__code__.co_freevars, map(_content, function.__closure__ or ()), strict=True))


def _content(cell: CellType) -> object:
    try:
        return cell.cell_contents
    except ValueError:  # it has not been assigned yet
        return _UNDEFINED


def _with_inner_code(code: CodeType) -> Iterator[CodeType]:
    yield code
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _with_inner_code(inner)
