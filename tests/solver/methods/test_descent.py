import random
from fractions import Fraction

import pytest

from benchmarks.richer_games import groups, roads
from solver import Game, InputError, K, descent_equilibrium, evaluate, total_cost
from solver.curves import order_keys
from solver.game import scaled_game
from solver.methods.descent import rules, run
from solver.methods.descent.filling import fill
from solver.methods.descent.invariants import invariants_hold
from solver.methods.dynamics.start import good_start


def drawn(seed):
    dice = random.Random(seed)
    n = dice.randint(1, 24)

    def cost():
        if dice.random() < 0.5:
            return sorted(dice.choice([0, dice.randint(0, 300), dice.randint(0, 1500)]) for _ in range(n))
        return f"{dice.choice([0, 0, 3, 9])}*x^{dice.randint(1, 2)} + {dice.choice([0, 100, 400, 700])}"

    return Game(n, costs=[cost() for _ in range(dice.randint(1, 6))], budget=dice.choice([1000, 5000]))


def test_the_reference_keeps_the_invariants_and_ends_in_a_k_equilibrium():
    from_below = 0
    for game in [Game(17, costs=[0, 710, 720, 730, 740], budget=1000), *map(drawn, range(150))]:
        loads = list(rules.start(game))
        assert fill(scaled_game(game).costs, [0] * game.resources, game.players, game.players) == loads
        for source, target in rules.literal_steps(game, K):
            assert invariants_hold(game, loads, K)
            assert loads[source] >= loads[target] + 2
            from_below += loads[source] < max(loads)
            loads[source] -= 1
            loads[target] += 1
        assert evaluate(game, loads).alpha <= K
    assert from_below


@pytest.mark.parametrize(
    ("costs", "loads", "move"),
    [
        ([0, 1, 20, 10], (3, 3, 0, 1), (1, 3)),  # two tops: the dearer one gives up a player
        ([0, 0, 10], (3, 2, 1), (0, 2)),  # the target is two below
        ([0, 60, 70], (4, 3, 0), (0, 2)),  # 60 + 50 is no more than K·100
        ([0, 70, 60, 75], (4, 3, 3, 0), (0, 3)),
        ([0, 70, 71, 75], (4, 3, 3, 0), (2, 3)),  # every resource below the top is bad
        ([0, 0, 84], (4, 3, 0), None),
        ([0, 0, 0], (2, 1, 1), None),
    ],
)
def test_the_four_cases(costs, loads, move):
    assert rules.next_move(Game(sum(loads), costs=costs, budget=100), loads, K) == move


@pytest.mark.parametrize(
    ("costs", "loads"),
    [
        ([0, 500], (2, 1)),  # a player below the top would join it
        ([10, 0], (2, 1)),  # a cheaper place on a lower load
        ([10, 11, 10], (4, 1, 0)),
        ([90, 0], (2, 2)),  # a player on the top would join another
    ],
)
def test_the_invariants_can_fail(costs, loads):
    assert not invariants_hold(Game(sum(loads), costs=costs, budget=100), loads, K)


def test_the_tuned_descent_reaches_k(richer_games):
    for game in [*map(drawn, range(400)), *(game for game, _ in richer_games if not game.groups)]:
        assert descent_equilibrium(game).alpha <= K
    assert descent_equilibrium(Game(5, [0, "K/2-1/4", "1/K"], 1)).alpha == K
    assert descent_equilibrium(Game(5, [0, 2, 5], 6), alpha=1).alpha >= Fraction(7, 6)


@pytest.mark.parametrize(
    "game",
    [roads(360_600, 76), roads(10**30, 8), Game(10**12, costs=[0, *range(700, 730), 800], budget=1000)],
    ids=["roads", "many players", "case 4 at every level"],
)
def test_few_levels_are_walked(game, monkeypatch):
    looks, lower_top = [], run.lower_top
    monkeypatch.setattr(run, "lower_top", lambda *state: looks.append(1) or lower_top(*state))
    assert descent_equilibrium(game).alpha <= K
    assert 10 < len(looks) < 250


def linear(seed):
    """Often one free resource and many nearly equal ones, which makes case 4 and ties."""
    dice = random.Random(seed)
    n, unit = dice.randint(1, 150), dice.choice([3, 12, 100])
    slopes = [0, *(dice.choice([0, 5, 5, 5]) * unit + dice.randint(0, unit) for _ in range(dice.randint(1, 9)))]
    return Game(n, slopes, 1 + max(slopes) * n * dice.randint(1, 40) // (10 * len(slopes)))


@pytest.mark.parametrize("alpha", [K, Fraction(1), Fraction(3, 2)], ids=str)
def test_with_linear_costs_the_tuned_descent_ends_where_the_plain_one_does(alpha):
    for game in map(linear, range(60)):
        assert descent_equilibrium(game, alpha=alpha).loads == rules.end(game, alpha), game


def test_a_jump_does_not_pass_a_stop_on_a_shared_top():
    game = Game(1170, [0] * 30 + [999] * 30, 19_000)
    assert total_cost(game, descent_equilibrium(game).loads) == 741_000


def test_groups_are_refused():
    with pytest.raises(InputError, match=r"^method descent cannot handle groups; the methods optimal, dynamics"):
        descent_equilibrium(groups(20, 5, 0))


def test_order_keys_compare_as_the_costs_do():
    near = ["x/(10^30+1)", "x/(10^30+2)", "x^2/(2*10^30+2)", "x/3", "1/3", 0, ["1/3", "2/3", "2/3", "1e30/(1e30-1)"]]
    game = Game(4, costs=near, budget=1)
    places = [
        (key(load), curve(load))
        for key, curve in zip(order_keys(game.costs), game.costs, strict=True)
        for load in range(1, 5)
    ]
    assert all(type(key) is int for key, _ in places)
    assert all((key < other) == (cost < price) for key, cost in places for other, price in places)
    assert order_keys(Game(4, costs=["K*x^2", "x/3"], budget=1).costs) is None


def test_order_keys_change_no_result(monkeypatch):
    game = Game(10**6, costs=[f"{1 + r % 9}*(1 + 0.15*(x/{5000 + r})^4)" for r in range(200)], budget=10)
    assert not scaled_game(game).integral
    quick = descent_equilibrium(game)
    monkeypatch.setattr(run, "order_keys", lambda curves: None)
    assert descent_equilibrium(game) == quick


def test_when_the_time_is_up_the_players_are_seated_without_a_look_at_the_costs():
    for players in range(15):
        loads = fill([None] * 4, [0, 5, 4, 1], players, 6, lambda: False)
        assert sum(loads) == 10 + players and max(loads) <= 6


@pytest.mark.parametrize("looks", [0, 1, 5, 40])
def test_the_quick_methods_give_a_profile_whenever_they_are_stopped(looks):
    def go_on():
        return next(answers, False)

    answers, game = iter([True] * looks), roads(10**9, 9)
    assert sum(run.descend(game, K, go_on)) == 10**9
    answers, game = iter([True] * looks), groups(10**9 + 7, 9, 0)
    assert sum(good_start(game, go_on).evaluation(game).loads) == 10**9 + 7
