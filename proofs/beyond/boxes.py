"""Why a leaf of a box tree rules out every better profile in its box, for any curves.

A box bounds five numbers of a profile: the top load M, the numbers p and q of resources at M and at M − 1, the dearest
congestion X on an occupied resource, and the dearest Y on a top one. docs/certificates.md gives the rule for a leaf.

The certificate's value is `factor` or `margin`. The model's α and ε are those of a better equilibrium.
"""

from dataclasses import replace

from proofs.logic.claims import Claim
from proofs.logic.statements import Algebra, Induction, Lemma
from proofs.logic.terms import RESOURCES, Term, Value, all_of, if_else, iff, implies, lift
from proofs.logic.vocabulary import define, forall, greatest, integer, real, resource, table, total, variable
from proofs.model import facts
from proofs.model.game import ALPHA, BUDGET, EPSILON, curve, floor, improves, profile, quotient, share, times

x, r, source = profile("x", curves=True), resource("r"), resource("source")
M0, M1, p0, p1, q0, q1 = map(integer, ["M0", "M1", "p0", "p1", "q0", "q1"])
X0, X1, Y0, Y1 = map(real, ["X0", "X1", "Y0", "Y1"])
sigma, lam, mu, factor, margin = map(real, ["σ", "λ", "μ", "factor", "margin"])
cost, least, price, shed, extra = map(real, ["cost", "least", "price", "shed", "extra"])
weight, low, count, high = map(real, ["weight", "low", "count", "high"])
level, whole, score = integer("level"), integer("whole"), variable("score", "Table")

_GAPS = (0, 1, 2, 3)  # how far a load lies below M; the last stands for 3 or more

# The five numbers, and the box

_CONGESTION = table(lambda r: if_else(x.load(r) >= 1, curve(r, x.load(r)), 0))
_CONGESTION_ON_TOP = table(lambda r: if_else(x.load(r) == x.top, curve(r, x.load(r)), 0))
_WHEN_FULL = table(lambda r: curve(r, x.players))
M, p, q = x.top, x.tied, x.at_least(x.top - 1) - x.tied
X, Y = greatest(lambda r: _CONGESTION(r)), greatest(lambda r: _CONGESTION_ON_TOP(r))


def _between(low: Value, number: Term, high: Value) -> Term:
    return (number >= low) & (number <= high)


_IN_BOX = [
    M0 >= 1,
    p0 >= 1,
    q0 >= 0,
    _between(M0, M, M1),
    _between(p0, p, p1),
    _between(q0, q, q1),
    _between(X0, X, X1),
    _between(Y0, Y, Y1),
]


def _better_than(limit: int) -> Term:
    """α is below the certificate's factor, which is at most `limit`, or ε is below its margin."""
    by_factor = all_of(EPSILON == 0, margin == 0, ALPHA < factor, factor <= limit)
    return by_factor | all_of(ALPHA == 1, factor == 1, EPSILON < margin)


_BETTER = _better_than(2)

# The rule for a leaf


def _share_from_below(gap: int, p: Term) -> Term:
    return (BUDGET, share(p + 1), lift(0), lift(0))[gap]


def _share_from_top(gap: int, p: Term, q: Term) -> Term:
    return (BUDGET, share(p), if_else(p == 1, share(q + 2), 0), lift(0))[gap]


def _bar(cost: Term) -> Term:
    """In a better equilibrium, every price is above this for a player who pays `cost`."""
    return quotient(cost - margin, factor)


def _allowed(r: Term, load: Term, gap: int) -> Term:
    ceiling = if_else(Y1 < X1, Y1, X1) if gap == 0 else X1
    return all_of(
        _between(0 if gap == 3 else M0 - gap, load, M1 - gap),
        implies(load >= 1, curve(r, load) <= ceiling),
        implies(X0 > 0, curve(r, load + 1) + _share_from_below(gap, p0) > _bar(X0)),
        curve(r, load + 1) + _share_from_top(gap, p0, q0) > _bar(Y0 + share(p1)),
    )


def _worth(load: Term, gap: int) -> Term:
    return times(sigma, load) + (lam, mu, 0, 0)[gap]


def _least_product(weight: Term, low: Term, high: Term) -> Term:
    return if_else(times(weight, low) < times(weight, high), times(weight, low), times(weight, high))


