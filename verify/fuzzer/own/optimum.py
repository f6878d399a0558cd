"""The methods that find the least α or ε must agree with enumeration, with each other, and with the checker."""

from collections.abc import Callable
from fractions import Fraction

from solver import Game, best_equilibrium, certificate, incremental_equilibrium
from solver.game import sorted_game
from solver.methods.choice import Method, find_equilibrium
from solver.methods.exhaustive import exhaustive_optimum
from solver.methods.optimal.families import plain_optimum
from verify.fuzzer.checks.failures import Tally, expect
from verify.fuzzer.checks.reference import as_profile, defined_regret, dice_for, is_short, rows_of
from verify.fuzzer.own.certificates import accepted


def against_enumeration(method: Method) -> Callable[[Game, Tally], None]:
    """The check that this method finds the least α and ε, and says rightly which factors can be reached."""

    def check(game: Game, _: Tally) -> None:
        for additive in (False, True):
            least = exhaustive_optimum(game, additive=additive)[1]
            found, letter = best_equilibrium(game, method=method, additive=additive), "ε" if additive else "α"
            expect(method, f"the reported {letter}", found.epsilon if additive else found.alpha, least)
            expect(method, f"“the {letter} is the least”", found.optimal, True)
            what = f"the {letter} of {as_profile(game, rows_of(found))}"
            expect(method, what, defined_regret(game, rows_of(found), additive=additive), least)
            if not additive:
                factors = [least, (1 + least) / 2]
                if game.linear:  # for other games, each answer of "no" takes a whole search
                    factors.append(Fraction(1))
                for alpha in dict.fromkeys(factors):
                    exists = find_equilibrium(game, alpha, method=method) is not None
                    expect(method, f"“an equilibrium exists at α = {alpha}”", exists, alpha >= least)

    return check


def check_tuned_and_certified(game: Game, _: Tally) -> None:
    """At any size, the tuned family search agrees with the plain one, and the checker accepts its certificate."""
    ordered = sorted_game(game)
    for additive in (False, True):
        found = best_equilibrium(game, additive=additive)
        value = found.epsilon * ordered.scale if additive else found.alpha
        expect("tuned", "the tuned optimum", value, plain_optimum(ordered, additive=additive).regret)
        accepted(certificate(game, found), "tuned")


def check_invariance(game: Game, _: Tally) -> None:
    """Scaling all numbers and reordering the resources changes no result."""
    dice = dice_for(game)
    order, scale = (
        dice.sample(range(game.resources), game.resources),
        Fraction(dice.randint(1, 99), dice.randint(1, 99)),
    )
    other = Game(game.players, [game.coefficients[r] * scale for r in order], game.budget * scale)
    change = f"after scaling by {scale} and reordering to {order}"
    expect("invariance", f"α {change}", best_equilibrium(other).alpha, best_equilibrium(game).alpha)
    scaled, plain = (best_equilibrium(each, additive=True) for each in (other, game))
    expect("invariance", f"ε {change}", scaled.epsilon, plain.epsilon * scale)
    accepted(certificate(other, scaled), "invariance")  # few drawn games have fractions
    if is_short(game):
        first, second = incremental_equilibrium(game).loads, incremental_equilibrium(other).loads
        # Resources with equal coefficients may trade loads.
        found = sorted((game.coefficients[r], load) for r, load in zip(order, second, strict=True))
        expect(
            "invariance", f"Algorithm 1's result {change}", found, sorted(zip(game.coefficients, first, strict=True))
        )
