"""`judge` is the only code that can say that a claim holds. It reads `Evidence`, and asks no prover.

A claim *holds* if each of its tasks comes out as its role demands, each premise holds, and each of its statements is a
theorem. A lemma is a theorem if its query is unsatisfiable and the facts in that query are theorems. A rule is one if
its parts are. The statements of the setting are the only theorems to begin with.

A claim is *refuted* if something that it has to prove has a counterexample. Anything else is *undecided*.
"""

from collections.abc import Mapping, Sequence
from dataclasses import InitVar, dataclass, field
from typing import Literal

from proofs.logic.claims import Claim, statements_in
from proofs.logic.computations import Computation
from proofs.logic.statements import Statement
from proofs.model.game import SETTING
from verify.kernel import irrational
from verify.kernel.answers import Asked
from verify.kernel.counterexamples import Counterexample
from verify.kernel.tasks import Outline, Task, rests_on

Status = Literal["holds", "refuted", "undecided"]

_SEAL = object()
_IF_PROVED = {
    "proof": "proved",
    "cover": "contradictory",
    "control": "true, so it is no control",
    "row-occurs": "unreachable",
    "row-needed": "redundant",
}
_IF_DISPROVED = {
    "proof": "false",
    "cover": "satisfiable",
    "control": "refuted",
    "row-occurs": "occurs",
    "row-needed": "needed",
}


@dataclass(frozen=True, kw_only=True)
class Evidence:
    """What a search brings for a task. Only the first two fields count; the others are for the report."""

    asked: Asked | None = None
    counterexample: Counterexample | None = None
    route: str = ""  # how the query was found
    note: str = ""  # why there is nothing better
    seconds: float = 0.0


@dataclass(frozen=True)
class Check:
    """What the evidence shows of its task. Evidence about any other statement shows nothing."""

    task: Task
    evidence: Evidence

    @property
    def proved(self) -> bool:
        """Given its `facts`."""
        statement, asked = self.task.statement, self.evidence.asked
        if isinstance(statement, Computation):
            return statement.outcome.agrees is True
        return asked is not None and asked.query.proves is statement and asked.agreed("unsat")

    @property
    def disproved(self) -> bool:
        statement, asked, found = self.task.statement, self.evidence.asked, self.evidence.counterexample
        if isinstance(statement, Computation):
            return statement.outcome.agrees is False
        if asked is not None and asked.fault:
            return False
        if found is not None:
            return found.statement is statement and not (self.task.example and found.strayed)
        return asked is not None and irrational.is_refuted(statement, asked)

    @property
    def facts(self) -> frozenset[Statement]:
        """The statements that its proof assumes."""
        return self.evidence.asked.query.facts if self.evidence.asked and self.proved else frozenset()

    @property
    def status(self) -> Status:
        if self.disproved:
            return "refuted" if self.task.role == "proof" else "holds"
        if self.proved and self.task.role not in ("cover", "control"):
            return "holds"
        return "undecided"

    @property
    def outcome(self) -> str:
        """In a few words, what the evidence shows."""
        if self.disproved:
            return _IF_DISPROVED[self.task.role]
        if self.proved:
            return _IF_PROVED[self.task.role]
        fault = self.evidence.asked.fault if self.evidence.asked else ""
        return fault or self.evidence.note or "open"


@dataclass(frozen=True)
class Verdict:
    """Made by `judge` alone."""

    claim: Claim
    status: Status
    reason: str
    premises: tuple[str, ...]
    checks: tuple[Check, ...]
    theorems: frozenset[Statement] = field(repr=False)  # proved here or by a premise
    counterexamples: tuple[Counterexample, ...]  # to statements that it has to prove
    seal: InitVar[object]

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only the kernel makes a verdict")


def judge(
    outline: Outline,
    evidence: Mapping[Task, Evidence],
    earlier: Mapping[str, Verdict],
    runs: Sequence[Counterexample] = (),
) -> Verdict:
    """`runs` are further counterexamples. A rule has no task of its own, so that is how one is refuted."""
    checks = tuple(Check(task, evidence.get(task, Evidence(note="not run"))) for task in outline.tasks)
    holding = [earlier[name] for name in outline.premises if name in earlier and earlier[name].status == "holds"]
    theorems = _theorems(outline, checks, holding)
    runs = [run for run in runs if run.statement in outline.statements]
    refuted = [check for check in checks if check.status == "refuted"]

    status: Status
    if runs or refuted:
        false = [*(check.task.statement for check in refuted), *(run.statement for run in runs)]
        status, reason = "refuted", _why_refuted(outline.claim, false)
    else:
        reason = _why_undecided(outline, checks, holding, theorems)
        status = "undecided" if reason else "holds"
    found = (*runs, *(check.evidence.counterexample for check in refuted if check.evidence.counterexample))
    return Verdict(outline.claim, status, reason, outline.premises, checks, theorems, found, _SEAL)


def _theorems(outline: Outline, checks: Sequence[Check], premises: Sequence[Verdict]) -> frozenset[Statement]:
    """One pass through the statements, so that none can rest on itself."""
    theorems = set(SETTING.values())
    for premise in premises:
        theorems |= premise.theorems
    proofs: dict[object, Check] = {check.task.statement: check for check in checks if check.task.role == "proof"}
    for statement in outline.statements:
        if statement in proofs:
            is_shown = proofs[statement].proved and proofs[statement].facts <= theorems
        else:
            is_shown = theorems.issuperset(rests_on(statement))
        if is_shown:
            theorems.add(statement)
    return frozenset(theorems)


def _why_refuted(claim: Claim, false: Sequence[Statement | Computation]) -> str:
    concluded = (*claim.concluded, *statements_in(claim.concluded))
    for statement in false:
        if statement in concluded:
            return f"false: {statement.name}"
    return f"a step of its proof is false: {false[0].name}"


def _why_undecided(
    outline: Outline, checks: Sequence[Check], premises: Sequence[Verdict], theorems: frozenset[Statement]
) -> str:
    """Empty if nothing is left open."""
    open_checks = [check for check in checks if check.status != "holds"]
    if open_checks:
        first, *more = open_checks
        reason = f"{first.task.name}: {first.outcome}"
        return f"{reason}; {len(more)} more open" if more else reason
    missing = set(outline.premises) - {premise.claim.id for premise in premises}
    if missing:
        return f"a premise does not hold: {', '.join(sorted(missing))}"
    needed = [*statements_in(outline.claim.parts), *(fact for check in checks for fact in check.facts)]
    unproved = [str(statement.name) for statement in needed if statement not in theorems]
    return f"nothing proves: {min(unproved)}" if unproved else ""
