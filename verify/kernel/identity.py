"""Digests of formulas, which are the same in every run and differ whenever the formulas do.

`of_outlines` tells whether two shards were made from the same claims, and `of_lemma` is the key of a hint.
"""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from proofs.logic.computations import Computation
from proofs.logic.nodes import BINDERS
from proofs.logic.notation import Notation
from proofs.logic.processes import AboutRuns
from proofs.logic.statements import Lemma, Statement
from proofs.logic.terms import Symbol, Term, free_in
from proofs.model.game import SETTING
from verify.kernel.tasks import Outline


def _digest(parts: Iterable[object]) -> str:
    return hashlib.blake2b(ascii(list(parts)).encode(), digest_size=12).hexdigest()


@cache
def of_term(term: Term) -> str:
    if term.op == "apply":
        own: object = _of_symbol(term.data)
    elif term.op in BINDERS:
        own = [of_term(variable) for variable in term.data]
    else:
        own = term.data
    return _digest([term.op, term.sort, own, *map(of_term, term.args)])


@cache
def _of_symbol(symbol: Symbol) -> str:
    """With all that gives it its meaning: a definition, or a process."""
    meaning = [*symbol.parameters, *symbol.implicit]
    if symbol.body is not None:
        meaning.append(symbol.body)
    if isinstance(symbol, AboutRuns):
        for step in (symbol.process.first, *symbol.process.steps):
            meaning += [*step.values, *step.terms]
    return _digest([symbol.name, symbol.sort, symbol.kind, symbol.level, *_of_terms(meaning)])


def _of_terms(terms: Sequence[Term]) -> list[str]:
    """A variable's digest comes from its name. If two variables share one, the printed text tells them apart."""
    variables = free_in(terms)
    if len({variable.data.name for variable in variables}) == len(variables):
        return [of_term(term) for term in terms]
    written = Notation(terms)
    return [of_term(term) + written(term) for term in terms]


def of_statement(statement: Statement) -> str:
    return _digest([type(statement).__name__, *_of_terms([*statement.given, statement.goal])])


def of_lemma(lemma: Lemma) -> str:
    """With the help that its author gives, since that changes how it is proved."""
    at = [term for each in lemma.at for term in (each if isinstance(each, tuple) else [each]) if isinstance(term, Term)]
    advice = [term for instance in lemma.instances for term in (instance.formula, *instance.names)]
    return _digest([of_statement(lemma), *map(of_term, [*advice, *at])])


def of_outlines(outlines: Iterable[Outline]) -> str:
    return _digest([*map(of_statement, SETTING.values()), *(part for each in outlines for part in _parts(each))])


def _parts(outline: Outline) -> Iterator[object]:
    claim = outline.claim
    yield claim.id, str(claim.statement), outline.premises, claim.trusts, [str(part.name) for part in claim.concluded]
    yield from map(of_statement, outline.statements)
    for task in outline.tasks:
        checked = task.statement
        yield task.role, _of_computation(checked) if isinstance(checked, Computation) else of_statement(checked)


def _of_computation(computation: Computation) -> object:
    """Python code has no formula, and its source does not show all that it depends on. So it is run, in every shard."""
    return str(computation.name), computation.goal, computation.sampled, computation.outcome.agrees
