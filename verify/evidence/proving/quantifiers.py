"""Guessing the instances of an argument's quantifiers, and keeping track of the terms that it mentions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, partial
from itertools import islice, product

from proofs.logic.statements import Instance
from proofs.logic.terms import Symbol, Term, conjuncts, fits, substituted
from proofs.theorems import existentials
from solver import InputError
from verify.evidence.proving.trail import Trail, fingerprint
from verify.kernel.smtlib import operands

_MOST_NAMED, _MOST_TUPLES = 12, 100  # witnesses beyond these are not tried in other quantifiers
MOST_FORMULAS = 6000  # beyond these, only the cheapest guesses are added


@cache
def _witnesses(quantifier: Term) -> list[Term]:
    """The same names serve every argument, so that instances at them are built once."""
    tag = fingerprint(quantifier) % 10**4
    return [Symbol(f"{variable.data.name}{tag}", variable.sort, "variable")() for variable in quantifier.data]


def _fit(values: Sequence[Term], variables: Sequence[Term]) -> bool:
    return len(values) == len(variables) and all(map(fits, values, (variable.sort for variable in variables)))


def _signs(op: str, place: int, positive: bool) -> list[bool]:
    """Whether an operand may have to be true, false or either, if the whole may have to be `positive`."""
    if op == "not" or (op == "=>" and place == 0):
        return [not positive]
    return [positive] if op in ("and", "or", "=>") else [True, False]


class Quantifiers:
    """One that may be true gets its instances at the `named` resources. One that may be false gets a witness."""

    def __init__(self, trail: Trail, at: Sequence[Term | tuple[Term, ...]], *, shallow: bool) -> None:
        self._shallow = shallow
        self.trail, self.argument = trail, trail.argument
        argument, lemma = trail.argument, trail.argument.lemma
        resources = (variable for variable in lemma.variables if variable.data.kind == "resource")
        indices = (each for each in at if isinstance(each, Term) and each.sort == "Int")
        self.named = dict.fromkeys([*resources, *argument.indices, *indices])
        self.found: defaultdict[object, list[Term]] = defaultdict(list)  # applications by symbol, entries by table
        self._tuples = [each if isinstance(each, tuple) else (each,) for each in at]
        self._meant = dict.fromkeys(self._tuples)  # the author's own values for a goal that says that something exists
        self._goals = set(conjuncts(argument.stated[-1]))
        self._by_name = {variable.data.name: variable for variable in lemma.variables}
        self._met: set[tuple[Term, bool]] = set()
        self._universal: dict[Term, set[tuple[Term, ...]]] = {}
        self._seen: set[Term] = set()
        self._scanned = 0

    def read(self, formula: Term, *, naming: bool = False, positive: bool = True) -> None:
        """Take note of the quantifiers in a lowered formula. With `naming`, their witnesses join the named ones."""
        if not formula.level or (formula, positive) in self._met:
            return
        self._met.add((formula, positive))
        if formula.op in ("forall", "every"):
            if positive:
                self._universal[formula] = set()
            elif formula.op == "every" or not self._shallow:
                self.read(self._call(formula, _witnesses(formula), naming), naming=naming)
        for place, part in enumerate(operands(formula)):
            for sign in _signs(formula.op, place, positive):
                self.read(part, naming=naming, positive=sign)

    def obtain(self, instance: Instance) -> Term:
        """Give the author's names to what the instance says exists. The result is still to be read."""
        found = existentials(substituted(instance.statement.goal, instance.values))
        if not found or len(found[-1].data) != len(instance.names):
            raise InputError(f"{instance.statement.name}: it does not say that {len(instance.names)} values exist")
        self._met.add((found[-1], False))
        self._meant[instance.names] = None
        self._by_name.update((name.data.name, name) for name in instance.names)
        return self._call(found[-1], instance.names, naming=True)

    def _call(self, quantifier: Term, names: Sequence[Term], naming: bool) -> Term:
        if quantifier.op == "every":
            self._tuples.append(tuple(names))
        if naming and len(self.named) < _MOST_NAMED and all(name.sort == "Int" for name in names):
            self.named.update(dict.fromkeys(names))
        return self.argument.witness(quantifier, names)

    def instantiate(self, *, naming: bool = False) -> None:
        """Until nothing is new. With `naming`, the witnesses of the first round are named too."""
        while pending := [
            (q, values) for q, done in self._universal.items() for values in self._values(q) if values not in done
        ]:
            for quantifier, values in pending:
                if len(self.argument.formulas) > MOST_FORMULAS:
                    return
                self._universal[quantifier].add(values)
                instance = self.trail.guess(
                    "", (quantifier, *values), partial(self.argument.instantiate, quantifier, values)
                )
                if instance is not None:
                    self.read(instance, naming=naming or self._is_meant(quantifier, values))
            naming = False

    def _is_meant(self, quantifier: Term, values: tuple[Term, ...]) -> bool:
        return quantifier in self._goals and values in self._meant and _fit(values, quantifier.data)

    def _values(self, quantifier: Term) -> Iterable[tuple[Term, ...]]:
        variables = quantifier.data
        meant = [values for values in self._meant if self._is_meant(quantifier, values)]
        if quantifier.op == "forall" and (self._shallow or (meant and len(variables) > 2)):
            return meant
        tried = []
        if quantifier.op == "forall" or (len(variables) <= 2 and all(v.sort == "Int" for v in variables)):
            tried = list(islice(product(self.named, repeat=len(variables)), MOST_FORMULAS))
        if quantifier.op == "forall":
            return dict.fromkeys([*meant, *tried])
        namesakes = tuple(self._by_name[v.data.name] for v in variables if v.data.name in self._by_name)
        candidates = dict.fromkeys([*meant, namesakes, *self._tuples[:_MOST_TUPLES], *tried])
        return [values for values in candidates if _fit(values, variables)]

    def scan(self) -> list[Term]:
        """The applications and entries that the argument has come to mention since the last call."""
        new: list[Term] = []

        def visit(term: Term) -> None:
            self._seen.add(term)
            for part in operands(term):
                if part not in self._seen:
                    visit(part)
            if term.op in ("apply", "at"):
                new.append(term)
                self.found[term.data or term.args[0]].append(term)

        for formula in islice(self.argument.formulas, self._scanned, None):
            if formula not in self._seen:
                visit(formula)
        self._scanned = len(self.argument.formulas)
        return new
