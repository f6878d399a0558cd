"""Games with cost curves and groups: drawn, compared, shrunk, and sent only on request."""

import json
import shlex
import sys
from collections import Counter
from dataclasses import replace
from itertools import islice

import pytest

from solver import (
    CycleError,
    Game,
    InputError,
    K,
    best_equilibrium,
    dynamics_equilibrium,
    evaluate,
    incremental_equilibrium,
    welfare,
)
from solver.files.games import game_document
from solver.methods.cheapest import cheapest_candidates
from solver.methods.descent import rules
from verify import check_solver, checker, fuzz, strategies
from verify.fuzzer import campaign
from verify.fuzzer.checks.failures import Failure
from verify.fuzzer.checks.reference import is_enumerable
from verify.fuzzer.foreign.answers import is_whole
from verify.fuzzer.games import shrinking
from verify.fuzzer.own import descent, dynamics, evaluation, optimum, properties
from verify.strategies.drafts import draft_of
from verify.strategies.seeded import drawn

BOTH = {"curves": True, "groups": True}


@pytest.fixture
def unshrunk(monkeypatch):
    monkeypatch.setattr(shrinking, "_SECONDS", 0)


def enumerated(game):
    return best_equilibrium(game, method="exhaustive")


def failure_of(monkeypatch, name, **kind):
    """What one property alone finds."""
    monkeypatch.setattr(campaign, "PROPERTIES", [prop for prop in properties.PROPERTIES if prop.name == name])
    return fuzz(games=300, seed=1, strategy=strategies.games(**kind)).document["failure"]


@pytest.mark.parametrize("kind", [{"curves": True}, {"groups": True}, BOTH], ids=str)
def test_a_quarter_at_least_have_no_exact_equilibrium(kind):
    games = list(islice(drawn(strategies.integer_games(**kind), 1), 100))
    assert all(is_enumerable(game) and is_whole(game) and max(draft_of(game).numbers) < 10**6 for game in games)
    best = [enumerated(game).alpha for game in games if not game.linear]
    assert sum(alpha > 1 for alpha in best) >= 25
    assert any(game.has_curves for game in games) == ("curves" in kind)
    assert any(game.groups for game in games) == any(alpha > K for alpha in best) == ("groups" in kind)


def test_a_descent_without_its_last_case_is_noticed(monkeypatch, unshrunk):
    def from_the_top(game, loads, alpha, right=rules.next_move):
        move = right(game, loads, alpha)
        return move and (move[0] if loads[move[0]] == max(loads) else loads.index(max(loads)), move[1])

    monkeypatch.setattr(rules, "next_move", from_the_top)
    assert failure_of(monkeypatch, "descent", curves=True)["kind"] == "descent"


def test_a_descent_that_ends_in_another_equilibrium_is_noticed(monkeypatch, unshrunk):
    monkeypatch.setattr(descent, "descent_equilibrium", best_equilibrium)
    assert "with jumps" in failure_of(monkeypatch, "descent")["message"]


def test_a_dear_equilibrium_is_noticed(monkeypatch):
    """Algorithm 1 has no such bound: here it ends at over 100 times the optimum."""
    game = Game(900, [0] * 300 + [999] * 300, 1000)
    descent.check_descent_cost(game, Counter())
    monkeypatch.setattr(descent, "descent_equilibrium", incremental_equilibrium)
    with pytest.raises(Failure, match="times the social optimum"):
        descent.check_descent_cost(game, Counter())


def test_a_false_cycle_is_noticed(monkeypatch, unshrunk):
    def backwards(game, **options):
        try:
            return dynamics_equilibrium(game, **options)
        except CycleError as cycle:
            cycle.moves = tuple(move[::-1] for move in reversed(cycle.moves))
            cycle.groups = cycle.groups and cycle.groups[::-1]
            raise

    monkeypatch.setattr(dynamics, "dynamics_equilibrium", backwards)
    assert "has no improving move" in failure_of(monkeypatch, "dynamics", groups=True)["message"]


