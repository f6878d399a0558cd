"""From a sheet's rows to the names and the cost curves of its resources."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from solver.curves import Curve, check_list_count, numbers_of, read_curve
from solver.errors import InputError, quoted
from solver.files.games import beyond_the_last_load
from solver.files.sheets import cells, headers, marks, shape
from solver.files.sheets.headers import COEFFICIENT, COST, Header, Spellings
from solver.files.sheets.layouts import Cell, Layout, SheetRow
from solver.limits import MAX_RESOURCES, MAX_SHEET_CELLS
from solver.numbers.field import Number, exact_text
from solver.numbers.formulas import A_POLYNOMIAL, Formula
from solver.numbers.parsing import at_least, holds_numbers
from solver.numbers.polynomials import X, lifted, proportional

T = TypeVar("T")

_SCALING_UNIT = re.compile(r"[%‰]|percent|thousand|million|000|^k$|10\^")
_BARE_NUMBER = re.compile(r"-?[0-9][0-9.,]* ?%?")


class Resources(NamedTuple):
    """A table's content. Without a column of labels there are no names."""

    names: list[str] | None
    costs: list[Curve]


class _Columns(NamedTuple):
    """The columns that the costs use, and what else may tell the decimal mark."""

    used: list[list[Cell]]
    unused: Iterable[Cell]
    delimiter: str | None


class _Costs(NamedTuple):
    """The curves, and columns of numbers in which a row of sums would show."""

    curves: list[Curve]
    numbers: list[list[Number]]


def cost_formula(text: str) -> Formula:
    """The formula of --cost, which must name a column."""
    try:
        formula = Formula(unicodedata.normalize("NFC", text), A_POLYNOMIAL, spreadsheet=True)
    except InputError as error:
        hint = "; its decimal mark is the point" if str(error).endswith("unexpected ','") else ""
        raise InputError(f"cost: {quoted(text)} {error}{hint}") from None
    if not _variables(formula):
        raise InputError(f"cost: {quoted(text)} names no column of the table")
    return formula


def _variables(formula: Formula) -> list[str]:
    return [name for name in formula.names if name not in ("x", "K")]


