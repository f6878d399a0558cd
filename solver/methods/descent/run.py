"""The descent with many moves at once; `rules` is the readable reference.

The profiles on the descent's way have a simple form, so bisection finds a late one directly. It is taken only if it
has the invariants from which the descent is proved to reach an equilibrium, and the rules make the last moves.
"""

from collections.abc import Callable, Sequence
from functools import partial

from solver.arguments import instance
from solver.errors import InputError
from solver.game import Game, Loads, scaled_game
from solver.methods.descent import rules
from solver.methods.descent.filling import fill
from solver.numbers.field import K, Number
from solver.numbers.parsing import at_least
from solver.solution import Solution
from solver.stability import Market, evaluate


def descent_equilibrium(game: Game, *, alpha: object = K) -> Solution:
    """An α-equilibrium for α ≥ K. Below K the descent still ends, and the result says what it reached."""
    if instance(game, "game", Game).restricted:
        raise InputError("method descent cannot handle groups; the methods optimal, dynamics and exhaustive can")
    result = evaluate(game, descend(game, at_least(alpha, "alpha", 1)))
    return Solution(**vars(result), method="descent", optimal=result.alpha == 1)


def descend(game: Game, alpha: Number, go_on: Callable[[], bool] = lambda: True) -> Loads:
    """Once `go_on` says no, the loads so far."""
    costs, n, m = scaled_game(game).costs, game.players, game.resources
    promised = alpha >= K

    def furthest(loads: list[int], after: Callable[[int], list[int]], most: int) -> list[int]:
        """A profile after(k), with k up to `most`, that is still on the way while the next is not; or `loads`."""
        least = 0
        while least < most and go_on():
            ahead = after(middle := (least + most + 1) // 2)
            if rules.next_move(game, ahead, alpha) and (not promised or invariants_hold(game, ahead, alpha)):
                least, loads = middle, ahead
            else:
                most = middle - 1
        return loads

    def lowered(top: int, levels: int) -> list[int]:
        """The last profile with a lower top load: the resource that is cheapest there has it alone."""
        top -= levels
        sole = min(range(m), key=lambda r: costs[r](top))
        return fill(costs, [top * (r == sole) for r in range(m)], n - top, top - 1)

    def shaved(loads: list[int], sources: list[int], count: int) -> list[int]:
        """One player has left each of the first sources, which have one load, for a place below that load."""
        left = set(sources[:count])
        return fill(costs, [load - (r in left) for r, load in enumerate(loads)], count, loads[sources[0]] - 1)

    loads = fill(costs, [0] * m, n, n)
    searched = max(loads) + 2
    while go_on() and (move := rules.next_move(game, loads, alpha)):
        if (top := max(loads)) <= searched - 2:  # a search leaves at most a level or two to walk
            loads = furthest(loads, partial(lowered, top), top - 1 - (n + m - 2) // m)
            searched = max(loads)
            continue
        level = loads[move[0]]
        sources = sorted((r for r in range(m) if loads[r] == level), key=lambda r: costs[r](level), reverse=True)
        room = sum(level - 1 - load for load in loads if load < level)
        ahead = furthest(loads, partial(shaved, loads, sources), min(len(sources) - 1, room))
        if ahead is loads:
            loads[move[0]] -= 1
            loads[move[1]] += 1
        loads = ahead
    return tuple(loads)


def invariants_hold(game: Game, loads: Sequence[int], alpha: Number) -> bool:
    """Whether the descent, from these loads and for α ≥ K, is proved to stop at an α-equilibrium."""
    market = Market(scaled_game(game), loads)
    paid, asked, top, budget = market.paid, market.asked, market.top, market.game.budget
    used = [r for r, load in enumerate(loads) if load]
    tops = sorted(paid[r] for r in used if loads[r] == top)

    # Nobody below the top has an improving move.
    below = market.costs(used, on_top=False)
    if below and max(below)[0] > alpha * min(market.prices(range(game.resources), on_top=False)):
        return False

    # No place is cheaper than a taken one on a higher load; nor, if no attack can reach it, than any taken one.
    sheltered = top - 2 if len(tops) >= 2 else top - 3
    for level in range(top - 1, sheltered - 1, -1):
        places = [price for price, load in zip(asked, loads, strict=True) if load <= level]
        if places and max(paid[r] for r in used if loads[r] > level or level == sheltered) > min(places):
            return False

    # No player on the top would join another there, even once only two are left; or three, if two are cheaper.
    joining = alpha * (min(price for price, load in zip(asked, loads, strict=True) if load == top) + budget)
    return 2 * tops[min(1, len(tops) - 1)] + budget <= 2 * joining and 3 * tops[-1] + budget <= 3 * joining
