"""The arguments of this package's public functions: each becomes a plain value here, or is refused by name."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import TypeVar

from solver import InputError, exact
from solver.arguments import check_callback, flag, path_text, refusal, time_limit
from solver.errors import quoted

__all__ = ["check_callback", "duration", "flag", "integer", "location", "members", "refusal", "time_limit"]

T = TypeVar("T")


def _rational(value: object) -> Fraction | None:
    with suppress(InputError):
        if isinstance(number := exact(value), Fraction):
            return number
    return None


def integer(value: object, field: str, least: int | None = None, most: int | None = None) -> int:
    number = _rational(value)
    if number is None or number.denominator != 1:
        raise refusal(field, "a whole number", value)
    if (least is not None and number < least) or (most is not None and number > most):
        raise refusal(field, f"at least {least}" if most is None else f"from {least} to {most}", number.numerator)
    return number.numerator


def duration(value: object, field: str) -> float:
    number = _rational(value)
    if number is None or not 0 <= number < 10**300:
        raise refusal(field, "finite and not negative", value)
    return float(number)


def location(value: object, field: str) -> Path:
    """An empty path is refused: it comes from an unset variable, and would mean the working directory."""
    return Path(path_text(value, field))


def members(values: object, field: str, kind: type[T]) -> list[T]:
    """Read once, so that a generator serves as well as a list."""
    wanted = f"a list of {kind.__name__}"
    if not isinstance(values, Iterable) or isinstance(values, str | bytes | Mapping):
        raise refusal(field, wanted, values)
    found = list(values)
    for item in found:
        if not isinstance(item, kind):
            raise InputError(f"{field}: must be {wanted}, but holds {quoted(item)}")
    return found
