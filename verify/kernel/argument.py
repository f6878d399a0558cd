"""`Argument`: the denial of a lemma, with true formulas added to it. If they contradict each other, the lemma holds.

An argument starts from the lemma's premises and the denial of its goal. A search then adds formulas, by four rules:

    use           an instance of a statement; the verdict asks that the statement is proved
    instantiate   "if it holds for all values, it holds for these"
    witness       "if it fails for some values, it fails for these", with new names
    define        an abbreviation equals what it stands for, and a fold its last step

Which to add is the search's guess, and is not trusted. If the lemma were false, some game and some values would
satisfy the start. Each rule keeps that so. Hence a contradiction proves the lemma.
"""

from collections.abc import Collection, Container, Iterator, Sequence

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
    substituted,
    unfolded,
    variables_of,
)
from proofs.logic.vocabulary import law, only_variables
from proofs.model.game import ALPHA, EPSILON
from solver import InputError
from verify.kernel.lowering import Lowering, extended
from verify.kernel.smtlib import Query, query


def induction(claim: Term, on: Term, k: Term) -> tuple[list[Term], Term]:
    """The premises and the goal that prove `claim` by induction. C(k) is the claim with a new variable k for `on`.

        on m:           for 0 ≤ k < m:  C(0), and C(k) implies C(k + 1)
        on an integer:  for 0 ≤ k:      C(0), and C(k) implies C(k + 1); and the claim, if the integer is negative

    Fix a game and values for all other variables. Then C(0), C(1), … are plain truth values, and ordinary induction
    leads from C(0) up to the value of `on`, where C is the claim. The base is not skipped, since k = 0 is always
    allowed: m is at least 1. On m, the game keeps all its resources, and the facts about it stay true; only the
    claim's own sums and quantifiers stop at k.
    """
    base, before, after = (substituted(claim, {on: value}) for value in (lift(0), k, k + 1))
    if on is RESOURCES:
        return [k >= 0, k < RESOURCES], base & implies(before, after)
    if_negative = (on >= 0) | claim
    return [k >= 0], all_of(base, implies(before, after), if_negative)


