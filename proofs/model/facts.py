"""What any lemma may assume of products, shares, α, counts and sums. Each fact is proved of the real function."""

from fractions import Fraction

from proofs.logic.statements import Algebra, Induction, Lemma
from proofs.logic.terms import RESOURCES, ROOT, TRUE, Term, all_of, if_else, iff, implies
from proofs.logic.vocabulary import (
    define,
    exists,
    forall,
    greatest,
    integer,
    is_resource,
    one_if,
    real,
    total,
    variable,
)
from proofs.model.game import ALPHA, BUDGET, EPSILON, improves, profile, quotient, share, times

a, b, k, n, p, q, cost, other, price = map(real, ["a", "b", "k", "n", "p", "q", "cost", "other", "price"])
r, u, v, w, last = map(integer, ["r", "u", "v", "w", "last"])
x, y = profile("x"), profile("y")
f, g = variable("f", "Table"), variable("g", "Table")

threshold = define("threshold", [cost], quotient(cost, ALPHA) - EPSILON, opaque=True)

# Arithmetic

PRODUCT = Algebra(
    name="a·ℓ is not negative, and is 0 on an empty resource",
    given=[a >= 0, n >= 0],
    goal=(times(a, n) >= 0) & implies(n == 0, times(a, n) == 0),
)
PRODUCT_SMALL = Algebra(
    name="a·ℓ is a for one player, and at least 2a for more",
    given=[a >= 0],
    goal=implies(n == 1, times(a, n) == a) & implies(n >= 2, times(a, n) >= 2 * a),
)
PRODUCT_MONOTONE = Algebra(
    name="a·ℓ grows with a and with ℓ", given=[a >= 0, a <= b, n >= 0, n <= k], goal=times(a, n) <= times(b, k)
)
SHARE = Algebra(
    name="B/p is positive, is B for p = 1, and at most B/2 from p = 2 on",
    given=[p >= 1],
    goal=all_of(share(p) > 0, implies(p == 1, share(p) == BUDGET), implies(p >= 2, share(p) <= BUDGET / 2)),
)
SHARE_FALLS = Algebra(name="B/p falls strictly as p grows", given=[p >= 1, p < q], goal=share(p) > share(q))
IMPROVES = Algebra(
    name="a move improves when its price is below cost/α − ε, which is at most the cost",
    goal=iff(improves(cost, price), price < threshold(cost)) & implies(cost >= 0, threshold(cost) <= cost),
)
THRESHOLD_MONOTONE = Algebra(
    name="cost/α − ε grows with the cost", given=[cost <= other], goal=threshold(cost) <= threshold(other)
)
ROOT_BOUNDS = Algebra(
    name="K lies between 1.19742 and 1.19743", goal=(ROOT > Fraction(119742, 10**5)) & (ROOT < Fraction(119743, 10**5))
)

# Loads. An induction also speaks of no resources at all, so these say which indices are resources.


def _counted(r: Term) -> Term:
    return is_resource(r) & (x.load(r) >= v)


def _at(r: Term, value: Term, when: Term = TRUE) -> Term:
    return if_else(is_resource(r) & when, value, 0)


TOP = Induction(name="no load exceeds the maximum", goal=implies(is_resource(r), x.load(r) <= x.top))
TOP_ATTAINED = Induction(
    name="some resource has the maximum load",
    goal=if_else(RESOURCES >= 1, exists(lambda r: x.load(r) == x.top), x.top == 0),
)
COUNT = Induction(
    name="a count lies between 0 and m, and is positive up to the maximum load",
    goal=all_of(
        x.at_least(v) >= 0,
        x.at_least(v) <= RESOURCES,
        x.top >= 0,
        iff((v <= x.top) & (RESOURCES >= 1), x.at_least(v) >= 1),
        implies(RESOURCES == 0, x.top == 0),
        implies(v <= 0, x.at_least(v) == RESOURCES),
    ),
)
COUNT_LEVEL = Induction(
    name="fewer resources reach a higher load, and one between two levels separates their counts",
    given=[v <= w],
    goal=x.at_least(v) >= x.at_least(w) + one_if(_counted(r) & (x.load(r) < w)),
)
COUNT_BOTH = Induction(
    name="a count includes each named resource that qualifies",
    goal=(x.at_least(v) >= one_if(_counted(r)) + one_if(_counted(u) & (u != r)))
    & (x.at_least(v) + one_if(is_resource(r) & (x.load(r) < v)) <= RESOURCES),
)
COUNT_THREE = Induction(
    name="a count includes three different resources that qualify",
    given=[r != u, r != w, u != w],
    goal=x.at_least(v) >= one_if(_counted(r)) + one_if(_counted(u)) + one_if(_counted(w)),
)
COUNT_ONLY = Induction(
    name="a count includes no more than the resources that qualify",
    given=[forall(lambda i: implies(x.load(i) >= v, (i == r) | (i == u)))],
    goal=x.at_least(v) <= one_if(_counted(r)) + one_if(_counted(u) & (u != r)),
)
COUNT_FIRST = Induction(
    name="if just the first resources reach a load, they are its count",
    given=[w >= 0, forall(lambda r: iff(x.load(r) >= v, r <= w))],
    goal=x.at_least(v) == if_else(w <= RESOURCES, w, RESOURCES),
)
PREFIX = Induction(
    name="with decreasing loads, the resources that reach a load are the first ones",
    given=[x.decreasing],
    goal=all_of(
        forall(lambda r: iff(x.load(r) >= v, r <= x.at_least(v))), x.at_least(v) >= 0, x.at_least(v) <= RESOURCES
    ),
)
PLAYERS = Induction(
    name="two resources hold no more than all players",
    goal=x.players >= _at(r, x.load(r)) + _at(u, x.load(u), u != r),
)
TOP_OF_PLAYERS = Induction(name="there are at least M players", goal=(x.top >= 0) & (x.top <= x.players))
PLAYERS_AT_MOST = Induction(
    name="loads up to v hold at most m·v players",
    given=[forall(lambda r: x.load(r) <= v)],
    goal=x.players <= times(RESOURCES, v),
)
PLAYERS_AT_LEAST = Induction(
    name="the resources that reach a load v hold at least v players each",
    given=[v >= 0],
    goal=times(x.at_least(v), v) <= x.players,
)
PLAYERS_EVEN = Induction(
    name="equal loads v hold m·v players",
    given=[forall(lambda r: x.load(r) == v)],
    goal=x.players == times(RESOURCES, v),
)
PLAYERS_CHANGE = Induction(
    name="the number of players changes with the one load that changes",
    given=[forall(lambda i: (i == r) | (x.load(i) == y.load(i)))],
    goal=y.players == x.players + _at(r, y.load(r) - x.load(r)),
)
EXCHANGE = Induction(
    name="loads that are nowhere lower and somewhere higher hold more players",
    given=[forall(lambda u: x.load(u) <= y.load(u))],
    goal=x.players + _at(r, y.load(r) - x.load(r)) <= y.players,
)

