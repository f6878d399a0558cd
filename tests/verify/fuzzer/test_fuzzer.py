import json
import shlex
import sys
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from hypothesis import find, settings

from proofs.beyond import any_costs, descent
from proofs.paper import phases, termination
from solver import Game, InputError, K, best_equilibrium, evaluate, incremental_equilibrium
from solver.files.games import game_document
from solver.methods import choice as methods
from verify import check_solver, fuzz, strategies
from verify.fuzzer.traces import algorithm_1


def lazy(game):
    return [game.players] + [0] * (game.resources - 1)


def program(tmp_path, body, *, flush=True):
    """A solver that runs `body` for each line, with the right answer in `loads`."""
    (path := tmp_path / "program.py").write_text(f"""
import json, sys, time
from solver import Game, best_equilibrium
for line in {"sys.stdin" if flush else "sys.stdin.read().splitlines()"}:
    game = json.loads(line)
    loads = list(best_equilibrium(Game(**game)).loads)
    {body}
    print(json.dumps({{"loads": loads}}))
""")
    return shlex.join([sys.executable, str(path)])


def test_our_own_methods_pass_and_the_generators_reach_what_matters():
    report = fuzz(games=350, seed=1)
    shares, coverage = report.document["shares"], report.document["coverage"]
    assert report.passed, str(report)
    assert min(shares["no exact equilibrium"], shares["Algorithm 1 deviates"]) >= 350 / 4
    assert all(shares[f"{kind} and no exact equilibrium"] >= shares[kind] / 4 for kind in ("cost curves", "groups"))
    assert all(shares.values())
    assert all(report.document["properties"].values())
    assert {name.split(" → ")[1] for name, hits in coverage["transitions"].items() if hits} == set(phases.RANKS)
    assert all(coverage["cases of the descent"].values())
    assert coverage["transitions"]["peak → peak"] and coverage["transitions"]["unwinding → unwinding"]
    assert all(any(hits.values()) for hits in coverage.values())


def test_a_seed_repeats_a_run_and_no_seed_explores():
    def drawn(seed):
        seen = []
        fuzz(lambda game: seen.append(game) or best_equilibrium(game), games=20, seed=seed)
        return seen

    assert drawn(5) == drawn(5)
    assert drawn(None) != drawn(None)


def test_a_fault_of_ours_is_shrunk_saved_and_replayed_first(monkeypatch, tmp_path):
    with monkeypatch.context() as patch:
        patch.setattr(methods, "optimal_loads", lambda game, additive: lazy(game))
        failure = fuzz(games=100, seed=1, corpus=tmp_path).document["failure"]
        assert (failure["game"]["players"] <= 2, len(failure["game"]["coefficients"])) == (True, 2)
        assert [json.loads(path.read_text()) for path in tmp_path.iterdir()] == [failure["game"]]
        again = fuzz(games=100, seed=2, corpus=tmp_path).document
        assert (again["status"], again["games"], again["replayed"]) == ("refuted", 0, 1)
    assert fuzz(games=0, corpus=tmp_path).passed


@pytest.mark.parametrize(("proof", "phase"), [(termination, phases.UNWINDING), (any_costs, descent.SETTLED)])
def test_a_false_invariant_is_noticed_on_real_runs(monkeypatch, proof, phase):
    wrong = replace(proof.ENDS.by, phases={**proof.ENDS.by.phases, phase: {"made up": phases.x.tied == 1}})
    monkeypatch.setattr(proof, "ENDS", replace(proof.ENDS, by=wrong))
    assert "“made up” is false" in fuzz(games=350, seed=1).document["failure"]["message"]


def test_a_missing_row_is_noticed_on_real_runs(monkeypatch):
    (table,) = algorithm_1.ARRIVAL_TABLES
    monkeypatch.setattr(algorithm_1, "ARRIVAL_TABLES", (replace(table, rows=table.rows[:3]),))
    assert fuzz(games=350, seed=1).document["failure"]["kind"] == "tables"


