"""Stability straight from the definition of cost, by which the fuzzer judges every method."""

import math
from collections.abc import Sequence
from random import Random

from solver import Algebraic, Evaluation, Game, Solution
from solver.game import GroupLoads, total_loads
from solver.methods.exhaustive import exhaustive_optimum
from solver.numbers.field import Exact
from solver.stability import Regret, regret
from verify.fuzzer.checks.failures import expect
from verify.strategies.drafts import draft_of


def is_enumerable(game: Game) -> bool:
    """Whether enumerating its profiles is quick enough to do for every drawn game."""
    most_players, most_resources = (16, 14) if game.restricted else (12, 6)
    if game.players > most_players or game.resources > most_resources:
        return False
    profiles = math.prod(math.comb(group.players + len(group.resources) - 1, group.players) for group in game.access)
    if any(isinstance(number, Algebraic) for number in draft_of(game).numbers):
        return profiles <= 100
    return profiles <= (20_000 if game.groups else 2000)


def is_short(game: Game) -> bool:
    """Whether a run can be followed one move at a time."""
    return game.players <= 30 and game.resources <= (14 if game.restricted else 8)


def rows_of(result: Evaluation) -> GroupLoads:
    """A row of loads for each group; a game without groups has one."""
    return result.group_loads or (result.loads,)


def as_profile(game: Game, rows: Sequence[Sequence[int]]) -> Sequence[object]:
    """As `evaluate` takes it and a message shows it."""
    return rows if game.groups else rows[0]


def defined_regret(game: Game, rows: Sequence[Sequence[int]], *, additive: bool = False) -> Regret:
    """The α or ε of a profile, with a row for each group, by trying every move. Staying counts as one."""
    loads = total_loads(game.checked_group_loads(as_profile(game, rows)))
    moves = {
        (source, target)
        for group, row in zip(game.access, rows, strict=True)
        for source in group.resources
        if row[source]
        for target in group.resources
    }
    return max(regret(game.cost(loads, s), game.deviation_cost(loads, s, t), additive=additive) for s, t in moves)


def confirmed_alpha(game: Game, found: Solution) -> Regret:
    """Its α, once the definition agrees, and enumeration too if it is called optimal."""
    alpha = defined_regret(game, rows_of(found))
    expect(found.method, f"the reported α of {as_profile(game, rows_of(found))}", found.alpha, alpha)
    if found.optimal and alpha != 1 and is_enumerable(game):
        expect(found.method, "the α that it calls optimal", alpha, exhaustive_optimum(game)[1])
    return alpha


def dice_for(game: Game) -> Random:
    """Chance that depends on the game alone, so that a failure comes again when the game is replayed."""
    return Random(repr(game))


def random_rows(game: Game, dice: Random) -> GroupLoads:
    """Each player on a resource that she may use, drawn by lot."""
    seats = (dice.choices(group.resources, k=group.players) for group in game.access)
    return tuple(tuple(map(taken.count, range(game.resources))) for taken in seats)


def defined_total_cost(game: Game, loads: Sequence[int]) -> Exact:
    """The sum of all players' costs."""
    return sum(load * game.cost(loads, r) for r, load in enumerate(game.checked_loads(loads)))
