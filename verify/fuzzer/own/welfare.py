"""`social_optimum` must agree with enumeration, and its total with the definition of cost."""

from solver import Game, social_optimum
from solver.methods.exhaustive import exhaustive_cheapest
from verify.fuzzer.checks.failures import Tally, expect
from verify.fuzzer.checks.reference import defined_total_cost


def check_social_optimum(game: Game, _: Tally) -> None:
    """For a game that is small enough to enumerate."""
    found, least = social_optimum(game), exhaustive_cheapest(game)[1]
    expect("social-optimum", "the reported total cost", found.total_cost, least)
    expect("social-optimum", f"the total cost of {found.loads}", defined_total_cost(game, found.loads), least)
