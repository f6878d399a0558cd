"""Reading the arguments of a frozen class. Each is copied into a tuple or a read-only dict, or refused by name."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from types import MappingProxyType
from typing import Any, TypeVar, get_args

from proofs.logic.terms import Term, formula
from solver import InputError

_Value = TypeVar("_Value")


def settle(owner: object, **values: object) -> None:
    """Fill in a frozen object's fields while it is being made."""
    for name, value in values.items():
        object.__setattr__(owner, name, value)


def formulas(given: Sequence[Term]) -> tuple[Term, ...]:
    """A single formula counts as a list of one."""
    return tuple(map(formula, given if isinstance(given, Iterable) else [given]))


def once_each(terms: Iterable[Term]) -> tuple[Term, ...]:
    return tuple(dict.fromkeys(terms))


def one_of(owner: str, name: str, value: object, kind: type[_Value]) -> _Value:
    if not isinstance(value, kind):
        raise InputError(f"{owner}: {name} must be of the class {kind.__name__}, not {type(value).__name__}")
    return value


def list_of(owner: str, name: str, values: object, kind: Any) -> tuple[Any, ...]:
    """`kind` is a class, or a union of classes."""
    if not isinstance(values, list | tuple) or not all(isinstance(value, kind) for value in values):
        kinds = ", ".join(each.__name__ for each in get_args(kind) or [kind])
        raise InputError(f"{owner}: {name} must be a list of {kinds}")
    return tuple(values)


def dict_of(owner: str, name: str, values: object, read: Callable[[Any], _Value]) -> Mapping[str, _Value]:
    if not isinstance(values, Mapping) or not all(isinstance(key, str) for key in values):
        raise InputError(f"{owner}: {name} must be a dict whose keys are names")
    return MappingProxyType({key: read(value) for key, value in values.items()})
