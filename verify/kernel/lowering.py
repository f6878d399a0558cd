"""`Lowering` rewrites a term to an equal one that the provers can take.

An abbreviation is written out, unless it is opaque. A quantifier, sum or maximum over a short fixed range is written
out too. Any other sum or maximum, called a *fold*, becomes an unknown function of its parts. Any other quantifier stays
as it is, and the provers see it as an unknown truth value.
"""

from collections.abc import Container
from functools import cache
from itertools import product

from proofs.logic.nodes import BINDERS, TABLES, Sort
from proofs.logic.terms import FALSE, TRUE, Symbol, Term, all_of, if_else, lift, node, opened, rebuilt, unfolded

LONGEST_EXPANSION = 16


def extended(fold: Term, so_far: Term, index: Term) -> Term:
    """The sum or the maximum `so_far`, with the fold's term at this index."""
    value = opened(fold, [index])
    if fold.op == "sum":
        return so_far + value
    return if_else(value > so_far, value, so_far)


def _shape(term: Term, bound: tuple[Term, ...], holes: list[Term]) -> object:
    """The term with a hole for each part in which no bound variable occurs. Those parts are added to `holes`.

    The shape and the holes together determine the term. So folds of one shape are one function of their holes.
    """
    if term.free.isdisjoint(bound):
        holes.append(term)
        return term.sort
    if term.is_variable:
        return max(place for place, variable in enumerate(bound) if variable is term)  # the innermost binding
    if term.op not in BINDERS:
        return term.op, term.data, *(_shape(arg, bound, holes) for arg in term.args)
    outside = [_shape(arg, bound, holes) for arg in term.args[:-1]]
    scope = _shape(term.args[-1], (*bound, *term.data), holes)
    return term.op, term.sort, *(variable.sort for variable in term.data), *outside, scope


@cache
def _function_of(_op: str, _shape: object, sort: Sort) -> Symbol:
    return Symbol("fold", sort)


class Lowering:
    """The opaque abbreviations that are `revealed` are written out as well."""

    def __init__(self, revealed: Container[Symbol] = ()) -> None:
        self.revealed = revealed
        self.equal: dict[Term, Term] = {}  # for each term seen so far, the lowered one
        self.folds: dict[Term, Term] = {}  # for each value of such a function, a fold that it stands for

    def lower(self, term: Term) -> Term:
        found = self.equal.get(term)
        if found is None:
            found = self._lower(term)
            found = self.equal.get(found, found)  # a premise may have given the result a value
            self.equal[term] = self.equal[found] = found
        return found

    def _lower(self, term: Term) -> Term:
        if term.sort in TABLES or term.op in ("const", "every"):
            return term
        if term.op in BINDERS:
            return self._ranging(term, self.lower(term.args[0]))
        if term.op == "at" and term.args[0].is_abbreviation:
            table, index = term.args
            return self.lower(unfolded(table)(self.lower(index)))
        if term.op in ("ite", "=>"):
            test = self.lower(term.args[0])
            if test is TRUE:
                return self.lower(term.args[1])
            if test is FALSE:
                return self.lower(term.args[2]) if term.op == "ite" else TRUE
        result = rebuilt(term, [self.lower(arg) for arg in term.args])
        if term.op == "apply" and self._is_written_out(term.data):
            return self.lower(unfolded(result))
        return result

    def _is_written_out(self, symbol: Symbol) -> bool:
        return symbol.body is not None and (not symbol.opaque or symbol in self.revealed)

    def _ranging(self, term: Term, last: Term) -> Term:
        """A quantifier or a fold over the numbers from 1 to `last`."""
        if last.op == "const" and last.data <= LONGEST_EXPANSION:
            return self._written_out(term, [lift(index) for index in range(1, last.data + 1)])
        if term.op == "forall":
            return term
        holes = [last]
        function = _function_of(term.op, _shape(term.args[1], term.data, holes), term.sort)
        value = node("apply", term.sort, tuple(map(self.lower, holes)), function)
        self.folds.setdefault(value, term)
        return value

    def _written_out(self, term: Term, indices: list[Term]) -> Term:
        if term.op == "forall":
            choices = product(indices, repeat=len(term.data))
            return all_of(*(self.lower(opened(term, choice)) for choice in choices))
        so_far = lift(0)
        for index in indices:
            so_far = extended(term, so_far, index)
        return self.lower(so_far)
