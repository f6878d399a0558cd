"""The descent must reach K."""

from solver import Game, K, descent_equilibrium
from verify.fuzzer.checks.failures import Failure, Tally
from verify.fuzzer.checks.reference import confirmed_alpha


def check_descent(game: Game, _: Tally) -> None:
    if (alpha := confirmed_alpha(game, found := descent_equilibrium(game))) > K:
        raise Failure("descent", f"{found.loads} is no K-equilibrium: it reaches only {alpha}")
