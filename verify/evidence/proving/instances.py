"""Guessing which proved facts a lemma needs. A wrong guess costs a proof, and never gives a false one."""

from collections.abc import Container, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import combinations, combinations_with_replacement, islice, permutations, product
from typing import NamedTuple, TypeVar

from proofs.logic.nodes import BINDERS, subterms
from proofs.logic.statements import Instance, Statement
from proofs.logic.terms import RESOURCES, ROOT, TRUE, Term, Value, lift, node, rebuilt, substituted
from proofs.logic.vocabulary import table
from proofs.model import facts
from proofs.model.closed_forms import CLOSED_FORMS
from proofs.model.game import (
    ARRIVE,
    AT_LEAST,
    BUDGET,
    IMPROVES,
    MOVE,
    PLAYERS,
    SETTING,
    SHARE,
    SWAP,
    TOP,
    Profile,
    coefficient,
    curve,
    floor,
    quotient,
    times,
)
from verify.evidence.proving.advice import Advice
from verify.evidence.proving.quantifiers import MOST_FORMULAS, Quantifiers
from verify.evidence.proving.sums import SOCIAL_COSTS, Sums
from verify.evidence.proving.trail import Trail

MEASURES, ARITHMETIC = (TOP, PLAYERS, AT_LEAST), (times, SHARE, IMPROVES, facts.threshold)
_Item = TypeVar("_Item")

_NONE = lift(0)  # no resource has this index
_EVERYWHERE = table(lambda r: 1)
_NAMING = True  # the witnesses of this fact are tried in other quantifiers
_MOST_PLAYERS = 40  # up to which a·ℓ is spelled out for each ℓ


@cache
def _instance(fact: Statement, *pairs: tuple[str, Term]) -> Instance:
    return fact(**dict(pairs))


def _is_changed(term: Term) -> bool:
    return term.op == "apply" and term.data in (ARRIVE, MOVE, SWAP)


def _varying(fold: Term) -> list[Term]:
    """The parts of a summand that vary with the index, and their arguments."""
    return list(subterms(fold.args[1:], lambda term: () if term.free <= fold.free else term.args))


def _replaced(fold: Term, old: Term, new: Term) -> Term:
    done = {old: new}
    for part in _varying(fold):
        if part.free <= fold.free:
            done.setdefault(part, part)
        else:
            args = tuple(done[arg] for arg in part.args)
            done[part] = node(part.op, part.sort, args, part.data) if part.op in BINDERS else rebuilt(part, args)
    return done[fold.args[1]]


def _summand(fold: Term, body: Term | None = None) -> Term:
    return node("table", "Table", (fold.args[1] if body is None else body,), fold.data)


def _compared(formulas: Iterable[Term]) -> Iterator[Term]:
    """Where one resource's value is compared with another's under two quantifiers: that value, and its negative."""
    for outer in (term for term in subterms(formulas) if term.op == "forall" and len(term.data) == 1):
        for inner in (term for term in subterms(outer.args) if term.op == "forall" and len(term.data) == 1):
            for one, two in (term.args for term in subterms(inner.args) if term.op in ("<", "<=")):
                for own, other in ((one, two), (two, one)):
                    if own is not other and substituted(own, {outer.data[0]: inner.data[0]}) is other:
                        yield from (node("table", "Table", (value,), outer.data) for value in (own, -own))


class Options(NamedTuple):
    """What to tell the prover besides the usual."""

    thorough: bool = False  # name more resources, and draw on more facts
    exact: bool = False  # say what products mean
    shallow: bool = False  # look into no quantifier over resources but where the author points
    sums: bool = False  # compare sums term by term
    comparing: bool = True  # compare the costs of different resources and loads with each other


