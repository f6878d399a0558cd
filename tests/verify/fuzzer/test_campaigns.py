"""A run tests the solver that it was given, ends, repeats, and keeps what it found."""

import json
import os
import re
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import hypothesis
import pytest
from hypothesis import strategies as st

from solver import InputError, best_equilibrium
from verify import check_solver, fuzz
from verify.fuzzer.checks.interrupts import Overrun, within

ROOT = Path(__file__).parents[3]
WRONG = "while read game; do echo '{\"loads\": []}'; done"


def test_a_list_or_a_path_is_the_program_to_run(tmp_path):
    (program := tmp_path / "my solver").write_text(f"#!/bin/sh\n{WRONG}\n")
    with pytest.raises(InputError, match="my solver cannot be run: Permission denied"):
        check_solver(program)
    program.chmod(0o755)
    for solver in (program, ["sh", program], ("sh", "-c", WRONG)):
        with pytest.raises(AssertionError, match="garbage"):
            check_solver(solver, seed=1)
    for missing in (tmp_path / "nothing", [tmp_path / "nothing"], Path("cat")):
        with pytest.raises(InputError, match="cannot be run: No such file"):
            check_solver(missing)


def test_a_failure_outlives_a_corpus_that_cannot_be_written(cli):
    Path("file").touch()
    ended = cli("fuzz --seed 1 --corpus file/corpus --out out --command", WRONG)
    assert (ended.status, "FAILED (garbage)" in ended.out) == (1, True)
    assert "warning: the failing game is not saved" in ended.err
    assert json.loads(Path("out/fuzz.json").read_bytes())["failure"]["saved"] is None
    assert sorted(os.listdir()) == ["file", "out"]


def test_and_a_report_that_cannot_be_written(cli):
    Path("file").touch()
    ended = cli("fuzz --seed 1 --out file --command", WRONG)
    assert (ended.status, "FAILED (garbage)" in ended.out) == (1, True)
    assert "warning: the report is not saved" in ended.err


def test_what_a_run_leaves_out_of_its_corpus_is_named(tmp_path):
    (tmp_path / "table.csv").write_text("0,2,5")
    (tmp_path / "half.json").write_text('{"players": 2, "coefficients": [0.5], "budget": 1}')
    with pytest.warns(UserWarning) as caught:
        fuzz(best_equilibrium, games=1, corpus=tmp_path)
    assert ["table.csv" in str(caught[0].message), "1 of the corpus's" in str(caught[1].message)] == [True, True]


def test_a_strategy_without_games_is_undecided():
    assert (
        fuzz(best_equilibrium, games=1, strategy=st.integers().filter(lambda _: False)).document["status"]
        == "undecided"
    )


def spin():
    while True:
        pass


def swallow_once():
    with suppress(BaseException):
        spin()
    spin()


def swallow_and_answer():
    with suppress(BaseException):
        spin()


@pytest.mark.parametrize(
    "call",
    [spin, swallow_once, swallow_and_answer, lambda: time.sleep(600), lambda: re.match("(a*)*b", "a" * 99)],
    ids=["loop", "swallowed", "late", "sleep", "one-operation"],
)
def test_every_kind_of_endless_call_is_interrupted(call):
    with pytest.raises(Overrun):
        within(0.05, call)
    assert within(600, lambda: 5) == 5


def test_so_is_one_on_another_thread():
    with ThreadPoolExecutor(1) as pool:
        assert isinstance(pool.submit(within, 0.05, swallow_once).exception(), Overrun)


@pytest.mark.timeout(600, method="signal")
def test_our_limit_applies_under_a_longer_alarm():
    with pytest.raises(AssertionError, match=r"FAILED \(hang\)"):
        check_solver(lambda game: spin(), timeout=0.05, seed=1)
    assert signal.getitimer(signal.ITIMER_REAL)[0] > 0


@pytest.mark.timeout(600, method="signal")
def test_and_a_shorter_alarm_applies_over_our_limit():
    def endless(game):
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        spin()

    with pytest.raises(pytest.fail.Exception, match="Timeout"):
        check_solver(endless, timeout=10**6)


def test_a_seed_gives_the_same_games_whatever_is_imported(tmp_path):
    (tmp_path / "numbers_of_mine.py").write_text(f"NUMBERS = {list(range(101, 400))}")
    script = """
from hypothesis import strategies as st
from solver import Game, best_equilibrium
from verify import fuzz
mine = st.builds(Game, st.just(1), st.lists(st.integers(0, 500), min_size=1, max_size=3), st.just(1))
for strategy in (None, mine):
    fuzz(lambda game: print(game) or best_equilibrium(game), games=60, seed=7, strategy=strategy)
"""

    def games(first_line, hash_seed):
        environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONHASHSEED": hash_seed}
        command = [sys.executable, "-c", first_line + script]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=True).stdout.split(
            b"\n"
        )

    plain = games("", "1")
    assert len(set(plain)) > 100
    assert games("import numbers_of_mine", "2") == plain
    assert not (tmp_path / ".hypothesis").exists()


def test_the_report_names_what_the_seed_depends_on():
    report = fuzz(best_equilibrium, games=1, seed=7)
    assert report.document["versions"]["hypothesis"] == hypothesis.__version__
    assert f"hypothesis {hypothesis.__version__}" in str(report)
