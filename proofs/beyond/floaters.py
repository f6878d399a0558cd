"""With groups, K does not suffice: a family of linear games in which no player has more than two resources.

Resource 1, the left, is free and holds two players who cannot leave. The last, the right, holds one. One player chooses
between those two. Each of d floaters chooses between a free upper resource, 2…d + 1, which holds one player more, and a
nearly free lower one.
"""

from fractions import Fraction

from proofs.logic.claims import Claim
from proofs.logic.statements import Algebra, Lemma
from proofs.logic.terms import RESOURCES, ROOT, Term, Value, all_of, if_else, implies, lift
from proofs.logic.vocabulary import define, exists, forall, integer, real, resource, there_is
from proofs.model import facts
from proofs.model.game import ALPHA, BUDGET, EPSILON, coefficient, floor, improves, profile, quotient, share, times

x, r, d = profile("x"), resource("r"), integer("d")
tiny, right, some, count = map(real, ["tiny", "right", "some", "count"])
m = RESOURCES


# With d floaters: the coefficient of r, the other resource of the one player on r who has a choice, and the number of
# players on r who have none.
_slope = define("slope", [d, tiny, right, r], if_else(r <= d + 1, 0, if_else(r < m, tiny, right)))
_other = define("other", [d, r], if_else(r == 1, m, if_else(r == m, 1, if_else(r <= d + 1, r + d, r - d))))
_bound = define("bound", [d, r], if_else(r == 1, 2, if_else((r == m) | (r <= d + 1), 1, 0)))
_spare = define("spare", [x, d, r], x.load(r) - _bound(d, r))
_ALL_ARE_SEATED = forall(lambda r: (_spare(x, d, r) >= 0) & (_spare(x, d, r) + _spare(x, d, _other(d, r)) == 1))
_RESPECTS = define("respects_groups", [x, d], _ALL_ARE_SEATED)
_MOVES = define("someone_moves", [x, d], exists(lambda r: (_spare(x, d, r) > 0) & x.improving(r, _other(d, r))))


def _game(d: Value, tiny: Value, right: Value) -> list[Term]:
    return [m == 2 * lift(d) + 2, forall(lambda r: coefficient(r) == _slope(d, tiny, right, r)), EPSILON == 0]


def _respects_groups(d: Value) -> Term:
    return _RESPECTS(x, d)


def _someone_moves(d: Value) -> Term:
    return _MOVES(x, d)


_CONDITIONS = [
    d >= 1,
    tiny > 0,
    tiny <= right,
    improves(BUDGET, 2 * right + share(d + 2)),  # from the left, while all floaters shelter
    improves(2 * right + share(2), BUDGET),  # from the right, once all have left
    improves(share(m), tiny),  # a floater leaves the attack
]
_FREE = Algebra(
    name="any cost makes a move to a free place improve", given=[EPSILON == 0, some > 0], goal=improves(some, 0)
)
_SMALL = Algebra(
    name="a·ℓ at the smallest values",
    goal=all_of(
        *(implies(count == load, times(some, count) == some * load) for load in (1, 2)),
        implies(some == 0, times(some, count) == 0),
    ),
)
_PRODUCTS = [_SMALL(some=coefficient(r), count=x.load(r) + more).for_every(r) for more in (0, 1)]
_IN_GAME = [*_game(d, tiny, right), *_CONDITIONS, _respects_groups(d)]


def _floats(r: Term, *, up: bool) -> Term:
    """The floater who may use r, if there is one, is on her upper resource; or on her lower one."""
    upper, lower = (2, 0) if up else (1, 1)
    return implies((r >= 2) & (r < m), x.load(r) == if_else(r <= d + 1, upper, lower))


_SHELTERS = Lemma(
    name="while the chooser is on the left, a floater goes up",
    given=[*_IN_GAME, x.load(1) == 3, ~_floats(r, up=True)],
    goal=_someone_moves(d),
    using=[*_PRODUCTS, _FREE(some=tiny), facts.COUNT_FIRST(v=4, w=0)],
    at=[1, _other(d, r)],
)
_LEAVES = Lemma(
    name="while she is on the right, a floater goes down",
    given=[*_IN_GAME, x.load(1) == 2, ~_floats(r, up=False)],
    goal=_someone_moves(d),
    using=[*_PRODUCTS, facts.COUNT_FIRST(v=3, w=0)],
    at=[1, _other(d, r)],
)
_GOES_RIGHT = Lemma(
    name="with all floaters up, she goes right",
    given=[*_IN_GAME, x.load(1) == 3, forall(lambda u: _floats(u, up=True))],
    goal=_someone_moves(d),
    using=[*_PRODUCTS, *(facts.COUNT_FIRST(v=level, w=first) for level, first in ((4, 0), (3, 1), (2, d + 1)))],
    at=[1, m],
)
_GOES_LEFT = Lemma(
    name="with all floaters down, she goes left",
    given=[*_IN_GAME, x.load(1) == 2, forall(lambda u: _floats(u, up=False))],
    goal=_someone_moves(d),
    using=[*_PRODUCTS, facts.COUNT_FIRST(v=3, w=0), facts.COUNT_ONLY(v=2, r=1, u=m)],
    at=[1, m],
)
UNSTABLE = Lemma(
    name="under these conditions every profile of the game has an improving move",
    given=_IN_GAME,
    goal=_someone_moves(d),
    using=[_SHELTERS().for_every(r), _LEAVES().for_every(r), _GOES_RIGHT, _GOES_LEFT],
    at=[1, m],
)

