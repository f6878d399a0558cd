"""Looking for a small concrete game that satisfies some formulas. Whatever it finds counts only after `replay`."""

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
    conjuncts,
    if_else,
    iff,
    implies,
    lift,
    node,
    opened,
    rebuilt,
    unfolded,
    variables_of,
)
from proofs.logic.vocabulary import law
from proofs.model.game import (
    ALPHA,
    BUDGET,
    CURVED,
    EPSILON,
    IMPROVES,
    LINEAR,
    SHARE,
    coefficient,
    curve,
    floor,
    quotient,
    times,
)
from solver import Game, InputError, K, Number, exact
from solver.numbers.field import exact_text
from verify.evidence.replay import OUTSIDE, Unevaluable, World
from verify.kernel.argument import Lowering
from verify.kernel.smtlib import Query, query

Model = dict[Term, Any]

_SIZES = (2, 3, 4, 5, 1, 6)  # numbers of resources, the likeliest first
_ALPHAS = (Fraction(1), Fraction(2), Fraction(3))
_BELOW_K, _NEAR_K, _ABOVE_K = Fraction(119, 100), Fraction(11974293, 10**7), Fraction(6, 5)
_ROUND_TO = (2, 6, 12, 30, 60, 120, 1000)
_PRICES = {
    getattr(costs, word)
    for costs in (LINEAR, CURVED)
    for word in ("cost", "deviation_cost", "arrival_cost", "improving")
}


@cache
def symbols(term: Term) -> frozenset[Symbol]:
    """Every symbol that the term depends on, behind abbreviations too."""
    own = frozenset(part.data for part in subterms([term]) if part.op == "apply")
    return own.union(*(symbols(symbol.body) for symbol in own if symbol.body is not None))


@cache
def _cell(table: Term, *place: int) -> Term:
    name = ".".join([table.data.name, *map(str, place)])
    return Symbol(name, "Int" if table.sort == "Loads" else "Real", "variable")()


def _by_cases(index: Term, cases: range, value: Callable[[int], Term]) -> Term:
    if index.op == "const":
        return value(max(cases[0], min(cases[-1], index.data)))
    result = value(cases[-1])
    for case in reversed(cases[:-1]):
        result = if_else(index <= case, value(case), result)
    return result


