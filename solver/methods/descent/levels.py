"""The moves of `rules`, in O(log m) each: all those that it takes to lower the top load by one."""

from heapq import heapify, heappop, heappush

from solver.game import ScaledGame
from solver.numbers.field import Exact, Number, divide


def lower_top(game: ScaledGame, loads: list[int], alpha: Number) -> bool:
    """Move players until the top load has fallen, and say whether it has. If not, the descent has stopped."""
    top = max(loads)
    targets = _Targets(game, loads, top)

    def congestion(r: int) -> Exact:
        return game.costs[r](loads[r])

    def dearest_last(level: int) -> list[int]:
        return sorted((r for r, load in enumerate(loads) if load == level), key=lambda r: (congestion(r), -r))

    tops = dearest_last(top)
    cost: Exact
    while len(tops) >= 2:  # case 1
        cost = congestion(tops[-1]) + divide(game.budget, len(tops))
        if (target := targets.worth_taking(cost, alpha, surcharge=0)) is None:
            return False
        targets.move(tops.pop(), target)

    cost, seconds = congestion(tops[0]) + game.budget, dearest_last(top - 1)
    all_bad = bool(seconds) and congestion(seconds[0]) + divide(game.budget, 2) > alpha * cost
    while (target := targets.worth_taking(cost, alpha, surcharge=divide(game.budget, len(seconds) + 2))) is not None:
        if loads[target] == top - 2 or not seconds or not all_bad:  # cases 2 and 3
            targets.move(tops[0], target)
            return True
        targets.move(seconds.pop(), target)  # case 4
    return False


class _Targets:
    """The resources two levels below `top`, and the deeper ones, in two heaps by the cost of their next place."""

    def __init__(self, game: ScaledGame, loads: list[int], top: int) -> None:
        self.costs, self.loads, self.top = game.costs, loads, top
        self.near = [self._place(r) for r, load in enumerate(loads) if load == top - 2]
        self.deep = [self._place(r) for r, load in enumerate(loads) if load < top - 2]
        heapify(self.near)
        heapify(self.deep)

    def worth_taking(self, cost: Exact, alpha: Number, *, surcharge: Exact) -> int | None:
        """The cheapest, if it improves on `cost` by more than α. Those two levels below cost `surcharge` more."""
        offers = self.deep[:1] + [(price + surcharge, r) for price, r in self.near[:1]]
        if not offers:
            return None
        price, target = min(offers)
        return target if cost > alpha * price else None

    def move(self, source: int, target: int) -> None:
        """The target must be the one that `worth_taking` has just named."""
        heappop(self._heap_of(target))
        self.loads[source] -= 1
        self.loads[target] += 1
        for r in (source, target):
            if self.loads[r] <= self.top - 2:
                heappush(self._heap_of(r), self._place(r))

    def _heap_of(self, r: int) -> list[tuple[Exact, int]]:
        return self.near if self.loads[r] == self.top - 2 else self.deep

    def _place(self, r: int) -> tuple[Exact, int]:
        return self.costs[r](self.loads[r] + 1), r
