"""Games with cost curves and groups: reading them, and measuring their profiles."""

import pickle
import re
from fractions import Fraction
from itertools import islice

import pytest

from solver import Game, Group, InputError, K, Move, all_equilibria, best_equilibrium, evaluate
from solver.files.games import game_document, game_from
from solver.methods.exhaustive import profile_of, seatings

GROUPS = [{"players": 3, "resources": ["north", "bridge"]}, {"players": 2, "resources": ["pass", "bridge"]}]
ROADS = {
    "players": 5,
    "budget": 6,
    "names": ["north", "bridge", "pass"],
    "costs": ["2*x + 3", "6*(1 + 0.15*(x/2)^4)", [0, 1, 1, 4, 9]],
    "groups": GROUPS,
}


def test_costs_and_groups():
    game = Game(**ROADS)
    assert [game.congestion(r, 4) for r in range(3)] == [11, Fraction(102, 5), 4]
    assert (game.congestion(0, 0), game.congestion(2, 6), game.cost((2, 2, 1), 0)) == (0, 9, 10)
    assert game.groups == (Group(3, (0, 1)), Group(2, (1, 2)))
    assert game == Game(5, budget=6, names=game.names, costs=game.costs, groups=game.groups)
    with pytest.raises(InputError, match=r"^coefficients: this game has cost curves"):
        _ = game.coefficients


def test_a_linear_game_is_linear_however_it_is_written():
    game = Game(3, costs=["0", "(x + 1)^2 - x^2 - 1", [5, 10, 15, 99], "x/K"], budget=6)
    assert game == Game(3, [0, 2, 5, 1 / K], 6)
    assert game.linear and game.coefficients == (0, 2, 5, 1 / K)
    everywhere = [{"players": count, "resources": ["r3", "r2", "r1"]} for count in (3, 2)]
    best = best_equilibrium(Game(5, [0, 2, 5], 6, groups=everywhere))
    assert (best.alpha, best.group_loads) == (Fraction(7, 6), ((2, 1, 0), (0, 1, 1)))


