"""The descent, one move at a time; `run` is the tuned version. Every tie goes to the lowest index."""

from collections.abc import Iterator, Sequence

from solver.game import Game, Loads, scaled_game
from solver.numbers.field import Exact, Number, divide


def start(game: Game) -> Loads:
    """An equilibrium of the game without the adversary: each player in turn takes the cheapest place."""
    loads = [0] * game.resources
    for _ in range(game.players):
        loads[min(range(game.resources), key=lambda r: game.congestion(r, loads[r] + 1))] += 1
    return tuple(loads)


def next_move(game: Game, loads: Sequence[int], alpha: Number) -> tuple[int, int] | None:
    """The source and the target of the next move, or None where the descent stops."""
    scaled = scaled_game(game)  # all times one number, which no comparison notices
    curves, budget = scaled.costs, scaled.budget
    top = max(loads)
    tops = [r for r, load in enumerate(loads) if load == top]
    seconds = [r for r, load in enumerate(loads) if load == top - 1]
    lower = [r for r, load in enumerate(loads) if load <= top - 2]

    def congestion(r: int) -> Exact:
        return curves[r](loads[r])

    def price(r: int) -> Exact:
        """To a player from the top. If she leaves a sole top for the level two below, she shares the new one."""
        joined = curves[r](loads[r] + 1)
        return joined + divide(budget, len(seconds) + 2) if len(tops) == 1 and loads[r] == top - 2 else joined

    if not lower:
        return None
    source, target = max(tops, key=congestion), min(lower, key=price)
    cost = congestion(source) + divide(budget, len(tops))
    if cost <= alpha * price(target):
        return None
    if len(tops) >= 2:  # case 1
        return source, target
    if loads[target] == top - 2:  # case 2, the last move: it leads to an equilibrium, where the test above stops
        return source, target
    bearable = alpha * cost - divide(budget, 2)
    bad = [r for r in seconds if congestion(r) > bearable]
    if not seconds or len(bad) < len(seconds):  # case 3
        return source, target
    return max(seconds, key=congestion), target  # case 4


def literal_steps(game: Game, alpha: Number) -> Iterator[tuple[int, int]]:
    """Every move from `start`. Each goes down two levels or more, so they end at any α."""
    loads = list(start(game))
    while move := next_move(game, loads, alpha):
        yield move
        loads[move[0]] -= 1
        loads[move[1]] += 1


def end(game: Game, alpha: Number) -> Loads:
    """Where the moves from `start` lead."""
    loads = list(start(game))
    for source, target in literal_steps(game, alpha):
        loads[source] -= 1
        loads[target] += 1
    return tuple(loads)
