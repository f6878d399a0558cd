"""Algorithm 1: add the players one at a time, and let unhappy ones move until none is left."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from solver.arguments import check_callback, flag, instance
from solver.game import Game, require_linear, sorted_game
from solver.methods.incremental.staircase import Staircase
from solver.numbers.field import K, Number
from solver.numbers.parsing import at_least
from solver.solution import CycleError, Solution, Step
from solver.stability import evaluate

_PROGRESS_EVERY = 4096


def incremental_equilibrium(
    game: Game, *, alpha: object = K, trace: bool = False, progress: Callable[[int], None] | None = None
) -> Solution:
    """Run Algorithm 1. It always ends for α ≥ K; below K it may raise CycleError.

    The game must be linear. With `trace`, the result has every step and each player's resource. `progress` is called
    now and then with the number of players placed.

    >>> found = incremental_equilibrium(Game(7, [1, 4, 10], budget=9), trace=True)
    >>> found.loads, found.alpha, found.deviations
    ((4, 2, 1), Fraction(1, 1), 2)
    >>> found.steps[-1]
    Step(player=6, source=None, target=0, cost_before=None, cost_after=Fraction(13, 1))
    """
    require_linear(instance(game, "game", Game), "method incremental")
    factor, trace = at_least(alpha, "alpha", 1), flag(trace, "trace")
    check_callback(progress, "progress")
    ordered = sorted_game(game)
    stairs = Staircase(ordered, factor)
    changes: list[tuple[int | None, int]] = []  # source and target; an arrival has no source
    deviations = 0
    for placed in range(1, game.players + 1):
        target = stairs.cheapest(from_top=False)[2]
        stairs.add(target)
        if trace:
            changes.append((None, ordered.order[target]))
        if first := stairs.next_move():
            for source, target in _settle(game, stairs, first):
                deviations += 1
                if trace:
                    changes.append((source, target))
        if progress and (placed % _PROGRESS_EVERY == 0 or placed == game.players):
            progress(placed)
    steps, profile = _narrate(game, changes) if trace else (None, None)
    result = evaluate(game, ordered.callers_order(stairs.loads))
    return Solution(
        **vars(result),
        method="incremental",
        optimal=result.alpha == 1,
        deviations=deviations,
        steps=steps,
        profile=profile,
    )


def _settle(game: Game, stairs: Staircase, move: tuple[int, int] | None) -> Iterator[tuple[int, int]]:
    """The while-loop, in the caller's indices. A running hash spots a repeated profile without copying the loads."""
    ordered = sorted_game(game)
    moves: list[tuple[int, int]] = []
    signature, seen = 0, {0: [0]}
    while move:
        stairs.remove(move[0])
        stairs.add(move[1])
        source, target = ordered.order[move[0]], ordered.order[move[1]]
        moves.append((source, target))
        yield source, target
        signature += target**3 - source**3
        for start in seen.setdefault(signature, []):
            if Counter(s for s, _ in moves[start:]) == Counter(t for _, t in moves[start:]):
                raise CycleError(stairs.alpha, ordered.callers_order(stairs.loads), tuple(moves[start:]))
        seen[signature].append(len(moves))
        move = stairs.next_move()


def _narrate(game: Game, changes: Sequence[tuple[int | None, int]]) -> tuple[tuple[Step, ...], tuple[int, ...]]:
    """Attach players and costs. Of the players on a resource, the last to come is the one who moves."""
    users: list[list[int]] = [[] for _ in range(game.resources)]
    having = Counter({0: game.resources})  # how many resources have each load
    top = 0
    profile: list[int] = []
    steps = []

    def cost(r: int) -> Number:
        congestion = game.congestion(r, len(users[r]))
        return congestion + game.budget / having[top] if len(users[r]) == top else congestion

    for source, target in changes:
        if source is None:
            player, before = len(profile), None
            profile.append(target)
        else:
            before, player = cost(source), users[source].pop()
            having.update({len(users[source]) + 1: -1, len(users[source]): 1})
            if not having[top]:
                top -= 1
            profile[player] = target
        users[target].append(player)
        having.update({len(users[target]) - 1: -1, len(users[target]): 1})
        top = max(top, len(users[target]))
        steps.append(Step(player, source, target, before, cost(target)))
    return tuple(steps), tuple(profile)
