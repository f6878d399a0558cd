"""The exact value of a term in a concrete game: a `Model` is the game with values, and an `Evaluator` computes.

Every abbreviation is evaluated by its own definition, so this file knows nothing of costs or equilibria. A formula
about all numbers or all runs may have no value that a finite calculation can find. It then raises `Unevaluable`,
unless the rest of the formula settles the matter: "false and P" is false, whatever P is.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, pairwise, product
from typing import Any, NamedTuple

from proofs.logic.nodes import TABLES
from proofs.logic.processes import AboutRuns, Process, Step
from proofs.logic.terms import COMPARISONS, MOST_BITS, OPERATORS, RESOURCES, ROOT, Symbol, Term
from proofs.model.game import ALPHA, BUDGET, EPSILON, PLAYERS, coefficient, curve, floor, quotient
from solver import K
from solver.numbers.field import Exact, divide, parts_of

OUTSIDE = -1  # nothing is known of an index that is no resource; this value obeys none of the rules for those that are
MOST_VALUES = 20_000  # that one quantifier or sum may range over

Values = Mapping[Term, Any]  # for a table, a tuple with an entry for each resource
_Scope = Mapping[Term, Any]  # for a table, a function


class Unevaluable(Exception):
    """The formula speaks of all numbers, of all runs, or of too many or too large values."""


class TakenStep(NamedTuple):
    step: Step
    choices: Values


@dataclass(frozen=True, kw_only=True)
class Model:
    """A game, α and ε, and a value for each variable. Nothing here is checked; see counterexamples.py.

    `curves` lists each resource's costs from load 0 on, and the last one stays. Without them, every curve is 0.
    With a `process`, the `moves` are a run of it, its start first.
    """

    coefficients: Sequence[Exact]
    budget: Exact
    alpha: Exact = 1
    epsilon: Exact = 0
    curves: Sequence[Sequence[Exact]] = ()
    values: Values = field(default_factory=dict)
    process: Process | None = None
    moves: Sequence[TakenStep] = ()


@dataclass(frozen=True)
class Run:
    """The first states of a run. If the last one has occurred before, the run can go round for ever."""

    process: Process
    states: Sequence[Values]

    @property
    def loop(self) -> int | None:
        """The index of the earlier state that the last one repeats."""
        *earlier, last = self.states
        return next((index for index, state in enumerate(earlier) if state == last), None)


def denied(formula: Term) -> list[Term]:
    """Formulas that together say that this one is false."""
    if formula.op == "=>":
        return [*asserted(formula.args[0]), *denied(formula.args[1])]
    if formula.op == "or":
        return [each for part in formula.args for each in denied(part)]
    if formula.op == "not":
        return asserted(formula.args[0])
    return [~formula]


def asserted(formula: Term) -> list[Term]:
    """Formulas that together say that this one is true."""
    if formula.op == "and":
        return [each for part in formula.args for each in asserted(part)]
    if formula.op == "not":
        return denied(formula.args[0])
    return [formula]


def is_too_long(value: Any) -> bool:
    """Whether this number, or an entry of this table, is longer than a formula or a report can hold."""
    if isinstance(value, list | tuple):
        return any(map(is_too_long, value))
    return any(part.bit_length() > MOST_BITS for part in parts_of(value))


def load_vectors(players: int, resources: int) -> Iterator[tuple[int, ...]]:
    """Every way to seat the players: line them up, and put a bar between one resource and the next."""
    places = players + resources - 1
    for bars in combinations(range(places), resources - 1):
        yield tuple(right - left - 1 for left, right in pairwise((-1, *bars, places)))


class Evaluator:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.resources = range(1, len(model.coefficients) + 1)
        self.run: Run | None = None  # whoever sets it vouches that it is a run, at the model's fixed values
        self.strayed = False  # whether it has read a value at an index that is no resource
        self._function_of = cache(self._as_function)
        self._known: dict[tuple[Any, ...], Any] = {
            (ROOT.data,): K,
            (BUDGET.data,): model.budget,
            (coefficient.data,): self._function_of(coefficient, tuple(model.coefficients)),
        }
        game = {RESOURCES: len(self.resources), ALPHA: model.alpha, EPSILON: model.epsilon}
        self._scope = self._read(model.values) | game

    def __call__(self, term: Term, more: Values | None = None) -> Any:
        """The term's value, with `more` values for variables. A table's is a function."""
        return self._value(term, self._scope | self._read(more) if more else self._scope)

    def after(self, step: Step, values: Values) -> dict[Term, Any]:
        """The new values that the step gives, from these values of the state and the choices."""
        result = {}
        for variable, term in step.values.items():
            value = self(term, values)
            entries = tuple(map(value, self.resources)) if variable.sort in TABLES else (value,)
            if is_too_long(entries):  # a step that squares a number would soon fill the memory
                raise Unevaluable
            result[variable] = entries if variable.sort in TABLES else value
        return result

    def _read(self, values: Values) -> dict[Term, Any]:
        return {v: self._function_of(v, tuple(value)) if v.sort in TABLES else value for v, value in values.items()}

    def _as_function(self, _variable: Term, entries: tuple[Any, ...]) -> Callable[[int], Any]:
        """Each variable has functions of its own: two tables with the same entries may differ at other indices."""
        return lambda index: entries[index - 1] if index in self.resources else self._outside()

    def _outside(self) -> int:
        self.strayed = True
        return OUTSIDE

    def _value(self, term: Term, scope: _Scope) -> Any:
        op, args = term.op, term.args
        if op == "apply":
            if term in scope:
                return scope[term]
            return self._application(term.data, [self._value(arg, scope) for arg in args])
        if op == "const":
            return term.data
        if op in OPERATORS:
            return OPERATORS[op](self._value(args[0], scope), self._value(args[1], scope))
        if op == "at":
            return self._value(args[0], scope)(self._value(args[1], scope))
        if op == "not":
            return not self._value(args[0], scope)
        if op == "and":  # no part is false
            return not self._some_has((arg, scope, False) for arg in args)
        if op == "or":
            return self._some_has((arg, scope, True) for arg in args)
        if op == "=>":
            return self._some_has([(args[0], scope, False), (args[1], scope, True)])
        if op == "ite":
            return self._value(args[1] if self._value(args[0], scope) else args[2], scope)
        return self._binder(term, scope)

    def _some_has(self, cases: Iterable[tuple[Term, _Scope, bool]]) -> bool:
        """Whether some formula has, in its scope, the truth value beside it. "No" needs a value for each."""
        is_certain = True
        for formula, scope, wanted in cases:
            try:
                if self._value(formula, scope) == wanted:
                    return True
            except Unevaluable:
                is_certain = False
        if not is_certain:
            raise Unevaluable
        return False

    # Binders

    def _binder(self, term: Term, scope: _Scope) -> Any:
        body = term.args[-1]

        def at(*indices: int) -> _Scope:
            return {**scope, **dict(zip(term.data, indices, strict=True))}

        if term.op == "table":
            return cache(lambda index: self._value(body, at(index)))
        if term.op == "every":
            return self._holds_for_every(term, scope)
        indices = range(1, self._value(term.args[0], scope) + 1)
        if indices.stop > MOST_VALUES:
            raise Unevaluable
        if term.op == "forall":
            return not self._some_has((body, at(*each), False) for each in product(indices, repeat=len(term.data)))
        values = [self._value(body, at(index)) for index in indices]
        return sum(values) if term.op == "sum" else max([0, *values])

    def _holds_for_every(self, term: Term, scope: _Scope) -> bool:
        """Values that make it false must satisfy its denial. If that bounds them, they can all be tried."""
        body = term.args[0]
        scopes, conditions = [scope], denied(body)
        for place, variable in enumerate(term.data):
            unset, wider = term.data[place:], list[_Scope]()
            for each in scopes:
                wider += ({**each, variable: value} for value in self._candidates(unset, conditions, each))
                if len(wider) > MOST_VALUES:
                    raise Unevaluable
            scopes = wider
        if self._some_has((body, each, False) for each in scopes):
            return False
        if self.strayed:  # the profiles that were tried differ only at the resources
            raise Unevaluable
        return True

    def _candidates(self, unset: Sequence[Term], conditions: Sequence[Term], scope: _Scope) -> Sequence[Any]:
        """Every value of the first unset variable that the conditions may allow."""
        variable = unset[0]
        if variable.sort == "Bool":
            return [False, True]
        if variable.sort == "Table":
            raise Unevaluable
        size = PLAYERS(variable) if variable.sort == "Loads" else variable
        lows: list[Any] = [0] if variable.sort == "Loads" else []
        highs: list[Any] = []
        for comparison in (each for each in conditions if each.op in COMPARISONS):
            op, (left, right) = comparison.op, comparison.args
            if left is size and right.free.isdisjoint(unset):
                highs.append(self._value(right, scope))
                if op == "=":
                    lows.append(highs[-1])
            if right is size and left.free.isdisjoint(unset):
                lows.append(self._value(left, scope))
                if op == "=":
                    highs.append(lows[-1])
        if not lows or not highs:
            raise Unevaluable
        return self._between(variable, max(lows), min(highs))

    def _between(self, variable: Term, low: Exact, high: Exact) -> Sequence[Any]:
        if variable.sort == "Real":
            if low < high:
                raise Unevaluable
            return [low]
        whole = range(math.floor(low), math.floor(high) + 1)
        if whole.stop - whole.start > MOST_VALUES:
            raise Unevaluable
        if variable.sort == "Int":
            return whole
        m = len(self.resources)
        if sum(math.comb(players + m - 1, m - 1) for players in whole) > MOST_VALUES:
            raise Unevaluable
        return [self._function_of(variable, loads) for players in whole for loads in load_vectors(players, m)]

    # Symbols

    def _application(self, symbol: Symbol, args: list[Any]) -> Any:
        if isinstance(symbol, AboutRuns):
            return self._about_runs(symbol, args)
        key = (symbol, *args)
        found = self._known.get(key)
        if found is None:
            found = self._known[key] = self._meaning(symbol, args)
        return found

    def _meaning(self, symbol: Symbol, args: list[Any]) -> Any:
        if symbol.body is not None:
            return self._value(symbol.body, dict(zip((*symbol.parameters, *symbol.implicit), args, strict=True)))
        if symbol is quotient:
            if not args[1]:
                raise Unevaluable
            return divide(*args)
        if symbol is floor:
            return math.floor(args[0])
        if symbol is curve:
            return self._curve(*args)
        raise Unevaluable  # a variable without a value

    def _curve(self, resource: int, load: int) -> Any:
        if resource not in self.resources or load < 0:
            return self._outside()
        costs = self.model.curves[resource - 1] if self.model.curves else [0]
        return costs[min(load, len(costs) - 1)]

    def _about_runs(self, symbol: AboutRuns, args: list[Any]) -> bool:
        """One run can show that its last state is reachable, and that not all runs end, or end soon. Nothing else."""
        run, process = self.run, symbol.process
        own, fixed = args[: len(symbol.parameters)], args[len(symbol.parameters) :]
        if run is None or run.process is not process or fixed != [self._scope.get(v) for v in process.fixed]:
            raise Unevaluable
        last = self._read(run.states[-1])
        if symbol is process.reachable.data and own == [last[variable] for variable in process.state]:
            return True
        if symbol is process.ends.data and run.loop is not None:
            return False
        if symbol is process.ends_within and (run.loop is not None or len(run.states) - 1 > own[0]):
            return False
        raise Unevaluable
