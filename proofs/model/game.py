"""The game as formulas, for any number of players and resources. Labels in brackets are those of the paper.

    SETTING            all that is assumed of a game
    TOP, ATTACK, …     what is said of loads alone
    Costs              what is said of costs and moves, once for linear costs and once for curves
    Profile            all of these as the members of a profile, as in x.cost(r)

Resources are numbered from 1 to m, cheapest first. Players are alike, so a profile is just its loads. A move improves
when cost > α·(price + ε), with any α ≥ 1 and ε ≥ 0: ε = 0 is the paper's notion, and α = 1 the additive one.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from proofs.logic.fields import settle
from proofs.logic.statements import Statement
from proofs.logic.terms import (
    FALSE,
    ROOT,
    Symbol,
    Term,
    Value,
    View,
    all_of,
    if_else,
    implies,
    lift,
    number,
    substituted,
)
from proofs.logic.vocabulary import (
    define,
    exists,
    forall,
    greatest,
    integer,
    is_resource,
    one_if,
    printed_as,
    real,
    table,
    total,
    variable,
)
from solver import InputError

x = variable("x", "Loads")  # x(r) is the load of the resource r
r, u = integer("r"), integer("u")  # resources
v, w = integer("v"), integer("w")  # loads
s, t = real("s"), real("t")

# The setting

BUDGET = Symbol("B", "Real")()
ALPHA = Symbol("α", "Real", "parameter", least=1)()
EPSILON = Symbol("ε", "Real", "parameter", least=0)()
coefficient = Symbol("a", "Table")()
curve = Symbol("curve", "Real", parameters=(r, v), meaning="what a user of the resource r pays at the load v")
quotient = Symbol("quotient", "Real", parameters=(s, t), sign="/")
floor = Symbol("floor", "Int", parameters=(s,))

_TWO_RESOURCES = all_of(is_resource(r), is_resource(u))

SETTING = {
    "budget": Statement(name="the budget is positive", goal=BUDGET > 0),
    "loads": Statement(name="no load is negative", given=[is_resource(r)], goal=x(r) >= 0),
    "signs": Statement(name="no coefficient is negative", given=[is_resource(r)], goal=coefficient(r) >= 0),
    "order": Statement(
        name="coefficients are sorted", given=[_TWO_RESOURCES, r <= u], goal=coefficient(r) <= coefficient(u)
    ),
    "curves": Statement(
        name="a curve is not negative and does not fall",
        given=[_TWO_RESOURCES, u == r, v >= 0, v <= w],  # r and u are one resource, which a lemma may call by two names
        goal=(curve(r, v) >= 0) & (curve(r, v) <= curve(u, w)),
    ),
    "root": Statement(name="K is a root of its cubic", goal=2 * ROOT * ROOT * ROOT == ROOT * ROOT + 2),  # [def:K]
    "quotient": Statement(name="division", given=[t != 0], goal=quotient(s, t) * t == s),
    "floor": Statement(name="rounding", goal=(floor(s) <= s) & (s < floor(s) + 1)),
}

# Arithmetic. These are opaque, so that the provers see a product of two unknowns only when they need to.

times = printed_as("*", define("times", [s, t], s * t, opaque=True))
SHARE = define("share", [s], if_else(s >= 1, quotient(BUDGET, s), 0), opaque=True)
IMPROVES = define("improves", [s, t], s > ALPHA * (t + EPSILON), opaque=True)


def share(resources: Value) -> Term:
    """B/p, which each of p attacked resources gets. It is 0 for p < 1."""
    return SHARE(resources)


def improves(cost: Value, price: Value) -> Term:
    """A move from this cost to this price improves: cost > α·(price + ε)."""
    return IMPROVES(cost, price)


def congestion(resource: Value, load: Value) -> Term:
    """a(r)·load, the linear cost of a resource before the attack."""
    return times(coefficient(resource), load)


# Loads

NOT_NEGATIVE = define("not_negative", [v], if_else(v < 0, 0, v))
TOP = define("top", [x], greatest(lambda r: x(r)), opaque=True)
PLAYERS = define("players", [x], total(lambda r: x(r)), opaque=True)
AT_LEAST = define("at_least", [x, v], total(lambda r: one_if(x(r) >= v)), opaque=True)
TIED = define("tied", [x], AT_LEAST(x, TOP(x)))
DECREASING = define("decreasing", [x], forall(lambda s, t: implies(s < t, x(s) >= x(t))))
SOLE_MAXIMUM = define("sole_maximum", [x, r], (x(r) == TOP(x)) & (TIED(x) == 1))

# The adversary splits the budget evenly over the most loaded resources [eq:cost_attack].
ATTACK = define("attack", [x, r], if_else(x(r) == TOP(x), share(TIED(x)), 0))


# Changes to a profile. None makes a load negative, and none changes anything if an index is no resource.


def _after_arrival(i: Term) -> Term:
    return if_else(is_resource(r) & (i == r), x(i) + 1, x(i))


def _after_move(i: Term) -> Term:
    is_possible = all_of(_TWO_RESOURCES, r != u, x(r) >= 1)
    return if_else(is_possible & (i == r), x(i) - 1, if_else(is_possible & (i == u), x(i) + 1, x(i)))


def _after_swap(i: Term) -> Term:
    return if_else(_TWO_RESOURCES, if_else(i == r, x(u), if_else(i == u, x(r), x(i))), x(i))


ARRIVE = define("arrive", [x, r], table(_after_arrival, "Loads"))
MOVE = define("move", [x, r, u], table(_after_move, "Loads"))
SWAP = define("swap", [x, r, u], table(_after_swap, "Loads"))


# Costs and moves


def _attack_after_joining(from_top: Term) -> Term:
    """What a player who joins u pays for the attack, in closed form [lemma_deviation].

    The claim `symbolic-game` proves that this is the attack on u in the profile after the move.
    """
    top, tied = TOP(x), TIED(x)
    one_below = if_else(from_top, share(tied), share(tied + 1))
    two_below = if_else(all_of(from_top, tied == 1, x(u) == top - 2), share(AT_LEAST(x, top - 1) + 1), 0)
    return if_else(x(u) == top, BUDGET, if_else(x(u) == top - 1, one_below, two_below))


def _is_first_cheapest(choice: Term, price: Callable[[Term], Term]) -> Term:
    """No resource is cheaper, and none with a lower index is as cheap."""
    return forall(lambda u: (price(choice) < price(u)) | ((price(choice) == price(u)) & (choice <= u)))


class Costs:
    """The definitions that depend on `before_attack(r, load)`, which a user of r pays besides the attack."""

    def __init__(self, before_attack: Callable[[Value, Value], Term], suffix: str) -> None:
        def named(name: str, parameters: list[Term], body: Term) -> Symbol:
            return define(name + suffix, parameters, body)

        self.before_attack = before_attack

        # What a user of r pays [eq:cost_attack], and what all players pay together.
        self.cost = named("cost", [x, r], before_attack(r, x(r)) + ATTACK(x, r))
        self.social_cost = named("social_cost", [x], total(lambda r: x(r) * self.cost(x, r)))

        # What a player would pay on u: a new one, and one who comes from r.
        one_more = before_attack(u, x(u) + 1)
        self.arrival_cost = named("arrival_cost", [x, u], one_more + _attack_after_joining(from_top=FALSE))
        after_moving = one_more + _attack_after_joining(from_top=x(r) == TOP(x))
        self.deviation_cost = named("deviation_cost", [x, r, u], if_else(r == u, self.cost(x, r), after_moving))

        # An equilibrium is a profile with no improving move.
        gains = improves(self.cost(x, r), self.deviation_cost(x, r, u))
        self.improving = named("improving", [x, r, u], all_of(x(r) >= 1, r != u, gains))
        self.unhappy = named("unhappy", [x, r], exists(lambda t: self.improving(x, r, t)))
        self.equilibrium = named("equilibrium", [x], forall(lambda s, t: ~self.improving(x, s, t)))

        # The choices of Algorithm 1 [alg:approxnash]. Lines 3 and 9 take the first of the cheapest resources.
        self.best_arrival = named("best_arrival", [x, u], _is_first_cheapest(u, lambda t: self.arrival_cost(x, t)))
        responds = _is_first_cheapest(u, lambda t: self.deviation_cost(x, r, t))
        self.best_response = named("best_response", [x, r, u], responds)

        # Line 7 moves an unhappy player who pays most, and of two who pay the same, the one with the higher index.
        here, there = self.cost(x, r), self.cost(x, u)
        self.goes_first = named("goes_first", [x, r, u], (here > there) | ((here == there) & (r >= u)))
        has_priority = forall(lambda s, t: implies(self.improving(x, s, t), self.goes_first(x, r, s)))
        is_next = all_of(self.improving(x, r, u), has_priority, self.best_response(x, r, u))
        self.next_move = named("next_move", [x, r, u], is_next)


LINEAR, CURVED = Costs(congestion, ""), Costs(curve, "_on_curves")


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Profile(View):
    """Loads on the resources: a variable with this name, or a term. `load(r)` is the number of players on r.

    With `curves`, a cost is `curve(r, load)`, which may be any that is not negative and never falls.
    """

    curves: bool

    def __init__(self, name: str | Term | View, *, curves: bool = False) -> None:
        load = Symbol(name, "Loads", "variable")() if isinstance(name, str) else lift(name)
        if load.sort != "Loads":
            raise InputError(f"{name} is no profile")
        settle(self, load=load, curves=curves)

    def __repr__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        """As formulas show it."""
        return str(self.load)

    @property
    def _costs(self) -> Costs:
        return CURVED if self.curves else LINEAR

    @property
    def players(self) -> Term:
        """The number of players, n."""
        return PLAYERS(self)

    @property
    def top(self) -> Term:
        """The greatest load, M."""
        return TOP(self)

    @property
    def tied(self) -> Term:
        """How many resources have the greatest load."""
        return TIED(self)

    def at_least(self, load: Value) -> Term:
        """How many resources have this load or more."""
        return AT_LEAST(self, load)

    @property
    def decreasing(self) -> Term:
        """No resource has more players than one before it."""
        return DECREASING(self)

    def sole_maximum(self, resource: Value) -> Term:
        """This resource alone has the greatest load."""
        return SOLE_MAXIMUM(self, resource)

    def attack(self, resource: Value) -> Term:
        """What a user of the resource pays for the attack."""
        return ATTACK(self, resource)

    def cost(self, resource: Value) -> Term:
        """What a user of the resource pays in all."""
        return self._costs.cost(self, resource)

    @property
    def social_cost(self) -> Term:
        """The sum of all players' costs."""
        return self._costs.social_cost(self)

    def arrival_cost(self, target: Value) -> Term:
        """What a new player would pay on the target."""
        return self._costs.arrival_cost(self, target)

    def deviation_cost(self, source: Value, target: Value) -> Term:
        """What a player from the source would pay on the target."""
        return self._costs.deviation_cost(self, source, target)

    def improving(self, source: Value, target: Value) -> Term:
        """The source has a player, and her move to the target improves."""
        return self._costs.improving(self, source, target)

    def unhappy(self, resource: Value) -> Term:
        """A player on the resource has an improving move."""
        return self._costs.unhappy(self, resource)

    @property
    def equilibrium(self) -> Term:
        """No player has an improving move, at the statement's α and ε."""
        return self._costs.equilibrium(self)

    def equilibrium_at(self, alpha: Value) -> Term:
        """No player has an improving move at this factor in place of α. ε stays the statement's."""
        any_profile = self._costs.equilibrium(x)
        return substituted(any_profile, {x: self.load, ALPHA: number(alpha)})

    def best_arrival(self, target: Value) -> Term:
        """Algorithm 1 puts a new player on the target."""
        return self._costs.best_arrival(self, target)

    def best_response(self, source: Value, target: Value) -> Term:
        """The target is the first of the cheapest resources for a player on the source."""
        return self._costs.best_response(self, source, target)

    def goes_first(self, one: Value, other: Value) -> Term:
        """Algorithm 1 moves an unhappy player on the one resource before one on the other."""
        return self._costs.goes_first(self, one, other)

    def next_move(self, source: Value, target: Value) -> Term:
        """Algorithm 1 next moves a player from the source to the target."""
        return self._costs.next_move(self, source, target)

    def arrive(self, target: Value) -> Profile:
        """After a new player has joined the target."""
        return Profile(ARRIVE(self, target), curves=self.curves)

    def move(self, source: Value, target: Value) -> Profile:
        """After one player has moved. Nothing changes if the source is empty."""
        return Profile(MOVE(self, source, target), curves=self.curves)

    def swap(self, first: Value, second: Value) -> Profile:
        """After two resources have exchanged all their players."""
        return Profile(SWAP(self, first, second), curves=self.curves)


def profile(name: str, *, curves: bool = False) -> Profile:
    """Any loads on the resources, for any number of players. With `curves`, costs are any curves, not a(r)·load.

    >>> x = profile("x")
    >>> x.move(1, 2).cost(2) < x.cost(1)
    x.move(1, 2).cost(2) < x.cost(1)
    """
    return _profile(name, bool(curves))


@cache
def _profile(name: str, curves: bool) -> Profile:
    return Profile(variable(name, "Loads"), curves=curves)


def loads(body: Callable[[Term], Value], *, curves: bool = False) -> Profile:
    """The profile with these loads, or 0 where they would be negative."""

    def load(r: Term) -> Term:
        wanted = lift(body(r))
        if wanted.sort != "Int":
            raise InputError("a table has one index, and loads are whole numbers")
        return lift(max(0, wanted.data)) if wanted.op == "const" else NOT_NEGATIVE(wanted)

    return Profile(table(load, "Loads"), curves=curves)
