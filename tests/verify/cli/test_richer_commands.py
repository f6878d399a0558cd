"""The solving commands on games with curves or groups, and what they do when something beside the verdict fails."""

import json
import subprocess
import sys
from itertools import count
from pathlib import Path
from xml.etree import ElementTree

import pytest

from solver import exact
from solver.methods import bounds
from verify import checker
from verify.cli import solving
from verify.provers import workers

LINEAR = "--players 5 --coefficients 0,2,5 --budget 6"
CURVES = {"players": 5, "costs": [0, "2*x + x^2/100", [5, 10, 15, 20, 20]], "budget": 6, "names": ["a", "b", "c"]}
GROUPS = CURVES | {"groups": [{"players": 4, "resources": ["a", "b", "c"]}, {"players": 1, "resources": ["a"]}]}


@pytest.fixture(autouse=True)
def files(cli):
    Path("curves.json").write_text(json.dumps(CURVES))
    Path("groups.json").write_text(json.dumps(GROUPS))


def test_all_known_optima_from_one_file(cli, data, richer_games):
    lines = (data / "richer-games.jsonl").read_text().splitlines()[:-3:6]
    ended = cli("solve - --json", stdin="\n".join(lines))
    assert [exact(json.loads(line)["alpha"]) for line in ended.out.splitlines()] == [a for _, a in richer_games[:-3:6]]
    assert ended.err == "warning: standard input: numbers are ignored in the key 'best_alpha'\n"


@pytest.mark.parametrize("method", ["optimal", "exhaustive"])
def test_solve_with_groups(cli, method):
    found = cli(f"solve groups.json --json --method {method}").json
    assert (found["alpha"], found["loads"], found["group_loads"]) == ("88/75", [2, 2, 1], [[1, 2, 1], [1, 0, 0]])
    none = cli(f"solve groups.json --json --alpha 1 --method {method}")
    assert (none.status, none.json["group_loads"], none.json["best_group_loads"]) == (1, None, found["group_loads"])
    assert cli(f"solve groups.json --json --additive --method {method}").json["epsilon"] == "24/25"
    told = cli(f"solve groups.json --explain --method {method}").out
    assert "Group 2 has 1 on a." in told and "The best move is from b to a, in group 1." in told


def test_the_fast_methods_never_claim_more_than_they_know(cli):
    for method in ("descent", "dynamics"):
        ended = cli(f"solve curves.json --json --method {method}")
        assert (ended.status, ended.json["optimal"], ended.json["method"]) == (0, False, method)
    stopped = cli("solve curves.json --method descent --alpha 1")
    assert (stopped.status, stopped.out[:37]) == (3, "Undecided: the method descent stopped")
    cycle = cli("solve groups.json --method dynamics --alpha 1 --json")
    assert (cycle.status, {move["group"] for move in cycle.json["cycle"]["moves"]}) == (3, {1})
    assert "b → a in group 1 lowers" in cli("solve groups.json --method dynamics --alpha 1").out


def test_a_time_out_gives_the_best_profile_and_bounds(cli, monkeypatch):
    monkeypatch.setattr(bounds, "monotonic", count().__next__)
    ended = cli("solve groups.json --timeout 1 --json --certificate c.json")
    assert (ended.status, ended.json["optimal"], ended.json["lower_bound"]) == (3, False, "1")
    assert ended.json["upper_bound"] == ended.json["alpha"]
    assert json.loads(Path("c.json").read_text())["claim"] == "equilibrium"
    assert cli("solve groups.json --timeout 1 --alpha 1").out.startswith("Undecided: the search ended early.")
    assert [cli(f"solve groups.json --timeout 1 --alpha {alpha}").status for alpha in (1, 100)] == [3, 0]
    assert cli(f"solve {LINEAR} --timeout 1").status == 0


def test_a_long_search_shows_its_bounds(cli, monkeypatch):
    monkeypatch.setattr(solving.time, "monotonic", count().__next__)
    assert "seconds: the least α is from 1" in cli("solve groups.json").err


def test_check_has_provers_refute_the_query(cli, monkeypatch):
    assert cli("solve groups.json --alpha 1 --certificate c.json").status == 1
    document = json.loads(Path("c.json").read_text())
    alone = [sys.executable, "-I", "-S", checker.__file__, "c.json"]
    assert subprocess.run([*alone, "--query"], capture_output=True, check=True).stdout == Path("c.smt2").read_bytes()
    assert b"Not verified: no profile" in subprocess.run(alone, capture_output=True, check=True).stdout
    ended = cli("check c.json")
    assert ended.status == 0 and "Not verified" not in ended.out and "z3 says unsat and cvc5 says unsat" in ended.out

    poor = cli("evaluate groups.json --loads 2,1,1;1,0,0 --json").json
    forged = document | {key: poor[key] for key in ("loads", "group_loads", "alpha")}
    Path("forged.json").write_text(json.dumps(forged))
    assert cli("check forged.json")[:2] == (1, "Rejected: claim: a prover finds a better profile\n")
    for other in ("unknown", "error", "sat"):
        answers = {"z3": workers.Answer("unsat"), "cvc5": workers.Answer(other)}
        monkeypatch.setattr(workers, "ask", lambda prover, *_, answers=answers: answers[prover])
        ended = cli("check c.json")
        assert ended.status == 3 and "Not verified: no profile has a smaller α" in ended.out


