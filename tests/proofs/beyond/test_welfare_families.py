"""The two lower bounds give their games as hypotheses. These tests build the games, and ask the solver about them."""

from fractions import Fraction

import pytest

from solver import Game, all_equilibria, evaluate, social_optimum
from solver.welfare import total_cost

ALPHAS = [1, Fraction(6, 5), 3]


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize(("k", "h"), [(1, 1), (2, 1), (3, 7), (20, 100)])
def test_a_costly_equilibrium(alpha, k, h):
    spread = [h + 1] * k + [h] * k
    game = Game(sum(spread), [0] * k + [alpha] * k, budget=h)
    assert evaluate(game, spread).alpha <= alpha
    ratio = total_cost(game, spread) / social_optimum(game).total_cost
    assert Fraction(h, h + 1) * Fraction(alpha * k + 1, 2) <= ratio <= alpha * Fraction(2 * k + 6, 4) + 1


@pytest.mark.parametrize("alpha", ALPHAS)
@pytest.mark.parametrize("k", [1, 2, 3])
def test_no_cheap_equilibrium(alpha, k):
    dear, budget = [Fraction(1, i) for i in range(k, 0, -1)], alpha + Fraction(1, 100)
    game = Game(2 * k, [0] * k + dear, budget=budget)
    assert min(cost for _, cost in all_equilibria(game, alpha).equilibria) >= budget + sum(dear)
    assert social_optimum(game).total_cost <= 2 * budget
