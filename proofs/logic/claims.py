"""`Claim`: words, beside the conclusion that is checked."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass

from proofs.logic.computations import Computation
from proofs.logic.fields import list_of, settle
from proofs.logic.statements import Example, Lemma, Statement, brief
from proofs.logic.tables import CaseTable
from solver import InputError

Obligation = Statement | Computation | CaseTable | Example
Control = Lemma | Computation

# While a user's file runs, this holds a list of every claim made, so that none goes unchecked.
MADE: ContextVar[list[Claim]] = ContextVar("MADE")


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Claim:
    """It holds when its conclusion is proved, with all that this uses, and each control is refuted with a model.

    `obligations` are further checks; with no `conclusion`, they are it. Claims whose conclusions the proof uses are
    premises. `premises` names more by id, and the search tries their conclusions. `trusts` lists any step in prose from
    the conclusion to the words.

    >>> from proofs import profile
    >>> x = profile("x")
    >>> Claim(id="top", statement="No load is above n.", conclusion=Lemma(name="M ≤ n", goal=x.top <= x.players))
    Claim “top”: No load is above n.
      conclusion: M ≤ n
    """

    id: str
    statement: str
    conclusion: Sequence[Obligation] | Obligation = ()
    obligations: Sequence[Obligation] = ()
    controls: Sequence[Control] = ()
    premises: Sequence[str] = ()
    paper: str = ""
    trusts: Sequence[str] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.id, str) or not re.fullmatch(r"[A-Za-z0-9][\w./-]{0,79}", self.id, re.ASCII):
            raise InputError(f"id: {self.id!r} must be up to 80 letters, digits and the signs - _ . /")
        conclusion = [self.conclusion] if isinstance(self.conclusion, Obligation) else self.conclusion
        settle(
            self,
            conclusion=list_of(self.id, "conclusion", conclusion, Obligation),
            obligations=list_of(self.id, "obligations", self.obligations, Obligation),
            controls=list_of(self.id, "controls", self.controls, Control),
            premises=list_of(self.id, "premises", self.premises, str),
            trusts=list_of(self.id, "trusts", self.trusts, str),
        )
        if all(isinstance(part, Example) for part in self.concluded):
            raise InputError(f"{self.id}: a claim needs a conclusion, or at least one obligation to prove")
        MADE.get([]).append(self)

    @property
    def concluded(self) -> Sequence[Obligation]:
        """The parts that the claim's words are about."""
        assert isinstance(self.conclusion, tuple)
        return self.conclusion or self.obligations

    @property
    def parts(self) -> Sequence[Obligation]:
        """The conclusion, and then the further checks."""
        return list(dict.fromkeys([*self.concluded, *self.obligations]))

    def __repr__(self) -> str:
        words = textwrap.fill(f"Claim “{self.id}”: {self.statement}", 110, subsequent_indent="    ")
        return f"{words}\n  conclusion: {brief('; '.join(str(part.name) for part in self.concluded))}"


def statements_in(parts: Iterable[Obligation]) -> list[Statement]:
    """The statements among the parts, with a table's lemmas in its place."""
    found: list[Statement] = []
    for part in parts:
        if isinstance(part, CaseTable):
            found += part.lemmas()
        elif isinstance(part, Statement):
            found.append(part)
    return found
