"""The paper's second algorithm (`lemma_existence` and the theorem after it). Resources are numbered from 1, as there.

Two slips are mended: k′ and k″ range up to m + 1, and steps 4 and 5 allow a coefficient of 0. The theorem tries every
candidate for α; existence is monotone in α, so bisection over the same candidates gives the same answer.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import NamedTuple

from solver.errors import InputError
from solver.game import Game, Loads, SortedGame, require_linear, sorted_game
from solver.numbers.field import Exact, K, Number, divide

MAX_SIZE = 2000  # n·m², which bounds the number of different costs


class Allowance(NamedTuple):
    """A player who could pay `price` elsewhere stays if she pays at most α·price + ε."""

    alpha: Exact
    epsilon: Exact

    def most(self, price: Exact) -> Exact:
        return self.alpha * price + self.epsilon


class Configuration(NamedTuple):
    """Resources 1…k have load M, those before k1 (k′) have M − 1, those before k2 (k″) M − 2, the rest less."""

    M: int
    k: int
    k1: int
    k2: int

    def fixed_loads(self) -> list[int]:
        M, k, k1, k2 = self
        return [M] * k + [M - 1] * (k1 - k - 1) + [M - 2] * (k2 - k1)


def decide(game: Game, *, alpha: Exact = 1, epsilon: Exact = 0) -> Loads | None:
    """The loads of an equilibrium within this allowance, or None if there is none."""
    ordered = _admitted(game)
    allowance = Allowance(alpha, epsilon * ordered.scale)
    n, m, a = game.players, game.resources, ordered.coefficients
    M = n // m
    if M * m == n and a[-1] * M + divide(ordered.budget, m) <= allowance.most(a[0] * (M + 1) + ordered.budget):
        return (M,) * m
    for configuration in _configurations(n, m):
        if loads := _solve_configuration(ordered, configuration, allowance):
            return ordered.callers_order(loads)
    return None


def least(game: Game, *, additive: bool = False) -> Loads:
    """The loads with the least α, or the least ε."""
    if exact := decide(game):
        return exact

    def attempt(value: Number) -> Loads | None:
        return decide(game, epsilon=value) if additive else decide(game, alpha=value)

    values = sorted(candidates(sorted_game(game), additive=additive))
    loads = attempt(values[bisect_left(values, True, key=lambda value: attempt(value) is not None)])
    assert loads is not None
    return loads


def candidates(game: SortedGame, *, additive: bool) -> set[Number]:
    """The ratios, or differences, of two possible costs that could be the optimum, if no equilibrium is exact."""
    shares = [0, *(divide(game.budget, p) for p in range(1, len(game.coefficients) + 1))]
    costs = sorted(
        {a * load + share for a in game.coefficients for load in range(1, game.players + 1) for share in shares}
    )
    found: set[Number] = set()
    for index, price in enumerate(costs):
        # Some profile has α ≤ K, and an equilibrium of the game without the adversary has ε ≤ B.
        limit = price + game.budget if additive else K * price
        for cost in costs[index + 1 : bisect_left(costs, True, key=lambda cost: cost > limit)]:
            found.add(divide(cost - price, game.scale) if additive else divide(cost, price))
    return found


def _admitted(game: Game) -> SortedGame:
    require_linear(game, "method configurations")
    if game.players * game.resources**2 > MAX_SIZE:
        raise InputError(f"method configurations: the limit is n·m² ≤ {MAX_SIZE}; the method optimal has none")
    return sorted_game(game)


def _configurations(n: int, m: int) -> Iterator[Configuration]:
    for M in range(math.ceil(Fraction(n, m)), n + 1):
        for k in range(1, m):
            for k1, k2 in combinations_with_replacement(range(k + 1, m + 2), 2):
                yield Configuration(M, k, k1, k2)


def _solve_configuration(game: SortedGame, configuration: Configuration, allowance: Allowance) -> list[int] | None:
    """Try every value of c̄_M and c̄_<M, the best prices for a player on and off the maximum."""
    M, k, k1, k2 = configuration
    a, B = (0, *game.coefficients), game.budget
    low = game.coefficients[k2 - 1 :]

    # Steps 2 and 3 come first, since they do not depend on the prices.
    fixed = configuration.fixed_loads()
    unassigned = game.players - sum(fixed)
    if fixed[-1] < 0 or not 0 <= unassigned <= len(low) * (M - 3):
        return None

    top_prices = [a[1] * (M + 1) + B] if k >= 2 else []
    other_prices = [a[1] * (M + 1) + B]
    other_costs = []
    if k1 >= k + 2:
        top_prices.append(a[k + 1] * M + divide(B, k))
        other_prices.append(a[k + 1] * M + divide(B, k + 1))
        other_costs.append(a[k1 - 1] * (M - 1))
    if k1 < k2:
        top_prices.append(a[k1] * (M - 1) + (divide(B, k1) if k == 1 else 0))
        other_prices.append(a[k1] * (M - 1))
        other_costs.append(a[k2 - 1] * (M - 2))
    low_prices = [coefficient * (load + 1) for coefficient in low for load in range(M - 2)]

    def step_1(prices: list[Exact], costs: list[Exact]) -> list[Exact]:
        return [
            best
            for best in sorted({*prices, *low_prices})
            if all(cost <= allowance.most(best) for cost in costs) and all(price >= best for price in prices)
        ]

    for_others = step_1(other_prices, other_costs)
    for best_for_top in step_1(top_prices, [a[k] * M + divide(B, k)]):
        for best_for_others in for_others:
            floor, ceiling = max(best_for_top, best_for_others), allowance.most(best_for_others)
            if (rest := _spread(low, unassigned, M, floor, ceiling)) is not None:
                return fixed + rest
    return None


def _spread(low: tuple[Exact, ...], players: int, M: int, floor: Exact, ceiling: Exact) -> list[int] | None:
    """Steps 4 to 8: loads up to M − 3, with no price under `floor` and no cost over `ceiling`."""
    if floor > 0 and 0 in low:
        return None
    lower = [max(0, math.ceil(divide(floor, a)) - 1) if a else 0 for a in low]
    upper = [min(M - 3, math.floor(divide(ceiling, a))) if a else M - 3 for a in low]
    if any(b > b1 for b, b1 in zip(lower, upper, strict=True)) or not sum(lower) <= players <= sum(upper):
        return None
    players -= sum(lower)
    loads = []
    for b, b1 in zip(lower, upper, strict=True):
        loads.append(min(b1, b + players))
        players -= loads[-1] - b
    return loads