def test_a_callable():
    check_solver(best_equilibrium, games=50, seed=1)
    check_solver(incremental_equilibrium, alpha=K, games=50, seed=1)
    with pytest.raises(AssertionError, match=r"(?s)wrong answer.*The improving move.*The right answer"):
        check_solver(incremental_equilibrium, seed=1)


@pytest.mark.parametrize(
    ("solver", "kind"),
    [
        (lambda game: 1 / 0, "crash"),
        (sys.exit, "crash"),
        (lambda game: None, "garbage"),
        (lambda game: [99], "garbage"),
    ],
)
def test_a_callable_that_breaks(solver, kind):
    failure = fuzz(solver, games=5, seed=1).document["failure"]
    assert (failure["kind"], failure["game"]) == (kind, game_document(Game(1, [0], 1)))


def test_no_game_is_no_pass():
    assert fuzz(best_equilibrium, games=0).document["status"] == "undecided"


def test_a_report_is_true_only_if_it_holds():
    assert fuzz(best_equilibrium, games=3, seed=1)
    assert not fuzz(best_equilibrium, games=0)
    assert not (failed := fuzz(lazy, games=50, seed=1))
    assert repr(failed).startswith("<FuzzReport refuted: ") and len(repr(failed)) < 200


@pytest.mark.parametrize(
    ("body", "kind"),
    [
        ("loads.sort()", "wrong answer"),
        ("assert len(loads) < 3", "crash"),
        ("print('thinking')", "garbage"),
        ("loads.append(0)", "garbage"),
        ("time.sleep(600 * (game['players'] == 1 or game['budget'] % 7 == 0))", "hang"),
    ],
)
def test_a_command_that_fails(cli, tmp_path, body, kind):
    ended = cli("fuzz --games 200 --seed 1 --timeout 3 --json --out out --command", program(tmp_path, body))
    failure = ended.json["failure"]
    assert (ended.status, failure["kind"]) == (1, kind)
    game = Game(**failure["game"])
    assert game.players <= 2 and game.resources <= 3
    assert evaluate(game, failure["right_answer"]["loads"]).alpha == best_equilibrium(game).alpha
    assert ("move" in failure) == (kind == "wrong answer")
    assert json.loads((tmp_path / "out/fuzz.json").read_text()) == ended.json
    assert ElementTree.parse(tmp_path / "out/junit.xml").getroot().get("failures") == "1"
    assert len(list(tmp_path.glob(".equicert/corpus/*.json"))) == 1


def test_a_command_that_passes(cli, tmp_path):
    integers = "assert all(type(a) is int for a in [*game['coefficients'], game['budget']])"
    ended = cli("fuzz --games 60 --seed 1 --digits 30 --command", program(tmp_path, integers))
    assert "warning" not in ended.err
    assert (ended.status, ended.out.splitlines()[-1]) == (0, "No failure. This is testing, not a proof.")
    buffered = cli("fuzz --games 3 --seed 1 --timeout 3 --command", program(tmp_path, "", flush=False))
    assert (buffered.status, "restarted for every game" in buffered.err) == (0, True)


@pytest.mark.parametrize(
    "line",
    ["--command ./missing", "--command=", "--alpha 2", "--digits 9", "--command cat --digits 1", "--seconds -1"],
)
def test_bad_requests(cli, line):
    assert cli(f"fuzz {line}").status == 2


@pytest.mark.parametrize(
    ("strategy", "wanted"),
    [
        (strategies.games(), lambda game: best_equilibrium(game).alpha == K),
        (strategies.integer_games(digits=20), lambda game: game.budget > 2**53),
        (strategies.large_games(), lambda game: game.players > 10**15),
        (strategies.large_games(), lambda game: 0 < min(game.coefficients) * 10**20 < max(game.coefficients)),
    ],
)
def test_what_the_strategies_reach(strategy, wanted):
    assert wanted(find(strategy, wanted, settings=settings(max_examples=2000, phases=["generate"])))


def test_a_damaged_corpus_names_its_file(tmp_path):
    (tmp_path / "bad.json").write_text("{")
    with pytest.raises(InputError, match=r"bad\.json: not valid JSON"):
        fuzz(games=1, corpus=tmp_path)
