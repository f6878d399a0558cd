"""The field Q(K), where K is the real root of 2K³ = K² + 2."""

from __future__ import annotations

import math
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

# (c0, c1, c2, d) stands for (c0 + c1·K + c2·K²) / d, with d > 0.
Parts: TypeAlias = tuple[int, int, int, int]


class Algebraic:
    """An irrational element of Q(K). Arithmetic is exact, and a rational result is a Fraction.

    >>> K**3 - K**2 / 2, f"{K:.4f}"
    (Fraction(1, 1), '1.1974')
    """

    __slots__ = ("parts",)

    def __init__(self, parts: Parts) -> None:
        self.parts = parts

    def __add__(self, other: Exact) -> Number:
        return _number(_add(self.parts, parts_of(other))) if _is_exact(other) else NotImplemented

    def __mul__(self, other: Exact) -> Number:
        return _number(_multiply(self.parts, parts_of(other))) if _is_exact(other) else NotImplemented

    def __radd__(self, other: int | Fraction) -> Number:
        return self.__add__(other)

    def __rmul__(self, other: int | Fraction) -> Number:
        return self.__mul__(other)

    def __neg__(self) -> Algebraic:
        c0, c1, c2, d = self.parts
        return Algebraic((-c0, -c1, -c2, d))

    def __abs__(self) -> Algebraic:
        return self if self > 0 else -self

    def __sub__(self, other: Exact) -> Number:
        return self + -other

    def __rsub__(self, other: int | Fraction) -> Number:
        return -self + other

    def __truediv__(self, other: Exact) -> Number:
        return self * (Fraction(1) / other)

    def __rtruediv__(self, other: int | Fraction) -> Number:
        adjugate, norm = _adjugate(self.parts)
        return _number(adjugate) * Fraction(self.parts[3], norm) * other

    def __floordiv__(self, other: Exact) -> int:
        return math.floor(self / other)

    def __rfloordiv__(self, other: int | Fraction) -> int:
        return math.floor(other / self)

    def __pow__(self, exponent: int) -> Number:
        base: Number = self if exponent >= 0 else 1 / self
        result: Number = Fraction(1)
        for bit in f"{abs(exponent):b}":
            result = result * result
            if bit == "1":
                result = result * base
        return result

    def __floor__(self) -> int:
        c0, c1, c2, d = self.parts
        bits = max(abs(c1), abs(c2)).bit_length() + 8
        k = _scaled_k(bits)
        # The estimate is off by less than 1/16, so at most one exact correction follows.
        estimate = ((c0 << 2 * bits) + (c1 * k << bits) + c2 * k * k) // (d << 2 * bits)
        if self < estimate:
            return estimate - 1
        return estimate + 1 if self > estimate + 1 else estimate

    def __ceil__(self) -> int:
        return math.floor(self) + 1

    def __float__(self) -> float:
        bits = 64
        while abs(scaled := math.floor(self * 2**bits)) < 2**60:
            bits *= 2
        return float(Fraction(scaled, 2**bits))

    def _compare(self, other: Exact | float, holds: Callable[[int, int], bool]) -> bool:
        if isinstance(other, float):
            if not math.isfinite(other):
                return not math.isnan(other) and holds(0, 1 if other > 0 else -1)
            other = Fraction(str(other))
        if not _is_exact(other):
            return NotImplemented  # type: ignore[no-any-return]
        # The other two roots of the cubic are complex conjugates, so a number has the sign of its norm.
        return holds(_adjugate(_add(self.parts, parts_of(-other)))[1], 0)

    def __lt__(self, other: Exact | float) -> bool:
        return self._compare(other, operator.lt)

    def __le__(self, other: Exact | float) -> bool:
        return self._compare(other, operator.le)

    def __gt__(self, other: Exact | float) -> bool:
        return self._compare(other, operator.gt)

    def __ge__(self, other: Exact | float) -> bool:
        return self._compare(other, operator.ge)

    def __eq__(self, other: object) -> bool:
        return self.parts == other.parts if isinstance(other, Algebraic) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.parts)

    def __round__(self, places: int | None = None) -> int | Fraction:
        unit = Fraction(10) ** (places or 0)
        nearest = math.floor(self * unit + Fraction(1, 2))  # an irrational number is never half way
        return nearest if places is None else nearest / unit

    def __format__(self, spec: str) -> str:
        """As a Decimal, correctly rounded, if the spec has a precision or a number's type; otherwise as text."""
        if not (numeric := re.search(r"\.([0-9]+)[eEfFgGn%]?$|[eEfFgGn%]$", spec)):
            return format(str(self), spec)
        if numeric[1] is None:
            spec = f"{spec[:-1]}.6{spec[-1]}"
        places = digits = int(numeric[1] or 6) + 4
        while (scaled := math.floor(abs(self) * 10**places)) < 10**digits:
            places *= 2
        # The last digit stands for all that follow, so that no tie is seen where there is none.
        return format(Decimal((int(self < 0), (*Decimal(scaled).as_tuple().digits, 1), -places - 1)), spec)

    def __repr__(self) -> str:
        return exact_text(self)


