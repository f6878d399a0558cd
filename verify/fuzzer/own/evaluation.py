"""`evaluate` must agree with the definition of cost, on any profile."""

import random

from solver import Game, evaluate
from verify.fuzzer.checks.failures import Tally, expect
from verify.fuzzer.checks.reference import defined_regret, profile_of, random_rows


def check_evaluation(game: Game, _: Tally) -> None:
    dice = random.Random(repr(game))
    for _attempt in range(3):
        result = evaluate(game, loads := profile_of(game, rows := random_rows(game, dice)))
        expect("evaluate", f"the α of {loads}", result.alpha, defined_regret(game, rows))
        expect("evaluate", f"the ε of {loads}", result.epsilon, defined_regret(game, rows, additive=True))
