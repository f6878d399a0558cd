"""The denial of a lemma, with true formulas added to it. If they contradict each other, the lemma is proved.

Which formulas to add is the caller's guess, and is not trusted. Each method here adds only what is true.
"""

from collections.abc import Collection, Container, Sequence
from functools import cache, reduce
from itertools import product

from proofs.logic.nodes import BINDERS, TABLES
from proofs.logic.statements import Induction, Instance, Lemma, Statement
from proofs.logic.terms import (
    FALSE,
    RESOURCES,
    ROOT,
    TRUE,
    Symbol,
    Term,
    all_of,
    conjuncts,
    fits,
    if_else,
    implies,
    lift,
    node,
    opened,
    rebuilt,
    substituted,
    unfolded,
    variables_of,
)
from proofs.logic.vocabulary import law, only_variables
from proofs.model.game import ALPHA, EPSILON
from solver import InputError
from verify.kernel.smtlib import Query, query

LONGEST_EXPANSION = 16


def _joined(fold: Term, so_far: Term, index: Term) -> Term:
    value = opened(fold, [index])
    return so_far + value if fold.op == "sum" else if_else(value > so_far, value, so_far)


@cache
def _function(shape: object, sort: str) -> Symbol:
    return Symbol("fold", "Int" if sort == "Int" else "Real")


def _shape(term: Term, bound: tuple[Term, ...], holes: list[Term]) -> object:
    """The term with a hole for each part that no bound variable occurs in. Terms of one shape are one function."""
    if term.free.isdisjoint(bound):
        holes.append(term)
        return term.sort
    if term in term.free:
        return max(place for place, variable in enumerate(bound) if variable is term)
    if term.op not in BINDERS:
        return term.op, term.data, *(_shape(arg, bound, holes) for arg in term.args)
    outside = [_shape(arg, bound, holes) for arg in term.args[:-1]]
    return (
        term.op,
        term.sort,
        *(v.sort for v in term.data),
        *outside,
        _shape(term.args[-1], (*bound, *term.data), holes),
    )


class Lowering:
    """Rewrites a term to an equal one with no abbreviation but the opaque ones, and no sum but as a function."""

    def __init__(self, revealed: Container[Symbol] = ()) -> None:
        self.revealed = revealed
        self.equal: dict[Term, Term] = {}
        self.folds: dict[Term, Term] = {}  # for each such function's value, a sum or maximum that it stands for

    def lower(self, term: Term) -> Term:
        if (found := self.equal.get(term)) is None:
            found = self._lower(term)
            found = self.equal[term] = self.equal.setdefault(found, found)
        return found

    def _lower(self, term: Term) -> Term:
        if not term.args or term.sort in TABLES or term.op == "every":
            return self.lower(unfolded(term)) if term.op == "apply" and self._unfolds(term) else term
        if term.op in BINDERS:
            return self._ranging(term, self.lower(term.args[0]))
        if term.op == "at" and term.args[0].op == "apply" and term.args[0].data.body is not None:
            return self.lower(unfolded(term.args[0])(self.lower(term.args[1])))
        if term.op in ("ite", "=>") and (test := self.lower(term.args[0])).op == "const":
            return self.lower(term.args[1] if test is TRUE else term.args[2] if term.op == "ite" else TRUE)
        result = rebuilt(term, [self.lower(arg) for arg in term.args])
        return self.lower(unfolded(result)) if term.op == "apply" and self._unfolds(result) else result

    def _unfolds(self, term: Term) -> bool:
        symbol = term.data
        return symbol.body is not None and term.sort not in TABLES and (not symbol.opaque or symbol in self.revealed)

    def _ranging(self, term: Term, last: Term) -> Term:
        if last.op == "const" and last.data <= LONGEST_EXPANSION:
            indices = [lift(index) for index in range(1, last.data + 1)]
            if term.op == "forall":
                return all_of(*(self.lower(opened(term, each)) for each in product(indices, repeat=len(term.data))))
            return self.lower(reduce(lambda so_far, index: _joined(term, so_far, index), indices, lift(0)))
        if term.op == "forall":
            return term
        holes = [last]
        symbol = _function((term.op, _shape(term.args[1], term.data, holes)), term.sort)
        self.folds.setdefault(value := node("apply", term.sort, tuple(map(self.lower, holes)), symbol), term)
        return value


