"""A real run of a solver, followed through the process and the invariants that are proved of it."""

from collections.abc import Callable, Mapping
from typing import Any

from proofs.logic.nodes import TABLES
from proofs.logic.processes import Step
from proofs.logic.rules import EVERY, Always, Ends
from proofs.logic.terms import Term
from verify.evidence.replay import World
from verify.fuzzer.checks.failures import Failure


class Follower:
    """`world` holds the game and the parameters. `more` are further invariants, with the same cases."""

    def __init__(self, world: World, proof: Ends, *more: Always) -> None:
        self.world, self.proof, self.checked = world, proof, (proof.by, *more)
        self.state: dict[Term, Any] = {}
        self.phase, self._rank = EVERY, list[Any]()
        self.take(None, {})

    def allows(self, step: Step, choices: Mapping[Term, Any]) -> bool:
        """Whether the step's guard holds now, with these choices."""
        return bool(self.world(step.when, self.state | dict(choices)))

    def take(self, step: Step | None, choices: Mapping[Term, Any]) -> str:
        """Returns the name of the case. Raises Failure if the proof does not describe the step."""
        always, scope = self.proof.by, self.state | dict(choices)
        cases = [
            c for c in always.cases if c.step is step and c.start in (EVERY, self.phase) and self.world(c.when, scope)
        ]
        if len(cases) != 1 or (step and not self.allows(step, choices)):
            raise Failure("phases", f"in phase {self.phase}, the process has no single case for the step at {scope}")
        self.state |= {v: self._value(value, scope) for v, value in (step or always.process.first).values.items()}
        self.phase, previous = cases[0].end, self._rank
        self._rank = [self.world(part, self.state) for part in self.proof.full_rank(self.phase)]
        named = [
            pair
            for rule in self.checked
            for part in (rule.invariants, rule.phases.get(self.phase, {}))
            for pair in part.items()
        ]
        broken = [name for name, invariant in named if not self.world(invariant, self.state)]
        if previous and self._rank >= previous:
            broken.append("the rank falls")
        if broken:
            raise Failure("phases", f"“{broken[0]}” is false after {always.name_of(cases[0])}, at {scope}")
        return always.name_of(cases[0])

    def _value(self, term: Term, scope: Mapping[Term, Any]) -> Any:
        value: Callable[[int], Any] = self.world(term, scope)
        return tuple(map(value, range(1, self.world.game.resources + 1))) if term.sort in TABLES else value
