"""Narrowing the optimum between the best profile known and a proved lower bound, until the two meet."""

import math
import warnings
from collections.abc import Iterator
from fractions import Fraction

from solver.game import Game
from solver.methods.bounds import Bounds, TimeUp
from solver.methods.dynamics.start import attempts, good_start
from solver.methods.engine.backends import Engine, Undecided, engine_for
from solver.methods.engine.relaxation import Relaxation
from solver.numbers.field import Number
from solver.stability import Evaluation, evaluate


def search_by_engine(game: Game, bounds: Bounds) -> None:
    """Narrow the bounds of a game with groups until they are settled, or the time is up."""
    try:
        for profile in _quick_profiles(game, bounds):
            bounds.consider(profile)
            if bounds.settled:
                return
            bounds.watch()
        _Narrowing(game, bounds, engine_for(game)).run()
    except TimeUp:
        pass
    except Undecided as reason:
        warnings.warn(f"the search ended early: {reason}", stacklevel=3)


def _quick_profiles(game: Game, bounds: Bounds) -> Iterator[Evaluation]:
    walk = good_start(game, bounds.go_on)
    for _ in attempts(walk, bounds.go_on):
        yield walk.evaluation(game)
    walk.wander(bounds.go_on)
    yield walk.evaluation(game)


class _Narrowing:
    def __init__(self, game: Game, bounds: Bounds, engine: Engine) -> None:
        self.game, self.bounds, self.engine = game, bounds, engine
        self.offered: list[Evaluation] = []  # by the engine

    def run(self) -> None:
        """Most optima are very near 1, or the best profile so far. Halving the gap keeps the steps from being small."""
        bounds = self.bounds
        floor, halve = bounds.lower, True
        assert not isinstance(bounds.upper, float)  # the dynamics have reached the golden ratio
        self._ask(bounds.upper)  # they have mostly met the best profile
        while not bounds.settled:
            if bounds.lower == floor:
                bound: Number = _between(bounds.lower, bounds.upper, 32)
            else:
                halve = not halve
                bound = _between(bounds.lower, bounds.upper, 2) if halve else bounds.upper
            while bounds.lower < bound <= bounds.upper:
                self._ask(bound)

    def _ask(self, bound: Number) -> None:
        """For a profile below the bound. What the engine offers is measured exactly, and never offered again."""
        game, bounds, best = self.game, self.bounds, self.bounds.best
        assert best is not None
        bounds.watch()
        known = [
            {*_around(load), *(each.loads[r] + d for each in self.offered for d in (-1, 0))}
            for r, load in enumerate(best.loads)
        ]
        relaxation = Relaxation(game, bound, bounds, known, self.engine.bits)
        for profile in (best, *self.offered):
            move = profile.additive_move if bounds.additive else profile.move
            assert move is not None
            relaxation.exclude(profile, move)
        relaxation.suggest(best)
        wanted = [seat for seats in relaxation.seats for seat in seats.values()]
        if (values := self.engine.solve(relaxation.model, wanted, bounds.watch)) is None:
            bounds.lower = bound
            return
        value = dict(zip(wanted, values, strict=True))
        rows = [[value[seats[r]] if r in seats else 0 for r in range(game.resources)] for seats in relaxation.seats]
        self.offered.append(evaluate(game, rows))
        bounds.consider(self.offered[-1])


def _around(load: int) -> Iterator[int]:
    """Loads at ever greater distances."""
    return (load + sign * (4**power // 2) for power in range(load.bit_length() // 2 + 3) for sign in (-1, 1))


def _between(lower: Number, upper: Number, parts: int) -> Fraction:
    """A short number at about 1/parts of the way."""
    step = (upper - lower) / parts
    unit = 2 ** math.floor(4 / step).bit_length()
    return Fraction(math.floor((lower + step) * unit), unit)
