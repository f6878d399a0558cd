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
from solver.numbers.field import Number, divide, parts_of
from solver.numbers.polynomials import horner

# Work is (load vectors)·m³: each vector has m² moves, and each move looks at m loads. Groups have fewer moves.
MAX_WORK = 200_000_000
_SLOWDOWN_BIG, _SLOWDOWN_K = 10, 200  # for numbers that do not fit 64-bit integers, and for Q(K)
_BATCH = 20_000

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


def check_size(game: Game, slowdown: int = 1) -> None:
    work = sum(len(group.resources) ** 2 for group in game.access) * game.resources * slowdown
    for group in game.access:
        n, m = min(group.players, MAX_WORK), len(group.resources)
        if work > MAX_WORK or (work := work * math.comb(n + m - 1, m - 1)) > MAX_WORK:
            measure = "(profiles)·m·Σ(a group's resources)²" if game.groups else "(load vectors)·m³"
            raise InputError(
                f"{game.players} players on {game.resources} resources are too many to enumerate: "
                f"the limit is {measure} ≤ {MAX_WORK // slowdown:,} for these numbers; the method optimal has none"
            )


def survey(game: Game, *, additive: bool = False) -> Iterator[Batch]:
    """The regret of every profile. Refuses a game that is too large before any work."""
    check_size(game)
    n, m = game.players, game.resources
    numbers = [game.budget, *(number for curve in game.costs for number in numbers_of(curve))]
    # After this scaling every cost of a rational game is an integer.
    scale = math.lcm(*range(1, min(n, m) + 1)) * math.lcm(*{parts_of(x)[3] for x in numbers})
    rational = not any(parts_of(x)[1] or parts_of(x)[2] for x in numbers)

    def scaled(number: Number) -> Any:
        return math.floor(number * scale) if rational else number * scale

    dearest = max(curve(n) for curve in game.costs) + game.budget
    fits = rational and max(scaled(dearest), scale, n) ** 2 < 2**63
    check_size(game, 1 if fits else _SLOWDOWN_BIG if rational else _SLOWDOWN_K)
    kind = np.int64 if fits else object
    share = np.array([0, *(scaled(game.budget / p) for p in range(1, min(n, m) + 1))], dtype=kind)

    def on_arrays(curve: Curve) -> Callable[[Array], Any]:
        values = np.array([*map(scaled, numbers_of(curve))] or [0], dtype=kind)
        if isinstance(curve, Table):
            return lambda loads: values[loads - 1]
        return lambda loads: horner(values.tolist(), loads.astype(kind))

    congestion = [*map(on_arrays, game.costs)]

    def cost(loads: Array, r: int) -> Array:
        attacked = loads == loads.max(axis=0)
        return np.asarray(share[attacked.sum(axis=0) * attacked[r]] + congestion[r](loads[r]))

    seats = [(group, r) for group in game.access for r in group.resources]
    profiles = seatings(game.access)
    while rows := list(itertools.islice(profiles, _BATCH)):
        seated = np.array(rows, dtype=np.int64 if n < 2**63 else object).T
        loads = np.zeros((m, len(rows)), dtype=seated.dtype)
        for (_, r), counts in zip(seats, seated, strict=True):
            loads[r] += counts
        above = np.full(len(rows), 0 if additive else 1, dtype=kind)
        below = np.full(len(rows), scale if additive else 1, dtype=kind)
        for (group, source), counts in zip(seats, seated, strict=True):
            used = np.flatnonzero(counts)
            before = cost(loads[:, used], source)
            for target in (r for r in group.resources if r != source):
                moved = loads[:, used]
                moved[source] -= 1
                moved[target] += 1
                after = cost(moved, target)
                gain, base = (before - after, below[used]) if additive else (before, after)
                worse = gain * below[used] > above[used] * base
                above[used[worse]], below[used[worse]] = gain[worse], base[worse]
        yield Batch(rows, above, below)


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