_SIX = [*_game(6, 1, 352), BUDGET == 1000, _respects_groups(6)]
_BELOW = ALPHA < Fraction(301, 250)
_MET = Algebra(
    name="six floaters meet the conditions below 301/250",
    given=[m == 14, BUDGET == 1000, EPSILON == 0, _BELOW, d == 6, tiny == 1, right == 352],
    goal=all_of(*_CONDITIONS),
)
_BELOW_BEST = Lemma(
    name="with six floaters, B = 1000 and coefficients 0, 1 and 352, someone moves at every α < 301/250",
    given=[*_SIX, _BELOW],
    goal=_someone_moves(6),
    using=[UNSTABLE(d=6, tiny=1, right=352), _MET(d=6, tiny=1, right=352)],
)

_NONE_AT_K = Lemma(
    name="so it has no K-equilibrium", given=[*_SIX, ALPHA == ROOT], goal=_someone_moves(6), using=[_BELOW_BEST]
)

GROUPS_ABOVE_K = Claim(
    id="groups-above-k",
    statement="Take the game below, with 14 resources and linear costs. Some players are bound to one resource, and "
    "each of the others chooses between two. At α = K, and at every α < 301/250, each profile that seats the players "
    "on their own resources has an improving move of a player to her other one.",
    conclusion=[_NONE_AT_K, _BELOW_BEST],
    controls=[
        Lemma(
            name="someone moves at α = 301/250 too", given=[*_SIX, ALPHA == Fraction(301, 250)], goal=_someone_moves(6)
        )
    ],
)


def _for_right(right: Term) -> Term:
    return all_of(ALPHA < 2 * right + Fraction(1, 2), times(ALPHA, 2 * right) < 1)


def _for_floaters(d: Term, right: Term) -> Term:
    return ALPHA < times(d + 2, 1 - times(ALPHA, 2 * right))


def _for_tiny(d: Term, tiny: Term, right: Term) -> Term:
    return all_of(tiny > 0, tiny <= right, times(times(ALPHA, tiny), 2 * d + 2) < 1)


def _small(d: Term, right: Term) -> Term:
    enough = quotient(1, times(ALPHA, 4 * d + 4))
    return if_else(enough < right, enough, right)


_SUITABLE = [d >= 1, _for_right(right), _for_floaters(d, right), _for_tiny(d, tiny, right)]
_LOW_ENOUGH = times(ALPHA, 2 * ALPHA - 1) < 2  # α < (1 + √17)/4
_RIGHT = (ALPHA - Fraction(1, 2) + quotient(1, ALPHA)) / 4
_MANY = quotient(ALPHA, 1 - times(ALPHA, 2 * right))
_D = floor(quotient(ALPHA, 1 - times(ALPHA, 2 * _RIGHT))) + 1

_SOME_RIGHT = Algebra(name="some coefficient suits the right", given=[_LOW_ENOUGH], goal=_for_right(_RIGHT))
_ENOUGH = Algebra(
    name="enough floaters and a small enough coefficient suit it",
    given=[_for_right(right), count > _MANY],
    goal=all_of(count > 0, _for_floaters(count, right), _for_tiny(count, _small(count, right), right)),
)
_SUFFICE = Algebra(
    name="suitable numbers meet the conditions",
    given=[m == 2 * d + 2, BUDGET == 1, EPSILON == 0, *_SUITABLE],
    goal=all_of(*_CONDITIONS),
)

GROUPS_LOWER_BOUND = Claim(
    id="groups-lower-bound",
    statement="For each α with α(2α − 1) < 2, that is below (1 + √17)/4, there are suitable numbers for the game "
    "below. In it, some players are bound to one resource, and each of the others chooses between two. With such "
    "numbers, every profile that seats the players on their own resources has an improving move of a player to her "
    "other one.",
    conclusion=[
        Lemma(
            name="below the bound, suitable numbers exist",
            given=[_LOW_ENOUGH],
            goal=there_is([d, tiny, right], *_SUITABLE),
            using=[_SOME_RIGHT, _ENOUGH(right=_RIGHT, count=_D)],
            at=[(_D, _small(_D, _RIGHT), _RIGHT)],
        ),
        Lemma(
            name="with suitable numbers, no profile respects the groups and leaves them no improving move",
            given=[*_game(d, tiny, right), BUDGET == 1, *_SUITABLE],
            goal=~all_of(_respects_groups(d), ~_someone_moves(d)),
            using=[_SUFFICE, UNSTABLE],
        ),
    ],
    controls=[
        Algebra(
            name="some coefficient suits the right at α = 1.29",
            given=[ALPHA == Fraction(129, 100)],
            goal=_SOME_RIGHT.goal,
        )
    ],
)
