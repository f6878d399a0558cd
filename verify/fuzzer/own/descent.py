"""The descent must reach K, keep its bound on the total cost, and follow its plain version."""

from fractions import Fraction

from solver import Game, K, descent_equilibrium, social_optimum
from solver.game import scaled_game
from solver.methods.descent import rules
from solver.methods.descent.levels import lower_top
from verify.fuzzer.checks.failures import Failure, Tally, expect
from verify.fuzzer.checks.reference import confirmed_alpha, defined_total_cost, dice_for, is_short

_MOST_PLAYERS = 1000  # for the plain descent, which seats and moves them one at a time


def check_descent(game: Game, _: Tally) -> None:
    """Few drawn games have enough levels for a jump, so a small linear one is also tried with more players."""
    found = descent_equilibrium(game)
    if (alpha := confirmed_alpha(game, found)) > K:
        raise Failure("descent", f"{found.loads} is no K-equilibrium: it reaches only {alpha}")
    if game.players <= _MOST_PLAYERS:
        _same_end(game)
    if game.linear and is_short(game):
        dice = dice_for(game)
        _same_end(Game(dice.randint(30, 90), game.coefficients, game.budget * dice.randint(3, 30)))


def _same_end(game: Game) -> None:
    plain, walked = rules.end(game, K), list(rules.start(game))
    while lower_top(scaled_game(game), walked, K):
        pass
    what = f"with {game.players} players and B = {game.budget}, the end of the descent"
    expect("descent", f"{what} level by level", tuple(walked), plain)
    if game.linear:
        expect("descent", f"{what} with jumps", descent_equilibrium(game).loads, plain)


def check_descent_cost(game: Game, _: Tally) -> None:
    """The bound of the claim `stability-upper`, for a linear game of any size."""
    loads = descent_equilibrium(game).loads
    ratio = defined_total_cost(game, loads) / social_optimum(game).total_cost
    harmonic = sum((Fraction(1, k) for k in range(1, game.resources + 1)), Fraction(0))
    bound = (7 * harmonic + 9) / 2
    if not 1 <= ratio <= bound:
        raise Failure("descent-cost", f"{loads} costs {ratio} times the social optimum, not from 1 to {bound}")
