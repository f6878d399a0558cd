"""What must be true of equicert's own methods, on any game."""

from collections.abc import Callable

from solver import Game
from verify.fuzzer.checks.failures import Property, Tally
from verify.fuzzer.checks.reference import is_enumerable, is_short
from verify.fuzzer.own.algorithm_1 import check_algorithm_1
from verify.fuzzer.own.boxes import check_boxes
from verify.fuzzer.own.certificates import check_certificates
from verify.fuzzer.own.descent import check_descent, check_descent_cost
from verify.fuzzer.own.dynamics import check_dynamics
from verify.fuzzer.own.evaluation import check_evaluation
from verify.fuzzer.own.optimum import against_enumeration, check_invariance, check_tuned_and_certified
from verify.fuzzer.own.welfare import check_social_optimum
from verify.fuzzer.traces.algorithm_1 import check_algorithm_1_trace
from verify.fuzzer.traces.descent import check_descent_trace


def _linear(check: Callable[[Game, Tally], None]) -> Callable[[Game, Tally], None]:
    """The paper's methods know no groups, not even such as may use everything."""
    return lambda game, tally: check(Game(game.players, game.coefficients, game.budget), tally)


PROPERTIES = (
    Property("optimal", against_enumeration("optimal"), is_enumerable),
    Property(
        "configurations",
        against_enumeration("configurations"),
        lambda game: game.linear and is_enumerable(game) and game.players <= 8,
        4,
    ),
    Property("evaluate", check_evaluation, is_short),
    Property("incremental", _linear(check_algorithm_1), lambda game: game.linear and is_short(game)),
    Property("tuned", check_tuned_and_certified, lambda game: game.linear),
    Property("invariance", _linear(check_invariance), lambda game: game.linear),
    Property("traces", _linear(check_algorithm_1_trace), lambda game: game.linear and is_enumerable(game), 2),
    Property("certificates", check_certificates, lambda game: not game.linear and is_enumerable(game), 2),
    Property("social-optimum", check_social_optimum, is_enumerable),
    Property("boxes", check_boxes, lambda game: not game.restricted and is_enumerable(game), 2),
    Property("descent", check_descent, lambda game: not game.restricted and game.resources <= 8),
    Property("descent-cost", check_descent_cost, lambda game: game.linear),
    Property("descent-trace", check_descent_trace, lambda game: not game.restricted and is_short(game), 4),
    Property("dynamics", check_dynamics, lambda game: game.restricted or game.resources <= 8),
)