def test_an_optimum_that_is_only_an_equilibrium_is_noticed(monkeypatch, unshrunk):
    monkeypatch.setattr(optimum, "best_equilibrium", lambda g, **_: replace(dynamics_equilibrium(g), optimal=True))
    assert failure_of(monkeypatch, "optimal", **BOTH)["kind"] == "optimal"


def test_a_query_that_is_always_refuted_is_noticed(monkeypatch, unshrunk):
    monkeypatch.setattr(checker, "query", lambda _: "(set-logic QF_LIA)(assert false)(check-sat)")
    assert "is unsat, but must be sat" in failure_of(monkeypatch, "certificates", **BOTH)["message"]


def test_an_evaluation_that_ignores_groups_is_noticed_and_shrunk(monkeypatch):
    def careless(game, rows):
        return evaluate(Game(game.players, costs=game.costs, budget=game.budget), evaluate(game, rows).loads)

    monkeypatch.setattr(evaluation, "evaluate", careless)
    game = Game(**failure_of(monkeypatch, "evaluate", **BOTH)["game"])
    assert (game.players <= 2, game.resources, game.restricted, game.has_curves) == (True, 2, True, False)


def test_shrinking_keeps_only_the_curve_that_matters():
    game = Game(6, costs=[[3, 9, 9, 40, 41, 99], "17*x^3 + 5*x + 2", "7*x + 1"], budget=50)
    small = shrinking.shrink(game, lambda game: game.players >= 2 and any(c(2) > 2 * c(1) for c in game.costs))
    assert (small.players, small.resources, small.budget) == (2, 1, 1)
    assert sum(draft_of(small).numbers) == 2


def test_a_solver_gets_them_only_on_request(tmp_path):
    def kinds(**options):
        seen = []
        check_solver(lambda game: seen.append(game) or enumerated(game), games=20, seed=1, corpus=tmp_path, **options)
        return any(game.has_curves for game in seen), any(game.groups for game in seen), stored in seen

    stored = Game(2, costs=["x + 1", "x^2"], budget=1, groups=[{"players": 2, "resources": ["r1"]}])
    (tmp_path / "game.json").write_text(json.dumps(game_document(stored)))
    for curves, groups in ((False, False), (True, False), (False, True)):
        with pytest.warns(UserWarning, match="not replayed"):
            assert kinds(curves=curves, groups=groups) == (curves, groups, False)
    assert kinds(**BOTH, digits=30) == (True, True, True)


def test_a_command_answers_with_a_row_for_each_group(cli, tmp_path, unshrunk):
    def run(method):
        (path := tmp_path / "program.py").write_text(f"""
import json, sys
from solver import *
for line in sys.stdin:
    found = (lambda game: {method})(Game(**json.loads(line)))
    print(json.dumps({{"loads": found.loads, "group_loads": found.group_loads}}))
""")
        command = shlex.join([sys.executable, str(path)])
        return cli("fuzz --games 20 --seed 1 --timeout 60 --groups --curves --json --command", command)

    assert run("best_equilibrium(game, method='exhaustive')").status == 0
    ended = run("dynamics_equilibrium(game) if game.restricted else best_equilibrium(game, method='exhaustive')")
    failure = ended.json["failure"]
    game = Game(**failure["game"])
    assert (ended.status, failure["kind"]) == (1, "wrong answer")
    reached = [evaluate(game, failure[key]["group_loads"]).alpha for key in ("right_answer", "answer")]
    assert enumerated(game).alpha == reached[0] < reached[1]
    assert f"in groups[{failure['move']['group']}]" in failure["message"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"curves": True}, "curves: it applies only"),
        ({"solver": enumerated, "groups": "yes"}, "groups: must be"),
        ({"solver": enumerated, "curves": True, "digits": 4}, "digits: must be from 6"),
        ({"solver": enumerated, "groups": True, "strategy": strategies.games()}, "give only one"),
    ],
)
def test_bad_requests(options, message):
    with pytest.raises(InputError, match=message):
        fuzz(games=1, **options)


def test_a_social_optimum_that_misses_a_cap_is_noticed(monkeypatch, unshrunk):
    monkeypatch.setattr(welfare, "cheapest_candidates", lambda game: cheapest_candidates(game)[:1])
    assert failure_of(monkeypatch, "social-optimum")["kind"] == "social-optimum"