class Argument(Lowering):
    """`fixing` substitutes a premise such as m = 3. With `by_induction`, the goal becomes a base and a step."""

    def __init__(
        self, lemma: Lemma, *, revealed: Container[Symbol] = (), fixing: bool = False, by_induction: bool = False
    ) -> None:
        super().__init__(revealed)
        self.lemma = lemma
        self.formulas: dict[Term, Statement | None] = {}  # lowered, each with the statement that it rests on
        self.stated: list[Term] = []  # the lowered premises, and last the denial of the goal
        self.indices: list[Term] = []  # k and k + 1, in an induction

        variables = [RESOURCES, ALPHA, EPSILON, *lemma.variables, *_spare_resources(lemma)]
        self._spoken_for = set(variables)  # something is assumed of these, so none can name a witness
        given, goal = list(conjuncts(*lemma.given)), lemma.goal
        if by_induction:
            k = Symbol("k", "Int", "variable")()
            on = lemma.on if isinstance(lemma, Induction) else RESOURCES
            self._spoken_for |= {k, on}
            self.indices = [k, k + 1]
            given, goal = induction(implies(all_of(*given), goal), on, k)
        if fixing:
            for unknown, value in _fixed_values(given):
                self._fix(unknown, value)
        for premise in conjuncts(*map(law, variables), *given):
            self._assume(premise)
        self.stated.append(self._add(~goal))

    def _add(self, formula: Term, source: Statement | None = None) -> Term:
        lowered = self.lower(formula)
        self.formulas.setdefault(lowered, source)
        return lowered

    def _fix(self, unknown: Term, value: Term) -> None:
        """The equation is a premise. Once it is among the formulas, the value may stand for the unknown."""
        self._add(unknown == value)
        lowered = self.lower(unknown)
        if fits(value, unknown.sort) and lowered.op != "const":
            self.equal[unknown] = self.equal[lowered] = value

    def _assume(self, premise: Term) -> None:
        """Once a premise is among the formulas, "true" may stand for it."""
        lowered = self._add(premise)
        self.stated.append(lowered)
        for part in (premise, *conjuncts(lowered)):
            if part.op != "const":
                self.equal[part] = TRUE

    # The four rules. Each returns what it has made known, lowered, for the search to look at.

    def use(self, instance: Instance) -> Term:
        """Adds the instance, which is true at all values if its statement is. The query records that debt."""
        return self._add(instance.formula, instance.statement)

    def instantiate(self, quantifier: Term, values: Sequence[Term]) -> Term:
        """Adds (∀v: P(v)) → P(values), which is true whatever P and the values are."""
        instance = _instance(quantifier, values)
        self._add(implies(quantifier, instance))
        return self.lower(instance)

    def witness(self, quantifier: Term, names: Sequence[Term]) -> Term:
        """Adds ¬(∀v: P(v)) → ¬P(names).

        If the quantifier is false, the names can be given values at which P is. That disturbs nothing: they occur in no
        premise, in no earlier witness and not in P, and all other formulas are true whatever their variables are.
        """
        self._spoken_for |= quantifier.free
        for name, variable in zip(only_variables(names), quantifier.data, strict=True):
            if name in self._spoken_for or name.sort != variable.sort:
                raise InputError(f"{list(names)} must be new variables, of the sorts of {list(quantifier.data)}")
        self._spoken_for.update(names)
        failure = ~_instance(quantifier, names)
        self._add(implies(~quantifier, failure))
        return self.lower(failure)

    def define(self, term: Term) -> Term:
        """Adds a definition. A fold up to n is the one up to n − 1 with one term more, or 0 if n < 1."""
        fold = self.folds.get(term)
        if fold is None:
            return self._add(term == unfolded(term))
        last, scope = fold.args
        shorter = node(fold.op, fold.sort, (last - 1, scope), fold.data)
        return self._add(term == if_else(last >= 1, extended(fold, shorter, last), 0))

    def query(self, *, only: Collection[Term] | None = None, relaxed: bool = False) -> Query:
        """`only` some of the formulas, or real numbers for whole ones, can only make a contradiction harder to find."""
        kept = [term for term in self.formulas if term is not TRUE and (only is None or term in only)]
        if FALSE in set(kept):
            kept = [FALSE]
        sources = (self.formulas[term] for term in kept)
        facts = frozenset(source for source in sources if source is not None)
        return query(kept, relaxed=relaxed, proves=self.lemma, facts=facts)


def _spare_resources(lemma: Lemma) -> list[Term]:
    """Those that only the lemma's instances mention. The lemma says nothing of them, so each may be any resource."""
    names = {name for instance in lemma.instances for name in instance.names}
    mentioned = variables_of(*(instance.formula for instance in lemma.instances))
    return [variable for variable in mentioned if variable.data.kind == "resource" and variable not in names]


def _fixed_values(premises: Sequence[Term]) -> Iterator[tuple[Term, Term]]:
    """The premises that equate an unknown with a number or with K, in either order."""
    for premise in premises:
        if premise.op == "=":
            for unknown, value in (premise.args, premise.args[::-1]):
                if unknown.op in ("apply", "at") and unknown is not ROOT and (value.op == "const" or value is ROOT):
                    yield unknown, value


def _instance(quantifier: Term, values: Sequence[Term]) -> Term:
    """What the quantifier says of these values. One over a range says nothing of values outside it."""
    if quantifier.op == "every":
        return opened(quantifier, values)
    if quantifier.op != "forall":
        raise TypeError(f"{quantifier} is no quantifier")
    last = quantifier.args[0]
    in_range = all_of(*((value >= 1) & (value <= last) for value in values))
    return implies(in_range, opened(quantifier, values))
