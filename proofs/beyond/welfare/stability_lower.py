"""A family of games in which every α-equilibrium costs about H(m)/(2α) times the optimum, or more.

There are as many players as resources. Half of the resources are free, and the others have the coefficients
1/k, …, 1/2, 1. With two players on each free resource the total cost is 2B. But if p resources with two players or more
share the attack, at least p are empty. One of those costs at most 1/p, and since B > α, a player leaves the top for it.
Only the last such player may stay, because her move would put every resource on top. So at most one resource is empty.
"""

from dataclasses import replace

from proofs import (
    ALPHA,
    BUDGET,
    EPSILON,
    RESOURCES,
    Algebra,
    Claim,
    Induction,
    Lemma,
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
    quotient,
    real,
    resource,
    share,
    there_is,
    total,
)
from proofs.beyond.welfare.costs import SPLIT, congestion_in
from proofs.beyond.welfare.sums import OCCUPIED, SOME_TOP, TIED, harmonic

x, y, r, source = profile("x"), profile("y"), resource("r"), resource("source")
k, p, place, last, level, load = map(integer, ["k", "p", "place", "last", "level", "load"])
paid, price = real("paid"), real("price")
m, M = RESOURCES, x.top

_COEFFICIENTS = forall(lambda r: coefficient(r) == if_else(r <= k, 0, quotient(1, m + 1 - r)))
_GAME = [k >= 1, m == 2 * k, _COEFFICIENTS]
_TEMPTING = BUDGET > ALPHA
_STABLE = [*_GAME, _TEMPTING, EPSILON == 0, x.equilibrium, x.players == m]

_LEAVES = Algebra(
    name="a share of B/p drives a player to a place that costs at most 1/p",
    given=[_TEMPTING, EPSILON == 0, p >= 1, place >= p, paid >= share(p), (price == 0) | (price == quotient(1, place))],
    goal=improves(paid, price),
)
_LOW_TOP = (M == 1) | ((M == 2) & (x.tied == 1))
_FIRST_PLACE = Algebra(
    name="a first player pays the coefficient", given=[load == 1], goal=congestion(r, load) == coefficient(r)
)
_TAKEN = Lemma(
    name="unless the top is low, all but the p − 1 dearest resources are taken",
    given=[*_STABLE, x.load(source) == M, M >= 1],
    goal=_LOW_TOP | forall(lambda r: implies(r <= m + 1 - x.tied, x.load(r) >= 1)),
    using=[
        _LEAVES(p=x.tied, place=m + 1 - r, paid=x.cost(source), price=x.deviation_cost(source, r)).for_every(r),
        _FIRST_PLACE(load=x.load(r) + 1).for_every(r),
    ],
)
_FIRST_TAKEN = Induction(
    name="if the first resources are taken, at least so many are",
    given=[forall(lambda r: implies(r <= last, x.load(r) >= 1))],
    goal=x.at_least(1) >= if_else(last <= m, last, m),
)
_CROWDED = Induction(
    name="a taken resource holds a player, and one with a higher load holds another",
    given=[level >= 2],
    goal=x.at_least(1) + x.at_least(level) <= x.players,
)
_LEVEL = Lemma(
    name="in an equilibrium at most one resource has two players, and none has more",
    given=_STABLE,
    goal=_LOW_TOP,
    using=[SOME_TOP().giving(source), OCCUPIED, TIED, _TAKEN, _FIRST_TAKEN(last=m + 1 - x.tied), _CROWDED(level=M)],
)

_HARMONIC = Induction(
    name="the coefficients add up to a harmonic number",
    given=[*_GAME, last >= 0, last <= m],
    goal=total(lambda r: coefficient(r), up_to=last) + harmonic(if_else(last <= k, k, m - last)) == harmonic(k),
    on=last,
)
_AT_MOST_ONE = Algebra(name="1/i is at most 1", given=[place >= 1], goal=quotient(1, place) <= 1)
_NEARLY_ALL = Induction(
    name="with loads up to 2, each resource that is left empty saves at most 1",
    given=[forall(lambda r: (x.load(r) <= 2) & (coefficient(r) <= 1))],
    goal=total(congestion_in(x)) + x.at_least(2) + m >= total(lambda r: coefficient(r)) + x.players,
)
_SMALL = Lemma(
    name="under a low top the loads are at most 2, and no coefficient exceeds 1",
    given=[*_GAME, _LOW_TOP],
    goal=all_of(*_NEARLY_ALL.given, x.at_least(2) == M - 1),
    using=[_AT_MOST_ONE(place=m + 1 - r).for_every(r)],
)
_ATTACK = Algebra(
    name="a second level costs a budget, which is more than 1",
    given=[_TEMPTING, level >= 1],
    goal=BUDGET * level >= BUDGET + level - 1,
)
_DEAR = Lemma(
    name="every α-equilibrium costs at least B + H(k)",
    given=_STABLE,
    goal=x.social_cost >= BUDGET + harmonic(k),
    using=[SPLIT, _LEVEL, _SMALL, _NEARLY_ALL, _HARMONIC(last=m), _ATTACK(level=M)],
)

_PAIRS = loads(lambda r: if_else(r <= k, 2, 0))
_PAIRED = forall(lambda r: (x.load(r) == if_else(r <= k, 2, 0)) & implies(r <= k, coefficient(r) == 0))
_MEASURED = Induction(
    name="pairs on the free resources have no congestion",
    given=[k >= 1, _PAIRED],
    goal=all_of(x.players == 2 * if_else(m <= k, m, k), M == if_else(m >= 1, 2, 0), total(congestion_in(x)) == 0),
)
_CHEAP = Lemma(
    name="some profile costs 2B",
    given=_GAME,
    goal=there_is([y], y.players == m, y.social_cost == 2 * BUDGET),
    using=[_MEASURED(x=_PAIRS), SPLIT(x=_PAIRS)],
    at=[_PAIRS],
)

STABILITY_LOWER = Claim(
    id="stability-lower",
    statement="Take any k ≥ 1, a budget B > α, and m = 2k players on m resources, half with the coefficient 0 and the "
    "others with 1/k, …, 1/2, 1. Every α-equilibrium has a total cost of at least B + H(k), where H(k) is "
    "1 + 1/2 + … + 1/k, and some profile has the total cost 2B.",
    conclusion=[_DEAR, _CHEAP],
    controls=[
        _DEAR.without(x.equilibrium, "every profile costs at least B + H(k)"),
        _DEAR.without(_TEMPTING, "any budget will do"),
        replace(_DEAR, name="every α-equilibrium costs more than B + H(k)", goal=x.social_cost > BUDGET + harmonic(k)),
    ],
)
