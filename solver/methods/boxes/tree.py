"""The tree of a version 3 certificate: boxes that cover all profiles, each closed at the optimum."""

import math

from solver.curves import numbers_of
from solver.errors import InputError
from solver.game import Game, Loads, scaled_game
from solver.methods.boxes.box import Axis, Box, whole_box
from solver.methods.boxes.closing import Closed, Closer
from solver.methods.boxes.ladders import Ladders
from solver.numbers.field import Algebraic, Number, parts_of
from solver.stability import evaluate

Node = list[str | int]

# What verify/checker.py reads.
MAX_NODES, MAX_DEPTH, MAX_SCORES = 200_000, 4_000, 5_000_000
MAX_SCALED_DIGITS, MAX_SCALED_BITS = 4_000, 2**30

_NOT_OPTIMAL = "solution: it is marked optimal, but a better profile exists"


class NotOptimal(InputError):
    """A better profile exists, so there is no tree."""


class TreeTooLarge(Exception):
    """The tree would be past a limit of the checker. The message names it."""


def has_tree(game: Game) -> bool:
    """Whether its numbers are rational, and every player may use every resource."""
    return not game.restricted and not any(isinstance(number, Algebraic) for number in _numbers(game))


def proof_tree(game: Game, loads: Loads, *, additive: bool = False) -> list[Node]:
    """The nodes in preorder that show that no profile is better than `loads`, in a game that `has_tree`.

    >>> proof_tree(Game(5, [0, 2, 5], 6), (2, 2, 1))[0]
    ['p', 1]
    """
    reached = evaluate(game, loads)
    bound = reached.epsilon if additive else reached.alpha
    if bound == (0 if additive else 1):
        return []
    if isinstance(bound, float) or (bound > 2 and not additive):  # some profile reaches K
        raise NotOptimal(_NOT_OPTIMAL)
    scaled = scaled_game(game)
    unscaled = _whole_scale(game) // scaled.scale  # `scaled_game` keeps fractions if the scale would be long
    closer = Closer(game, Ladders(scaled.costs, scaled.integral), additive=additive)

    def closed(box: Box) -> Closed | None:
        found = closer.examine(box, bound)
        if found is None or isinstance(found, Closed):
            return found
        raise NotOptimal(_NOT_OPTIMAL)

    def split_of(box: Box) -> tuple[Axis, int]:
        """Narrowing M is of use only if a single M closes."""
        pivot = box.M.pivot(max(loads))
        if box.M.single or not closed(box.at(pivot)):
            return box.count_split()
        return "M", max(box.M.low, pivot - 1)

    nodes: list[Node] = []
    pending = [(whole_box(game.players, game.resources), 0)]
    while pending:
        box, depth = pending.pop()
        if proof := closed(box):
            for cut in proof.cuts:
                nodes += [[cut.axis, math.floor(cut.least * unscaled) - 1], list(cut.weights)]
            nodes.append(list(proof.weights))
            depth += len(proof.cuts)
        else:
            axis, last = split_of(box)
            nodes.append([axis, last])
            pending += [(part, depth + 1) for part in reversed(box.split(axis, last))]
        if depth > MAX_DEPTH or len(nodes) > MAX_NODES or (len(nodes) + 1) // 2 * game.resources > MAX_SCORES:
            raise TreeTooLarge("its tree would be larger than the checker's limits")
    return nodes


def _numbers(game: Game) -> list[Number]:
    return [game.budget, *(number for curve in game.costs for number in numbers_of(curve))]


def _whole_scale(game: Game) -> int:
    """The least number that makes all of the game's numbers whole."""
    numbers = _numbers(game)
    scale, too_long = 1, 10**MAX_SCALED_DIGITS
    for denominator in {parts_of(number)[3] for number in numbers}:
        scale = math.lcm(scale, denominator)
        if scale >= too_long or scale.bit_length() * len(numbers) > MAX_SCALED_BITS:
            raise TreeTooLarge("the common denominator of its costs is too long")
    if any(scale * curve(game.players) >= too_long for curve in game.costs):
        raise TreeTooLarge(f"its costs need more than {MAX_SCALED_DIGITS:,} digits over a common denominator")
    return scale
