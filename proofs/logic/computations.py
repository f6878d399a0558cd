"""`Computation`: a calculation in Python as part of a claim. Its function is trusted to be exact.

Only the result is looked at. The rest of this file makes sure that the function runs on the values that its author saw:
Python looks up a function's outer variables when it is called, and by then a loop may have moved on.
"""

import builtins
import dis
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property, partial
from numbers import Complex, Rational
from types import CellType, CodeType, FunctionType
from typing import NamedTuple

from proofs.logic.fields import settle

_UNDEFINED = object()

_OuterValues = dict[tuple[FunctionType, str], object]


class Outcome(NamedTuple):
    agrees: bool | None  # with the expected value; None if there is no telling
    text: str  # the value, or why there is no telling


@dataclass(frozen=True, eq=False, kw_only=True)
class Computation:
    """An exact calculation gives the expected value. A `sampled` one makes the claim's scope `tested`.

    It runs once, as it is written. It waits for its check only if it is `deferred`, or names something that is not
    defined yet.
    """

    name: str
    compute: Callable[[], object] = field(repr=False)
    expected: object
    sampled: bool = False
    deferred: bool = False
    goal: str = field(init=False, repr=False)
    _outer: _OuterValues = field(init=False, repr=False)

    def __post_init__(self) -> None:
        settle(self, goal=self._goal_now(), _outer=_outer_values(self.compute))
        is_ready = all(value is not _UNDEFINED for value in self._outer.values())
        if is_ready and not self.deferred:
            _ = self.outcome

    def _goal_now(self) -> str:
        return f"the result is {_text(self.expected)}"

    @cached_property
    def outcome(self) -> Outcome:
        """The function runs when this is first read."""
        now = _outer_values(self.compute)
        for (function, name), then in self._outer.items():
            if then is not _UNDEFINED and now.get((function, name)) is not then:
                return Outcome(None, f"{name} was assigned again before it ran")
        try:
            if self.goal != self._goal_now():
                return Outcome(None, "the expected value changed before it ran")
            value = self.compute()
            if _is_inexact([value, self.expected]) and not self.sampled:
                return Outcome(None, "it compares a float; use Fraction, or set sampled")
            return Outcome(bool(value == self.expected), _text(value))
        except Exception as error:
            return Outcome(None, f"it raised {type(error).__name__}: {error}")


def _text(value: object, plainly: Callable[[object], str] = str) -> str:
    """As Python prints it, but the same in every run: a set is sorted. A whole number may have any length."""

    def member(each: object) -> str:
        return _text(each, repr)

    if type(value) is int:
        return str(Decimal(value))
    if type(value) is list:
        return "[" + ", ".join(map(member, value)) + "]"
    if type(value) is tuple:
        return "(" + ", ".join(map(member, value)) + (",)" if len(value) == 1 else ")")
    if type(value) is dict:
        return "{" + ", ".join(f"{member(key)}: {member(entry)}" for key, entry in value.items()) + "}"
    if isinstance(value, set | frozenset) and value:
        return "{" + ", ".join(sorted(map(member, value))) + "}"
    return plainly(value)


def _is_inexact(value: object) -> bool:
    """Whether it is or holds a float, of Python, decimal, sympy or numpy. Infinity is exact."""
    if isinstance(value, Mapping):
        return any(map(_is_inexact, value.items()))
    if isinstance(value, list | tuple | set | frozenset):
        return any(map(_is_inexact, value))
    if isinstance(value, Complex | Decimal):
        return not isinstance(value, Rational) and value != math.inf
    is_of_sympy = getattr(value, "is_Float", False)
    is_of_numpy = getattr(getattr(value, "dtype", None), "kind", "") == "f"
    return is_of_sympy or is_of_numpy


def _outer_values(function: object) -> _OuterValues:
    """What its outer variables stand for now, and those of the functions of its file that it names."""
    found: _OuterValues = {}
    while isinstance(function, partial):
        function = function.func
    pending = [function] if isinstance(function, FunctionType) else []
    seen = set(pending)
    while pending:
        each = pending.pop()
        for name, value in _variables_outside(each):
            found[each, name] = value
            if isinstance(value, FunctionType) and value.__globals__ is each.__globals__ and value not in seen:
                seen.add(value)
                pending.append(value)
    return found


def _variables_outside(function: FunctionType) -> Iterator[tuple[str, object]]:
    known = vars(builtins) | function.__globals__
    for name in _globals_in(function.__code__):
        yield name, known.get(name, _UNDEFINED)
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or (), strict=True):
        yield name, _content(cell)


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
