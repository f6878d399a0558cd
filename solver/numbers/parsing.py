"""Users' values as exact numbers, and exact numbers as text."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from solver.errors import InputError, quoted
from solver.numbers.field import Algebraic, Exact, Number, exact_text
from solver.numbers.formulas import A_NUMBER, A_POLYNOMIAL, Formula, bounded, plain_decimal
from solver.numbers.polynomials import Polynomial, X, lifted


def exact(value: object, field: str = "number") -> Number:
    """Read an integer, Fraction, Decimal, element of Q(K), float or text, also in numpy's or sympy's types.

    A float means the shortest decimal that prints it: 0.1 is 1/10. The result holds only Python's own integers.

    >>> exact(0.1), exact("K/2 - 1/4")
    (Fraction(1, 10), K/2-1/4)
    """
    try:
        if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
            return bounded(value)
        if type(value) is str and (number := plain_decimal(value)) is not None:
            return number
        return bounded(Fraction(value) if type(value) is int else _plain(scalar(value)))
    except InputError as error:
        shown = str(value) if isinstance(value, Decimal) else value
        raise InputError(f"{field}: {quoted(shown)} {error}") from None


def scalar(value: Any) -> object:
    """The one entry of an array without dimensions, or the value itself."""
    if getattr(value, "ndim", None) == 0 and hasattr(value, "__len__") and not isinstance(value, str):
        return value[()]
    return value


def _plain(value: object) -> Number:
    if isinstance(value, bool) or getattr(getattr(value, "dtype", None), "kind", "") == "m":  # a duration has a unit
        raise InputError("is not a number")
    if isinstance(value, Algebraic):
        c0, c1, c2, d = map(int, value.parts)
        return Algebraic((c0, c1, c2, d))
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal | Real) or getattr(value, "is_Float", None) is True:
        number = Formula(str(value), A_NUMBER).value({})
        assert not isinstance(number, Polynomial)
        return number
    raise InputError("is not a number")


def exact_polynomial(value: object, field: str) -> Polynomial:
    """Read a number, or a polynomial in x as text or from sympy."""
    if isinstance(value, Polynomial):  # another game's cost
        return value
    if {str(symbol) for symbol in getattr(value, "free_symbols", ())} == {"x"}:
        value = str(value)
    if not isinstance(value, str):
        return lifted(exact(value, field))
    try:
        return lifted(Formula(value, A_POLYNOMIAL).value({"x": X}))
    except InputError as error:
        raise InputError(f"{field}: {quoted(value)} {error}") from None


def holds_numbers(value: object) -> bool:
    """Whether a value from a file is a number or a formula, or has one inside."""
    if isinstance(value, list | dict):
        return any(map(holds_numbers, value.values() if isinstance(value, dict) else value))
    if isinstance(value, str):  # also with a currency's sign before it, or a unit after it
        return bool(re.match(r"[^\w]{0,4}(?:[0-9]|K$|[xK]\s*[-+*/^])", value))
    return isinstance(value, int) and not isinstance(value, bool)


def whole(value: object, field: str, *, least: int) -> int:
    """Read a whole number that is at least `least`. An error names `field`."""
    number = exact(value, field)
    if isinstance(number, Algebraic) or number.denominator != 1 or number < least:
        raise InputError(f"{field}: must be a whole number of at least {least}, not {exact_text(number)}")
    return number.numerator


def at_least(value: object, field: str, least: int) -> Number:
    """Read a number that is at least `least`. An error names `field`."""
    number = exact(value, field)
    if number < least:
        raise InputError(f"{field}: must be at least {least}, not {exact_text(number)}")
    return number


def show(value: Exact | float, places: int = 4) -> str:
    """The exact value beside a decimal that has enough places to tell it from the nearest integer."""
    text = exact_text(value)
    if isinstance(value, float) or value == math.floor(value):
        return text
    gap = min(value - math.floor(value), math.ceil(value) - value)
    while gap * 10**places < 10:
        places += 1 + places // 16
    scaled = abs(value) * 10**places
    digits = str(Decimal(math.floor(scaled + Fraction(1, 2)))).zfill(places + 1)
    decimal = f"{'-' if value < 0 else ''}{digits[:-places]}.{digits[-places:]}"
    return f"{text} = {decimal.rstrip('0')}" if scaled == math.floor(scaled) else f"{text} ≈ {decimal}"
