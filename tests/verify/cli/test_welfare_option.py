import json

import pytest

GAME = "--players 5 --coefficients 0,2,5 --budget 6"
WASTEFUL = json.dumps({"players": 90, "coefficients": [0] * 30 + [999] * 30, "budget": 1000})


@pytest.mark.parametrize("line", ["solve", "solve --method descent", "evaluate --loads 2,2,1"])
def test_the_keys_come_only_on_request(cli, line):
    plain, found = cli(f"{line} {GAME} --json").json, cli(f"{line} {GAME} --json --welfare").json
    added = {key: found[key] for key in found.keys() - plain.keys()}
    optimum = cli(f"equilibria {GAME} --json").json["social_optimum"]
    total = {(2, 2, 1): 25, (3, 2, 0): 26}[tuple(found["loads"])]
    assert (added.pop("social_optimum"), added.pop("total_cost")) == (optimum, str(total))
    assert added == {"cost_ratio": "1" if total == 25 else "26/25", "cost_ratio_decimal": total / 25}


def test_an_exact_equilibrium_can_cost_ten_times_the_optimum(cli):
    found = cli("solve - --json --welfare", stdin=WASTEFUL).json
    assert (found["alpha"], found["total_cost"], found["social_optimum"]["total_cost"]) == ("1", "31970", "3000")
    assert "Total cost: 31970, which is 3197/300 ≈ 10.6567 times" in cli("solve - --welfare", stdin=WASTEFUL).out


def test_if_no_such_equilibrium_exists(cli):
    found = cli(f"solve {GAME} --alpha 1 --json --welfare").json
    assert (found["total_cost"], found["best_total_cost"], found["social_optimum"]["loads"]) == (None, "25", [2, 2, 1])


def test_a_refusal_comes_before_any_answer(cli, tmp_path):
    large = {"players": 500, "costs": [[1] * 500, *range(9)], "budget": 1}
    (tmp_path / "games.jsonl").write_text(f"{WASTEFUL}\n{json.dumps(large)}\n")
    ended = cli("solve games.jsonl --welfare")
    assert (ended.status, ended.out) == (2, "")
    assert "needs enumeration" in ended.err
