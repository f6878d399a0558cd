"""Verdicts as a versioned document, and the folder that holds it. docs/formats.md specifies both."""

import json
import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from solver.files.storage import StrPath, write_file
from verify.coq.checking import CoqResult
from verify.provers.workers import versions
from verify.reports.claims import Result, claim_document
from verify.reports.formulas import Document, setting
from verify.reports.junit import JUnitCase, junit
from verify.reports.page import page
from verify.reports.text import describe_model, explanation, scope_text

FORMAT, VERSION = "equicert-report", 1
QUERY_FILE = re.compile(r"smt2/[\w.-]+-[0-9]{3,}-[0-9a-f]{8}\.smt2", re.ASCII)

TRUSTED = (
    "z3. cvc5 is a second opinion on the same text, not a checked proof. sympy and Python's exact arithmetic decide "
    "the computations.",
    "The kernel: terms and substitution, the rules for induction and for processes, and the translation to SMT-LIB.",
    "For refutations, covers, controls and examples: the kernel's exact evaluation of formulas on one game.",
    "That the setting describes the game: resources can be numbered by their coefficients; players are alike, so loads "
    "describe a profile; and a group only forbids moves.",
    "That a claim's words say no more than its conclusion. The report shows both.",
)


_MOST_SHOWN = 5  # claims in a repr


@dataclass(frozen=True, repr=False)
class Report:
    """The result of `certify`. It is true only if every claim holds, so `assert certify(…)` checks them.

    `document` is the content of report.json. `queries` maps the name of each SMT-LIB file to its text.
    """

    document: Document
    queries: Mapping[str, str]

    @property
    def status(self) -> str:
        """One of "holds", "refuted" and "undecided"."""
        return str(self.document["status"])

    def __bool__(self) -> bool:
        return self.status == "holds"

    def __repr__(self) -> str:
        summary, claims = self.document["summary"], self.document["claims"]
        lines = [f"Report: {summary['holds']} hold, {summary['refuted']} refuted, {summary['undecided']} undecided."]
        main = self.document["run"].get("main", [])
        shown = [claim for claim in claims if claim["status"] != "holds"] or [c for c in claims if c["id"] in main]
        for claim in shown[:_MOST_SHOWN]:
            outcome = scope_text(claim) if claim["status"] == "holds" else claim["reason"]
            lines.append(textwrap.shorten(f"{claim['id']}: {claim['status']}, {outcome}", 116, placeholder=" …"))
        warnings = sum(len(claim.get("warnings", [])) for claim in claims)
        return "\n  ".join([*lines, f"warnings: {warnings}"] if warnings else lines)

    def write(self, folder: StrPath) -> None:
        """Each file is written whole, and report.json last, so that it never names a missing query."""
        root = Path(folder)
        for name, text in self.queries.items():
            write_file(root / name, text)
        write_file(root / "junit.xml", junit("equicert certify", _cases(self.document)))
        write_file(root / "index.html", page(self.document))
        write_file(root / "report.json", json.dumps(self.document, indent=1) + "\n")
        for path in root.glob("smt2/*"):
            if QUERY_FILE.fullmatch(name := f"smt2/{path.name}") and name not in self.queries:
                with suppress(OSError):
                    path.unlink()


def worst(statuses: Sequence[str]) -> str:
    if "refuted" in statuses:
        return "refuted"
    return "holds" if set(statuses) == {"holds"} else "undecided"


def assemble(
    claims: list[Document],
    used: Mapping[str, str],
    run: Document,
    queries: Mapping[str, str],
    assumed: Sequence[Document],
) -> Report:
    obligations = [obligation for claim in claims for obligation in claim["obligations"]]
    asked = [obligation for obligation in obligations if obligation["query"]]
    statuses = Counter(claim["status"] for claim in claims)
    summary = {
        **{status: statuses[status] for status in ("holds", "refuted", "undecided")},
        "obligations": len(obligations),
        "queries": len(asked),
        "both_opinions": sum(item["z3"] == item["cvc5"] in ("sat", "unsat") for item in asked),
    }
    status = worst([*statuses, *(["undecided"] if run.get("missing_shards") else [])])
    head = {"format": FORMAT, "version": VERSION, "status": status, "summary": summary, "versions": dict(used)}
    return Report({**head, "run": run, "setting": list(assumed), "trusted": list(TRUSTED), "claims": claims}, queries)


def report_of(results: Sequence[Result], run: Document, coq: CoqResult | None) -> Report:
    queries: dict[str, str] = {}
    claims: dict[str, Document] = {}
    for result in results:
        name, verdict = result.verdict.claim.id, result.verdict
        claim = claims[name] = claim_document(result, claims, queries)
        if coq and name in coq.checked:
            claim["coq"] = list(coq.checked[name])
        elif coq and name in coq.failed:
            claim["coq_failure"] = f"Coq: {coq.failed[name]}"
            if verdict.status == "holds":
                claim.update(status="undecided", reason=claim["coq_failure"])
    used = {"coq": {"version": coq.version, "axioms": list(coq.axioms), "statements": coq.statements}} if coq else {}
    return assemble(list(claims.values()), versions(), run | used, queries, setting())


def _cases(document: Document) -> Iterator[JUnitCase]:
    for claim in document["claims"]:
        name, failure = claim["id"], "" if claim["status"] == "holds" else f"{claim['status']}: {claim['reason']}"
        detail = "\n".join([failure, claim["statement"], *explanation(claim)[1:]])
        yield JUnitCase(name, f"{name} ({scope_text(claim)})", 0, failure, detail)
        for item in claim["obligations"]:
            failure = "" if item["status"] == "holds" else f"{item['status']}: {item['outcome']}"
            detail = f"{failure}\n{describe_model(item['model'])}\n{json.dumps(item['model'])}" if item["model"] else ""
            yield JUnitCase(name, f"{item['role']}: {item['name']}", item["seconds"], failure, detail)
        yield from (JUnitCase(name, f"coq: {theorem}", 0, "", "") for theorem in claim.get("coq", []))
        if "coq_failure" in claim:
            yield JUnitCase(name, "coq", 0, f"undecided: {claim['coq_failure']}", "")
    for index in document["run"].get("missing_shards", []):
        yield JUnitCase("shards", f"shard {index}", 0, "undecided: its report is missing", "")
