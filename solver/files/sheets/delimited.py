"""The rows of a text file whose cells are parted by commas, semicolons, tabs or bars."""

import csv
from collections.abc import Iterator, Sequence
from itertools import chain, islice

from solver.errors import InputError
from solver.files.sheets.layouts import HEADER_WITHIN, Layout, SheetRow, trimmed
from solver.limits import MAX_FILE_BYTES, MAX_HEADER_LENGTH, MAX_RESOURCES

DELIMITERS = ",;\t|"

_HEADER_LINES = 20  # a header's cells may hold line breaks


def text_layouts(text: str, notes: list[str]) -> list[Layout]:
    """Each of the first lines as the header, with each delimiter. Doubts about the chosen body go to `notes`."""
    if text.count("\n") > 4 * MAX_RESOURCES + HEADER_WITHIN:
        raise InputError(f"too many lines: the limit is {MAX_RESOURCES} resources")
    # The csv module has one limit for the whole process, so it is only ever raised.
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    lines = [f"{line}\n" for line in text.split("\n")]
    top = [line[:MAX_HEADER_LENGTH] for line in lines[: HEADER_WITHIN + _HEADER_LINES]]
    layouts = []
    titles: dict[str, list[SheetRow]] = {delimiter: [] for delimiter in DELIMITERS}
    for start in range(min(len(lines), HEADER_WITHIN)):
        for delimiter, above in titles.items():
            reader = csv.reader(top[start : start + _HEADER_LINES], delimiter=delimiter, skipinitialspace=True)
            header = SheetRow(start + 1, [*map(trimmed, next(reader))])
            body = _rows(lines, start + reader.line_num, delimiter, len(header.cells), notes)
            layouts.append(Layout(list(above), header, body, delimiter))
            above.append(header)
    return layouts


def _rows(lines: Sequence[str], skipped: int, delimiter: str, width: int, notes: list[str]) -> Iterator[SheetRow]:
    if len(lines[skipped - 1]) > MAX_HEADER_LENGTH + 1:
        raise InputError(f"line {skipped}: the header is longer than the limit of {MAX_HEADER_LENGTH:,} characters")
    # The added empty line is a row of its own, unless an open quote swallows it.
    reader = csv.reader(chain(islice(lines, skipped, None), ["\n"]), delimiter=delimiter, skipinitialspace=True)
    first = skipped + 1
    for cells in reader:
        last = skipped + reader.line_num
        if last > len(lines) and cells:
            raise InputError(f"line {first}: a quotation mark is opened and never closed")
        if last > first and width > 1 and any(_holds_rows(cell, delimiter, width) for cell in cells):
            notes.append(f"lines {first} to {last} are read as one row, as they stand within quotation marks")
        yield SheetRow(first, [*map(trimmed, cells)])
        first = last + 1


def _holds_rows(cell: str, delimiter: str, width: int) -> bool:
    """Two stray quotation marks make one cell of the rows between them."""
    return any(line.count(delimiter) == width - 1 for line in cell.split("\n")[1:])
