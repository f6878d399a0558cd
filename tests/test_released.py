"""What programs call, and what users stored, must keep working. Add to these lists and files; never edit them."""

import importlib
import json
from inspect import signature

import pytest

from verify import fuzz, merge, read_report
from verify.checker import check_file, query
from verify.cli import COMMANDS

GAME = "file players coefficients budget encoding"
OPTIONS = {
    "certify": "only as_list as_json out claims grid jobs timeout shard resume scheduler coq conclusions hints",
    "solve": f"{GAME} method alpha additive as_json certificate explain trace plot",
    "evaluate": f"{GAME} loads alpha as_json",
    "check": "certificate",
    "fuzz": "seconds games seed command alpha digits timeout corpus out as_json",
    "equilibria": f"{GAME} alpha as_json",
    "hardest": "players resources precision timeout as_json",
    "export": f"{GAME} format out",
    "merge": "reports out as_json",
}
NAMES = {
    "solver": """Algebraic CycleError Evaluation Game InputError K Move Number Solution Step Welfare all_equilibria
        best_equilibrium certificate evaluate exact find_equilibrium incremental_equilibrium read_games""",
    "proofs": """ALPHA BUDGET EPSILON RESOURCES Algebra CaseTable Claim Computation Example Induction Lemma Profile Row
        Term all_of any_of at_most coefficient congestion exists forall if_else iff implies improves integer
        is_resource profile real resource share EVERY Always Case Ends Finds Hint Process Step curve greatest loads
        there_is total define quotient theorem""",
    "verify": "FuzzReport Hardest Report certify check_claim check_solver fuzz hardest_game merge read_report",
    "verify.strategies": "games integer_games large_games uniform_games",
    "verify.checker": "Unreadable Verified Wrong check check_file",
    "verify.cli": "main",
}


@pytest.mark.parametrize("module", NAMES)
def test_names(module):
    assert set(NAMES[module].split()) <= set(importlib.import_module(module).__all__)


@pytest.mark.parametrize("command", OPTIONS)
def test_options(command):
    assert set(OPTIONS[command].split()) <= set(signature(COMMANDS[command]).parameters)


@pytest.mark.parametrize(("name", "count"), [("equilibrium", 1), ("optimum", 2), ("additive", 2), ("none-exists", 3)])
def test_stored_certificates(data, name, count):
    assert len(check_file(str(data / "version-1" / f"{name}.json")).statements) == count


@pytest.mark.parametrize(
    ("name", "verified", "unverified"),
    [
        ("equilibrium", 1, 0),
        ("exact", 2, 0),
        ("curves", 1, 1),
        ("additive", 1, 1),
        ("none-exists", 1, 2),
        ("in-k", 1, 1),
        ("groups", 1, 1),
    ],
)
def test_stored_certificates_of_version_2(data, name, verified, unverified):
    path = data / "version-2" / f"{name}.json"
    found = check_file(str(path))
    assert (len(found.statements), len(found.unverified)) == (verified, unverified)
    assert query(json.loads(path.read_text())) == (path.with_suffix(".smt2").read_text() if unverified else None)


def test_a_stored_report(data, tmp_path):
    stored = read_report(data / "version-1/report")
    assert stored.document == json.loads((data / "version-1/report/report.json").read_bytes())
    files = (data / "version-1/report/smt2").iterdir()
    assert stored.queries == {f"smt2/{file.name}": file.read_bytes().decode() for file in files}
    merge([stored]).write(tmp_path)
    again = read_report(tmp_path)
    assert (again.status, again.document["claims"], again.queries) == (
        "holds",
        stored.document["claims"],
        stored.queries,
    )


def test_shards_of_the_release_still_merge(data, tmp_path):
    shards = [read_report(data / f"version-2/shard-{index}") for index in (1, 2)]
    with pytest.warns(UserWarning, match="do not record their formulas"):
        merge(shards).write(tmp_path)
    assert [(claim["id"], claim["status"]) for claim in read_report(tmp_path).document["claims"]] == [
        ("true", "holds"),
        ("false", "refuted"),
    ]


def test_a_stored_corpus(data):
    report = fuzz(games=0, corpus=data / "version-1/corpus")
    assert (report.passed, report.document["replayed"]) == (True, 1)