def test_games_survive_writing_and_pickling(richer_games):
    for game in [Game(**ROADS), Game(2, costs=["(K-1)*x^2 + 1/3", ["1/2", "K"]], budget=1), *dict(richer_games)]:
        evaluate(game, profile_of(game, next(seatings(game.access))))
        assert game_from(game_document(game)) == game == pickle.loads(pickle.dumps(game))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"coefficients": [1, 2, 3]}, "costs: give coefficients or costs, not both"),
        ({"costs": [1, 1, "x^2 - x"]}, "costs[2]: has the negative coefficient -1 at x^1"),
        ({"costs": [1, 1, -1]}, "costs[2]: has the negative constant -1"),
        ({"costs": [1, 1, "1/x"]}, "costs[2]: '1/x' divides by x"),
        ({"costs": [1, 1, "x/(x-x)"]}, "costs[2]: 'x/(x-x)' divides by zero"),
        ({"costs": [1, 1, "2^x"]}, "costs[2]: '2^x' has a power that is not a whole number"),
        ({"costs": [1, 1, "x^21"]}, "costs[2]: 'x^21' has a degree above the limit of 20"),
        ({"costs": [1, 1, "2x"]}, "costs[2]: '2x' is not a polynomial in x such as 2*x^2 + 3: unexpected 'x'"),
        ({"costs": [1, 1, "exp(x)"]}, "calls 'exp'"),
        ({"costs": [1, 1, [0, 1, 2, 3]]}, "costs[2]: the list is too short: 4 values, but loads go from 1 to 5"),
        ({"costs": [1, 1, [0, 2, 1, 3, 4]]}, "costs[2][2]: the cost falls from 2 at load 2 to 1 at load 3"),
        ({"costs": [1, 1, [-1, 0, 1, 3, 4]]}, "costs[2][0]: must be at least 0"),
        ({"costs": [1, 1, range(100_001)]}, "costs[2]: more than the limit of 100000 values"),
        ({"costs": [1, 1, []], "players": 10**7}, "costs: the lists would need more than the limit"),
        ({"groups": GROUPS[:1]}, "groups: their players add up to 3, but the game has 5 players"),
        ({"groups": GROUPS * 5001}, "groups: more than the limit of 10000 groups"),
        ({"groups": GROUPS * 501, "costs": [1] * 1000, "names": None}, "groups: the limit is groups·resources"),
        ({"groups": [5]}, "groups[0]: must be an object"),
        ({"groups": [{"players": 5}]}, "groups[0].resources: the key is missing"),
        ({"groups": [{"players": 5, "resources": [], "weight": 2}]}, "groups[0]: unknown key 'weight'"),
        ({"groups": [{"players": 5, "resources": []}]}, "groups[0].resources: a group needs at least one"),
        ({"groups": [{"players": 5, "resources": "pass"}]}, "groups[0].resources: must be a list"),
        ({"groups": [{"players": 5, "resources": [1]}]}, "groups[0].resources[0]: must be a resource's name"),
        ({"groups": [{"players": 5, "resources": ["pas"]}]}, "unknown resource 'pas'; did you mean 'pass'?"),
        ({"groups": [{"players": 5, "resources": ["pass"] * 2}]}, "groups[0].resources[1]: 'pass' occurs twice"),
        ({"groups": [Group(5, (3,))]}, "groups[0].resources: there is no resource 3"),
    ],
)
def test_bad_games(changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        Game(**ROADS | changes)


@pytest.mark.parametrize(
    ("loads", "message"),
    [
        ([2, 2, 1], "loads: who can move depends on her group"),
        ([[2, 1, 0]], "loads: 1 rows given, but the game has 2 groups"),
        ([[2, 1, 0], [0, 1, 2]], "loads[1]: they sum to 3, but the group has 2 players"),
        ([[2, 0, 1], [0, 1, 1]], "loads[0][2]: the group may not use pass"),
    ],
)
def test_bad_profiles(loads, message):
    with pytest.raises(InputError, match="^" + re.escape(message)):
        evaluate(Game(**ROADS), loads)


def test_evaluate_follows_the_definition(richer_games):
    unscaled = [
        Game(**ROADS | {"budget": "K"}),
        Game(4, costs=[f"x^2/(1e300+{k})" for k in range(5)], budget="1e-300"),
    ]
    for game in [*dict(richer_games[:-2]), *unscaled]:
        for seating in islice(seatings(game.access), 0, 100, 11):
            found = evaluate(game, profile_of(game, seating))
            loads, rows = found.loads, found.group_loads or [found.loads]
            moves = [
                Move(s, t, game.cost(loads, s), game.deviation_cost(loads, s, t), g if game.groups else None)
                for g, group in enumerate(game.access)
                for s in group.resources
                for t in group.resources
                if rows[g][s] and s != t
            ]
            assert {found.move, found.additive_move} <= set(moves or [None])
            assert found.alpha == max([1, *(move.factor for move in moves)])
            assert found.epsilon == max([0, *(move.gain for move in moves)])


def test_enumeration_reproduces_the_known_optima(richer_games):
    for game, alpha in richer_games[:-1]:
        assert best_equilibrium(game, method="exhaustive").alpha == alpha
    with pytest.raises(InputError, match=r"too many to enumerate: the limit is \(profiles\)"):
        best_equilibrium(richer_games[-1][0], method="exhaustive")


def test_all_equilibria_with_groups():
    game = Game(**ROADS)
    every = [evaluate(game, profile_of(game, seating)) for seating in seatings(game.access)]
    totals = {e.loads: sum(load * game.cost(e.loads, r) for r, load in enumerate(e.loads)) for e in every}
    found = all_equilibria(game, 2)
    assert set(found.group_loads) == {e.group_loads for e in every if e.alpha <= 2} != set()
    assert [total for _, total in found.equilibria] == sorted(totals[e.loads] for e in every if e.alpha <= 2)
    assert found.optimum_cost == min(totals.values())
    assert set(all_equilibria(game, epsilon=7).group_loads) == {e.group_loads for e in every if e.epsilon <= 7} != set()


def test_a_resource_that_a_long_group_repeats_is_found():
    resources = [f"r{r}" for r in (*range(1, 40_001), 40_000)]
    with pytest.raises(InputError, match=re.escape("resources[40000]: 'r40000' occurs twice")):
        Game(1, [1] * 40_000, 1, groups=[{"players": 1, "resources": resources}])
