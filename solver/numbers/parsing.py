"""Users' values as exact numbers, and exact numbers as text."""

import math
import re
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, TypeVar

from solver.errors import InputError, quoted
from solver.limits import MAX_DEGREE, MAX_DIGITS, MAX_NESTING, MAX_NUMBER_LENGTH, MAX_POWER
from solver.numbers.field import Algebraic, Exact, K, Number, exact_text, parts_of
from solver.numbers.polynomials import Polynomial, X, lifted

Value = Number | Polynomial
V = TypeVar("V", bound=Value)

_TOO_LARGE = 10**MAX_DIGITS
_NAME = r"[^\W\d]\w*"
_TOKEN = re.compile(rf"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?|\*\*|{_NAME}|\S")


def exact(value: object, field: str = "number") -> Number:
    """Read an integer, Fraction, Decimal, element of Q(K), float or text, also in numpy's or sympy's types.

    A float means the shortest decimal that prints it: 0.1 is 1/10. The result holds only Python's own integers.
    """
    try:
        if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
            return _bounded(value)
        return _bounded(Fraction(value) if type(value) is int else _plain(scalar(value)))
    except InputError as error:
        shown = str(value) if isinstance(value, Decimal) else value
        raise InputError(f"{field}: {quoted(shown)} {error}") from None


def scalar(value: Any) -> object:
    """The one entry of an array without dimensions, or the value itself."""
    return (
        value[()]
        if getattr(value, "ndim", None) == 0 and hasattr(value, "__len__") and not isinstance(value, str)
        else value
    )


def _plain(value: object) -> Number:
    if isinstance(value, bool) or getattr(getattr(value, "dtype", None), "kind", "") == "m":  # a duration has a unit
        raise InputError("is not a number")
    if isinstance(value, Algebraic):
        c0, c1, c2, d = map(int, value.parts)
        return Algebraic((c0, c1, c2, d))
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal | Real) or getattr(value, "is_Float", None) is True:
        number = _Parser(str(value), {}, "a number such as 3, 0.1, 7/6 or K/2-1/4").read()
        assert not isinstance(number, Polynomial)
        return number
    raise InputError("is not a number")


def exact_polynomial(value: object, field: str, names: Mapping[str, Number] | None = None) -> Polynomial:
    """Read a number, or a polynomial in x as text or from sympy. The text may use `names` for numbers."""
    if isinstance(value, Polynomial):  # another game's cost
        return value
    if {str(symbol) for symbol in getattr(value, "free_symbols", ())} == {"x"}:
        value = str(value)
    if not isinstance(value, str):
        return lifted(exact(value, field))
    try:
        return lifted(_Parser(value, {**(names or {}), "x": X}, "a polynomial in x such as 2*x^2 + 3").read())
    except InputError as error:
        raise InputError(f"{field}: {quoted(value)} {error}") from None


def names_in(formula: str) -> list[str]:
    """The names in a formula, other than x and K."""
    tokens = dict.fromkeys(_TOKEN.findall(formula[:MAX_NUMBER_LENGTH]))
    return [token for token in tokens if re.fullmatch(_NAME, token) and token not in ("x", "K")]


def holds_numbers(value: object) -> bool:
    """Whether a value from a file is a number or a formula, or has one inside."""
    if isinstance(value, list | dict):
        return any(map(holds_numbers, value.values() if isinstance(value, dict) else value))
    if isinstance(value, str):  # also with a currency's sign before it, or a unit after it
        return bool(re.match(r"[^\w]{0,4}(?:[0-9]|K$|[xK]\s*[-+*/^])", value))
    return isinstance(value, int) and not isinstance(value, bool)


def whole(value: object, field: str, *, least: int) -> int:
    number = exact(value, field)
    if isinstance(number, Algebraic) or number.denominator != 1 or number < least:
        raise InputError(f"{field}: must be a whole number of at least {least}, not {exact_text(number)}")
    return number.numerator


def at_least(value: object, field: str, least: int) -> Number:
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


def _bounded(value: V) -> V:
    if isinstance(value, Polynomial):
        if len(value.terms) > MAX_DEGREE + 1:
            raise InputError(f"has a degree above the limit of {MAX_DEGREE}")
        for term in value.terms:
            _bounded(term)
    elif max(map(abs, parts_of(value))) >= _TOO_LARGE:
        raise InputError(f"needs more than {MAX_DIGITS} digits")
    return value


def _inverse(value: Value) -> Number:
    if not isinstance(value, Polynomial):
        return 1 / value
    if len(value.terms) > 1:
        raise InputError("divides by x, so it is not a polynomial")
    return 1 / value(0)


class _Parser:
    """Recursive descent over + - * / ^ and brackets. Every intermediate value obeys the limits on digits and degree."""

    def __init__(self, text: str, names: Mapping[str, Value], wanted: str) -> None:
        if len(text) > MAX_NUMBER_LENGTH:
            raise InputError(f"is longer than {MAX_NUMBER_LENGTH} characters")
        if text.strip().lstrip("+-").lower() in ("inf", "infinity", "nan", "snan"):
            raise InputError("is not finite")
        self.tokens: list[str] = ["", *reversed(_TOKEN.findall(text.replace("−", "-")))]
        self.names: Mapping[str, Value] = {**names, "K": K}
        self.wanted = wanted

    def read(self) -> Value:
        try:
            value = self.sum(0)
        except ZeroDivisionError:
            raise InputError("divides by zero") from None
        if self.tokens[-1]:
            raise self.unexpected()
        return value

    def take(self, *choices: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in choices else ""

    def unexpected(self) -> InputError:
        cause = f"unexpected {quoted(self.tokens[-1])}" if self.tokens[-1] else "it ends too early"
        return InputError(f"is not {self.wanted}: {cause}")

    def sum(self, depth: int) -> Value:
        value = self.product(depth)
        while operator := self.take("+", "-"):
            term = self.product(depth)
            value = _bounded(value + (term if operator == "+" else term * Fraction(-1)))
        return value

    def product(self, depth: int) -> Value:
        value = self.power(depth)
        while operator := self.take("*", "/"):
            factor = self.power(depth)
            value = _bounded(value * (factor if operator == "*" else _inverse(factor)))
        return value

    def power(self, depth: int) -> Value:
        if depth > MAX_NESTING:
            raise InputError(f"is nested more than {MAX_NESTING} deep")
        if sign := self.take("+", "-"):
            return self.power(depth + 1) * Fraction(-1 if sign == "-" else 1)
        base = self.atom(depth)
        if not self.take("^", "**"):
            return base
        exponent = self.power(depth + 1)
        if not isinstance(exponent, Fraction) or exponent.denominator != 1 or abs(exponent) > MAX_POWER:
            raise InputError(f"has a power that is not a whole number from -{MAX_POWER} to {MAX_POWER}")
        value: Value = Fraction(1)
        factor = base if exponent >= 0 else _inverse(base)
        for _ in range(abs(exponent.numerator)):
            value = _bounded(value * factor)
        return value

    def atom(self, depth: int) -> Value:
        if name := self.take(*self.names):
            return self.names[name]
        if self.take("("):
            value = self.sum(depth + 1)
            if not self.take(")"):
                raise self.unexpected()
            return value
        if not re.match(r"\.?[0-9]", self.tokens[-1]):
            raise self.unexpected()
        literal = self.tokens.pop()
        if abs(int(literal.lower().partition("e")[2] or 0)) > MAX_DIGITS:
            raise InputError(f"has an exponent beyond ±{MAX_DIGITS}")
        return _bounded(Fraction(literal))
