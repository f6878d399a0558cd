"""Controls that are made from the lemmas of a rule."""

from collections.abc import Sequence
from dataclasses import replace

from proofs.logic.rules import Rule
from proofs.logic.statements import Lemma
from proofs.logic.terms import TRUE, Term


def altered(
    rule: Rule,
    derived: str,
    name: str,
    *,
    without: Term | None = None,
    given: Sequence[Term] = (),
    goal: Term | None = None,
) -> Lemma:
    """The `derived` lemma of this name, with one premise fewer, further premises, or another goal.

    If an edit has left the rule with no such lemma, the result is a true one. That is no control, so the claim goes red
    and says why.
    """
    for part in rule.parts:
        if isinstance(part, Lemma) and part.name == derived:
            kept = [premise for premise in part.given if premise is not without]
            return replace(part, name=name, given=[*kept, *given], goal=part.goal if goal is None else goal)
    return Lemma(name=f"{name}, but “{rule.name}” derives no lemma “{derived}”", goal=TRUE)
