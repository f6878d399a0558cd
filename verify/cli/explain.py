"""Results in words."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from solver import Evaluation, Game, Number, Solution
from solver.curves import Table, slope_of
from solver.numbers.field import exact_text
from solver.numbers.parsing import show
from solver.stability import regret
from verify.cli.display import amount

_SHOWN_VALUES = 8  # of a list of costs


def costs_as_read(game: Game) -> Iterator[str]:
    """Each resource's cost, so that a user can compare it with what she meant."""
    yield f"The game has {game.players} players and the budget {exact_text(game.budget)}. At load x, before the attack:"
    for r, curve in enumerate(game.costs):
        if isinstance(curve, Table):
            values = [*map(exact_text, curve.values[:_SHOWN_VALUES])]
            if game.players > _SHOWN_VALUES:
                values[-2:] = ["…", exact_text(curve(game.players))]
            yield f"{game.name(r)} costs {', '.join(values)} at the loads 1 to {game.players}."
        elif len(curve.terms) > 1 and slope_of(curve) is None:
            first, last = (_rounded(curve(load)) for load in (1, game.players))
            yield f"{game.name(r)} costs {curve}, which is {first} at load 1 and {last} at load {game.players}."
        else:
            yield f"{game.name(r)} costs {curve}{'' if len(curve.terms) > 1 else ' at every load'}."


def _rounded(value: Number) -> str:
    """To two places, or as many as show a small cost's first digits."""
    places = 2
    while 0 < value * 10**places < 100:
        places += 1
    rounded = Fraction(round(value * 10**places), 10**places)
    decimal = show(rounded, places).split()[-1]
    return decimal if rounded == value else f"about {decimal}"


def explanation(game: Game, solution: Solution) -> Iterator[str]:
    """Each step of a traced run, then the move that comes closest to paying."""
    for step in solution.steps or ():
        player, target, price = step.player + 1, game.name(step.target), exact_text(step.cost_after)
        if step.source is None or step.cost_before is None:
            yield f"Player {player} arrives and takes {target}, where she pays {price}."
            continue
        factor = regret(step.cost_before, step.cost_after, additive=False)
        yield (
            f"Player {player} is unhappy: she pays {exact_text(step.cost_before)} on {game.name(step.source)} "
            f"and would pay {price} on {target}, a factor of {show(factor)}. She moves."
        )
    yield from best_move(game, solution, additive=solution.additive)


def best_move(game: Game, result: Evaluation, *, additive: bool = False) -> Iterator[str]:
    """The move with the largest factor, or with the largest gain if `additive`, and what is paid before and after."""
    move = result.additive_move if additive else result.move
    if move is None:
        yield f"With one resource{' for each group' if game.groups else ''} nobody can move."
        return
    after = list(result.loads)
    after[move.source] -= 1
    after[move.target] += 1
    source, target = game.name(move.source), game.name(move.target)
    opening = "The best move is" if move.gain > 0 else "Closest to moving is a player"
    yield f"{opening} from {source} to {target}{'' if move.group is None else f', in group {move.group + 1}'}."
    yield f"On {source} she pays {_bill(game, result.loads, move.source)}."
    yield f"On {target} she would pay {_bill(game, after, move.target)}."
    if move.gain <= 0:
        yield "She would gain nothing."
    else:
        factor = "no finite factor" if isinstance(move.factor, float) else f"a factor of {show(move.factor)}"
        yield f"She would gain {amount(game, move.gain)}, {factor}."


def _bill(game: Game, loads: Sequence[int], r: int) -> str:
    tied = list(loads).count(max(loads))
    if loads[r] < max(loads):
        attack = "no attack, as it is below the maximum"
    else:
        split = "it alone is most loaded" if tied == 1 else f"{tied} resources are most loaded"
        attack = f"{exact_text(game.attack_share(loads, r))} for the attack, as {split}"
    total, congestion = (amount(game, x, exact_text) for x in (game.cost(loads, r), game.congestion(r, loads[r])))
    return f"{total}: {congestion} for congestion at load {loads[r]}, and {attack}"
