"""What one cell means: a number, a polynomial or a list. What could mean two things is refused."""

import re

from solver.errors import InputError, quoted
from solver.files.sheets.layouts import Cell, Unstored
from solver.files.sheets.marks import plain_digits
from solver.limits import MAX_LIST_LENGTH, MAX_NUMBER_LENGTH
from solver.numbers.field import Number
from solver.numbers.formulas import A_NUMBER, A_POLYNOMIAL, Formula, plain_decimal
from solver.numbers.polynomials import Polynomial, X, lifted

_AMOUNT = r"[0-9][0-9.,'’\s]*+%?"  # it gives nothing back, so a long cell is matched in one pass
_MONTH = "(?:jan|feb|m[aä]r|apr|ma[iy]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}"
_DATE = re.compile(
    r"(?:[0-9]{4}([-/.])[0-9]{1,2}\1[0-9]{1,2}"  # 2024-03-01
    r"|[0-9]{1,2}([-/.])[0-9]{1,2}\2(?:[0-9]{2}){1,2})(?:[ T].*)?"  # 1/3/24
    r"|0[1-9]/[0-9]+|[0-9]+/0[1-9]"  # 01/03, which no one writes for a third
    rf"|(?:[0-9]{{1,2}}[-/. ]+)?{_MONTH}(?:[-/., ]+[0-9]{{1,4}}){{1,2}}|[0-9]{{1,2}}[-/. ]+{_MONTH}"  # 1-Mar
    r"|(?:[0-9]+ days?, )?[0-9]+(?::[0-9.]{2,}){1,2}(?: ?[ap]m)?",  # 12:30
    re.IGNORECASE,
)
_LOOKALIKES = (
    (_DATE, "a date or a time; format the cell as a number"),
    (
        re.compile(rf"{_AMOUNT}(?:\s*(?:[-−‐‑–—~…]|to)\s*{_AMOUNT})++"),
        "a range; write one number, or put = before a difference",
    ),
    (re.compile(rf"\(\s*{_AMOUNT}\)"), "an accountant's negative number; leave out the brackets"),
    (re.compile(r"[0-9]+ +[1-9][0-9]*/[0-9]+"), "a whole number and a fraction; put + between them, or no space"),
)


def is_date(text: str) -> bool:
    """Whether the text looks like a date or a time of day."""
    return bool(_DATE.fullmatch(text))


def checked(cell: Cell) -> Cell:
    """The cell, unless arithmetic would turn it into a number that its author did not mean, such as 1800-2000."""
    if isinstance(cell.text, Unstored):
        raise InputError(
            f"{cell.place}: the cell {cell.text} is a formula without a stored value; "
            "have a spreadsheet program compute the workbook, and save it"
        )
    if len(cell.text) > MAX_NUMBER_LENGTH:
        raise InputError(f"{cell.place}: {quoted(cell.text)} is longer than {MAX_NUMBER_LENGTH} characters")
    if cell.text.replace(".", "", 1).isdigit():
        return cell
    for pattern, kind in _LOOKALIKES:
        if pattern.fullmatch(cell.text):
            raise InputError(f"{cell.place} {quoted(cell.text)} is ambiguous: it looks like {kind}")
    return cell


def number(cell: Cell, mark: str) -> Number:
    """A number, a percentage, or arithmetic such as K/2-1/4."""
    value = _computed(cell, mark, A_NUMBER, {})
    assert not isinstance(value, Polynomial)
    return value


def polynomial(cell: Cell, mark: str) -> Polynomial:
    """The same, where the load x may occur."""
    return lifted(_computed(cell, mark, A_POLYNOMIAL, {"x": X}))


def _computed(cell: Cell, mark: str, wanted: str, names: dict[str, Polynomial]) -> Number | Polynomial:
    text = plain_digits(cell.text, mark)
    if (plain := plain_decimal(text)) is not None:
        return plain
    try:
        return Formula(text, wanted, spreadsheet=True).value(names)
    except InputError as error:
        raise InputError(f"{cell.place}: {quoted(cell.text)} {error}") from None


def is_list(cell: Cell) -> bool:
    """A list of costs stands in square brackets."""
    return cell.text.startswith("[") and cell.text.endswith("]")


def list_values(cell: Cell, mark: str | None, players: int) -> list[Cell]:
    """Semicolons part the values if there are any, and commas otherwise. `mark` is the table's, if that is known.

    In [1,5, 2,5] only some commas have a space after them. The others are decimal commas if the table has those, and
    part values if that gives just one for each load.
    """
    inner = cell.text[1:-1]
    if ";" in inner:
        texts = inner.split(";")
    elif not (re.search(r",\s", inner) and re.search("[0-9],[0-9]", inner)):
        texts = inner.split(",")
    elif mark == ",":
        texts = re.split(r",\s", inner)
    elif inner.count(",") + 1 == players:
        texts = inner.split(",")
    else:
        raise InputError(f"{cell.place} {quoted(cell.text)} is ambiguous; part the list's values with semicolons")
    if len(texts) > MAX_LIST_LENGTH:
        raise InputError(f"{cell.place}: more than the limit of {MAX_LIST_LENGTH} values")
    return [Cell(cell.line, f"{cell.column}[{index}]", text.strip()) for index, text in enumerate(texts)]
