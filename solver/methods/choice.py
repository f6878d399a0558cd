"""One front for the three methods that search all profiles."""

from typing import Literal, get_args

from solver.arguments import check_callback, choice, flag, instance, time_limit
from solver.errors import InputError
from solver.game import Game, GroupLoads, Loads
from solver.methods.bounds import Bounds, Progress
from solver.methods.boxes.search import search_boxes
from solver.methods.optimal.search import optimal_loads
from solver.numbers.parsing import at_least
from solver.solution import Solution
from solver.stability import evaluate

Method = Literal["optimal", "configurations", "exhaustive"]
_METHODS = get_args(Method)


def best_equilibrium(
    game: Game,
    *,
    method: Method = "optimal",
    additive: bool = False,
    timeout: object = None,
    enough: object = None,
    progress: Progress | None = None,
) -> Solution:
    """A profile with the least α, or with the least ε if `additive`.

    The other options are for the search that a game with curves or groups may need. It ends after `timeout` seconds, or
    at a value of at most `enough`; the result may then have a `lower_bound` and not be `optimal`. `progress` is called
    often, with the lower and the upper bound.

    >>> best = best_equilibrium(Game(5, [0, 2, 5], budget=6))
    >>> best.loads, best.alpha, best.optimal
    ((2, 2, 1), Fraction(7, 6), True)
    """
    instance(game, "game", Game)
    name, additive = choice(method, "method", _METHODS), flag(additive, "additive")
    seconds = None if timeout is None else time_limit(timeout)
    target = None if enough is None else at_least(enough, "enough", 0 if additive else 1)
    check_callback(progress, "progress")
    if seconds is not None and name != "optimal":
        raise InputError(f"timeout: only the method optimal takes one; {name} refuses a large game at once")
    loads: Loads | GroupLoads
    if name == "configurations":
        from solver.methods.configurations import least

        loads = least(game, additive=additive)
    elif name == "exhaustive":
        from solver.methods.exhaustive import exhaustive_optimum  # imports numpy

        loads = exhaustive_optimum(game, additive=additive)[0]
    elif game.linear:
        loads = optimal_loads(game, additive=additive)
    else:
        bounds = Bounds(additive=additive, enough=target, timeout=seconds, progress=progress)
        if game.restricted:
            from solver.methods.engine.search import search_by_engine

            search_by_engine(game, bounds)
        else:
            search_boxes(game, bounds)
        return bounds.solution()
    return Solution(**vars(evaluate(game, loads)), method=name, optimal=True, additive=additive)


def find_equilibrium(game: Game, alpha: object = 1, *, method: Method = "optimal") -> Solution | None:
    """An α-equilibrium. None means that there is none; these methods never give up.

    >>> game = Game(5, [0, 2, 5], budget=6)
    >>> find_equilibrium(game) is None, find_equilibrium(game, alpha="7/6").loads
    (True, (2, 2, 1))
    """
    factor = at_least(alpha, "alpha", 1)
    if choice(method, "method", _METHODS) != "configurations":
        best = best_equilibrium(game, method=method, enough=factor)
        if best.alpha > factor and not best.optimal:
            raise RuntimeError("the search engine gave no answer")
        return best if best.alpha <= factor else None
    from solver.methods.configurations import decide

    if (loads := decide(instance(game, "game", Game), alpha=factor)) is None:
        return None
    result = evaluate(game, loads)
    return Solution(**vars(result), method="configurations", optimal=result.alpha == 1)
