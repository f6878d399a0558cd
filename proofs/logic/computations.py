"""`Computation`: a calculation in Python as part of a claim. Its function is trusted to be exact.

Only the result is looked at. A function that waits has none if one of its outer variables has been assigned again.
"""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from numbers import Complex, Rational
from typing import NamedTuple

from proofs.logic.fields import settle
from proofs.logic.outer_values import OuterValues, names_something_undefined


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
    _outer: OuterValues | None = field(init=False, repr=False)  # if it waits

    def __post_init__(self) -> None:
        waits = self.deferred or names_something_undefined(self.compute)
        settle(self, goal=self._goal_now(), _outer=OuterValues(self.compute) if waits else None)
        if not waits:
            _ = self.outcome

    def _goal_now(self) -> str:
        return f"the result is {_text(self.expected)}"

    @cached_property
    def outcome(self) -> Outcome:
        """The function runs when this is first read."""
        if self._outer and (name := self._outer.assigned_again()):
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
    """As Python prints it, but the same in every run: sorted, and without addresses. An integer may be long."""

    def member(each: object) -> str:
        return _text(each, repr)

    if type(value) is int:
        return str(Decimal(value))
    if type(value) is list:
        return "[" + ", ".join(map(member, value)) + "]"
    if type(value) is tuple:
        return "(" + ", ".join(map(member, value)) + (",)" if len(value) == 1 else ")")
    if type(value) is dict:
        return "{" + ", ".join(sorted(f"{member(key)}: {member(entry)}" for key, entry in value.items())) + "}"
    if isinstance(value, set | frozenset) and value:
        return "{" + ", ".join(sorted(map(member, value))) + "}"
    return re.sub(r" at 0x[0-9a-fA-F]+>", ">", plainly(value))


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
