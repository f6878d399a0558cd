"""The rows of an .xlsx workbook, read by the optional package openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from solver.errors import InputError, quoted
from solver.files.sheets.layouts import HEADER_WITHIN, Layout, SheetRow, StoredNumber, Unstored, trimmed
from solver.limits import MAX_SHEET_CELLS, MAX_UNPACKED_BYTES

_INSTALL = 'in a clone, run pip install --upgrade ".[xlsx]", or save the sheet as CSV'
_OLDEST_OPENPYXL = (3, 1)
_LAST_ROW = 2**20  # of any sheet
_HIDDEN_ROW = re.compile(rb"""<(?:\w+:)?row\s[^<>]*\bhidden=["'](?:1|true)[^<>]*""")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s>/]")


def workbook_layouts(
    data: bytes,
    sheet: str | None,
    has_header: Callable[[Sequence[Layout]], bool],
    notes: list[str],
    check_time: Callable[[], None],
) -> tuple[str, list[Layout]]:
    """A sheet's name, and each of its first rows as the header.

    The sheet is the one that is named, or else the only visible one for which `has_header` holds.
    """
    with _failures_named():
        book = _Workbook(data, check_time)
        name = _named_sheet(book, sheet) if sheet is not None else _only_sheet(book, has_header)
        rows = list(book.rows(name))
        if hidden := sorted(book.hidden_lines(name) & {row.line for row in rows}):
            more = f", and so are {len(hidden) - 1} more" if len(hidden) > 1 else ""
            notes.append(f"line {hidden[0]} is hidden{more}; hidden rows are read like all others")
    return name, _layouts(rows)


class _Workbook:
    """openpyxl gives either the stored values or the formulas, so a sheet with formulas is read both ways."""

    def __init__(self, data: bytes, check_time: Callable[[], None]) -> None:
        self._data, self._check_time = data, check_time
        self._never_computed = _inspect_archive(data)
        self._values = _load(data, data_only=True)
        self.names: list[str] = [sheet.title for sheet in self._values.worksheets]
        self.visible = [name for name in self.names if self._values[name].sheet_state == "visible"]

    def top(self, name: str) -> list[SheetRow]:
        """The rows among which the header must be."""
        rows = enumerate(self._cells(self._values[name], HEADER_WITHIN), 1)
        return [SheetRow(line, [_text(cell.value) for cell in cells]) for line, cells in rows]

    def rows(self, name: str) -> Iterator[SheetRow]:
        """The rows that are not empty."""
        formulas = self._formulas(name)
        for line, cells in enumerate(self._cells(self._values[name], _LAST_ROW), 1):
            texts = [_text(cell.value) for cell in cells]
            for at, address in formulas.get(line, ()):
                if self._lacks_value(cells[at]):
                    texts[at] = Unstored(address)
            if any(texts):
                yield SheetRow(line, texts)

    def hidden_lines(self, name: str) -> set[int]:
        """In its streaming mode openpyxl does not tell these, so they are taken from the sheet's XML."""
        tags = b"".join(_HIDDEN_ROW.findall(self._source(name)))
        return {int(line) for line in re.findall(rb"""\sr=["']([0-9]{1,7})""", tags)}

    def _formulas(self, name: str) -> dict[int, list[tuple[int, str]]]:
        """For each line, the columns and the addresses of its formulas."""
        if not _FORMULA.search(self._source(name)):
            return {}
        rows = enumerate(self._cells(_load(self._data, data_only=False)[name], _LAST_ROW), 1)
        return {
            line: [(at, cell.coordinate) for at, cell in enumerate(cells) if cell.data_type == "f"]
            for line, cells in rows
            if cells
        }

    def _lacks_value(self, formula: Any) -> bool:
        """A program that writes formulas without computing them stores nothing, or 0. Empty text is a value."""
        if formula.value is None:
            return bool(formula.data_type != "str")
        return self._never_computed and formula.value == 0

    def _source(self, name: str) -> bytes:
        with self._values[name]._get_source() as source:
            return bytes(source.read())

    def _cells(self, sheet: Any, last: int) -> Iterator[Sequence[Any]]:
        sheet.reset_dimensions()  # some programs state a wrong size, and openpyxl would stop there
        count = 0
        for cells in sheet.iter_rows(max_row=last):
            self._check_time()
            if (count := count + len(cells)) > MAX_SHEET_CELLS:
                raise InputError(
                    f"the sheet {quoted(sheet.title)} has more than the limit of {MAX_SHEET_CELLS:,} cells"
                )
            yield cells


