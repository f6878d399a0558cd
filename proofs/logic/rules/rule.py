"""What the rules share: `Rule` holds a conclusion with its parts, and a `Hint` helps to prove one of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from proofs.logic.fields import dict_of, one_of, settle
from proofs.logic.processes import Process
from proofs.logic.statements import Advised, Lemma, Statement
from proofs.logic.terms import TRUE, Term
from solver import InputError


class Hint(Advised):
    """`using` and `at`, as in a `Lemma`, for each derived lemma whose name contains the hint's key."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Rule(Statement):
    """True if its `parts` are."""

    goal: Term = field(init=False)
    hints: Mapping[str, Hint] = field(default_factory=dict)
    parts: tuple[Statement, ...] = field(init=False)
    situations: tuple[Lemma, ...] = field(init=False, default=())  # lemmas whose premises must have a model
    warnings: tuple[str, ...] = field(init=False, default=())

    def _conclude(self, goal: Term, bases: Sequence["Rule"], lemmas: Sequence[Lemma]) -> None:
        """A lemma whose goal is "true" as written needs no proof."""
        hints = dict_of(self.name, "hints", self.hints, lambda hint: one_of(self.name, "each hint", hint, Hint))
        for key in hints:
            if not any(key in lemma.name for lemma in lemmas):
                self._warn(f"the hint “{key}” is unused, since no derived lemma has that in its name.")
        derived = [_helped(lemma, hints) for lemma in lemmas if lemma.goal is not TRUE]
        settle(self, goal=goal, hints=hints, parts=(*bases, *derived))

    def _warn(self, sentence: str) -> None:
        settle(self, warnings=(*self.warnings, f"In “{self.name}”, {sentence}"))

    def _require_of_state(self, process: Process, terms: Iterable[Term]) -> None:
        """Each must have one value in a state: it may mention the state and what is fixed, but no choice."""
        for term in terms:
            self._refuse(term, process.choices(term))

    def _require_constant(self, process: Process, terms: Iterable[Term]) -> None:
        """Each must have one value for a whole run: it may mention only what is fixed."""
        for term in terms:
            self._refuse(term, [*process.choices(term), *(v for v in process.state if v in term.free)])

    def _refuse(self, term: Term, variables: Sequence[Term]) -> None:
        if variables:
            raise InputError(f"{self.name}: {term} may not depend on {variables[0]}; is it one of the parameters?")


def _helped(lemma: Lemma, hints: Mapping[str, Hint]) -> Lemma:
    found = [hint for key, hint in hints.items() if key in lemma.name]
    if not found:
        return lemma
    using = [used for hint in found for used in hint.using]
    return replace(lemma, using=using, at=[value for hint in found for value in hint.at])


def labelled(label: str, name: str) -> str:
    """The name of a lemma about the states with this label."""
    return f"{label}: {name}" if label else name
