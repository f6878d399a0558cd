"""How games and results print in a REPL: in a few lines, however large they are."""

from dataclasses import fields, is_dataclass
from fractions import Fraction

from solver.numbers.field import Algebraic, exact_text

_MOST_ENTRIES = 12  # of a list that is shown whole
_LONGEST_LIST = 160  # characters, after which its entries are left out
_LONGEST_NUMBER = 100


class Brief:
    """For a dataclass with repr=False: the usual repr, with long lists and numbers cut short."""

    def __repr__(self) -> str:
        return brief(self)


def brief(value: object) -> str:
    """The repr of a small value, and the beginning of a large one.

    >>> brief(tuple(range(1000)))
    '(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, ... 988 more)'
    """
    if isinstance(value, Fraction | Algebraic) and len(text := exact_text(value)) > _LONGEST_NUMBER:
        return f"<{text[:20]}... {len(text):,} characters>"
    if is_dataclass(value):
        parts = (f"{field.name}={brief(getattr(value, field.name))}" for field in fields(value))
        return f"{type(value).__name__}({', '.join(parts)})"
    return _brief_tuple(value) if isinstance(value, tuple) else repr(value)


def _brief_tuple(value: tuple[object, ...]) -> str:
    shown: list[str] = []
    for entry in value[:_MOST_ENTRIES]:
        if sum(map(len, shown)) > _LONGEST_LIST:
            break
        shown.append(brief(entry))
    if len(shown) < len(value):
        shown.append(f"... {len(value) - len(shown):,} more")
    return f"({shown[0]},)" if len(value) == 1 else f"({', '.join(shown)})"