class Argument(Lowering):
    """With `fixing`, a premise such as m = 3 is substituted. With `induction`, the goal becomes its base and step."""

    def __init__(
        self, lemma: Lemma, *, revealed: Container[Symbol] = (), fixing: bool = False, induction: bool = False
    ) -> None:
        super().__init__(revealed)
        self.lemma, self.formulas = lemma, dict[Term, Statement | None]()  # each with the statement that it rests on
        # A resource that only an instance mentions may be any one.
        names = {name for use in lemma.instances for name in use.names}
        used = variables_of(*(use.formula for use in lemma.instances))
        spare = (variable for variable in used if variable.data.kind == "resource" and variable not in names)
        in_range = (RESOURCES, ALPHA, EPSILON, *lemma.variables, *spare)
        self._spoken_for = set(in_range)
        self.indices: list[Term] = []  # those of an induction's step
        given, goal = list(conjuncts(*lemma.given)), lemma.goal
        if induction:
            on = lemma.on if isinstance(lemma, Induction) else RESOURCES
            given, goal = self._inductive(implies(all_of(*given), goal), on)
        for left, right in (
            pair for term in given if fixing and term.op == "=" for pair in (term.args, term.args[::-1])
        ):
            if left.op in ("apply", "at") and left is not ROOT and (right.op == "const" or right is ROOT):
                self._add(left == right)
                if fits(right, left.sort) and self.lower(left).op != "const":
                    self.equal[left] = self.equal[self.lower(left)] = right
        self.stated = []
        for premise in conjuncts(*map(law, in_range), *given):
            self.stated.append(lowered := self._add(premise))
            self.equal.update((part, TRUE) for part in (premise, *conjuncts(lowered)) if part.op != "const")
        self.stated.append(self._add(~goal))

    def _inductive(self, claim: Term, last: Term) -> tuple[list[Term], Term]:
        self._spoken_for |= {last, k := Symbol("k", "Int", "variable")()}
        self.indices = [k, k + 1]
        base, before, after = (substituted(claim, {last: value}) for value in (lift(0), k, k + 1))
        if last is RESOURCES:
            return [k >= 0, k < last], base & implies(before, after)
        return [k >= 0], all_of(base, implies(before, after), (last >= 0) | claim)

    def _add(self, formula: Term, source: Statement | None = None) -> Term:
        self.formulas.setdefault(lowered := self.lower(formula), source)
        return lowered

    def _follows(self, premise: Term, conclusion: Term) -> Term:
        self._add(implies(premise, conclusion))
        return self.lower(conclusion)

    def use(self, instance: Instance) -> Term:
        """The verdict will ask that its statement is proved."""
        return self._add(instance.formula, instance.statement)

    def instantiate(self, quantifier: Term, values: Sequence[Term]) -> Term:
        return self._follows(quantifier, _instance(quantifier, values))

    def witness(self, quantifier: Term, names: Sequence[Term]) -> Term:
        """If it is false, it is false at some values. They get names of which nothing has been assumed."""
        self._spoken_for |= quantifier.free
        pairs = zip(only_variables(names), quantifier.data, strict=True)
        if any(name in self._spoken_for or name.sort != variable.sort for name, variable in pairs):
            raise InputError(f"{list(names)} must be new variables, of the sorts of {list(quantifier.data)}")
        self._spoken_for.update(names)
        return self._follows(~quantifier, ~_instance(quantifier, names))

    def define(self, term: Term) -> Term:
        """What an abbreviation stands for, or the last step of a sum or a maximum."""
        if (fold := self.folds.get(term)) is None:
            return self._add(term == unfolded(term))
        shorter = node(fold.op, fold.sort, ((last := fold.args[0]) - 1, fold.args[1]), fold.data)
        return self._add(term == if_else(last >= 1, _joined(fold, shorter, last), 0))

    def query(self, *, only: Collection[Term] | None = None, relaxed: bool = False) -> Query:
        """Fewer formulas, or real numbers for whole ones, can only make a contradiction harder to find."""
        kept = {
            term: source
            for term, source in self.formulas.items()
            if term is not TRUE and (only is None or term in only)
        }
        facts = frozenset(source for source in kept.values() if source)
        return query([FALSE] if FALSE in kept else list(kept), relaxed=relaxed, proves=self.lemma, facts=facts)


def _instance(quantifier: Term, values: Sequence[Term]) -> Term:
    if quantifier.op not in ("forall", "every"):
        raise TypeError(f"{quantifier} is no quantifier")
    ranges = [(value >= 1) & (value <= last) for value in values for last in quantifier.args[:-1]]
    return implies(all_of(*ranges), opened(quantifier, values))