@dataclass
class TableReader:
    """Reads one table. It collects `notes` on what is doubtful, and in `ignored` the unused parts that hold numbers.

    Without a `formula`, the costs are in the column `coefficient` or `cost`. `decimal` is the decimal mark, if the user
    gave it. `check_time` is called often while curves are read, and may raise.
    """

    formula: Formula | None
    decimal: str | None
    check_time: Callable[[], None]
    notes: list[str] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)

    def has_header(self, layouts: Sequence[Layout]) -> bool:
        """Whether the sheet has the columns that the costs need."""
        return headers.has_header(layouts, self._choices())

    def find_header(self, layouts: Sequence[Layout]) -> Header:
        """The header with those columns, or an error that says what is missing."""
        if self.decimal == ",":  # a header of one column fits any delimiter, and then 1,5 is one cell
            layouts = sorted(layouts, key=lambda layout: layout.delimiter == ",")
        if header := headers.find_header(layouts, self._choices()):
            return header
        if self.formula is None:
            raise headers.no_cost_column(layouts)
        raise headers.no_such_column(layouts, _variables(self.formula))

    def resources(self, header: Header, players: int) -> Resources:
        """One resource for each row below the header."""
        rows = list(_rows(header))
        if not rows:
            raise InputError(f"there is no row below the header on line {header.layout.header.line}")
        label_at = shape.label_column(header, rows)
        called = shape.captions(header, rows, label_at)
        shape.check_captions(header, rows, called)
        shape.check_parallel(header, rows, label_at, self.notes)
        columns = [self._column(rows, at, name) for at, (name, *_) in zip(header.places, header.wanted, strict=True)]
        others = [at for at in range(len(header.headings)) if at not in (label_at, *header.places)]
        unused = (Cell(row.line, "", row.cells[at]) for row in rows for at in others)
        bare = (cell for cell in unused if _BARE_NUMBER.fullmatch(cell.text))

        table = _Columns(columns, bare, header.layout.delimiter)
        if self.formula is not None:
            costs, numbers = self._by_formula(self.formula, table, players)
        elif header.wanted == [COST]:
            costs, numbers = self._as_written(table, players)
        else:
            costs, numbers = self._by_coefficients(table)
        shape.check_sums(rows, called, numbers, self.notes)
        self._note_headings(header, columns)
        self.ignored += _ignored(header, rows, others)
        return Resources(None if label_at is None else shape.names(rows, label_at, self.notes), costs)

    def _choices(self) -> list[list[Spellings]]:
        if self.formula is None:
            return [[COEFFICIENT], [COST]]
        return [[(name.lower(),) for name in _variables(self.formula)]]

    def _column(self, rows: Sequence[SheetRow], at: int, name: str) -> list[Cell]:
        column = [Cell(row.line, name, row.cells[at]) for row in rows]
        for cell in column:
            if not cell.text:
                what = name if self.formula is None else f"value for {name}"
                raise InputError(f"line {cell.line}: the {what} is missing")
        return column

    def _mark(self, table: _Columns, used: Iterable[Cell], listed: Iterable[Cell] = ()) -> str:
        """Each cell is checked first, so that a date is not taken for a number with an odd decimal mark."""
        in_cells, in_lists = (marks.evidence(map(cells.checked, each)) for each in (used, listed))
        if self.decimal is not None:
            marks.shown_mark(in_cells, self.decimal)
            return self.decimal
        return marks.decimal_mark(in_cells, in_lists, table.unused, table.delimiter, self.notes)

    def _in_time(self, items: Iterable[T]) -> Iterator[T]:
        for item in items:
            self.check_time()
            yield item

    def _by_coefficients(self, table: _Columns) -> _Costs:
        """This is quick, and a linear game has no time limit."""
        (column,) = table.used
        mark = self._mark(table, column)
        slopes = [at_least(cells.number(cell, mark), cell.place, 0) for cell in column]
        return _Costs([*map(proportional, slopes)], [slopes])

    def _as_written(self, table: _Columns, players: int) -> _Costs:
        """The column `cost`, with a polynomial or a list in each cell."""
        (column,) = table.used
        used = [cell for cell in column if not cells.is_list(cell)]
        check_list_count(len(column) - len(used), players)
        known = marks.shown_mark(marks.evidence(map(cells.checked, self._in_time(used))), self.decimal)
        lists: dict[int, list[Cell]] = {}
        listed: list[Cell] = []
        for cell in self._in_time(filter(cells.is_list, column)):
            values = lists[cell.line] = cells.list_values(cell, known, players)
            if ";" in cell.text or any("," in value.text for value in values):
                used += values
            else:
                listed += values
        mark = self._mark(table, self._in_time(used), self._in_time(listed))

        def cost(cell: Cell) -> object:
            if cell.line in lists:
                return [cells.number(value, mark) for value in self._in_time(lists[cell.line])]
            return cells.polynomial(cell, mark)

        curves = [read_curve(cost(cell), cell.place, players) for cell in self._in_time(column)]
        if any(len(values) > players for values in lists.values()):
            self.ignored.append(beyond_the_last_load(players))
        if not lists and all(len(numbers_of(curve)) < 2 for curve in curves):
            self.notes.append("no cost depends on the load x; for costs a*x, call the column 'coefficient'")
        return _Costs(curves, [[curve(players) for curve in curves]])

    def _by_formula(self, formula: Formula, table: _Columns, players: int) -> _Costs:
        mark = self._mark(table, self._in_time(cell for column in table.used for cell in column))
        numbers = [[cells.number(cell, mark) for cell in self._in_time(column)] for column in table.used]
        variables = _variables(formula)
        curves = [
            _row_cost(formula, dict(zip(variables, values, strict=True)), cell.line, players)
            for cell, *values in self._in_time(zip(table.used[0], *numbers, strict=True))
        ]
        for column, figures in zip(table.used, numbers, strict=True):
            if negative := [cell for cell, value in zip(column, figures, strict=True) if value < 0]:
                more = f", as on {len(negative) - 1} more lines" if len(negative) > 1 else ""
                self.notes.append(
                    f"{negative[0].place} is negative ({quoted(negative[0].text)}){more}; "
                    "it is used as a number, not as a sign for 'unknown' or 'unlimited'"
                )
        if "x" not in formula.names:
            self.notes.append("no cost depends on the load, as --cost has no x; the load is always called x")
        return _Costs(curves, numbers)

    def _note_headings(self, header: Header, columns: Sequence[Sequence[Cell]]) -> None:
        for at, column in zip(header.places, columns, strict=True):
            title = header.headings[at]
            bare = next((cell for cell in column if "%" not in cell.text), None)
            if bare and _SCALING_UNIT.search(title.unit):
                self.notes.append(
                    f"the unit of the column {quoted(title.text)} is not applied: "
                    f"{quoted(bare.text)} is read as it stands"
                )
        if self.formula is not None and "K" in self.formula.names and header.column(("k",)) is not None:
            self.notes.append("K in --cost is the constant 1.1974…; for the column of that name, write a small k")


