"""A case table: `CaseTable`, its `Row`s, and `at_most` for a cell. It stands for the lemmas that `lemmas` lists."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from proofs.logic.fields import dict_of, formulas, list_of, settle
from proofs.logic.statements import Instance, Lemma, SeveralInstances, Statement
from proofs.logic.terms import TRUE, Term, Value, all_of, any_of, formula, lift
from solver import InputError


class AtMost(NamedTuple):
    bound: Term


def at_most(bound: Value) -> AtMost:
    """A cell of a `Row` that stands for every value up to this bound."""
    return AtMost(lift(bound))


@dataclass(frozen=True, eq=False, init=False)
class Row:
    """One case: a value or `at_most(…)` for each column, and a further condition. `then` is also proved of the case."""

    cells: tuple[Term | AtMost, ...]
    when: Term
    then: Term

    def __init__(self, *cells: Value | AtMost, when: Term = TRUE, then: Term = TRUE) -> None:
        terms = tuple(cell if isinstance(cell, AtMost) else lift(cell) for cell in cells)
        settle(self, cells=terms, when=formula(when), then=formula(then))


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class CaseTable:
    """Under `given`, `whenever` leads to one of the rows. If `exact`, each row also implies `whenever`."""

    name: str
    given: Sequence[Term] = ()
    whenever: Term
    columns: Mapping[str, Term]
    rows: Sequence[Row]
    exact: bool = False
    using: Sequence[Instance | Statement | SeveralInstances] = ()

    def __post_init__(self) -> None:
        settle(
            self,
            given=formulas(self.given),
            whenever=formula(self.whenever),
            columns=dict_of(self.name, "columns", self.columns, lift),
            rows=list_of(self.name, "rows", self.rows, Row),
            using=list_of(self.name, "using", self.using, Instance | Statement | SeveralInstances),
        )
        for number, row in enumerate(self.rows, 1):
            if len(row.cells) != len(self.columns):
                counts = f"{len(row.cells)} cells for {len(self.columns)} columns"
                raise InputError(f"{self.name}: row {number} has {counts}")

    def case(self, row: Row) -> Term:
        """The row as a formula."""
        conditions = [
            column <= cell.bound if isinstance(cell, AtMost) else column == cell
            for column, cell in zip(self.columns.values(), row.cells, strict=True)
        ]
        return all_of(*conditions, row.when)

    def about(self, name: str, more: Sequence[Term], goal: Term) -> Lemma:
        """A lemma under the table's premises, and `more`."""
        return Lemma(name=name, given=[*self.given, *more], goal=goal, using=self.using)

    def lemma(self, *, without: Row | None = None, name: str = "") -> Lemma:
        """That the rows cover the event. Without one of them, this is a natural control."""
        cases = any_of(*(self.case(row) for row in self.rows if row is not without))
        return self.about(name or f"{self.name}: the rows cover every case", [self.whenever], cases)

    def lemmas(self) -> list[Lemma]:
        """All that the table says."""
        return list(self._lemmas)

    @cached_property
    def _lemmas(self) -> tuple[Lemma, ...]:
        covers = self.lemma()
        lemmas = [covers]
        if self.exact:
            lemmas.append(self.about(f"{self.name}: every row implies the event", [covers.goal], self.whenever))
        for number, row in enumerate(self.rows, 1):
            if row.then is not TRUE:
                name = f"{self.name}: the consequence of row {number}"
                lemmas.append(self.about(name, [self.whenever, self.case(row)], row.then))
        return tuple(lemmas)

    def __repr__(self) -> str:
        return f"CaseTable “{self.name}”: {len(self.rows)} rows, with the columns {', '.join(self.columns)}"
