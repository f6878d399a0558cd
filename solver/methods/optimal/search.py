"""The family search tuned for integers, to which `rounding` brings a game in K; `families` is the readable reference.

With the best regret so far as a bound, most families are discarded in O(log m) by counting places. Only a family that
holds a better profile is searched. Estimates choose where to look first; every decision is an integer comparison.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple, cast

from solver.game import Game, Loads, SortedGame, sorted_game
from solver.methods.optimal.families import (
    CROWDED,
    PINNED_LEAVES,
    SOLE_LEAVES,
    VACANCY,
    Family,
    Line,
    Member,
    crossing_members,
    families,
    first_where,
    member,
)
from solver.methods.optimal.places import Places
from solver.methods.optimal.rounding import rounded
from solver.numbers.field import Number

NO_PROFILE = "no-profile"
_GOLDEN = 0x9E3779B1  # about 2³² over the golden ratio
_SECANT_STEPS = 6


class Exclusion(NamedTuple):
    """Why no member of a family beats a bound: one reason for every M ≤ split, and one for every M above."""

    split: int
    below: str
    above: str


class Opening(NamedTuple):
    """A member at M = `top` beats the bound, and so does none outside low…high."""

    top: int
    low: int
    high: int


def optimal_loads(game: Game, *, additive: bool = False) -> Loads:
    ordered = sorted_game(game)
    best = FamilySearch(ordered if ordered.integral else rounded(ordered).game, additive=additive).optimum()
    return ordered.callers_order(best.loads)


def exclusions(game: SortedGame, optimum: Number, *, additive: bool) -> Iterator[tuple[Family, Exclusion | Opening]]:
    """Why each family does not beat `optimum`: the regret of some profile, in the caller's scale, and not stable."""
    if game.integral:
        bound = cast(Fraction, optimum * game.scale if additive else optimum)
    else:
        near = rounded(game)
        game, bound = near.game, near.bound(optimum, additive=additive)
    search = FamilySearch(game, additive=additive)
    return ((family, search.examine(family, bound)) for family in families(len(game.coefficients)))


def _scattered(family: Family) -> int:
    """A sort key that parts neighbours: the family's number, times the golden ratio, modulo 1."""
    number = 2 * family.pinned - (3 if family.sole else 2)
    return number * _GOLDEN % 2**32


