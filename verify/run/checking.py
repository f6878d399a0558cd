"""From the selected claims to their results: the evidence, the scopes, the kernel's verdicts, and real runs."""

import time
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from proofs.logic.claims import Claim, Obligation, statements_in
from proofs.logic.processes import processes_in
from proofs.logic.rules import Always, Rule
from proofs.logic.statements import Statement
from proofs.logic.terms import TRUE
from verify.evidence.coverage import Coverage, coverage_of
from verify.evidence.gathering import Search
from verify.evidence.hints import Hints
from verify.evidence.refuting.runs import find_run
from verify.kernel.answers import Ask
from verify.kernel.counterexamples import Counterexample
from verify.kernel.tasks import Outline, Task
from verify.kernel.verdicts import Check, Evidence, Verdict, judge
from verify.reports.claims import Result
from verify.run.selection import Selection
from verify.run.session import Job, Session

Progress = Callable[[int, int, str], None]  # tasks done, tasks in all, the claim in hand
Trying = Callable[[str], None]  # what a long search is trying

_MOST_RUN_SEARCHES = 3  # for one claim
_PATIENCE = 2.0  # seconds before a search says what it is trying


class Checking:
    def __init__(
        self,
        selection: Selection,
        session: Session,
        hints: Hints,
        progress: Progress | None = None,
        trying: Trying | None = None,
    ) -> None:
        self.selection, self.session, self.hints, self.progress, self.trying = (
            selection,
            session,
            hints,
            progress,
            trying,
        )
        self.evidence: dict[Task, Evidence] = {}
        self.coverage: dict[Obligation, Coverage] = {}
        self.extra_seconds: defaultdict[str, float] = defaultdict(float)  # by claim, beside those of its tasks
        self._done = self._total = 0

    def results(self) -> list[Result]:
        """Each claim after its premises."""
        whole = [
            self.selection.outline(claim) for claim in self.selection.claims if claim not in self.selection.as_needed
        ]
        self.gather(whole)
        self.assess([outline.claim for outline in whole])
        outlines = {outline.claim.id: outline for outline in whole}
        for claim in reversed(self.selection.as_needed):
            if needed := self._as_far_as_needed(claim):
                outlines[claim.id] = needed
        verdicts: dict[str, Verdict] = {}
        results = []
        for outline in (outlines[claim.id] for claim in self.selection.claims if claim.id in outlines):
            used = replace(outline, premises=tuple(name for name in outline.premises if name in outlines))
            results.append(self._result(used, verdicts))
            verdicts[outline.claim.id] = results[-1].verdict
        return results

    def _job(self, claim: Claim, name: str, work: Callable[[Search], Any]) -> Job[Any]:
        def run(ask: Ask) -> Any:
            start = time.monotonic()

            def tell(what: str) -> None:
                if self.trying and time.monotonic() - start > _PATIENCE:
                    self.trying(f"{claim.id}: {name}: trying {what}")

            return work(Search(ask, self.hints, claim.id, self.selection.cited(claim), tell))

        return Job(claim.id, name, run)

    def gather(self, outlines: Sequence[Outline]) -> None:
        owners = {task: outline.claim for outline in outlines for task in outline.tasks if task not in self.evidence}
        jobs = [self._job(claim, task.name, partial(Search.gather, task=task)) for task, claim in owners.items()]
        self._total += len(jobs)
        for task, (found, seconds) in zip(owners, self.session.each(jobs, self._count), strict=True):
            self.evidence[task] = replace(found, seconds=seconds)

    def _count(self, claim: str) -> None:
        self._done += 1
        if self.progress:
            self.progress(self._done, self._total, claim)

    def assess(self, claims: Sequence[Claim]) -> None:
        """The scope and the warnings of each part that an author wrote."""
        owners = {part: claim for claim in claims for part in claim.parts}
        jobs = [self._job(claim, part.name, partial(coverage_of, part)) for part, claim in owners.items()]
        for (part, claim), (found, seconds) in zip(owners.items(), self.session.each(jobs), strict=True):
            self.coverage[part] = found
            self.extra_seconds[claim.id] += seconds

    def _as_far_as_needed(self, claim: Claim) -> Outline | None:
        """The claim with only the facts that this run has used. Their own proofs may use more."""
        outline, facts = None, statements_in(claim.concluded)
        while True:
            used = {fact for task, found in self.evidence.items() for fact in Check(task, found).facts}
            used.update(*(found.facts for found in self.coverage.values()))
            needed = [fact for fact in facts if fact in used]
            if len(needed) == len(outline.claim.concluded if outline else ()):
                break
            words = f"{claim.statement} This run proves the {len(needed)} of its {len(facts)} statements that it uses."
            outline = self.selection.outline_of_part(replace(claim, conclusion=needed, statement=words))
            self.gather([replace(outline, tasks=tuple(task for task in outline.tasks if task.role == "proof"))])
        if outline:
            self.gather([outline])
            self.assess([outline.claim])
        return outline

    def _result(self, outline: Outline, earlier: dict[str, Verdict]) -> Result:
        verdict, search = judge(outline, self.evidence, earlier), None
        if doubtful := _doubtful(outline, verdict):
            job = self._job(outline.claim, "a real run", partial(_first_run, doubtful))
            ((search, seconds),) = self.session.each([job])
            self.extra_seconds[outline.claim.id] += seconds
            verdict = judge(outline, self.evidence, earlier, search.runs)
        return self.described(outline, verdict, search.account if search else "")

    def described(self, outline: Outline, verdict: Verdict, run_search: str = "") -> Result:
        coverage = {part: self.coverage[part] for part in outline.claim.parts}
        return Result(
            outline,
            verdict,
            scopes={part: found.scope for part, found in coverage.items()},
            warnings=[warning for found in coverage.values() for warning in found.warnings],
            run_search=run_search,
            extra_seconds=self.extra_seconds[outline.claim.id],
        )


def _doubtful(outline: Outline, verdict: Verdict) -> list[Statement]:
    """The statements about runs whose proofs have failed: those of the conclusion, and then the invariants beneath."""
    concluded = statements_in(outline.claim.concluded)
    has_failed = any(check.task.role == "proof" and check.status != "holds" for check in verdict.checks)
    if not has_failed or any(found.statement in concluded for found in verdict.counterexamples):
        return []
    searched = {check.task.statement for check in verdict.checks if not check.proved}
    invariants = [each for each in outline.statements if isinstance(each, Always) and each.shown is not TRUE]
    rules_first = sorted(concluded, key=lambda statement: not isinstance(statement, Rule))
    return [
        statement
        for statement in dict.fromkeys([*rules_first, *invariants])
        if statement not in verdict.theorems and statement not in searched and processes_in(statement.formula)
    ]


class _RunsFound(NamedTuple):
    runs: list[Counterexample]
    account: str  # of the search for a run that breaks the first statement, if there is none


def _first_run(statements: Sequence[Statement], search: Search) -> _RunsFound:
    accounts: list[str] = []
    for statement in statements[:_MOST_RUN_SEARCHES]:
        found = find_run(statement, search.ask, search.tell)
        if found.found:
            return _RunsFound([found.found], accounts[0] if accounts else "")
        accounts.append(str(found))
    return _RunsFound([], accounts[0])