def test_evaluate_and_equilibria_with_groups(cli):
    for loads in ("1,2,1;1,0,0", "[[1, 2, 1], [1, 0, 0]]"):
        found = cli("evaluate groups.json --json --loads", loads).json
        assert (found["alpha"], found["move"]["group"], found["loads"]) == ("88/75", 1, [2, 2, 1])
    listed = cli("equilibria groups.json --alpha 88/75 --json").json["equilibria"]
    assert [each["group_loads"] for each in listed] == [[[1, 2, 1], [1, 0, 0]]]
    assert "1,2,1;1,0,0" in cli("equilibria groups.json --alpha 88/75").out


def test_an_additive_tolerance(cli):
    assert [cli(f"evaluate {LINEAR} --loads 2,2,1 --epsilon {each}").status for each in ("0.99", "1")] == [1, 0]
    assert "They are an equilibrium at ε = 1." in cli(f"evaluate {LINEAR} --loads 2,2,1 --epsilon 1").out
    assert cli(f"equilibria {LINEAR} --epsilon 0.99").status == 1
    found = cli(f"equilibria {LINEAR} --epsilon 1 --json").json
    assert (found["epsilon"], [each["loads"] for each in found["equilibria"]]) == (
        "1",
        [[2, 2, 1], [3, 1, 1], [3, 2, 0]],
    )


def test_json_has_a_decimal_beside_the_exact_value(cli):
    assert cli(f"solve {LINEAR} --json").json["alpha_decimal"] == 7 / 6
    assert cli(f"solve {LINEAR} --json --alpha 1").json["best_alpha_decimal"] == 7 / 6
    assert (
        round(cli("solve --players 5 --coefficients 0,K/2-1/4,1/K --budget 1 --json").json["alpha_decimal"], 4)
        == 1.1974
    )
    free = cli(f"evaluate {LINEAR} --loads 0,5,0 --json").json
    assert (free["alpha"], free["alpha_decimal"], free["epsilon_decimal"]) == ("inf", None, 16)


def test_a_plot_shows_the_groups(cli):
    assert cli("solve groups.json --plot p.svg").status == 0
    assert {"group 1", "group 2", "attack"} <= {element.text for element in ElementTree.parse("p.svg").iter()}


@pytest.mark.parametrize(("options", "status"), [("", 0), ("--alpha 1", 1)])
def test_a_failed_plot_or_certificate_never_hides_the_verdict(cli, options, status):
    verdict = cli(f"solve {LINEAR} {options}").out
    plotted = cli(f"solve {LINEAR} {options} --plot curves.json/p.svg")
    assert (plotted.status, plotted.out, "the plot is not saved" in plotted.err) == (status, verdict, True)
    certified = cli(f"solve {LINEAR} {options} --certificate curves.json/c")
    assert (certified.status, certified.out, "cannot write" in certified.err) == (2, verdict, True)
    huge = cli("solve --players 1e399 --coefficients 1 --budget 1 --plot p.svg")
    assert huge.out.startswith("An exact equilibrium") and "too large to draw" in huge.err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve curves.json --method incremental", "cannot handle cost curves; the methods optimal, descent, dynamics"),
        ("solve groups.json --method configurations", "cannot handle groups; the methods optimal, dynamics"),
        ("solve groups.json --method descent", "cannot handle groups"),
        ("solve curves.json --method descent --additive", "optimal takes it"),
        ("solve curves.json --method dynamics --timeout 1", "--timeout needs the method optimal"),
        ("solve curves.json --timeout nan", "timeout: must be above 0"),
        ("solve groups.json --players 4", "groups: their players add up to 5, but the game has 4"),
        ("solve curves.json --certificate=", "the output file: must be a path"),
        (f"solve {LINEAR} --cost a*x", "--cost needs a table"),
        ("evaluate groups.json --loads 2,2,1", "give a row of loads for each group"),
        (f"evaluate {LINEAR} --loads 2,2,1 --alpha 1 --epsilon 1", "not both"),
        (f"equilibria {LINEAR} --epsilon -1", "epsilon: must be at least 0"),
    ],
)
def test_bad_input(cli, line, message):
    ended = cli(line)
    assert (ended.status, ended.out) == (2, "")
    assert message in ended.err
