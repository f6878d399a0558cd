"""No α-equilibrium costs more than α(m + 6)/4 + 1 times the optimum.

Let x be the equilibrium, with top load M, and y any other profile, with top load L. On the way from x to y, players
leave some resources and as many arrive on others. Nobody who leaves pays more in x than α times the price of an
arrival. That price is at most the resource's congestion in y, plus B if it is on top in x, or B/2 if it is one below.
Such resources gain about L − M players each, and the others lose at most M each. So the arrivals pay at most mL/4
budgets. The congestion of those who stay is bounded by that of the leavers and that of y.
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
    Term,
    all_of,
    congestion,
    greatest,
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
from proofs.beyond.welfare.costs import SPLIT, congestion_in
from proofs.beyond.welfare.sums import (
    COUNTS,
    IN_RANGE,
    OCCUPIED,
    SAME_MULTIPLE,
    TIED,
    WHOLE_BUDGET,
    added_up,
    load_in,
    on_top_in,
)

x, y, r, source = profile("x"), profile("y"), resource("r"), resource("source")
old, new, top, limit, last, p = map(integer, ["old", "new", "top", "limit", "last", "p"])
paid, price, most, waived, attack, size = map(real, ["paid", "price", "most", "waived", "attack", "size"])
near, leavers, extra, ours, theirs, budgets = map(real, ["near", "leavers", "extra", "ours", "theirs", "budgets"])
m, M, L = RESOURCES, x.top, y.top

_STABLE = [x.equilibrium, EPSILON == 0]
_SAME_PLAYERS = [x.players == y.players, x.players >= 1]
_LOADS = {"old": x.load(r), "new": y.load(r)}
_IN_RANGE = [IN_RANGE(x=x), IN_RANGE(x=y)]


def _surplus(more: Term, fewer: Term) -> Term:
    return if_else(more > fewer, more - fewer, 0)


def _exposed(amount: Term, load: Term, top: Term) -> Term:
    """All of the amount at the top load, half of it one below, and none further down."""
    return if_else(load == top, amount, if_else(load == top - 1, amount / 2, 0))


def _arrivals(r: Term) -> Term:
    return _surplus(y.load(r), x.load(r))


def _exposed_arrivals(r: Term) -> Term:
    return _exposed(_arrivals(r), x.load(r), M)


def _paid_by_leavers(r: Term) -> Term:
    return _surplus(x.load(r), y.load(r)) * congestion(r, x.load(r))


# Few players arrive near the top.

_QUARTER = Algebra(
    name="a resource's exposed arrivals are at most L/4, plus L/4M for each player that it gains",
    given=[old >= 0, old <= top, new >= 0, new <= limit, top >= 1, (limit >= top) | (limit <= top - 1)],
    goal=4 * top * _exposed(_surplus(new, old), old, top) + limit * old <= limit * top + limit * new,
)
_FEW_EXPOSED = added_up(
    name="the exposed arrivals add up to at most mL/4",
    given=[M >= 1],
    left={_exposed_arrivals: 4 * M, load_in(x): L},
    right={lambda r: 1: L * M, load_in(y): L},
    using=[*_IN_RANGE, _QUARTER(**_LOADS, top=M, limit=L)],
)

# A player's charge is her cost, less what is waived on the top. That makes up for the higher prices that a player
# sees from a sole top, and is needed only if M ≤ L + 1.


def _margin(top: Term, limit: Term, p: Term) -> Term:
    return if_else(top <= limit + 1, share(p) / 2, 0)


def _charge(r: Term, waived: Term) -> Term:
    return x.cost(r) - if_else(x.load(r) == M, waived, 0)


def _dearest(waived: Term, up_to: Term = m) -> Term:
    return greatest(lambda r: _charge(r, waived), up_to=up_to)


_MARGIN = _margin(M, L, x.tied)
_WAIVED = ALPHA * _MARGIN
_PRICE = congestion(r, x.load(r) + 1) + _exposed(BUDGET, x.load(r), M)
_GAINS = [y.load(r) > x.load(r), M >= 1]

_NO_MOVE = Lemma(
    name="nobody would move for the price of an arrival, with a margin for those on top",
    given=[x.equilibrium, *_GAINS],
    goal=~improves(x.cost(source), _PRICE + if_else(x.load(source) == M, _MARGIN, 0)) & (_PRICE >= 0),
)
_CONTENT = Algebra(
    name="a move that does not improve bounds the cost",
    given=[EPSILON == 0, price >= 0, ~improves(paid, price + if_else(old == top, extra, 0))],
    goal=(paid - if_else(old == top, ALPHA * extra, 0) <= ALPHA * price) & (ALPHA * price >= 0),
)
_CHEAP = Lemma(
    name="a charge is at most α times the price of an arrival",
    given=[*_STABLE, *_GAINS],
    goal=(_charge(source, _WAIVED) <= ALPHA * _PRICE) & (ALPHA * _PRICE >= 0),
    using=[_NO_MOVE, _CONTENT(paid=x.cost(source), price=_PRICE, old=x.load(source), top=M, extra=_MARGIN)],
)
_ALL_CHEAP = Induction(
    name="the greatest charge is at most α times the price of an arrival",
    given=[*_STABLE, *_GAINS, last >= 0, last <= m],
    goal=_dearest(_WAIVED, last) <= ALPHA * _PRICE,
    on=last,
    using=[_CHEAP(source=r), _CHEAP().for_every(source)],
)
_ARRIVE = Algebra(
    name="a resource's arrivals pay at most its congestion in y, and a budget each if they are exposed",
    given=[
        old >= 0,
        new >= 0,
        implies(new > old, (new >= old + 1) & (most <= ALPHA * (congestion(r, old + 1) + _exposed(BUDGET, old, top)))),
    ],
    goal=most * _surplus(new, old)
    <= ALPHA * (new * congestion(r, new)) + ALPHA * BUDGET * _exposed(_surplus(new, old), old, top),
)
_ARRIVING = added_up(
    name="the greatest charge, once for each arrival, is at most α times their prices",
    given=[*_STABLE, M >= 1],
    left={_arrivals: _dearest(_WAIVED)},
    right={congestion_in(y): ALPHA, _exposed_arrivals: ALPHA * BUDGET},
    using=[*_IN_RANGE, _ALL_CHEAP(last=m), _ARRIVE(**_LOADS, most=_dearest(_WAIVED), top=M)],
)

_BOUNDED = Lemma(name="no charge exceeds the greatest", goal=_charge(r, waived) <= _dearest(waived))
_LEAVE = Algebra(
    name="the players who leave a resource pay at most the greatest charge each",
    given=[paid <= most],
    goal=_surplus(old, new) * paid + most * new <= most * _surplus(new, old) + most * old,
)
_LEAVE_TOP = Algebra(
    name="at least M − L players leave a resource on top, and at most M",
    given=[old >= 0, old <= top, new >= 0, new <= limit, attack >= 0, waived >= 0],
    goal=_surplus(old, new) * paid + (attack * _surplus(top, limit) - waived * top) * if_else(old >= top, 1, 0)
    <= _surplus(old, new) * (paid + if_else(old == top, attack - waived, 0)),
)
_LEAVING = added_up(
    name="the leavers pay at most the greatest charge once for each arrival, and what is waived",
    given=[waived >= 0],
    left={
        _paid_by_leavers: 1,
        on_top_in(x): share(x.tied) * _surplus(M, L) - waived * M,
        load_in(y): _dearest(waived),
    },
    right={_arrivals: _dearest(waived), load_in(x): _dearest(waived)},
    using=[
        *_IN_RANGE,
        _BOUNDED,
        TIED,
        WHOLE_BUDGET(p=x.tied),
        _LEAVE_TOP(**_LOADS, top=M, limit=L, attack=share(x.tied), paid=congestion(r, x.load(r))),
        _LEAVE(
            **_LOADS,
            paid=congestion(r, x.load(r)) + if_else(x.load(r) == M, share(x.tied) - waived, 0),
            most=_dearest(waived),
        ),
    ],
)

# The three sums together.

_BUDGETS = Algebra(
    name="the exposed arrivals pay at most mL/4 budgets",
    given=[top >= 1, size == m, 4 * top * near <= limit * top * size],
    goal=4 * (ALPHA * BUDGET * near) <= ALPHA * m * (BUDGET * limit),
)
_WAIVER = Algebra(
    name="at most αL budgets are waived",
    given=[top >= 0, limit >= 1, p >= 1, size == p],
    goal=all_of(
        ALPHA * _margin(top, limit, p) >= 0,
        (share(p) * _surplus(top, limit) - ALPHA * _margin(top, limit, p) * top) * size
        >= BUDGET * _surplus(top, limit) - ALPHA * (BUDGET * limit),
    ),
)


def _leavers_bound(leavers: Term, extra: Term, theirs: Term, budgets: Term) -> Term:
    return 4 * (leavers + extra) <= 4 * (ALPHA * theirs) + ALPHA * m * budgets + 4 * (ALPHA * budgets)


_TOTALS = {
    "leavers": total(_paid_by_leavers),
    "extra": BUDGET * _surplus(M, L),
    "theirs": total(congestion_in(y)),
    "budgets": BUDGET * L,
}
_PLAYERS = {"whole": total(load_in(x)), "part": total(load_in(y))}
_LEAVERS_PAY = Lemma(
    name="the leavers pay at most α times the sum of y's congestion and (m/4 + 1)·L budgets",
    given=[*_STABLE, *_SAME_PLAYERS],
    goal=_leavers_bound(**_TOTALS),
    using=[
        *(fact for z in (x, y) for fact in (COUNTS(x=z, level=M), OCCUPIED(x=z))),
        TIED,
        _FEW_EXPOSED,
        _ARRIVING,
        _LEAVING(waived=_WAIVED),
        SAME_MULTIPLE(**_PLAYERS, weight=L),
        SAME_MULTIPLE(**_PLAYERS, weight=_dearest(_WAIVED)),
        _BUDGETS(top=M, limit=L, near=total(_exposed_arrivals), size=total(lambda r: 1)),
        _WAIVER(top=M, limit=L, p=x.tied, size=total(on_top_in(x))),
    ],
)

# Those who stay. Any size gives a bound, and m + 2 balances the two parts of the optimum.

_SQUARES = Algebra(
    name="a resource's congestion in x is bounded by that of its leavers and that in y",
    given=[old >= 0, new >= 0, size >= 1],
    goal=4 * size * (old * congestion(r, old))
    <= 4 * (size + 1) * (_surplus(old, new) * congestion(r, old))
    + (size + 1) * (size + 1) * (new * congestion(r, new)),
)
_STAYING = added_up(
    name="the congestion in x is bounded by that of the leavers and that in y",
    given=[size >= 1],
    left={congestion_in(x): 4 * size},
    right={_paid_by_leavers: 4 * (size + 1), congestion_in(y): (size + 1) * (size + 1)},
    using=[*_IN_RANGE, _SQUARES(**_LOADS)],
)

_FACTOR = ALPHA * (m + 6) / 4 + 1

_ATTACK = Algebra(
    name="the attack on x is at most that on y, and what lies above it",
    given=[limit >= 0],
    goal=all_of(
        BUDGET * top <= BUDGET * limit + BUDGET * _surplus(top, limit),
        BUDGET * limit >= 0,
        BUDGET * _surplus(top, limit) >= 0,
    ),
)
_FINISH = Algebra(
    name="the bounds on the leavers and on all of x give the factor",
    given=[
        *(extra >= 0, theirs >= 0, budgets >= 0),
        _leavers_bound(leavers, extra, theirs, budgets),
        4 * (m + 2) * ours <= 4 * (m + 3) * leavers + (m + 3) * (m + 3) * theirs,
        paid <= ours + budgets + extra,
        price == theirs + budgets,
    ],
    goal=paid <= _FACTOR * price,
)
_SHARP = Lemma(
    name="an α-equilibrium costs at most α(m + 6)/4 + 1 times any profile",
    given=[*_STABLE, *_SAME_PLAYERS],
    goal=x.social_cost <= _FACTOR * y.social_cost,
    using=[
        SPLIT(x=x),
        SPLIT(x=y),
        OCCUPIED(x=y),
        _LEAVERS_PAY,
        _STAYING(size=m + 2),
        _ATTACK(top=M, limit=L),
        _FINISH(**_TOTALS, ours=total(congestion_in(x)), paid=x.social_cost, price=y.social_cost),
    ],
)

# A bound without an additive term, for α < 3.

_WEAKER = Algebra(
    name="from two resources on, the factor is at most 3αm/(3 − α)",
    given=[
        *(ALPHA < 3, theirs >= 0, budgets >= 0, price == theirs + budgets),
        ((m >= 2) & (paid <= _FACTOR * price)) | (paid == price),
    ],
    goal=(3 - ALPHA) * paid <= 3 * ALPHA * m * price,
)
_ALONE = Lemma(
    name="on one resource all profiles cost the same",
    given=[m == 1, x.players == y.players],
    goal=x.social_cost == y.social_cost,
)
_PROPORTIONAL = Lemma(
    name="for α < 3 it costs at most 3αm/(3 − α) times any profile",
    given=[*_SHARP.given, ALPHA < 3],
    goal=(3 - ALPHA) * x.social_cost <= 3 * ALPHA * m * y.social_cost,
    using=[
        SPLIT(x=y),
        OCCUPIED(x=y),
        _SHARP,
        _ALONE,
        _ATTACK(top=M, limit=L),
        _WEAKER(theirs=_TOTALS["theirs"], budgets=_TOTALS["budgets"], paid=x.social_cost, price=y.social_cost),
    ],
)

ANARCHY_UPPER = Claim(
    id="anarchy-upper",
    statement="With linear costs and at least one player, the total cost of an α-equilibrium is at most α(m + 6)/4 + 1 "
    "times that of any profile with as many players. For α < 3 it is also at most 3αm/(3 − α) times that.",
    conclusion=[_SHARP, _PROPORTIONAL],
    controls=[
        _SHARP.without(x.equilibrium, "every profile is within the factor"),
        replace(
            _SHARP, name="the factor αm/4 + 1/2 suffices", goal=x.social_cost <= (ALPHA * m + 2) / 4 * y.social_cost
        ),
    ],
)
