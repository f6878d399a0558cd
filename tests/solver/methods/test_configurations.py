import random
from fractions import Fraction

import pytest

from proofs.model.sized import decreasing_vectors
from solver import Game, InputError, K, best_equilibrium, evaluate
from solver.game import sorted_game
from solver.methods.configurations import Allowance, _configurations, _solve_configuration, candidates, decide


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
    assert decide(Game(20, range(10), 1), alpha=2)
    with pytest.raises(InputError, match="the limit is n·m² ≤ 2000"):
        decide(Game(223, [1, 2, 3], 1))


def test_each_configuration_is_decided_as_lemma_existence_says():
    def configuration(loads):
        top = loads[0]
        return top, loads.count(top), *(1 + sum(load >= top - depth for load in loads) for depth in (1, 2))

    dice = random.Random(1)
    for _ in range(120):
        a = sorted(dice.choices([0, 0, *range(7)], k=dice.randint(2, 4)))
        game = Game(dice.randint(1, 13), a, dice.choice([1, 2, 6, 12]))
        alpha, epsilon = dice.choice([(1, 0), (Fraction(6, 5), 0), (2, 0), (1, 2), (1, 13)])
        results = [evaluate(game, loads) for loads in decreasing_vectors(game.players, len(a))]
        stable = {r.loads for r in results if (r.epsilon <= epsilon if epsilon else r.alpha <= alpha)}
        for wanted in _configurations(game.players, len(a)):
            found = _solve_configuration(sorted_game(game), wanted, Allowance(alpha, epsilon))
            assert found is None or (tuple(found) in stable and configuration(found) == wanted)
            assert (found is not None) == (wanted in map(configuration, stable))


def test_the_candidates():
    game = sorted_game(Game(2, ["1/2", 5], 1))
    costs = [a * load + share for a in (Fraction(1, 2), 5) for load in (1, 2) for share in (0, 1, Fraction(1, 2))]
    assert candidates(game, additive=False) == {Fraction(x) / y for x in costs for y in costs if y < x <= K * y}
    assert candidates(game, additive=True) == {Fraction(1, 2), 1}
