"""The rule `Ends`: no run goes on for ever, since each step lowers a rank that cannot fall for ever.

It builds on the labelling of an `Always`. A state's rank is a list of numbers, which may depend on its label, and
lists are compared lexicographically. Each part of a rank is of one of two kinds:

    whole    an integer
    finite   a number, perhaps real, that depends on no state variable but profiles; this needs `most`

    for each label:  known(label) implies that each whole part is at least 0
    for each label:  known(label) implies that no load in a profile of a finite part is above `most`
    for each step:   it changes those profiles at no index but a resource
    for each case:   its premises imply that the rank after the step is below the rank before it
    ────────────────────────────────────────────────────────────────────────────────────────────────
    no run goes on for ever

A real number can fall for ever, as 1, 1/2, 1/4, … does, so a real part needs finitely many states. It has them: on one
run the game and `most` are fixed, each of the m loads is a whole number from 0 to `most`, and nothing else in a profile
changes. For example, with most = n the total cost of a profile has at most (n + 1)^m values.

One place of the rank may be whole under one label and finite under another. So on one run, each place holds a natural
number or one of finitely many others. No such sequence falls for ever, and hence no sequence of such lists of one
length does. Since each step lowers the list, the run is finite. A case from EVERY does not know the label before it, so
it must lower the beginning that the ranks of all labels share. That lowers the whole list, whatever follows.

If the rank is a single whole part, each step lowers it by at least 1. So if it starts at `within` or less, no run has
more than `within` steps.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from proofs.logic.fields import dict_of, formulas, once_each, one_of, settle
from proofs.logic.rules.always import EVERY, Always
from proofs.logic.rules.rule import Rule, labelled
from proofs.logic.statements import Lemma
from proofs.logic.terms import FALSE, Symbol, Term, Value, all_of, lift, number
from proofs.logic.vocabulary import forall, is_resource
from solver import InputError

Rank = Value | Sequence[Value]


def _parts(rank: Rank) -> tuple[Term, ...]:
    return tuple(map(number, rank if isinstance(rank, Sequence) else [rank]))


def _is_below(new: Sequence[Term], old: Sequence[Term]) -> Term:
    """Lexicographically, on the places that both lists have."""
    if not new or not old:
        return FALSE
    return (new[0] < old[0]) | ((new[0] == old[0]) & _is_below(new[1:], old[1:]))


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Ends(Rule):
    """Every run ends, since each step lowers, lexicographically, `rank` followed by the phase's entry in `ranks`.

    `by` gives the invariants that may be used. A part of the rank must be a whole number that is never negative. If no
    load is ever above `most`, it may instead be any number that depends on no state but profiles. With `within`, the
    rank must be one whole number that starts at `within` or less, and no run is longer than that.

    >>> from proofs import Process, Step, integer
    >>> k, n = integer("k"), integer("n")
    >>> down = Process(name="countdown", start={k: n}, steps=[Step(name="down", when=k > 0, then={k: k - 1})])
    >>> sign = Always(name="sign", given=[n >= 0], process=down, invariants={"not negative": k >= 0})
    >>> Ends(name="it ends", by=sign, rank=k, within=n)
    Ends “it ends”
      given 0 ≤ n
      then  “countdown” ends ∧ “countdown” ends within(n)
    """

    by: Always
    rank: Rank = ()
    ranks: Mapping[str, Rank] = field(default_factory=dict)
    most: Value | None = None
    within: Value | None = None

    def __post_init__(self) -> None:
        self._read_fields()
        self._check_fields()
        goal = self.by.process.ends
        lemmas = [*self._ranks_have_a_floor(), *self._only_resources_change(), *self._ranks_fall()]
        if self.within is not None:
            goal &= self.by.process.ends_within(self.within)
            lemmas += self._ranks_start_within(lift(self.within))
        self._conclude(goal, [self.by.labelling], lemmas)

    # The ranks

    def full_rank(self, label: str) -> tuple[Term, ...]:
        """The rank of a state with this label. Zeros fill it up, so that all have the same length."""
        own = _parts(self.ranks.get(label, self.ranks.get(EVERY, ())))
        width = max((len(_parts(rank)) for rank in self.ranks.values()), default=0)
        zeros = [lift(0)] * (width - len(own))
        return (*_parts(self.rank), *own, *zeros)

    def rank_before(self, start: str) -> Sequence[Term]:
        """What is known of the rank before a case. From any phase, that is the beginning that all ranks share."""
        if start != EVERY:
            return self.full_rank(start)
        shared = []
        for place in zip(*map(self.full_rank, self.by.labels), strict=True):
            if any(part is not place[0] for part in place):
                break
            shared.append(place[0])
        return shared

    @cached_property
    def _all_parts(self) -> list[Term]:
        return [part for label in self.by.labels for part in self.full_rank(label)]

    @cached_property
    def _finite_parts(self) -> set[Term]:
        state = self.by.process.state
        if self.most is None or all(variable.sort != "Loads" for variable in state):
            return set()
        no_profiles = [variable for variable in state if variable.sort != "Loads"]
        return {part for part in self._all_parts if part.free.isdisjoint(no_profiles)}

    @cached_property
    def _bounded_profiles(self) -> list[Term]:
        """Those that a finite part depends on."""
        return [v for v in self.by.process.state if any(v in part.free for part in self._finite_parts)]

    # The lemmas

    def _lemma(self, name: str, given: Sequence[Term], goal: Term) -> Lemma:
        return Lemma(name=name, given=once_each([*self.given, *given]), goal=goal)

    def _ranks_have_a_floor(self) -> Iterator[Lemma]:
        """Whole parts are not negative, and the profiles of finite parts are bounded."""
        for label in self.by.labels:
            known = self.by.known(label)
            whole = [part for part in self.full_rank(label) if part not in self._finite_parts]
            yield self._lemma(labelled(label, "the rank is not negative"), known, all_of(*(p >= 0 for p in whole)))
            bounded = all_of(*map(self._is_bounded, self._bounded_profiles))
            yield self._lemma(labelled(label, "the loads are bounded"), known, bounded)

    def _is_bounded(self, profile: Term) -> Term:
        most = self.most
        assert most is not None
        return forall(lambda r: profile(r) <= most)

    def _only_resources_change(self) -> Iterator[Lemma]:
        """A profile has a value at every integer. Steps that changed the others could reach ever new states."""
        index = Symbol("i", "Int", "variable")()
        for step in self.by.process.steps:
            same = all_of(*(step.after(profile)(index) == profile(index) for profile in self._bounded_profiles))
            yield Lemma(name=f"{step.name}: only resources change", goal=is_resource(index) | same)

    def _ranks_fall(self) -> Iterator[Lemma]:
        for case in self.by.cases:
            if case.step is not None:
                after = [case.step.after(part) for part in self.full_rank(case.end)]
                falls = _is_below(after, self.rank_before(case.start))
                yield self._lemma(f"{self.by.name_of(case)}: the rank falls", self.by.premises(case), falls)

    def _ranks_start_within(self, bound: Term) -> Iterator[Lemma]:
        for case in self.by.cases:
            if case.step is None:
                (rank,) = self.full_rank(case.end)
                name = f"{self.by.name_of(case)}: the rank is within the bound"
                yield self._lemma(name, self.by.premises(case), self.by.process.first.after(rank) <= bound)

    # Reading the arguments

    def _read_fields(self) -> None:
        by = one_of(self.name, "by", self.by, Always)
        ranks = dict_of(self.name, "ranks", self.ranks, _parts)
        settle(self, given=(*by.given, *formulas(self.given)), rank=_parts(self.rank), ranks=ranks)

    def _check_fields(self) -> None:
        if any(part.sort == "Real" and part not in self._finite_parts for part in self._all_parts):
            raise InputError(f"{self.name}: a real rank may depend only on profiles, and needs `most`")
        is_one_whole_part = not self._finite_parts and all(len(self.full_rank(each)) == 1 for each in self.by.labels)
        if self.within is not None and not is_one_whole_part:
            raise InputError(f"{self.name}: `within` needs a rank that is one whole number, and no `most`")
        bounds = [lift(bound) for bound in (self.most, self.within) if bound is not None]
        self._require_of_state(self.by.process, self._all_parts)
        self._require_constant(self.by.process, [*self.given, *bounds])
        for label in self.ranks:
            if label != EVERY and label not in self.by.labels:
                self._warn(f"the rank for “{label}” is unused, since no case leads to such a phase.")
