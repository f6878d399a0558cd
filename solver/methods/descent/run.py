"""The descent with no loop over the players; `rules` is the readable reference.

Whenever the descent has one resource alone on the top load M, the other n − 1 players hold the cheapest places below M.
So that profile can be built directly for any M, and bisection finds the lowest M from which the descent still gets two
levels further. With linear costs, a descent that stops on one level would stop on every lower one, so the jump lands on
the plain descent's way and both end in the same profile. Other curves may let it jump over a level where the plain
descent stops. A jump is therefore taken only to a profile with the invariants from which an equilibrium is certain.
"""

from collections.abc import Callable

from solver.arguments import instance
from solver.curves import order_keys
from solver.errors import InputError
from solver.game import Game, Loads, scaled_game
from solver.methods.descent.filling import fill
from solver.methods.descent.invariants import invariants_hold
from solver.methods.descent.levels import lower_top
from solver.numbers.field import K, Number
from solver.numbers.parsing import at_least
from solver.solution import Solution
from solver.stability import evaluate

_WALKED_LEVELS = 3  # before a jump, and after one; so the last jump is not followed by a search in vain


def descent_equilibrium(game: Game, *, alpha: object = K) -> Solution:
    """An α-equilibrium for α ≥ K, with any cost curves and any number of players, but no groups.

    Below K the descent still ends, and the result says what it reached.

    >>> found = descent_equilibrium(Game(1000, costs=["x^2", "50*x", 20000], budget=30000))
    >>> found.loads, found.alpha <= K
    ((172, 414, 414), True)
    """
    if instance(game, "game", Game).restricted:
        raise InputError("method descent cannot handle groups; the methods optimal, dynamics and exhaustive can")
    result = evaluate(game, descend(game, at_least(alpha, "alpha", 1)))
    return Solution(**vars(result), method="descent", optimal=result.alpha == 1)


def descend(game: Game, alpha: Number, go_on: Callable[[], bool] = lambda: True) -> Loads:
    """Once `go_on` says no, the loads so far."""
    scaled, n, m = scaled_game(game), game.players, game.resources
    keys = None if scaled.integral else order_keys(game.costs)
    costs = keys or scaled.costs  # here they are only compared with each other

    def walk(loads: list[int], levels: int) -> bool:
        """Lower the top so many times, and say whether the descent got that far."""
        return all(go_on() and lower_top(scaled, loads, alpha) for _ in range(levels))

    def with_sole_top(top: int, earlier: list[int]) -> list[int]:
        """The places that an earlier profile holds below `top` stay taken."""
        kept = [min(load, top - 1) for load in earlier]
        loads = fill(costs, kept, n - 1 - sum(kept), top - 1, go_on)
        loads[min((r for r in range(m) if loads[r] == top - 1), key=lambda r: costs[r](top))] = top
        return loads

    def jump(loads: list[int]) -> list[int]:
        lowest = 1 + (n + m - 2) // m  # the other players must fit below the top
        while lowest <= max(loads) and go_on():
            top = (lowest + max(loads)) // 2
            landing = with_sole_top(top, loads)
            ahead = list(landing)
            if walk(ahead, 2) and (alpha < K or invariants_hold(game, landing, alpha)):
                loads = ahead
            else:
                lowest = top + 1
        return loads

    loads = fill(costs, [0] * m, n, n, go_on)
    while walk(loads, _WALKED_LEVELS):
        loads = jump(loads)
    return tuple(loads)
