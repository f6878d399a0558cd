"""One claim's verdict as a part of report.json."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from proofs.logic.claims import Obligation, statements_in
from proofs.logic.computations import Computation
from proofs.logic.notation import Notation
from proofs.logic.processes import processes_in
from proofs.logic.rules import Always, Rule
from proofs.logic.statements import Example
from proofs.logic.tables import AtMost, CaseTable
from proofs.logic.terms import TRUE
from verify.kernel.scope import Scope, weakest
from verify.kernel.smtlib import digest
from verify.kernel.tasks import Outline
from verify.kernel.verdicts import Check, Verdict
from verify.reports.formulas import Document, concluded_by, definition, roles, stated, symbols_behind, terms_of
from verify.reports.models import model_document, run_document, step_document


class Result(NamedTuple):
    """All that a run has found out about a claim."""

    outline: Outline
    verdict: Verdict
    scopes: Mapping[Obligation, Scope]  # of each part that its author wrote
    warnings: Sequence[str] = ()
    run_search: str = ""  # how far the search for a run that breaks the conclusion went, if it found none
    extra_seconds: float = 0.0  # beside those of its tasks


def claim_document(result: Result, earlier: Mapping[str, Document], queries: dict[str, str]) -> Document:
    """The text of each query is added to `queries`."""
    verdict, claim = result.verdict, result.verdict.claim
    scopes = _scopes(result, earlier)
    own: dict[Any, Scope] = {
        each: result.scopes[part] for part in claim.parts for each in (part, *statements_in([part]))
    }
    terms = [term for _, part in concluded_by(claim) for term in terms_of(part)]
    stem = "smt2/" + claim.id.replace("/", "_")
    return {
        "id": claim.id,
        "status": verdict.status,
        "scope": weakest(scopes),
        "scopes": sorted(set(scopes), reverse=True),
        "reason": verdict.reason,
        "warnings": _warnings(result),
        "statement": str(claim.statement),
        "conclusion": [stated(each) | {"scope": own[part]} for part, each in concluded_by(claim)],
        "definitions": [definition(symbol) for symbol in reversed(symbols_behind(terms))],
        "processes": [roles(process) for process in processes_in(*terms)],
        "paper": str(claim.paper),
        "premises": list(verdict.premises),
        "trusts": list(claim.trusts),
        **_runs(result),
        "seconds": round(sum(check.evidence.seconds for check in verdict.checks) + result.extra_seconds, 3),
        "obligations": [
            _obligation(check, result, own.get(check.task.statement, weakest(scopes)), f"{stem}-{number:03}", queries)
            for number, check in enumerate(verdict.checks, 1)
        ],
        "tables": [_table(part, verdict) for part in claim.parts if isinstance(part, CaseTable)],
    }


def _scopes(result: Result, earlier: Mapping[str, Document]) -> list[Scope]:
    """Only a premise that is named by hand passes on a narrow scope: a used conclusion carries its own hypotheses."""
    claim = result.verdict.claim
    found = [result.scopes[part] for part in claim.concluded if not isinstance(part, Example)]
    found += [result.scopes[part] for part in claim.obligations if result.scopes[part] == "tested"]
    inherited = [earlier[name]["scope"] for name in claim.premises]
    return found + [scope for scope in inherited if scope in ("tested", "bounded")]


def _warnings(result: Result) -> list[str]:
    statements = result.outline.statements
    of_rules = [warning for each in statements if isinstance(each, Rule) for warning in each.warnings]
    processes = processes_in(*(statement.formula for statement in statements))
    of_processes = [warning for process in processes for warning in process.warnings]
    return list(dict.fromkeys([*of_processes, *of_rules, *result.warnings]))


def _runs(result: Result) -> Document:
    """`run` breaks the conclusion, and `proof_run` only a statement that its proof uses."""
    concluded = statements_in(result.verdict.claim.concluded)
    document: Document = {"run": None}
    for found in reversed(result.verdict.counterexamples):
        if found.run is not None:
            document["run" if found.statement in concluded else "proof_run"] = run_document(found)
    return document | ({"run_search": result.run_search} if result.run_search and not document["run"] else {})


def _obligation(check: Check, result: Result, scope: Scope, stem: str, queries: dict[str, str]) -> Document:
    statement, asked = check.task.statement, check.evidence.asked
    query = None
    if asked:
        text = asked.query.text(asked.z3.status if asked.z3.status in ("sat", "unsat") else "unknown")
        sha256 = digest(text)
        query = {"file": f"{stem}-{sha256[:8]}.smt2", "sha256": sha256, "logic": asked.query.logic}
        queries[query["file"]] = text
    if isinstance(statement, Computation):
        formulas: Document = {"given": [], "goal": statement.goal}
    else:
        written = Notation([*statement.given, statement.goal])
        formulas = {"given": [written(term) for term in statement.given], "goal": written(statement.goal)}
    answers = {"z3": asked and asked.z3, "cvc5": asked and asked.cvc5}
    return {
        "name": str(statement.name),
        "role": check.task.role,
        "kind": type(statement).__name__.lower(),
        "status": check.status,
        "outcome": check.outcome,
        "scope": scope,
        **formulas,
        "route": check.evidence.route if check.proved else "",
        "facts": sorted(str(fact.name) for fact in check.facts),
        "query": query,
        **{prover: answer and answer.status for prover, answer in answers.items()},
        "versions": {prover: answer.version for prover, answer in answers.items() if answer},
        "model": model_document(check),
        **_failing_step(check, result.outline),
        "seconds": round(check.evidence.seconds, 3),
        **_unfounded(check, result.verdict),
    }


def _failing_step(check: Check, outline: Outline) -> Document:
    """If a rule's lemma about a step is false: the state before and after that step."""
    found = check.evidence.counterexample
    if check.status != "refuted" or found is None:
        return {}
    for rule in (each for each in outline.statements if isinstance(each, Always)):
        for case in rule.cases:
            is_named = str(found.statement.name).startswith(f"{rule.name_of(case)}: ")
            if case.step and is_named and set(rule.premises(case)) <= set(found.statement.given):
                return {"step": step_document(found, case.step, rule.process.state)}
    return {}


def _unfounded(check: Check, verdict: Verdict) -> Document:
    """A proof that uses what is not proved shows nothing."""
    names = sorted(str(fact.name) for fact in check.facts - verdict.theorems)
    return {"status": "undecided", "outcome": f"it rests on what is not proved: {names[0]}"} if names else {}


def _table(table: CaseTable, verdict: Verdict) -> Document:
    rows = []
    for index, row in enumerate(table.rows):
        occurs, needed = (check for check in verdict.checks if check.task.row == (table, index))
        is_settled = all(check.status == "holds" and not _unfounded(check, verdict) for check in (occurs, needed))
        finding = occurs.outcome if occurs.proved else needed.outcome
        rows.append(
            {
                "cells": [f"≤ {cell.bound}" if isinstance(cell, AtMost) else str(cell) for cell in row.cells],
                "when": "" if row.when is TRUE else str(row.when),
                "then": "" if row.then is TRUE else str(row.then),
                "finding": finding if is_settled else "open",
                "witness": model_document(occurs),
            }
        )
    return {"name": str(table.name), "columns": [*map(str, table.columns)], "rows": rows}
