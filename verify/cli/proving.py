"""The commands certify, merge and hardest."""

import json
import os
import re
import sys
from contextlib import ExitStack, redirect_stdout
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from solver import InputError, K, exact
from solver.errors import quoted
from solver.files.games import game_document
from solver.numbers.field import exact_text
from solver.numbers.parsing import show
from verify.cli.display import progress, table
from verify.cli.inputs import EXIT_STATUS, Json
from verify.memory import rare_collections

if TYPE_CHECKING:
    from verify.run.selection import Selection

Timeout = Annotated[float, Option(metavar="SECONDS", help="The time limit of each query.")]

_LARGEST_GRID = (40, 12)


def certify(
    only: Annotated[
        list[str] | None, Option(metavar="ID", help="Only this claim and its premises; repeatable.")
    ] = None,
    as_list: Annotated[bool, Option("--list", help="List the claims and check nothing.")] = False,
    as_json: Json = False,
    out: Annotated[
        str | None, Option(metavar="DIR", help="Write report.json, junit.xml, index.html and the queries here.")
    ] = None,
    claims: Annotated[
        list[str] | None, Option(metavar="FILE.py", help="Run this Python file and check its claims; repeatable.")
    ] = None,
    grid: Annotated[str | None, Option(metavar="NxM", help="Extend existence-bounded to n ≤ N and m ≤ M.")] = None,
    jobs: Annotated[int | None, Option(metavar="N", help="Queries at once; by default one a core.")] = None,
    timeout: Timeout = 60,
    shard: Annotated[str | None, Option(metavar="I/N", help="Check only part I of N, with its premises.")] = None,
    resume: Annotated[bool, Option("--resume", help="Reuse the answers of an unfinished run in --out.")] = False,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Send the queries to this Dask scheduler.")] = None,
    coq: Annotated[bool, Option("--coq", help="Also have Coq check the theorems behind the claims.")] = False,
    conclusions: Annotated[
        bool, Option("--conclusions", help="With --list: print the setting and each conclusion as formulas.")
    ] = False,
    hints: Annotated[
        str | None, Option(metavar="FILE", help="Read how each lemma was decided from this file, and update it.")
    ] = None,
) -> int:
    """Machine-check the paper's results, or your own claims.

    Exit 0 only if every claim holds, 1 if one is refuted, and 3 if one is undecided.
    """
    with rare_collections():
        from proofs.catalogue import CLAIMS

    from proofs.beyond.bounded import larger_sizes
    from verify.coq.checking import CoqMissing, require_coq
    from verify.run import runner
    from verify.run.claim_files import claims_in_files
    from verify.run.selection import Selection

    as_list = as_list or conclusions
    try:
        if coq and not as_list:
            require_coq()
    except CoqMissing as missing:
        print(f"undecided: {missing}", file=sys.stderr)
        return EXIT_STATUS["undecided"]
    with ExitStack() as stack:
        stack.enter_context(redirect_stdout(sys.stderr))  # what a user's file prints is no result
        chosen = stack.enter_context(claims_in_files(claims, anew=False)) if claims else list(CLAIMS)
        if grid is not None:
            n, m = _pair(grid, "grid", "x", "10x4")
            if not (1 <= n <= _LARGEST_GRID[0] and 1 <= m <= _LARGEST_GRID[1]):
                raise InputError("grid: must be from 1x1 to {}x{}".format(*_LARGEST_GRID))
            chosen += larger_sizes(n, m)
        part = None if shard is None else _pair(shard, "shard", "/", "1/4")
        if as_list:
            text = _listing(Selection(chosen, only or (), part), conclusions=conclusions, as_json=as_json)
        else:
            executor = None
            if scheduler is not None:
                from verify.provers.cluster import dask_executor

                executor, threads = stack.enter_context(dask_executor(scheduler))
                jobs = threads if jobs is None else jobs
            settings: dict[str, Any] = {"jobs": jobs, "timeout": timeout, "out": out, "resume": resume, "coq": coq}
            update = stack.enter_context(progress("obligations"))
            counts = [0, 0]

            def count(done: int, total: int, claim: str) -> None:
                counts[:] = done, total
                update(done, total, claim)

            settings |= {"hints": hints, "progress": count, "trying": lambda what: update(*counts, what)}
            report = runner.certify(chosen, only=only or (), shard=part, executor=executor, **settings)
    if not as_list:
        return _show(report.document, as_json)
    print(text.rstrip("\n"))
    return 0


def _listing(selection: "Selection", *, conclusions: bool, as_json: bool) -> str:
    from verify.reports.formulas import setting
    from verify.reports.statements import statements_text
    from verify.run.listing import listing

    if conclusions and not as_json:
        return statements_text([claim for claim in selection.claims if claim not in selection.as_needed])
    entries = listing(selection)
    if as_json:
        return json.dumps({"setting": setting(), "claims": entries})
    rows = [(entry["id"], " + ".join(entry["scopes"]), entry["statement"]) for entry in entries]
    return table([("claim", "scope", "statement"), *rows])


