"""A game taken apart, so that its numbers, resources and groups can be changed one at a time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from solver import Game, Group, exact
from solver.curves import Table, numbers_of
from solver.numbers.field import Exact
from solver.numbers.polynomials import polynomial


class Cost(NamedTuple):
    """The values at loads 1, 2, … if `is_list`, and otherwise a polynomial's coefficients by rising power."""

    numbers: tuple[Exact, ...]
    is_list: bool = False


class Draft(NamedTuple):
    """The parts of a game, unchecked."""

    players: int
    costs: tuple[Cost, ...]
    budget: Exact
    groups: tuple[Group, ...] = ()

    def game(self) -> Game:
        """Raises InputError if the changes have left no game."""
        costs = [cost.numbers if cost.is_list else polynomial(map(exact, cost.numbers)) for cost in self.costs]
        return Game(self.players, costs=costs, budget=self.budget, groups=self.groups or None)

    @property
    def numbers(self) -> list[Exact]:
        """Those of all costs, and the budget."""
        return [*(number for cost in self.costs for number in cost.numbers), self.budget]

    def mapped(self, change: Callable[[Exact], Exact]) -> "Draft":
        """With each of its numbers changed."""
        costs = tuple(Cost(tuple(map(change, cost.numbers)), cost.is_list) for cost in self.costs)
        return self._replace(costs=costs, budget=change(self.budget))

    def with_cost(self, resource: int, cost: Cost) -> "Draft":
        """With one resource's cost replaced."""
        return self._replace(costs=(*self.costs[:resource], cost, *self.costs[resource + 1 :]))

    def with_groups(self, groups: Sequence[Group]) -> "Draft":
        """Those with no player or no resource are left out, and the rest are all the players."""
        kept = tuple(group for group in groups if group.players and group.resources)
        return self._replace(players=sum(group.players for group in kept), groups=kept)

    def on(self, resources: Sequence[int]) -> "Draft":
        """Only these resources, in this order."""
        draft = self._replace(costs=tuple(self.costs[r] for r in resources))
        groups = [Group(g.players, tuple(i for i, r in enumerate(resources) if r in g.resources)) for g in self.groups]
        return draft.with_groups(groups) if groups else draft


def draft_of(game: Game) -> Draft:
    """The game taken apart; its resources' names are dropped."""
    costs = tuple(Cost(numbers_of(curve), isinstance(curve, Table)) for curve in game.costs)
    return Draft(game.players, costs, game.budget, game.groups or ())
