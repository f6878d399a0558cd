"""A lemma about real numbers may have only irrational counterexamples, as t·t ≠ 2 has. They cannot be evaluated.

For such a lemma, `whole_query` says everything there is to know: its denial, with every abbreviation written out, and
the setting for each number in it. So a model of that query is a counterexample, and `is_refuted` takes the provers'
word that there is one. This is the only case in which a model is not evaluated.
"""

from dataclasses import replace
from itertools import pairwise

from proofs.logic.nodes import subterms
from proofs.logic.statements import Lemma, Statement
from proofs.logic.terms import RESOURCES, ROOT, TRUE, Term, symbols_of
from proofs.model.game import SETTING, coefficient, quotient
from verify.kernel.answers import Asked
from verify.kernel.argument import Argument
from verify.kernel.lowering import LONGEST_EXPANSION
from verify.kernel.smtlib import UNKNOWNS, Query, operands, query


def whole_query(lemma: Lemma) -> Query | None:
    """None if the lemma speaks of more than numbers, quotients, and the coefficients of a game of fixed size."""
    bare = Lemma(name=lemma.name, given=lemma.given, goal=lemma.goal)
    argument = Argument(bare, revealed=symbols_of(bare.formula), fixing=True)
    size = argument.lower(RESOURCES)
    resources = range(1, size.data + 1) if size.op == "const" and size.data <= LONGEST_EXPANSION else range(0)
    setting = [SETTING["budget"]()]
    if ROOT.data in symbols_of(bare.formula):
        setting.append(SETTING["root"]())
    setting += [SETTING["signs"](r=r) for r in resources]
    setting += [SETTING["order"](r=r, u=u) for r, u in pairwise(resources)]
    formulas = [*argument.formulas, *(argument.lower(instance.formula) for instance in setting)]
    for term in list(subterms(formulas, operands)):
        if term.data is quotient:
            divides = SETTING["quotient"](s=term.args[0], t=term.args[1]).formula
            formulas += [divides, term.args[1] != 0]
        elif term.op in UNKNOWNS and not _is_a_number(term, resources):
            return None
    return replace(query([formula for formula in formulas if formula is not TRUE], relaxed=True), refutes=lemma)


def _is_a_number(unknown: Term, resources: range) -> bool:
    if unknown.op == "at":
        table, index = unknown.args
        return table is coefficient and index.op == "const" and index.data in resources
    return unknown.op == "apply" and not unknown.args


def is_refuted(statement: Statement, asked: Asked) -> bool:
    """The query has real numbers for whole ones, so these must have come out whole."""
    if asked.query.refutes is not statement or not asked.agreed("sat"):
        return False
    whole = [name for unknown, name in asked.query.constants.items() if unknown.sort == "Int"]
    return all(asked.z3.model.get(name, "0").removeprefix("-").isdigit() for name in whole)
