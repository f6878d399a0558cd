"""`certify` beside a bare replay of its own queries, in processor time: python -m benchmarks.certify."""

import json
import os
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any

from benchmarks.speed import heading, row
from verify import certify
from verify.provers.answering import cvc5_answer, z3_answer, z3_core

_COMMAND = [sys.executable, "-c", "from verify.cli import main; main()", "certify", "--json"]
_ONE_LEMMA = """
from proofs import Claim, Lemma, profile, resource
x, r = profile("x"), resource("r")
Claim(id="top", statement="", conclusion=Lemma(name="no load exceeds the top", goal=x.load(r) <= x.top))
"""


class _Recorder(ThreadPoolExecutor):
    def __init__(self) -> None:
        super().__init__(2)
        self.queries: list[tuple[Any, ...]] = []

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        self.queries.append(args)
        return super().submit(fn, *args, **kwargs)


def _seconds(who: int) -> float:
    usage = resource.getrusage(who)
    return usage.ru_utime + usage.ru_stime


def certified(*options: str, **variables: str) -> tuple[float, dict[str, Any]]:
    """The processor time of the command with its provers, and its summary."""
    before = _seconds(resource.RUSAGE_CHILDREN)
    done = subprocess.run([*_COMMAND, *options], env=os.environ | variables, capture_output=True)
    if done.returncode:
        sys.exit(f"certify ended with status {done.returncode}")
    return _seconds(resource.RUSAGE_CHILDREN) - before, json.loads(done.stdout)["summary"]


def replayed() -> tuple[float, int]:
    """Every text that a run puts to a prover, those for scopes included, asked again with nothing else to do."""
    with _Recorder() as recorder:
        certify(executor=recorder)
    provers = {"z3": z3_answer, "z3 core": z3_core, "cvc5": cvc5_answer}
    before = _seconds(resource.RUSAGE_SELF)
    for prover, text, seconds in recorder.queries:
        provers[prover](text, round(seconds * 1000))
    return _seconds(resource.RUSAGE_SELF) - before, len(recorder.queries)


def main() -> None:
    bare, count = replayed()
    hinted, summary = certified()
    searched, _ = certified(EQUICERT_NO_HINTS="1")
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "one.py")).write_text(_ONE_LEMMA, encoding="utf-8")
        one, _ = certified("--claims", str(path))
    heading(f"certify: {summary['holds']} claims, {summary['obligations']} obligations", "run", "time", "ratio")
    row(f"a bare replay of the {count} questions to z3 and cvc5", f"{bare:.0f} s", "")
    row("with the stored hints", f"{hinted:.0f} s", f"{hinted / bare:.2f} of the replay")
    row("without hints", f"{searched:.0f} s", f"{searched / hinted:.1f} of the run with hints")
    row("one easy lemma of your own, start-up included", f"{one:.1f} s", "")


if __name__ == "__main__":
    main()
