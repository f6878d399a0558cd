"""A start close to an equilibrium, from the same game with players who move in pairs, in fours, and so on.

Each of those games starts from the answer to the next coarser one, so it needs few moves, however many players there
are. Nothing rests on these games, and their costs may be rounded.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import count

from solver.curves import CostFunction
from solver.game import Game, ScaledGame, scaled_game
from solver.groups import Group
from solver.methods.dynamics.walk import Walk
from solver.numbers.field import Exact, divide

_FACTORS = (Fraction(1), Fraction(1025, 1024), Fraction(65, 64), Fraction(9, 8), Fraction(13, 10))
_PRECISION = 2**48


def good_start(game: Game, go_on: Callable[[], bool]) -> Walk:
    """Once `go_on` says no, the remaining players are only seated."""
    scaled, groups = scaled_game(game), game.access
    seats = [Counter[int]() for _ in groups]
    unit = _unit(scaled)
    for shift in reversed(range(max(group.players for group in groups).bit_length())):
        if not go_on():
            return Walk(scaled, groups, [_scaled_up(*each, shift + 1) for each in zip(seats, groups, strict=True)])
        coarse = [partial(_in_blocks, cost, shift, unit) for cost in scaled.costs]
        doubled = [Counter({r: 2 * load for r, load in row.items()}) for row in seats]
        walk = Walk(ScaledGame(coarse, math.floor(scaled.budget * unit), 1, True) if shift else scaled, groups, doubled)
        for index, group in enumerate(groups):
            if group.players >> shift & 1:
                walk.arrive(index)
        if shift:
            for _ in attempts(walk, go_on):
                pass
        seats = walk.seats
    return walk


def _scaled_up(blocks: Counter[int], group: Group, shift: int) -> Counter[int]:
    """Each block stands for 2^shift players. The group's other players are spread evenly over its resources."""
    seats = Counter({r: count << shift for r, count in blocks.items()})
    each, extra = divmod(group.players - seats.total(), len(group.resources))
    return seats + Counter(dict.fromkeys(group.resources, each)) + Counter(group.resources[:extra])


def attempts(walk: Walk, go_on: Callable[[], bool]) -> Iterator[None]:
    """Try for an exact equilibrium, then for ever larger factors, each with a bounded number of moves.

    Yields after each attempt. The last is at the golden ratio, where the moves are certain to end.
    """
    for alpha in _FACTORS:
        stable = walk.settle(alpha, _limited(walk, go_on)).stable
        yield
        if stable:
            return
    walk.settle(None, go_on)
    yield


def _limited(walk: Walk, go_on: Callable[[], bool]) -> Callable[[], bool]:
    """Like `go_on`, but only for a few moves for each resource and group."""
    allowance, moves = 20 + 10 * (len(walk.market.loads) + len(walk.groups)), count()
    return lambda: next(moves) < allowance and go_on()


def _unit(game: ScaledGame) -> Exact:
    """A multiplier after which costs can be rounded to integers and still be told apart."""
    if game.integral:
        return 1
    steps = [step for cost in game.costs for step in (cost(1), cost(2) - cost(1)) if step > 0]
    return math.floor(divide(_PRECISION, min([game.budget, *steps]))) + 1


def _in_blocks(cost: CostFunction, shift: int, unit: Exact, blocks: int) -> int:
    return math.floor(cost(blocks << shift) * unit)