class Search(Lowering):
    """Linear arithmetic for exactly m resources, one value of α, and bounded loads; with no bound, it is not linear."""

    def __init__(
        self,
        formulas: Sequence[Term],
        resources: int,
        greatest_load: int | None,
        alpha: Number,
        whole: Model | None = None,
    ) -> None:
        """`whole` gives some unknowns their values beforehand."""
        self.used = frozenset[Symbol]().union(*map(symbols, formulas))
        super().__init__(self.used - {times, SHARE, IMPROVES})
        self.formulas, self.greatest_load, self.alpha = formulas, greatest_load, alpha
        self.resources, self.side = range(1, resources + 1), list[Term]()
        self.levels = range((greatest_load or 0) + 3)
        self.variables = [v for v in variables_of(*formulas) if v.data.kind != "parameter"]
        self.curves = [self._curve(r) for r in self.resources if curve in self.used]
        self.costs = [*self._row(coefficient), *(cost for row in self.curves for cost in row), BUDGET, EPSILON]
        self.unknowns = [
            *self.costs,
            *(each for v in self.variables for each in (self._row(v) if v.sort in TABLES else [v])),
        ]
        tolerant = any(term is EPSILON for term in subterms(formulas, _written_arguments))
        self.equal |= {RESOURCES: lift(resources), ALPHA: lift(_ABOVE_K if alpha == K else alpha)}
        self.equal |= {ROOT: lift(_ABOVE_K if alpha == K else _NEAR_K), EPSILON: EPSILON if tolerant else lift(0)}
        self.equal |= {unknown: lift(value) for unknown, value in (whole or {}).items()}

    @cached_property
    def assertions(self) -> list[Term]:
        ranges = [BUDGET > 0, EPSILON >= 0, *map(law, self.variables)]
        for row in (self._row(coefficient), *self.curves):
            ranges += [low <= high for low, high in pairwise([lift(0), *row])]
        for load in (load for v in self.variables if v.sort == "Loads" for load in self._row(v)):
            ranges += [load >= 0, *([load <= self.greatest_load] if self.greatest_load else [])]
        lowered = [*map(self.lower, (*self.formulas, *ranges))]
        return [term for term in dict.fromkeys([*lowered, *self.side]) if term is not TRUE]

    @cached_property
    def query(self) -> Query:
        return query(self.assertions)

    def _row(self, table: Term) -> list[Term]:
        return [_cell(table, r) for r in self.resources]

    def _curve(self, r: int) -> list[Term]:
        return [_cell(curve(1, 1), r, load) for load in self.levels]

    def _on_resources(self, index: Term, value: Callable[[int], Term]) -> Term:
        if index.op == "apply" and index.data.kind == "resource":
            return _by_cases(index, self.resources, value)
        return _by_cases(
            index, range(len(self.resources) + 2), lambda r: value(r) if r in self.resources else lift(OUTSIDE)
        )

    def _lower(self, term: Term) -> Term:
        if term.op == "every":
            raise Unevaluable
        if term.op == "apply" and term.data in _PRICES:  # at an unknown resource, a choice among known ones
            for place, index in enumerate(term.args):
                if index.op == "apply" and index.data.kind == "resource":
                    cases = (
                        rebuilt(term, [*term.args[:place], lift(r), *term.args[place + 1 :]]) for r in self.resources
                    )
                    return _by_cases(index, self.resources, [index, *map(self.lower, cases)].__getitem__)
        result = super()._lower(term)
        if result.op == "at":
            return self._on_resources(result.args[1], lambda r: _cell(result.args[0], r))
        return self._application(result) if result.op == "apply" and result.args else result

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
        if symbol not in (quotient, floor):
            raise Unevaluable
        value = Symbol(symbol.name, symbol.sort, "variable")()
        rounded = (value <= args[0]) & (args[0] < value + 1)
        self.side.append(rounded if symbol is floor else if_else(args[1] == 0, value == 0, value * args[1] == args[0]))
        return value

    def _ranging(self, term: Term, last: Term) -> Term:
        """An unknown range is written out as far as loads go."""
        if last.op == "const" and last.data > 50:
            raise Unevaluable
        indices = [lift(i) for i in (range(1, last.data + 1) if last.op == "const" else self.levels[1:])]
        self.side.append(last <= len(indices))
        if term.op == "forall":
            choices = product(indices, repeat=len(term.data))
            return all_of(
                *(implies(all_of(*(i <= last for i in each)), self.lower(opened(term, each))) for each in choices)
            )
        result = lift(0)
        for value in (if_else(i <= last, self.lower(opened(term, [i])), 0) for i in indices):
            result = result + value if term.op == "sum" else if_else(value > result, value, result)
        return result

    def _product(self, factor: Term, load: Term) -> Term:
        """Multiplying out leaves one case split for each resource's load, which all costs SHARE."""
        if (found := self.equal.get(key := node("*", "Real", (factor, load), "product"))) is None:
            if load.op == "const" or factor.op == "const" or load.sort == "Real" or not self.greatest_load:
                found = factor * load
            elif load.op == "ite":
                found = if_else(load.args[0], *(self._product(factor, branch) for branch in load.args[1:]))
            elif load.op in ("+", "-"):
                found = rebuilt(load, [self._product(factor, part) for part in load.args])
            else:
                self.side.append((load >= 0) & (load <= self.greatest_load))
                found = _by_cases(load, range(self.greatest_load + 1), lambda case: factor * case)
            self.equal[key] = found
        return found

    def models(self, answer: Mapping[str, str]) -> Iterator[Model]:
        """A prover's model scaled to small whole numbers, which read better and may still fit, and then as it is."""
        try:
            model = {unknown: self.query.value(unknown.data, answer) for unknown in self.unknowns}
        except ValueError:  # an irrational value, from a product of two unknowns
            return
        for size in _ROUND_TO:
            rounded = {cost: round(model[cost] * size / max(map(model.__getitem__, self.costs))) for cost in self.costs}
            if rounded[BUDGET]:
                yield model | rounded
        yield model

    def pinned(self, model: Model) -> Query:
        """The formulas at the model's loads and resources, with its costs written in: a record, quick to confirm."""
        whole = {unknown: value for unknown, value in model.items() if unknown.sort != "Real"}
        search = Search(self.formulas, len(self.resources), self.greatest_load, self.alpha, whole)
        values = (unknown == lift(value) for unknown, value in model.items() if unknown.sort != "Bool")
        return query([*values, *search.assertions])

    def replayed(self, model: Model) -> World | None:
        """The model as a game, if the formulas are true of it by exact evaluation through `solver`."""
        equations = (term.args for term in conjuncts(*self.formulas) if term.op == "=")
        in_k = {left: right for left, right in equations if left.sort == "Real" and symbols(right) == {ROOT.data}}
        read = {
            **model,
            **{self.lower(left): World(Game(1, [0], 1), {})(right) for left, right in in_k.items()},
        }.__getitem__
        with suppress(InputError, Unevaluable):
            values = {v: [*map(read, self._row(v))] if v.sort in TABLES else read(v) for v in self.variables}
            players = [sum(value) for v, value in values.items() if v.sort == "Loads"]
            game = Game(max([1, *players[:1]]), [*map(read, self._row(coefficient))], read(BUDGET))
            curves = [[*map(read, row)] for row in self.curves]
            world = World(game, values, alpha=self.alpha, epsilon=read(EPSILON), curves=curves)
            return world if world.is_a_game and all(map(world, (*map(law, self.variables), *self.formulas))) else None
        return None

    def hint(self, model: Model) -> dict[str, Any]:
        shape = {"m": len(self.resources), "load": self.greatest_load, "alpha": exact_text(self.alpha)}
        return shape | {"values": " ".join(str(model[unknown]) for unknown in self.unknowns)}


