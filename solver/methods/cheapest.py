"""The profile with the least total cost, for polynomial costs and no groups, with no loop over the players.

The total cost is Σ ℓ·c(r, ℓ) + B·M, since the players on the top load M pay B·M for the attack between them. The
*price* of the ℓ-th place on a resource is what it adds to the sum. Prices never fall as ℓ grows, so under a given cap
on the loads it is best to take the cheapest places. What is left is to find the cap.

Each level of load costs B to open. It pays for itself if the players who would fill it now pay more than its
*break-even price* θ, which solves Σ max(0, θ − price) = B over its places. Call a level *enough* if it and the levels
below hold n places at its break-even price or less. No level above one that is enough saves more than it costs, and
every level that is not enough does. So the best cap is the first level that is enough, or the one below it.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from heapq import heapify, heappop

from solver.curves import CostFunction, Curve, cost_function, numbers_of, order_keys
from solver.game import Game, Loads, scaled_game
from solver.methods.descent.filling import fill
from solver.numbers.field import Exact, Number, divide
from solver.numbers.polynomials import Polynomial, polynomial


def cheapest_candidates(game: Game) -> list[Loads]:
    """One or two profiles, of which one has the least total cost. Ties go to the later resource."""
    scaled, n = scaled_game(game), game.players
    curves = [_place_prices(curve) for curve in reversed(game.costs)]
    prices = [cost_function(curve, scaled.scale) for curve in curves]
    keys = prices if scaled.integral else order_keys(curves) or prices  # filling only compares them
    cap = _first_level_that_is_enough(prices, scaled.budget, n)
    found = [fill(keys, [0] * game.resources, n, cap)]
    if (cap - 1) * game.resources >= n:
        kept = [min(load, cap - 1) for load in found[0]]
        found.append(fill(keys, kept, n - sum(kept), cap - 1))
    return [tuple(reversed(loads)) for loads in found]


def _place_prices(curve: Curve) -> Polynomial:
    """x·c(x) − (x − 1)·c(x − 1), by the binomial theorem."""
    terms: list[Number] = [Fraction(0)] * len(numbers_of(curve))
    for power, term in enumerate(numbers_of(curve)):
        if term:
            for lower in range(power + 1):
                terms[lower] += term * ((-1) ** (power - lower) * math.comb(power + 1, lower))
    return polynomial(terms)


def _first_level_that_is_enough(prices: Sequence[CostFunction], budget: Exact, players: int) -> int:
    """By bisection.

    A resource's number of places within a level's break-even price grows with the level. So the bounds on it that one
    step finds serve all later steps, which leaves each of them little to do.
    """
    too_low, enough = 0, players
    least, most = [0] * len(prices), [players] * len(prices)
    while enough - too_low > 1:
        level = (too_low + enough) // 2
        limit = _break_even([price(level) for price in prices], budget)
        lower, upper = list(least), [min(level, count) for count in most]
        while sum(lower) < players <= sum(upper):
            _halve(prices, limit, lower, upper)
        if sum(lower) >= players:
            enough, most = level, upper
        else:
            too_low, least = level, lower
    return enough


def _break_even(prices: list[Exact], budget: Exact) -> Exact:
    """The θ with Σ max(0, θ − price) = B."""
    heapify(prices)
    total, count = budget + heappop(prices), 1
    while prices and prices[0] * count < total:
        total, count = total + heappop(prices), count + 1
    return divide(total, count)


def _halve(prices: Sequence[CostFunction], limit: Exact, lower: list[int], upper: list[int]) -> None:
    """Halve the gap between the bounds on each resource's number of places that cost at most `limit`."""
    for r, price in enumerate(prices):
        if lower[r] < upper[r]:
            middle = (lower[r] + upper[r] + 1) // 2
            if price(middle) <= limit:
                lower[r] = middle
            else:
                upper[r] = middle - 1
