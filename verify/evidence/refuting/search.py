"""Asking z3 for a small concrete game that satisfies some formulas. It finds the rare games that sampling misses."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property
from itertools import pairwise, product
from typing import Any

from proofs.logic.nodes import TABLES, subterms
from proofs.logic.terms import (
    RESOURCES,
    ROOT,
    TRUE,
    Symbol,
    Term,
    all_of,
    if_else,
    iff,
    implies,
    lift,
    node,
    opened,
    rebuilt,
    symbols_in,
    symbols_of,
    unfolded,
    variables_of,
    without_parameters,
)
from proofs.logic.vocabulary import law
from proofs.model.game import (
    ALPHA,
    BUDGET,
    CURVED,
    EPSILON,
    IMPROVES,
    LINEAR,
    PLAYERS,
    SHARE,
    coefficient,
    curve,
    floor,
    quotient,
    times,
)
from proofs.model.sized import vector
from solver import K
from solver.numbers.field import Exact
from verify.evidence.refuting.sampling import allowed, equations, numbers_beside
from verify.evidence.replay import plain
from verify.kernel.evaluation import OUTSIDE, Evaluator, Model, Unevaluable, denied, load_vectors
from verify.kernel.lowering import Lowering
from verify.kernel.smtlib import Query, query

_SIZES = (2, 3, 4, 5, 1, 6)  # numbers of resources, the likeliest first
_LARGEST_SIZE, _LONGEST_RANGE, _MOST_CASES = 16, 50, 130
_BELOW_K, _NEAR_K, _ABOVE_K = Fraction(119, 100), Fraction(11974293, 10**7), Fraction(6, 5)
_ROUND_TO = (2, 6, 12, 30, 60, 120, 1000)
_PRICES = {s for each in (LINEAR, CURVED) for s in (each.cost, each.deviation_cost, each.arrival_cost, each.improving)}


@cache
def _cell(table: Term, *place: int) -> Term:
    name = ".".join([table.data.name, *map(str, place)])
    return Symbol(name, "Int" if table.sort == "Loads" else "Real", "variable")()


def _by_cases(index: Term, cases: range, value: Callable[[int], Term]) -> Term:
    """The value at the index, or at the nearest end of the cases."""
    if index.op == "const":
        return value(max(cases[0], min(cases[-1], index.data)))
    result = value(cases[-1])
    for case in reversed(cases[:-1]):
        result = if_else(index <= case, value(case), result)
    return result


class SmallGames(Lowering):
    """The formulas for exactly m resources, one value of α, and bounded loads. With no bound, they are not linear."""

    def __init__(self, formulas: Sequence[Term], resources: int, greatest_load: int | None, alpha: Exact) -> None:
        used = symbols_in(formulas)
        super().__init__(used - {times, SHARE, IMPROVES})
        self.formulas, self.greatest_load, self.alpha = formulas, greatest_load, alpha
        self.resources, self.levels = range(1, resources + 1), range((greatest_load or 0) + 3)
        self.side: list[Term] = []  # what must hold for the rewriting to be right
        self.variables = without_parameters(variables_of(*formulas))
        self.curves = [self._curve(r) for r in self.resources if curve in used]
        self.costs = [*self._row(coefficient), *(cost for row in self.curves for cost in row), BUDGET, EPSILON]
        self._loads = dict.fromkeys(load for v in self.variables if v.sort == "Loads" for load in self._row(v))
        mentions_epsilon = any(term is EPSILON for term in subterms(formulas, _written_arguments))
        self.equal |= {
            RESOURCES: lift(resources),
            ALPHA: lift(_ABOVE_K if alpha == K else alpha),
            ROOT: lift(_ABOVE_K if alpha == K else _NEAR_K),
            EPSILON: EPSILON if mentions_epsilon else lift(0),
        }

    def __str__(self) -> str:
        loads = f"loads up to {self.greatest_load}" if self.greatest_load else "any loads"
        return f"games with m = {len(self.resources)} and {loads}"

    @cached_property
    def query(self) -> Query:
        ranges = [BUDGET > 0, EPSILON >= 0, *map(law, self.variables)]
        for row in (self._row(coefficient), *self.curves):
            ranges += [low <= high for low, high in pairwise([lift(0), *row])]
        for load in self._loads:
            ranges += [load >= 0, load <= self.greatest_load] if self.greatest_load else [load >= 0]
        lowered = [self.lower(formula) for formula in (*self.formulas, *ranges)]
        return query([term for term in dict.fromkeys([*lowered, *self.side]) if term is not TRUE])

    def pinned(self, model: Model) -> Query:
        """The formulas at the model's loads and resources, with an equation for each of its other numbers."""
        values: dict[Term, Any] = {BUDGET: model.budget, EPSILON: model.epsilon}
        values |= zip(self._row(coefficient), model.coefficients, strict=True)
        for cells, costs in zip(self.curves, model.curves or [[0]] * len(self.curves), strict=False):
            values |= {cell: costs[min(load, len(costs) - 1)] for load, cell in enumerate(cells)}
        for variable in self.variables:
            if variable not in model.values:
                raise Unevaluable
            value = model.values[variable]
            values |= zip(self._row(variable), value, strict=True) if variable.sort in TABLES else [(variable, value)]
        self.equal |= {unknown: lift(value) for unknown, value in values.items() if unknown.sort != "Real"}
        known = [unknown == lift(value) for unknown, value in values.items() if unknown.sort != "Bool"]
        return query([*known, *self.query.assertions])

    def _row(self, table: Term) -> list[Term]:
        return [_cell(table, r) for r in self.resources]

    def _curve(self, r: int) -> list[Term]:
        return [_cell(curve(1, 1), r, load) for load in self.levels]

    def _on_resources(self, index: Term, value: Callable[[int], Term]) -> Term:
        if index.op == "apply" and index.data.kind == "resource":
            return _by_cases(index, self.resources, value)
        with_both_ends = range(len(self.resources) + 2)
        return _by_cases(index, with_both_ends, lambda r: value(r) if r in self.resources else lift(OUTSIDE))

    def _lower(self, term: Term) -> Term:
        if term.op == "every":
            return self._every(term)
        if term.op == "apply" and term.data in _PRICES:
            for place, index in enumerate(term.args):
                if index.op == "apply" and index.data.kind == "resource":
                    return self._at_each_resource(term, place)
        result = super()._lower(term)
        if result.op == "*":
            whole_last = sorted(result.args, key=lambda factor: factor.sort == "Int")
            return self._product(*whole_last) if term.op == "*" and result.args[0].op != "const" else result
        if result.op == "at":
            return self._on_resources(result.args[1], lambda r: _cell(result.args[0], r))
        return self._application(result) if result.op == "apply" and result.args else result

    def _at_each_resource(self, price: Term, place: int) -> Term:
        """A price at an unknown resource is a choice among the prices at known ones, which all formulas share."""
        before, after = price.args[:place], price.args[place + 1 :]
        at = {r: self.lower(rebuilt(price, [*before, lift(r), *after])) for r in self.resources}
        return _by_cases(price.args[place], self.resources, at.__getitem__)

    def _application(self, term: Term) -> Term:
        symbol, args = term.data, term.args
        if symbol is times:
            return self._product(*args)
        if symbol is SHARE and args[0].sort == "Int":
            return _by_cases(args[0], range(len(self.resources) + 3), lambda p: BUDGET / p if p else lift(0))
        if symbol is curve:
            return self._on_resources(args[0], lambda r: _by_cases(args[1], self.levels, self._curve(r).__getitem__))
        if symbol is IMPROVES and self.alpha == K and args[2] is self.equal[ALPHA]:
            price = args[1] + args[3]  # with no ratio near K, rationals on either side decide as K does
            self.side.append(iff(args[0] > _BELOW_K * price, args[0] > _ABOVE_K * price))
        if symbol.body is not None:
            return self.lower(unfolded(term))
        if symbol is quotient and args[1].op == "const" and args[1].data:
            return args[0] / args[1]
        value = Symbol(symbol.name, symbol.sort, "variable")()
        if symbol is quotient:
            self.side.append((args[1] == 0) | (value * args[1] == args[0]))
        elif symbol is floor:
            self.side.append((value <= args[0]) & (args[0] < value + 1))
        else:
            raise Unevaluable
        return value

    def _ranging(self, term: Term, last: Term) -> Term:
        """An unknown range is written out as far as loads go."""
        if last.op == "const" and last.data > _LONGEST_RANGE:
            raise Unevaluable
        indices = [lift(i) for i in (range(1, last.data + 1) if last.op == "const" else self.levels[1:])]
        self.side.append(last <= len(indices))
        if term.op == "forall":
            cases = []
            for choice in product(indices, repeat=len(term.data)):
                cases.append(implies(all_of(*(i <= last for i in choice)), self.lower(opened(term, choice))))
            return all_of(*cases)
        result = lift(0)
        for index in indices:
            value = if_else(index <= last, self.lower(opened(term, [index])), 0)
            result = result + value if term.op == "sum" else if_else(value > result, value, result)
        return result

    def _every(self, term: Term) -> Term:
        """Written out for a few players, and for small whole numbers. The kernel will see whether that was all."""
        conditions = denied(term.args[0])
        ranges = [self._few_values(variable, term, conditions) for variable in term.data]
        choices = list(product(*ranges))
        if len(choices) > _MOST_CASES:
            raise Unevaluable
        return all_of(*(self.lower(opened(term, choice)) for choice in choices))

    def _few_values(self, variable: Term, quantifier: Term, conditions: Sequence[Term]) -> list[Term]:
        if variable.sort == "Int":
            return [lift(value) for value in range(max(len(self.levels), len(self.resources) + 1))]
        if variable.sort == "Loads":
            for left, right in equations(conditions):
                if left is PLAYERS(variable) and right.free.isdisjoint(quantifier.data):
                    players = self.lower(right)
                    counts = [players.data] if players.op == "const" and players.sort == "Int" else range(6)
                    self.side.append(players <= max(counts))
                    if max(counts) <= _LONGEST_RANGE // len(self.resources):
                        return [vector(*v).load for n in counts if n >= 0 for v in load_vectors(n, len(self.resources))]
        raise Unevaluable

    def _product(self, factor: Term, load: Term) -> Term:
        """Multiplying out leaves one case split for each resource's load, which all costs share."""
        key = node("*", "Real", (factor, load), "product")
        if key not in self.equal:
            self.equal[key] = self._multiplied_out(factor, load)
        return self.equal[key]

    def _multiplied_out(self, factor: Term, load: Term) -> Term:
        if load.op == "const" or factor.op == "const" or load.sort == "Real" or not self.greatest_load:
            return factor * load
        if load.op == "ite":
            return if_else(load.args[0], *(self._product(factor, branch) for branch in load.args[1:]))
        if load.op in ("+", "-"):
            return rebuilt(load, [self._product(factor, part) for part in load.args])
        if load.op == "*":
            return self._product(self._product(factor, load.args[0]), load.args[1])
        is_a_load = load in self._loads
        cases = range(self.greatest_load + 1) if is_a_load else range(-1, self.greatest_load + 3)
        self.side.append((load >= cases[0]) & (load <= cases[-1]))
        return _by_cases(load, cases, lambda case: factor * case)

    def models(self, answer: Mapping[str, str]) -> Iterator[Model]:
        """z3's model scaled to small whole numbers, which read better and may still fit, and then as it is."""
        unknowns = [each for v in self.variables for each in (self._row(v) if v.sort in TABLES else [v])]
        try:
            values = {unknown: self.query.value(unknown, answer) for unknown in (*self.costs, *unknowns)}
        except ValueError:  # an irrational value, from a product of two unknowns
            return
        greatest = max(values[cost] for cost in self.costs)
        for size in _ROUND_TO:
            rounded = {cost: round(values[cost] * size / greatest) for cost in self.costs}
            if rounded[BUDGET]:
                yield self._model(values | rounded)
        yield self._model(values)

    def _model(self, found: Mapping[Term, Any]) -> Model:
        """The query had a rational in place of K. An unknown that is said to be a number in K gets its exact value."""
        values, closed = dict(found), Evaluator(Model(coefficients=[0], budget=1))
        for left, right in equations(self.formulas):
            if left.sort == "Real" and symbols_of(right) == {ROOT.data}:
                values[self.lower(left)] = closed(right)

        def read(cells: Sequence[Term]) -> tuple[Any, ...]:
            return tuple(plain(values[cell]) for cell in cells)

        return Model(
            coefficients=read(self._row(coefficient)),
            budget=plain(values[BUDGET]),
            alpha=self.alpha,
            epsilon=plain(values[EPSILON]),
            curves=[read(row) for row in self.curves],
            values={v: read(self._row(v)) if v.sort in TABLES else plain(values[v]) for v in self.variables},
        )


