"""A profile that changes by improving moves. The groups take turns, and in each the dearest unhappy player moves."""

import random
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple

from solver.game import Game, ScaledGame
from solver.groups import Group
from solver.numbers.field import Exact, Number
from solver.stability import Evaluation, Market, evaluate

Seats = list[Counter[int]]  # for each group, its load on the resources that it uses

_ONE = Fraction(1)
_LONGEST_WANDER = 200  # moves


class Change(NamedTuple):
    group: int
    source: int
    target: int


class Ending(NamedTuple):
    """`cycle` leads from the present profile back to it. With neither that nor `stable`, the walk was cut short."""

    stable: bool
    cycle: Sequence[Change] = ()


def improves(cost: Exact, price: Exact, alpha: Number | None) -> bool:
    """Whether cost > α·price. None is the golden ratio, the root of φ² = φ + 1."""
    if cost <= price:
        return False
    if alpha is None:
        return cost * (cost - price) > price * price
    return alpha == 1 or cost > alpha * price


class Walk:
    """Who is where, in `seats`, with the costs kept up to date in `market`."""

    def __init__(self, game: ScaledGame, groups: Sequence[Group], seats: Seats) -> None:
        self.groups, self.seats, self.moves = groups, seats, 0
        loads = [0] * len(game.costs)
        for row in seats:
            for r, load in row.items():
                loads[r] += load
        self.market = Market(game, loads)

    def evaluation(self, game: Game) -> Evaluation:
        rows = [[row.get(r, 0) for r in range(game.resources)] for row in self.seats]
        return evaluate(game, rows if game.groups else rows[0])

    def arrive(self, group: int) -> None:
        self._change(group, self._best_response(group, on_top=False)[1], 1)

    def settle(self, alpha: Number | None, go_on: Callable[[], bool]) -> Ending:
        """Move until nobody gains more than α, or a profile returns, or `go_on`, asked before each move, says no."""
        # Brent's method: the profile is compared with one earlier profile, which is renewed ever more rarely.
        recent: list[Change] = []
        shift: Counter[tuple[int, int]] = Counter()
        renewal, group, content = 1, 0, 0
        while content < len(self.groups):
            for _ in self.groups[group].resources:  # a turn is finite, so that every group gets one
                if not (change := self.next_move(group, alpha)):
                    content += 1
                    break
                if not go_on():
                    return Ending(False)
                self.moves, content = self.moves + 1, 0
                recent.append(change)
                for resource, by in ((change.source, -1), (change.target, 1)):
                    self._change(group, resource, by)
                    shift[group, resource] += by
                    if not shift[group, resource]:
                        del shift[group, resource]
                if not shift:
                    return Ending(False, recent)
                if len(recent) == renewal:
                    recent, shift, renewal = [], Counter(), 2 * renewal
            group = (group + 1) % len(self.groups)
        return Ending(True)

    def wander(self, go_on: Callable[[], bool]) -> None:
        """Make some improving moves, each in a group drawn by lot. This often leaves a cycle that turns keep up."""
        dice, order = random.Random(0), [g for g, group in enumerate(self.groups) if len(group.resources) > 1]
        for _ in range(min(_LONGEST_WANDER, 5 * len(self.market.loads) + 5 * len(order))):
            dice.shuffle(order)
            offers = (self.next_move(group, _ONE) for group in order)
            change = next((offer for offer in offers if offer), None)
            if change is None or not go_on():
                return
            self._change(change.group, change.source, -1)
            self._change(change.group, change.target, 1)

    def next_move(self, group: int, alpha: Number | None) -> Change | None:
        """Staying is never an improvement, so a player's own resource may count among her targets."""
        kinds = [(self.market.costs(self.seats[group], on_top=on_top), on_top) for on_top in (True, False)]
        for (cost, source), on_top in sorted(((max(costs), on_top) for costs, on_top in kinds if costs), reverse=True):
            price, target = self._best_response(group, on_top=on_top)
            if improves(cost, price, alpha):
                return Change(group, source, target)
        return None

    def _best_response(self, group: int, *, on_top: bool) -> tuple[Exact, int]:
        allowed = self.groups[group].resources
        price = min(prices := self.market.prices(allowed, on_top=on_top))
        return price, allowed[prices.index(price)]

    def _change(self, group: int, resource: int, by: int) -> None:
        self.market.change(resource, by)
        self.seats[group][resource] += by
        if not self.seats[group][resource]:
            del self.seats[group][resource]