Number: TypeAlias = Fraction | Algebraic
Exact: TypeAlias = int | Fraction | Algebraic

K = Algebraic((0, 1, 0, 1))


def parts_of(value: Exact) -> Parts:
    """The integers (c0, c1, c2, d) with value = (c0 + c1·K + c2·K²) / d."""
    return value.parts if isinstance(value, Algebraic) else (value.numerator, 0, 0, value.denominator)


def scaled_powers(bits: int) -> tuple[int, int, int]:
    """1, K and K², each times 2^bits: the first exactly, the others to within 7."""
    k = _scaled_k(bits)
    return 1 << bits, k, k * k >> bits


def divide(numerator: Exact, denominator: Exact) -> Number:
    """The exact quotient; `/` on two integers would give a float."""
    if not isinstance(numerator, int):
        return numerator / denominator
    return Fraction(numerator, denominator) if isinstance(denominator, int) else numerator / denominator


def exact_text(value: Exact | float) -> str:
    """Such as "7/6", "K/2-1/4" or "inf". The number parser reads finite ones back."""
    if isinstance(value, float):
        return str(value)
    c0, c1, c2, d = parts_of(value)
    text = ""
    for coefficient, power in ((c2, "K^2"), (c1, "K"), (c0, "")):
        if coefficient:
            term = Fraction(abs(coefficient), d)
            # Decimal prints integers of any length; str() stops at 4,300 digits.
            factors = [str(Decimal(term.numerator))] if term.numerator != 1 or not power else []
            text += ("-" if coefficient < 0 else "+") + "*".join([*factors, power] if power else factors)
            text += f"/{Decimal(term.denominator)}" if term.denominator != 1 else ""
    return text.removeprefix("+") or "0"


def _is_exact(value: object) -> bool:
    return isinstance(value, int | Algebraic | Fraction)


def _number(parts: Parts) -> Number:
    c0, c1, c2, d = parts
    if not c1 and not c2:
        return Fraction(c0, d)
    g = math.gcd(*parts)
    return Algebraic((c0 // g, c1 // g, c2 // g, d // g))


def _add(x: Parts, y: Parts) -> Parts:
    return (x[0] * y[3] + y[0] * x[3], x[1] * y[3] + y[1] * x[3], x[2] * y[3] + y[2] * x[3], x[3] * y[3])


def _multiply(x: Parts, y: Parts) -> Parts:
    square = x[0] * y[2] + x[1] * y[1] + x[2] * y[0]
    cube = x[1] * y[2] + x[2] * y[1]  # K³ = 1 + K²/2
    fourth = x[2] * y[2]  # K⁴ = 1/2 + K + K²/4
    return (
        4 * (x[0] * y[0] + cube) + 2 * fourth,
        4 * (x[0] * y[1] + x[1] * y[0] + fourth),
        4 * square + 2 * cube + fourth,
        4 * x[3] * y[3],
    )


def _adjugate(x: Parts) -> tuple[Parts, int]:
    """A number y and an integer N with (c0 + c1·K + c2·K²)·y = N, where N is a positive multiple of the norm."""
    a, b, c, _ = x
    y0 = 4 * a * a + 2 * a * b + a * c - 4 * b * c - 2 * c * c
    y1 = 4 * c * c - 4 * a * b - 2 * b * b - b * c
    y2 = 4 * b * b + 2 * b * c - 4 * a * c
    return (2 * y0, 2 * y1, 2 * y2, 1), 2 * (a * y0 + b * y2 + c * y1) + c * y2


@lru_cache(maxsize=256)
def _scaled_k(bits: int) -> int:
    """K·2^bits to within 2, by Newton's method from above."""
    one, k = 1 << bits, 2 << bits
    while step := (2 * k**3 - k * k * one - 2 * one**3) // (6 * k * k - 2 * k * one):
        k -= step
    return k
