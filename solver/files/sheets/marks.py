"""The decimal mark: one decision for a whole table, its formulas and lists included.

A number such as 1,5 or 1.234.567 fits only one mark, and so *shows* it. One such as 1.234 fits both, and is *doubtful*.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solver.errors import InputError, quoted
from solver.files.sheets.layouts import Cell, StoredNumber

_OTHER = {".": ",", ",": "."}
_SPACES = " \u00a0\u202f\u2009'’"  # between thousands, with either mark
_GROUPED = r"[1-9][0-9]{{0,2}}(?:{0}[0-9]{{3}})+"
_THOUSANDS = {sign: re.compile(_GROUPED.format(re.escape(sign))) for sign in _OTHER}
_SEPARATORS = {mark: f"[{other}{_SPACES}]" for mark, other in _OTHER.items()}
_WITH_SEPARATORS = {
    mark: re.compile(rf"(?<![0-9.,]){_GROUPED.format(signs)}(?![0-9]|{signs}[0-9])")
    for mark, signs in _SEPARATORS.items()
}
_LITERAL = re.compile(rf"(?<![0-9.,])(?:[0-9]{{1,3}}[{_SPACES}](?=[0-9]{{3}})){{0,9}}[0-9.,]*[0-9](?:[eE][-+]?[0-9]+)?")


class MarkEvidence(NamedTuple):
    """For each mark, the first number that shows it; and for each sign, the first doubtful number with it."""

    shown: dict[str, Cell]
    doubtful: dict[str, Cell]


def evidence(cells: Iterable[Cell]) -> MarkEvidence:
    """What the numbers in these cells say about the mark."""
    found = MarkEvidence({}, {})
    for cell, literal in _marked_literals(cells):
        signs = re.findall("[.,]", literal)
        last = signs[-1]
        if not _THOUSANDS[last].fullmatch(literal):
            kind, key = found.shown, last
        elif len(signs) == 1:
            kind, key = found.doubtful, last
        else:
            kind, key = found.shown, _OTHER[last]
        if key not in kind:
            kind[key] = cell._replace(text=literal)
    return found


def _marked_literals(cells: Iterable[Cell]) -> Iterator[tuple[Cell, str]]:
    for cell in cells:
        if ("." in cell.text or "," in cell.text) and not isinstance(cell.text, StoredNumber):
            yield from ((cell, text) for text in _LITERAL.findall(cell.text) if "." in text or "," in text)


def shown_mark(used: MarkEvidence, given: str | None) -> str | None:
    """The mark that --decimal gives, or that the numbers show. They must all agree."""
    if given is not None:
        if odd := used.shown.get(_OTHER[given]):
            raise InputError(f"{odd.place} {quoted(odd.text)} does not have the decimal mark {given!r} of --decimal")
        return given
    if len(used.shown) == 2:
        (first, _, one), (second, _, two) = sorted(used.shown.values())
        raise InputError(f"line {second}: {quoted(two)} has another decimal mark than {quoted(one)} on line {first}")
    return next(iter(used.shown), None)


def decimal_mark(
    used: MarkEvidence, listed: MarkEvidence, unused: Iterable[Cell], delimiter: str | None, notes: list[str]
) -> str:
    """The table's mark, or a refusal if a doubtful number could still be read in both ways.

    `listed` is about the values of lists that are parted by commas. Those cannot have a decimal comma, so they may have
    a point in any table, but only if no number in that table is doubtful.
    """
    shown, doubtful = shown_mark(used, None), listed.doubtful | used.doubtful
    if not doubtful or shown == ".":
        return shown or "."
    first = min(doubtful.values())
    if shown == ",":
        if listed.shown or listed.doubtful:
            raise _ambiguous(listed.doubtful.get(".", first), ",")
        return ","
    if "." in listed.shown:
        if "," in doubtful:
            raise _ambiguous(doubtful[","], ".")
        return "."
    # No number shows the mark. Programs that write a decimal comma part their cells with semicolons.
    usual = "," if delimiter == ";" else "."
    if _OTHER[usual] in doubtful:
        raise _ambiguous(doubtful[_OTHER[usual]], usual)
    if delimiter is None or list(evidence(unused).shown) == [_OTHER[usual]]:
        raise _ambiguous(first, usual)
    notes.append(
        f"{first.place} {first.text!r} is read as a decimal, not as {first.text.replace(usual, '')}; "
        "--decimal names the decimal mark"
    )
    return usual


def _ambiguous(cell: Cell, mark: str) -> InputError:
    whole, decimal = re.sub("[.,]", "", cell.text), re.sub("[.,]", mark, cell.text)
    if decimal == cell.text:  # a fourth digit settles it
        decimal += "0"
    return InputError(
        f"{cell.place} {cell.text!r} is ambiguous; write {whole} or {decimal}, or name the decimal mark with --decimal"
    )


def plain_digits(text: str, mark: str) -> str:
    """Each number in the text with a decimal point, and without thousands separators."""
    if isinstance(text, StoredNumber) or text.isdigit():
        return str(text)
    ungrouped = _WITH_SEPARATORS[mark].sub(lambda found: re.sub(_SEPARATORS[mark], "", found[0]), text)
    return ungrouped.replace(mark, ".")
