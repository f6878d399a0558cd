"""Polynomials in the load x, with exact coefficients."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from solver.numbers.field import Algebraic, Number, exact_text

_ZERO = Fraction(0)


@dataclass(frozen=True, slots=True)
class Polynomial:
    """`terms[k]` is the coefficient of x^k. The last one is not 0."""

    terms: tuple[Number, ...]

    def __call__(self, load: int) -> Number:
        value: Number = horner(self.terms or (_ZERO,), load)
        return value

    def __add__(self, other: Polynomial | Number) -> Polynomial:
        pairs = zip_longest(self.terms, lifted(other).terms, fillvalue=_ZERO)
        return polynomial([a + b if b else a for a, b in pairs])

    def __mul__(self, other: Polynomial | Number) -> Polynomial:
        if not isinstance(other, Polynomial):
            return polynomial([term * other if term else term for term in self.terms])
        terms: list[Number] = [_ZERO] * (len(self.terms) + len(other.terms))
        factors = _nonzero(other.terms)
        for i, a in _nonzero(self.terms):
            for j, b in factors:
                terms[i + j] += a * b
        return polynomial(terms)

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Polynomial:
        """For an exponent n ≥ 1. The power P of Q has Q·P′ = n·Q′·P, which gives each term from the ones before."""
        if not self.terms:
            return self
        (lowest, first), *higher = _nonzero(self.terms)
        steps = [(power - lowest, term / first) for power, term in higher]
        terms = [first**exponent]
        for k in range(1, (len(self.terms) - 1 - lowest) * exponent + 1):
            parts = (ratio * terms[k - j] * Fraction(j * (exponent + 1) - k, k) for j, ratio in steps if j <= k)
            terms.append(sum(parts, start=_ZERO))
        return Polynomial((_ZERO,) * (lowest * exponent) + tuple(terms))

    def __str__(self) -> str:
        """Text that the parser reads back, such as "3/20*x^4 + 6"."""
        return " + ".join(_term_text(power, term) for power, term in reversed(_nonzero(self.terms))) or "0"


def _nonzero(terms: Sequence[Number]) -> list[tuple[int, Number]]:
    return [(power, term) for power, term in enumerate(terms) if term]


def _term_text(power: int, term: Number) -> str:
    number = f"({exact_text(term)})" if isinstance(term, Algebraic) else exact_text(term)
    if power == 0:
        return number
    variable = "x" if power == 1 else f"x^{power}"
    return variable if term == 1 else f"{number}*{variable}"


X = Polynomial((_ZERO, Fraction(1)))


def polynomial(terms: Iterable[Number]) -> Polynomial:
    """The polynomial with these coefficients, by rising power."""
    kept = list(terms)
    while kept and not kept[-1]:
        kept.pop()
    return Polynomial(tuple(kept))


def proportional(slope: Number) -> Polynomial:
    """The cost slope·x."""
    return Polynomial((_ZERO, slope) if slope else ())


def lifted(value: Polynomial | Number) -> Polynomial:
    """A polynomial as it is, and a number as a constant one."""
    return value if isinstance(value, Polynomial) else polynomial([value])


def horner(terms: Sequence[Any], load: Any) -> Any:
    """The value of at least one term, by rising power, in whatever arithmetic they have."""
    value = terms[-1]
    for term in terms[-2::-1]:
        value = value * load + term
    return value
