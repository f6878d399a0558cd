"""docs/statements.txt lists all that the built-in claims say, so that no statement can drift unseen."""

import difflib
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from proofs.catalogue import CLAIMS
from verify.reports.statements import statements_text

ROOT = Path(__file__).parents[2]
LISTED = (ROOT / "docs/statements.txt").read_text(encoding="utf-8")

WEAKENINGS = {
    "a curve is at most B": (
        "model/game.py",
        "(curve(r, v) <= curve(u, w)),",
        "(curve(r, v) <= curve(u, w)) & (curve(r, v) <= BUDGET),",
    ),
    "no deviation is counted": ("paper/algorithm.py", "deviations: deviations + 1", "deviations: deviations"),
    "only the newcomer is watched": ("paper/algorithm.py", "if_else(x.load(watched) >= 1, watched, target)", "target"),
    "moves go only one way": (
        "beyond/golden.py",
        "when=x.improving(source, target)",
        "when=x.improving(source, target) & (source < target)",
    ),
    "α is at least 2": ("beyond/any_costs.py", "_AT_K = ALPHA >= ROOT", "_AT_K = ALPHA >= 2"),
    "the players are dropped": ("beyond/any_costs.py", "result=_SOLVED", "result=_SOLVED[:1]"),
    "tight only below 1.1": ("paper/examples.py", "[*_TIGHT, ALPHA < ROOT]", "[*_TIGHT, ALPHA < Fraction(11, 10)]"),
    "a part of the second algorithm": ("paper/second_algorithm.py", "        _FINDS_ANY,\n", ""),
    "a part of the invariant": ("paper/steps.py", "conclusion=[DECREASING, ", "conclusion=["),
    "an impossible hypothesis": (
        "beyond/floaters.py",
        "~all_of(_respects_groups(d), ",
        "~all_of(_respects_groups(d), x.top < 0, ",
    ),
}


def test_the_listing_is_up_to_date():
    changes = difflib.unified_diff(LISTED.splitlines(), statements_text(CLAIMS).splitlines(), lineterm="")
    assert "\n".join(changes) == "", "A statement has changed. If that is meant, run: make statements"


def test_no_line_is_too_long_to_read():
    assert [line for line in LISTED.splitlines() if len(line) > 120] == []
    assert "times(" not in LISTED


def edited(tmp_path, file, old, new, *arguments):
    """The command, run on a copy of the proofs with one change."""
    for package in ("proofs", "solver", "verify"):
        shutil.copytree(ROOT / package, tmp_path / package)
    text = (tmp_path / "proofs" / file).read_text(encoding="utf-8")
    assert text.count(old) == 1
    (tmp_path / "proofs" / file).write_text(text.replace(old, new), encoding="utf-8")
    command = [sys.executable, "-c", "from verify.cli import main; main()", "certify", *arguments]
    return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")


@pytest.mark.parametrize("name", WEAKENINGS)
def test_a_weakened_statement_changes_the_listing(tmp_path, name):
    done = edited(tmp_path, *WEAKENINGS[name], "--list", "--conclusions")
    assert done.returncode == 0, done.stderr
    assert done.stdout != LISTED


def test_an_edit_that_changes_no_statement_leaves_it(tmp_path):
    assert (
        edited(tmp_path, "paper/phases.py", "_upward(start: ", "_upward(start:  ", "--list", "--conclusions").stdout
        == LISTED
    )


def test_a_deleted_case_is_red_with_the_reason(tmp_path):
    case = "    Case(UNWINDING, DEVIATE, FILLING, ~from_top),\n"
    done = edited(tmp_path, "paper/phases.py", case, "", "--only", "termination")
    assert done.returncode == 1
    assert "termination is refuted. a step of its proof is false: unwinding: the cases are complete" in done.stdout
