"""What a search for the optimum knows so far, and how long it may go on."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count
from time import monotonic

from solver.curves import CostFunction
from solver.numbers.field import Exact, Number
from solver.solution import Solution
from solver.stability import Evaluation, Regret

Progress = Callable[[Number, Regret], None]  # the lower and the upper bound

_COSTS_PER_LOOK = 500  # so many are computed between two looks at the clock


class TimeUp(Exception):
    """The search has to end with the bounds that it has."""


class Bounds:
    """No profile has a regret below `lower`. The profile `best` has the regret `upper`, the least that is known."""

    def __init__(
        self, *, additive: bool, enough: Number | None, timeout: float | None, progress: Progress | None
    ) -> None:
        self.additive = additive
        self.lower: Number = Fraction(0 if additive else 1)
        self.upper: Regret = math.inf
        self.best: Evaluation | None = None
        self._enough = self.lower if enough is None else enough
        self._deadline = math.inf if timeout is None else monotonic() + timeout
        self._progress = progress

    @property
    def settled(self) -> bool:
        """Whether the best profile is optimal, or as good as the caller asked for."""
        return self.upper <= max(self._enough, self.lower)

    def consider(self, profile: Evaluation) -> None:
        """Keep the profile if it is the best so far."""
        regret = profile.epsilon if self.additive else profile.alpha
        if self.best is None or regret < self.upper:
            self.best, self.upper = profile, regret

    def go_on(self) -> bool:
        """Report the bounds, and say whether there is time left."""
        if self._progress:
            self._progress(self.lower, self.upper)
        return monotonic() < self._deadline

    def watch(self) -> None:
        """Report the bounds, and raise TimeUp if no time is left."""
        if not self.go_on():
            raise TimeUp

    def watched(self, costs: Sequence[CostFunction]) -> Sequence[CostFunction]:
        """The same functions, but now and then one of them calls `watch`. That ends any long loop over costs."""
        if self._deadline == math.inf:
            return costs
        calls = count(1)

        def watching(cost: CostFunction) -> CostFunction:
            def value(load: int) -> Exact:
                if next(calls) % _COSTS_PER_LOOK == 0:
                    self.watch()
                return cost(load)

            return value

        return [watching(cost) for cost in costs]

    def solution(self) -> Solution:
        """The best profile. It is optimal if the bounds have met."""
        assert self.best is not None
        optimal = self.lower == self.upper
        bound = None if optimal else self.lower
        return Solution(**vars(self.best), method="optimal", optimal=optimal, additive=self.additive, lower_bound=bound)
