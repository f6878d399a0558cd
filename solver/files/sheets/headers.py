"""Finding a table's header, and in it the columns that are wanted."""

import re
import unicodedata
from collections.abc import Sequence
from difflib import get_close_matches
from functools import lru_cache
from typing import NamedTuple

from solver.errors import InputError, quoted
from solver.files.sheets.delimited import DELIMITERS
from solver.files.sheets.layouts import HEADER_WITHIN, Layout

NAME = ("name", "names", "resource")
COEFFICIENT = ("coefficient", "coefficients")
COST = ("cost", "costs")

Spellings = tuple[str, ...]  # of one column, the usual one first

_UNIT = re.compile(r"[(\[（][^()\[\]（）]*[)\]）]$|%$")
_COMPARED = 100  # columns of a line, in the search for a misspelt one
_LONGEST_TITLE = 200  # characters


class Heading(NamedTuple):
    """A header's cell. A formula may call "Free-flow time (min)" by `full`, free_flow_time_min, or `short`."""

    text: str
    full: str
    short: str
    unit: str


class Header(NamedTuple):
    """The chosen layout, its headings, the columns that it was chosen for, and where those are."""

    layout: Layout
    headings: list[Heading]
    wanted: Sequence[Spellings]
    places: list[int]

    def column(self, spellings: Spellings) -> int | None:
        """Where another column is, if there is one of that name."""
        others = [heading("") if at in self.places else each for at, each in enumerate(self.headings)]
        return _column(others, spellings, self.layout.header.line)


@lru_cache(maxsize=2**14)
def heading(text: str) -> Heading:
    """What a header's cell may be called."""
    plain = unicodedata.normalize("NFC", text[:_LONGEST_TITLE]).lower()
    unit = _UNIT.search(plain)
    if unit is None or unit.start() == 0:
        return Heading(text, _joined(plain), _joined(plain), "")
    return Heading(text, _joined(plain), _joined(plain[: unit.start()]), unit[0].strip("()[]（）"))


def _joined(text: str) -> str:
    """A cell that holds a delimiter may be a whole line split in the wrong way, so the delimiter stays in its name."""
    return re.sub(rf"[^\w{DELIMITERS}]+", "_", text.strip(" \n()[]（）:#*."))


def has_header(layouts: Sequence[Layout], choices: Sequence[Sequence[Spellings]]) -> bool:
    """Whether some layout has all the columns of some choice."""
    return any(_has_all(_headings(layout), wanted) for layout in layouts for wanted in choices)


def find_header(layouts: Sequence[Layout], choices: Sequence[Sequence[Spellings]]) -> Header | None:
    """The layout that has all the columns of a choice. Earlier choices, and then earlier layouts, win a tie."""
    seen = [(layout, _headings(layout)) for layout in layouts]
    found = [
        Header(layout, headings, wanted, [])
        for wanted in choices
        for layout, headings in seen
        if _has_all(headings, wanted)
    ]
    if not found:
        return None
    best = max((header for header in found if not _is_title(header, found)), key=_plausibility)
    places = (_column(best.headings, spellings, best.layout.header.line) for spellings in best.wanted)
    return best._replace(places=[place for place in places if place is not None])


def _is_title(header: Header, found: Sequence[Header]) -> bool:
    """A title may be the word "Costs" alone, just above the header."""
    if sum(bool(each.text) for each in header.headings) > 1:
        return False
    just_above = ([row.line for row in other.layout.titles if any(row.cells)][-1:] for other in found)
    return [header.layout.header.line] in just_above


def _plausibility(header: Header) -> tuple[bool, ...]:
    """A line with a name column wins, then one with more cells, then one whose columns are called just as wanted."""
    names = {each.full for each in header.headings}
    several = sum(bool(each.text) for each in header.headings) > 1
    unitless = all(names.intersection(spellings) for spellings in header.wanted)
    return not names.isdisjoint(NAME), several, len(header.headings) > 1, unitless


def _headings(layout: Layout) -> list[Heading]:
    return [heading(cell) for cell in layout.header.cells]


def _has_all(headings: Sequence[Heading], wanted: Sequence[Spellings]) -> bool:
    names = _names(headings)
    return all(names.intersection(spellings) for spellings in wanted)


def _names(headings: Sequence[Heading]) -> set[str]:
    return {name for each in headings for name in (each.full, each.short) if name}


def _column(headings: Sequence[Heading], spellings: Spellings, line: int) -> int | None:
    for names in ([each.full for each in headings], [each.short for each in headings]):
        for spelling in spellings:
            places = [at for at, name in enumerate(names) if name == spelling]
            if len(places) == 1:
                return places[0]
            if places:
                one, other = (headings[at] for at in places[:2])
                if one.full == other.full:
                    raise InputError(f"line {line}: the column {spelling!r} occurs twice")
                raise InputError(
                    f"line {line}: {spelling!r} may mean the column {quoted(one.text)} or {quoted(other.text)}; "
                    f"rename one, or write {one.full} or {other.full} in --cost"
                )
    return None


def no_cost_column(layouts: Sequence[Layout]) -> InputError:
    """Why a table without --cost has no header."""
    for layout in layouts:
        for each in _headings(layout)[:_COMPARED]:
            if not set(each.short).isdisjoint(DELIMITERS):
                continue
            if close := get_close_matches(each.short[:40], (*COEFFICIENT, *COST), 1, 0.75):
                meant = COST[0] if close[0] in COST else COEFFICIENT[0]
                return InputError(
                    f"line {layout.header.line}: unknown column {quoted(each.text)}; did you mean {meant!r}?"
                )
    return InputError(
        f"no header 'name,coefficient' in the first {HEADER_WITHIN} lines, nor 'name,cost'; "
        "for a formula in other columns, give --cost"
    )


def no_such_column(layouts: Sequence[Layout], variables: Sequence[str]) -> InputError:
    """Why no header has the columns that --cost names. The line that comes closest is taken for the header."""
    wanted = {variable.lower() for variable in variables}

    def closeness(layout: Layout) -> tuple[int, int]:
        names = _names(_headings(layout))
        return len(names & wanted), sum(name[0].isalpha() for name in names)

    if not layouts:
        return InputError(f"there is no header in the first {HEADER_WITHIN} lines")
    layout = max(layouts, key=closeness)
    headings = _headings(layout)
    missing = next(variable for variable in variables if variable.lower() not in _names(headings))
    columns = [each.short for each in headings if each.short]
    if missing == "X":
        hint = "the load is a small x"
    elif close := get_close_matches(missing.lower()[:40], [name for name in columns if name not in wanted], 1, 0.7):
        hint = f"did you mean {quoted(close[0])}?"
    else:
        hint = f"the header has {', '.join(map(quoted, columns[:20])) or 'none'}, and the load is x"
    return InputError(f"line {layout.header.line}: --cost names the unknown column {quoted(missing)}; {hint}")
