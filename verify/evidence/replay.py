"""Formulas evaluated on a concrete game, with the costs and the choices of Algorithm 1 taken from `solver`.

This is much faster than the kernel's evaluation, which goes by the definitions. It is also a second opinion on them.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from proofs.logic.terms import Symbol
from proofs.model.game import ALPHA, EPSILON, LINEAR
from solver import Game, K, evaluate
from solver.methods.incremental import rules
from solver.numbers.field import Exact
from verify.kernel.evaluation import Evaluator, Model, Values

_FROM_SOLVER = {
    LINEAR.cost,
    LINEAR.arrival_cost,
    LINEAR.deviation_cost,
    LINEAR.best_arrival,
    LINEAR.best_response,
    LINEAR.next_move,
    LINEAR.equilibrium,
}


def plain(number: Any) -> Any:
    """A whole fraction as an integer, with which Python computes much faster."""
    return number.numerator if isinstance(number, Fraction) and number.denominator == 1 else number


def game_of(model: Model) -> Game:
    """With as many players as its first profile has, or one."""
    players = [sum(value) for variable, value in model.values.items() if variable.sort == "Loads"]
    return Game(max([1, *players[:1]]), model.coefficients, model.budget)


class World(Evaluator):
    """A game with sorted coefficients, and values. `work` counts the definitions that it has evaluated."""

    def __init__(
        self,
        game: Game,
        values: Values,
        *,
        alpha: Exact = K,
        epsilon: Exact = 0,
        curves: Sequence[Sequence[Exact]] = (),
        by_solver: bool = True,
    ) -> None:
        coefficients, budget = tuple(map(plain, game.coefficients)), plain(game.budget)
        numbers = {"alpha": plain(alpha), "epsilon": plain(epsilon)}
        super().__init__(Model(coefficients=coefficients, budget=budget, curves=curves, values=values, **numbers))
        self.game, self.work, self._by_solver = game, 0, by_solver

    @classmethod
    def of(cls, model: Model) -> World:
        return cls(game_of(model), model.values, alpha=model.alpha, epsilon=model.epsilon, curves=model.curves)

    def _meaning(self, symbol: Symbol, args: list[Any]) -> Any:
        self.work += 1
        answer = self._ask_solver(symbol, args) if self._by_solver and symbol in _FROM_SOLVER else None
        return super()._meaning(symbol, args) if answer is None else plain(answer)

    def _ask_solver(self, symbol: Symbol, args: list[Any]) -> Any:
        """None where `solver` has no such notion, such as a move from an empty resource."""
        count, game = len(symbol.parameters), self.game
        implicit = dict(zip(symbol.implicit, args[count:], strict=True))
        alpha, epsilon = implicit.get(ALPHA, 1), implicit.get(EPSILON, 0)
        if any(r not in self.resources for r in args[1:count]) or alpha < 1 or epsilon < 0:
            return None
        loads, indices = [args[0](r) for r in self.resources], [r - 1 for r in args[1:count]]
        if symbol is LINEAR.equilibrium:
            return self._is_equilibrium(loads, alpha, epsilon)
        if symbol is LINEAR.cost:
            return game.cost(loads, *indices)
        if symbol is LINEAR.arrival_cost:
            return game.deviation_cost(loads, None, *indices)
        if symbol is LINEAR.best_arrival:
            return rules.best_response(game, loads, None) == indices[0]
        if not loads[indices[0]]:
            return None
        if symbol is LINEAR.deviation_cost:
            return game.deviation_cost(loads, *indices)
        if symbol is LINEAR.best_response:
            return rules.best_response(game, loads, indices[0]) == indices[1]
        return None if epsilon else rules.next_move(game, loads, alpha) == tuple(indices)

    def _is_equilibrium(self, loads: list[int], alpha: Exact, epsilon: Exact) -> bool | None:
        if not any(loads) or (alpha != 1 and epsilon):
            return None
        self.work += len(loads)
        game = (
            self.game if self.game.players == sum(loads) else Game(sum(loads), self.game.coefficients, self.game.budget)
        )
        result = evaluate(game, loads)
        return result.epsilon <= epsilon if alpha == 1 else result.alpha <= alpha
