"""A potential that stays low along the descent, for any curves, compared with any profile y whose top load is L.

A place is a resource with a load up to its present one. The potential adds up the costs of the places, flattened
between 2B/3 and 7B/6 so that case 4 never raises it. The other cases raise it by at most the mover's share of the
attack. While the top is high, the places that y has and x lacks cost at least the water level, so x has no more
potential than y. After that, the shares of the movers from one level add up to at most B + B/2 + … + B/m, and the
allowance grows by as much.
"""

from dataclasses import replace
from fractions import Fraction

from proofs import (
    ALPHA,
    BUDGET,
    EPSILON,
    RESOURCES,
    Algebra,
    Always,
    Hint,
    Induction,
    Lemma,
    Profile,
    Term,
    all_of,
    curve,
    define,
    forall,
    if_else,
    implies,
    improves,
    integer,
    profile,
    real,
    resource,
    share,
    total,
)
from proofs.beyond.any_costs import ENDS, FINDS, SETTLES
from proofs.beyond.descent import (
    DESCENT,
    PHASES,
    RELIEVE,
    SEAT,
    SETTLED,
    M,
    n,
    now,
    second,
    source,
    target,
    then,
    water,
    x,
)
from proofs.beyond.welfare.sums import COUNTS, IN_RANGE, MORE_SHARES, TIED, Summand, added_up, load_in, shares
from solver import K

y, r = profile("y", curves=True), resource("r")
high, low, last = map(integer, ["high", "low", "last"])
cost, level, left, taken = map(real, ["cost", "level", "left", "taken"])
m, L = RESOURCES, y.top

_FROM_TWO_THIRDS = if_else(cost <= 7 * BUDGET / 6, 2 * BUDGET / 3, cost - BUDGET / 2)
flattened = define("flattened", [cost], if_else(cost <= 2 * BUDGET / 3, cost, _FROM_TWO_THIRDS))


def places(r: Term, load: Term) -> Term:
    """The flattened costs of a resource's first places."""
    return total(lambda place: flattened(curve(r, place)), up_to=load)


def places_in(x: Profile) -> Summand:
    """Adds up to the potential."""
    return lambda r: places(r, x.load(r))


def potential(x: Profile) -> Term:
    """The flattened costs of all places."""
    return total(places_in(x))


def repeated(amount: Term, count: Term) -> Term:
    """A product written as a sum, which keeps the lemmas on the descent's steps linear."""
    return total(lambda level: amount, up_to=count)


def allowance(x: Profile) -> Term:
    """B, and the most that the movers can have paid in shares since the top was L + 1 on one resource."""
    return if_else(x.top > L, BUDGET, 2 * BUDGET + repeated(shares(m), L + 1 - x.top) - shares(x.tied))


def is_within(x: Profile) -> Term:
    """The invariant."""
    return potential(x) <= potential(y) + allowance(x)


# A cost that lies between the places of x and the further places of y compares the potentials.

BELOW = Induction(
    name="places below a level add at most that level each",
    given=[low >= 0, low <= high, (low == high) | (flattened(curve(r, high)) <= level)],
    goal=places(r, high) + level * low <= places(r, low) + level * high,
    on=high,
)
_ABOVE = Induction(
    name="places above a level add at least that level each",
    given=[low >= 0, low <= high, (low == high) | (flattened(curve(r, low + 1)) >= level)],
    goal=places(r, low) + level * high <= places(r, high) + level * low,
    on=high,
)
_SEPARATES = forall(lambda r: implies(x.load(r) >= 1, now(r) <= cost) & implies(x.load(r) < y.load(r), cost <= then(r)))
_STILL_SEPARATES = Lemma(
    name="a cost that separates the places still does when flattened",
    given=[_SEPARATES],
    goal=implies(x.load(r) >= 1, flattened(now(r)) <= flattened(cost))
    & implies(x.load(r) < y.load(r), flattened(cost) <= flattened(then(r))),
)
_EXCHANGE = added_up(
    name="the places that only x has are cheaper than those that only y has",
    given=[_SEPARATES],
    left={places_in(x): 1, load_in(y): flattened(cost)},
    right={places_in(y): 1, load_in(x): flattened(cost)},
    using=[
        IN_RANGE(x=x),
        IN_RANGE(x=y),
        _STILL_SEPARATES,
        BELOW(low=y.load(r), high=x.load(r), level=flattened(cost)),
        _ABOVE(low=x.load(r), high=y.load(r), level=flattened(cost)),
    ],
)
_ONE_MORE = Algebra(
    name="a further player adds the level",
    given=[level >= 0, (high == low) | (high >= low + 1)],
    goal=level * high >= level * low + if_else(high == low, 0, level),
)
_CHEAPEST = Lemma(
    name="on the cheapest places x has no more potential than y, even with one more player if it lacks one",
    given=[_SEPARATES, cost >= 0, x.players <= y.players],
    goal=potential(x) + if_else(x.players < y.players, flattened(cost), 0) <= potential(y),
    using=[
        _EXCHANGE,
        COUNTS(x=x),
        COUNTS(x=y),
        _ONE_MORE(level=flattened(cost), low=total(load_in(x)), high=total(load_in(y))),
    ],
)

# The allowance.

