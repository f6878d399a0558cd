"""The tuned Algorithm 1 must take the very steps of the literal one."""

from fractions import Fraction
from itertools import islice

from solver import CycleError, Game, K, Number, incremental_equilibrium
from solver.game import sorted_game
from solver.methods.incremental import rules
from solver.methods.incremental.staircase import Staircase
from verify.fuzzer.checks.failures import Failure, Tally, expect
from verify.fuzzer.checks.reference import defined_regret, dice_for, random_rows


def check_algorithm_1(game: Game, _: Tally) -> None:
    """Both versions agree at K and at 1, and the result is a K-equilibrium."""
    for alpha in (K, Fraction(1)):
        _same_steps(game, alpha)
        _same_choices(game, alpha)
    loads = incremental_equilibrium(game).loads
    if defined_regret(game, [loads]) > K:
        raise Failure("incremental", f"{loads} is no K-equilibrium")


def _same_steps(game: Game, alpha: Number) -> None:
    longest = game.players * 3 * game.resources  # by the claim step-bound; only a cycle takes more
    literal = list(islice(rules.literal_steps(game, alpha), longest + 1))
    try:
        steps = incremental_equilibrium(game, alpha=alpha, trace=True).steps or ()
    except CycleError as cycle:
        if alpha >= K or len(literal) <= longest:
            raise Failure("incremental", str(cycle)) from None
    else:
        expect("incremental", f"the run at α = {alpha}", [(step.source, step.target) for step in steps], literal)


def _same_choices(game: Game, alpha: Number) -> None:
    """From other decreasing profiles, also with the budget at which a player on the top ties with one below it."""
    a, dice = sorted(game.coefficients), dice_for(game)
    for _ in range(3):
        loads = sorted(random_rows(game, dice)[0], reverse=True)
        tied, costs = loads.count(loads[0]), [x * load for x, load in zip(a, loads, strict=True)]
        tying = (max(costs) - costs[tied - 1]) * tied
        for other in (Game(game.players, a, budget) for budget in (game.budget, tying) if budget):
            stairs = Staircase(sorted_game(other), alpha)
            for r in (r for r, load in enumerate(loads) for _ in range(load)):
                stairs.add(r)
            what = f"the move from the sorted loads {loads} with B = {other.budget} at α = {alpha}"
            expect("incremental", what, stairs.next_move(), rules.next_move(other, loads, alpha))
