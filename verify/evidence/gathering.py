"""`Search` gathers the evidence for a claim: by a stored hint if one still works, and otherwise by new attempts."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from proofs.logic.computations import Computation
from proofs.logic.statements import Lemma, Statement
from verify.evidence.attempts import GLANCE, QUICK_SAMPLE, Attempts, Tell
from verify.evidence.hints import Finding, Hints, finding_of, model_in
from verify.evidence.proving.cores import narrowest, query_in
from verify.evidence.proving.routes import ROUTES
from verify.evidence.refuting.accepting import accepted
from verify.evidence.refuting.records import record_of
from verify.evidence.refuting.shrinking import shrunk
from verify.kernel.answers import Ask, put
from verify.kernel.counterexamples import denial
from verify.kernel.tasks import Task
from verify.kernel.verdicts import Evidence

_DAMAGED = (KeyError, IndexError, TypeError, ValueError, AttributeError)  # what reading a damaged hint may raise


def _tell_nobody(_: str) -> None:
    pass


def _for_a_reader(evidence: Evidence) -> Evidence:
    """With a smaller counterexample, if there is one."""
    found = evidence.counterexample
    if found is None or found.run is not None:
        return evidence
    smaller = accepted(found.statement, shrunk(found.model, denial(found.statement)))
    return replace(evidence, counterexample=smaller or found)


@dataclass(frozen=True)
class Search:
    """`cited` are the conclusions of the premises that the claim names."""

    ask: Ask
    hints: Hints = field(default_factory=Hints)
    claim: str = ""
    cited: Sequence[Statement] = ()
    tell: Tell = _tell_nobody

    def gather(self, task: Task) -> Evidence:
        lemma = task.statement
        if isinstance(lemma, Computation):
            return Evidence(note=f"the computation has no result: {lemma.outcome.text}")  # shown only if that is so
        evidence = self.by_hint(lemma, may_stray=not task.example)
        if evidence is None:
            attempts = self.attempts(lemma, may_stray=not task.example)
            evidence = attempts.decide(expect_model=task.role != "proof")
            evidence = self.remembered(lemma, _for_a_reader(evidence) if task.role == "proof" else evidence)
            if evidence.counterexample:
                evidence = replace(evidence, asked=record_of(evidence.counterexample, self.ask))
        asked = evidence.asked
        if asked is None or asked.z3.status not in ("sat", "unsat"):
            return evidence
        is_hopeless = not asked.query.is_linear and "I" in asked.query.logic
        return replace(evidence, asked=asked.with_second_opinion(self.ask, GLANCE if is_hopeless else None))

    def attempts(self, lemma: Lemma, *, may_stray: bool = True) -> Attempts:
        return Attempts(lemma, self.ask, self.tell, self.cited, may_stray=may_stray)

    def quick_model(self, lemma: Lemma, *, searches: int = 0, sampling: bool = True) -> Evidence | None:
        """By a hint, by sampling, or by so many searches of small games."""
        if evidence := self.by_hint(lemma, may_stray=False):
            return evidence
        attempts = self.attempts(lemma, may_stray=False)
        found = attempts.by_sampling(QUICK_SAMPLE if sampling else 0) or next(
            filter(None, attempts.by_small_games(searches)), None
        )
        return found and self.remembered(lemma, found)

    def by_hint(self, lemma: Lemma, *, may_stray: bool) -> Evidence | None:
        finding = self.hints.look_up(lemma)
        evidence = None if finding is None else self._follow(lemma, finding)
        if finding is None or evidence is None:
            return None
        if evidence.counterexample and evidence.counterexample.strayed and not may_stray:
            return None
        self.hints.keep(lemma, self.claim, finding)
        return evidence

    def _follow(self, lemma: Lemma, finding: Finding) -> Evidence | None:
        try:
            if "route" not in finding:
                found = accepted(lemma, model_in(lemma, finding))
                return Evidence(counterexample=found) if found else None
            query = query_in(lemma, self.cited, finding)
        except _DAMAGED:
            return None
        asked = put(query, self.ask)
        return Evidence(asked=asked, route=finding["route"]) if asked.z3.status == "unsat" else None

    def remembered(self, lemma: Lemma, evidence: Evidence) -> Evidence:
        """With a file for hints, the evidence becomes one."""
        found, asked = evidence.counterexample, evidence.asked
        if self.hints.path is None:
            return evidence
        if found is not None and found.run is None:
            self.hints.keep(lemma, self.claim, finding_of(lemma, found.model))
        elif asked is not None and asked.z3.status == "unsat" and evidence.route:
            self.hints.keep(
                lemma, self.claim, narrowest(lemma, self.cited, ROUTES[evidence.route], asked.query, self.ask)
            )
        return evidence
