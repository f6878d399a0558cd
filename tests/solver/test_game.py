import re
from fractions import Fraction

import numpy as np
import pytest

from solver import Game, InputError, best_equilibrium
from solver.game import sorted_game

GAME = Game(5, [0, 2, 5], 6)


def test_costs():
    assert [GAME.attack_share((2, 2, 1), r) for r in range(3)] == [3, 3, 0]
    assert [GAME.cost((2, 2, 1), r) for r in range(3)] == [3, 7, 5]
    assert [GAME.deviation_cost((2, 2, 1), 1, r) for r in range(3)] == [6, 7, 13]
    assert [GAME.deviation_cost((2, 2, 1), None, r) for r in range(3)] == [6, 12, 12]
    with pytest.raises(InputError, match=r"^source: nobody uses r3$"):
        GAME.deviation_cost((3, 2, 0), 2, 0)


def test_numpy_values_and_generators():
    game = Game(np.int64(5), np.array([0, 0.2, 0.5]), np.float32(0.6))
    assert game == Game("5", (Fraction(a, 10) for a in (0, 2, 5)), "3/5")
    assert best_equilibrium(game).alpha == Fraction(7, 6)


def test_sorting_is_stable_and_scales_to_integers():
    ordered = sorted_game(Game(3, ["1/2", "1/3", "1/2"], "1/4"))
    assert ordered == (3, (4, 6, 6), 3, 12, (1, 0, 2), True)
    assert ordered.callers_order([2, 1, 0]) == (1, 2, 0)
    assert not sorted_game(Game(1, ["K^2"], 1)).integral


def test_names():
    assert [GAME.name(0), Game(1, [1], 1, names=["Tor"]).name(0)] == ["r1", "Tor"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"players": 0}, "players: must be a whole number of at least 1, not 0"),
        ({"players": 2.5}, "players: must be a whole number"),
        ({"coefficients": []}, "coefficients: a game needs at least one resource"),
        ({"coefficients": "025"}, "coefficients: must be a list, not '025'"),
        ({"coefficients": 3}, "coefficients: must be a list"),
        ({"coefficients": {1, 2}}, "coefficients: must be a list"),
        ({"coefficients": [1, -1]}, "coefficients[1]: must be at least 0, not -1"),
        ({"coefficients": range(100_001)}, "coefficients: more than the limit of 100000 resources"),
        ({"budget": 0}, "budget: must be positive, not 0"),
        ({"budget": float("inf")}, "budget: inf is not finite"),
        ({"names": "ab"}, "names: must be a list"),
        ({"names": ["a"]}, "names: 1 given, but the game has 2 resources"),
        ({"names": ["a", "a"]}, "names[1]: 'a' occurs twice"),
        ({"names": ["a", " "]}, "names[1]: must be printable text, not ' '"),
        ({"names": ["a", 1]}, "names[1]: must be printable text"),
        ({"names": ["a", "\x1b[0m"]}, "names[1]: must be printable text"),
    ],
)
def test_bad_games(changes, message):
    with pytest.raises(InputError, match="^" + re.escape(message)):
        Game(**{"players": 2, "coefficients": [1, 2], "budget": 1} | changes)


@pytest.mark.parametrize(
    ("loads", "message"),
    [
        ([2, 2], "loads: 2 given, but the game has 3 resources"),
        ([2, 2, 2], "loads: they sum to 6, but the game has 5 players"),
        ([6, -1, 0], "loads[1]: must be a whole number of at least 0, not -1"),
        ([True, 2, 2], "loads[0]: True is not a number"),
        (5, "loads: must be a list, not 5"),
    ],
)
def test_bad_loads(loads, message):
    with pytest.raises(InputError, match=f"^{re.escape(message)}$"):
        GAME.checked_loads(loads)


def test_a_huge_common_denominator_is_refused():
    with pytest.raises(InputError, match="common denominator needs more than 10000 digits"):
        best_equilibrium(Game(5, [Fraction(1, 10**300 + k) for k in range(100)], 1))
