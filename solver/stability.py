"""How stable a profile is, in O(m) for each group."""

import heapq
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from solver.arguments import instance
from solver.display import Brief
from solver.game import Game, GroupLoads, Loads, ScaledGame, scaled_game, total_loads
from solver.numbers.field import Exact, Number, divide

# A factor or an ε. The only float is math.inf: a move that costs nothing has no finite factor.
Regret = Number | float


def regret(cost: Exact, price: Exact, *, additive: bool) -> Regret:
    """How much a player who pays `cost` gains by a move after which she pays `price`."""
    if additive:
        return divide(cost - price, 1)
    if price == 0:
        return math.inf if cost > 0 else Fraction(1)
    return divide(cost, price)


@dataclass(frozen=True, repr=False)
class Move(Brief):
    """One player's change of resource, with her cost before and after. In a game with groups, `group` is hers."""

    source: int
    target: int
    cost_before: Number
    cost_after: Number
    group: int | None = None

    @property
    def factor(self) -> Regret:
        """The cost before over the cost after; infinite if only the cost after is 0."""
        return regret(self.cost_before, self.cost_after, additive=False)

    @property
    def gain(self) -> Number:
        """The cost before less the cost after."""
        return self.cost_before - self.cost_after


@dataclass(frozen=True, repr=False)
class Evaluation(Brief):
    """The least α ≥ 1 and ε ≥ 0 for which `loads` is an equilibrium.

    `move` has the largest factor and `additive_move` the largest gain. At an exact equilibrium they are the moves that
    come closest to paying. If nobody has a choice they are None. In a game with groups, `group_loads` has each
    group's load on every resource.
    """

    loads: Loads
    alpha: Regret
    epsilon: Number
    move: Move | None
    additive_move: Move | None
    group_loads: GroupLoads | None = None


def evaluate(game: Game, loads: Iterable[object]) -> Evaluation:
    """Measure a profile, given as one load for each resource; in a game with groups, as one such row for each group.

    >>> found = evaluate(Game(5, [0, 2, 5], budget=6), [3, 1, 1])
    >>> found.alpha, found.epsilon
    (Fraction(5, 4), Fraction(1, 1))
    >>> found.move
    Move(source=2, target=1, cost_before=Fraction(5, 1), cost_after=Fraction(4, 1), group=None)
    """
    rows = instance(game, "game", Game).checked_group_loads(loads)
    totals, by_group = (total_loads(rows), rows) if game.groups else (rows[0], None)
    scaled = scaled_game(game)
    market = Market(scaled, totals)
    scale = market.unit * scaled.scale
    moves = [
        Move(source, target, divide(cost, scale), divide(price, scale), g if game.groups else None)
        for g, (group, row) in enumerate(zip(game.access, rows, strict=True))
        for cost, price, source, target in market.leading_moves([r for r in group.resources if row[r]], group.resources)
    ]
    if not moves:
        return Evaluation(totals, Fraction(1), Fraction(0), None, None, by_group)
    move = max(moves, key=lambda move: move.factor)
    additive_move = max(moves, key=lambda move: move.gain)
    alpha, epsilon = max(Fraction(1), move.factor), max(Fraction(0), additive_move.gain)
    return Evaluation(totals, alpha, epsilon, move, additive_move, by_group)


class Market:
    """What each resource costs its users, and what it would cost a player who joins them, as the loads change."""

    def __init__(self, game: ScaledGame, loads: Sequence[int]) -> None:
        self.game, self.loads = game, list(loads)
        self.paid = [cost(load) for cost, load in zip(game.costs, loads, strict=True)]  # only if it has users
        self.asked = [cost(load + 1) for cost, load in zip(game.costs, loads, strict=True)]
        self.having, self.top = Counter(loads), max(loads)

    @property
    def unit(self) -> int:
        """Every share of the attack, now or after one move, is a whole multiple of the budget over this."""
        tied = self.having[self.top]
        return tied * (tied + 1) * (self.having[self.top - 1] + 2)

    def change(self, resource: int, by: int) -> None:
        """One player more, or one fewer."""
        cost, load = self.game.costs[resource], self.loads[resource] + by
        self.having[load - by] -= 1
        self.having[load] += 1
        if not self.having[load - by]:
            del self.having[load - by]
        self.loads[resource], self.paid[resource], self.asked[resource] = load, cost(load), cost(load + 1)
        if load > self.top or not self.having[self.top]:
            self.top = load

    def prices(self, allowed: Sequence[int], *, on_top: bool) -> list[Exact]:
        """For a player on a most loaded resource, or for any other, a new one included. They are times `unit`."""
        top, unit, loads, asked = self.top, self.unit, self.loads, self.asked
        tied, below = self.having[top], self.having[top - 1]
        sharing = {top: 1, top - 1: tied if on_top else tied + 1}
        if on_top and tied == 1:
            sharing[top - 2] = below + 2
        surcharge = {load: self.game.budget * (unit // count) for load, count in sharing.items()}.get
        return [asked[r] * unit + surcharge(loads[r], 0) for r in allowed]

    def costs(self, used: Iterable[int], *, on_top: bool) -> list[tuple[Exact, int]]:
        """Those of the used resources that are most loaded, or the others, each after its cost times `unit`."""
        top, unit, loads, paid = self.top, self.unit, self.loads, self.paid
        share = self.game.budget * (unit // self.having[top]) if on_top else 0
        return [(paid[r] * unit + share, r) for r in used if (loads[r] == top) == on_top]

    def leading_moves(self, used: Sequence[int], allowed: Sequence[int]) -> Iterator[tuple[Exact, Exact, int, int]]:
        """A few moves of one group that include its best ones: cost, price, source and target.

        Players on the most loaded resources all see the same prices, and so do all the others (`lemma_deviation`). So
        the best move of either kind starts at one of its two dearest resources and ends at one of its two cheapest.
        """
        for on_top in (True, False):
            if dearest := heapq.nlargest(2, self.costs(used, on_top=on_top)):
                cheapest = heapq.nsmallest(2, zip(self.prices(allowed, on_top=on_top), allowed, strict=True))
                needed = 2 if dearest[0][1] == cheapest[0][1] else 1  # staying is no move
                for (cost, source), (price, target) in product(dearest[:needed], cheapest[:needed]):
                    if source != target:
                        yield cost, price, source, target
