"""The few formulas that a proof needs: as a smaller query, and as a hint."""

from collections.abc import Mapping, Sequence
from typing import Any

from proofs.logic.statements import Lemma, Statement
from proofs.logic.terms import Term
from verify.evidence.proving.routes import ROUTES, Route
from verify.evidence.proving.trail import KEY_LENGTH
from verify.kernel.answers import Ask, Asked, put
from verify.kernel.argument import Argument
from verify.kernel.smtlib import Query

_SMALL = 60  # formulas


def _keys(text: str) -> set[str]:
    return {text[start : start + KEY_LENGTH] for start in range(0, len(text), KEY_LENGTH)}


def query_in(lemma: Lemma, cited: Sequence[Statement], finding: Mapping[str, Any]) -> Query:
    """`core` has the formulas for the query, and `also` the guesses that lead to those. Others are not even made."""
    route, core, also = ROUTES[finding["route"]], _keys(finding.get("core", "")), _keys(finding.get("also", ""))
    trail = route.argue(lemma, cited, core | also if "also" in finding else None)
    only = {formula for formula in trail.argument.formulas if trail.key(formula) in core} if core else None
    return trail.argument.query(only=only, relaxed=route.relaxed)


def _core(query: Query, ask: Ask) -> Sequence[Term]:
    """Those of its formulas that z3 used, or all if it does not say."""
    answer = ask("z3 core", query.text(), _patience(query))
    return [query.assertions[index] for index in answer.core] if answer.status == "unsat" else query.assertions


def _patience(query: Query) -> float:
    return 20.0 if query.is_linear else 2.0


def put_pruned(argument: Argument, query: Query, ask: Ask, seconds: float | None, *, is_likely: bool) -> Asked:
    """A large query that proves its lemma is cut down to z3's core.

    cvc5 takes many times as long as z3 on a large query, and a small one leaves fewer facts to prove. If a proof
    `is_likely`, the core is asked for at once.
    """
    if len(query.assertions) <= _SMALL or query.logic == "QF_NRA":
        return put(query, ask, seconds)
    whole = None if is_likely and query.is_linear else put(query, ask, seconds)
    if whole is None or whole.z3.status == "unsat":
        core = _core(query, ask)
        if len(core) < len(query.assertions):
            smaller = put(argument.query(only=set(core)), ask, _patience(query))
            if smaller.z3.status == "unsat":
                return smaller
    return whole or put(query, ask, seconds)


def narrowest(lemma: Lemma, cited: Sequence[Statement], route: Route, proof: Query, ask: Ask) -> dict[str, Any]:
    """The hint with the least work that still proves the lemma, as the query `proof` does."""
    whole = {"route": route.name}
    if route.relaxed:
        return whole
    trail = route.argue(lemma, cited)
    if not set(proof.assertions) <= set(trail.argument.formulas):  # it has new variables, as an induction does
        proof = trail.argument.query()
    while len(core := _core(proof, ask)) < 0.9 * len(proof.assertions):
        proof = trail.argument.query(only=set(core))
    keys = {trail.key(formula) for formula in core}
    with_core = whole | {"core": "".join(sorted(keys))}
    for finding in (with_core | {"also": "".join(sorted(trail.leading_to(core) - keys))}, with_core):
        query = query_in(lemma, cited, finding)
        if put(query, ask, _patience(query)).z3.status == "unsat":
            return finding
    return whole
