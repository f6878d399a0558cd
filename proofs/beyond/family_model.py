"""The families of the search as formulas: their shape, their members, and the four reasons against one."""

from collections.abc import Callable
from dataclasses import dataclass

from proofs.logic.statements import Algebra, Instance
from proofs.logic.terms import RESOURCES, TRUE, Term, Value, all_of, any_of, if_else, implies, lift
from proofs.logic.vocabulary import exists, forall, integer, real, resource
from proofs.model.game import (
    ALPHA,
    BUDGET,
    EPSILON,
    Profile,
    coefficient,
    congestion,
    improves,
    loads,
    profile,
    share,
    times,
)

y, z, w = profile("y"), profile("z"), profile("w")
q, chosen = resource("q"), resource("chosen")
M = integer("M")
ADDITIVE = [ALPHA == 1, EPSILON > 0]


@dataclass(frozen=True)
class Kind:
    """A tied top has q ≥ 2 resources at M. A sole top has one at M and q − 1 at M − 1. Resources after q are free."""

    name: str
    sole: bool

    def cap(self, top: Term) -> Term:
        return top - 2 if self.sole else top - 1

    def pinned(self, x: Profile, top: Term, q: Term = q) -> Term:
        return forall(lambda r: implies(r <= q, x.load(r) == (if_else(r == 1, top, top - 1) if self.sole else top)))

    def seated(self, free: Callable[[Term], Value]) -> Profile:
        """The pinned players at M, and these loads on the free resources."""
        pinned = M - 1 if self.sole else M
        return loads(lambda r: if_else(r > q, free(r), if_else(r == 1, M, pinned)))

    def capped(self, x: Profile, top: Term, q: Term = q) -> Term:
        return forall(lambda r: implies(r > q, x.load(r) <= self.cap(top)))

    def pattern(self, x: Profile, top: Term) -> list[Term]:
        return [top >= 1, q >= (1 if self.sole else 2), self.pinned(x, top), self.capped(x, top)]

    def shape(self, x: Profile, q: Term = q) -> list[Term]:
        """The same for decreasing loads, by counts."""
        counts = [x.tied == 1, x.at_least(x.top - 1) == q] if self.sole else [x.tied == q, q >= 2]
        return [x.decreasing, x.top >= 1, *counts]

    def filled(self, x: Profile, top: Term) -> Term:
        """Every taken place comes before every open one, by cost and then by index."""

        def ordered(r: Term, u: Term) -> Term:
            taken, open_ = congestion(r, x.load(r)), congestion(u, x.load(u) + 1)
            both = all_of(r > q, u > q, r != u, x.load(r) >= 1, x.load(u) < self.cap(top))
            return implies(both, (taken < open_) | ((taken == open_) & (r < u)))

        return forall(ordered)

    def member(self, x: Profile) -> list[Term]:
        return [*self.shape(x), self.filled(x, x.top)]

    # The four reasons, as in solver/methods/optimal/families.py and verify/checker.py.

    def _joins(self, top: Term) -> list[tuple[Term, Term]]:
        """Conditions and prices of joining a pinned resource."""
        second = [(q >= 2, congestion(2, top) + share(2))] if self.sole else []
        return [(TRUE, congestion(1, top + 1) + BUDGET), *second]

    def _leaver(self, top: Term) -> tuple[Term, Term]:
        return (q >= 2, congestion(q, top - 1)) if self.sole else (TRUE, congestion(q, top) + share(q))

    def too_dear(self, cost: Term, top: Term) -> Term:
        """A player who pays this on a free resource would leave."""
        following = congestion(q + 1, top - 1) if self.sole else congestion(q + 1, top) + share(q + 1)
        return any_of(improves(cost, following), *(when & improves(cost, price) for when, price in self._joins(top)))

    def too_cheap(self, price: Term, top: Term) -> Term:
        """A pinned player would take an open place at this price."""
        when, cost = self._leaver(top)
        return (when & improves(cost, price)) | (lift(self.sole) & improves(congestion(1, top) + BUDGET, price))

    def pinned_leaves(self, top: Term) -> Term:
        leaves, cost = self._leaver(top)
        return leaves & any_of(*(when & improves(cost, price) for when, price in self._joins(top)))

    def sole_leaves(self, top: Term) -> Term:
        return all_of(
            lift(self.sole),
            q < RESOURCES,
            improves(congestion(1, top) + BUDGET, congestion(q + 1, top - 1) + share(q + 1)),
        )

    def crowded(self, x: Profile) -> Term:
        return exists(lambda r: (r > q) & self.too_dear(congestion(r, x.load(r)), x.top))

    def vacancy(self, x: Profile) -> Term:
        return exists(
            lambda u: all_of(u > q, x.load(u) < self.cap(x.top), self.too_cheap(congestion(u, x.load(u) + 1), x.top))
        )

    def reasons(self, x: Profile) -> dict[str, Term]:
        found = {"crowded": self.crowded(x), "vacancy": self.vacancy(x), "pinned-leaves": self.pinned_leaves(x.top)}
        return found | ({"sole-leaves": self.sole_leaves(x.top)} if self.sole else {})

    def rises(self, low: Term, high: Term) -> list[Instance]:
        """Instances that carry `pinned_leaves` from one M up to another."""
        if not self.sole:
            return [_carried(RISES, coefficient(q), low, high, share(q), coefficient(1), low + 1, high + 1, BUDGET)]
        return [
            _carried(RISES, coefficient(q), low - 1, high - 1, 0, coefficient(1), low + 1, high + 1, BUDGET),
            _carried(RISES, coefficient(q), low - 1, high - 1, 0, coefficient(2), low, high, share(2)),
        ]

    def falls(self, low: Term, high: Term) -> list[Instance]:
        return [_carried(FALLS, coefficient(1), low, high, BUDGET, coefficient(q + 1), low - 1, high - 1, share(q + 1))]


KINDS = TIED, SOLE = Kind("tied top", sole=False), Kind("sole top", sole=True)

# A move from the cost slope·load + extra to such a price, at a lower and at a higher M.
_LINES = ("slope", "load", "load2", "extra", "steep", "joined", "joined2", "attack")
a, n, n2, s, b, k, k2, t = map(real, _LINES)
_LOW, _HIGH = improves(times(a, n) + s, times(b, k) + t), improves(times(a, n2) + s, times(b, k2) + t)

_STEEPER = Algebra(
    name="whoever gains by moving to a higher load and a larger share leaves a resource α times as steep",
    given=[b >= 0, n >= 0, n <= k, s <= t, t >= 0, a >= 0, _LOW],
    goal=a >= ALPHA * b,
)
RISES = Algebra(
    name="a move to a higher load and a larger share still improves when both loads grow",
    given=[b >= 0, n >= 0, n <= n2, n <= k, k2 - k == n2 - n, s <= t, t >= 0, a >= 0, _LOW],
    goal=_HIGH,
    using=[_STEEPER],
)
FALLS = Algebra(
    name="a move to a dearer resource still improves when both loads shrink",
    given=[a >= 0, a <= b, n <= n2, k2 - k == n2 - n, _HIGH],
    goal=_LOW,
)


def _carried(fact: Algebra, *values: Value) -> Instance:
    return fact(**dict(zip(_LINES, values, strict=True)))
