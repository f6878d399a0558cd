"""Hypothesis strategies for games. Uniform draws nearly always have an exact equilibrium, so most of these are aimed.

The aim is the paper's 3-cycle. At loads (M + 1, M − 1, ℓ) a player on the third resource moves to the second, then one
on the first moves to the third, then one on the second moves to the first.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from typing import NamedTuple, TypeVar

from hypothesis import strategies as st

from solver import Game, K, Number, exact
from solver.limits import MAX_DIGITS
from verify.arguments import flag, integer
from verify.strategies import richer
from verify.strategies.drafts import Draft, draft_of

__all__ = ["games", "integer_games", "large_games", "uniform_games"]

T = TypeVar("T")

_DICE = st.randoms(use_true_random=True)

# Players and coefficients for B = 1000. Their runs take the rarer turns of the termination proof.
_RARE_RUNS = (
    (7, (0, 338, 342, 826, 841)),  # two moves up, one down from the peak, then the unwinding
    (8, (0, 260, 265, 270, 890, 910)),  # two moves up, then the peak steps down
    (6, (12, 23, 26, 745, 789)),  # two moves on the top two levels
    (6, (0, 18, 69, 577)),  # a move that joins the top
    (4, (3, 539, 570, 573)),  # the sole top steps down
)


def games(*, curves: bool = False, groups: bool = False) -> st.SearchStrategy[Game]:
    """Games small enough to enumerate: most with no exact equilibrium, with ties, zeros, fractions and ratios at K.

    With `curves` they have cost curves, with `groups` they have groups, and with both they have either or both.

    >>> from hypothesis import given, settings
    >>> from solver import K, incremental_equilibrium
    >>> @settings(max_examples=10, deadline=None, database=None)
    ... @given(games())
    ... def test_the_factor(game):
    ...     assert incremental_equilibrium(game).alpha <= K
    >>> test_the_factor()
    """
    if kinds := _kinds(curves, groups):
        scales = st.sampled_from([Fraction(1, 7), Fraction(3, 1000), K])
        scaled = st.builds(lambda draft, scale: draft.mapped(lambda number: number * scale), _richer(kinds, 6), scales)
        return _mix((12, _richer(kinds, 6)), (2, _richer(kinds, 30)), (1, scaled)).map(Draft.game)
    beyond_floats = _mix((1, integer_games(digits=30)), (1, _shuffled(_near_k(30))))
    return _mix((12, integer_games()), (2, _shuffled(_at_k())), (2, beyond_floats), (1, _fractional()))


def integer_games(*, digits: int = 6, curves: bool = False, groups: bool = False) -> st.SearchStrategy[Game]:
    """Such games with whole numbers below 10^digits, at most 12 players and 6 resources; with groups, 16 and 14."""
    digits = integer(digits, "digits", 6 if (kinds := _kinds(curves, groups)) else 4, MAX_DIGITS // 4)
    if kinds:
        return _richer(kinds, digits).map(Draft.game)
    aimed = ((4, _cycles(steep=True)), (3, _cycles(steep=False)), (3, _rare_runs()), (2, _ties()), (1, _near_k(digits)))
    return _shuffled(
        _mix(*aimed, (1, _nudged(_mix((1, _ties()), (1, _cycles(steep=False))), digits)), (1, uniform_games()))
    )


@st.composite
def uniform_games(draw: st.DrawFn) -> Game:
    """No aim at all: n ≤ 10, m ≤ 5, and every number up to 100 equally likely."""
    dice = draw(_DICE)
    return Game(dice.randint(1, 10), [dice.randint(0, 100) for _ in range(dice.randint(1, 5))], dice.randint(1, 100))


def large_games(*, curves: bool = False, groups: bool = False) -> st.SearchStrategy[Game]:
    """Up to 10^18 players and 30 resources, with coefficients across up to 30 orders of magnitude.

    With `curves` or `groups`, up to 10^6 players and 8 resources.
    """
    if kinds := _kinds(curves, groups):
        return _mix(*((1, st.builds(partial(richer.large, **kind._asdict()), _DICE)) for kind in kinds)).map(Draft.game)
    return _large_linear()


@st.composite
def _large_linear(draw: st.DrawFn) -> Game:
    dice = draw(_DICE)
    players = dice.randint(1, dice.choice([30, 30, 10**3, 10**6, 10**18]))
    span, base = dice.choice([1, 3, 30]), dice.choice([0, 0, 10**6])
    a = [base + dice.randint(0, 10 ** dice.randint(1, span)) for _ in range(dice.randint(1, dice.choice([8, 30])))]
    # An attack near the size of one more player's congestion, or of the water level, is what upsets equilibria.
    level = Fraction(players) / sum(Fraction(1, x or 1) for x in a)
    return Game(players, a, max(1, dice.choice([max(a), dice.choice(a), math.ceil(level)]) * dice.randint(2, 30) // 10))


class _Kind(NamedTuple):
    curves: bool
    groups: bool


def _kinds(curves: object, groups: object) -> list[_Kind]:
    """What may be drawn in place of linear games."""
    choices = product({False, flag(curves, "curves")}, {False, flag(groups, "groups")})
    return [_Kind(*choice) for choice in sorted(choices) if any(choice)]


def _richer(kinds: Sequence[_Kind], digits: int) -> st.SearchStrategy[Draft]:
    cycles = _mix((2, _cycles(steep=True)), (1, _cycles(steep=False)))
    bent, unaimed = st.builds(richer.bent, cycles, _DICE), st.builds(richer.any_curves, _DICE)
    linear = _mix((6, cycles), (1, _ties())).map(draft_of)
    sources = {
        _Kind(True, False): _mix((10, bent), (1, st.builds(richer.rare_descent, _DICE)), (1, unaimed)),
        _Kind(False, True): _mix((3, st.builds(richer.split, linear, _DICE)), (1, st.builds(richer.floaters, _DICE))),
        _Kind(True, True): st.builds(richer.split, _mix((10, bent), (1, unaimed)), _DICE),
    }
    drafts = _mix(*((1 if all(kind) else 2, sources[kind]) for kind in kinds))
    if digits > 6:
        drafts = st.builds(richer.nudged, drafts, _DICE, st.just(digits))
    return st.builds(
        lambda draft, dice: draft.on(dice.sample(range(len(draft.costs)), len(draft.costs))), drafts, _DICE
    )


def _mix(*weighted: tuple[int, st.SearchStrategy[T]]) -> st.SearchStrategy[T]:
    choices = [strategy for weight, strategy in weighted for _ in range(weight)]
    return _DICE.flatmap(lambda dice: dice.choice(choices))


@st.composite
def _shuffled(draw: st.DrawFn, source: st.SearchStrategy[Game]) -> Game:
    game = draw(source)
    return Game(game.players, draw(st.permutations(game.coefficients)), game.budget)


@st.composite
def _cycles(draw: st.DrawFn, *, steep: bool) -> Game:
    """All three moves improve. If `steep`, the first does by more than K, so that Algorithm 1 makes it."""
    top = draw(st.integers(2, 4))
    low, first = draw(st.integers(1, top - 1)), draw(st.integers(0, 6))
    base = first * (top + 1)
    second = (2 * base + 8 * low) // top + 1 + draw(st.integers(0, 60))
    room = second * top - base  # the third resource's cost, and B, must stay below base + 2·room
    least = second * top * 6 // 5 if steep else second * top
    third = draw(st.integers(least // low + 1, (base + 2 * room - 2) // low))
    budget = draw(st.integers(third * low - base + 1, 2 * room - 1))
    players, coefficients = 2 * top + low, [first, second, third]
    peak = base + budget
    extras = [(0, peak + third), (1, (peak + 1) // 2 + 1), (top - 1, second + 1), (low, third)]  # load and coefficient
    added = draw(st.lists(st.sampled_from(extras), max_size=2))
    if draw(st.booleans()):
        for load, coefficient in added:
            players, coefficients = min(12, players + load), [*coefficients, coefficient]
    return Game(players, coefficients, budget)


@st.composite
def _rare_runs(draw: st.DrawFn) -> Game:
    players, coefficients = draw(st.sampled_from(_RARE_RUNS))
    players += draw(st.integers(0, 1))
    nudged = [a + draw(st.integers(0, 4)) for a in coefficients]
    return Game(players, [new if old else 0 for old, new in zip(coefficients, nudged, strict=True)], 1000)


@st.composite
def _ties(draw: st.DrawFn) -> Game:
    """Few different values, and a budget that divides evenly, make many costs equal."""
    coefficients = draw(st.lists(st.integers(0, 6), min_size=1, max_size=5))
    return Game(draw(st.integers(1, 10)), coefficients, draw(st.sampled_from([1, 2, 3, 4, 6, 12])))


def _five_players(draw: st.DrawFn, ratios: Sequence[Number]) -> tuple[Number, Number]:
    """The second and third coefficient for a1 = 0 and B = 1, with the first two moves at or near the factor K."""
    third = 1 / draw(st.sampled_from(ratios))
    return third / draw(st.sampled_from(ratios)) / 2, third


@st.composite
def _at_k(draw: st.DrawFn) -> Game:
    second, third = _five_players(draw, [K, K, Fraction(6, 5), Fraction(7, 6), Fraction(5, 4)])
    scale = exact(draw(st.sampled_from([1, 4, K])))
    return Game(draw(st.sampled_from([5, 5, 5, 6])), [0, second * scale, third * scale], scale)


@st.composite
def _near_k(draw: st.DrawFn, digits: int) -> Game:
    budget = 10 ** (digits - draw(st.integers(1, digits - 3)))
    numbers = _five_players(draw, [K, Fraction(1199, 1000)])
    return Game(5, [0, *(math.floor(a * budget) + draw(st.integers(-1, 1)) for a in numbers)], budget)


@st.composite
def _nudged(draw: st.DrawFn, source: st.SearchStrategy[Game], digits: int) -> Game:
    """Ties broken in the last digit, which floating point cannot see."""
    game, scale = draw(source), 10 ** (digits - 4)
    return Game(game.players, [a * scale + draw(st.integers(0, 1)) for a in game.coefficients], game.budget * scale)


@st.composite
def _fractional(draw: st.DrawFn) -> Game:
    game, divisor = draw(integer_games()), draw(st.integers(2, 30))
    return Game(game.players, [a / divisor for a in game.coefficients], game.budget / divisor)