_score_covers = define(
    "score_covers",
    [r, level],
    all_of(*(implies(_allowed(r, level, gap), score(r) >= _worth(level, gap)) for gap in _GAPS)),
)
# A quantifier counts from 1, and the loads from 0.
_SCORED = forall(lambda r: forall(lambda next_load: _score_covers(r, next_load - 1), up_to=M1 + 1))
_SCORES = total(lambda r: score(r))
_NEEDED = times(sigma, x.players) + _least_product(lam, p0, p1) + _least_product(mu, q0, q1)

# In a better equilibrium every load is allowed

_STAYS = Algebra(
    name="a price that does not tempt is above the bar",
    given=[_BETTER, price >= 0, cost > 0, least <= cost, ~improves(cost, price)],
    goal=price > _bar(least),
)
_STAYS_ON_TOP = Algebra(
    name="the share that a top player sheds makes up for half as much in the price",
    given=[_BETTER, price >= 0, least > 0, shed > 0, 2 * extra <= shed, ~improves(least + shed, price + extra)],
    goal=price > _bar(least),
)
_NEXT_SHARE = Algebra(
    name="one more resource on the top at most halves a share",
    given=[count >= 1],
    goal=share(count) <= 2 * share(count + 1),
)


def _has_gap(r: Term, gap: int) -> Term:
    return x.load(r) <= M - gap if gap == 3 else x.load(r) == M - gap


def _by_gap(values: list[Term]) -> Term:
    """Of one value for each gap, the one for r."""
    at_top, one_below, two_below, far = values
    return if_else(_has_gap(r, 0), at_top, if_else(_has_gap(r, 1), one_below, if_else(_has_gap(r, 2), two_below, far)))


_FROM_BELOW = curve(r, x.load(r) + 1) + _by_gap([_share_from_below(gap, p0) for gap in _GAPS])
_FROM_TOP = curve(r, x.load(r) + 1) + _by_gap([_share_from_top(gap, p0, q0) for gap in _GAPS])
_FEWER = [_between(1, p0, p), _between(0, q0, q)]
_HERE = curve(source, x.load(source))

_ABOVE_X = Lemma(
    name="every price from below the top is above the bar of any occupied resource's congestion",
    given=[x.equilibrium, _BETTER, *_FEWER, x.load(source) >= 1, X0 > 0, X0 <= _HERE],
    goal=_FROM_BELOW > _bar(X0),
    using=[
        _STAYS(cost=_HERE, least=X0, price=_FROM_BELOW),
        _STAYS_ON_TOP(least=X0, shed=share(p), extra=share(p) / 2, price=_FROM_BELOW),
        _NEXT_SHARE(count=p),
    ],
)
_ABOVE_Y = Lemma(
    name="every price from the top is above the bar of any top resource's cost",
    given=[x.equilibrium, _BETTER, *_FEWER, p <= p1, M >= 1, x.load(source) == M, Y0 <= _HERE],
    goal=_FROM_TOP > _bar(Y0 + share(p1)),
    using=[_STAYS(cost=_HERE + share(p), least=Y0 + share(p1), price=_FROM_TOP)],
)
_ALLOWED = Lemma(
    name="in a better equilibrium, every load is allowed at its gap",
    given=[x.equilibrium, _BETTER, *_IN_BOX],
    goal=all_of(*(implies(_has_gap(r, gap), _allowed(r, x.load(r), gap)) for gap in _GAPS)),
    using=[
        facts.GREATEST(f=_CONGESTION),
        facts.GREATEST(f=_CONGESTION_ON_TOP),
        facts.TOP_ATTAINED(x=x),
        _ABOVE_X().for_every(source),
        _ABOVE_Y().for_every(source),
    ],
)

# So the scores add up to at least σn + λp + μq


def _bonus(r: Term, load: Term, weight: Term) -> Term:
    return if_else(x.load(r) == load, weight, 0)


def _worth_at(r: Term, top: Term) -> Term:
    return times(sigma, x.load(r)) + _bonus(r, top, lam) + _bonus(r, top - 1, mu)


def _bonuses(load: Term, weight: Term) -> Term:
    return total(lambda r: _bonus(r, load, weight))