def _row_cost(formula: Formula, values: dict[str, Number], line: int, players: int) -> Curve:
    """An error also gives the row's values, since one of them is the cause."""
    place = f"line {line}: cost"
    try:
        try:
            cost = lifted(formula.value({**values, "x": X}))
        except InputError as error:
            raise InputError(f"{place}: {quoted(formula.text)} {error}") from None
        return read_curve(cost, place, players)
    except InputError as error:
        given = ", ".join(f"{name} = {exact_text(value)[:40]}" for name, value in values.items())
        raise InputError(f"{error} (with {given})") from None


def _rows(header: Header) -> Iterator[SheetRow]:
    """The rows that are neither empty nor the header again, each as wide as the header."""
    width, delimiter = len(header.headings), header.layout.delimiter
    names = [each.full for each in header.headings]
    count = 0
    for line, texts in header.layout.body:
        if not any(texts):
            continue
        padded = texts + [""] * (width - len(texts))
        if _repeats(header, padded):
            continue
        if any(padded[width:]) or (delimiter == "," and any(_spills(names, padded, at) for at in header.places)):
            remedy = f"quote a value that holds {delimiter!r}"
            if width == 1 and delimiter == ",":
                remedy += ", or give --decimal , for decimal commas"
            raise InputError(f"line {line}: more cells than the header has; {remedy}")
        if (count := count + 1) > MAX_RESOURCES:
            raise InputError(f"more than the limit of {MAX_RESOURCES} resources")
        if count * width > MAX_SHEET_CELLS:
            raise InputError(f"the table has more than the limit of {MAX_SHEET_CELLS:,} cells")
        yield SheetRow(line, padded)


def _repeats(header: Header, texts: Sequence[str]) -> bool:
    """Whether the row is the header again, as at the top of each printed page."""
    if texts[header.places[0]][:1].isdigit():
        return False
    return [headers.heading(text).full for text in texts] == [each.full for each in header.headings]


def _spills(names: Sequence[str], texts: Sequence[str], at: int) -> bool:
    """An unquoted 1,5 spills into the next column, which a trailing comma in the header would hide."""
    return names[at + 1 : at + 2] == [""] and bool(re.fullmatch(r"[0-9]+(?:[-+*/^)%].*)?", texts[at + 1]))


def _ignored(header: Header, rows: Sequence[SheetRow], others: Sequence[int]) -> Iterator[str]:
    for title in header.layout.titles:
        if any(map(holds_numbers, title.cells)):
            yield f"line {title.line}, above the header"
    for at in others:
        if any(holds_numbers(row.cells[at]) for row in rows):
            text = header.headings[at].text
            yield f"the column {quoted(text)}" if text else f"column {at + 1}"
