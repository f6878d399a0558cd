"""Guessing the facts that relate an argument's sums over the resources.

Each summand is multiplied out into *monomials*: products of the parts that vary with the index, such as a(r)·x(r)·x(r).
Linearity then writes every sum in terms of the sums of its monomials, and some of those are known: that of 1 is m, that
of x(r) is n, and that of x(r)·attack(r) is B·M. To compare two sides of a formula, their difference is written as one
sum, whose terms are compared with 0.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from operator import is_, mul

from proofs.logic.nodes import subterms
from proofs.logic.statements import Lemma
from proofs.logic.terms import (
    COMPARISONS,
    RESOURCES,
    Symbol,
    Term,
    bind,
    if_else,
    lift,
    opened,
    symbols_of,
    unfolded,
)
from proofs.logic.vocabulary import one_if
from proofs.model import facts, sum_facts
from proofs.model.game import ARRIVE, AT_LEAST, ATTACK, BUDGET, CURVED, LINEAR, MOVE, PLAYERS, SWAP, TIED, TOP, times
from verify.evidence.proving.trail import fingerprint
from verify.kernel.argument import Argument
from verify.kernel.hypotheses import is_authors_abbreviation

Monomial = tuple[Term, ...]
Polynomial = dict[Monomial, Term]  # for each monomial its coefficient, which does not vary with the index

_INDEX = Symbol("i", "Int", "variable")()
_MOST_MONOMIALS = 12
_NAMING = True  # the witnesses of this fact are tried in other quantifiers
SOCIAL_COSTS = {LINEAR.social_cost: sum_facts.SOCIAL_COST, CURVED.social_cost: sum_facts.SOCIAL_COST_ON_CURVES}


def _inside(term: Term) -> Sequence[Term]:
    if is_authors_abbreviation(term) or term.data in SOCIAL_COSTS:
        return [unfolded(term)]
    return () if term.op in ("sum", "max") else term.args


def _has_sums(*terms: Term) -> bool:
    return any(term.op == "sum" for term in subterms(terms, _inside))


def has_sums(lemma: Lemma) -> bool:
    return _has_sums(*lemma.given, lemma.goal)


def sums_over_a_change(lemma: Lemma) -> bool:
    """Such a sum is best compared with the one before the change, which differs in two terms."""
    sums = [term for term in subterms([*lemma.given, lemma.goal], _inside) if term.op == "sum"]
    return any(not symbols_of(term).isdisjoint([ARRIVE, MOVE, SWAP]) for term in sums)


# Polynomials


def _added(one: Polynomial, other: Polynomial) -> Polynomial:
    result = dict(one)
    for monomial, factor in other.items():
        result[monomial] = result[monomial] + factor if monomial in result else factor
    return {monomial: factor for monomial, factor in result.items() if factor.op != "const" or factor.data != 0}


def _multiplied(one: Polynomial, other: Polynomial) -> Polynomial:
    result: Polynomial = {}
    for first, factor in one.items():
        for second, more in other.items():
            result = _added(result, {tuple(sorted((*first, *second), key=fingerprint)): factor * more})
    return result


def _scaled(polynomial: Polynomial, factor: Term | int) -> Polynomial:
    return _multiplied(polynomial, {(): lift(factor)})


def _expanded(term: Term, varies: Callable[[Term], bool], atom: Callable[[Term], Polynomial]) -> Polynomial:
    """The term multiplied out. What `varies` and is no sum or product goes to `atom`."""
    if not varies(term):
        return _added({}, {(): term})
    if term.op not in ("+", "-", "*") and term.data is not times:
        return atom(term)
    left, right = (_expanded(arg, varies, atom) for arg in term.args[:2])
    if term.op in ("+", "-"):
        return _added(left, right if term.op == "+" else _scaled(right, -1))
    return _multiplied(left, right)


def _in_the_index(term: Term) -> Polynomial:
    return _expanded(term, lambda part: _INDEX in part.free, _factor_of_a_summand)


def _factor_of_a_summand(term: Term) -> Polynomial:
    """A choice between two values is multiplied out too, by the number that is 1 if its test holds and else 0."""
    if term.op == "apply" and (term.data in (LINEAR.cost, CURVED.cost) or is_authors_abbreviation(term)):
        return _in_the_index(unfolded(term))
    if term.op == "ite" and term is not one_if(term.args[0]) and _INDEX in term.args[0].free:
        test, then, otherwise = term.args
        if otherwise.op == "const":
            gain = _multiplied({(one_if(test),): lift(1)}, _in_the_index(then - otherwise))
            return _added(gain, _in_the_index(otherwise))
    return {(term,): lift(1)}


def _product(monomial: Monomial) -> Term:
    return reduce(mul, monomial, lift(1))


def _value(polynomial: Polynomial) -> Term:
    """Nested as `SUM_LINEAR` takes it apart."""
    result = lift(0)
    for monomial, factor in polynomial.items():
        result = factor * _product(monomial) + result
    return result


def _table(term: Term) -> Term:
    return bind("table", [_INDEX], term, sort="Table")


def _sum(term: Term) -> Term:
    return bind("sum", [_INDEX], RESOURCES, term)


def _is_a_sum(term: Term) -> bool:
    return (term.op == "sum" and term.args[0] is RESOURCES) or term.data in (PLAYERS, AT_LEAST, *SOCIAL_COSTS)


def _summand(term: Term) -> Term:
    return opened(term if term.op == "sum" else unfolded(term), [_INDEX])


class Sums:
    """`add(fact, naming, **values)` adds an instance of a fact to the argument."""

    def __init__(self, argument: Argument, add: Callable[..., None]) -> None:
        self.argument, self.add = argument, add
        self._monomials: dict[Monomial, None] = {}
        self._differences: list[Term] = []
        self._own: set[Term] = set()  # the sums that were made here, lowered
        lemma = argument.lemma
        self._free = {RESOURCES, *lemma.variables}
        self._formulas = [*lemma.given, lemma.goal]

    def knows(self, value: Term) -> bool:
        """Such a sum is only a link in a chain, and needs no further facts."""
        return value in self._own

    def compare(self) -> None:
        """Write each sum in terms of monomials, and the difference of each comparison of sums as one sum."""
        parts = [term for term in subterms(self._formulas, _inside) if term.free <= self._free]
        stated = {self.argument.lower(term) for term in parts if term.op == "sum"}
        for term in (term for term in parts if term.op == "sum" and _is_a_sum(term)):
            polynomial = _in_the_index(_summand(term))
            if len(polynomial) <= _MOST_MONOMIALS:
                self.add(sum_facts.SUM_EQUAL, f=_table(_summand(term)), g=_table(_value(polynomial)))
                self._split(polynomial)
        for term in (term for term in parts if term.data in SOCIAL_COSTS):
            self.add(SOCIAL_COSTS[term.data], x=term.args[0])
        in_the_goal = set(subterms([self.argument.lemma.goal], _inside))
        for comparison in (term for term in parts if term.op in COMPARISONS):
            if comparison in in_the_goal or _has_sums(comparison):
                for difference in self._as_one_sum(comparison.args[0] - comparison.args[1]):
                    self._compare_with_zero(difference)
        for monomial in list(self._monomials):
            self._tell_what_is_known(monomial)
        self._own -= stated

    def bound(self, named: Sequence[Term]) -> None:
        """A sum whose terms have one sign is at least as far from 0 as its term at any named resource."""
        for r in named[:4]:
            for difference in self._differences:
                self.add(facts.SUM_POSITIVE, f=_table(difference), r=r)
                self.add(sum_facts.SUM_AT_MOST, f=_table(difference), r=r)

    def _split(self, polynomial: Polynomial) -> None:
        rest: Polynomial = {}
        self.add(sum_facts.SUM_CONSTANT, c=0)
        for monomial, factor in polynomial.items():
            self.add(sum_facts.SUM_LINEAR, c=factor, f=_table(_product(monomial)), g=_table(_value(rest)))
            rest[monomial] = factor
            self._monomials[monomial] = None
            if len(rest) > 1 or factor is not lift(1):
                self._own.add(self.argument.lower(_sum(_value(rest))))

    def _as_one_sum(self, difference: Term) -> Iterator[Polynomial]:
        """Its summand: once as it is, and once with the attack taken out, if there is any."""

        def has_a_sum(term: Term) -> bool:
            return any(_is_a_sum(part) for part in subterms([term], _inside))

        def atom(term: Term) -> Polynomial:
            if is_authors_abbreviation(term):
                return _expanded(unfolded(term), has_a_sum, atom)
            return {(term,): lift(1)}

        in_sums = _expanded(difference, has_a_sum, atom)
        summand: Polynomial = {}
        for sums, factor in in_sums.items():
            if sums and _is_a_sum(sums[-1]):
                summand = _added(summand, _scaled(_in_the_index(_summand(sums[-1])), factor * _product(sums[:-1])))
        if not summand:
            return
        outside = in_sums.get((), lift(0))
        yield _added(summand, _spread(outside))
        without_attack = {monomial: factor for monomial, factor in summand.items() if not _is_attack_paid(monomial)}
        for monomial in (monomial for monomial in summand if _is_attack_paid(monomial)):
            outside += summand[monomial] * BUDGET * TOP(_attacked(monomial))
        if len(without_attack) < len(summand):
            yield _added(without_attack, _spread(outside))

    def _compare_with_zero(self, difference: Polynomial) -> None:
        if 0 < len(difference) <= _MOST_MONOMIALS:
            self._split(difference)
            self._differences.append(_value(difference))
            self.add(facts.SUM_POSITIVE, _NAMING, f=_table(_value(difference)), r=0)
            self.add(facts.SUM_NEGATIVE, _NAMING, f=_table(_value(difference)))

    def _tell_what_is_known(self, monomial: Monomial) -> None:
        if not monomial:
            self.add(sum_facts.SUM_CONSTANT, c=1)
        for part in monomial:
            if part.data is ATTACK and part.args[1] is _INDEX:
                self.add(sum_facts.ATTACK_SPENT, x=part.args[0])
                self.add(sum_facts.ATTACK_PAID, x=part.args[0])
                if _is_attack_paid(monomial):
                    self.add(sum_facts.SUM_EQUAL, f=_table(_product(monomial)), g=_table(part.args[0](_INDEX) * part))
            if part.op == "at" and part.args[0].sort == "Loads" and len(monomial) == 1:
                self.add(sum_facts.SUM_OF_LOADS, x=part.args[0])
            if part.op == "ite" and part is one_if(part.args[0]):
                self._tell_of_a_test(monomial, part.args[0])
        half = monomial[::2]
        is_a_square = 2 * len(half) == len(monomial) and all(map(is_, half, monomial[1::2]))
        if half and is_a_square and half in self._monomials:
            self.add(sum_facts.SQUARES, f=_table(_product(half)))

    def _tell_of_a_test(self, monomial: Monomial, test: Term) -> None:
        """A sum over the resources that pass a test on the index or on its load."""
        if test.op not in COMPARISONS:
            return
        summand = _table(_product(monomial))
        for side, other in (test.args, test.args[::-1]):
            if _INDEX in other.free or other.sort != "Int":
                continue
            if side is _INDEX and test.op == "=":
                self.add(sum_facts.SUM_SINGLE, f=summand, r=other)
            elif side is _INDEX and len(monomial) == 1:
                for last in (other - 1, other):
                    self.add(sum_facts.SUM_UP_TO, v=last)
                    self._complement_or_equal(summand, one_if(_INDEX <= last))
            elif side.op == "at" and side.args[0].sort == "Loads" and side.args[1] is _INDEX:
                x = side.args[0]
                if test.op == "=":
                    at_level = reduce(mul, [other for p in monomial if p is side], lift(1))
                    self.add(sum_facts.SUM_AT_LEVEL, x=x, v=other, c=at_level)
                    self.add(sum_facts.SUM_EQUAL, f=summand, g=_table(if_else(side == other, at_level, 0)))
                elif len(monomial) == 1:
                    for least in (other, other + 1):
                        self.add(sum_facts.SUM_OF_TESTS, x=x, v=least)
                        self._complement_or_equal(summand, one_if(side >= least))

    def _complement_or_equal(self, summand: Term, known: Term) -> None:
        self.add(sum_facts.SUM_EQUAL, f=summand, g=_table(known))
        self.add(sum_facts.SUM_COMPLEMENT, f=summand, g=_table(known))


def _is_attack_paid(monomial: Monomial) -> bool:
    attacks = [part for part in monomial if part.data is ATTACK and part.args[1] is _INDEX]
    return len(monomial) == 2 and len(attacks) == 1 and attacks[0].args[0](_INDEX) in set(monomial)


def _attacked(monomial: Monomial) -> Term:
    return next(part.args[0] for part in monomial if part.data is ATTACK)


def _spread(outside: Term) -> Polynomial:
    """What stands outside the sums, as a summand, as far as it is a multiple of m or of a number of tied resources."""

    def is_a_count(term: Term) -> bool:
        return term is RESOURCES or term.data is TIED

    def has_a_count(term: Term) -> bool:
        if term.op in ("+", "-", "*") or term.data is times:
            return any(map(has_a_count, term.args[:2]))
        return is_a_count(term)

    summand: Polynomial = {}
    for counts, factor in _expanded(outside, has_a_count, lambda term: {(term,): lift(1)}).items():
        if counts:
            last = counts[-1]
            each = () if last is RESOURCES else (one_if(last.args[0](_INDEX) == TOP(last.args[0])),)
            summand = _added(summand, {each: factor * _product(counts[:-1])})
    return summand
