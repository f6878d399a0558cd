"""All equilibria of a small game, and how they compare with the social optimum."""

from dataclasses import dataclass
from typing import Any

from solver.arguments import instance
from solver.errors import InputError
from solver.game import Game, GroupLoads, Loads, scaled_game, total_loads
from solver.numbers.field import Exact, Number, divide
from solver.numbers.parsing import at_least


@dataclass(frozen=True)
class Welfare:
    """`equilibria` pairs each α-equilibrium with its total cost, cheapest first. Without any, the prices are None.

    In a game with groups, `group_loads` says for each of them who is where, so the same loads may occur twice.
    """

    alpha: Number
    equilibria: tuple[tuple[Loads, Number], ...]
    optimum_loads: Loads
    optimum_cost: Number
    epsilon: Number | None = None
    group_loads: tuple[GroupLoads, ...] | None = None

    @property
    def price_of_stability(self) -> Number | None:
        return self.equilibria[0][1] / self.optimum_cost if self.equilibria else None

    @property
    def price_of_anarchy(self) -> Number | None:
        return self.equilibria[-1][1] / self.optimum_cost if self.equilibria else None


def all_equilibria(game: Game, alpha: object = 1, *, epsilon: object = None) -> Welfare:
    """Enumerate every profile. The total cost is the sum of all players' costs.

    With `epsilon` in place of `alpha`, an equilibrium is a profile in which no move gains more than that.
    """
    from solver.methods.exhaustive import equilibrium_loads, profile_of, seatings  # imports numpy

    scaled = scaled_game(instance(game, "game", Game))
    factor = at_least(alpha, "alpha", 1)
    margin = None if epsilon is None else at_least(epsilon, "epsilon", 0)
    if margin is not None and factor != 1:
        raise InputError("epsilon: give alpha or epsilon, not both")

    def loads_of(profile: Any) -> Loads:
        return total_loads(profile) if game.groups else tuple(profile)

    def scaled_total(loads: Loads) -> Exact:
        # The p attacked resources each carry M players who pay B/p, which makes M·B.
        congestion = sum(cost(load) * load for cost, load in zip(scaled.costs, loads, strict=True))
        return congestion + scaled.budget * max(loads)

    def priced(loads: Loads) -> tuple[Loads, Number]:
        return loads, divide(scaled_total(loads), scaled.scale)

    stable: list[Any] = sorted(equilibrium_loads(game, factor, margin), key=lambda each: scaled_total(loads_of(each)))
    best = min((loads_of(profile_of(game, seating)) for seating in seatings(game.access)), key=scaled_total)
    equilibria = tuple(priced(loads_of(profile)) for profile in stable)
    return Welfare(factor, equilibria, *priced(best), margin, tuple(stable) if game.groups else None)
