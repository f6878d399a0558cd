"""The rule `Finds`: every run ends with a result, and so a state with that result exists.

    every run ends
    for each label:  known(label), and that no step is possible, imply the result
    ─────────────────────────────────────────────────────────────────────────────
    every run ends; a reachable state with no step has the result; some state has the result

For the last part, start anywhere and take steps while one is possible. A start exists, since its values are terms and
there is a resource to choose. That run ends, and its last state is reachable and has no step.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from proofs.logic.fields import formulas, once_each, one_of, settle
from proofs.logic.rules.ends import Ends
from proofs.logic.rules.rule import Rule, labelled
from proofs.logic.statements import Lemma
from proofs.logic.terms import Term, all_of, implies
from proofs.logic.vocabulary import there_is


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Finds(Rule):
    """Every run ends, `by` an `Ends`, and can stop only in a state with the properties in `result`. So one exists."""

    by: Ends
    result: Sequence[Term]

    def __post_init__(self) -> None:
        ends = one_of(self.name, "by", self.by, Ends)
        settle(self, given=(*ends.given, *formulas(self.given)), result=formulas(self.result))
        process, result = ends.by.process, all_of(*self.result)
        self._require_constant(process, self.given)
        self._require_of_state(process, [result])
        stops_with_it = implies(process.reachable & process.stopped, result)
        it_exists = there_is([variable for variable in process.state if variable in result.free], result)
        self._conclude(all_of(process.ends, stops_with_it, it_exists), [ends], [*self._stops_only_with(result)])

    def _stops_only_with(self, result: Term) -> Iterator[Lemma]:
        always = self.by.by
        for label in always.labels:
            given = once_each([*self.given, *always.known(label), always.process.stopped])
            yield Lemma(name=labelled(label, "a run stops only with the result"), given=given, goal=result)
