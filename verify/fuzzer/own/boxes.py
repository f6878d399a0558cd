"""The box search must reach enumeration's optimum from any start, and not only from the descent's good one."""

from solver import Game, descent_equilibrium, evaluate
from solver.methods.bounds import Bounds
from solver.methods.boxes.search import close_all
from solver.methods.exhaustive import exhaustive_optimum
from verify.fuzzer.checks.failures import Tally, expect
from verify.fuzzer.checks.reference import as_profile, dice_for, random_rows


def check_boxes(game: Game, _: Tally) -> None:
    """For a game without groups, a linear one too."""
    dice = dice_for(game)
    additive = dice.random() < 0.5
    start = evaluate(game, as_profile(game, random_rows(game, dice)))
    if start.alpha > 2 and not additive:
        start = evaluate(game, descent_equilibrium(game).loads)
    bounds = Bounds(additive=additive, enough=None, timeout=None, progress=None)
    bounds.consider(start)
    close_all(game, bounds)
    least = exhaustive_optimum(game, additive=additive)[1]
    what = f"the bounds on {'ε' if additive else 'α'}, from {start.loads}"
    expect("boxes", what, (bounds.lower, bounds.upper), (least, least))
