"""A counterexample as a query, which the provers confirm and a reader can replay."""

from solver import Algebraic, K
from verify.evidence.refuting.search import SmallGames
from verify.kernel.answers import Ask, Asked, put
from verify.kernel.counterexamples import Counterexample, denial
from verify.kernel.evaluation import Unevaluable

_MOST_RESOURCES, _GREATEST_LOAD = 16, 50
_SECONDS = 5.0


def record_of(found: Counterexample, ask: Ask) -> Asked | None:
    """None for a run, a large game, or numbers in K. The kernel's evaluation decides, and this only records it."""
    model, formulas = found.model, denial(found.statement)
    numbers = [*model.coefficients, model.budget, model.epsilon]
    for value in model.values.values():
        numbers += value if isinstance(value, list | tuple) else [value]
    loads = [load for variable, value in model.values.items() if variable.sort == "Loads" for load in value]
    greatest = max([6, *loads, *map(len, model.curves)])
    is_small = len(model.coefficients) <= _MOST_RESOURCES and greatest <= _GREATEST_LOAD
    has_k = any(isinstance(number, Algebraic) for number in numbers)
    if found.run or not is_small or has_k or (isinstance(model.alpha, Algebraic) and model.alpha != K):
        return None
    try:
        asked = put(SmallGames(formulas, len(model.coefficients), greatest, model.alpha).pinned(model), ask, _SECONDS)
    except Unevaluable:
        return None
    return asked if asked.z3.status == "sat" else None  # the search's bounds, or its rational for K, may exclude it
