"""A CSV table of resources, as spreadsheets save it."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from solver.curves import Curve, read_curve
from solver.errors import InputError, quoted
from solver.files.separators import Cell, decimal_mark, plain_digits
from solver.limits import MAX_RESOURCES
from solver.numbers.parsing import at_least, exact, exact_polynomial, holds_numbers, names_in
from solver.numbers.polynomials import proportional

_DELIMITERS = ",;\t|"
_HEADER_WITHIN = 50  # lines; those above the header are titles
_NAME, _COEFFICIENT, _COST = ("name", "names", "resource"), ("coefficient", "coefficients"), ("cost", "costs")
_LITERAL = r"[0-9.,]*[0-9]"

Labels = tuple[str, ...]  # the spellings of one column, the usual one first
Row = tuple[int, list[str]]  # a line's number, and its cells


class Resources(NamedTuple):
    """A table's content. `ignored` names the other columns and the titles that hold numbers."""

    names: list[str] | None
    costs: list[object]
    lines: list[int]
    ignored: list[str]

    def curves(self, players: int) -> list[Curve]:
        return [read_curve(cost, f"line {n}: cost", players) for n, cost in zip(self.lines, self.costs, strict=True)]


def read_resources(text: str, formula: str | None = None) -> Resources:
    """The optional column `name`, and `coefficient` or `cost`; or the columns that `formula` names."""
    lines = text.split("\n", _HEADER_WITHIN)
    variables = names_in(formula or "")
    if formula is not None and not variables:
        raise InputError(f"cost: {quoted(formula)} names no column of the table")
    choices: list[list[Labels]] = [[(name.lower(),) for name in variables]] if variables else [[_COEFFICIENT], [_COST]]
    start, delimiter, header, wanted = _find_header(lines[:_HEADER_WITHIN], choices)
    places = [place for labels in wanted if (place := _column(header, labels, start)) is not None]
    name_at = _column(["" if at in places else label for at, label in enumerate(header)], _NAME, start)
    rows = list(_rows("\n".join(lines[start:]), start, delimiter, header, places))
    columns = [
        [Cell(line, labels[0], cells[at]) for line, cells in rows] for labels, at in zip(wanted, places, strict=True)
    ]
    for cell in (cell for column in columns for cell in column if not cell.text):
        raise InputError(f"line {cell.line}: the {'' if formula is None else 'value for '}{cell.column} is missing")
    if formula is not None:
        costs = _by_formula(formula, variables, columns, delimiter)
    else:
        costs = (_costs if wanted == [_COST] else _coefficients)(columns[0], delimiter)
    ignored = [
        f"line {number}, above the header"
        for number, line in enumerate(lines[: start - 1], 1)
        if any(map(holds_numbers, _cells(line, delimiter)))
    ]
    for at, label in enumerate(_cells(lines[start - 1], delimiter)):
        if at not in (name_at, *places) and any(holds_numbers(cells[at]) for _, cells in rows):
            ignored.append(f"the column {quoted(label)}" if label else f"column {at + 1}")
    names = None if name_at is None else _names([(line, " ".join(cells[name_at].split())) for line, cells in rows])
    return Resources(names, costs, [line for line, _ in rows], ignored)


def _cells(line: str, delimiter: str) -> list[str]:
    return [cell.strip() for cell in next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True), [])]


def _labels(cells: list[str]) -> list[str]:
    """As a formula would name them: "Free-flow time" is free_flow_time."""
    return [re.sub(r"[\s-]+", "_", cell.lower()) for cell in cells]


def _find_header(lines: list[str], choices: Sequence[list[Labels]]) -> tuple[int, str, list[str], list[Labels]]:
    """The header's line number, its delimiter, its labels, and the first choice of columns that it has."""
    splits = [
        (number, each, _labels(_cells(line, each))) for number, line in enumerate(lines, 1) for each in _DELIMITERS
    ]
    headers = [
        (*split, wanted)
        for wanted in choices
        for split in splits
        if all(set(split[2]) & set(labels) for labels in wanted)
    ]
    if headers:
        # A title may be the word "Coefficients" alone, so a line that also has a name column wins.
        named = (header for header in headers if set(header[2]) & set(_NAME))
        return next(named, next((header for header in headers if sum(map(bool, header[2])) > 1), headers[0]))
    for number, _, header in splits:
        for labels in (labels for wanted in choices for labels in wanted if not set(header) & set(labels)):
            _column([label for label in header if not set(label) & set(_DELIMITERS)], labels, number)
    if len(choices) > 1:
        raise InputError(
            f"no header 'name,coefficient' in the first {_HEADER_WITHIN} lines, nor 'name,cost'; "
            "for a formula in other columns, give --cost"
        )
    columns = ", ".join(quoted(labels[0]) for labels in choices[0])
    raise InputError(f"no header in the first {_HEADER_WITHIN} lines has all the columns that --cost names: {columns}")