# Sums and extremes of any tables

_F, _G = total(lambda r: f(r)), total(lambda r: g(r))

SUM_CHANGE = Induction(
    name="a sum changes by the two terms that change",
    given=[forall(lambda i: (i == r) | (i == u) | (f(i) == g(i)))],
    goal=_F - _G == _at(r, f(r) - g(r)) + _at(u, f(u) - g(u), u != r),
)
SUM_MONOTONE = Induction(
    name="a sum grows with its terms, by as much as any one does",
    given=[forall(lambda i: f(i) <= g(i))],
    goal=_F + _at(r, g(r) - f(r)) <= _G,
)
SUM_POSITIVE = Induction(
    name="a sum with no negative term is at least any one of them",
    given=[forall(lambda i: f(i) >= 0)],
    goal=_at(r, f(r)) <= _F,
)
SUM_OF_ONES = Induction(
    name="a sum with no term below 1 is at least m", given=[forall(lambda i: f(i) >= 1)], goal=_F >= RESOURCES
)
SUM_NEGATIVE = Induction(
    name="a sum with no positive term is at most 0", given=[forall(lambda i: f(i) <= 0)], goal=_F <= 0
)

_GREATEST = greatest(lambda r: f(r))
GREATEST = Induction(
    name="a maximum bounds its terms, and is 0 or one of them",
    goal=all_of(
        _GREATEST >= 0, forall(lambda r: f(r) <= _GREATEST), (_GREATEST == 0) | exists(lambda r: f(r) == _GREATEST)
    ),
)
GREATEST_AT = Lemma(
    name="a maximum is taken at some resource, or is 0",
    goal=exists(lambda r: (_GREATEST == 0) | (f(r) == _GREATEST)),
    using=[GREATEST],
    at=[1],
)


def _best(name: str, *, ties_to_last: bool) -> Induction:
    """Of the candidates, where g is positive, one has the least f."""

    def beats(r: Term, u: Term) -> Term:
        return (f(r) < f(u)) | ((f(r) == f(u)) & (r >= u if ties_to_last else r <= u))

    return Induction(
        name=name,
        given=[exists(lambda r: g(r) > 0)],
        goal=exists(lambda r: (g(r) > 0) & forall(lambda u: implies(g(u) > 0, beats(r, u)))),
    )


FIRST_BEST = _best("among candidates, a first one has the least value", ties_to_last=False)
LAST_BEST = _best("among candidates, a last one has the least value", ties_to_last=True)

_ONES = total(lambda i: f(i), up_to=last)
COUNT_UP_TO = Induction(
    name="a count of numbers is at least v if the first v qualify, and at most v if no later one does",
    given=[forall(lambda i: (f(i) >= 0) & (f(i) <= 1), up_to=last)],
    goal=all_of(
        _ONES >= 0,
        _ONES <= if_else(last > 0, last, 0),
        implies(forall(lambda i: implies(i <= v, f(i) >= 1), up_to=last), _ONES >= if_else(v < last, v, last)),
        implies((v >= 0) & forall(lambda i: implies(i > v, f(i) <= 0), up_to=last), _ONES <= v),
    ),
    on=last,
)

FACTS = tuple(value for value in list(vars().values()) if isinstance(value, Lemma))
