"""Rows and cells, whichever kind of file they come from."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

HEADER_WITHIN = 50  # lines; those above the header are titles

_INVISIBLE = re.compile("[\u200b\u2060\ufeff\u200e\u200f\u202a-\u202e]")


class StoredNumber(str):
    """A number that a workbook stores as one. It is written with a point, whatever the table's decimal mark."""


class Unstored(str):
    """A workbook's formula without a stored value. The text is the cell's address, such as B3."""


class SheetRow(NamedTuple):
    """`line` counts from 1, as an editor or a spreadsheet program does."""

    line: int
    cells: list[str]


class Cell(NamedTuple):
    """A cell's text, with the line and the column that a message about it names."""

    line: int
    column: str
    text: str

    @property
    def place(self) -> str:
        """Such as "line 3: capacity"."""
        return f"line {self.line}: {self.column}"


class Layout(NamedTuple):
    """One way to see a sheet: with this row as its header, and, in a text file, with this delimiter.

    `body` is read only for the layout that is chosen, and only once.
    """

    titles: Sequence[SheetRow]
    header: SheetRow
    body: Iterable[SheetRow]
    delimiter: str | None


def trimmed(text: str) -> str:
    """Without the spaces around it, and without the invisible characters that pasting brings along."""
    return text.strip() if text.isascii() else _INVISIBLE.sub("", text).strip()
