"""The game and its costs, straight from the definition."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from solver.arguments import is_list, listed
from solver.curves import CostFunction, Curve, check_list_count, cost_function, numbers_of, read_curve, slope_of
from solver.display import brief
from solver.errors import InputError, quoted
from solver.groups import Group, read_groups
from solver.limits import MAX_COMMON_DENOMINATOR_DIGITS
from solver.numbers.field import Algebraic, Exact, Number, exact_text, parts_of
from solver.numbers.parsing import at_least, exact, whole
from solver.numbers.polynomials import proportional

Loads = tuple[int, ...]
GroupLoads = tuple[Loads, ...]  # for each group, its load on every resource

_TOO_COMMON = 10**MAX_COMMON_DENOMINATOR_DIGITS
_SLOWER_THAN_FRACTIONS = 10**1000  # as a common denominator
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


class SortedGame(NamedTuple):
    """A linear game for its algorithms: cheapest resource first, and times `scale`, so rationals are integers."""

    players: int
    coefficients: tuple[Exact, ...]
    budget: Exact
    scale: int
    order: tuple[int, ...]  # the caller's index of each resource
    integral: bool

    def callers_order(self, loads: Sequence[int]) -> Loads:
        result = [0] * len(loads)
        for resource, load in zip(self.order, loads, strict=True):
            result[resource] = load
        return tuple(result)


class ScaledGame(NamedTuple):
    """Any game's costs and budget times `scale`, in the caller's order. If `integral`, they are all integers."""

    costs: Sequence[CostFunction]
    budget: Exact
    scale: int
    integral: bool


@dataclass(frozen=True, init=False, repr=False)
class Game:
    """Each of `players` picks a resource. Resources are numbered from 0, in the order of `coefficients` or `costs`.

    A cost is a polynomial in x, such as "2*x + 3", or the list of its values at loads 1, 2, …. A coefficient a is
    short for the cost a·x. A group is {"players": 3, "resources": ["r1", "r2"]}.

    >>> game = Game(5, [0, 2, 5], budget=6)
    >>> game.cost([2, 2, 1], 1), game.deviation_cost([2, 2, 1], 1, 0)
    (Fraction(7, 1), Fraction(6, 1))
    >>> Game(3, costs=["x^2 + 1", [1, 5, 6]], budget="1/2").congestion(1, 2)
    Fraction(5, 1)
    """

    players: int
    costs: tuple[Curve, ...]
    budget: Number
    names: tuple[str, ...] | None
    groups: tuple[Group, ...] | None

    def __init__(
        self,
        players: object,
        coefficients: Iterable[object] | None = None,
        budget: object = None,
        *,
        names: Iterable[str] | None = None,
        costs: Iterable[object] | None = None,
        groups: Iterable[object] | None = None,
    ) -> None:
        if coefficients is not None and costs is not None:
            raise InputError("costs: give coefficients or costs, not both")
        field = "coefficients" if costs is None else "costs"
        labels = None if names is None else _names(names)
        entries = listed(coefficients if costs is None else costs, field, names=labels)
        if not entries:
            raise InputError(f"{field}: a game needs at least one resource")
        if labels is not None and len(labels) != len(entries):
            raise InputError(f"names: {len(labels)} given, but the game has {len(entries)} resources")
        if (amount := exact(budget, "budget")) <= 0:
            raise InputError(f"budget: must be positive, not {exact_text(amount)}")
        count = whole(players, "players", least=1)
        if costs is None:
            slopes = tuple(at_least(a, f"coefficients[{r}]", 0) for r, a in enumerate(entries))
            vars(self).update(costs=tuple(map(proportional, slopes)), _slopes=slopes)
        else:
            check_list_count(sum(map(is_list, entries)), count)
            vars(self).update(costs=tuple(read_curve(cost, f"costs[{r}]", count) for r, cost in enumerate(entries)))
        vars(self).update(players=count, budget=amount, names=labels)
        vars(self).update(groups=None if groups is None else read_groups(groups, count, self._all_names()))

    def __repr__(self) -> str:
        costs = f"costs={brief(self.costs)}" if self._slopes is None else f"coefficients={brief(self._slopes)}"
        groups = f", groups={brief(self.groups)}" if self.groups else ""
        return f"Game(players={self.players}, {costs}, budget={brief(self.budget)}, names={brief(self.names)}{groups})"

    @property
    def resources(self) -> int:
        """The number of resources."""
        return len(self.costs)

    @property
    def coefficients(self) -> tuple[Number, ...]:
        """The a of each cost a·x. A game with any other curve has none."""
        if self._slopes is None:
            raise InputError("coefficients: this game has cost curves; see its costs")
        return self._slopes

    @property
    def has_curves(self) -> bool:
        """Whether some cost is not of the form a·x."""
        return self._slopes is None

    @cached_property
    def restricted(self) -> bool:
        """Whether some group may not use some resource."""
        return any(len(group.resources) < self.resources for group in self.groups or ())

    @property
    def linear(self) -> bool:
        """Whether this is the paper's game, however it was written."""
        return not self.has_curves and not self.restricted

    @cached_property
    def access(self) -> tuple[Group, ...]:
        """The groups; without any, one that holds all players and may use everything."""
        return self.groups or (Group(self.players, tuple(range(self.resources))),)

    def name(self, resource: int) -> str:
        """The resource's name: r1, r2, … unless the game gives its own."""
        resource = self._resource(resource, "resource")
        return self.names[resource] if self.names else f"r{resource + 1}"

    def checked_loads(self, loads: Iterable[object]) -> Loads:
        """The loads as integers, once they are known to place every player."""
        result = self._counts(loads, "loads")
        if sum(result) != self.players:
            raise InputError(f"loads: they sum to {sum(result)}, but the game has {self.players} players")
        return result

    def checked_group_loads(self, loads: Iterable[object]) -> GroupLoads:
        """A row for each group of `access`. Plain loads will do where it does not matter who is where."""
        rows = listed(loads, "loads", names=self.names)
        if not (self.groups and rows and is_list(rows[0])):
            return self._shared_out(self.checked_loads(rows))
        if len(rows) != len(self.groups):
            raise InputError(f"loads: {len(rows)} rows given, but the game has {len(self.groups)} groups")
        result = tuple(self._counts(row, f"loads[{g}]") for g, row in enumerate(rows))
        for g, (group, row) in enumerate(zip(self.groups, result, strict=True)):
            if sum(row) != group.players:
                raise InputError(f"loads[{g}]: they sum to {sum(row)}, but the group has {group.players} players")
            if sum(row[r] for r in group.resources) != group.players:
                barred = min({r for r, load in enumerate(row) if load} - set(group.resources))
                raise InputError(f"loads[{g}][{barred}]: the group may not use {self.name(barred)}")
        return result

    def congestion(self, resource: int, load: int) -> Number:
        """What each user pays at this load, before the attack. At load 0 nobody pays."""
        curve = self.costs[self._resource(resource, "resource")]
        load = load if type(load) is int and load >= 0 else whole(load, "load", least=0)
        return curve(load) if load else Fraction(0)

    # The next three take any loads, not only complete profiles: Algorithm 1 places players one at a time.

    def attack_share(self, loads: Sequence[int], resource: int) -> Number:
        """The adversary's budget on this resource: an even split over the most loaded ones."""
        return self._share(self._counts(loads, "loads"), self._resource(resource, "resource"))

    def cost(self, loads: Sequence[int], resource: int) -> Number:
        """What a user of this resource pays: its congestion, and its share of the attack."""
        return self._cost(self._counts(loads, "loads"), self._resource(resource, "resource"))

    def deviation_cost(self, loads: Sequence[int], source: int | None, target: int) -> Number:
        """What a player pays after moving from `source` to `target`. A source of None is a new player."""
        after, target = list(self._counts(loads, "loads")), self._resource(target, "target")
        if source is not None:
            if not after[source := self._resource(source, "source")]:
                raise InputError(f"source: nobody uses {self.name(source)}")
            after[source] -= 1
        after[target] += 1
        return self._cost(after, target)

    def _share(self, loads: Sequence[int], resource: int) -> Number:
        top = max(loads)
        return self.budget / loads.count(top) if loads[resource] == top else Fraction(0)

    def _cost(self, loads: Sequence[int], resource: int) -> Number:
        return self.congestion(resource, loads[resource]) + self._share(loads, resource)

    def _all_names(self) -> Sequence[str]:
        return self.names or [*map(self.name, range(self.resources))]

    def _resource(self, value: object, field: str) -> int:
        index = value if type(value) is int and value >= 0 else whole(value, field, least=0)
        if index >= len(self.costs):
            raise InputError(f"{field}: must be from 0 to {self.resources - 1}, not {index}")
        return index

    def _counts(self, loads: object, field: str) -> Loads:
        result = tuple(
            load if type(load) is int and load >= 0 else whole(load, f"{field}[{r}]", least=0)
            for r, load in enumerate(listed(loads, field, names=self.names))
        )
        if len(result) != len(self.costs):
            raise InputError(f"{field}: {len(result)} given, but the game has {self.resources} resources")
        return result

    def _shared_out(self, loads: Loads) -> GroupLoads:
        if len(self.access) == 1:
            return self.checked_group_loads([loads]) if self.groups else (loads,)
        if self.restricted:
            raise InputError("loads: who can move depends on her group, so give a row of loads for each group")
        left, rows = list(loads), []
        for group in self.access:
            wanted, row = group.players, []
            for r, load in enumerate(left):
                row.append(min(wanted, load))
                wanted, left[r] = wanted - row[-1], load - row[-1]
            rows.append(tuple(row))
        return tuple(rows)

    @cached_property
    def _slopes(self) -> tuple[Number, ...] | None:
        slopes = tuple(slope for curve in self.costs if (slope := slope_of(curve)) is not None)
        return slopes if len(slopes) == self.resources else None

    @cached_property
    def _sorted(self) -> SortedGame:
        require_linear(self, "sorting by coefficient")
        numbers = (*self.coefficients, self.budget)
        parts = [parts_of(number) for number in numbers]
        integral = not any(c1 or c2 for _, c1, c2, _ in parts)
        scale = _common_multiple({part[3] for part in parts}, _TOO_COMMON) if integral else 1
        if scale is None:
            raise InputError(
                f"coefficients: their common denominator needs more than {MAX_COMMON_DENOMINATOR_DIGITS} digits"
            )
        scaled: Sequence[Exact] = [c0 * (scale // d) for c0, _, _, d in parts] if integral else numbers
        order = tuple(sorted(range(self.resources), key=scaled.__getitem__))
        return SortedGame(self.players, tuple(scaled[r] for r in order), scaled[-1], scale, order, integral)

    @cached_property
    def _scaled(self) -> ScaledGame:
        if self.linear:  # sorting has done the work
            _, slopes, budget, scale, order, integral = self._sorted
            by_index = list(slopes)
            for r, slope in zip(order, slopes, strict=True):
                by_index[r] = slope
            return ScaledGame([slope.__mul__ for slope in by_index], budget, scale, integral)
        numbers = [self.budget, *(number for curve in self.costs for number in numbers_of(curve))]
        rational = not any(isinstance(number, Algebraic) for number in numbers)
        common = _common_multiple({parts_of(x)[3] for x in numbers}, _SLOWER_THAN_FRACTIONS) if rational else None
        costs = [cost_function(curve, common or 1) for curve in self.costs]
        return ScaledGame(costs, math.floor(self.budget * common) if common else self.budget, common or 1, bool(common))


def sorted_game(game: Game) -> SortedGame:
    """Only for a linear game. Resources with equal coefficients keep the caller's order."""
    return game._sorted


def scaled_game(game: Game) -> ScaledGame:
    return game._scaled


def total_loads(rows: Iterable[Sequence[int]]) -> Loads:
    return tuple(map(sum, zip(*rows, strict=True)))


def require_linear(game: Game, what: str) -> None:
    if game.restricted:
        raise InputError(f"{what} cannot handle groups; the methods optimal, dynamics and exhaustive can")
    if game.has_curves:
        raise InputError(f"{what} cannot handle cost curves; the methods optimal, descent, dynamics and exhaustive can")


def _common_multiple(denominators: Iterable[int], limit: int) -> int | None:
    common = 1
    for denominator in denominators:
        if (common := math.lcm(common, denominator)) >= limit:
            return None
    return common


def _names(values: object) -> tuple[str, ...]:
    names: dict[str, None] = {}
    for r, name in enumerate(listed(values, "names")):
        if not isinstance(name, str) or not name.strip() or _UNPRINTABLE.search(name):
            raise InputError(f"names[{r}]: must be printable text, not {quoted(name)}")
        if name in names:
            raise InputError(f"names[{r}]: {quoted(name)} occurs twice")
        names[str.__str__(name)] = None
    return tuple(names)
