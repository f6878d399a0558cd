"""Certificates with a tree of boxes."""

import json
import random
import re
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from itertools import accumulate

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Game, Group, InputError, K, best_equilibrium, certificate, evaluate
from solver.files.games import game_from
from solver.game import scaled_game
from solver.methods.boxes import tree
from solver.methods.boxes.box import Box, Span
from solver.methods.boxes.closing import Closed, Closer
from solver.methods.boxes.ladders import Ladders
from solver.methods.exhaustive import load_vectors
from solver.numbers.field import exact_text
from verify import checker
from verify.checker import Unreadable, Wrong, check

GAME = Game(5, costs=[0, "2*x + x^2/100", [5, 10, 15, 20, 20]], budget=6)
LEAF = [0, 0, 0]


def certified(game, additive=False, **options):
    return json.loads(json.dumps(certificate(game, best_equilibrium(game, additive=additive), **options)))


@pytest.fixture(scope="module")
def hard(richer_games):
    """Small games with curves and no exact equilibrium, each with all its profiles."""
    games = [g for g, alpha in richer_games if alpha > 1 and g.has_curves and not g.groups and g.players <= 12]
    games = [GAME, *(game for game in games if game.resources <= 4)][:16]
    return [(game, [evaluate(game, loads) for loads in load_vectors(game.players, game.resources)]) for game in games]


def test_it_is_verified_whole():
    document = certified(GAME, rules_out="11/10")
    assert document["version"] == 3
    assert str(check(document)).splitlines()[:3] == [
        "Verified: with 5 players on 3 resources, the loads reach exactly α = 88/75.",
        "Verified: no profile has a smaller α.",
        "Verified: no equilibrium with α = 11/10 exists.",
    ]
    assert check(document).relies_on == ("deviation-cost", "boxes-sound")
    everywhere = [Group(3, (0, 1, 2)), Group(2, (0, 1, 2))]
    assert certified(Game(5, costs=GAME.costs, budget=6, groups=everywhere)) == certified(GAME)


@pytest.mark.parametrize("additive", [False, True])
def test_the_known_games(data, richer_games, additive):
    large = [game_from(json.loads(line)) for line in (data / "curve-games.jsonl").read_text().splitlines()]
    small = [game for game, alpha in richer_games if alpha > 1 and game.has_curves and not game.restricted]
    tiny = [f"1/{10**390 + k}" for k in (1, 3, 7)]
    long = Game(5, costs=[tiny[0], f"2*x + {tiny[1]}", f"5*x + {tiny[2]}"], budget=6)
    for game in (*large, *small, long):
        document = checker.parse(json.dumps(certified(game, additive)).encode())
        assert (document["version"], check(document).unverified) == (3, ())
        assert len(document["tree"]) < 400


def test_a_linear_game_has_a_tree_too(small_games):
    for game, _ in small_games[::8]:
        document = certified(game)
        del document["families"]
        document["game"]["costs"] = [{"polynomial": ["0", a]} for a in document["game"].pop("coefficients")]
        assert not check(document | {"version": 3, "tree": tree.proof_tree(game, document["loads"])}).unverified


