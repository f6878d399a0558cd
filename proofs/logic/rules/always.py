"""The rule `Always`: induction on the length of a run. `Case` is an arrow between its phases, and `EVERY` any phase.

Follow a run, and give each state a *label*: the end of a case that applies to the step into it. A case applies if it
is about that step, its `when` held before the step, and it starts at the label before or at EVERY. `known(label)` is
what the author says of a state with that label.

    for each step and each label:  known(label) and the step's guard imply that some case applies
    for each case:                 known(its start), the guard and its `when` imply known(its end) after the step
    ─────────────────────────────────────────────────────────────────────────────────────────────────────────────
    every run can be labelled, and however that is done, each state satisfies known(its label)

It is sound by induction on the number of steps. The start counts as a step from nowhere, before which only `given` is
known. A step's choices are free variables of its lemmas, so these cover every choice. `Ends` and `Finds` build on
this labelling. The rule's own conclusion forgets the labels: a reachable state has the invariants, and those of some
phase.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from proofs.logic.fields import dict_of, formulas, list_of, once_each, one_of, settle
from proofs.logic.processes import Process, Step
from proofs.logic.rules.rule import Rule
from proofs.logic.statements import Lemma
from proofs.logic.terms import FALSE, TRUE, Term, all_of, any_of, formula, implies
from proofs.logic.vocabulary import law
from solver import InputError

EVERY = ""  # stands for any phase, and is none itself


@dataclass(frozen=True, eq=False)
class Case:
    """From the phase `start`, the step leads to `end` if `when` held before it. The process's start is step None."""

    start: str
    step: Step | None
    end: str
    when: Term = TRUE

    def __post_init__(self) -> None:
        if not isinstance(self.start, str) or not isinstance(self.end, str):
            raise InputError(f"a case leads from one phase's name to another, not from {self.start!r} to {self.end!r}")


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Always(Rule):
    """Every reachable state has the `invariants`, and those of one of the `phases`, which the `cases` connect.

    What `assuming` has shown of the same process may be used; phase by phase, if it has the same cases.

    >>> from proofs import integer
    >>> k = integer("k")
    >>> counting = Process(name="counting", start={k: 0}, steps=[Step(name="up", when=k < 9, then={k: k + 1})])
    >>> Always(name="one digit", process=counting, invariants={"small": k <= 9})
    Always “one digit”
      then  “counting” reaches(k) → k ≤ 9
    """

    process: Process
    invariants: Mapping[str, Term] = field(default_factory=dict)
    phases: Mapping[str, Mapping[str, Term]] = field(default_factory=dict)
    cases: Sequence[Case] = ()
    assuming: Sequence[Always] = ()
    concludes_a_phase: bool = True  # false only in `labelling`

    def __post_init__(self) -> None:
        self._read_fields()
        self._check_fields()
        goal = implies(self.process.reachable, self.shown)
        lemmas = [*self._cases_are_complete(), *self._cases_keep_what_is_known(), *self._strays_are_in_a_phase()]
        self._conclude(goal, [base.labelling for base in self.assuming], lemmas)
        taken = [Lemma(name=self.name_of(case), given=self.premises(case), goal=FALSE) for case in self.cases]
        settle(self, situations=tuple(taken))

    # What is said of the states

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """Those that a state can have."""
        return tuple(dict.fromkeys(case.end for case in self.cases))

    def known(self, label: str) -> tuple[Term, ...]:
        """What holds in a reachable state with this label; with EVERY, in any reachable state."""
        inherited: list[Term] = []
        for base in self.assuming:
            # With the very same Case objects, a labelling for this rule is one for the base too.
            has_our_labels = base.cases == self.cases
            inherited += base.known(label if has_our_labels else EVERY)
        return once_each([*self.given, *inherited, *self.invariants.values(), *self.phases.get(label, {}).values()])

    def premises(self, case: Case) -> tuple[Term, ...]:
        """What holds before a step to which the case applies. The state after it is reachable, so the bases apply."""
        if case.step is None:
            return (*self.given, formula(case.when))
        afterwards = [case.step.after(term) for base in self.assuming for term in base.known(EVERY)]
        return once_each([*self.known(case.start), case.step.when, *afterwards, formula(case.when)])

    @property
    def shown(self) -> Term:
        """What the conclusion says of a reachable state."""
        if self.phases and self.concludes_a_phase:
            return all_of(*self.invariants.values(), self._in_some_phase)
        return all_of(*self.invariants.values())

    @property
    def _in_some_phase(self) -> Term:
        return any_of(*(all_of(*self.phases[label].values()) for label in self.labels if label in self.phases))

    @property
    def _strays(self) -> list[str]:
        """The labels that are none of the phases, such as a mistyped one, or EVERY as the end of a case."""
        return [label for label in self.labels if self.phases and label not in self.phases]

    @cached_property
    def labelling(self) -> Always:
        """What a rule that builds on this one needs of it. That is all, but for the lemmas about stray labels."""
        return replace(self, concludes_a_phase=False) if self._strays and self.concludes_a_phase else self

    # The lemmas

    def _cases_are_complete(self) -> Iterator[Lemma]:
        """known(label) and a step's guard imply that some case applies."""
        for step in (None, *self.process.steps):
            cases = [case for case in self.cases if case.step is step]
            depends_on_the_label = any(case.start != EVERY for case in cases)
            for label in self.labels if depends_on_the_label else [EVERY]:
                situation = Case(label, step, EVERY)
                some_applies = any_of(*(case.when for case in cases if case.start in (EVERY, label)))
                name = f"{self.name_of(situation)}: the cases are complete"
                yield Lemma(name=name, given=self.premises(situation), goal=some_applies)

    def _cases_keep_what_is_known(self) -> Iterator[Lemma]:
        """A case leads to a state with the invariants, and with those of its end.

        Every lemma assumes that a variable of the kind "resource" is one. So that is an invariant of such a state
        variable too, unless a base has shown it.
        """
        for case in self.cases:
            step = case.step or self.process.first
            goals = [*self.invariants.items(), *self.phases.get(case.end, {}).items()]
            if not self.assuming:
                goals.insert(0, ("the state stays in range", all_of(*map(law, step.values))))
            for name, goal in goals:
                yield Lemma(name=f"{self.name_of(case)}: {name}", given=self.premises(case), goal=step.after(goal))

    def _strays_are_in_a_phase(self) -> Iterator[Lemma]:
        """The phases are a closed set. A state whose label is none of them must still be shown to be in one."""
        for label in self._strays if self.concludes_a_phase else ():
            name = f"after a case into {_quoted(label)}, the state is in one of the phases"
            yield Lemma(name=name, given=self.known(label), goal=self._in_some_phase)

    def name_of(self, case: Case) -> str:
        """Such as "peak → filling". The step is named where the phases alone would not tell the cases apart."""
        step = case.step.name if case.step else "start"
        name = case.start or step
        if case.end != EVERY:
            name += f" → {case.end}"
        steps_from_phases = {other.step for other in self.cases if other.start != EVERY}
        if case.start != EVERY and len(steps_from_phases) > 1:
            name += f", {step}"
        return name

    # Reading the arguments

    def _read_fields(self) -> None:
        def invariants(values: object) -> Mapping[str, Term]:
            return dict_of(self.name, "invariants", values, formula)

        process = one_of(self.name, "process", self.process, Process)
        bases = list_of(self.name, "assuming", self.assuming, Always)
        one_phase = tuple(Case(EVERY, step, EVERY) for step in (None, *process.steps))
        settle(
            self,
            given=once_each([*formulas(self.given), *(term for base in bases for term in base.given)]),
            invariants=invariants(self.invariants),
            phases=dict_of(self.name, "phases", self.phases, invariants),
            cases=list_of(self.name, "cases", self.cases, Case) or one_phase,
            assuming=bases,
        )

    def _check_fields(self) -> None:
        if any(base.process is not self.process for base in self.assuming):
            raise InputError(f"{self.name}: it must assume only of its own process")
        for phase in self.phases:
            if phase == EVERY or phase not in self.labels:
                raise InputError(f"{self.name}: a case must lead to each phase, and none leads to {_quoted(phase)}")
        for case in self.cases:
            if case.step not in (None, *self.process.steps):
                raise InputError(f"{self.name}: a case into {_quoted(case.end)} has a foreign step")
            allowed = (EVERY, *self.labels) if case.step else (EVERY,)
            if case.start not in allowed:
                raise InputError(f"{self.name}: a case into {_quoted(case.end)} starts in no phase: {case.start!r}")
        self._require_constant(self.process, self.given)
        self._require_of_state(self.process, [term for label in self.labels for term in self.known(label)])
        for label in self._strays:
            phases = ", ".join(map(_quoted, self.phases))
            self._warn(f"a case leads to {_quoted(label)}, which is none of the phases ({phases}).")


def _quoted(label: str) -> str:
    return "EVERY" if label == EVERY else f"“{label}”"
