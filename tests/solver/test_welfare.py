import random
from fractions import Fraction
from itertools import count, product

import pytest

from solver import Game, Group, InputError, all_equilibria, evaluate, social_optimum, total_cost
from solver.methods import cheapest
from solver.methods.exhaustive import exhaustive_cheapest, load_vectors


def test_against_the_definitions():
    game = Game(6, ["3/2", 0, 1], 5)
    totals = {loads: sum(load * game.cost(loads, r) for r, load in enumerate(loads)) for loads in load_vectors(6, 3)}
    stable = {loads: total for loads, total in totals.items() if evaluate(game, loads).alpha <= 2}
    found = all_equilibria(game, 2)
    assert (found.alpha, dict(found.equilibria)) == (2, stable)
    assert totals[found.optimum_loads] == found.optimum_cost == min(totals.values())
    assert found.price_of_stability == min(stable.values()) / found.optimum_cost
    assert found.price_of_anarchy == max(stable.values()) / found.optimum_cost > found.price_of_stability


def test_a_price_of_stability_above_1():
    found = all_equilibria(Game(2, [2, 5], "1/2"))
    assert (found.equilibria, found.optimum_loads, found.price_of_stability) == ((((2, 0), 9),), (1, 1), Fraction(6, 5))


def test_without_an_equilibrium():
    found = all_equilibria(Game(5, [0, 2, 5], 6))
    assert (found.equilibria, found.price_of_anarchy, found.price_of_stability) == ((), None, None)
    with pytest.raises(InputError, match=r"^alpha"):
        all_equilibria(Game(5, [0, 2, 5], 6), 0)


def drawn(seed):
    """Few different numbers, so that prices and caps tie."""
    dice = random.Random(seed)

    def cost():
        curve = f"{dice.randint(0, 3)}*x^{dice.randint(1, 3)}/{dice.randint(1, 4)} + {dice.randint(0, 20)}"
        return dice.choice([f"{dice.randint(0, 4)}*x", f"{dice.randint(0, 4)}*x", dice.randint(0, 9), curve, "K*x"])

    return Game(
        dice.randint(1, 9), costs=[cost() for _ in range(dice.randint(1, 4))], budget=dice.choice([1, 6, 12, 99])
    )


def defined_total(game, loads):
    return sum(load * game.cost(loads, r) for r, load in enumerate(loads))


def test_the_social_optimum_against_enumeration(richer_games):
    for game in [*map(drawn, range(150)), *(game for game, _ in richer_games[::4] if game.players <= 12)]:
        found = social_optimum(game)
        assert found.total_cost == defined_total(game, found.loads) == exhaustive_cheapest(game)[1], game
        assert evaluate(game, found.group_loads or found.loads).loads == found.loads


def test_the_optimum_of_many_players_has_no_cheaper_neighbour():
    game = Game(10**30, costs=["x^2/7", "3*x^2 + 5", "10^29*x", "10^60"], budget=10**59)
    found = social_optimum(game)
    for change in product(range(-2, 3), repeat=4):
        loads = [load + by for load, by in zip(found.loads, change, strict=True)]
        if sum(change) == 0 and min(loads) >= 0:
            assert total_cost(game, loads) >= found.total_cost


def test_the_work_grows_only_with_the_digits_of_n(monkeypatch):
    looks, cost_function = count(), cheapest.cost_function

    def counted(*arguments):
        price = cost_function(*arguments)
        return lambda load: (next(looks), price(load))[1]

    monkeypatch.setattr(cheapest, "cost_function", counted)
    social_optimum(Game(10**18, range(1, 51), 10**19))
    assert 60 * 50 < next(looks) < 10 * 60 * 50


@pytest.mark.parametrize(
    ("game", "cause"),
    [
        (Game(500, costs=[[1] * 500, *range(9)], budget=1), "a list of costs"),
        (Game(10**9, [1, 2, 3], 1, groups=[Group(10**9, (0, 1))]), "groups"),
    ],
)
def test_a_game_that_needs_enumeration_is_refused_with_the_reason(game, cause):
    with pytest.raises(InputError, match=f"too many to enumerate.* a game with {cause} needs enumeration"):
        social_optimum(game)


def test_groups_that_may_use_everything_need_no_enumeration():
    found = social_optimum(Game(10**9, [1, 1], 1, groups=[Group(10**9 - 1, (0, 1)), Group(1, (0, 1))]))
    assert found.group_loads == ((5 * 10**8, 5 * 10**8 - 1), (0, 1))
