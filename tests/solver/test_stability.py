import math
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from solver import Evaluation, Game, Move, evaluate
from solver.stability import regret


def test_the_papers_table():
    game = Game(5, [0, 2, 5], 6)
    assert evaluate(game, (2, 2, 1)) == Evaluation((2, 2, 1), Fraction(7, 6), 1, Move(1, 0, 7, 6), Move(1, 0, 7, 6))
    assert evaluate(game, (3, 1, 1)).move == Move(2, 1, 5, 4)
    assert evaluate(game, (5, 0, 0)).move == Move(0, 1, 6, 2)


def test_a_free_move_has_no_finite_factor():
    game = Game(6, [0, 0, 7], 24)
    assert [evaluate(game, loads).alpha for loads in ((1, 2, 3), (1, 3, 2))] == [Fraction(45, 8), math.inf]
    assert regret(0, 0, additive=False) == 1


def test_one_resource():
    assert evaluate(Game(3, [2], 1), [3]) == Evaluation((3,), 1, 0, None, None)


@given(
    st.lists(st.tuples(st.sampled_from([0, 1, 2, 3, 7, "1/2", "K"]), st.integers(0, 4)), min_size=2, max_size=6),
    st.integers(1, 12),
)
def test_the_moves_are_the_best_by_the_definition(resources, budget):
    loads = [load for _, load in resources]
    loads[0] += not any(loads)
    game = Game(sum(loads), [a for a, _ in resources], budget)
    pairs = [(s, t) for s in range(len(loads)) for t in range(len(loads)) if loads[s] and s != t]
    moves = [Move(s, t, game.cost(loads, s), game.deviation_cost(loads, s, t)) for s, t in pairs]
    result = evaluate(game, loads)
    assert {result.move, result.additive_move} <= set(moves)
    assert result.alpha == max(1, result.move.factor) == max(1, *(move.factor for move in moves))
    assert result.additive_move.gain == max(move.gain for move in moves)
    assert result.epsilon == max(0, result.additive_move.gain)


def test_the_two_kinds_of_regret():
    assert (regret(7, 5, additive=True), regret(7, 5, additive=False)) == (2, Fraction(7, 5))
