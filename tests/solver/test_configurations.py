import random
from fractions import Fraction

import pytest

from solver import Game, InputError, best_equilibrium, evaluate
from solver.configurations import decide


def test_it_decides_each_tolerance_as_the_optimum_does(small_games):
    dice = random.Random(0)
    drawn = [
        Game(dice.randint(1, 14), dice.choices(range(7), k=dice.randint(1, 5)), dice.randint(1, 12)) for _ in range(150)
    ]
    for game in [*drawn, *(game for game, _ in small_games[::2])]:
        alpha, epsilon = best_equilibrium(game).alpha, best_equilibrium(game, additive=True).epsilon
        for looser in (alpha, alpha + Fraction(1, 2)):
            assert evaluate(game, decide(game, alpha=looser)).alpha <= looser
        for looser in (epsilon, epsilon + 2):
            assert evaluate(game, decide(game, epsilon=looser)).epsilon <= looser
        if alpha > 1:
            assert decide(game, alpha=alpha - Fraction(1, 10**9)) is None
            assert decide(game, epsilon=epsilon - Fraction(1, 10**9)) is None


def test_the_size_limit():
    assert decide(Game(2000, [1], 1)) == (2000,)
    with pytest.raises(InputError, match="the limit is n·m² ≤ 2000"):
        decide(Game(223, [1, 2, 3], 1))
