import json
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

import solver
from verify.cli import COMMANDS

GAME = "--players 5 --coefficients 0,2,5 --budget 6"
FILE = '{"players": 5, "coefficients": [5, 0, 2], "budget": 6}'
CSV = "name,coefficient\nferry $x$,5\n<bridge>,0\ntunnel,2\n"


@pytest.mark.parametrize("method", ["optimal", "configurations", "exhaustive"])
def test_solve(cli, method):
    found = cli(f"solve - --json --method {method}", stdin=FILE).json
    assert (found["loads"], found["alpha"]) == ([1, 2, 2], "7/6")
    assert cli(f"solve {GAME} --json --additive --method {method}").json["epsilon"] == "1"
    none = cli(f"solve {GAME} --alpha 1 --method {method}")
    assert (none.status, none.out.split(".")[0]) == (1, "No exact equilibrium exists")
    assert cli(f"solve {GAME} --alpha 7/6 --method {method}").status == 0


def test_incremental(cli):
    line = "solve --players 7 --coefficients 1,4,4,10,10 --budget 9 --method incremental"
    found = cli(f"{line} --json --trace").json
    assert (found["loads"], found["alpha"], found["deviations"]) == ([2, 2, 1, 1, 1], "25/24", 2)
    assert found["steps"][-1] == {"player": 7, "source": "r1", "target": "r5", "cost_before": "12", "cost_after": "10"}
    assert "Player 6 is unhappy: she pays 10 on r5 and would pay 8 on r2" in cli(f"{line} --explain").out
    cycle = cli(f"solve {GAME} --method incremental --alpha 1 --json")
    assert (cycle.status, len(cycle.json["cycle"]["moves"])) == (3, 3)
    assert cli(f"solve {GAME} --method incremental --alpha 1").out.count("→") == 3


def test_a_line_in_gives_a_line_out(cli, data):
    wanted = (data / "small-games.jsonl").read_text().splitlines()
    assert len(cli("solve", data / "small-games.jsonl").out.splitlines()) == len(wanted)
    lines = cli("solve --json", data / "small-games.jsonl").out.splitlines()
    assert [json.loads(line)["alpha"] for line in lines] == [json.loads(line)["best_alpha"] for line in wanted]


def test_a_factor_near_1_is_not_shown_as_1(cli, data):
    assert "≈ 1.0000." not in (out := cli("solve", data / "large-games.jsonl").out)
    assert "≈ 1.000000000" in out


def test_evaluate(cli):
    found = cli(f"evaluate {GAME} --loads 2,2,1 --json").json
    assert (found["alpha"], found["move"]["source"], found["move"]["target"]) == ("7/6", "r2", "r1")
    assert [cli(f"evaluate {GAME} --loads 2,2,1 --alpha {alpha}").status for alpha in ("1", "K")] == [1, 0]
    assert "no finite factor" in cli(f"evaluate {GAME} --loads 0,5,0").out
    assert "nobody can move" in cli("evaluate --players 1 --coefficients 1 --budget 1 --loads 1").out


@pytest.mark.parametrize("options", ["", "--additive", "--alpha 1", "--method incremental", "--method exhaustive"])
def test_certificates_pass_check(cli, options):
    cli(f"solve {GAME} --certificate c.json {options}")
    assert cli("check c.json").status == 0
    Path("c.json").write_text(json.dumps(json.loads(Path("c.json").read_text()) | {"loads": [5, 0, 0]}))
    assert (cli("check c.json").status, cli("check missing.json").status) == (1, 2)


def test_equilibria(cli):
    assert cli(f"equilibria {GAME}").status == 1
    found = cli(f"equilibria {GAME} --alpha 6/5 --json").json
    assert found["equilibria"] == [{"loads": [2, 2, 1], "total_cost": "25"}, {"loads": [3, 2, 0], "total_cost": "26"}]
    assert (found["price_of_stability"], found["price_of_anarchy"]) == ("1", "26/25")


@pytest.mark.parametrize(
    "line",
    ["solve", "solve --json", "solve --explain", "evaluate --loads 1,2,2", "equilibria --alpha 2", "export"],
)
def test_names_appear_in_all_output(cli, line):
    Path("g.csv").write_text(CSV)
    assert "<bridge>" in cli(f"{line} g.csv --players 5 --budget 6").out


