"""Formulas evaluated on a concrete game, exactly. Costs and the choices of Algorithm 1 come from `solver`."""

import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise, product
from typing import Any

from proofs.logic.nodes import TABLES
from proofs.logic.notation import Notation
from proofs.logic.terms import OPERATORS, RESOURCES, ROOT, Symbol, Term
from proofs.model.game import ALPHA, BUDGET, EPSILON, LINEAR, coefficient, curve, floor, quotient
from solver import Game, K, Number, evaluate
from solver.files.games import game_document
from solver.methods.incremental import rules
from solver.numbers.field import divide, exact_text

OUTSIDE = -1  # nothing is known of an index that is no resource; this value obeys none of the rules for those that are
STRAYED = "a value at an index that is no resource"

Values = Mapping[Term, Any]

_FROM_SOLVER = {
    getattr(LINEAR, word): word
    for word in ("cost", "arrival_cost", "deviation_cost", "best_arrival", "best_response", "next_move", "equilibrium")
}


class Unevaluable(Exception):
    """The formula speaks of all numbers, of all runs, or of too many values to try."""


class World:
    """A game with sorted coefficients, α and ε, and a value for each variable: for a table, one for each resource.

    `curves` lists each resource's costs from load 0 on; the last one stays. With `by_solver=False` every abbreviation
    is evaluated by its formula, which tests compare.
    """

    def __init__(
        self,
        game: Game,
        values: Values,
        *,
        alpha: Number = K,
        epsilon: Number = Fraction(0),
        curves: Sequence[Sequence[Any]] = (),
        by_solver: bool = True,
    ) -> None:
        self.game, self.values, self.alpha, self.epsilon, self.curves = game, values, alpha, epsilon, curves
        self._by_solver, self._tables = by_solver, cache(self._table)
        self.strayed = False  # whether it has read a value at an index that is no resource
        self._known: dict[tuple[Any, ...], Any] = {
            (ROOT.data,): K,
            (BUDGET.data,): game.budget,
            (coefficient.data,): self._table(game.coefficients),
        }
        self._scope = {RESOURCES: game.resources, ALPHA: alpha, EPSILON: epsilon} | self._read(values)

    def __call__(self, term: Term, more: Values | None = None) -> Any:
        return self._value(term, self._scope | self._read(more) if more else self._scope)

    @property
    def is_a_game(self) -> bool:
        """Whether it obeys the setting, and each value is of its variable's sort."""
        rows = (self.game.coefficients, *self.curves)
        loads = [load for variable, value in self.values.items() if variable.sort == "Loads" for load in value]
        counts = [value for variable, value in self.values.items() if variable.sort == "Int"]
        rising = all(low <= high for row in rows for low, high in pairwise([0, *row]))
        whole = all(value == math.floor(value) for value in (*loads, *counts))
        return rising and whole and self.alpha >= 1 and self.epsilon >= 0 and all(load >= 0 for load in loads)

    def _table(self, entries: Sequence[Any]) -> Callable[[int], Any]:
        return lambda index: entries[index - 1] if 1 <= index <= len(entries) else self._outside()

    def _outside(self) -> int:
        self.strayed = True
        return OUTSIDE

    def _read(self, values: Values) -> dict[Term, Any]:
        return {v: self._tables(tuple(value)) if v.sort in TABLES else value for v, value in values.items()}

    def _value(self, term: Term, scope: Values) -> Any:
        op, args, value = term.op, term.args, self._value
        if op == "apply":
            return scope[term] if term in scope else self._apply(term.data, [value(arg, scope) for arg in args])
        if op == "const":
            return term.data
        if op in OPERATORS:
            return OPERATORS[op](value(args[0], scope), value(args[1], scope))
        if op == "at":
            return value(args[0], scope)(value(args[1], scope))
        if op in ("and", "or"):
            return (all if op == "and" else any)(value(arg, scope) for arg in args)
        if op == "not":
            return not value(args[0], scope)
        if op == "=>":
            return not value(args[0], scope) or value(args[1], scope)
        if op == "ite":
            return value(args[1] if value(args[0], scope) else args[2], scope)
        return self._binder(term, scope)

    def _binder(self, term: Term, scope: Values) -> Any:
        def at(*indices: int) -> Any:
            return self._value(term.args[-1], {**scope, **dict(zip(term.data, indices, strict=True))})

        if term.op == "table":
            return cache(at)
        if term.op == "every" or (last := self._value(term.args[0], scope)) > 10**4:
            raise Unevaluable
        values = (at(*indices) for indices in product(range(1, last + 1), repeat=len(term.data)))
        return all(values) if term.op == "forall" else sum(values) if term.op == "sum" else max([0, *values])

    def _apply(self, symbol: Symbol, args: list[Any]) -> Any:
        if (found := self._known.get(key := (symbol, *args))) is None:
            found = self._known[key] = self._meaning(symbol, args)
        return found

    def _meaning(self, symbol: Symbol, args: list[Any]) -> Any:
        if symbol.body is not None:
            scope = dict(zip((*symbol.parameters, *symbol.implicit), args, strict=True))
            answer = self._ask_solver(symbol, args, scope) if self._by_solver and symbol in _FROM_SOLVER else None
            return self._value(symbol.body, scope) if answer is None else answer
        if symbol is quotient:
            return divide(*args) if args[1] else 0
        if symbol is floor:
            return math.floor(args[0])
        if symbol is curve and self.curves:
            r, load = args
            costs = self.curves[r - 1] if 0 < r <= len(self.curves) and load >= 0 else [self._outside()]
            return costs[max(0, min(load, len(costs) - 1))]
        raise Unevaluable

    def _ask_solver(self, symbol: Symbol, args: list[Any], scope: Values) -> Any:
        """None where `solver` has no such notion, such as a move from an empty resource."""
        game, word, alpha, epsilon = self.game, _FROM_SOLVER[symbol], scope.get(ALPHA, 1), scope.get(EPSILON, 0)
        loads, indices = (
            [*map(args[0], range(1, game.resources + 1))],
            [r - 1 for r in args[1 : len(symbol.parameters)]],
        )
        if not all(0 <= r < game.resources for r in indices) or alpha < 1 or epsilon < 0:
            return None
        if word == "cost":
            return game.cost(loads, *indices)
        if word == "arrival_cost":
            return game.deviation_cost(loads, None, *indices)
        if word == "best_arrival":
            return rules.best_response(game, loads, None) == indices[0]
        if not (loads[indices[0]] if indices else any(loads)):
            return None
        if word == "deviation_cost":
            return game.deviation_cost(loads, *indices)
        if word == "best_response":
            return rules.best_response(game, loads, indices[0]) == indices[1]
        if word == "next_move":
            return None if epsilon else rules.next_move(game, loads, alpha) == tuple(indices)
        result = evaluate(Game(sum(loads), game.coefficients, game.budget), loads)
        return result.epsilon <= epsilon if alpha == 1 else None if epsilon else result.alpha <= alpha

    def document(self) -> dict[str, Any]:
        """For reports. "game" is a game file; resources are numbered from 1."""

        def plain(value: Any) -> Any:
            if isinstance(value, list | tuple):
                return [plain(entry) for entry in value]
            return value if isinstance(value, int) else exact_text(value)

        tolerance = {"alpha": exact_text(self.alpha), **({"epsilon": exact_text(self.epsilon)} if self.epsilon else {})}
        written = Notation(self.values)
        values = {written(v) + ".load" * (v.sort == "Loads"): plain(value) for v, value in self.values.items()}
        values |= {f"curve({r}, 0…)": plain(costs) for r, costs in enumerate(self.curves, 1)}
        values |= {STRAYED: OUTSIDE} if self.strayed else {}
        return {"game": game_document(self.game), **tolerance, "values": values}
