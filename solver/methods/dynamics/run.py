"""Improving moves until nobody gains more than α. At the golden ratio and above they always end."""

from collections.abc import Callable
from itertools import count

from solver.arguments import check_callback, instance
from solver.game import Game
from solver.methods.dynamics.start import attempts, good_start
from solver.numbers.parsing import at_least
from solver.solution import CycleError, Solution

_PROGRESS_EVERY = 256


def dynamics_equilibrium(
    game: Game, *, alpha: object = None, progress: Callable[[int], None] | None = None
) -> Solution:
    """An equilibrium at α, which is exactly (1 + √5)/2 if None. Below that it may raise CycleError.

    `progress` is called now and then with the number of moves so far, those that find the start included.

    >>> groups = [{"players": 2, "resources": ["r1", "r2"]}, {"players": 3, "resources": ["r2", "r3"]}]
    >>> found = dynamics_equilibrium(Game(5, [1, 2, 5], budget=6, groups=groups))
    >>> found.group_loads, found.alpha
    (((2, 0, 0), (0, 2, 1)), Fraction(1, 1))
    """
    instance(game, "game", Game)
    factor = None if alpha is None else at_least(alpha, "alpha", 1)
    check_callback(progress, "progress")
    moves = count(1)

    def go_on() -> bool:
        if (made := next(moves)) % _PROGRESS_EVERY == 0 and progress:
            progress(made)
        return True

    walk = good_start(game, go_on)
    for _ in attempts(walk, go_on):
        pass
    cycle = walk.settle(factor, go_on).cycle
    result = walk.evaluation(game)
    if cycle:
        assert factor is not None
        pairs = tuple((change.source, change.target) for change in cycle)
        movers = tuple(change.group for change in cycle) if game.groups else None
        raise CycleError(factor, result.loads, pairs, "dynamics", result.group_loads, movers)
    return Solution(**vars(result), method="dynamics", optimal=result.alpha == 1, deviations=walk.moves)
