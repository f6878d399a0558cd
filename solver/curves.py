"""A resource's cost curve: what each of its users pays at a load, before the attack."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import TypeAlias, TypeVar

from solver.arguments import is_list, listed
from solver.errors import InputError
from solver.limits import MAX_LIST_LENGTH
from solver.numbers.field import Algebraic, Exact, Number, exact_text, parts_of
from solver.numbers.parsing import at_least, exact_polynomial
from solver.numbers.polynomials import Polynomial, horner, proportional

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Table:
    """The costs at loads 1, 2, …. Past the end, which no profile reaches, the last one holds."""

    values: tuple[Number, ...]

    def __call__(self, load: int) -> Number:
        return _entry(self.values, load)


Curve: TypeAlias = Polynomial | Table
CostFunction: TypeAlias = Callable[[int], Exact]  # for loads from 1


def read_curve(value: object, field: str, players: int) -> Curve:
    """A curve that is never negative and never falls. A list that is linear becomes the polynomial."""
    if isinstance(value, Table) or is_list(value):
        return _read_list(value.values if isinstance(value, Table) else value, field, players)
    curve = exact_polynomial(value, field)
    for power, term in enumerate(curve.terms):
        if term < 0:
            part = f"coefficient {exact_text(term)} at x^{power}" if power else f"constant {exact_text(term)}"
            raise InputError(f"{field}: has the negative {part}; a cost must not be negative or fall with the load")
    return curve


def _read_list(entries: object, field: str, players: int) -> Curve:
    given = listed(entries, field, most=MAX_LIST_LENGTH, unit="values")
    if len(given) < players:
        raise InputError(f"{field}: the list is too short: {len(given)} values, but loads go from 1 to {players}")
    values = [at_least(entry, f"{field}[{index}]", 0) for index, entry in enumerate(given)]
    for load, (before, after) in enumerate(pairwise(values), 1):
        if after < before:
            raise InputError(
                f"{field}[{load}]: the cost falls from {exact_text(before)} at load {load} "
                f"to {exact_text(after)} at load {load + 1}"
            )
    if all(values[load - 1] == values[0] * load for load in range(2, players + 1)):
        return proportional(values[0])
    return Table(tuple(values[:players]))


def numbers_of(curve: Curve) -> tuple[Number, ...]:
    return curve.values if isinstance(curve, Table) else curve.terms


def slope_of(curve: Curve) -> Number | None:
    """The a of a cost a·x, or None for any other curve."""
    if isinstance(curve, Table) or len(curve.terms) > 2 or (curve.terms and curve.terms[0]):
        return None
    return curve.terms[1] if curve.terms else Fraction(0)


def cost_function(curve: Curve, scale: int) -> CostFunction:
    """The curve times `scale`, computed in integers as far as its numbers allow."""
    numbers = [_times(number, scale) for number in numbers_of(curve)] or [0]
    if isinstance(curve, Table):
        return partial(_entry, numbers)
    if any(isinstance(number, Algebraic) for number in numbers):
        return partial(horner, numbers)
    divisor = math.lcm(*(parts_of(number)[3] for number in numbers))
    terms = [math.floor(number * divisor) for number in numbers]
    return partial(horner, terms) if divisor == 1 else partial(_quotient, terms, divisor)


def _times(number: Number, scale: int) -> Exact:
    if isinstance(number, Fraction) and not scale % number.denominator:
        return number.numerator * (scale // number.denominator)
    return number * scale


def _entry(values: Sequence[T], load: int) -> T:
    return values[min(max(load, 1), len(values)) - 1]


def _quotient(terms: Sequence[int], divisor: int, load: int) -> Fraction:
    return Fraction(horner(terms, load), divisor)
