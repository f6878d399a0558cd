"""The invariants of the proof `existence-any-costs`, as a test of one profile."""

from collections.abc import Sequence

from solver.game import Game, scaled_game
from solver.numbers.field import Number
from solver.stability import Market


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
