"""Every profile, judged by the definition of cost alone. The other methods are tested against this one."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.curves import Curve, Table, numbers_of
from solver.errors import InputError
from solver.game import Game, GroupLoads, Loads
from solver.groups import Group
from solver.numbers.field import Algebraic, Number, divide, parts_of
from solver.numbers.polynomials import horner

# Work is (load vectors)·m³: each vector has m² moves, and each move looks at m loads. Groups have fewer moves.
MAX_WORK = 200_000_000
_SLOWDOWN_BIG, _SLOWDOWN_K = 10, 200  # for numbers that do not fit 64-bit integers, and for Q(K)
_BATCH = 20_000
_USE_OPTIMAL = "the method optimal has none"

Array = NDArray[Any]


class Batch(NamedTuple):
    """Some profiles, and for each the regret of its best move, as a quotient that may have a 0 below."""

    seatings: list[Loads]
    above: Array
    below: Array


def load_vectors(players: int, resources: int) -> Iterator[Loads]:
    """Every way to place the players."""
    if resources == 1:
        yield (players,)
        return
    slots = players + resources - 1
    for bars in itertools.combinations(range(slots), resources - 1):
        yield tuple(right - left - 1 for left, right in itertools.pairwise((-1, *bars, slots)))


def seatings(groups: Sequence[Group]) -> Iterator[Loads]:
    """Every profile, as one group's loads on its own resources, then the next group's, and so on."""
    if len(groups) == 1:
        return load_vectors(groups[0].players, len(groups[0].resources))
    half = len(groups) // 2
    return (first + rest for first in seatings(groups[:half]) for rest in seatings(groups[half:]))


def profile_of(game: Game, seating: Loads) -> Loads | GroupLoads:
    """A seating as `evaluate` takes it: the loads, or in a game with groups a row for each."""
    if not game.groups:
        return seating
    counts = iter(seating)
    rows = [{r: next(counts) for r in group.resources} for group in game.groups]
    return tuple(tuple(row.get(r, 0) for r in range(game.resources)) for row in rows)


def check_size(game: Game, slowdown: int = 1, remedy: str = _USE_OPTIMAL) -> None:
    """Refuse a game with too many profiles. Its numbers are `slowdown` times slower than 64-bit integers."""
    work = sum(len(group.resources) ** 2 for group in game.access) * game.resources * slowdown
    for group in game.access:
        n, m = min(group.players, MAX_WORK), len(group.resources)
        if work <= MAX_WORK:  # otherwise even counting the profiles could take long
            work *= math.comb(n + m - 1, m - 1)
        if work > MAX_WORK:
            measure = "(profiles)·m·Σ(a group's resources)²" if game.groups else "(load vectors)·m³"
            raise InputError(
                f"{game.players} players on {game.resources} resources are too many to enumerate: "
                f"the limit is {measure} ≤ {MAX_WORK // slowdown:,} for these numbers; {remedy}"
            )


class _Enumeration:
    """A game's profiles and costs as arrays, with a column for each profile. Refuses a game that is too large."""

    def __init__(self, game: Game, remedy: str = _USE_OPTIMAL) -> None:
        check_size(game, 1, remedy)
        self.game = game
        self.seats = [(group, r) for group in game.access for r in group.resources]
        sharers = range(1, min(game.players, game.resources) + 1)
        numbers = [game.budget, *(number for curve in game.costs for number in numbers_of(curve))]
        self.rational = not any(isinstance(number, Algebraic) for number in numbers)
        # After this scaling every cost of a rational game is an integer.
        self.scale = math.lcm(*sharers) * math.lcm(*{parts_of(number)[3] for number in numbers})
        dearest = max(curve(game.players) for curve in game.costs) + game.budget
        self.dtype: Any = object
        if not self.rational:
            check_size(game, _SLOWDOWN_K, remedy)
        elif max(self._scaled(dearest), self.scale, game.players) ** 2 < 2**63:
            self.dtype = np.int64
        else:
            check_size(game, _SLOWDOWN_BIG, remedy)
        self.shares = np.array([0, *(self._scaled(game.budget / p) for p in sharers)], dtype=self.dtype)
        self.congestion = [self._on_arrays(curve) for curve in game.costs]

    def batches(self) -> Iterator[tuple[list[Loads], Array, Array]]:
        """Some seatings; the same with a row for each of `seats`; and their loads, with a row for each resource."""
        profiles = seatings(self.game.access)
        while some := list(itertools.islice(profiles, _BATCH)):
            seated = np.array(some, dtype=np.int64 if self.game.players < 2**63 else object).T
            loads = np.zeros((self.game.resources, len(some)), dtype=seated.dtype)
            for (_, r), counts in zip(self.seats, seated, strict=True):
                loads[r] += counts
            yield some, seated, loads

    def cost(self, loads: Array, r: int) -> Array:
        """What a user of r pays in each profile, times `scale`."""
        attacked = loads == loads.max(axis=0)
        sharers = np.where(attacked[r], attacked.sum(axis=0), 0)
        return np.asarray(self.shares[sharers] + self.congestion[r](loads[r]))

    def _scaled(self, number: Number) -> Any:
        return math.floor(number * self.scale) if self.rational else number * self.scale

    def _on_arrays(self, curve: Curve) -> Callable[[Array], Any]:
        values = np.array([self._scaled(number) for number in numbers_of(curve)] or [0], dtype=self.dtype)
        if isinstance(curve, Table):
            return lambda loads: values[loads - 1]
        return lambda loads: horner(values.tolist(), loads.astype(self.dtype))


