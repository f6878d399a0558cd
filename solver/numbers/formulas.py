"""Formulas as people type them: + - * / ^, brackets, numbers and names. They are parsed, never run as Python."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import TypeAlias, TypeVar

from solver.errors import InputError, quoted
from solver.limits import MAX_DEGREE, MAX_DIGITS, MAX_NESTING, MAX_NUMBER_LENGTH, MAX_POWER
from solver.numbers.field import Algebraic, K, Number
from solver.numbers.polynomials import Polynomial

Value: TypeAlias = Number | Polynomial
Operation: TypeAlias = Callable[[Value, Value], Value]
V = TypeVar("V", bound=Value)

A_NUMBER = "a number such as 3, 0.1, 7/6 or K/2-1/4"
A_POLYNOMIAL = "a polynomial in x such as 2*x^2 + 3"

_TOO_LARGE = 10**MAX_DIGITS
_NAME = re.compile(r"[^\W\d]\w*")
_LITERAL = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_TOKEN = re.compile(rf"{_LITERAL.pattern}|\*\*|{_NAME.pattern}|\S")
_END = ""
_MINUS_ONE = Fraction(-1)


class Formula:
    """A text that is parsed once, and can then be computed for many values of its names.

    `wanted` tells a message what the text should have been. With `spreadsheet`, the text may start with = and hold
    percentages. An error's message is the rest of a sentence that starts with the text.

    >>> Formula("=price*15%", A_NUMBER, spreadsheet=True).value({"price": Fraction(40)})
    Fraction(6, 1)
    """

    def __init__(self, text: str, wanted: str, *, spreadsheet: bool = False) -> None:
        if len(text) > MAX_NUMBER_LENGTH:
            raise InputError(f"is longer than {MAX_NUMBER_LENGTH} characters")
        if text.strip().lstrip("+-").lower() in ("inf", "infinity", "nan", "snan"):
            raise InputError("is not finite")
        self.text, self._wanted = text, wanted
        self._steps = _Parser(text, wanted, spreadsheet).read()
        self.names = list(dict.fromkeys(step for step in self._steps if isinstance(step, str)))

    def value(self, names: Mapping[str, Value]) -> Value:
        """K is always known. Every intermediate value obeys the limits on digits and degree."""
        stack: list[Value] = []
        try:
            for step in self._steps:
                if type(step) is Fraction:
                    stack.append(step)
                elif isinstance(step, str):
                    if step != "K" and step not in names:
                        raise InputError(f"is not {self._wanted}: unexpected {quoted(step)}")
                    stack.append(K if step == "K" else names[step])
                else:
                    assert callable(step)
                    right = stack.pop()
                    stack[-1] = bounded(step(stack[-1], right))
        except ZeroDivisionError:
            raise InputError("divides by zero") from None
        return stack[0]


def plain_decimal(text: str) -> Fraction | None:
    """The value of short text such as 12 or 0.15, which is most of a large file and needs no parser."""
    before, _, after = text.partition(".")
    digits = before + after
    if len(digits) < MAX_DIGITS and digits.isascii() and digits.isdigit():
        return Fraction(int(digits), 10 ** len(after))
    return None


def bounded(value: V) -> V:
    """The value, if it is within the limits on digits and degree."""
    if isinstance(value, Polynomial):
        _check_degree(len(value.terms) - 1)
        for term in filter(None, value.terms):
            bounded(term)
        return value
    parts = value.parts if isinstance(value, Algebraic) else value.as_integer_ratio()
    for part in parts:
        if abs(part) >= _TOO_LARGE:
            raise InputError(f"needs more than {MAX_DIGITS} digits")
    return value


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise InputError(f"has a degree above the limit of {MAX_DEGREE}")


def _add(left: Value, right: Value) -> Value:
    return right + left if isinstance(right, Polynomial) else left + right


def _subtract(left: Value, right: Value) -> Value:
    return _add(left, right * _MINUS_ONE)


def _multiply(left: Value, right: Value) -> Value:
    return right * left if isinstance(right, Polynomial) else left * right


def _divide(left: Value, right: Value) -> Value:
    return left * _inverse(right)


def _inverse(value: Value) -> Number:
    if not isinstance(value, Polynomial):
        return value**-1
    if len(value.terms) > 1:
        raise InputError("divides by x, so it is not a polynomial")
    return 1 / value(0)


def _power(base: Value, exponent: Value) -> Value:
    if not isinstance(exponent, Fraction) or exponent.denominator != 1 or abs(exponent.numerator) > MAX_POWER:
        raise InputError(f"has a power that is not a whole number from -{MAX_POWER} to {MAX_POWER}")
    times = exponent.numerator
    if times == 0:
        return Fraction(1)
    if times < 0:
        return _inverse(base) ** -times
    if isinstance(base, Polynomial):
        _check_degree((len(base.terms) - 1) * times)
    return base**times


class _Parser:
    """Recursive descent. It lists numbers, names and operations in the order in which a stack computes them."""

    def __init__(self, text: str, wanted: str, spreadsheet: bool) -> None:
        self.tokens: list[str] = [_END, *reversed(_TOKEN.findall(text.replace("−", "-")))]
        self.wanted, self.spreadsheet = wanted, spreadsheet
        self.pasted = spreadsheet and bool(self.take("="))
        self.steps: list[Fraction | str | Operation] = []

    def read(self) -> list[Fraction | str | Operation]:
        self.sum(0)
        if self.tokens[-1] != _END:
            raise self.unexpected()
        return self.steps

    def take(self, *choices: str) -> str:
        return self.tokens.pop() if self.tokens[-1] in choices else ""

    def unexpected(self) -> InputError:
        cause = "it ends too early" if self.tokens[-1] == _END else f"unexpected {quoted(self.tokens[-1])}"
        return InputError(f"is not {self.wanted}: {cause}")

    def sum(self, depth: int) -> None:
        self.product(depth)
        while operator := self.take("+", "-"):
            self.product(depth)
            self.steps.append(_add if operator == "+" else _subtract)

    def product(self, depth: int) -> None:
        self.power(depth)
        while operator := self.take("*", "/"):
            self.power(depth)
            self.steps.append(_multiply if operator == "*" else _divide)

    def power(self, depth: int) -> None:
        """A tower such as -a^-b^c, which is computed from its right end: -(a^-(b^c))."""
        negated = [self.signed_atom(depth)]
        while self.take("^", "**"):
            negated.append(self.signed_atom(depth))
        if self.pasted and (len(negated) > 2 or any(negated[:-1])):
            raise InputError("is ambiguous, as spreadsheets read -a^b and a^b^c in their own way; add brackets")
        for place, minus in enumerate(reversed(negated)):
            if place > 0:
                self.steps.append(_power)
            if minus:
                self.steps += [_MINUS_ONE, _multiply]

    def signed_atom(self, depth: int) -> bool:
        """Returns whether the signs before the atom make a minus, which is left to the caller."""
        minus = False
        while sign := self.take("+", "-"):
            if sign == "-":
                minus = not minus
        self.atom(depth)
        return minus

    def atom(self, depth: int) -> None:
        if self.take("("):
            if depth == MAX_NESTING:
                raise InputError(f"is nested more than {MAX_NESTING} deep")
            self.sum(depth + 1)
            if not self.take(")"):
                raise self.unexpected()
        elif _LITERAL.fullmatch(self.tokens[-1]):
            self.steps.append(self.literal())
        elif _NAME.fullmatch(self.tokens[-1]):
            self.steps.append(name := self.tokens.pop())
            if self.tokens[-1] == "(":
                raise InputError(
                    f"calls {quoted(name)}, but functions are not supported; use + - * / and ^ for a power"
                )
        else:
            raise self.unexpected()

    def literal(self) -> Fraction:
        text = self.tokens.pop()
        if (number := plain_decimal(text)) is None:
            if abs(int(text.lower().partition("e")[2] or 0)) > MAX_DIGITS:
                raise InputError(f"has an exponent beyond ±{MAX_DIGITS}")
            number = bounded(Fraction(text))
        return bounded(number / 100) if self.spreadsheet and self.take("%") else number