def merge(
    reports: Annotated[list[str], Argument(metavar="DIR...", help="The --out folder of each shard.")],
    out: Annotated[str | None, Option(metavar="DIR", help="Write the merged report here.")] = None,
    as_json: Json = False,
) -> int:
    """Join the reports of certify --shard into one.

    Exit 3 if a shard is missing.
    """
    from verify.arguments import location
    from verify.reports import shards
    from verify.side_jobs import side_job

    target = None if out is None else location(out, "out")
    report = shards.merge([shards.read_report(folder) for folder in _report_paths(reports)])
    if target:
        with side_job("the report is not saved"):
            report.write(target)
    return _show(report.document, as_json)


def _report_paths(words: list[str]) -> list[str]:
    """If a lone shard lies directly in shards/, then shards/* names its files. Of those, report.json stands for all."""
    paths = [path for word in words for path in _expanded(word)]
    parts = ("index.html", "junit.xml", "journal.jsonl", "smt2")
    beside = {
        path.removesuffix("report.json") + part for path in paths if path.endswith("report.json") for part in parts
    }
    return [path for path in paths if path not in beside]


def _expanded(word: str) -> list[str]:
    """Windows' shells leave shards/* to the program."""
    from glob import glob

    return [word] if os.path.exists(word) else sorted(glob(word)) or [word]


def _pair(text: str, field: str, sign: str, example: str) -> tuple[int, int]:
    if not (found := re.fullmatch(rf"([0-9]{{1,6}}){sign}([0-9]{{1,6}})", text.strip().lower())):
        raise InputError(f"{field}: must look like {example}, not {quoted(text)}")
    return int(found[1]), int(found[2])


def _show(document: dict[str, Any], as_json: bool) -> int:
    from verify.reports.text import describe_roles, explanation, scope_text

    if as_json:
        print(json.dumps(document))
        return EXIT_STATUS[document["status"]]
    claims, summary, run = document["claims"], document["summary"], document["run"]
    rows = [(c["id"], c["status"], scope_text(c), f"{c['seconds']:.1f} s", ", ".join(c.get("coq", []))) for c in claims]
    print(table([("claim", "status", "scope", "time", "checked by Coq" if "coq" in run else ""), *rows]))
    roles = dict.fromkeys(describe_roles(process) for claim in claims for process in claim.get("processes", []))
    if roles:
        print("", *roles, sep="\n")
    for claim in claims:
        for step in claim["trusts"]:
            print(f"\n{claim['id']} trusts a step in words: {step}")
        for warning in claim.get("warnings", []):
            print(f"\n{claim['id']} has a warning. {warning}")
        if claim["status"] != "holds":
            print("", *explanation(claim), sep="\n")
        for item in claim["obligations"]:
            if item["cvc5"] == "unknown":
                print(f"cvc5 answers unknown on {claim['id']}: {item['name']}")
    if missing := run.get("missing_shards"):
        print(f"\nMissing shards: {', '.join(map(str, missing))}.")
    print(f"\n{summary['holds']} hold, {summary['refuted']} refuted, {summary['undecided']} undecided.", end=" ")
    print(f"z3 and cvc5 agree on {summary['both_opinions']} of {summary['queries']} queries.")
    if run["reused_answers"]:
        print(f"{run['reused_answers']} answers come from the journal of an earlier run.")
    return EXIT_STATUS[document["status"]]


def hardest(
    players: Annotated[str, Option(metavar="N", help="The number of players.")],
    resources: Annotated[str, Option(metavar="M", help="The number of resources.")],
    precision: Annotated[str, Option(metavar="X", help="How far apart the two bounds may be.")] = "1e-6",
    timeout: Timeout = 60,
    as_json: Json = False,
) -> int:
    """Find the game of one size whose best factor is largest.

    Prints a witness and a proved upper bound. Exit 3 if a prover gives up before the precision is reached.
    """
    from verify.hardest import hardest_game

    with progress("steps", after=2) as update:
        found = hardest_game(players, resources, precision=precision, timeout=timeout, progress=update)
    if as_json:
        bounds = {"lower": exact_text(found.lower), "upper": found.upper and exact_text(found.upper)}
        print(json.dumps({**bounds, "game": game_document(found.game), "cvc5": found.cvc5, "reason": found.reason}))
        return 3 if found.reason else 0
    places = len(str(1 // exact(precision))) + 1
    size = f"game with {found.game.players} players and {found.game.resources} resources"
    if found.upper == 1:
        print(f"Every {size} has an exact equilibrium.")
    else:
        print(f"Witness: {json.dumps(game_document(found.game))}\nIts best factor is {show(found.lower, places)}.")
        if found.upper is not None:
            print(f"Every {size} has an equilibrium at α = {show(found.upper, places)}.")
    if found.upper is not None:
        print(f"z3 proved that{'; cvc5 agrees' if found.cvc5 == 'unsat' else f'; cvc5 answers {found.cvc5}'}.", end=" ")
        print("It relies on the claim decreasing-loads.")
        if found.lower <= K <= found.upper and not found.reason:
            print(f"{show(K, places)} lies between the two bounds.")
    if found.reason:
        print(f"Undecided: {found.reason}.")
    return 3 if found.reason else 0