def _exactly(load: Term) -> Term:
    return x.at_least(load) - x.at_least(load + 1)


_AT_LEAST_ITS_WORTH = Lemma(
    name="in a better equilibrium, a resource scores at least what its load is worth",
    given=[x.equilibrium, _BETTER, *_IN_BOX, _SCORED],
    goal=score(r) >= _worth_at(r, M),
    using=[_ALLOWED],
    at=[x.load(r) + 1],
)
_FOR_LOADS = total(lambda r: times(sigma, x.load(r)))
_ADDING_UP = Induction(
    name="the scores add up to at least the sums of their three parts",
    given=[forall(lambda r: score(r) >= _worth_at(r, level))],
    goal=_SCORES >= _FOR_LOADS + _bonuses(level, lam) + _bonuses(level - 1, mu),
)
_PER_PLAYER = Induction(name="σ for each player adds up to σn", goal=_FOR_LOADS == times(sigma, x.players))
_PER_RESOURCE = Induction(
    name="a weight for each resource with a load adds up to the weight times their number",
    goal=_bonuses(level, weight) == times(weight, _exactly(level)),
)
_AT_AN_END = Algebra(
    name="a product is least at an end of its range",
    given=[_between(low, count, high)],
    goal=_least_product(weight, low, high) <= times(weight, count),
)

_LEAF = Lemma(
    name="a box that a leaf closes holds no better equilibrium",
    given=[_BETTER, *_IN_BOX, _SCORED, _SCORES < _NEEDED],
    goal=~x.equilibrium,
    using=[
        _AT_LEAST_ITS_WORTH().for_every(r),
        _ADDING_UP(level=M),
        _PER_PLAYER,
        _PER_RESOURCE(level=M, weight=lam),
        _PER_RESOURCE(level=M - 1, weight=mu),
        _AT_AN_END(weight=lam, low=p0, count=_exactly(M), high=p1),
        _AT_AN_END(weight=mu, low=q0, count=_exactly(M - 1), high=q1),
        facts.COUNT(x=x, v=M + 1),
    ],
)

_DEAREST = greatest(lambda r: _WHEN_FULL(r))
_ROOT = Lemma(
    name="the root box holds every profile with a player",
    given=[x.players >= 1],
    goal=all_of(
        _between(1, M, x.players),
        _between(1, p, RESOURCES),
        _between(0, q, RESOURCES - 1),
        _between(0, X, _DEAREST),
        _between(0, Y, _DEAREST),
    ),
    using=[
        *(facts.GREATEST(f=costs) for costs in (_CONGESTION, _CONGESTION_ON_TOP, _WHEN_FULL)),
        facts.TOP_OF_PLAYERS(x=x),
        facts.PLAYERS_AT_MOST(x=x, v=0),
    ],
)
_ROUNDS = Algebra(
    name="a whole number is above a number exactly if it is above its floor",
    goal=iff(whole > least, whole > floor(least)),
)
_ROUNDING = Lemma(
    name="a whole cost is above a bar exactly if it is above the bar rounded down",
    given=[curve(r, x.load(r) + 1) == whole],
    goal=iff(curve(r, x.load(r) + 1) > least, curve(r, x.load(r) + 1) > floor(least)),
    using=[_ROUNDS],
)

BOXES_SOUND = Claim(
    id="boxes-sound",
    statement="For any curves, a box holds no equilibrium below a factor of at most 2, or below an additive margin, if "
    "the resources' scores add up to less than σn + min λp + min μq. A score is any bound on the worth of a resource's "
    "allowed loads. The root box holds every profile with a player, and for whole costs a bar may be rounded down.",
    conclusion=[_LEAF, _ROOT, _ROUNDING],
    controls=[
        replace(
            _LEAF,
            name="scores that add up to just enough close a box too",
            given=[*_LEAF.given[:-1], _SCORES == _NEEDED],
        ),
        replace(
            _STAYS_ON_TOP,
            name="the share that a top player sheds suffices at a factor of 3 too",
            given=[_better_than(3), *_STAYS_ON_TOP.given[1:]],
        ),
        _ABOVE_Y.without(p <= p1, "the bar for the top holds with any number of resources there"),
    ],
)