def test_the_checker_agrees_with_every_kind_of_leaf_that_the_search_makes():
    """Some kinds are rare at an optimum, so boxes and bounds are drawn at random."""
    dice, kinds = random.Random(2), set()
    for _ in range(400):
        n, m, additive = dice.randint(3, 14), dice.randint(2, 5), dice.random() < 0.5
        values = [list(accumulate(dice.choices([0, 0, 1, 3, 20], k=n))) for _ in range(m)]
        game = Game(n, costs=values, budget=dice.randint(1, 30))
        bound = Fraction(dice.randint(1, 30), 10) if additive else 1 + Fraction(dice.randint(1, 30), 100)
        closer = Closer(game, Ladders(scaled_game(game).costs, True), additive=additive)
        stated = checker.Game(n, [checker.Curve(row, listed=True) for row in values], game.budget, [])
        leaves = checker.Leaves(stated, bound, additive)
        for _ in range(8):
            lows = (dice.randint(n // m + 1, n // 2 + 1), dice.choice([1, 1, 2]), dice.choice([0, 0, 1, 2]))
            spans = [
                Span(low, min(most, low + dice.choice([0, 0, 1]))) for low, most in zip(lows, (n, m, 9), strict=True)
            ]
            if isinstance(proof := closer.examine(Box(*spans), bound), Closed):
                box = dict(zip(checker.AXES, [*spans, (0, 999), (0, 999)], strict=True))
                for axis, least, weights in proof.cuts:
                    assert leaves.closes(box | {axis: (box[axis][0], least - 1)}, *weights)
                    box[axis] = (least, 999)
                assert leaves.closes(box, *proof.weights)
                used = [proof.weights, *(cut.weights for cut in proof.cuts)]
                kinds |= {"too few players" if weights[0] < 0 else weights for weights in used}
    assert len(kinds) == 9, kinds


def test_the_writer_refuses_a_false_optimum():
    for loads in ([3, 1, 1], [3, 2, 0], [5, 0, 0], [0, 5, 0]):
        for additive in (False, True):
            best, poor = best_equilibrium(GAME, additive=additive), evaluate(GAME, loads)
            if (poor.epsilon > best.epsilon) if additive else (best.alpha < poor.alpha < 100):
                with pytest.raises(InputError, match="marked optimal, but a better profile exists"):
                    certificate(GAME, replace(best, **vars(poor)))


def numbers_of(leaves, loads):
    """The five numbers of a profile."""
    top = max(loads)
    paid = [curve.at(load) if load else 0 for curve, load in zip(leaves.costs, loads, strict=True)]
    on_top = max(cost for cost, load in zip(paid, loads, strict=True) if load == top)
    return {"M": top, "p": loads.count(top), "q": loads.count(top - 1), "X": max(paid), "Y": on_top}


@pytest.mark.parametrize("additive", [False, True])
def test_no_weights_close_a_box_around_a_better_profile(hard, additive):
    """Whatever tree a forger takes, that profile is in the box of some leaf."""
    dice = random.Random(additive)
    for game, profiles in hard:
        stated = checker.read_stated(certified(game)).game
        profiles = [each for each in profiles if additive or each.alpha < 2]
        for profile in dice.sample(profiles, min(len(profiles), 8)):
            value = (profile.epsilon if additive else profile.alpha) + Fraction(1, 10**9)
            leaves = checker.Leaves(stated, value, additive)
            for _ in range(20):
                box = {}
                for axis, number in numbers_of(leaves, profile.loads).items():
                    less, more = dice.choices([0, 1, 3, number], [6, 1, 1, 1], k=2)
                    box[axis] = (max(1 if axis in "Mp" else 0, number - less), number + more)
                weights = [dice.choice([-1, 0, 1]), dice.randint(-4, 4), dice.randint(-1, 1)]
                assert not leaves.closes(box, *weights), (game, profile.loads, box, weights)


@given(st.booleans(), st.randoms(use_true_random=True))
def test_no_forged_tree_passes_for_a_wrong_value(hard, additive, dice):
    game, profiles = dice.choice(hard)
    key, document = "epsilon" if additive else "alpha", certified(game, additive)
    ranked = sorted(profiles, key=lambda profile: getattr(profile, key))
    worse = [each for each in ranked if getattr(each, key) > getattr(ranked[0], key)]
    poor = dice.choice(worse[:3])
    if isinstance(getattr(poor, key), float):
        return
    forged, nodes = document | {"loads": list(poor.loads), key: exact_text(getattr(poor, key))}, document["tree"]

    def leaf():
        return [dice.randint(-1, 1), dice.randint(-3, 3), dice.randint(-1, 1)]

    def split():
        axis = dice.choice(checker.AXES)
        cuts = [node[1] for node in nodes if node[0] == axis]
        return [axis, dice.choice([*cuts, -1, 0, 10**30]) + dice.randint(-1, 1)]

    # The forger is told which leaf fails, and then changes that one, splits it, or moves an earlier split.
    for _ in range(12):
        with pytest.raises(Wrong, match=r"does not close|α ≤ 2 only") as rejected:
            check(forged | {"tree": nodes})
        index = int(found[1]) if (found := re.match(r"tree\[(\d+)", str(rejected.value))) else len(nodes) - 1
        if dice.random() < 0.2:
            nodes[dice.choice([k for k in range(index) if len(nodes[k]) == 2])] = split()
        else:
            nodes[index : index + 1] = dice.choice(
                [[leaf()], [split(), nodes[index], leaf()], [split(), leaf(), leaf()]]
            )


def test_a_tree_with_a_node_less_or_more_is_rejected():
    document = certified(GAME)
    nodes = document["tree"]
    for index, node in enumerate(nodes):
        for changed in (nodes[:index], nodes[:index] + nodes[index + 1 :], [*nodes[:index], node, *nodes[index:]]):
            with pytest.raises(Wrong, match=r"^tree"):
                check(document | {"tree": changed})
    assert check(document | {"tree": [["M", 0], LEAF, ["Y", 10**99], *nodes, LEAF]}).statements


def game(**changes):
    return {"game": certified(GAME)["game"] | changes}


def chain(splits):
    return [["M", 0], LEAF] * splits + [LEAF]


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"version": 2}, Unreadable, "certificate: must be an object with the keys"),
        ({"claim": "equilibrium"}, Unreadable, "certificate: must be an object with the keys"),
        (game(groups=[{"players": 5, "resources": [0, 1]}]), Unreadable, "game: must be an object with the keys"),
        (game(costs=[*game()["game"]["costs"][:2], {"values": ["5", *["9*K"] * 4]}]), Unreadable, "rational numbers"),
        ({"tree": {}}, Unreadable, "tree: must be a list"),
        *(({"tree": [node]}, Unreadable, "tree[0]: must be a split") for node in ([], "Mp", [1, 2, 3, 4], None)),
        *(({"tree": [[axis, 1]]}, Unreadable, "tree[0][0]: must be one of M, p") for axis in ("x", ["M"], 0)),
        *(({"tree": [["M", t]]}, Unreadable, "tree[0][1]: must be a whole") for t in (1.5, "1", True)),
        *(({"tree": [[0, 0, mu]]}, Unreadable, "tree[0]: must be a whole") for mu in (0.5, "0", 10**500)),
        ({"tree": [LEAF] * 200_001}, Unreadable, "tree: must be a list of at most 200000"),
        ({"tree": chain(4001)}, Unreadable, "deeper than the limit of 4,000"),
        ({"tree": chain(4000)}, Wrong, "tree[8000]: the leaf does not close its box"),
        ({"tree": chain(2500)} | game(costs=[{"polynomial": []}] * 2000), Unreadable, "leaves·resources ≤ 5,000,000"),
        ({"alpha": "6/5"}, Wrong, "alpha: the loads do not reach exactly"),
        ({"alpha": "200/67", "loads": [5, 0, 0]}, Wrong, "alpha: the argument by tree covers α ≤ 2 only"),
        ({"alpha": "1", "loads": [5, 0, 0]} | game(budget="1"), Wrong, "tree: must be empty for an exact equilibrium"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_rejections(changes, error, message):
    with pytest.raises(error, match=re.escape(message)):
        check(certified(GAME) | changes)


@pytest.mark.parametrize("limit", ["MAX_NODES", "MAX_DEPTH", "MAX_SCORES", "MAX_SCALED_DIGITS", "MAX_SCALED_BITS"])
def test_past_a_limit_the_writer_falls_back_to_version_2(monkeypatch, limit):
    assert getattr(tree, limit) == getattr(checker, limit)
    document = certified(GAME)
    for module in (tree, checker):
        monkeypatch.setattr(module, limit, 3)
    with pytest.raises(Unreadable):
        check(document)
    with pytest.warns(UserWarning, match="the certificate has version 2, which needs provers"):
        assert check(certified(GAME)).unverified


def test_numbers_in_k_keep_version_2():
    document = certified(Game(5, costs=[0, "(K/2 - 1/4)*x + 1/1000", "x/K"], budget=1))
    assert (document["version"], len(check(document).unverified)) == (2, 1)
    assert certified(GAME, rules_out=K - Fraction(1, 10))["version"] == 3


def test_strict_fails_exactly_if_a_part_is_left(data, tmp_path):
    def status(path, *options):
        command = [sys.executable, "-I", "-S", checker.__file__, path, *options]
        return subprocess.run(command, capture_output=True).returncode

    (whole := tmp_path / "whole.json").write_text(json.dumps(certified(GAME)))
    stored = data / "version-2"
    assert [status(path, "--strict") for path in (whole, stored / "exact.json", stored / "groups.json")] == [0, 0, 3]
    assert status(stored / "groups.json") == 0


def test_the_command_needs_no_prover_and_still_saves_the_query(cli, data, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "verify.provers.workers", None)
    stored = json.dumps({"players": 5, "costs": [0, "2*x + x^2/100", [5, 10, 15, 20, 20]], "budget": 6})
    assert cli("solve - --certificate c.json", stdin=stored).status == 0
    ended = cli("check c.json")
    assert ended.status == 0 and "Verified: no profile has a smaller α." in ended.out
    assert (tmp_path / "c.smt2").read_text() == (data / "version-2/curves.smt2").read_text()
