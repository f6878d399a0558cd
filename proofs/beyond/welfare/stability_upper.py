"""With linear costs, the descent ends within (7·H(m) + 9)/2 times the optimum.

Let x be its end, with top load M, and y any other profile, with top load L. The congestion of x is at most 7/2 of its
potential, which exceeds that of y by at most B + B·L·H(m). The attack costs B·M. If M ≥ L + 2, nobody on top would take
a place that only y has, so those places cost at least B(M − L)/α together.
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
    congestion,
    curve,
    define,
    forall,
    if_else,
    implies,
    improves,
    integer,
    real,
    resource,
    share,
    total,
)
from proofs.beyond.descent import M, n, source, x
from proofs.beyond.welfare.costs import SPLIT_ON_CURVES, congestion_in
from proofs.beyond.welfare.potential import (
    BELOW,
    COMPARED,
    CONTROLS,
    STAYS_LOW,
    STILL_FINDS,
    L,
    allowance,
    is_within,
    places,
    places_in,
    repeated,
    y,
)
from proofs.beyond.welfare.sums import (
    AT_LEAST_ONE,
    COUNTS,
    IN_RANGE,
    MORE_SHARES,
    OCCUPIED,
    SAME_MULTIPLE,
    SHARES,
    SOME_TOP,
    TIED,
    added_up,
    harmonic,
    load_in,
    on_top_in,
    shares,
)
from solver import K

r = resource("r")
old, new, top, limit, last, p = map(integer, ["old", "new", "top", "limit", "last", "p"])
paid, price, attack, level, number, size = map(real, ["paid", "price", "attack", "level", "number", "size"])
theirs, budgets = real("theirs"), real("budgets")
m = RESOURCES

_LINEAR = forall(lambda r: forall(lambda load: curve(r, load) == congestion(r, load), up_to=n))
_NOTION = [ALPHA <= 4, EPSILON == 0]
_PLAYERS = [n >= 1, y.players == n, x.players == n]
_THEIRS = total(congestion_in(y))

# Potential and congestion.

_TRIANGLE = Induction(
    name="the places of a linear resource add up to at least 2/7 of its congestion with one player more",
    given=[_LINEAR, last >= 0, last <= n],
    goal=2 * (last + 1) * congestion(r, last) <= 7 * places(r, last),
    on=last,
)
_OWN_LOAD = Lemma(
    name="a linear resource's congestion is at most 7/2 of its places",
    given=[_LINEAR, last >= 0, last <= n],
    goal=2 * (last * curve(r, last)) <= 7 * places(r, last),
    using=[_TRIANGLE],
    at=[last],
)
_AT_MOST_ALL = Lemma(name="no load exceeds the players", goal=(x.load(r) >= 0) & (x.load(r) <= x.players))
_OURS_BOUNDED = added_up(
    name="the congestion of x is at most 7/2 of its potential",
    given=[_LINEAR, x.players == n],
    left={congestion_in(x): 2},
    right={places_in(x): 7},
    using=[_AT_MOST_ALL, _OWN_LOAD(last=x.load(r))],
)
_THEIRS_BOUNDED = added_up(
    name="the potential of y is at most its congestion",
    left={places_in(y): 1},
    right={congestion_in(y): 1},
    using=[BELOW(low=0, high=y.load(r), level=curve(r, y.load(r)))],
)

# The allowance.

_PRODUCT = Induction(
    name="a repeated amount is a product", given=[last >= 0], goal=repeated(level, last) == last * level, on=last
)
_LEVELS = Algebra(
    name="at most L levels shed at most B·H(m) each",
    given=[level == BUDGET * number, number >= 1, last <= limit],
    goal=last * level <= number * (BUDGET * limit),
)
_ALLOWED = Lemma(
    name="the allowance is at most B + B·L·H(m)",
    given=[M >= 1, M <= L],
    goal=allowance(x) <= BUDGET + harmonic(m) * (BUDGET * L),
    using=[
        TIED,
        SHARES,
        AT_LEAST_ONE,
        MORE_SHARES(low=1, high=x.tied),
        _PRODUCT(level=shares(m), last=L + 1 - M),
        _LEVELS(level=shares(m), number=harmonic(m), last=L + 1 - M, limit=L),
    ],
)

# A top far above L.

_FAR_ABOVE = [x.equilibrium, *_NOTION, M >= L + 2]

_NO_MOVE = Lemma(
    name="the attack drives nobody to a resource that has more players in y",
    given=[x.equilibrium, M >= L + 2, x.load(source) == M, x.load(r) < y.load(r)],
    goal=~improves(share(x.tied), curve(r, y.load(r))),
)
_CONTENT = Algebra(
    name="a move that does not improve bounds the cost",
    given=[*_NOTION, price >= 0, ~improves(paid, price)],
    goal=paid <= 4 * price,
)
_GAINED = Algebra(
    name="each player that a resource gains in y pays a quarter of a share, and one on top loses M − L",
    given=[
        old >= 0,
        old <= top,
        new >= 0,
        new <= limit,
        limit <= top,
        attack >= 0,
        price >= 0,
        (new <= old) | (attack <= 4 * price),
    ],
    goal=attack * new + attack * (top - limit) * if_else(old >= top, 1, 0) <= 4 * (new * price) + attack * old,
)
_ALL_GAINED = added_up(
    name="the players that leave the top for y pay a quarter of a share each",
    given=[*_FAR_ABOVE, x.load(source) == M],
    left={load_in(y): share(x.tied), on_top_in(x): share(x.tied) * (M - L)},
    right={congestion_in(y): 4, load_in(x): share(x.tied)},
    using=[
        IN_RANGE(x=x),
        IN_RANGE(x=y),
        TIED,
        _NO_MOVE,
        _CONTENT(paid=share(x.tied), price=curve(r, y.load(r))),
        _GAINED(old=x.load(r), new=y.load(r), top=M, limit=L, attack=share(x.tied), price=curve(r, y.load(r))),
    ],
)
_ALL_SHARES = Algebra(
    name="the shares of the top make up the budget on each level",
    given=[p >= 1, size == p],
    goal=share(p) * (top - limit) * size == BUDGET * top - BUDGET * limit,
)
_HIGH_TOP = Lemma(
    name="a top far above L costs at most four times the congestion of y more",
    given=[*_FAR_ABOVE, x.players == y.players],
    goal=BUDGET * M <= BUDGET * L + 4 * _THEIRS,
    using=[
        SOME_TOP().giving(source),
        TIED,
        COUNTS(x=x, level=M),
        COUNTS(x=y, level=M),
        _ALL_GAINED,
        SAME_MULTIPLE(weight=share(x.tied), whole=total(load_in(x)), part=total(load_in(y))),
        _ALL_SHARES(p=x.tied, size=total(on_top_in(x)), top=M, limit=L),
    ],
)

# The bound.

_ATTACKS = Algebra(
    name="the attack costs at least B, and B more on the next level",
    given=[limit >= 1],
    goal=all_of(
        BUDGET * limit >= BUDGET,
        implies(top <= limit, BUDGET * top <= BUDGET * limit),
        implies(top <= limit + 1, BUDGET * top <= BUDGET * limit + BUDGET),
    ),
)
_FINISH = Algebra(
    name="either bound gives the factor",
    given=[
        *(number >= 1, theirs >= 0, budgets >= 0, price == theirs + budgets),
        (2 * paid <= 7 * theirs + 7 * (number * budgets) + 9 * budgets) | (paid <= 8 * price),
    ],
    goal=paid <= (7 * number + 9) / 2 * price,
)
_CHEAP = x.social_cost <= (7 * harmonic(m) + 9) / 2 * y.social_cost
_AT_THE_END = Lemma(
    name="an equilibrium within the allowance is within the factor",
    given=[_LINEAR, *_NOTION, *_PLAYERS, x.equilibrium, is_within(x)],
    goal=_CHEAP,
    using=[
        *(fact(x=each) for fact in (SPLIT_ON_CURVES, OCCUPIED) for each in (x, y)),
        AT_LEAST_ONE,
        _OURS_BOUNDED,
        _THEIRS_BOUNDED,
        _ALLOWED,
        _HIGH_TOP,
        _ATTACKS(top=M, limit=L),
        _FINISH(number=harmonic(m), theirs=_THEIRS, budgets=BUDGET * L, paid=x.social_cost, price=y.social_cost),
    ],
)
_STOPPED = define("stopped", [x], COMPARED.stopped)(x)
_ENDS_CHEAPLY = Lemma(
    name="the descent ends in an equilibrium within (7·H(m) + 9)/2 times the cost of any profile y",
    given=[ALPHA >= K, *_NOTION, _LINEAR, n >= 1, y.players == n],
    goal=COMPARED.ends & implies(COMPARED.reachable & _STOPPED, all_of(x.equilibrium, x.players == n, _CHEAP)),
    using=[STILL_FINDS, STAYS_LOW, _AT_THE_END],
)

STABILITY_UPPER = Claim(
    id="stability-upper",
    statement="With n ≥ 1 players, cost curves that are a(r)·ℓ at each load ℓ up to n, and any α from K to 4, the "
    "descent ends in an α-equilibrium whose total cost is at most (7·H(m) + 9)/2 times that of any profile with n "
    "players. H(m) is 1 + 1/2 + … + 1/m.",
    conclusion=_ENDS_CHEAPLY,
    controls=[
        *CONTROLS,
        replace(
            _AT_THE_END, name="an equilibrium within the allowance is optimal", goal=x.social_cost <= y.social_cost
        ),
    ],
)
