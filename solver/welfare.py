"""What profiles cost in total: the social optimum, and how all equilibria of a small game compare with it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from solver.arguments import instance
from solver.curves import Table
from solver.display import Brief
from solver.errors import InputError
from solver.game import Game, GroupLoads, Loads, scaled_game, total_loads
from solver.methods.cheapest import cheapest_candidates
from solver.numbers.field import Number, divide
from solver.numbers.parsing import at_least


@dataclass(frozen=True, repr=False)
class SocialOptimum(Brief):
    """A profile with the least total cost. In a game with groups, `group_loads` says who is where."""

    loads: Loads
    total_cost: Number
    group_loads: GroupLoads | None = None


@dataclass(frozen=True, repr=False)
class Welfare(Brief):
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
        """The total cost of the cheapest equilibrium, over the optimum's."""
        return self.equilibria[0][1] / self.optimum_cost if self.equilibria else None

    @property
    def price_of_anarchy(self) -> Number | None:
        """The total cost of the dearest equilibrium, over the optimum's."""
        return self.equilibria[-1][1] / self.optimum_cost if self.equilibria else None


def total_cost(game: Game, loads: Sequence[int]) -> Number:
    """The sum of all players' costs, given one load for each resource.

    >>> total_cost(Game(5, [0, 2, 5], budget=6), [3, 2, 0])
    Fraction(26, 1)
    """
    scaled, counts = scaled_game(instance(game, "game", Game)), game.checked_loads(loads)
    congestion = sum(cost(load) * load for cost, load in zip(scaled.costs, counts, strict=True))
    # The p attacked resources each carry M players who pay B/p, which makes M·B.
    return divide(congestion + scaled.budget * max(counts), scaled.scale)


def social_optimum(game: Game) -> SocialOptimum:
    """A profile with the least total cost, whether or not it is an equilibrium.

    Any number of players will do if the costs are linear or polynomial and no group lacks a resource. Other games are
    enumerated, and raise InputError if they are too large for that.

    >>> social_optimum(Game(5, [0, 2, 5], budget=6))
    SocialOptimum(loads=(2, 2, 1), total_cost=Fraction(25, 1), group_loads=None)
    >>> social_optimum(Game(10**18, costs=["x", "3*x"], budget=10**18)).loads
    (625000000000000000, 375000000000000000)
    """
    profile: Loads | GroupLoads
    if instance(game, "game", Game).restricted or any(isinstance(curve, Table) for curve in game.costs):
        from solver.methods.exhaustive import exhaustive_cheapest  # imports numpy

        cause = "groups" if game.restricted else "a list of costs"
        profile, total = exhaustive_cheapest(game, f"the social optimum of a game with {cause} needs enumeration")
    else:
        total, profile = min((total_cost(game, loads), loads) for loads in cheapest_candidates(game))
    rows = game.checked_group_loads(profile)
    return SocialOptimum(total_loads(rows), total, rows if game.groups else None)


def all_equilibria(game: Game, alpha: object = 1, *, epsilon: object = None) -> Welfare:
    """Every α-equilibrium of a small game, with its total cost, and the social optimum.

    With `epsilon` in place of `alpha`, an equilibrium is a profile in which no move gains more than that.

    >>> found = all_equilibria(Game(5, [0, 2, 5], budget=6), alpha="6/5")
    >>> found.equilibria
    (((2, 2, 1), Fraction(25, 1)), ((3, 2, 0), Fraction(26, 1)))
    >>> found.price_of_anarchy
    Fraction(26, 25)
    """
    from solver.methods.exhaustive import equilibrium_loads, exhaustive_cheapest  # imports numpy

    instance(game, "game", Game)
    factor = at_least(alpha, "alpha", 1)
    margin = None if epsilon is None else at_least(epsilon, "epsilon", 0)
    if margin is not None and factor != 1:
        raise InputError("epsilon: give alpha or epsilon, not both")

    def priced(profile: Any) -> tuple[Loads, Number]:
        loads = total_loads(profile) if game.groups else profile
        return loads, total_cost(game, loads)

    stable: list[Any] = sorted(equilibrium_loads(game, factor, margin), key=lambda profile: priced(profile)[1])
    optimum = priced(exhaustive_cheapest(game)[0])
    by_group = tuple(stable) if game.groups else None
    return Welfare(factor, tuple(map(priced, stable)), *optimum, margin, by_group)
