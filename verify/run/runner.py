"""`certify` and `check_claim`."""

import os
import re
import time
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext

from proofs.catalogue import CLAIMS
from proofs.logic.claims import Claim
from proofs.logic.statements import Statement
from proofs.logic.tables import CaseTable
from solver import InputError
from solver.files.storage import StrPath
from verify.arguments import check_callback, flag, integer, location, members, refusal, time_limit
from verify.coq import checking as coq_checking
from verify.evidence.hints import Hints
from verify.memory import rare_collections
from verify.reports.report import Report, report_of
from verify.reports.text import explanation
from verify.run.checking import Checking, Progress, Trying
from verify.run.claim_files import claims_in_files
from verify.run.journal import Journal
from verify.run.selection import Selection
from verify.run.session import Session, cores
from verify.side_jobs import side_job, warn

Checkable = Sequence[Claim] | Claim | Statement | CaseTable | StrPath

_COQ_SECONDS = 600  # for the whole build, unless a single query may take longer


@rare_collections()
def certify(
    claims: Checkable = CLAIMS,
    *,
    only: Sequence[str] = (),
    shard: tuple[int, int] | None = None,
    jobs: int | None = None,
    timeout: float = 60,
    executor: Executor | None = None,
    out: StrPath | None = None,
    resume: bool = False,
    progress: Progress | None = None,
    coq: bool = False,
    hints: StrPath | None = None,
    trying: Trying | None = None,
) -> Report:
    """Check a list of claims, one claim, one lemma, or the Python file at a path, with the premises that they need.

    `jobs` queries run at once, each for up to `timeout` seconds, on `executor` if there is one. With `out`, the
    report's files are written into that folder. With `coq`, a claim that has theorems in Coq holds only if Coq accepts
    those too. `hints` is a file that remembers how each lemma was decided, so that the next run need not search.

    >>> from proofs import Lemma, profile
    >>> x = profile("x")
    >>> certify(Lemma(name="nobody is there", goal=x.top == 0)).status
    'refuted'
    """
    jobs = cores() if jobs is None else integer(jobs, "jobs", 1, 4096)
    timeout, resume, coq = time_limit(timeout), flag(resume, "resume"), flag(coq, "coq")
    folder = None if out is None else location(out, "out")
    stored = Hints(None if hints is None else location(hints, "hints"))
    check_callback(progress, "progress")
    check_callback(trying, "trying")
    if executor is not None and not callable(getattr(executor, "submit", None)):
        raise refusal("executor", "a concurrent.futures executor", executor)
    if resume and folder is None:
        raise InputError("resume: needs the folder of the interrupted run (--out)")
    if coq:
        coq_checking.require_coq()
    start = time.monotonic()
    with _claims_in(claims) as chosen:
        selection = Selection(chosen, only, shard)
        journal = None if folder is None else Journal(folder, resume=resume)
        finished: set[str] = set()  # what an interrupted run has found is saved too, and replaces nothing
        try:
            with Session(jobs, timeout, executor, journal) as session:
                results = Checking(selection, session, stored, progress, trying).results()
            finished = {claim.id for claim in selection.claims if claim not in selection.as_needed}
        finally:
            with side_job("the hints are not saved"):
                stored.save(finished)
    stated = [claim.id for claim in selection.claims if claim.id in coq_checking.THEOREMS]
    checked = coq_checking.check(stated, timeout=max(_COQ_SECONDS, timeout), jobs=min(jobs, cores())) if coq else None
    run = selection.document([result.verdict.claim.id for result in results])
    run |= {"timeout": timeout, "jobs": jobs, "reused_answers": journal.reused if journal else 0}
    report = report_of(results, run | {"seconds": round(time.monotonic() - start, 1)}, checked)
    if folder and journal:
        with side_job("the report is not saved"):
            report.write(folder)
            if not report.document["summary"]["undecided"]:
                journal.discard()
    return report


def _claims_in(given: Checkable) -> AbstractContextManager[list[Claim]]:
    if isinstance(given, Claim):
        return nullcontext([given])
    if isinstance(given, Statement | CaseTable):
        words = re.findall(r"[A-Za-z0-9]+", str(given.name))
        name = "-".join(["lemma", *words])[:80]
        return nullcontext([Claim(id=name, statement=str(given.name), conclusion=given)])
    if isinstance(given, str | os.PathLike):
        path = location(given, "claims")
        if not path.is_file():
            raise InputError(f"claims: {path}: no such file; a built-in claim is chosen with only=")
        return claims_in_files([str(path)], anew=True)
    return nullcontext(members(given, "claims", Claim))


def check_claim(claim: Checkable, *, timeout: float = 60, hints: StrPath | None = None) -> Report:
    """`certify` as an assertion, for pytest: it raises AssertionError with the counterexample unless the claim holds.

    >>> from proofs import Lemma, profile
    >>> x = profile("x")
    >>> check_claim(Lemma(name="the top is at most n", goal=x.top <= x.players)).status
    'holds'
    """
    __tracebackhide__ = True
    report = certify(claim, timeout=timeout, hints=hints)
    for each in report.document["claims"]:
        for warning in each["warnings"]:
            warn(f"{each['id']}: {warning}")
    if not report:
        failed = [each for each in report.document["claims"] if each["status"] != "holds"]
        raise AssertionError("\n".join(line for each in failed for line in explanation(each)))
    return report