_AT_LEAST_ONCE = Induction(
    name="a repeated amount is there at least once",
    given=[level >= 0],
    goal=repeated(level, last) >= if_else(last >= 1, level, 0),
    on=last,
)
_FIRST_SHARE = Lemma(name="the first share is the budget", given=[last == 1], goal=shares(last) == BUDGET)
_ENOUGH = Lemma(
    name="the allowance is at least B",
    goal=(allowance(x) >= BUDGET) & (shares(x.tied) <= shares(m)),
    using=[
        TIED,
        MORE_SHARES(low=0, high=m),
        MORE_SHARES(low=x.tied, high=m),
        _AT_LEAST_ONCE(last=L + 1 - M, level=shares(m)),
    ],
)

# The start and the seating.

_EMPTY, _SEATED = Profile(DESCENT.first.values[x.load], curves=True), x.arrive(target)
_WATER = [PHASES[SETTLED][name] for name in ("nobody is above the water", "deep places are dear")]

_NOBODY = Induction(name="the descent starts with no player", goal=_EMPTY.players == 0)
_STARTS = Lemma(
    name="the empty profile is within the allowance",
    given=[y.players >= 0],
    goal=is_within(_EMPTY),
    using=[_NOBODY, _CHEAPEST(x=_EMPTY, cost=0), _ENOUGH(x=_EMPTY)],
)
_ARRIVED = Lemma(name="an arrival adds a place", goal=potential(_SEATED) == potential(x) + flattened(then(target)))
_SEATS = Lemma(
    name="seating stays within the allowance",
    given=[*_WATER, y.players == n, SEAT.when],
    goal=is_within(_SEATED),
    using=[_CHEAPEST(cost=then(target)), _ARRIVED, _ENOUGH(x=_SEATED)],
)

# Cases 1 to 3, in which a player leaves the top.

_DOWN = x.move(source, target)
_TWO_LEVELS = [x.load(source) == M, x.load(target) <= M - 2]
_HIGH = (M >= L + 2) | ((M == L + 1) & (x.tied >= 2))

_FROM_ABOVE = Lemma(
    name="while the top is high, x has no more potential than y",
    given=[*_WATER, y.players == n, x.players <= n],
    goal=implies(_HIGH, potential(x) <= potential(y)),
    using=[_CHEAPEST(cost=water)],
)
_MOVED = Lemma(
    name="a move exchanges one place for another",
    given=[x.load(source) >= 1, source != target],
    goal=potential(_DOWN) == potential(x) - flattened(now(source)) + flattened(then(target)),
)
_RISES = Lemma(
    name="a move from the top raises the potential by at most the mover's share",
    given=[*_TWO_LEVELS, x.improving(source, target)],
    goal=potential(_DOWN) <= potential(x) + share(x.tied),
    using=[_MOVED],
)
_GROWS = Lemma(
    name="unless the top is high, the allowance grows by that share",
    given=[*_TWO_LEVELS, ~_HIGH],
    goal=allowance(_DOWN) >= allowance(x) + share(x.tied),
    using=[_ENOUGH(x=_DOWN), _FIRST_SHARE(last=x.tied)],
)
_DESCENDS = Lemma(
    name="a move from the top stays within the allowance",
    given=[*_FROM_ABOVE.given, *_RISES.given, is_within(x)],
    goal=is_within(_DOWN),
    using=[_FROM_ABOVE, _RISES, _GROWS, _ENOUGH(x=_DOWN), TIED],
)

# Case 4, in which a player leaves the level below a sole top.

_RELIEVED = x.move(second, target)

_FLAT = Algebra(
    name="in case 4 the new place is cheaper than the old one, or both lie in the flat part",
    given=[
        ALPHA >= K,
        cost >= 0,
        taken >= 0,
        improves(left + BUDGET / 2, cost + BUDGET),
        improves(cost + BUDGET, taken),
    ],
    goal=flattened(taken) <= flattened(left),
)
_NO_RISE = Lemma(
    name="case 4 does not raise the potential, and keeps the top",
    given=[ALPHA >= K, RELIEVE.when],
    goal=all_of(potential(_RELIEVED) <= potential(x), _RELIEVED.top == M, _RELIEVED.tied == x.tied),
    using=[_MOVED(source=second), _FLAT(cost=now(source), left=now(second), taken=then(target))],
)

# An invariant may mention only a process's state and parameters. So y joins the parameters, though no step reads it,
# and the rules are applied to the descent with that parameter.

COMPARED = replace(DESCENT, parameters=[*DESCENT.parameters, y])
_SETTLES = replace(SETTLES, process=COMPARED)
STILL_FINDS = replace(FINDS, by=replace(ENDS, by=_SETTLES))
STAYS_LOW = Always(
    name="the descent's potential stays within the allowance",
    given=[y.players == n],
    process=COMPARED,
    assuming=[_SETTLES],
    cases=SETTLES.cases,
    invariants={"the potential is within the allowance": is_within(x)},
    hints={
        "start": Hint(using=[_STARTS]),
        "seating: the potential": Hint(using=[_SEATS]),
        **{f"case {case}: the potential": Hint(using=[_DESCENDS]) for case in (1, 2, 3)},
        "case 4: the potential": Hint(using=[_NO_RISE]),
    },
)
CONTROLS = (
    replace(_FLAT, name="case 4 never takes a dearer place", goal=taken <= left),
    replace(
        _FLAT, name="the flat part is wide enough at α = 1.19", given=[ALPHA == Fraction(119, 100), *_FLAT.given[1:]]
    ),
    Lemma(
        name="every equilibrium is within the allowance",
        given=[ALPHA == K, EPSILON == 0, x.equilibrium, x.players == y.players],
        goal=is_within(x),
    ),
)
