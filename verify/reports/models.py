"""A counterexample, a witness or a run, as a part of report.json. Resources are numbered from 1."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from proofs.logic.computations import Computation
from proofs.logic.nodes import subterms
from proofs.logic.notation import Notation
from proofs.logic.processes import Step
from proofs.logic.statements import Algebra
from proofs.logic.terms import RESOURCES, Term, symbols_of
from proofs.model.game import BUDGET, PLAYERS, coefficient
from solver import Game, InputError
from solver.files.games import game_document
from solver.numbers.field import exact_text
from verify.evidence.refuting.sampling import equations
from verify.evidence.replay import game_of
from verify.kernel.counterexamples import Counterexample, denial
from verify.kernel.evaluation import OUTSIDE, Evaluator, Unevaluable, Values
from verify.kernel.verdicts import Check
from verify.reports.formulas import Document

STRAYED = "a value at an index that is no resource"


def _plain(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    return value if isinstance(value, int) else exact_text(value)


def _named(values: Values, written: Notation) -> Document:
    return {written(v) + (".load" if v.sort == "Loads" else ""): _plain(value) for v, value in values.items()}


def model_document(check: Check) -> Document | None:
    if not check.disproved:
        return None
    statement, found, asked = check.task.statement, check.evidence.counterexample, check.evidence.asked
    if isinstance(statement, Computation):
        return {"values": {"computed": statement.outcome.text}}
    shown = [variable for variable in (*statement.variables, BUDGET) if variable.data in symbols_of(statement.formula)]
    if found is None:  # an irrational one, as z3 rounds it
        assert asked is not None
        names = {str(v): name for v, name in asked.query.constants.items() if v in set(shown) or v.op == "at"}
        return {"values": {label: asked.z3.model.get(name, "0") for label, name in names.items() if label != "m"}}
    if isinstance(statement, Algebra) and _is_about_numbers(found):
        evaluator = Evaluator(found.model)
        return {"values": {str(v): str(_plain(evaluator(v))) for v in shown if v is not RESOURCES}}
    return _with_its_game(found, found.model.values)


def _is_about_numbers(found: Counterexample) -> bool:
    has_tables = any(isinstance(value, list | tuple) for value in found.model.values.values())
    return not has_tables and not found.model.curves and coefficient.data not in symbols_of(found.statement.formula)


def _notation(found: Counterexample) -> Notation:
    statement = found.statement
    return Notation([*statement.given, statement.goal, *found.model.values])


def _game(found: Counterexample) -> Game:
    """With as many players as its first profile has, or as the statement asks of a profile that does not exist."""
    game, evaluator = game_of(found.model), Evaluator(found.model)
    if all(variable.sort != "Loads" for variable in found.model.values):
        for left, right in equations(subterms(denial(found.statement))):
            if left.data is PLAYERS and right.sort == "Int":
                with suppress(Unevaluable, InputError):
                    return Game(evaluator(right), game.coefficients, game.budget)
    return game


def _with_its_game(found: Counterexample, values: Values) -> Document:
    """Its "game" is a game file."""
    model = found.model
    document = {"game": game_document(_game(found)), "alpha": exact_text(model.alpha)}
    if model.epsilon:
        document["epsilon"] = exact_text(model.epsilon)
    named = _named(values, _notation(found))
    named |= {f"curve({r}, 0…)": _plain(costs) for r, costs in enumerate(model.curves, 1)}
    if found.strayed:
        named[STRAYED] = OUTSIDE
    return document | {"values": named}


def run_document(found: Counterexample) -> Document:
    """`values` are the fixed ones, and those of the statement's other variables."""
    run, written = found.run, _notation(found)
    assert run is not None
    start, *moves = found.model.moves
    others = {v: value for v, value in found.model.values.items() if v not in set(run.process.state)}
    return {
        "process": str(run.process.name),
        "breaks": str(found.statement.name),
        **_with_its_game(found, others),
        "start": _named(start.choices, written),
        "states": [_named(state, written) for state in run.states],
        "steps": [{"name": str(move.step.name), "choices": _named(move.choices, written)} for move in moves],
        "loop": run.loop,
    }


def step_document(found: Counterexample, step: Step, state: tuple[Term, ...]) -> Document:
    """The state before and after a step, as far as the model has values for it."""
    evaluator, written = Evaluator(found.model), _notation(found)
    before = {variable: found.model.values[variable] for variable in state if variable in found.model.values}
    after: dict[Term, Any] = dict(before)
    for variable, value in step.values.items():
        after.pop(variable, None)
        with suppress(Unevaluable):
            after |= evaluator.after(Step(name=step.name, when=step.when, then={variable: value}), {})
    ordered: Mapping[Term, Any] = {variable: after[variable] for variable in state if variable in after}
    return {"name": str(step.name), "before": _named(before, written), "after": _named(ordered, written)}
