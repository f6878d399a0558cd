"""What the answers of other people's solvers must satisfy."""

from collections.abc import Callable
from typing import Any

from solver import Evaluation, Game, InputError, Number, best_equilibrium, evaluate
from solver.numbers.field import exact_text, parts_of
from solver.numbers.parsing import show
from verify.fuzzer.checks.failures import Failure, Property, Tally
from verify.fuzzer.checks.reference import is_enumerable
from verify.fuzzer.report import profile_text
from verify.strategies.drafts import draft_of


def is_whole(game: Game) -> bool:
    return all(parts_of(number)[1:] == (0, 0, 1) for number in draft_of(game).numbers)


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
            move, names = result.move, (game.name(result.move.source), game.name(result.move.target))
            costs = exact_text(move.cost_before), exact_text(move.cost_after)
            details: dict[str, object] = dict(
                zip(("source", "target", "cost_before", "cost_after"), (*names, *costs), strict=True)
            )
            mover = "" if move.group is None else f" of a player in groups[{move.group}]"
            raise Failure(
                "wrong answer",
                f"the solver's {profile_text(answer := answer_document(result))} reach only α = {show(result.alpha)}. "
                f"The improving move{mover}, from {names[0]} to {names[1]}, "
                f"lowers the cost from {costs[0]} to {costs[1]}",
                answer=answer,
                move=details | ({"group": move.group} if mover else {}),
            )

    return Property("solver", check, applies)


def right_answer(game: Game) -> Evaluation:
    return best_equilibrium(game, method="exhaustive" if is_enumerable(game) else "optimal")


def answer_document(result: Evaluation) -> dict[str, Any]:
    rows = {"group_loads": result.group_loads} if result.group_loads else {}
    return {"loads": result.loads, **rows, "alpha": exact_text(result.alpha)}
