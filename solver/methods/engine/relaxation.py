"""A model of the profiles whose regret is below a bound. It admits all of them, and maybe a few others.

Users pay at least `paid` and a newcomer at most `asked`. A polynomial is convex, so lines through its values at some
known loads bound it from both sides. Numbers that are irrational, or too long for the engine, are rounded outward.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import pairwise

from solver.curves import CostFunction, Table
from solver.game import Game, scaled_game
from solver.groups import Group
from solver.methods.bounds import Bounds
from solver.methods.descent.filling import fill
from solver.methods.engine.model import Constraints
from solver.methods.optimal.families import first_where
from solver.numbers.field import Exact, Number, divide, parts_of
from solver.stability import Evaluation, Move

_ALL_LOADS = 16  # a polynomial with so few loads is known at every one
_TOP, _SECOND = 0, 1  # how far a load is below the top, at most
_BELOW, _ABOVE = -1, 1


class Relaxation:
    def __init__(self, game: Game, bound: Number, search: Bounds, known: Sequence[Iterable[int]], bits: int) -> None:
        """`bound` is above 1, or above 0 if the search is additive. `known` has some loads for each resource."""
        self.game, self.model = game, Constraints(search.watch)
        self.scaled = scaled_game(game)._replace(costs=search.watched(scaled_game(game).costs))
        factor, margin = (Fraction(1), bound * self.scaled.scale) if search.additive else (bound, Fraction(0))
        ceilings = [factor * (self._sure_price(group) + self.scaled.budget) + margin for group in game.access]
        self._choose_units(factor, margin, max(ceilings), bits)
        self._loads(ceilings)
        self._attack()
        costs = [self._costs(r, loads) for r, loads in enumerate(known)]
        for seats in self.seats:
            if len(seats) > 1:
                self._stability(seats, costs)

    def _sure_price(self, group: Group) -> Exact:
        """Wherever the players are, one of the group's resources takes a newcomer for this much, or less."""
        costs, n = [self.scaled.costs[r] for r in group.resources], self.game.players
        return min(cost(load + 1) for cost, load in zip(costs, fill(costs, [0] * len(costs), n, n), strict=True))

    def _choose_units(self, factor: Number, margin: Exact, ceiling: Exact, bits: int) -> None:
        """Costs are counted in 1/unit, up to `self.ceiling`, and α is `self.factor`. Their product has to fit."""
        self.exact = self.scaled.integral and ceiling < 2 ** (bits // 2 + 4)
        self.unit: Exact = 1 if self.exact else divide(2 ** (bits // 2), ceiling)
        self.ceiling = math.ceil(ceiling * self.unit) + 1
        self.room = 2**bits // self.ceiling
        parts = max(1, self.room // math.ceil(factor))
        if isinstance(factor, Fraction) and factor.denominator <= parts:
            self.factor = factor
        else:
            self.factor = Fraction(math.ceil(factor * parts), parts)
        self.margin = margin * self.unit

    def _loads(self, ceilings: Sequence[Exact]) -> None:
        """No group sits on a resource at a load that costs more than its ceiling."""
        game, model = self.game, self.model
        self.most = [0] * game.resources
        users: list[list[int]] = [[] for _ in game.costs]
        for g, group in enumerate(game.access):
            for r in group.resources:
                users[r].append(g)
        for r, groups in enumerate(users):
            reach, ceiling = sum(game.access[g].players for g in groups), max([0, *(ceilings[g] for g in groups)])
            self.most[r] = _last_within(self.scaled.costs[r], ceiling, reach)
        self.loads = [model.integer(0, most) for most in self.most]
        self.seats: list[dict[int, int]] = [{} for _ in game.access]
        for r, groups in enumerate(users):
            for g in groups:
                shared = len(groups) > 1
                self.seats[g][r] = (
                    model.integer(0, min(self.most[r], game.access[g].players)) if shared else self.loads[r]
                )
            if len(groups) > 1:
                model.equal({self.loads[r]: -1} | {self.seats[g][r]: 1 for g in groups}, 0)
        for group, seats in zip(game.access, self.seats, strict=True):
            model.equal(dict.fromkeys(seats.values(), 1), group.players)

    def _attack(self) -> None:
        """Which resources are near the top and how many; and for each kind of move, what the shares allow."""
        model, m = self.model, self.game.resources
        top = model.integer(0, max(self.most))
        for load in self.loads:
            model.at_most({load: 1, top: -1}, 0)
        self.within = [[model.whether({load: 1, top: -1}, -depth) for load in self.loads] for depth in range(3)]
        for higher, lower in pairwise(self.within):
            for r in range(m):
                model.forbid(higher[r], ~lower[r])
        self.tied, self.near = model.integer(1, m), model.integer(1, m)
        for count, flags in ((self.tied, self.within[_TOP]), (self.near, self.within[_SECOND])):
            model.equal({count: -1} | dict.fromkeys(flags, 1), 0)
        alpha, sole = self.factor, ~model.reaches(self.tied, 2)
        # Each is α·(her share after the move) − (her share before), with the conditions under which it applies.
        self.from_below = [
            (0, self._allowance(self.tied, lambda _: alpha), ()),
            (1, self._allowance(self.tied, lambda p: alpha / (p + 1)), ()),
            (2, self._allowance(self.tied, lambda _: Fraction(0)), ()),
        ]
        escape = self._allowance(self.tied, lambda p: Fraction(-1, p))
        self.from_top = [
            (0, self._allowance(self.tied, lambda p: alpha - Fraction(1, p)), ()),
            (1, self._allowance(self.tied, lambda p: (alpha - 1) / p), ()),
            (2, self._allowance(self.near, lambda q: alpha / (q + 1) - 1), (sole,)),
            (2, escape, (~sole,)),
            (3, escape, ()),
        ]

    def _allowance(self, count: int, shares: Callable[[int], Fraction]) -> int:
        """A variable that is at most the greatest integer below the shares' worth. They are monotone in the count."""
        budget = self.scaled.budget * self.unit * self.factor.denominator
        limits = [math.ceil(shares(k) * budget + self.margin) - 1 for k in range(1, self.game.resources + 1)]
        allowance = self.model.integer(min(limits), max(limits), amount=True)
        for k, (before, after) in enumerate(pairwise(limits), 2):
            if before != after:
                many = self.model.reaches(count, k)
                self.model.at_most({allowance: 1}, min(before, after), many if after < before else ~many)
        return allowance

    def _costs(self, r: int, known: Iterable[int]) -> tuple[int, int]:
        """The variables `paid` and `asked`. Any price above the ceiling is as good as the ceiling."""
        model, curve, load, most = self.model, self.game.costs[r], self.loads[r], self.most[r]

        def cost(at: int) -> Exact:
            return self.scaled.costs[r](at) * self.unit

        paid = model.integer(0, math.floor(cost(most)) if most else 0, amount=True)
        asked = model.integer(0, min(self.ceiling, math.ceil(cost(most + 1))), amount=True)
        if isinstance(curve, Table):
            values = [0, *map(cost, range(1, most + 1)), self.ceiling]
            for at, (before, value) in enumerate(pairwise(values), 1):
                if value > before and at <= most:
                    model.at_least({paid: 1}, math.floor(value), model.reaches(load, at))
                if value > before and at > 1:
                    model.at_most({asked: 1}, math.ceil(before), ~model.reaches(load, at - 1))
            return paid, asked

        def line(first: int, second: int, side: int) -> tuple[int, int, int]:
            """parts·cost ≈ slope·load + offset, through the costs at two loads."""
            slope = divide(cost(second) - cost(first), (second - first) or 1)
            offset = cost(first) - slope * first
            parts = math.lcm(parts_of(slope)[3], parts_of(offset)[3])
            parts = parts if self.exact and parts <= self.room >> 8 else self.room >> 8
            rounded = math.ceil if side == _ABOVE else math.floor
            slack = 0 if self.exact else side  # for the cost's own rounding to a whole number
            return parts, rounded(slope * parts), rounded((offset + slack) * parts)

        straight = len(curve.terms) <= 2
        if straight:
            known = ()
        elif most <= _ALL_LOADS:
            known = range(most)
        loads = sorted({at for at in (0, most - 1, *known) if 0 <= at < most})
        for at in loads[:1] if straight else loads:
            parts, slope, offset = line(at, at + 1, _BELOW)
            model.at_least({paid: parts, load: -slope}, offset)
        chords = [(loads[0], loads[0])] if len(loads) == 1 else list(pairwise(loads))
        for first, last in chords:
            parts, slope, offset = line(first + 1, last + 1, _ABOVE)
            between = (model.reaches(load, first), ~model.reaches(load, last + 1))
            whole = straight and most > 1 and cost(most + 1) <= self.ceiling
            model.at_most({asked: parts, load: -slope}, offset + slope, *(() if whole else between))
        return paid, asked

    def _stability(self, seats: dict[int, int], costs: Sequence[tuple[int, int]]) -> None:
        """The dearest player of a group, on the top and below it, against its best price at each depth."""
        model = self.model
        on_top, below, *prices = (model.integer(0, self.ceiling, amount=True) for _ in range(6))
        attacked, paying = model.flag(), model.flag()
        model.at_most({below: 1}, 0, ~paying)
        for r, seat in seats.items():
            (paid, asked), used, top = costs[r], model.reaches(seat, 1), self.within[_TOP][r]
            model.forbid(used, top, ~attacked)
            model.at_least({on_top: 1, paid: -1}, 0, used, top)
            model.at_least({below: 1, paid: -1}, 0, used, ~top)
            for depth, price in enumerate(prices):
                that_deep = [~self.within[depth - 1][r]] if depth else []
                model.at_most({price: 1, asked: -1}, 0, *that_deep)
        for cost, someone, moves in ((on_top, attacked, self.from_top), (below, paying, self.from_below)):
            for depth, allowance, when in moves:
                terms = {cost: self.factor.denominator, prices[depth]: -self.factor.numerator, allowance: -1}
                model.at_most(terms, 0, someone, *when)

    def exclude(self, profile: Evaluation, move: Move) -> None:
        """This move gains too much in every profile where it is open with these shares, and loads no better."""
        model, loads, top = self.model, profile.loads, max(profile.loads)
        assert move.group is not None
        source, target, depth = move.source, move.target, top - loads[move.target]
        same = [model.reaches(self.seats[move.group][source], 1)]
        same += [
            model.reaches(self.loads[source], loads[source]),
            ~model.reaches(self.loads[target], loads[target] + 1),
        ]
        same.append(self.within[_TOP][source] if loads[source] == top else ~self.within[_TOP][source])
        if depth:
            same.append(~self.within[min(depth, 3) - 1][target])
        counts = {self.tied: loads.count(top)} if loads[source] == top or depth == 1 else {}
        if loads[source] == top and depth == 2 and loads.count(top) == 1:
            counts[self.near] = 1 + loads.count(top - 1)
        for count, value in counts.items():
            same += [model.reaches(count, value), ~model.reaches(count, value + 1)]
        model.forbid(*same)

    def suggest(self, profile: Evaluation) -> None:
        """Have the engine try this profile's loads first."""
        assert profile.group_loads is not None
        for seats, row in zip(self.seats, profile.group_loads, strict=True):
            self.model.hints |= {seat: min(row[r], self.model.variables[seat].most) for r, seat in seats.items()}


def _last_within(cost: CostFunction, ceiling: Exact, most: int) -> int:
    return first_where(lambda load: cost(load) > ceiling, 1, most) - 1
