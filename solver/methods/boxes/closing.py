"""Showing that a box holds no profile with a regret below a bound, or finding one.

X is the dearest congestion of a profile, and Y the dearest on its top. The higher they are, the more players every
resource must have, so that nobody wants to join it. So lower bounds on X and Y raise the least loads, and those may
raise X and Y again. This ends when the loads cannot place the players, or when nothing rises any more.

Each step comes with the weights of a leaf that proves it; docs/certificates.md has the rule for a leaf.
"""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import Literal, NamedTuple

from solver.game import Game, Loads, scaled_game
from solver.methods.boxes.box import Box
from solver.methods.boxes.ladders import Ladders
from solver.methods.descent.filling import fill
from solver.methods.optimal.families import first_where
from solver.numbers.field import Algebraic, Exact, Number

Weights = tuple[int, int, int]  # σ, λ and μ: of the players, of the resources at M, and of those at M − 1

_NO_LOAD = (0, 0, 0)  # some resource has no allowed load
_TOO_FEW_TOPS = (0, 1, 0)
_TOO_MANY_TOPS = (0, -1, 0)
_TOO_MANY_SECONDS = (0, 0, -1)
_TOO_FEW_HIGH = (0, 1, 1)  # resources at M or M − 1
_TOO_MANY_HIGH = (0, -1, -1)
_NO_ROOM_BELOW_TOP = (1, -1, 0)
_NO_ROOM_BELOW_SECONDS = (1, -2, -1)

_ROUNDS = 3  # of cuts, before a box that can be split is given up


class Cut(NamedTuple):
    """A better profile has at least `least` on this axis. A leaf with these weights closes the part below."""

    axis: Literal["X", "Y"]
    least: Exact
    weights: Weights


class Closed(NamedTuple):
    """After these cuts, a leaf with these weights closes what is left of the box."""

    cuts: Sequence[Cut]
    weights: Weights


class Allowed:
    """The least loads that the resources may have in a better profile of a box.

    `least[gap][r]` is the least load of r at that gap below the top, with the last gap for three or more. It is above
    M₁ − gap if r cannot be there. A resource that can be at some gap can be at every smaller one too.
    """

    def __init__(self, players: int, box: Box, least: Sequence[Sequence[int]]) -> None:
        self.players, self.box = players, box
        self.on_top = least[0]
        self.lowest = list(least[0])  # below the top, unless the resource is forced to be on it
        self.forced: set[int] = set()  # to be on the top
        self.seconds: set[int] = set()  # not forced, but at M − 1 or above
        highest = box.M.high
        for r, (second, third, deep) in enumerate(zip(*least[1:], strict=True)):
            if deep <= highest - 3:
                self.lowest[r] = min(second, third, deep)
            elif third <= highest - 2:
                self.lowest[r] = min(second, third)
            elif second <= highest - 1:
                self.lowest[r] = second
                self.seconds.add(r)
            else:
                self.forced.add(r)

    def contradiction(self) -> Weights | None:
        """Weights that close the box, however high X and Y are."""
        if max(self.on_top) > self.box.M.high:
            return _NO_LOAD
        if len(self.forced) > self.box.p.high:
            return _TOO_MANY_TOPS
        if len(self.forced) + len(self.seconds) > self.box.p.high + self.box.q.high:
            return _TOO_MANY_HIGH
        return self.contradiction_among(range(len(self.on_top)))

    def contradiction_among(self, candidates: Sequence[int]) -> Weights | None:
        """Weights that close the box, if no other resources than these may be on the top."""
        if len(candidates) < self.box.p.low:
            return _TOO_FEW_TOPS
        if not self.forced.issubset(candidates):
            return _NO_LOAD
        if len(self.seconds.difference(candidates)) > self.box.q.high:
            return _TOO_MANY_SECONDS
        # The fewest players are needed if the missing tops are those that take the fewest more to get there.
        extras = sorted(self.on_top[r] - self.lowest[r] for r in candidates if r not in self.forced)
        missing = self.box.p.low - len(self.forced)
        dearest = max(0, extras[missing - 1]) if missing > 0 else 0
        fewest = sum(self.lowest) + missing * dearest - sum(dearest - extra for extra in extras if extra < dearest)
        return (-1, dearest, 0) if fewest > self.players else None


