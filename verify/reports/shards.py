"""Joining the reports of a run's shards."""

import json
import os
from collections.abc import Sequence

from solver import InputError
from solver.files.storage import StrPath
from verify.arguments import location, members
from verify.kernel.smtlib import digest
from verify.reports.formulas import Document
from verify.reports.page import page
from verify.reports.report import FORMAT, QUERY_FILE, VERSION, Report, assemble, worst
from verify.side_jobs import warn


def read_report(folder: StrPath) -> Report:
    """The report in a folder, or at the path of its report.json. Every query must have its recorded hash."""
    given = location(folder, "folder")
    path = given if os.path.isfile(given) else given / "report.json"
    try:
        document = json.loads(path.read_bytes())
        if (document["format"], document["version"]) != (FORMAT, VERSION):
            raise InputError(f"{path}: not an {FORMAT} of version {VERSION}")
        queries = {}
        for claim in document["claims"]:
            for query in filter(None, (obligation["query"] for obligation in claim["obligations"])):
                if not QUERY_FILE.fullmatch(name := query["file"]):
                    raise InputError(f"{path}: {name!r} is not the name of a query's file")
                queries[name] = (path.parent / name).read_bytes().decode()
                if digest(queries[name]) != query["sha256"]:
                    raise InputError(f"{path.parent / name}: it does not have the hash that the report records")
        parts = (document["claims"], document["versions"], document["run"], queries, document.get("setting", []))
        page(assemble(*parts).document)  # reads every field
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"cannot read {error.filename}: {error.strerror}") from None
    except Exception as error:
        raise InputError(f"{path}: not a readable report: {type(error).__name__}: {error}") from None
    return Report(document, queries)


def merge(reports: Sequence[Report]) -> Report:
    """Join the reports of a run's shards, which must have been made from the same formulas.

    A claim that several shards checked gets its worst status. With a shard missing, the result is undecided.
    """
    reports = members(reports, "reports", Report)
    if not reports:
        raise InputError("there is no report to merge")
    runs = [report.document["run"] for report in reports]
    if not all(run.get("shard") for run in runs):
        raise InputError("only reports made with --shard can be merged")
    for what, values in (
        ("numbers of shards", [run["shard"][1] for run in runs]),
        ("claims", [run["selected"] for run in runs]),
        ("formulas", [run.get("formulas") for run in runs]),
        ("versions", [report.document["versions"] for report in reports]),
    ):
        if any(value != values[0] for value in values):
            raise InputError(f"the shards are not of one run: they have different {what}")
    if len(runs) > 1 and "formulas" not in runs[0]:
        warn("these shards do not record their formulas, so nothing shows that they were made from the same ones")
    missing = sorted(set(range(1, runs[0]["shard"][1] + 1)) - {run["shard"][0] for run in runs})
    claims = [_joined(name, reports) for name in runs[0]["selected"]]
    texts = {name: text for report in reports for name, text in report.queries.items()}
    files = [item["query"]["file"] for claim in claims for item in claim["obligations"] if item["query"]]
    totals = {key: sum(run[key] for run in runs) for key in ("seconds", "reused_answers")}
    coq = next(({"coq": run["coq"]} for run in runs if "coq" in run), {})
    run = runs[0] | totals | coq | {"shard": None, "missing_shards": missing}
    first, queries = reports[0].document, {name: texts[name] for name in files}
    return assemble(claims, first["versions"], run, queries, first.get("setting", []))


def _joined(name: str, reports: Sequence[Report]) -> Document:
    found: list[Document] = [claim for report in reports for claim in report.document["claims"] if claim["id"] == name]
    if not found:
        texts = {"scope": "undetermined", "reason": "its shard is missing", "statement": "", "paper": ""}
        lists: Document = {key: [] for key in ("premises", "trusts", "warnings", "obligations", "tables")}
        return {"id": name, "status": "undecided", **texts, **lists, "seconds": 0}
    stated = [
        [(item["given"], item["goal"]) for item in (*claim.get("conclusion", []), *claim["obligations"])]
        for claim in found
    ]
    if any(statements != stated[0] for statements in stated):
        raise InputError(f"the shards are not of one run: they state {name} differently")
    status = worst([claim["status"] for claim in found])
    return next((claim for claim in found if claim["status"] == status), found[0] | {"status": status})