class FamilySearch:
    """The families of one sorted game with integer numbers."""

    def __init__(self, game: SortedGame, *, additive: bool) -> None:
        self.game, self.additive = game, additive
        self.coefficients, self.budget = cast(Sequence[int], game.coefficients), cast(int, game.budget)
        self.places = Places(self.coefficients, game.players, self.budget)

    def optimum(self) -> Member:
        # Some profile has α ≤ K, and an equilibrium of the game without the adversary has ε ≤ B.
        bound = Fraction(self.budget + 1) if self.additive else Fraction(5, 4)
        stable, best = 0 if self.additive else 1, None
        # Neighbouring families are alike. In a scattered order the bound improves only about log m times.
        pending = sorted(families(len(self.coefficients)), key=_scattered)
        # The first pass takes one member of each open family. Against that bound, few need a full search.
        for thorough in (False, True):
            opened = []
            for family in pending:
                if isinstance(verdict := self.examine(family, bound), Opening):
                    best = self._best_member(family, verdict) if thorough else self._member(family, verdict.top)
                    bound = cast(Fraction, best.regret)
                    if bound == stable:
                        return best
                    opened.append(family)
            pending = opened[::-1]
        assert best is not None
        return best

    def examine(self, family: Family, bound: Fraction) -> Exclusion | Opening:
        """Whether a member has regret below `bound`, which is above 1 (above 0, if additive)."""
        players, first = self.game.players, family.pinned
        low, high = family.tops(players, len(self.coefficients))
        below = above = NO_PROFILE
        if low > high:
            return Exclusion(high, below, above)
        lines = family.lines(self.coefficients, self.budget)
        # A move has regret ≥ bound when on_cost·cost ≥ on_price·price + margin and the cost is positive.
        on_cost = bound.denominator
        on_price, margin = (on_cost, bound.numerator * lines.unit) if self.additive else (bound.numerator, 0)

        def excess(cost: Line, price: Line) -> tuple[int, int]:
            return on_cost * cost[0] - on_price * price[0], on_cost * cost[1] - on_price * price[1] - margin

        for move in lines.pinned_moves:
            slope, offset = excess(*move)
            if slope > 0 and slope * high + offset >= 0:
                high, above = -(offset // slope) - 1, PINNED_LEAVES
        if low > high:
            return Exclusion(low - 1, below, above)
        for move in lines.sole_moves:
            slope, offset = excess(*move)
            if slope * low + offset >= 0:
                last_bad = offset // -slope if slope else high
                low, below = min(high, last_bad) + 1, SOLE_LEAVES
        if low > high:
            return Exclusion(high, below, above)

        def roomy(top: int) -> bool:
            price = min(slope * top + offset for slope, offset in lines.free_prices)
            level = max(0, (on_price * price + margin - 1) // (on_cost * lines.unit))
            return self.places.at_least(first, family.cap(top), level, family.free_players(players, top))

        def vacant(top: int) -> bool:
            cost = max(slope * top + offset for slope, offset in lines.pinned_costs)
            level = (on_cost * cost - margin) // (on_price * lines.unit)
            return self.places.at_least(first, family.cap(top), level, family.free_players(players, top) + 1)

        top = self._estimate(family, lines.pinned_costs, lines.free_prices, lines.unit, low, high)
        if not vacant(top):
            if roomy(top):
                return Opening(top, low, high)
            top = first_where(lambda top: vacant(top) or roomy(top), top + 1, high, near=top + 1)
            if top > high:
                return Exclusion(high, CROWDED, above)
            return Exclusion(top - 1, CROWDED, VACANCY) if vacant(top) else Opening(top, low, high)
        top = first_where(lambda top: vacant(top) and roomy(top), low, top, near=top)
        if top == low:
            return Exclusion(low - 1, below, VACANCY)
        # Here top − 1 is crowded or has no vacancy, and whatever is above it has one.
        return Opening(top - 1, low, high) if roomy(top - 1) else Exclusion(top - 1, CROWDED, VACANCY)

    def _estimate(self, family: Family, costs: list[Line], prices: list[Line], unit: int, low: int, high: int) -> int:
        """The M at which the water level lies halfway between the pinned cost and the free price."""
        places, m, top = self.places, len(self.coefficients), low
        for _ in range(8):
            cost = max(costs, key=lambda line: line[0] * top + line[1])
            price = min(prices, key=lambda line: line[0] * top + line[1])
            slope, offset = cost[0] + price[0], cost[1] + price[1]
            capped = places.uncapped_from(family.pinned, family.cap(top), (slope * top + offset) // (2 * unit))
            one, width = 2 * unit << places.bits, places.widths[capped]
            seats = family.free_players(self.game.players, 0) - (capped - family.pinned) * family.cap(0)
            better = ((seats + (m - capped) // 2) * one - offset * width) // (capped * one + slope * width)
            previous, top = top, max(low, min(high, better))
            if abs(top - previous) <= 1:
                break
        return top

    def _member(self, family: Family, top: int) -> Member:
        level = self.places.level(family.pinned, family.cap(top), family.free_players(self.game.players, top))
        return member(self.game, family, top, additive=self.additive, level=level)

    def _best_member(self, family: Family, opening: Opening) -> Member:
        member_at = cache(partial(self._member, family))
        top, low, high = opening
        if member_at(top).regret == (0 if self.additive else 1):
            return member_at(top)
        # The gap between the parts is nearly linear in M, so a few secant steps land beside the crossing.
        previous, previous_gap = top, None
        for _ in range(_SECANT_STEPS):
            rising, falling = member_at(top).rising, member_at(top).falling
            if not isinstance(rising, Fraction) or not isinstance(falling, Fraction):
                break
            gap = rising - falling
            if previous_gap is None or gap == previous_gap:
                step = -1 if gap >= 0 else 1
            else:
                step = gap * (previous - top) // (gap - previous_gap)
                if -2 <= step <= 1:
                    break
            previous, previous_gap, top = top, gap, max(low, min(high, top + step))
        return min(crossing_members(member_at, low, high, near=top), key=lambda found: found.regret)
