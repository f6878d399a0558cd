"""One claim's verdict as a part of report.json."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from proofs.logic.claims import Obligation
from proofs.logic.computations import Computation
from proofs.logic.nodes import subterms
from proofs.logic.notation import Notation, range_of
from proofs.logic.statements import Example, Statement
from proofs.logic.tables import AtMost, CaseTable
from proofs.logic.terms import TRUE, Symbol, Term, variables_of
from verify.evidence.scope import Scope, overall
from verify.kernel.smtlib import digest
from verify.kernel.tasks import statements_in
from verify.kernel.verdicts import Check, Verdict

Document = dict[str, Any]


def scopes_in(parts: Sequence[Obligation], scopes: Mapping[Any, Scope], inherited: Sequence[Scope] = ()) -> Document:
    """Only a premise that is named by hand passes on a narrow scope: a used conclusion carries its own hypotheses."""
    found = [scopes[part] for part in parts if not isinstance(part, Example)]
    found += [scope for scope in inherited if scope in ("tested", "bounded")]
    return {"scope": overall(found), "scopes": sorted(set(found), reverse=True)}


def claim_document(
    verdict: Verdict, scopes: Mapping[Any, Scope], earlier: Mapping[str, Document], queries: dict[str, str]
) -> Document:
    claim, stem = verdict.claim, "smt2/" + verdict.claim.id.replace("/", "_")
    sampled = [part for part in claim.obligations if scopes[part] == "tested"]
    scope = scopes_in([*claim.concluded, *sampled], scopes, [earlier[name]["scope"] for name in claim.premises])
    parts = (*claim.concluded, *claim.obligations)
    own: dict[Any, Scope] = {each: scopes[part] for part in parts for each in (part, *statements_in([part]))}
    pieces: list[Sequence[Obligation]] = [statements_in([part]) or (part,) for part in claim.concluded]
    conclusion = [_conclusion(each, own[each]) for group in pieces for each in group]
    terms = [term for statement in statements_in(claim.concluded) for term in (*statement.given, statement.goal)]
    return {
        "id": claim.id,
        "status": verdict.status,
        **scope,
        "reason": verdict.reason,
        "statement": str(claim.statement),
        "conclusion": conclusion,
        "definitions": [*_definitions(terms)],
        "paper": str(claim.paper),
        "premises": list(verdict.premises),
        "trusts": list(claim.trusts),
        "seconds": round(sum(check.evidence.seconds for check in verdict.checks), 3),
        "obligations": [
            _obligation(check, own.get(check.task.statement) or scope["scope"], f"{stem}-{i:03}", queries)
            | _unfounded(check, verdict)
            for i, check in enumerate(verdict.checks, 1)
        ],
        "tables": [_table(table, verdict) for table in dict.fromkeys(parts) if isinstance(table, CaseTable)],
    }


def _formulas(part: Obligation) -> Document:
    if isinstance(part, Computation):
        return {"given": [], "goal": part.goal}
    goal = part.goal if isinstance(part, Statement) else TRUE
    written = Notation([*part.given, goal])
    return {
        "given": [*map(written, part.given)],
        "goal": written(goal) if isinstance(part, Statement) else "some game fits these",
    }


def _conclusion(part: Obligation, scope: Scope) -> Document:
    terms = [*part.given, part.goal] if isinstance(part, Statement) else []
    written, free = Notation(terms), [v for v in variables_of(*terms) if v.data.kind != "parameter"]
    ranges = {written(v): range_of(v) for v in free}
    return {"name": str(part.name), "scope": scope, "for_all": ranges, **_formulas(part)}


def _definitions(terms: Sequence[Term]) -> Iterator[Document]:
    """Every abbreviation and process that the terms mention, down to the game itself."""

    def parts(term: Term) -> Sequence[Term]:
        if term.op != "apply":
            return term.args
        return (
            *term.args,
            *(
                (term.data.process.terms if hasattr(term.data, "process") else ())
                if term.data.body is None
                else [term.data.body]
            ),
        )

    found: dict[Symbol, None] = dict.fromkeys(term.data for term in subterms(terms, parts) if term.op == "apply")
    for symbol in reversed(found):
        if symbol.body is not None or symbol.meaning:
            written = Notation([head := symbol(*symbol.parameters), *([] if symbol.body is None else [symbol.body])])
            yield {"name": written(head), "meaning": symbol.meaning if symbol.body is None else written(symbol.body)}


def _obligation(check: Check, scope: Scope, stem: str, queries: dict[str, str]) -> Document:
    statement, evidence = check.task.statement, check.evidence
    query = None
    if evidence.query and evidence.z3:
        text = evidence.query.text(evidence.z3.status if evidence.z3.status in ("sat", "unsat") else "unknown")
        sha256 = digest(text)
        queries[name := f"{stem}-{sha256[:8]}.smt2"] = text
        query = {"file": name, "sha256": sha256, "logic": evidence.query.logic}
    answers = {"z3": evidence.z3, "cvc5": evidence.cvc5}
    return {
        "name": str(statement.name),
        "role": check.task.role,
        "kind": type(statement).__name__.lower(),
        "status": check.status,
        "outcome": check.outcome,
        "scope": scope,
        **_formulas(statement),
        "route": evidence.route if check.proved else "",
        "facts": sorted(str(fact.name) for fact in check.facts),
        "query": query,
        **{prover: answer and answer.status for prover, answer in answers.items()},
        "versions": {prover: answer.version for prover, answer in answers.items() if answer},
        "model": evidence.model if check.disproved else None,
        "seconds": round(evidence.seconds, 3),
    }


def _unfounded(check: Check, verdict: Verdict) -> Document:
    """A proof that uses what is not proved shows nothing."""
    names = sorted(str(fact.name) for fact in check.facts - verdict.theorems)
    return {"status": "undecided", "outcome": f"it rests on what is not proved: {names[0]}"} if names else {}


def _table(table: CaseTable, verdict: Verdict) -> Document:
    rows = []
    for index, row in enumerate(table.rows):
        occurs, needed = (check for check in verdict.checks if check.task.row == (table, index))
        cells = [f"≤ {cell.bound}" if isinstance(cell, AtMost) else str(cell) for cell in row.cells]
        settled = all(check.status == "holds" and not _unfounded(check, verdict) for check in (occurs, needed))
        rows.append(
            {
                "cells": cells,
                "when": "" if row.when is TRUE else str(row.when),
                "then": "" if row.then is TRUE else str(row.then),
                "finding": (occurs if occurs.proved else needed).outcome if settled else "open",
                "witness": occurs.evidence.model if occurs.disproved else None,
            }
        )
    return {"name": str(table.name), "columns": [*map(str, table.columns)], "rows": rows}
