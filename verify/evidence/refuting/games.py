"""The games and the profiles on which a statement is tried: small ones first, and many that are aimed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, count
from random import Random
from typing import NamedTuple

from proofs.logic.nodes import TABLES
from solver import Game, best_equilibrium, evaluate, incremental_equilibrium, social_optimum
from solver.numbers.field import Exact
from verify.evidence.replay import plain
from verify.kernel.evaluation import Model

Loads = tuple[int, ...]

_OWN_GAMES = 150  # after these, the fuzzer's aimed games take every other turn
_MOST_MOVES, _MOST_ADDED = 20, 100


class Numbers(NamedTuple):
    players: int
    coefficients: Sequence[Exact]
    budget: Exact


# These have no exact equilibrium, or a dear one, or Algorithm 1 has to move players in them.
_HARD = (
    Numbers(5, (0, 2, 5), 6),
    Numbers(5, (0, 348, 835), 1000),
    Numbers(6, (0, 0, 0, 5, 5, 5), 6),
    Numbers(7, (1, 4, 4, 10, 10), 9),
    Numbers(7, (0, 4, 15), 18),
    Numbers(4, (0, 1, 15), 24),
    Numbers(6, (0, 1, 3, 29), 50),
)


def games(dice: Random, sizes: Sequence[int]) -> Iterator[Numbers]:
    """Without end, each with one of the `sizes` as its number of resources."""
    aimed = _aimed()
    for turn in count():
        m = dice.choice(sizes[: 2 + turn // 6])
        if turn > _OWN_GAMES and turn % 2:
            yield _resized(next(aimed), sizes, m)
        elif turn % 5 == 4:
            yield _resized(_HARD[turn // 5 % len(_HARD)], sizes, m)
        else:
            players = dice.randint(1, min(3 + turn // 4, max(12, 2 * m)))
            yield Numbers(players, *_costs(dice, m))


def _costs(dice: Random, m: int) -> tuple[list[int], int]:
    kind, budget = dice.randrange(6), dice.choice([1, 2, 3, 4, 6, 6, 12])
    if kind == 0:
        return [dice.choice([0, 1, 1, 2])] * m, budget
    if kind == 1:  # some resources are free, and the others just below or at the budget
        free = dice.choice([m // 2, dice.randint(1, m)])
        return [0] * free + [dice.choice([5, 5, 6, 3])] * (m - free), 6
    if kind == 2:
        return list(accumulate(dice.randint(1, 3) for _ in range(m))), dice.choice([budget, 10 * budget])
    if kind == 3:
        return sorted(dice.choice([0, 1, dice.randint(0, 30)]) for _ in range(m)), dice.randint(1, 40)
    return sorted(dice.randint(0, 6) for _ in range(m)), budget


def _resized(game: Numbers, sizes: Sequence[int], m: int) -> Numbers:
    """As it is, if its size is allowed. Otherwise it loses resources, or gains some that are too dear to use."""
    if len(game.coefficients) in sizes:
        return game
    too_dear = 2 * (game.budget + game.players * game.coefficients[-1])
    return game._replace(coefficients=[*game.coefficients, *[too_dear] * m][:m])


def _aimed() -> Iterator[Numbers]:
    from verify.strategies import integer_games  # these import Hypothesis, which takes a moment
    from verify.strategies.seeded import drawn

    for game in drawn(integer_games(digits=4), 1):
        if game is not None:
            yield Numbers(game.players, sorted(map(plain, game.coefficients)), plain(game.budget))


def grown(model: Model, resources: int) -> Iterator[Model]:
    """With more resources: empty ones that are too dear to use, or copies of the last one."""
    more = resources - len(model.coefficients)
    if not 0 < more <= _MOST_ADDED:
        return
    tables = {variable: tuple(value) for variable, value in model.values.items() if variable.sort in TABLES}
    most = max([1, *(max(value) for variable, value in tables.items() if variable.sort == "Loads")])
    on_curves = [costs[-1] for costs in model.curves]
    too_dear = 4 * max([(most + 1) * model.coefficients[-1], *on_curves]) + 4 * model.budget
    yield replace(
        model,
        coefficients=(*model.coefficients, *[too_dear] * more),
        curves=(*model.curves, *[(too_dear,)] * more) if model.curves else (),
        values={**model.values, **{variable: (*value, *[0] * more) for variable, value in tables.items()}},
    )
    yield replace(
        model,
        coefficients=(*model.coefficients, *[model.coefficients[-1]] * more),
        curves=(*model.curves, *[model.curves[-1]] * more) if model.curves else (),
        values={**model.values, **{variable: (*value, *[value[-1]] * more) for variable, value in tables.items()}},
    )


def curves(dice: Random, coefficients: Sequence[Exact], players: int) -> list[list[Exact]]:
    """Costs from load 0 on: mostly with jumps and flat stretches, and sometimes the linear ones."""
    loads = range(min(players, 10) + 3)
    if dice.random() < 0.2:
        return [[a * load for load in loads] for a in coefficients]
    return [list(accumulate(dice.choice([0, 0, 1, 2, 5]) for _ in loads)) for _ in coefficients]


def profiles(dice: Random, game: Game, players: int, others: Sequence[Loads], *, stable: bool) -> Iterator[Loads]:
    """Loads for so many players. If they are wanted `stable`, the solver's own answers come first."""
    m = game.resources

    def seated() -> Loads:
        cuts = [0, *sorted(dice.randint(0, players) for _ in range(m - 1)), players]
        return tuple(cuts[r + 1] - cuts[r] for r in range(m))

    def by_solver() -> Iterator[Loads]:
        if players >= 1:
            sized = game if game.players == players else Game(players, game.coefficients, game.budget)
            answers = list(_answers(sized))
            dice.shuffle(answers)
            yield from answers
            yield _settled(sized, seated())

    if stable:
        yield from by_solver()
    yield seated()
    yield tuple(sorted(seated(), reverse=True))
    if not stable:
        yield from by_solver()
    yield from (loads for loads in others if sum(loads) == players)
    each, left_over = divmod(players, m)
    yield (*[each + 1] * left_over, *[each] * (m - left_over))
    yield (players, *[0] * (m - 1))
    yield seated()


@lru_cache(maxsize=1000)
def _answers(game: Game) -> tuple[Loads, ...]:
    found = [social_optimum(game).loads, best_equilibrium(game).loads]
    if game.players <= 200:
        found.append(incremental_equilibrium(game).loads)
    return tuple(dict.fromkeys(tuple(loads) for loads in found))


def _settled(game: Game, start: Loads) -> Loads:
    """After improving moves, which lead to other equilibria than the solver's."""
    loads = list(start)
    for _ in range(_MOST_MOVES):
        move = evaluate(game, loads).move
        if move is None or move.factor <= 1:
            break
        loads[move.source] -= 1
        loads[move.target] += 1
    return tuple(loads)
