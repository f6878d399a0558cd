"""Certificates for games with curves or groups."""

import json
import re
from dataclasses import replace
from fractions import Fraction
from itertools import islice

import pytest

from solver import Game, K, best_equilibrium, certificate, dynamics_equilibrium, evaluate
from solver.methods.exhaustive import profile_of, seatings
from solver.numbers.field import exact_text
from verify import checker
from verify.checker import Unreadable, Wrong, check, query
from verify.provers.answering import cvc5_answer, z3_answer

GROUPS = [{"players": 4, "resources": ["(exit)", "b", "c"]}, {"players": 1, "resources": ["(exit)", "b"]}]
GAME = Game(5, costs=[0, "2*x + x^2/100", [5, 10, 15, 20, 20]], budget=6, names=["(exit)", "b", "c"], groups=GROUPS)


def certified(game, **options):
    return json.loads(json.dumps(certificate(game, best_equilibrium(game, **options))))


def answer(document, prover=z3_answer):
    return prover(query(document), 60_000)["status"]


def test_it_says_which_part_it_verified():
    document = certificate(GAME, best_equilibrium(GAME), rules_out=1)
    assert str(check(document)).splitlines()[:3] == [
        "Verified: with 5 players on 3 resources, the loads reach exactly α = 88/75.",
        "Not verified: no profile has a smaller α.",
        "Not verified: no equilibrium with α = 1 exists.",
    ]
    assert "exit" not in query(document)
    for whole in (certified(Game(4, costs=[1, "x^2"], budget=1)), certificate(GAME, dynamics_equilibrium(GAME))):
        assert (whole["version"], check(whole).unverified, query(whole)) == (2, (), None)


def test_a_linear_game_gets_version_1_however_it_is_written():
    everywhere = [{"players": count, "resources": ["r1", "r2", "r3"]} for count in (3, 2)]
    game = Game(5, costs=[0, "2*x", [5, 10, 15, 20, 25]], budget=6, groups=everywhere)
    assert certified(game) == certified(Game(5, [0, 2, 5], 6))


def test_the_factor_of_any_profile(richer_games):
    for game, _ in richer_games[::3]:
        document = certificate(game, dynamics_equilibrium(game)) | {"claim": "equilibrium"}
        for seating in islice(seatings(game.access), 0, 60, 13):
            found = evaluate(game, profile_of(game, seating))
            profile = {"loads": list(found.loads), "epsilon": exact_text(found.epsilon)}
            if "group_loads" in document:
                profile["group_loads"] = [*map(list, found.group_loads)]
            changed = {key: value for key, value in document.items() if key != "alpha"} | profile
            assert check(changed).statements
            with pytest.raises(Wrong, match="do not reach exactly"):
                check(changed | {"epsilon": exact_text(found.epsilon + Fraction(1, 10**9))})


@pytest.mark.parametrize("additive", [False, True])
def test_a_query_is_refuted_at_the_optimum_and_not_just_above_it(richer_games, additive):
    key, games = (
        "epsilon" if additive else "alpha",
        [game for game, best in richer_games if best > 1 and not game.linear],
    )
    irrational = Game(5, costs=[0, "(K/2 - 1/4)*x + 1/1000", "x/K"], budget=1)
    for game in games[2:-3:12] if additive else [*games[:-3:8], games[-3], irrational]:
        solution = best_equilibrium(game, additive=additive)
        document = certificate(game, solution)
        assert [answer(document), answer(document, cvc5_answer)] == ["unsat", "unsat"]
        assert answer(document | {key: exact_text(getattr(solution, key) + Fraction(1, 10**12))}) == "sat"


def test_a_long_polynomial_stays_a_formula(monkeypatch):
    monkeypatch.setattr(checker, "TABULATED", 3)
    document = certified(GAME)
    assert "(set-logic QF_NIRA)" in query(document)
    assert [answer(document), answer(document | {"alpha": "K"})] == ["unsat", "sat"]


def test_a_false_optimum_is_never_called_verified():
    poor = evaluate(GAME, [[2, 1, 1], [1, 0, 0]])
    document = certificate(GAME, replace(best_equilibrium(GAME), **vars(poor)))
    assert poor.alpha > K and len(check(document).statements) == 1
    assert answer(document) == "sat"


def game(**changes):
    return {"game": certificate(GAME, dynamics_equilibrium(GAME))["game"] | changes}


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"version": 1}, Unreadable, "certificate: must be an object with the keys"),
        ({"families": []}, Unreadable, "certificate: must be an object with the keys"),
        (game(costs=["x", "x", "x"]), Unreadable, "game.costs[0]: must be an object"),
        (game(costs=[{"polynomial": ["1", "-1"]}] * 3), Unreadable, "costs ≥ 0"),
        (game(costs=[{"polynomial": ["1"] * 22}] * 3), Unreadable, "at most 21 entries"),
        (game(costs=[{"values": ["1"] * 4}] * 3), Unreadable, "must be 5 costs that never fall"),
        (game(costs=[{"values": ["2", *"1111"]}] * 3), Unreadable, "must be 5 costs that never fall"),
        (game(groups=[{"players": 4, "resources": [0]}]), Unreadable, "must add up to 5"),
        *(
            (game(groups=[{"players": 5, "resources": allowed}]), Unreadable, "from 0 to 2 in rising order")
            for allowed in ([], [-1], [3], [1, 1])
        ),
        ({"group_loads": [[2, 2, 1]]}, Wrong, "a row for each group"),
        ({"loads": [2, 2, 1], "group_loads": [[2, 2, 0], [1, 0, 0]]}, Wrong, "add up to the loads"),
        ({"loads": [2, 2, 1], "group_loads": [[2, 2, 0], [0, 0, 1]]}, Wrong, "group_loads[1]: they do not place"),
        ({"loads": [2, 2, 1], "group_loads": [[0, 3, 1], [2, -1, 0]]}, Wrong, "group_loads[1]: they do not place"),
    ],
)
def test_rejections(changes, error, message):
    with pytest.raises(error, match=re.escape(message)):
        check(certificate(GAME, dynamics_equilibrium(GAME)) | changes)
