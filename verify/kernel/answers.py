"""`Asked`: a query together with what z3 and cvc5 said to it. `put` is how one comes about."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Protocol

from verify.kernel.smtlib import Query


@dataclass(frozen=True)
class Answer:
    status: str  # sat, unsat, unknown (which includes time-outs) or error
    reason: str = ""
    model: dict[str, str] = field(default_factory=dict)
    seconds: float = 0.0
    version: str = ""  # of the prover, on the machine that ran it; empty only if none was reached
    core: list[int] = field(default_factory=list)  # on request, the assertions that sufficed; only for hints


class Ask(Protocol):
    """Brings back a prover's answer to a text, within `seconds` or the run's own limit."""

    def __call__(self, prover: str, text: str, seconds: float | None = None) -> Answer: ...


@dataclass(frozen=True)
class Asked:
    query: Query
    z3: Answer
    cvc5: Answer | None = None

    def with_second_opinion(self, ask: Ask, seconds: float | None = None) -> Asked:
        """cvc5 gets the same text, which does not say what z3 answered."""
        return replace(self, cvc5=ask("cvc5", self.query.text(), seconds))

    @property
    def fault(self) -> str:
        """Why the answers cannot be used at all."""
        answers = [self.z3, self.cvc5] if self.cvc5 else [self.z3]
        if {answer.status for answer in answers} == {"sat", "unsat"}:
            return "z3 and cvc5 disagree"
        for answer in answers:
            if answer.status == "error":
                return answer.reason or "a prover failed"
        return ""

    def agreed(self, status: str) -> bool:
        """z3 says so, and cvc5 was asked, and neither disagrees nor fails."""
        return self.z3.status == status and self.cvc5 is not None and not self.fault


def put(query: Query, ask: Ask, seconds: float | None = None) -> Asked:
    return Asked(query, ask("z3", query.text(), seconds))
