"""`OuterValues` remembers what the outer variables of a Python function stand for, and tells if one has changed.

Python looks up a function's outer variables when it is called, and by then a loop may have moved on. A computation that
waits compares them before it runs, so that it runs on the values that its author saw. Such a loop is in a file that is
running as the computation is made, so the functions of those files are watched, and not those of libraries.
"""

import builtins
import dis
import gc
import inspect
from collections.abc import Collection, Iterable, Iterator
from types import CellType, CodeType, FrameType, FunctionType, ModuleType
from typing import Any

_UNDEFINED = object()
_WITH_CONTAINERS = ("builtins", "collections", "functools", "types")  # the modules of list, deque, partial and the like

_Variables = dict[str, Any]


class OuterValues:
    """Those of each function that `compute` is made of, and of the watched functions that these can reach."""

    def __init__(self, compute: object) -> None:
        frames = list(_running_frames())
        self._compute, self._running = compute, {_file(frame.f_globals) for frame in frames}
        self._then = self._now()
        kept = [] if self.are_all_defined else frames  # a function that is defined later may use any of their variables
        self._globals = {_file(frame.f_globals): dict(frame.f_globals) for frame in kept}
        self._locals = [(frame.f_code, dict(frame.f_locals)) for frame in kept]

    @property
    def are_all_defined(self) -> bool:
        return all(value is not _UNDEFINED for value in self._then.values())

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
        files = {*self._running, type(self._compute).__module__}
        pending = _functions_in([self._compute], files)
        files |= {_file(function.__globals__) for function in pending}
        seen = set(pending)
        found: dict[tuple[FunctionType, str], object] = {}
        while pending:
            function = pending.pop()
            outside = _enclosed_by(function)  # even a library's function may enclose one of the author's
            if _file(function.__globals__) in files:
                outside = _globals_of(function) | outside
                found |= {(function, name): value for name, value in outside.items()}
            pending += [other for other in _functions_in(outside.values(), files) if other not in seen]
            seen.update(pending)
        return found


def _file(its_globals: _Variables) -> str:
    return str(its_globals.get("__name__"))


def _running_frames() -> Iterator[FrameType]:
    """From the caller of this package outwards."""
    frame = inspect.currentframe()
    while frame is not None:
        if frame.f_globals.get("__package__") != __package__:
            yield frame
        frame = frame.f_back


def _functions_in(values: Iterable[object], files: Collection[str]) -> list[FunctionType]:
    reached: dict[int, object] = {}
    pending = list(values)
    while pending:
        value = pending.pop()
        if id(value) not in reached:
            reached[id(value)] = value
            pending += _held_by(value, files)
    return [value for value in reached.values() if isinstance(value, FunctionType)]


def _held_by(value: object, files: Collection[str]) -> Iterable[object]:
    """Where a function can be kept. A class and its objects are looked into only if they are of these files."""
    if isinstance(value, ModuleType | FrameType):
        return []
    if isinstance(value, FunctionType):
        return [value.__defaults__, value.__kwdefaults__, vars(value)]
    if isinstance(value, type):
        return [*vars(value).values(), *value.__bases__] if value.__module__ in files else []
    is_a_container = isinstance(value, list | tuple | set | dict) or type(value).__module__ in _WITH_CONTAINERS
    return gc.get_referents(value) if is_a_container or type(value).__module__ in files else []


def _globals_of(function: FunctionType) -> _Variables:
    known = vars(builtins) | function.__globals__
    return {name: known.get(name, _UNDEFINED) for name in _globals_in(function.__code__)}


def _enclosed_by(function: FunctionType) -> _Variables:
    return dict(zip(function.__code__.co_freevars, map(_content, function.__closure__ or ()), strict=True))


def _content(cell: CellType) -> object:
    try:
        return cell.cell_contents
    except ValueError:  # it has not been assigned yet
        return _UNDEFINED


def _globals_in(code: CodeType) -> Iterator[str]:
    for instruction in dis.get_instructions(code):
        if instruction.opname == "LOAD_GLOBAL":
            yield instruction.argval
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _globals_in(inner)