def from_hint(wanted: Sequence[Term], hint: Mapping[str, Any]) -> tuple[Search, Model] | None:
    search = Search(_without_existentials(wanted), hint["m"], hint["load"], exact(hint["alpha"]))
    read: dict[str, Callable[[str], Any]] = {"Bool": "True".__eq__, "Int": int, "Real": Fraction}
    with suppress(ValueError):  # the formulas have changed
        return search, {v: read[v.sort](text) for v, text in zip(search.unknowns, hint["values"].split(), strict=True)}
    return None


def _written_arguments(term: Term) -> Sequence[Term]:
    return term.args[: len(term.data.parameters)] if term.op == "apply" else term.args


def _without_existentials(formulas: Sequence[Term]) -> list[Term]:
    """What is said to exist becomes a variable of the search."""
    result = []
    for term in conjuncts(*formulas):
        if term.op == "not" and term.args[0].op == "every":
            scope = opened(term.args[0], [Symbol(v.data.name, v.sort, "variable")() for v in term.args[0].data])
            result += _without_existentials([scope.args[0], ~scope.args[1]] if scope.op == "=>" else [~scope])
        else:
            result.append(term)
    return result


def _searches(formulas: Sequence[Term]) -> Iterator[Search]:
    """Values of α and m that a premise rules out are skipped."""
    used = frozenset[Symbol]().union(*map(symbols, formulas))
    compared = [term.args for term in subterms(formulas) if term.op in ("=", "<", "<=")]

    def mentioned(symbol: Term) -> list[Any]:
        pairs = [pair for pair in compared if any(arg is symbol for arg in pair)]
        return [arg.data for pair in pairs for arg in pair if arg.op == "const" and arg.data >= 1]

    def possible(alpha: Number, resources: int) -> bool:
        return all(map(World(Game(1, [0] * resources, 1), {}, alpha=alpha), fixed))

    fixed = [f for f in formulas if symbols(f) <= {ALPHA.data, ROOT.data, RESOURCES.data} and not f.level]
    others = [*_ALPHAS, *(Fraction(value + more) for value in mentioned(ALPHA) for more in (0, 1))]
    alphas: list[Number] = [K, *others * (ALPHA.data in used)]
    largest = [int(m) + more for m in mentioned(RESOURCES) for more in (0, 1) if max(_SIZES) < m + more <= 16]
    sizes = [*_SIZES, *largest]
    plan = [*product(alphas[:1], sizes[:4]), *product(alphas[1:], sizes[:3]), *product(alphas, sizes)]
    pairs = [pair for pair in dict.fromkeys(plan) if possible(*pair)]
    numbers = [abs(t.data) for t in subterms(formulas) if t.op == "const" and t.sort == "Int" and abs(t.data) <= 40]
    high = max([4, *numbers]) + 2
    few = [(alpha, m) for alpha, m in pairs if m <= 3][:4]
    for count, (alpha, m) in enumerate(pairs, 1):
        yield Search(formulas, m, 6 if m in (1, 2, 6) else 4, alpha)
        if count == min(3, len(pairs)) and high > 6:
            yield from (Search(formulas, m, high, alpha) for alpha, m in few[:2])
    if IMPROVES in used:  # a statement covers every ε unless it says otherwise
        yield from (Search([*formulas, EPSILON > 0], m, 4, alpha) for alpha, m in few)
    if curve not in used:
        yield from (Search(formulas, m, None, alpha) for alpha, m in few)


def searches(wanted: Sequence[Term]) -> Iterator[Search]:
    """Ever larger searches, at K first. There is none for formulas that no concrete game settles."""
    with suppress(Unevaluable):
        yield from (search for search in _searches(_without_existentials(wanted)) if search.query)