def _written_arguments(term: Term) -> Sequence[Term]:
    return term.args[: len(term.data.parameters)] if term.op == "apply" else term.args


def alphas_for(formulas: Sequence[Term]) -> list[Exact]:
    """None that a premise rules out."""
    if all(ALPHA.data not in symbols_of(formula) for formula in formulas):
        return [1]
    near = [value + more for value in numbers_beside(ALPHA, formulas) for more in (0, 1)]
    about_more = [formula for formula in formulas if not symbols_of(formula) <= {ALPHA.data, ROOT.data}]
    is_computed_with = any(term is ALPHA for term in subterms(about_more, _written_arguments))
    usual = [2, 1, 3, K] if is_computed_with else [K, 1, 2, 3]  # the search has only a rational for K
    return list(dict.fromkeys(allowed(ALPHA, [*usual, *near], formulas)))


def sizes_for(formulas: Sequence[Term]) -> list[int]:
    near = [int(m) + more for m in numbers_beside(RESOURCES, formulas) for more in (0, 1)]
    return [m for m in dict.fromkeys(allowed(RESOURCES, [*_SIZES, *near], formulas)) if m <= _LARGEST_SIZE]


def _plan(formulas: Sequence[Term]) -> Iterator[SmallGames]:
    used = symbols_in(formulas)
    alphas, sizes = alphas_for(formulas), sizes_for(formulas)
    order = [*product(alphas[:1], sizes[:4]), *product(alphas[1:], sizes[:3]), *product(alphas, sizes)]
    pairs = list(dict.fromkeys(order))
    numbers = [abs(t.data) for t in subterms(formulas) if t.op == "const" and t.sort == "Int" and abs(t.data) <= 40]
    high = max([4, *numbers]) + 2
    few = [(alpha, m) for alpha, m in pairs if m <= 3][:4]
    for count, (alpha, m) in enumerate(pairs, 1):
        yield SmallGames(formulas, m, 6 if m in (1, 2, 6) else 4, alpha)
        if count == min(3, len(pairs)) and high > 6:
            yield from (SmallGames(formulas, m, high, alpha) for alpha, m in pairs[:3])
    if IMPROVES in used:  # a statement covers every ε unless it says otherwise
        yield from (SmallGames([*formulas, EPSILON > 0], m, 4, alpha) for alpha, m in few)
    if curve not in used:
        yield from (SmallGames(formulas, m, None, alpha) for alpha, m in few)


def small_games(formulas: Sequence[Term]) -> Iterator[SmallGames]:
    """Ever larger searches. One that cannot write the formulas out is left out."""
    for search in _plan(formulas):
        with suppress(Unevaluable):
            _ = search.query
            yield search
