"""A resource's cost curve: what each of its users pays at a load, before the attack."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import TypeAlias, TypeVar

from solver.arguments import is_list, listed
from solver.errors import InputError
from solver.limits import MAX_LIST_LENGTH, MAX_LISTED_COSTS
from solver.numbers.field import Algebraic, Exact, Number, exact_text, parts_of
from solver.numbers.parsing import at_least, exact, exact_polynomial
from solver.numbers.polynomials import Polynomial, horner, proportional

T = TypeVar("T")

_LONGEST_SHIFT = 4000  # bits; longer keys would take more memory than the fractions that they stand for


@dataclass(frozen=True, slots=True)
class Table:
    """The costs at loads 1, 2, …. Past the end, which no profile reaches, the last one holds."""

    values: tuple[Number, ...]

    def __call__(self, load: int) -> Number:
        return _entry(self.values, load)


Curve: TypeAlias = Polynomial | Table
CostFunction: TypeAlias = Callable[[int], Exact]  # for loads from 1


def read_curve(value: object, field: str, players: int, check_time: Callable[[], None] = lambda: None) -> Curve:
    """A curve that is never negative and never falls. A list that is linear becomes the polynomial.

    `check_time` is called before each formula or value is read, and may raise.
    """
    check_time()
    if isinstance(value, Table) and len(value.values) == players:  # it has been read for such a game
        return value
    if isinstance(value, Table) or is_list(value):
        return _read_list(value.values if isinstance(value, Table) else value, field, players, check_time)
    curve = exact_polynomial(value, field)
    for power, term in enumerate(curve.terms):
        if term and term < 0:
            part = f"coefficient {exact_text(term)} at x^{power}" if power else f"constant {exact_text(term)}"
            raise InputError(
                f"{field}: has the negative {part} when multiplied out, which a polynomial cost may not have; "
                "if the cost is never negative and never falls, give the list of its values"
            )
    return curve


def check_list_count(lists: int, players: int) -> None:
    """Refuse so many lists of costs before they are read, if they would be past the limit."""
    if lists * players > MAX_LISTED_COSTS:
        raise InputError(f"costs: the lists would need more than the limit of {MAX_LISTED_COSTS:,} values")


def _read_list(entries: object, field: str, players: int, check_time: Callable[[], None]) -> Curve:
    given = listed(entries, field, most=MAX_LIST_LENGTH, unit="values")
    if len(given) < players:
        raise InputError(f"{field}: the list is too short: {len(given)} values, but loads go from 1 to {players}")
    values: list[Number] = []
    for load, entry in enumerate(given, 1):
        check_time()
        value = exact(entry, place := f"{field}[{load - 1}]")
        if value < (values[-1] if values else 0):
            at_least(value, place, 0)
            raise InputError(
                f"{place}: the cost falls from {exact_text(values[-1])} at load {load - 1} "
                f"to {exact_text(value)} at load {load}"
            )
        values.append(value)
    if all(values[load - 1] == values[0] * load for load in range(2, players + 1)):
        return proportional(values[0])
    return Table(tuple(values[:players]))


def numbers_of(curve: Curve) -> tuple[Number, ...]:
    """A list's values, or a polynomial's coefficients by rising power."""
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
    terms, divisor = _over_one_divisor(numbers)
    return partial(horner, terms) if divisor == 1 else partial(_quotient, terms, divisor)


def order_keys(curves: Sequence[Curve]) -> list[CostFunction] | None:
    """Integer functions whose values compare exactly as the curves' costs do, ties included, but much faster.

    Two different fractions with denominators below 2^b are more than 2^-2b apart. So they stay apart, and in order,
    when both are multiplied by 2^2b and rounded down. There are no such keys for costs with K, or with huge divisors.
    """
    if any(isinstance(number, Algebraic) for curve in curves for number in numbers_of(curve)):
        return None
    shift = 2 * max(map(_largest_denominator, curves)).bit_length()
    if shift > _LONGEST_SHIFT:
        return None

    def key(curve: Curve) -> CostFunction:
        if isinstance(curve, Table):
            return partial(_entry, [(c0 << shift) // d for c0, _, _, d in map(parts_of, curve.values)])
        terms, divisor = _over_one_divisor(curve.terms or [0])
        return partial(_rounded_down, [term << shift for term in terms], divisor)

    return [key(curve) for curve in curves]


def _largest_denominator(curve: Curve) -> int:
    """No cost on this rational curve has a larger one."""
    denominators = [parts_of(number)[3] for number in numbers_of(curve)]
    return max(denominators) if isinstance(curve, Table) else math.lcm(*denominators)


def _over_one_divisor(rationals: Sequence[Exact]) -> tuple[list[int], int]:
    parts = [parts_of(number) for number in rationals]
    divisor = math.lcm(*(d for _, _, _, d in parts))
    return [c0 * (divisor // d) for c0, _, _, d in parts], divisor


def _times(number: Number, scale: int) -> Exact:
    if isinstance(number, Fraction) and not scale % number.denominator:
        return number.numerator * (scale // number.denominator)
    return number if scale == 1 else number * scale


def _entry(values: Sequence[T], load: int) -> T:
    return values[min(max(load, 1), len(values)) - 1]


def _quotient(terms: Sequence[int], divisor: int, load: int) -> Fraction:
    return Fraction(horner(terms, load), divisor)


def _rounded_down(terms: Sequence[int], divisor: int, load: int) -> int:
    value: int = horner(terms, load)
    return value // divisor