def _column(header: list[str], labels: Labels, line: int) -> int | None:
    for label in labels:
        if header.count(label) > 1:
            raise InputError(f"line {line}: the column {label!r} occurs twice")
        if label in header:
            return header.index(label)
    for label in header:
        if get_close_matches(label[:40], labels, 1, 0.75):
            raise InputError(f"line {line}: unknown column {quoted(label)}; did you mean {labels[0]!r}?")
    return None


def _rows(body: str, start: int, delimiter: str, header: list[str], places: list[int]) -> Iterator[Row]:
    if body.count("\n") > 4 * MAX_RESOURCES:
        raise InputError(f"too many lines: the limit is {MAX_RESOURCES} resources")
    reader = csv.reader(io.StringIO(body), delimiter=delimiter, skipinitialspace=True)
    stripped = ([cell.strip() for cell in raw] for raw in reader)
    try:
        for count, cells in enumerate((cells for cells in stripped if any(cells) and _labels(cells) != header), 1):
            line = start + reader.line_num
            cells += [""] * (len(header) - len(cells))
            if any(cells[len(header) :]) or (delimiter == "," and any(_spills(header, cells, at) for at in places)):
                raise InputError(f"line {line}: more cells than the header has; quote a value that holds {delimiter!r}")
            if count > MAX_RESOURCES:
                raise InputError(f"more than the limit of {MAX_RESOURCES} resources")
            yield line, cells
    except csv.Error as error:
        raise InputError(f"line {start + reader.line_num}: {error}") from None


def _spills(header: list[str], cells: list[str], at: int) -> bool:
    """An unquoted 1,5 spills into the next column, which a trailing comma in the header would hide."""
    return header[at + 1 : at + 2] == [""] and bool(re.fullmatch(r"[0-9]+(?:[-+*/^)].*)?", cells[at + 1]))


def _coefficients(column: list[Cell], delimiter: str) -> list[object]:
    mark = decimal_mark(column, delimiter)
    return [proportional(at_least(plain_digits(cell.text, mark), cell.place, 0)) for cell in column]


def _costs(column: list[Cell], delimiter: str) -> list[object]:
    """A list stands in square brackets, where commas part the values. In a formula they are the table's own marks."""
    formulas = [cell for cell in column if not cell.text.startswith("[")]
    literals = [cell._replace(text=text) for cell in formulas for text in re.findall(_LITERAL, cell.text)]
    mark = decimal_mark(literals, delimiter)
    return [
        cell.text[1:-1].split(",")
        if cell.text.startswith("[") and cell.text.endswith("]")
        else plain_digits(cell.text, mark)
        for cell in column
    ]


def _by_formula(formula: str, variables: list[str], columns: list[list[Cell]], delimiter: str) -> list[object]:
    rows = list(zip(*columns, strict=True))
    mark = decimal_mark([cell for cells in rows for cell in cells], delimiter)
    costs: list[object] = []
    for cells in rows:
        values = [exact(plain_digits(cell.text, mark), cell.place) for cell in cells]
        costs.append(
            exact_polynomial(formula, f"line {cells[0].line}: cost", dict(zip(variables, values, strict=True)))
        )
    return costs


def _names(rows: list[tuple[int, str]]) -> list[str]:
    seen: dict[str, int] = {}
    for line, name in rows:
        if not name:
            raise InputError(f"line {line}: the name is missing")
        if seen.setdefault(name, line) != line:
            raise InputError(f"line {line}: the name {quoted(name)} is already on line {seen[name]}")
    if len(rows) > 1 and rows[-1][1].lower().rstrip(":") in ("total", "sum", "grand total"):
        raise InputError(f"line {rows[-1][0]}: {rows[-1][1]!r} looks like a sum, not a resource; delete or rename it")
    return list(seen)
