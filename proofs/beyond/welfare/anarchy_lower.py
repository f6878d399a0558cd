"""A family of games with α-equilibria that cost nearly αm/4 + 1/2 times the optimum.

Half of the resources are free and hold h + 1 players each. The others have the coefficient α and hold h each, and the
budget is h. Their users pay αh, and would pay h on a free resource, so they stay. It is far cheaper to put 2h + 1
players on each free resource.
"""

from dataclasses import replace
from fractions import Fraction

from proofs import (
    ALPHA,
    BUDGET,
    RESOURCES,
    Algebra,
    Claim,
    Induction,
    Lemma,
    Profile,
    Term,
    all_of,
    coefficient,
    congestion,
    forall,
    if_else,
    implies,
    improves,
    integer,
    loads,
    profile,
    real,
    resource,
    there_is,
    total,
)
from proofs.beyond.welfare.costs import SPLIT, congestion_in

x, y, r, source, target = profile("x"), profile("y"), resource("r"), resource("source"), resource("target")
h, k, high, low = map(integer, ["h", "k", "high", "low"])
paid, price, ours, theirs = map(real, ["paid", "price", "ours", "theirs"])
m = RESOURCES

_COEFFICIENTS = forall(lambda r: coefficient(r) == if_else(r <= k, 0, ALPHA))
_GAME = [k >= 1, m == 2 * k, _COEFFICIENTS, h >= 1, BUDGET == h]


def _has_loads(x: Profile, high: Term, low: Term | int) -> Term:
    return forall(lambda r: x.load(r) == if_else(r <= k, high, low))


_SPREAD, _PACKED = _has_loads(x, h + 1, h), _has_loads(y, 2 * h + 1, 0)

# An induction on m also passes through m ≤ k, where every resource is free.
_TOP = Induction(
    name="the higher of two loads is the top",
    given=[k >= 1, low >= 0, high >= low, _has_loads(x, high, low)],
    goal=x.top == if_else(m >= 1, high, 0),
)
_PLAYERS = Induction(
    name="the players of a profile with two loads",
    given=[k >= 1, _has_loads(x, high, low)],
    goal=x.players == if_else(m > k, high * k + low * (m - k), high * m),
)
_CONGESTION = Induction(
    name="the congestion of a profile with two loads",
    given=[k >= 1, _COEFFICIENTS, _has_loads(x, high, low)],
    goal=total(congestion_in(x)) == if_else(m > k, ALPHA * low * low * (m - k), 0),
)
_NO_GAIN = Algebra(
    name="whoever pays at most α budgets gains nothing at the price of one",
    goal=implies((paid <= ALPHA * BUDGET) & (price >= BUDGET), ~improves(paid, price)),
)
_PRICES = Algebra(
    name="a free resource costs nothing, and a dear one α budgets",
    given=[BUDGET == h],
    goal=all_of(
        ALPHA * BUDGET >= BUDGET,
        implies(coefficient(r) == 0, congestion(r, low) == 0),
        implies((coefficient(r) == ALPHA) & (low == h), congestion(r, low) == ALPHA * BUDGET),
    ),
)
_BETWEEN = Lemma(
    name="everyone pays at most α budgets, and would pay at least one elsewhere",
    given=[*_GAME, _SPREAD, x.top == h + 1, source != target],
    goal=(x.cost(source) <= ALPHA * BUDGET) & (x.deviation_cost(source, target) >= BUDGET),
    using=[_PRICES(r=each, low=x.load(each)) for each in (source, target)],
)
_STABLE = Lemma(
    name="the spread profile is an α-equilibrium",
    given=[*_GAME, _SPREAD, x.top == h + 1],
    goal=x.equilibrium,
    using=[
        _BETWEEN().for_every(source, target),
        _NO_GAIN(paid=x.cost(source), price=x.deviation_cost(source, target)).for_every(source, target),
    ],
)


def _is_far(ours: Term, theirs: Term) -> Term:
    return (theirs > 0) & ((h + 1) * ours >= h * (ALPHA * m / 4 + Fraction(1, 2)) * theirs)


_RATIO = Algebra(
    name="the two profiles have the same players, and their costs that ratio",
    given=[
        k >= 1,
        m == 2 * k,
        h >= 1,
        BUDGET == h,
        high == h + 1,
        low == 2 * h + 1,
        ours == ALPHA * h * h * (m - k) + BUDGET * high,
        theirs == BUDGET * low,
    ],
    goal=_is_far(ours, theirs) & ((h + 1) * k + h * (m - k) == (2 * h + 1) * k),
)


def _result(x: Profile, y: Profile) -> Term:
    return all_of(x.equilibrium, x.players == y.players, _is_far(x.social_cost, y.social_cost))


_COSTLY = Lemma(
    name="the spread profile is a costly α-equilibrium",
    given=[*_GAME, _SPREAD, _PACKED],
    goal=_result(x, y),
    using=[
        *(fact(x=x, high=h + 1, low=h) for fact in (_TOP, _PLAYERS, _CONGESTION)),
        *(fact(x=y, high=2 * h + 1, low=0) for fact in (_TOP, _PLAYERS, _CONGESTION)),
        SPLIT(x=x),
        SPLIT(x=y),
        _STABLE,
        _RATIO(ours=x.social_cost, theirs=y.social_cost, high=x.top, low=y.top),
    ],
)
_X, _Y = loads(lambda r: if_else(r <= k, h + 1, h)), loads(lambda r: if_else(r <= k, 2 * h + 1, 0))
_EXIST = Lemma(
    name="there are such profiles", given=[h >= 1], goal=_has_loads(_X, h + 1, h) & _has_loads(_Y, 2 * h + 1, 0)
)
_FAMILY = Lemma(
    name="some α-equilibrium costs at least h/(h + 1)·(αm/4 + 1/2) times as much as another profile",
    given=_GAME,
    goal=there_is([x, y], _result(x, y)),
    using=[_EXIST, _COSTLY(x=_X, y=_Y)],
    at=[(_X, _Y)],
)

ANARCHY_LOWER = Claim(
    id="anarchy-lower",
    statement="Take any whole k ≥ 1 and h ≥ 1, the budget h, and m = 2k resources, half with the coefficient 0 and "
    "half with α. Some profile has a positive total cost, and some α-equilibrium with as many players costs at least "
    "h/(h + 1)·(αm/4 + 1/2) times as much.",
    conclusion=_FAMILY,
    controls=[
        replace(
            _COSTLY,
            name="the spread profile reaches αm/4 + 1/2",
            goal=x.social_cost >= (ALPHA * m / 4 + Fraction(1, 2)) * y.social_cost,
        ),
        _STABLE.without(BUDGET == h, "the spread profile is an α-equilibrium at any budget"),
    ],
)