class Closer:
    """Examines the boxes of one game. `ladders` has the costs of its scaled game."""

    def __init__(self, game: Game, ladders: Ladders, *, additive: bool) -> None:
        self.players, self.ladders, self.additive = game.players, ladders, additive
        self.budget, self.scale = scaled_game(game).budget, scaled_game(game).scale

    def examine(self, box: Box, bound: Number) -> Closed | Loads | None:
        """A proof that no profile of the box is below `bound`, or one that is. None only if the box is not a point.

        The bound is above 1 and at most 2, or above 0 if additive. The profile need not have the box's q.
        """
        rooms = list(self._rooms(box))
        for players, cap, weights in rooms:
            if players > cap * len(self.ladders.costs):
                return Closed((), weights)
        if box.p.low + box.q.low > len(self.ladders.costs):
            return Closed((), _TOO_FEW_HIGH)
        least: dict[str, Exact] = {"X": 0, "Y": 0}
        cuts: list[Cut] = []
        proposed = list(self._first_cuts(box))
        for round_number in count():
            for cut in proposed:
                if cut.least > least[cut.axis]:
                    least[cut.axis] = cut.least
                    cuts.append(cut)
            allowed = self._allowed(box, bound, least["X"], least["Y"])
            if closing := allowed.contradiction():
                return Closed(cuts, closing)
            if round_number == _ROUNDS and not box.is_point:
                return None
            top_cut, candidates = self._cheapest_tops(allowed)
            proposed = [top_cut]
            proposed += [Cut("X", self.ladders.water(n, cap), weights) for n, cap, weights in rooms if n > 0]
            if box.is_point:
                proposed.append(self._dearest_lowest_load(allowed))
            if all(cut.least <= least[cut.axis] for cut in proposed):
                break
        return self._profile(allowed, candidates) if box.is_point else None

    def _rooms(self, box: Box) -> Iterator[tuple[int, int, Weights]]:
        """So many players must have places up to such a load, or else a leaf with these weights closes the box."""
        yield self.players - box.p.high, box.M.high - 1, _NO_ROOM_BELOW_TOP
        if box.p.high == 1 and box.q.high < len(self.ladders.costs) - 1:
            yield self.players - 2 - box.q.high, box.M.high - 2, _NO_ROOM_BELOW_SECONDS

    def _first_cuts(self, box: Box) -> Iterator[Cut]:
        """At least p resources pay their cost at M, and at least p + q their cost at M − 1."""
        top, tied, seconds = box.M.low, box.p.low, box.q.low
        yield Cut("Y", sorted(self.ladders.column(top))[tied - 1], _TOO_FEW_TOPS)
        if seconds > 0 and top > 1:
            yield Cut("X", sorted(self.ladders.column(top - 1))[tied + seconds - 1], _TOO_FEW_HIGH)

    def _allowed(self, box: Box, bound: Number, X: Exact, Y: Exact) -> Allowed:
        M, p, q = box
        # Among how many resources the attack is split after a move to each gap, or None if it spares the target.
        from_below = (1, p.low + 1, None, None)
        from_top = (1, p.low, q.low + 2 if p.low == 1 else None, None)
        least = []
        for gap in range(4):
            bar = self._bar(bound, Y * p.high + self.budget, p.high, from_top[gap])
            if X > 0:
                bar = max(bar, self._bar(bound, X, 1, from_below[gap]))
            lowest = max(0, M.low - gap) if gap < 3 else 0
            least.append(self.ladders.counts(bar, lowest, M.high - gap + 1))
        return Allowed(self.players, box, least)

    def _bar(self, bound: Number, cost: Exact, parts: int, sharing: int | None) -> Exact:
        """A player who pays cost/parts has a regret of `bound` or more, if a target's next place is this cheap."""
        numerator, denominator = _as_ratio(bound)
        # The move has exactly that regret if she pays price/unit afterwards. Fractions would be several times slower.
        if self.additive:
            price, unit = cost * denominator - numerator * self.scale * parts, denominator * parts
        else:
            price, unit = cost * denominator, numerator * parts
        if sharing is None:
            return self.ladders.quotient(price, unit)
        return self.ladders.quotient(price * sharing - self.budget * unit, unit * sharing)

    def _cheapest_tops(self, allowed: Allowed) -> tuple[Cut, list[int]]:
        """The least Y that lets enough resources be on the top, and those resources."""
        box = allowed.box
        costs = list(self.ladders.column(box.M.low))
        for r, load in enumerate(allowed.on_top):
            if load > box.M.low:
                costs[r] = self.ladders.costs[r](load)
        order = sorted(range(len(costs)), key=costs.__getitem__)
        needed = first_where(
            lambda k: not allowed.contradiction_among(order[:k]), box.p.low, len(order), near=box.p.low
        )
        weights = allowed.contradiction_among(order[: needed - 1])
        assert weights is not None
        return Cut("Y", costs[order[needed - 1]], weights), order[:needed]

    def _dearest_lowest_load(self, allowed: Allowed) -> Cut:
        paid = (cost(load) for cost, load in zip(self.ladders.costs, allowed.lowest, strict=True) if load)
        return Cut("X", max(paid, default=0), _NO_LOAD)

    def _profile(self, allowed: Allowed, candidates: Sequence[int]) -> Loads:
        """At a point where nothing rises: the fullest candidates go on top, and the rest take the cheapest places."""
        costs, (top, _), (tied, _), (_, most_seconds) = self.ladders.costs, *allowed.box
        seated = list(allowed.lowest)
        for r in sorted(candidates, key=seated.__getitem__, reverse=True)[:tied]:
            seated[r] = top
        loads = fill(costs, seated, self.players - sum(seated), top - 1)
        seconds = [r for r, load in enumerate(loads) if load == top - 1]
        if tied > 1 or len(seconds) <= most_seconds:
            return tuple(loads)
        # Those that have to be at M − 1 stay there, and then the cheapest.
        seconds.sort(key=lambda r: (r not in allowed.seconds, costs[r](top - 1)))
        for r in seconds[:most_seconds]:
            seated[r] = top - 1
        return tuple(fill(costs, seated, self.players - sum(seated), top - 2))


def _as_ratio(number: Number) -> tuple[Exact, Exact]:
    return (number, 1) if isinstance(number, Algebraic) else number.as_integer_ratio()
