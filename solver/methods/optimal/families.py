"""The family search in its plain form, for any exact numbers. docs/optimum.md gives the argument.

A family pins the loads of the cheapest resources to the maximum M or to M − 1, and fills the others like water.
"""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from heapq import heapify, heappop, heapreplace
from typing import Any, NamedTuple

from solver.game import SortedGame
from solver.numbers.field import Exact, divide
from solver.stability import Regret, regret

# Why a member is unstable. The first two weaken as M grows and the last two strengthen.
CROWDED, SOLE_LEAVES, VACANCY, PINNED_LEAVES = "crowded", "sole-leaves", "vacancy", "pinned-leaves"

Line = tuple[Any, Any]  # slope·M + offset, in exact numbers


class Lines(NamedTuple):
    """A family's costs and prices as functions of M, all times `unit`, which clears the shares' denominators."""

    unit: int
    pinned_costs: list[Line]
    free_prices: list[Line]  # for a player on a filled resource, other than the prices that fill evens out
    sole_moves: list[tuple[Line, Line]]  # cost and price
    pinned_moves: list[tuple[Line, Line]]


class Family(NamedTuple):
    """`pinned` resources at M and the rest below; or, if `sole`, one at M, pinned − 1 at M − 1, and the rest below."""

    sole: bool
    pinned: int

    def cap(self, top: int) -> int:
        """The greatest load of a free resource."""
        return top - 2 if self.sole else top - 1

    def pinned_loads(self, top: int) -> list[int]:
        others = top - 1 if self.sole else top
        return [top] + [others] * (self.pinned - 1)

    def free_players(self, players: int, top: int) -> int:
        """How many are not on the pinned resources."""
        one_short = self.pinned - 1 if self.sole else 0
        return players - self.pinned * top + one_short

    def tops(self, players: int, resources: int) -> tuple[int, int]:
        """The least and the greatest M at which the players fit."""
        free = resources - self.pinned
        seats = self.free_players(players, 0)
        return -((free * self.cap(0) - seats) // resources), seats // self.pinned

    def lines(self, coefficients: Sequence[Any], budget: Any) -> Lines:
        q = self.pinned
        unit = (2 if self.sole else q) * (q + 1)
        first, last, whole = coefficients[0] * unit, coefficients[q - 1] * unit, budget * unit
        following = [a * unit for a in coefficients[q : q + 1]]  # the first filled resource, if there is one
        join_top = (first, first + whole)
        if not self.sole:
            cost = (last, budget * (q + 1))
            return Lines(unit, [cost], [join_top, *((a, budget * q) for a in following)], [], [(cost, join_top)])
        joins = [join_top, (coefficients[1] * unit, budget * (q + 1))] if q > 1 else [join_top]
        second_costs = [(last, -last)] if q > 1 else []
        return Lines(
            unit,
            [(first, whole), *second_costs],
            [*joins, *((a, -a) for a in following)],
            [((first, whole), (a, 2 * budget - a)) for a in following],
            [(cost, price) for cost in second_costs for price in joins],
        )


class Member(NamedTuple):
    """One profile of a family, with the regret behind each of the four reasons."""

    loads: list[int]
    regrets: dict[str, Regret]

    @property
    def falling(self) -> Regret:
        return max(self.regrets[CROWDED], self.regrets[SOLE_LEAVES])

    @property
    def rising(self) -> Regret:
        return max(self.regrets[VACANCY], self.regrets[PINNED_LEAVES])

    @property
    def regret(self) -> Regret:
        return max(self.regrets.values())


def families(resources: int) -> Iterator[Family]:
    yield from (Family(True, pinned) for pinned in range(1, resources + 1))
    yield from (Family(False, pinned) for pinned in range(2, resources + 1))


def water_level(coefficients: Sequence[Exact], players: int, cap: int) -> Exact:
    """The cost w at which loads min(cap, w/a), fractions allowed, hold the players; 0 if free resources do."""
    width: Exact = sum(divide(1, a) for a in coefficients if a)
    for a in coefficients:
        if a and players <= cap * a * width:
            return divide(players, width)
        players -= cap
        width -= divide(1, a) if a else 0
        if players <= 0:
            break
    return 0


def fill(coefficients: Sequence[Any], players: int, cap: int, level: Any) -> list[int]:
    """Put each player where a·(load + 1) is least, lowest index on ties, never above the cap.

    Places that cost at most `level`, any cost up to the water level, are taken at once. Fewer than m players remain.
    """
    loads = [min(cap, level // a) if a else cap for a in coefficients]
    if (left := players - sum(loads)) < 0:  # resources that cost nothing hold everyone
        return [max(0, min(cap, players - r * cap)) for r in range(len(loads))]
    offers = [(a * (load + 1), r) for r, (a, load) in enumerate(zip(coefficients, loads, strict=True)) if load < cap]
    heapify(offers)
    for _ in range(left):
        price, r = offers[0]
        loads[r] += 1
        if loads[r] < cap:
            heapreplace(offers, (price + coefficients[r], r))
        else:
            heappop(offers)
    return loads


def member(game: SortedGame, family: Family, top: int, *, additive: bool, level: Exact | None = None) -> Member:
    """The family's profile with maximum load `top`. Regrets are in the sorted game's scale."""
    free, cap = game.coefficients[family.pinned :], family.cap(top)
    players = family.free_players(game.players, top)
    filled = fill(free, players, cap, water_level(free, players, cap) if level is None else level)
    lines = family.lines(game.coefficients, game.budget)
    stable = Fraction(0 if additive else 1)

    def at(line: Line) -> Any:
        return line[0] * top + line[1]

    def worst(cost: Exact, price: Exact) -> Regret:
        if cost <= price:
            return stable
        return divide(cost - price, lines.unit) if additive else regret(cost, price, additive=False)

    dearest = max((a * load for a, load in zip(free, filled, strict=True)), default=0)
    cheapest = min((a * (load + 1) for a, load in zip(free, filled, strict=True) if load < cap), default=None)
    return Member(
        family.pinned_loads(top) + filled,
        {
            CROWDED: worst(dearest * lines.unit, min(map(at, lines.free_prices))),
            SOLE_LEAVES: max((worst(at(cost), at(price)) for cost, price in lines.sole_moves), default=stable),
            VACANCY: stable if cheapest is None else worst(max(map(at, lines.pinned_costs)), cheapest * lines.unit),
            PINNED_LEAVES: max((worst(at(cost), at(price)) for cost, price in lines.pinned_moves), default=stable),
        },
    )


def first_where(test: Callable[[int], bool], low: int, high: int, *, near: int | None = None) -> int:
    """The least value in low…high that passes a monotone test, or high + 1. Steps double outward from `near`."""
    step = 1
    while low <= high:
        probe = near if near is not None and low <= near <= high else (low + high) // 2
        if passed := test(probe):
            high = probe - 1
        else:
            low = probe + 1
        if near == probe:
            near, step = probe - step if passed else probe + step, 2 * step
    return low


def crossing_members(
    member_at: Callable[[int], Member], low: int, high: int, *, near: int | None = None
) -> Iterator[Member]:
    """The members on either side of the crossing of the two parts; one of them is the best in low…high."""
    crossing = first_where(lambda top: (found := member_at(top)).rising >= found.falling, low, high, near=near)
    return (member_at(top) for top in (crossing - 1, crossing) if low <= top <= high)


def plain_optimum(game: SortedGame, *, additive: bool = False) -> Member:
    """Bisect on M in every family."""
    best: Member | None = None
    for family in families(len(game.coefficients)):

        def member_at(top: int, family: Family = family) -> Member:
            return member(game, family, top, additive=additive)

        for found in crossing_members(member_at, *family.tops(game.players, len(game.coefficients))):
            if best is None or found.regret < best.regret:
                best = found
        if best is not None and best.regret == (0 if additive else 1):
            break
    assert best is not None
    return best
