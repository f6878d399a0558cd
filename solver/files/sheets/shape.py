"""What a table's rows are: resources with labels, sums of other rows, or the links of a network."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.errors import InputError, quoted
from solver.files.sheets.cells import is_date
from solver.files.sheets.headers import NAME, Header
from solver.files.sheets.layouts import SheetRow, Unstored
from solver.numbers.field import Number
from solver.numbers.parsing import holds_numbers

_LABELS = re.compile(r"(?:(?:road|route|link|lane|path|server|machine|resource)s?_?)?(?:name|label|id|no|nr)?")
_REMARKS = re.compile(r"(?:note|comment|remark|description|unit|type|status)s?")

_SUM = r"(?:grand |sub-? ?)?totals?|sums?|(?:gesamt|zwischen)?summe|(?:ins)?gesamt|somme|totale|totaal|suma|soma|razem"
_SUM = rf"{_SUM}|итого|всего|合计|总计|合計|σ|∑"
_MEAN = "average|avg|mean|mittelwert|durchschnitt|moyenne"
_SAYS_SUM = re.compile(rf"\W*(?:{_SUM})\W*")
_MENTIONS_SUM = re.compile(rf"\b(?:{_SUM})\b|∑")
_MENTIONS_MEAN = re.compile(rf"^\W*(?:{_MEAN})\b")
_NO_RESOURCE = re.compile(r"\W*(?:all|overall|median|min|minimum|max|maximum|count|players|budget)\W*")
_MOST_DOUBTS = 5  # warnings about single rows
_ROUNDING = 1000  # a displayed sum may be off by one part in so many

_ENDS = [
    *(("from", "to"), ("source", "target"), ("source", "sink"), ("source", "destination"), ("src", "dst")),
    *(("origin", "destination"), ("orig", "dest"), ("init", "term"), ("tail", "head"), ("von", "nach")),
]
_PERHAPS_ENDS = [("start", "end"), ("u", "v"), ("i", "j"), ("a", "b"), ("o", "d"), ("f", "t"), ("1", "2")]
_LINK = re.compile(r"(\w+) ?(?:->|→|[-–>]| to ) ?(\w+)")


def label_column(header: Header, rows: Sequence[SheetRow]) -> int | None:
    """The column `name`; or one called like `road` or `id`; or the first with text that tells the rows apart."""
    if (named := header.column(NAME)) is not None:
        return named
    free = [at for at in _free_columns(header, rows) if not _REMARKS.fullmatch(header.headings[at].short)]
    for at in free:
        if header.headings[at].short and _LABELS.fullmatch(header.headings[at].short):
            return at
    ends = _end_columns(header, _ENDS) or ()
    for at in free:
        texts = {row.cells[at] for row in rows if row.cells[at] and not holds_numbers(row.cells[at])}
        if at not in ends and (2 * len(texts) > len(rows) or (at == 0 and len(texts) > 1)):
            return at
    return None


def _free_columns(header: Header, rows: Sequence[SheetRow]) -> list[int]:
    """Those that hold something, and that the costs do not use."""
    others = (at for at in range(len(header.headings)) if at not in header.places)
    return [at for at in others if any(row.cells[at] for row in rows)]


def names(rows: Sequence[SheetRow], column: int, notes: list[str]) -> list[str]:
    """The labels, made unique: a blank one in the third row becomes r3, and a second "north" becomes "north (2)"."""
    labels = [_printable(row.cells[column]) for row in rows]
    taken, copies = set(labels), dict.fromkeys(labels, 0)
    result, renamed = [], []
    for place, (row, label) in enumerate(zip(rows, labels, strict=True), 1):
        copies[label] += 1
        name = label
        if not label or copies[label] > 1:
            name = f"{label} ({copies[label]})" if label else f"r{place}"
            while name in taken:
                name += "'"
            taken.add(name)
            renamed.append(f"line {row.line} is called {quoted(name)}, as its name is {'taken' if label else 'blank'}")
        result.append(name)
    if renamed:
        notes.append(renamed[0] + (f"; {len(renamed) - 1} more rows are renamed" if len(renamed) > 1 else ""))
    return result


def _printable(label: str) -> str:
    if isinstance(label, Unstored):
        return ""
    return " ".join(re.sub(r"[\x00-\x1f\x7f-\x9f\ufffe\uffff]", " ", label).split())


def captions(header: Header, rows: Sequence[SheetRow], label_at: int | None) -> list[str | None]:
    """What each row calls itself: its label, or a word such as "Total" in a column before it. None if nothing does."""
    first = min(header.places) if label_at is None else label_at
    before = [at for at in range(first) if at not in header.places]

    def caption(row: SheetRow) -> str | None:
        label = None if label_at is None else row.cells[label_at]
        if label:
            return label
        return next((row.cells[at] for at in before if _mentions_summary(row.cells[at])), label)

    return [caption(row) for row in rows]


def _mentions_summary(caption: str) -> bool:
    return bool(_MENTIONS_SUM.search(caption.lower()) or _MENTIONS_MEAN.search(caption.lower()))


def check_captions(header: Header, rows: Sequence[SheetRow], called: Sequence[str | None]) -> None:
    """Refuse a row that calls itself a sum and is the last, or that calls itself a summary and lacks a value."""
    for row, caption in zip(rows, called, strict=True):
        if caption and len(rows) > 1:
            last = row is rows[-1] and _SAYS_SUM.fullmatch(caption.lower())
            if last or (not all(row.cells[at] for at in header.places) and _mentions_summary(caption)):
                raise _sum_refused(row, caption)


def check_sums(
    rows: Sequence[SheetRow], called: Sequence[str | None], columns: Sequence[Sequence[Number]], notes: list[str]
) -> None:
    """Refuse a row whose caption and numbers both say that it sums up others. If only one says so, that is a note."""
    figures = [_Figures(column) for column in columns]
    doubts = []
    for at, (row, caption) in enumerate(zip(rows, called, strict=True)):
        words = (caption or "").lower()
        if _MENTIONS_SUM.search(words) and any(column.near_sum(at) for column in figures):
            raise _sum_refused(row, caption)
        if _MENTIONS_MEAN.search(words) and len(rows) > 2 and all(column.near_mean(at) for column in figures):
            raise _sum_refused(row, caption)
        if at > 1 and all(column.exact_sum(at) for column in figures):
            if caption == "":
                raise _sum_refused(row, caption)
            if row is rows[-1] and (at > 2 or len(figures) > 1):  # 1, 2, 3 is too common to mention
                doubts.append(f"line {row.line} is read as a resource, though it is the sum of the rows above")
        if _mentions_summary(words) or _NO_RESOURCE.fullmatch(words):
            doubts.append(f"line {row.line} is read as a resource, though it is called {quoted(caption)}")
    notes += doubts[:_MOST_DOUBTS]


def _sum_refused(row: SheetRow, caption: str | None) -> InputError:
    subject = quoted(caption) if caption else "the row without a name"
    return InputError(f"line {row.line}: {subject} looks like a sum or an average, not a resource; delete or rename it")


class _Figures:
    """One column's numbers. They are rounded to 18 places, since exact sums of many fractions grow without bound."""

    def __init__(self, values: Sequence[Number]) -> None:
        self.values = [value * 10**18 // 1 for value in values]
        self.above = [0]
        for value in self.values:
            self.above.append(self.above[-1] + value)

    def exact_sum(self, at: int) -> bool:
        """Whether the row is the sum of the rows above, and more than a copy of one of them."""
        value = self.values[at]
        return abs(value - self.above[at]) <= at and value > max(self.values[at - 1], self.values[0])

    def near_sum(self, at: int) -> bool:
        """Whether the row is about the sum of all others, or of up to 100 rows just above or below it."""
        parts = [self.above[-1] - self.values[at]]
        parts += (self.above[at] - self.above[start] for start in range(max(0, at - 100), at - 1))
        parts += (total - self.above[at + 1] for total in self.above[at + 3 : at + 102])
        return any(self._near(at, part) for part in parts if part)

    def near_mean(self, at: int) -> bool:
        """Whether the row is about the mean of all others."""
        return self._near(at, (self.above[-1] - self.values[at]) // (len(self.values) - 1))

    def _near(self, at: int, value: int) -> bool:
        return abs(self.values[at] - value) * _ROUNDING <= abs(value)


def check_parallel(header: Header, rows: Sequence[SheetRow], label_at: int | None, notes: list[str]) -> None:
    """Refuse rows that join different pairs of nodes. Where the header does not say so clearly, that is a note."""
    if (ends := _end_columns(header, _ENDS)) and len(links := _links(rows, ends)) > 1:
        (one, first), (other, second) = list(links.items())[:2]
        start, end = (quoted(header.headings[at].text) for at in ends)
        raise InputError(
            f"this is a network, and routes are not modelled: line {first} joins {quoted(one[0])} to {quoted(one[1])}, "
            f"but line {second} joins {quoted(other[0])} to {quoted(other[1])}; "
            f"if the rows are parallel all the same, delete the columns {start} and {end}"
        )
    if any(map(_form_a_path, _possible_links(header, rows, label_at))):
        notes.append("the rows look like the links of a network, but are read as parallel: each player takes one")


def _end_columns(header: Header, pairs: Sequence[tuple[str, str]]) -> tuple[int, int] | None:
    """Headers such as "From node", source_id and ToNode count by the word that is left."""
    words = {
        re.sub(
            r"_|(?:node|zone|vertex|junction|station|city)(?:_?(?:id|no|name))?|_(?:id|no|name)$", "", each.short
        ): at
        for at, each in enumerate(header.headings)
        if at not in header.places
    }
    return next(((words[start], words[end]) for start, end in pairs if start in words and end in words), None)


def _links(rows: Sequence[SheetRow], ends: tuple[int, int]) -> dict[tuple[str, str], int]:
    """The first line of each pair of nodes. A blank end repeats the one above, and a pair of dates is no link."""
    links: dict[tuple[str, str], int] = {}
    seen: set[tuple[str, str]] = set()
    start = end = ""
    for row in rows:
        start, end = row.cells[ends[0]] or start, row.cells[ends[1]] or end
        if start and end and (start.lower(), end.lower()) not in seen and not is_date(start):
            seen.add((start.lower(), end.lower()))
            links[start, end] = row.line
    return links


def _possible_links(header: Header, rows: Sequence[SheetRow], label_at: int | None) -> Iterator[list[tuple[str, str]]]:
    """From columns such as u and v, from any two neighbouring columns of text, and from labels such as A-B."""
    if ends := _end_columns(header, _PERHAPS_ENDS):
        yield list(_links(rows, ends))
    texts = [at for at in _free_columns(header, rows) if not holds_numbers(rows[0].cells[at])]
    for ends in pairwise(texts):
        yield list(_links(rows, ends))
    if label_at is not None:
        yield [(link[1], link[2]) for row in rows if (link := _LINK.fullmatch(row.cells[label_at]))]


def _form_a_path(links: Sequence[tuple[str, str]]) -> bool:
    """Whether one link ends where another starts, among three nodes or more and with no loop."""
    starts, ends = {start for start, _ in links}, {end for _, end in links}
    return bool(starts & ends) and len(starts | ends) > 2 and all(start != end for start, end in links)
