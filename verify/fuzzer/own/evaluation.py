"""`evaluate` must agree with the definition of cost, on any profile."""

from solver import Game, evaluate
from verify.fuzzer.checks.failures import Tally, expect
from verify.fuzzer.checks.reference import as_profile, defined_regret, dice_for, random_rows


def check_evaluation(game: Game, _: Tally) -> None:
    """On three profiles drawn by lot."""
    dice = dice_for(game)
    for _attempt in range(3):
        result = evaluate(game, loads := as_profile(game, rows := random_rows(game, dice)))
        expect("evaluate", f"the α of {loads}", result.alpha, defined_regret(game, rows))
        expect("evaluate", f"the ε of {loads}", result.epsilon, defined_regret(game, rows, additive=True))