def survey(game: Game, *, additive: bool = False) -> Iterator[Batch]:
    """The regret of every profile."""
    enumeration = _Enumeration(game)
    for some, seated, loads in enumeration.batches():
        above = np.full(len(some), 0 if additive else 1, dtype=enumeration.dtype)
        below = np.full(len(some), enumeration.scale if additive else 1, dtype=enumeration.dtype)
        for (group, source), counts in zip(enumeration.seats, seated, strict=True):
            used = np.flatnonzero(counts)
            before = enumeration.cost(loads[:, used], source)
            for target in (r for r in group.resources if r != source):
                moved = loads[:, used]
                moved[source] -= 1
                moved[target] += 1
                after = enumeration.cost(moved, target)
                gain, base = (before - after, below[used]) if additive else (before, after)
                worse = gain * below[used] > above[used] * base
                above[used[worse]], below[used[worse]] = gain[worse], base[worse]
        yield Batch(some, above, below)


def exhaustive_cheapest(game: Game, remedy: str = _USE_OPTIMAL) -> tuple[Loads | GroupLoads, Number]:
    """A profile with the least sum of all players' costs, and that sum. `remedy` ends the refusal of a large game."""
    enumeration, found = _Enumeration(game, remedy), []
    for some, _, loads in enumeration.batches():
        counts = loads.astype(enumeration.dtype)
        totals = np.sum([counts[r] * enumeration.cost(loads, r) for r in range(game.resources)], axis=0)
        best = int(totals.argmin())
        found.append((some[best], divide(totals.item(best), enumeration.scale)))
    seating, total = min(found, key=lambda pair: pair[1])
    return profile_of(game, seating), total


def exhaustive_optimum(game: Game, *, additive: bool = False) -> tuple[Loads | GroupLoads, Number]:
    """The least α or ε, and a profile that reaches it."""
    found = []
    for rows, above, below in survey(game, additive=additive):
        better = np.flatnonzero(below != 0)
        while len(better):
            best = better[len(better) // 2]
            better = better[above[better] * below[best] < below[better] * above[best]]
            if not len(better):
                found.append((rows[best], divide(above.item(best), below.item(best))))
    seating, value = min(found, key=lambda pair: pair[1])
    return profile_of(game, seating), value


def equilibrium_loads(game: Game, alpha: Number, epsilon: Number | None = None) -> Iterator[Loads | GroupLoads]:
    """Every α-equilibrium; or, given ε, every profile in which no move gains more."""
    bound = alpha if epsilon is None else epsilon
    for rows, above, below in survey(game, additive=epsilon is not None):
        for row, regret, unit in zip(rows, above.tolist(), below.tolist(), strict=True):
            if regret <= bound * unit:
                yield profile_of(game, row)