class Instances:
    """Adds to an argument the instances of the `advice`, and those of the `usable` facts that its terms suggest."""

    def __init__(self, trail: Trail, usable: Container[Statement], advice: Advice, options: Options) -> None:
        self.argument = argument = trail.argument
        thorough, exact, shallow, sums, self.comparing = options
        self.trail, self.usable, self.thorough, self.exact = trail, usable, thorough, exact
        self.quantifiers = quantifiers = Quantifiers(trail, advice.at, shallow=shallow)
        self.found, self._unrolled = quantifiers.found, set[Term]()
        instances = advice.using
        obtained = [quantifiers.obtain(instance) for instance in instances if instance.names]
        for formula in (*argument.stated, *obtained, *map(argument.use, instances)):
            quantifiers.read(formula, naming=True)
        self._sorted = self._decreasing()
        if self._sorted:
            quantifiers.named[lift(1)] = None
        self._sums = Sums(argument, self._add) if sums else None
        if self._sums:
            self._sums.compare()
        self._settle(naming=thorough or bool(argument.indices))
        if self._sums:
            self._sums.bound(list(quantifiers.named))
            self._settle()
        if thorough:
            self._widen()
        if self._sums and not thorough:
            self._bare_essentials()
        else:
            self._counts()
            self._settle()
            self._arithmetic()
        self._setting()

    def _add(self, fact: Statement, naming: bool = False, /, **values: Value) -> None:
        if fact in self.usable:
            terms = {name: lift(value) for name, value in values.items()}
            formula = self.trail.guess(
                fact.name, terms.values(), lambda: self.argument.use(_instance(fact, *terms.items()))
            )
            if formula is not None:
                self.quantifiers.read(formula, naming=naming)

    def _pairs(self, items: Iterable[_Item]) -> Iterable[tuple[_Item, _Item]]:
        return islice(permutations(items, 2), MOST_FORMULAS if self.comparing else 0)

    def _define(self, term: Term) -> None:
        if (formula := self.trail.guess("define", [term], lambda: self.argument.define(term))) is not None:
            self.quantifiers.read(formula)

    def _decreasing(self) -> set[Term]:
        tables = (v for v in self.argument.lemma.variables if v.sort == "Loads")
        return {x for x in tables if self.argument.equal.get(Profile(x).decreasing) is TRUE}

    def _settle(self, *, naming: bool = False) -> None:
        """Instantiate quantifiers, and trace sums and counts of a changed profile back to the one before."""
        self.quantifiers.instantiate(naming=naming)
        while new := self.quantifiers.scan():
            for term in new:
                if term in self.argument.folds:
                    self._fold(term, self.argument.folds[term])
                elif term.data in MEASURES and _is_changed(change := term.args[0]):
                    if (fact := CLOSED_FORMS[term.data, change.data]) in self.usable:
                        values = dict(zip("xru", change.args[: len(change.data.parameters)], strict=False))
                        if term.data is AT_LEAST:
                            values["v"] = term.args[1]
                        self._add(fact, **values)
                    elif term.data is not TOP:
                        self._define(term)
                        self._define(rebuilt(term, [change.args[0], *term.args[1:]]))
            self.quantifiers.instantiate()

    def _fold(self, value: Term, fold: Term) -> None:
        last = self.argument.lower(fold.args[0])
        if self.argument.indices:
            if last is not self.argument.indices[0]:
                self._unroll(value)
        elif last is not RESOURCES:
            self._unroll(value)
        elif self._sums and fold.op == "sum" and (not self.thorough or self._sums.knows(value)):
            return
        elif self.exact and (social := self._social_cost(value)):
            self._add(social, x=value.args[1])
        elif fold.op == "max":
            self._add(facts.GREATEST, f=_summand(fold))
        elif changes := [t for t in _varying(fold) if _is_changed(t) and t.free <= fold.free]:
            old, *indices = changes[-1].args[: len(changes[-1].data.parameters)]
            before_change = _summand(fold, _replaced(fold, changes[-1], old))
            self._add(facts.SUM_CHANGE, f=_summand(fold), g=before_change, r=indices[0], u=indices[-1])
        else:
            self._add(facts.SUM_NEGATIVE, self.thorough, f=_summand(fold))
            if self.exact:
                self._add(facts.SUM_OF_ONES, f=_summand(fold))
            for r in (_NONE, *self.quantifiers.named):
                self._add(facts.SUM_POSITIVE, self.thorough, f=_summand(fold), r=r)

    def _social_cost(self, value: Term) -> Statement | None:
        """The fact that takes the attack out of this sum, if it is a profile's social cost."""
        if len(value.args) < 2 or value.args[1].sort != "Loads":
            return None
        for social_cost, fact in SOCIAL_COSTS.items():
            if self.argument.equal.get(social_cost(value.args[1])) is value and fact in self.usable:
                return fact
        return None

    def _unroll(self, value: Term) -> None:
        """By one step only."""
        if value not in self._unrolled:
            before, fold = set(self.argument.folds), self.argument.folds[value]
            self._define(value)
            self._unrolled.update(
                t for t, f in self.argument.folds.items() if t not in before and f.args[1] is fold.args[1]
            )

    def _measured(self, *symbols: object) -> list[Term]:
        tables = (term.args[0] for symbol in symbols for term in self.found[symbol])
        return [x for x in dict.fromkeys(tables) if not _is_changed(x)]

    def _widen(self) -> None:
        entries = [term for terms in list(self.found.values()) for term in terms if term.op == "at"]
        indices = [term.args[1] for term in entries if term.args[1].free <= set(self.argument.lemma.variables)]
        named = self.quantifiers.named
        named.update(dict.fromkeys(index for index in [lift(1), RESOURCES, *indices[:6]] if index.op != "ite"))
        for values in (compared := dict.fromkeys(_compared(self.argument.stated))):
            self._add(facts.FIRST_BEST, _NAMING, f=values, g=_EVERYWHERE)
        self._settle(naming=bool(compared))
        for x in self._measured(TOP, AT_LEAST, PLAYERS):
            self._add(facts.TOP_ATTAINED, _NAMING, x=x)
            self._add(facts.TOP_OF_PLAYERS, x=x)
            self._add(facts.PLAYERS_AT_MOST, _NAMING, x=x, v=TOP(x))
        for x, y in permutations(self._measured(PLAYERS), 2):
            for r in (_NONE, *named):
                self._add(facts.EXCHANGE, _NAMING, x=x, y=y, r=r)
        for term in list(self.found[AT_LEAST]):
            if not _is_changed(term.args[0]):
                for r, u in combinations_with_replacement([*named][:3], 2):
                    self._add(facts.COUNT_ONLY, x=term.args[0], v=term.args[1], r=r, u=u)
                if self.exact and self.found[PLAYERS]:
                    self._add(facts.PLAYERS_AT_LEAST, x=term.args[0], v=term.args[1])
                self._add(facts.COUNT_FIRST, _NAMING, x=term.args[0], v=term.args[1], w=RESOURCES)
        if any(fold.op == "sum" for fold in self.argument.folds.values()):
            for term in [*self.found[PLAYERS], *self.found[AT_LEAST]]:
                self._define(term)
        sums = [fold for fold in self.argument.folds.values() if fold.op == "sum" and fold.args[0] is RESOURCES]
        for one, two in permutations(sums[:4], 2):
            self._add(facts.SUM_MONOTONE, _NAMING, f=_summand(one), g=_summand(two), r=_NONE)
        self._settle()

    def _bare_essentials(self) -> None:
        """Products keep their real meaning, and few facts are added: with many, z3 loses its way among the products."""
        for x in self._measured(TOP, AT_LEAST):
            self._add(facts.COUNT, x=x, v=self.argument.lower(TOP(x)))
            for r in self.quantifiers.named:
                self._add(facts.TOP, x=x, r=r)
        self._settle()
        for term in [*self.found[times], *self.found[IMPROVES]]:
            self._define(term)
        for term in list(self.found[SHARE]):
            self._add(facts.SHARE, p=term.args[0])
        self.quantifiers.scan()

    def _counts(self) -> None:
        named = list(self.quantifiers.named)
        for x in self._measured(TOP, AT_LEAST):
            own = (term.args[1] for term in self.found[AT_LEAST] if term.args[0] is x)
            levels = list(dict.fromkeys([self.argument.lower(TOP(x)), *own]))
            unsorted = [] if x in self._sorted else named  # with decreasing loads, PREFIX says it all
            for r in named:
                self._add(facts.TOP, x=x, r=r)
            for v in levels:
                self._add(facts.COUNT, x=x, v=v)
                if x in self._sorted:
                    self._add(facts.PREFIX, x=x, v=v)
                for r, u in combinations_with_replacement(unsorted, 2):
                    self._add(facts.COUNT_BOTH, x=x, v=v, r=r, u=u)
            for (v, w), r in product(islice(permutations(levels, 2), MOST_FORMULAS), [_NONE, *unsorted]):
                self._add(facts.COUNT_LEVEL, x=x, v=v, w=w, r=r)
        for x, (r, u) in product(self._measured(PLAYERS), combinations([*named, _NONE, _NONE], 2)):
            self._add(facts.PLAYERS, x=x, r=r, u=u)

    def _spelled_out(self) -> Iterable[Term]:
        """At a fixed size, every share and every product that can occur. A load then has one of these values."""
        if (m := self.argument.lower(RESOURCES)).op == "const" and m.data <= _MOST_PLAYERS:
            yield from (SHARE(p) for p in range(1, m.data + 2) if self.found[SHARE])
            tables = (v for v in self.argument.lemma.variables if v.sort == "Loads")
            fixed = [n.data for x in tables if (n := self.argument.lower(PLAYERS(x))).op == "const"]
            factors = dict.fromkeys(term.args[0] for term in self.found[times] if term.args[1].op != "const")
            yield from (
                times(a, load) for a in factors for load in range(min(max(fixed, default=-2), _MOST_PLAYERS) + 2)
            )

    def _arithmetic(self) -> None:
        def is_linear(term: Term) -> bool:
            return any(arg.op == "const" for arg in (term.args[2:3] if term.data is IMPROVES else term.args))

        terms = [term for symbol in (times, SHARE, IMPROVES) for term in self.found[symbol]]
        for term in (*(term for term in terms if self.exact or is_linear(term)), *self._spelled_out()):
            self._define(term)
        for term in self.found[times]:
            self._add(facts.PRODUCT, a=term.args[0], n=term.args[1])
            if self.thorough:
                self._add(facts.PRODUCT_SMALL, a=term.args[0], n=term.args[1])
        for one, two in self._pairs(self.found[times]):
            if not (is_linear(one) and is_linear(two)) and not _exceeds(one.args[1], two.args[1]):
                self._add(facts.PRODUCT_MONOTONE, a=one.args[0], n=one.args[1], b=two.args[0], k=two.args[1])
        for term in self.found[SHARE]:
            self._add(facts.SHARE, p=term.args[0])
        for one, two in self._pairs(self.found[SHARE]):
            self._add(facts.SHARE_FALLS, p=one.args[0], q=two.args[0])
        open_ = [term.args for term in self.found[IMPROVES] if not is_linear(term)]
        for cost, price, alpha, epsilon in open_:
            self._add(facts.IMPROVES, cost=cost, price=price, α=alpha, ε=epsilon)
        for low, high in self._pairs(dict.fromkeys((cost, alpha, epsilon) for cost, _, alpha, epsilon in open_)):
            if low[1] is high[1] and low[2] is high[2]:
                self._add(facts.THRESHOLD_MONOTONE, cost=low[0], other=high[0], α=low[1], ε=low[2])
        self.quantifiers.scan()

    def _setting(self) -> None:
        found = self.found
        for term in found[quotient]:
            self._add(SETTING["quotient"], s=term.args[0], t=term.args[1])
        for term in found[floor]:
            self._add(SETTING["floor"], s=term.args[0])
        indices = [term.args[1] for term in found[coefficient]]
        for r in indices:
            self._add(SETTING["signs"], r=r)
        for r, u in self._pairs(indices):
            if not _exceeds(r, u):
                self._add(SETTING["order"], r=r, u=u)
        for one, two in (*((term, term) for term in found[curve]), *self._pairs(found[curve])):
            if not _exceeds(one.args[1], two.args[1]):
                self._add(SETTING["curves"], r=one.args[0], u=two.args[0], v=one.args[1], w=two.args[1])
        for x in [x for x in found if isinstance(x, Term) and x.sort == "Loads"]:
            for term in found[x]:
                self._add(SETTING["loads"], x=x, r=term.args[1])
        self.quantifiers.scan()
        if found[BUDGET.data]:
            self._add(SETTING["budget"])
        if found[ROOT.data]:
            self._add(SETTING["root"] if self.exact else facts.ROOT_BOUNDS)


def _exceeds(first: Term, second: Term) -> bool:
    """Whether the first is plainly the greater, as ℓ + 1 is than ℓ."""

    def split(term: Term) -> tuple[Term | None, int | Fraction]:
        if term.op == "const":
            return None, term.data
        if term.op == "+" and term.args[1].op == "const":
            return term.args[0], term.args[1].data
        return term, 0

    (one, offset), (two, other) = split(first), split(second)
    return one is two and offset > other
