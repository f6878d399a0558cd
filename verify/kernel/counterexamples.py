"""`Counterexample`: a model in which a statement is false. It cannot be made of any other model.

A search proposes the model, and is not trusted. Making a `Counterexample` checks, by exact evaluation, that:

1. each value is an exact one, of its variable's sort;
2. the game satisfies the formulas of `SETTING`;
3. the moves, if there are any, are a run of their process;
4. the statement's premises are true and its goal is false.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from types import MappingProxyType
from typing import Any

from proofs.logic.fields import settle
from proofs.logic.nodes import TABLES, Sort
from proofs.logic.processes import Process
from proofs.logic.statements import Statement
from proofs.logic.terms import Term, all_of, conjuncts, new_variable, opened, without_parameters
from proofs.logic.vocabulary import is_resource, law
from proofs.model.game import ALPHA, EPSILON, SETTING
from solver import Algebraic
from verify.kernel.evaluation import Evaluator, Model, Run, Unevaluable, Values, asserted, denied, is_too_long

_SOME_REALS = (Fraction(-3, 2), 0, 2)


class Rejected(Exception):
    """The model is no counterexample, for the reason given."""


@cache
def denial(statement: Statement) -> tuple[Term, ...]:
    """Formulas that hold only where the statement is false. What they say exists has become a new variable."""
    premises = all_of(*map(law, statement.variables), *statement.given)
    return tuple(dict.fromkeys(_with_witnesses([*asserted(premises), *denied(statement.goal)])))


def _with_witnesses(formulas: Sequence[Term]) -> Iterator[Term]:
    for formula in formulas:
        if formula.op == "not" and formula.args[0].op == "every":
            quantifier = formula.args[0]
            yield from _with_witnesses(denied(opened(quantifier, [new_variable(v) for v in quantifier.data])))
        else:
            yield formula


@dataclass(frozen=True, eq=False)
class Counterexample:
    """With a `run`, the state variables have the values of its last state. Raises `Rejected`."""

    statement: Statement
    model: Model
    run: Run | None = field(init=False)
    strayed: bool = field(init=False)  # it rests on a value at an index that is no resource

    def __post_init__(self) -> None:
        try:
            model = replace(self.model, values=MappingProxyType(dict(self.model.values)))
            _check_sorts(model)
            _check_setting(model)
            run = None if model.process is None else _replayed(model, model.process)
            if run is not None:
                model = replace(model, values=MappingProxyType({**model.values, **run.states[-1]}))
            evaluator = Evaluator(model)
            evaluator.run = run
            for formula in (law(ALPHA), law(EPSILON), *denial(self.statement)):
                _require(evaluator(formula), "the statement is true there")
        except Unevaluable:
            raise Rejected("no finite calculation shows that the statement is false there") from None
        _require(run is None or not evaluator.strayed, "a run's states have values only at the resources")
        settle(self, model=model, run=run, strayed=evaluator.strayed)


def _require(condition: bool, otherwise: str) -> None:
    if not condition:
        raise Rejected(otherwise)


def _is_of(sort: Sort, value: Any, resources: int) -> bool:
    if sort in TABLES:
        entry: Sort = "Int" if sort == "Loads" else "Real"
        is_a_row = isinstance(value, list | tuple) and len(value) == resources
        return is_a_row and all(_is_of(entry, each, resources) for each in value)
    return type(value) in {"Bool": (bool,), "Int": (int,), "Real": (int, Fraction, Algebraic)}[sort]


def _check_sorts(model: Model) -> None:
    m = len(model.coefficients)
    _require(m >= 1, "it has no resource")
    _require(not model.curves or (len(model.curves) == m and all(model.curves)), "a resource has no curve")
    on_curves = [cost for costs in model.curves for cost in costs]
    for value in (*model.coefficients, model.budget, model.alpha, model.epsilon, *on_curves):
        _require(_is_of("Real", value, m), "a number of the game is not exact")
        _require(not is_too_long(value), "a number of the game is too long")
    for values in (model.values, *(move.choices for move in model.moves)):
        for variable, value in values.items():
            _require(variable.is_variable, f"{variable} is no variable")
            _require(_is_of(variable.sort, value, m), f"{variable} cannot be a value of another sort")
            _require(not is_too_long(value), f"the value of {variable} is too long")


def _check_setting(model: Model) -> None:
    """Each statement of the setting is evaluated for all values at which the model could differ from a game."""
    evaluator = Evaluator(model)
    for statement in SETTING.values():
        for values in _where_it_applies(statement, evaluator):
            _require(evaluator(statement.goal, values), f"it is no game, since this fails: {statement.name}")


def _where_it_applies(statement: Statement, evaluator: Evaluator) -> list[Values]:
    """Values that satisfy its premises. Each premise is evaluated as soon as its variables have values."""
    variables = without_parameters(statement.variables)
    found: list[Values] = [{}]
    for place, variable in enumerate(variables):
        later = variables[place + 1 :]
        ready = [term for term in conjuncts(*statement.given) if variable in term.free and term.free.isdisjoint(later)]
        options, premise = _values_to_try(variable, statement, evaluator.model), all_of(*ready)
        extended = ({**values, variable: option} for values in found for option in options)
        found = [values for values in extended if evaluator(premise, values)]
    return found


def _values_to_try(variable: Term, statement: Statement, model: Model) -> Sequence[Any]:
    if variable.sort == "Loads":
        everywhere = (model.values, *(move.choices for move in model.moves))
        return [value for values in everywhere for each, value in values.items() if each.sort == "Loads"]
    if variable.sort == "Real":  # the arguments of division and rounding, which the model does not choose
        return _SOME_REALS
    if set(conjuncts(is_resource(variable))) <= set(conjuncts(*statement.given)):
        return range(1, len(model.coefficients) + 1)
    return range(max(map(len, model.curves), default=1))  # loads; beyond these, no curve changes


def _replayed(model: Model, process: Process) -> Run:
    """The states are computed here, from the process's own formulas. The model gives only the choices."""
    evaluator = Evaluator(model)
    _require(bool(model.moves), "a run needs a start")
    _require(all(evaluator(law(variable)) for variable in process.fixed), "a fixed variable is out of range")
    states: list[Values] = []
    for step, choices in model.moves:
        _require(step in process.steps if states else step is process.first, f"{step.name} is no step here")
        _require(set(choices) == set(process.chosen(step)), f"{step.name} chooses other variables")
        before = states[-1] if states else {}
        is_possible = evaluator(all_of(*map(law, choices), step.when), {**before, **choices})
        _require(is_possible, f"step {len(states)} is not possible")
        states.append({**before, **evaluator.after(step, {**before, **choices})})
    _require(not evaluator.strayed, "a run's states have values only at the resources")
    return Run(process, tuple(states))
