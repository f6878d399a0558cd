"""The border for arguments other than numbers: each becomes a plain value here, or is refused by name."""

import os
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from itertools import islice
from typing import Any, TypeVar

from solver.errors import InputError, quoted
from solver.limits import MAX_RESOURCES
from solver.numbers.parsing import exact, scalar

T = TypeVar("T")

_LONGEST_WAIT = 10**6  # seconds


def refusal(field: str, wanted: str, value: object) -> InputError:
    return InputError(f"{field}: must be {wanted}, not {quoted(value)}")


def is_list(value: object) -> bool:
    """Whether it holds values in an order of the caller's."""
    excluded = (str, bytes, bytearray, memoryview, Mapping, Set)
    return isinstance(value, Iterable) and not isinstance(value, excluded) and getattr(value, "ndim", 1) != 0


def listed(
    values: Any, field: str, *, most: int = MAX_RESOURCES, unit: str = "resources", names: Sequence[str] | None = None
) -> list[object]:
    """A list, tuple, generator, array or Series, read once. `names` are the resources that its entries stand for."""
    if type(values) not in (list, tuple):
        if hasattr(values, "columns"):  # a data frame would yield its labels
            raise InputError(f"{field}: must be a list, not a {type(values).__name__}; pass one of its columns")
        if not is_list(values):
            raise refusal(field, "a list", values)
        labels = list(values.index) if is_list(getattr(values, "index", None)) else []
        if names and labels != list(names) and set(labels) == set(names):
            raise InputError(f"{field}: its index has the resources in another order than the game")
        if hasattr(values, "to_numpy"):  # iterating over a Series would widen float32, and change its decimals
            values = values.to_numpy()
    entries = list(islice(values, most + 1))
    if len(entries) > most:
        raise InputError(f"{field}: more than the limit of {most} {unit}")
    return entries


def instance(value: object, field: str, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise refusal(field, f"a {kind.__name__}", value)
    return value


def flag(value: object, field: str) -> bool:
    plain: Any = scalar(value)
    plain = plain.item() if hasattr(plain, "dtype") and hasattr(plain, "item") and not plain.shape else plain
    if not isinstance(plain, int) or plain not in (0, 1):
        raise refusal(field, "True or False", value)
    return bool(plain)


def choice(value: object, field: str, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise refusal(field, f"one of {', '.join(choices)}", value)
    return choices[choices.index(value)]


def time_limit(value: object, field: str = "timeout") -> float:
    """In seconds. A whole number stays one, as reports show it."""
    with suppress(InputError):
        if 0 < (seconds := exact(value)) <= _LONGEST_WAIT and float(seconds):
            return value if type(value) is int else float(seconds)
    raise refusal(field, f"above 0 and at most {_LONGEST_WAIT} seconds", value)


def path_text(value: object, field: str) -> str:
    text = os.fspath(value) if isinstance(value, os.PathLike) else value
    if not isinstance(text, str) or not text or "\0" in text:
        raise refusal(field, "a path", value)
    return text


def check_callback(value: object, field: str) -> None:
    if value is not None and not callable(value):
        raise refusal(field, "a function or None", value)
