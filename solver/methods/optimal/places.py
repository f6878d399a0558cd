"""Counting the places, pairs of a resource and a load, that cost at most a level. For integer coefficients."""

from bisect import bisect_right
from collections.abc import Sequence
from itertools import accumulate


class Places:
    """Brackets Σ min(cap, level // a) in O(log m) by sums of 1/a, rounded down in fixed point."""

    def __init__(self, coefficients: Sequence[int], players: int, budget: int) -> None:
        self.coefficients = coefficients
        self.bits = ((coefficients[-1] * (players + 2) + budget) * len(coefficients)).bit_length() + 8
        reciprocals = [(1 << self.bits) // a if a else 0 for a in reversed(coefficients)]
        self.widths = [*accumulate(reciprocals, initial=0)][::-1]  # from each resource on

    def uncapped_from(self, first: int, cap: int, level: int) -> int:
        return bisect_right(self.coefficients, level // cap, first) if cap > 0 else len(self.coefficients)

    def at_least(self, first: int, cap: int, level: int, wanted: int) -> bool:
        """Whether the resources from `first` on have `wanted` places that cost at most `level`."""
        if level < 0:
            return wanted <= 0
        a, m = self.coefficients, len(self.coefficients)
        r = self.uncapped_from(first, cap, level)
        wanted -= (r - first) * cap
        while r < m and a[r] <= level:
            # Each reciprocal is short by less than one unit, and each floor loses less than one place.
            if level * (self.widths[r] + m - r) >> self.bits < wanted:
                return False
            if (level * self.widths[r] >> self.bits) - (m - r) >= wanted:
                return True
            # Count the next stretch exactly, a run of equal loads at a time, and look at the bracket again.
            stretch = min(m, r + 8 + (m - r) // 4)
            while r < stretch and (load := level // a[r]):
                end = bisect_right(a, level // load, r)
                wanted -= load * (end - r)
                r = end
        return wanted <= 0

    def level(self, first: int, cap: int, players: int) -> int:
        """An integer at most the water level, and less than two below it."""
        m, capped, level = len(self.coefficients), first, 0
        while True:  # with too few resources capped the level comes out low, so this climbs to it
            wider = self.uncapped_from(capped, cap, level)
            if wider == m or (level and wider == capped):
                return level
            capped = wider
            higher = ((players - (capped - first) * cap) << self.bits) // (self.widths[capped] + m - capped)
            if higher <= level:
                return level
            level = higher