def _inspect_archive(data: bytes) -> bool:
    """Refuse what is too large or no workbook. Returns whether it asks to have its formulas computed on opening."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile unpacks no part beyond the size that is stated for it.
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"unpacked, the workbook is larger than the limit of {MAX_UNPACKED_BYTES // 2**20} MiB")
        main = [name for name in archive.namelist() if re.fullmatch(r"xl/workbook\w*\.xml", name)]
        if not main:
            raise InputError("this is an archive, or a workbook that is not .xlsx; save the sheet as .xlsx or CSV")
        with archive.open(main[0]) as part:
            return bool(re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", part.read(MAX_UNPACKED_BYTES)))


def _load(data: bytes, *, data_only: bool) -> Any:
    try:
        import openpyxl

        version = tuple(map(int, openpyxl.__version__.split(".")[:2]))
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name == "openpyxl":
            raise InputError(f"a workbook needs openpyxl: {_INSTALL}") from None
        raise InputError(f"openpyxl does not load ({type(error).__name__}: {error}): {_INSTALL}") from None
    try:
        return openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)
    except Exception as error:
        if version < _OLDEST_OPENPYXL:
            raise InputError(f"openpyxl {openpyxl.__version__} is too old for this workbook: {_INSTALL}") from error
        raise


@contextmanager
def _failures_named() -> Iterator[None]:
    """A damaged file makes openpyxl raise errors of many kinds. Its warnings are about styles, which do not matter."""
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module="openpyxl")
            yield
    except (InputError, TimeoutError):
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
        raise InputError(f"the workbook cannot be read ({cause}); save it again, or save the sheet as CSV") from None


def _named_sheet(book: _Workbook, wanted: str) -> str:
    for name in book.names:
        if name.strip().lower() == wanted.strip().lower():
            return name
    raise InputError(f"there is no sheet {quoted(wanted)}; the workbook has {_listing(book.names)}")


def _only_sheet(book: _Workbook, has_header: Callable[[Sequence[Layout]], bool]) -> str:
    """If no sheet fits, one that is alone in holding anything is taken, so that the message can say what it lacks."""
    tops = {name: book.top(name) for name in book.visible}
    filled = [name for name, rows in tops.items() if any(any(row.cells) for row in rows)]
    fitting = [name for name in filled if has_header(_layouts(tops[name]))]
    if len(fitting) > 1:
        raise InputError(f"the sheets {_listing(fitting)} each hold a table; choose one with --sheet")
    if fitting or len(filled) == 1:
        return (fitting or filled)[0]
    if not filled:
        raise InputError(f"no visible sheet holds anything in its first {HEADER_WITHIN} lines")
    raise InputError(f"none of the sheets {_listing(filled)} has the needed columns; name one with --sheet to see why")


def _listing(names: Sequence[str]) -> str:
    return ", ".join(map(quoted, names[:20]))


def _layouts(rows: Sequence[SheetRow]) -> list[Layout]:
    """A sheet has no ragged edge, so every header is as wide as the widest row."""
    width = max((len(row.cells) for row in rows), default=0)
    return [
        Layout(rows[:at], SheetRow(line, cells + [""] * (width - len(cells))), rows[at + 1 :], None)
        for at, (line, cells) in enumerate(rows[:HEADER_WITHIN])
        if line <= HEADER_WITHIN
    ]


def _text(value: object) -> str:
    """A number has the 15 digits that a spreadsheet shows, so that 1.1*3 is 3.3. A date becomes text that says so."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float):
        return StoredNumber(f"{value:.15g}")
    if isinstance(value, int):
        return StoredNumber(value)
    return trimmed(str(value))
