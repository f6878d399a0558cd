"""Looking for a model of some formulas by evaluation, with no prover, as Isabelle's Quickcheck does.

A game is drawn, and then the variables get values one after another. Each formula is evaluated as soon as its variables
have them, and an equation gives a value directly. The dice are seeded and the effort is counted in evaluations, so the
outcome does not depend on the machine.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from random import Random
from typing import Any

from proofs.logic.nodes import subterms
from proofs.logic.terms import (
    COMPARISONS,
    RESOURCES,
    ROOT,
    Term,
    symbols_in,
    symbols_of,
    variables_of,
    without_parameters,
)
from proofs.model.game import ALPHA, BUDGET, CURVED, EPSILON, IMPROVES, LINEAR, PLAYERS, coefficient, curve
from solver import Game, InputError, K
from verify.evidence.refuting import games
from verify.evidence.replay import World, plain
from verify.kernel.evaluation import Evaluator, Model, Unevaluable, Values

_SIZES = (2, 3, 1, 4, 3, 5, 6, 4, 8)  # numbers of resources, the likeliest first
_LARGEST_SIZE, _MOST_PLAYERS = 100, 10**6
_MOST_TRIED = 60  # values for the variables, in one game
_WORK_OF_A_GAME = 20
_ORDER = ("Loads", "Table", "Int", "Real", "Bool")


def is_true(world: Evaluator, formula: Term, values: Values | None = None) -> bool:
    try:
        return bool(world(formula, values))
    except Unevaluable:
        return False


def equations(formulas: Iterable[Term]) -> list[tuple[Term, Term]]:
    """Each of them both ways round."""
    pairs = [formula.args for formula in formulas if formula.op == "="]
    return [*((left, right) for left, right in pairs), *((right, left) for left, right in pairs)]


def numbers_beside(unknown: Term, formulas: Sequence[Term]) -> list[Any]:
    """The numbers that the formulas compare it with."""
    compared = [term.args for term in subterms(formulas) if term.op in COMPARISONS]
    return [side.data for sides in compared if any(s is unknown for s in sides) for side in sides if side.op == "const"]


def allowed(unknown: Term, values: Iterable[Any], formulas: Sequence[Term]) -> list[Any]:
    """Those values of m, α or ε that the formulas about nothing else allow."""
    own = [formula for formula in formulas if symbols_of(formula) <= {unknown.data, ROOT.data}]
    evaluator = Evaluator(Model(coefficients=[0], budget=1))
    own = [formula for formula in own if not formula.level]  # a quantifier over many resources would take long
    values = [*values, *(evaluator(right) for left, right in equations(own) if left is unknown and not right.free)]
    return [
        plain(value)
        for value in values
        if value >= unknown.data.least
        and (unknown.sort != "Int" or type(plain(value)) is int)
        and all(is_true(evaluator, formula, {unknown: plain(value)}) for formula in own)
    ]


class Sampler:
    """It gives values to the `variables` too. Its games have what the terms in `also_reading` need, such as curves."""

    def __init__(
        self, formulas: Sequence[Term], variables: Sequence[Term] = (), *, also_reading: Sequence[Term] = ()
    ) -> None:
        self.formulas, self.dice = formulas, Random(1)
        self.games = self.most_resources = self.most_players = self.work = 0
        self.used = symbols_in([*formulas, *variables, *also_reading])
        self.numbers = sorted({term.data for term in subterms(formulas) if term.op == "const" and term.sort != "Bool"})
        self.variables = self._in_order(variables_of(*formulas, *variables))
        beside = [int(size) + more for size in numbers_beside(RESOURCES, formulas) for more in (0, 1)]
        sizes = [m for m in allowed(RESOURCES, [*_SIZES, *beside], formulas) if m <= _LARGEST_SIZE]
        self._alphas = self._tolerances(ALPHA, [1, K, 1, K, 2, Fraction(3, 2), 3])
        self._epsilons = self._tolerances(EPSILON, [0, 0, 0, 1])
        self._games = games.games(self.dice, sizes) if sizes and self._alphas and self._epsilons else iter(())

    def _in_order(self, variables: Sequence[Term]) -> list[Term]:
        """Those that an equation fixes come first, and profiles before the resources and numbers that describe them."""
        fixed = {left for left, right in equations(self.formulas) if not right.free}
        own = without_parameters(variables)
        return sorted(own, key=lambda v: (v not in fixed, _ORDER.index(v.sort), v.data.kind != "resource"))

    def _tolerances(self, unknown: Term, usual: Sequence[Any]) -> list[Any]:
        if unknown.data not in self.used:
            return list(usual[:1])
        near = [value + step for value in numbers_beside(unknown, self.formulas) for step in (0, Fraction(-1, 100), 1)]
        return allowed(unknown, [*usual, *near, Fraction(119, 100)], self.formulas)

    def models(self, work: int) -> Iterator[tuple[World, dict[Term, Any]]]:
        """Until `work` more has been done. A later call goes on with the next game."""
        limit = self.work + work
        while self.work < limit and (numbers := next(self._games, None)):
            self.work += _WORK_OF_A_GAME
            if world := self._world(numbers):
                self.games += 1
                self.most_resources = max(self.most_resources, world.game.resources)
                self.most_players = max(self.most_players, world.game.players)
                for values in self.completions(world, {}, self.variables, self.formulas):
                    yield world, values
                self.work += world.work

    def model(self, work: int) -> Model | None:
        return next((replace(world.model, values=values) for world, values in self.models(work)), None)

    def _world(self, numbers: games.Numbers) -> World | None:
        """The game, with the coefficients and the budget that the formulas fix."""
        players, coefficients, budget = numbers.players, list(numbers.coefficients), numbers.budget
        if large := [int(number) for number in self.numbers if 4 < number <= _MOST_PLAYERS]:
            factor = self.dice.choice([0, 0, 1, 2, len(coefficients)])
            players += factor * self.dice.choice(large)
        alpha, epsilon = self.dice.choice(self._alphas), self.dice.choice(self._epsilons)
        closed = Evaluator(Model(coefficients=coefficients, budget=budget, alpha=alpha, epsilon=epsilon))
        for left, right in equations(self.formulas):
            if symbols_of(right) <= {ROOT.data, ALPHA.data} and left is BUDGET:
                budget = closed(right)
            elif symbols_of(right) <= {ROOT.data, ALPHA.data} and left.op == "at" and left.args[0] is coefficient:
                with suppress(Unevaluable):
                    coefficients = _pinned(coefficients, closed(left.args[1]), closed(right))
        curves = games.curves(self.dice, coefficients, players) if curve in self.used else ()
        try:
            return World(Game(players, coefficients, budget), {}, alpha=alpha, epsilon=epsilon, curves=curves)
        except InputError:
            return None

    def completions(
        self, world: World, known: Values, variables: Sequence[Term], formulas: Sequence[Term]
    ) -> Iterator[dict[Term, Any]]:
        """Values for the `variables` that, with the `known` ones, make the formulas true."""
        ready: list[list[Term]] = [[] for _ in range(len(variables) + 1)]  # by the number of variables that they need
        for formula in sorted(formulas, key=lambda formula: (formula.level, len(symbols_of(formula)))):
            needs = [place for place, variable in enumerate(variables, 1) if variable in formula.free]
            ready[max(needs, default=0)].append(formula)
        tried = 0

        def extend(values: dict[Term, Any], place: int) -> Iterator[dict[Term, Any]]:
            nonlocal tried
            world.work += 1
            if not all(is_true(world, formula, values) for formula in ready[place]):
                return
            if place == len(variables):
                yield values
                return
            variable = variables[place]
            for value in self._candidates(variable, world, values, formulas):
                tried += 1
                if tried > _MOST_TRIED + len(variables):
                    return
                yield from extend(values | {variable: value}, place + 1)

        return extend(dict(known), 0)

    def _candidates(self, variable: Term, world: World, values: Values, formulas: Sequence[Term]) -> Iterable[Any]:
        size = PLAYERS(variable) if variable.sort == "Loads" else variable
        solved = _solved(size, variable, world, values, formulas)
        if variable.sort == "Loads":
            return self._profiles(variable, world, values, solved)
        if solved:
            return [value for value in solved[:1] if variable.sort != "Int" or type(value) is int]
        if variable.sort == "Table":
            return self._tables(world, values)
        pool = list(dict.fromkeys(self._pool(variable, world, values)))
        self.dice.shuffle(pool)
        return pool[:8]

    def _pool(self, variable: Term, world: World, values: Values) -> list[Any]:
        if variable.sort == "Bool":
            return [False, True]
        if variable.data.kind == "resource":
            return list(world.resources)
        near = [int(number) + more for number in self.numbers[-3:] for more in (0, 1)]
        if variable.sort == "Int":
            loads = [load for each, value in values.items() if each.sort == "Loads" for load in value]
            return [-1, 0, 1, 2, 3, world.game.players, len(world.resources), *loads, *near]
        budget = world.model.budget
        return [-1, 0, 1, 2, Fraction(1, 2), budget, budget * Fraction(1, 2), *world.model.coefficients, *near]

    def _profiles(self, variable: Term, world: World, values: Values, solved: Sequence[Any]) -> Iterable[games.Loads]:
        others = [value for each, value in values.items() if each.sort == "Loads"]
        n = world.game.players
        players = solved[0] if solved else self.dice.choice([*[n] * 12, n - 1, n + 1, n + 1, 0])
        if type(players) is not int or not 0 <= players <= _MOST_PLAYERS:
            return []
        is_stable = any(
            f.data in (LINEAR.equilibrium, CURVED.equilibrium) and f.args[0] is variable for f in self.formulas
        )
        world.work += _WORK_OF_A_GAME if IMPROVES in self.used else 0
        return _once_each(games.profiles(self.dice, world.game, players, others, stable=is_stable))

    def _tables(self, world: World, values: Values) -> list[tuple[Any, ...]]:
        dice, others = self.dice, [tuple(value) for each, value in values.items() if each.sort == "Table"]
        even = [tuple(value for _ in world.resources) for value in dice.sample([0, 1, -1], 2)]
        return [*islice(others, 1), tuple(dice.randint(dice.choice([-2, 0]), 3) for _ in world.resources), *even]


def _solved(size: Term, variable: Term, world: World, values: Values, formulas: Sequence[Term]) -> list[Any]:
    """What the equations say that `size` is, as far as their other sides have values."""
    found = []
    for left, right in equations(formulas):
        if left is size and variable not in right.free:
            with suppress(Unevaluable):
                found.append(plain(world(right, values)))
    return found


def _pinned(coefficients: Sequence[Any], resource: int, value: Any) -> list[Any]:
    """With this value at the resource, and still sorted."""
    before = [min(each, value) for each in coefficients[: max(0, resource - 1)]]
    after = [max(each, value) for each in coefficients[max(0, resource) :]]
    return [*before, value, *after] if 1 <= resource <= len(coefficients) else list(coefficients)


def _once_each(items: Iterable[games.Loads]) -> Iterator[games.Loads]:
    seen = set()
    for item in items:
        if item not in seen:
            seen.add(item)
            yield item