@pytest.mark.parametrize("method", ["optimal", "incremental"])
def test_plots(cli, method):
    Path("g.csv").write_text(CSV)
    for name in ("p.svg", "p.png"):
        assert cli(f"solve g.csv --players 5 --budget 6 --method {method} --plot {name}").status == 0
    texts = {element.text for element in ElementTree.parse("p.svg").iter()}
    assert {"ferry $x$", "<bridge>", "attack" if method == "optimal" else "deviation"} <= texts
    assert Path("p.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("solve --players 5 --coefficients 0,-2 --budget 6", "coefficients[1]: must be at least 0"),
        ("solve --players 5 --coefficients nan --budget 6", "coefficients[0]: 'nan' is not finite"),
        ("solve --players 5 --coefficients= --budget 6", "coefficients: a game needs at least one"),
        ("solve --players 5 --coefficients 1 --budget 0", "budget: must be positive"),
        ("solve --players 5 --coefficients 1 --budget 1e999999999", "budget: '1e999999999' has an exponent"),
        ("solve --players 5 --coefficients 1", "missing: --budget"),
        (f"solve {GAME} --alpha 0.9", "alpha: must be at least 1"),
        (f"solve {GAME} --method quick", "quick"),
        (f"solve {GAME} --trace", "--trace needs"),
        (f"solve {GAME} --additive --alpha 1", "--additive goes with neither"),
        (f"solve {GAME} --plot p.gif", "must end in .svg or .png"),
        ("solve --players 1000 --coefficients 1,2,3,4,5 --budget 1 --method exhaustive", "too many to enumerate"),
        ("solve missing.json", "missing.json: cannot read the file"),
        ("solve broken.json", "broken.json: not valid JSON"),
        ("solve g.json --certificate g.json", "would overwrite"),
        ("solve g.json --coefficients 1", "not both"),
        ("evaluate g.json --loads 2,2,2", "loads: they sum to 6"),
        ("certify --only nothing", "no claim has the id"),
        ("certify --shard 1", "shard: must look like 1/4"),
        ("certify --grid 99x99", "grid: must be from"),
        ("certify --out g.json", "cannot write to"),
        ("certify --claims missing.py", "no such file"),
        ("certify --claims broken.json", "SyntaxError"),
        ("certify --claims g.json", "it makes no claim"),
        ("merge nowhere", "cannot read"),
    ],
)
def test_bad_input(cli, line, message):
    Path("g.json").write_text(FILE)
    Path("broken.json").write_text("{")
    ended = cli(line)
    assert (ended.status, ended.out) == (2, "")
    assert message in ended.err
    assert Path("g.json").read_text() == FILE


def test_an_internal_error_exits_4(cli, monkeypatch):
    monkeypatch.setattr(solver, "best_equilibrium", lambda *_, **__: 1 / 0)
    ended = cli(f"solve {GAME}")
    assert (ended.status, ended.err.split(":")[0]) == (4, "internal error")


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help(cli, command):
    assert f"Usage: equicert {command}" in cli(f"{command} --help").out


def test_solve_loads_nothing_heavy():
    script = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from verify.cli import main; main()"
    out = subprocess.run([sys.executable, "-c", script, "solve", *GAME.split()], capture_output=True, check=True).stdout
    heavy = {b"z3", b"cvc5", b"sympy", b"hypothesis", b"numpy", b"proofs", b"matplotlib"}
    assert b"solver" in out.split()
    assert not heavy & set(out.split())


def test_certify_lists_selects_and_shards(cli):
    listed = cli("certify --list --json --only existence-bounded --grid 9x1").json["claims"]
    assert [claim["id"] for claim in listed][-2:] == ["existence-bounded", "existence-bounded/9x1"]
    assert not any("status" in claim for claim in listed)
    for index in (1, 2):
        assert cli(f"certify --only tightness --shard {index}/2 --out s{index}").status == 0
    assert cli("merge s1").status == 3
    merged = cli("merge s1 s2 --out all --json")
    wanted = ["abstraction", "symbolic-game", "constant-k", "tightness"]
    assert [(claim["id"], claim["status"]) for claim in merged.json["claims"]] == [(name, "holds") for name in wanted]
    assert Path("all/index.html").exists()


def test_no_claim_in_a_users_file_goes_unchecked(cli):
    Path("mine.py").write_text("""
from proofs import Algebra, Claim, real
def claim(name):
    return Claim(id=name, statement="", obligations=[Algebra(name="n", goal=real("t") > 0)])
print("noise")
twice = claim("a")
twice = claim("b")
nested = {"key": [[claim("c")]]}
lazy = (claim(name) for name in "d")
claim("e")
""")
    ended = cli("certify --claims mine.py --json")
    assert (ended.status, {claim["id"] for claim in ended.json["claims"]}) == (1, set("abcde"))


def test_a_step_in_words_is_shown_in_the_terminal(cli):
    Path("mine.py").write_text("""
from proofs import Algebra, Claim, real
square = Algebra(name="square", goal=real("t") * real("t") >= 0)
Claim(id="mine", statement="", obligations=[square], trusts=["a variance is a mean of squares"])
""")
    ended = cli("certify --claims mine.py")
    assert ended.status == 0
    assert "mine trusts a step in words: a variance is a mean of squares" in ended.out


def test_a_huge_number_in_a_formula_is_bad_input(cli):
    Path("mine.py").write_text("from proofs import *\nAlgebra(name='n', goal=real('t') < 10**5000)")
    ended = cli("certify --claims mine.py")
    assert (ended.status, "more than 13000 bits" in ended.err) == (2, True)
