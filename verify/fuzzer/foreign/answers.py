"""What the answers of other people's solvers must satisfy."""

import math
from collections.abc import Callable
from typing import Any

from solver import Evaluation, Game, InputError, Move, Number, best_equilibrium, evaluate
from solver.numbers.field import exact_text
from solver.numbers.parsing import show
from verify.fuzzer.checks.failures import Failure, Property, Tally
from verify.fuzzer.checks.reference import is_enumerable
from verify.fuzzer.report import profile_text
from verify.strategies.drafts import draft_of


def is_whole(game: Game) -> bool:
    """Whether all its numbers are integers."""
    return all(number == math.floor(number) for number in draft_of(game).numbers)


def answers_correctly(solver: Callable[[Game], Any], alpha: Number | None, accepts: Callable[[Game], bool]) -> Property:
    """The loads must be optimal, or an α-equilibrium. A game without one is not asked."""

    def applies(game: Game) -> bool:
        return accepts(game) and (alpha is None or right_answer(game).alpha <= alpha)

    def check(game: Game, _: Tally) -> None:
        loads = solver(game)
        try:
            result = evaluate(game, loads)
        except InputError as error:
            raise Failure("garbage", f"the solver's answer is no profile: {error}") from None
        if result.move and result.alpha > (alpha or right_answer(game).alpha):
            raise _wrong_answer(game, result, result.move)

    return Property("solver", check, applies)


def _wrong_answer(game: Game, result: Evaluation, move: Move) -> Failure:
    source, target = game.name(move.source), game.name(move.target)
    before, after = exact_text(move.cost_before), exact_text(move.cost_after)
    details: dict[str, object] = {"source": source, "target": target, "cost_before": before, "cost_after": after}
    mover = ""
    if move.group is not None:
        mover, details["group"] = f" of a player in groups[{move.group}]", move.group
    answer = result_document(result)
    message = (
        f"the solver's {profile_text(answer)} reach only α = {show(result.alpha)}. "
        f"The improving move{mover}, from {source} to {target}, lowers the cost from {before} to {after}"
    )
    return Failure("wrong answer", message, answer=answer, move=details)


def right_answer(game: Game) -> Evaluation:
    """The best profile, by enumeration where that is quick."""
    return best_equilibrium(game, method="exhaustive" if is_enumerable(game) else "optimal")


def result_document(result: Evaluation) -> dict[str, Any]:
    """A profile and its factor, as fuzz.json has them."""
    rows = {"group_loads": result.group_loads} if result.group_loads else {}
    return {"loads": result.loads, **rows, "alpha": exact_text(result.alpha)}
