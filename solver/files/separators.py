"""Decimal marks and thousands separators in a table's numbers."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from solver.errors import InputError, quoted

_GROUPED = r"[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+"


class Cell(NamedTuple):
    line: int
    column: str
    text: str

    @property
    def place(self) -> str:
        return f"line {self.line}: {self.column}"


def decimal_mark(cells: Iterable[Cell], delimiter: str) -> str:
    """The mark that the unambiguous cells use. A cell such as 1,234 or 1.234 fits either reading."""
    votes: dict[str, Cell] = {}
    doubtful: dict[str, Cell] = {}
    for cell in cells:
        if marks := re.findall("[.,]", cell.text):
            last, other = marks[-1], "," if marks[-1] == "." else "."
            if re.fullmatch(_GROUPED.format(re.escape(last)), cell.text):
                (doubtful if len(marks) == 1 else votes).setdefault(last if len(marks) == 1 else other, cell)
            else:
                votes.setdefault(last, cell)
    if len(votes) == 2:
        (first, _, one), (second, _, two) = sorted(votes.values())
        raise InputError(f"line {second}: {quoted(two)} has another decimal mark than {quoted(one)} on line {first}")
    if votes:
        return next(iter(votes))
    mark, other = (",", ".") if delimiter == ";" else (".", ",")
    if other in doubtful:
        value = doubtful[other].text
        raise InputError(
            f"{doubtful[other].place} {value!r} is ambiguous; "
            f"write {value.replace(other, '')} or {value.replace(other, mark)}"
        )
    return mark


def plain_digits(text: str, mark: str) -> str:
    """Each number in the text with a decimal point, and without thousands separators."""
    separators = "[" + ("," if mark == "." else ".") + " \u00a0\u202f'’]"
    grouped = rf"(?<![0-9.,]){_GROUPED.format(separators)}(?![0-9]|{separators}[0-9])"
    return re.sub(grouped, lambda found: re.sub(separators, "", found[0]), text).replace(mark, ".")
