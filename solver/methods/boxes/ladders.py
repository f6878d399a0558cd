"""From a cost to loads, and back. A place is a resource with a load from 1 up, and costs what its users pay there."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import count

from solver.curves import CostFunction
from solver.methods.descent.filling import fill
from solver.numbers.field import Exact, divide

_REMEMBERED = 64  # answers of each kind
_NEWTON_STEPS = 10


class Ladder:
    """The places of one resource. It stands at the load of its last answer, since the next one is mostly near."""

    def __init__(self, cost: CostFunction) -> None:
        self.cost = cost
        self._stand_at(1)

    def _stand_at(self, load: int) -> None:
        self.load, self.paid, self.asked = load, self.cost(load), self.cost(load + 1)

    def last_within(self, level: Exact, low: int, high: int) -> int:
        """The last load that costs at most `level`. It must be known to lie in low…high, with low ≥ 1."""
        for step in count(1):
            if level < self.paid:
                high = min(high, self.load - 1)
            elif level >= self.asked:
                low = max(low, self.load + 1)
            else:
                return self.load
            if low == high:
                break
            # Newton's method is quick on a smooth curve. Halving now and then bounds the steps on any other.
            if self.asked > self.paid and step % 4:
                guess = self.load + (level - self.paid) // (self.asked - self.paid)
            else:
                guess = (low + high) // 2
            self._stand_at(max(low, min(high, guess)))
        return low


class Ladders:
    """Questions about the places of all resources. If `integral`, every cost is an integer."""

    def __init__(self, costs: Sequence[CostFunction], integral: bool) -> None:
        self.costs, self.integral = costs, integral
        self._ladders = [Ladder(cost) for cost in costs]
        self._last_water: Exact | None = None
        self.column = lru_cache(_REMEMBERED)(self._column)
        self.counts = lru_cache(_REMEMBERED)(self._counts)
        self.water = lru_cache(_REMEMBERED)(self._water)

    def quotient(self, numerator: Exact, denominator: Exact) -> Exact:
        """As a level. Rounding it down to an integer changes no count, if the costs are integers."""
        return numerator // denominator if self.integral else divide(numerator, denominator)

    def _column(self, load: int) -> list[Exact]:
        """Each resource's cost at this load."""
        return [cost(load) for cost in self.costs]

    def _counts(self, level: Exact, low: int, high: int) -> list[int]:
        """For each resource, its number of places that cost at most `level`, but no less than low or more than high."""
        if high <= low:
            return [low] * len(self.costs)
        counts = []
        for ladder, first, last in zip(self._ladders, self.column(low + 1), self.column(high), strict=True):
            if level < first:
                counts.append(low)
            elif level >= last:
                counts.append(high)
            else:
                counts.append(ladder.last_within(level, low + 1, high - 1))
        return counts

    def _water(self, players: int, cap: int) -> Exact:
        """The least level at which there are `players` places with a load up to `cap`. They must fit."""
        seated = self._most_of(players, cap)
        loads = fill(self.costs, seated, players - sum(seated), cap)
        raised = zip(self.costs, seated, loads, strict=True)
        self._last_water = max(cost(after) for cost, before, after in raised if after > before)
        return self._last_water

    def _most_of(self, players: int, cap: int) -> list[int]:
        """The places up to some level, fewer than `players`. Newton's method tries to leave `fill` little to do."""
        resources, level = len(self.costs), self._last_water
        seated = [0] * resources
        for _ in range(_NEWTON_STEPS):
            if level is None or players - sum(seated) <= 2 * resources:
                break
            counts = self._counts(level, 0, cap)
            if sum(seated) < sum(counts) < players:
                seated = counts
            open_ladders = (ladder for ladder, load in zip(self._ladders, counts, strict=True) if 0 < load < cap)
            slopes = [ladder.asked - ladder.paid for ladder in open_ladders if ladder.asked > ladder.paid]
            if not slopes:
                break
            rise = max(slopes) * 2**20
            places_per_rise = sum(rise // slope for slope in slopes)
            level += self.quotient(rise * (players - resources - sum(counts)), places_per_rise)
        return seated
