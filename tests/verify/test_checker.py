import ast
import copy
import json
import math
import random
import re
import shutil
import subprocess
import sys
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Game, InputError, K, best_equilibrium, certificate, evaluate, exact, incremental_equilibrium
from solver.game import sorted_game
from solver.methods.exhaustive import load_vectors
from solver.methods.optimal.families import families, member
from solver.numbers.field import exact_text
from verify import checker
from verify.checker import Bound, Cubic, Unreadable, Wrong, check
from verify.strategies import games, large_games

GAME = Game(5, [0, 2, 5], 6, names=["a", "b", "c"])
TIGHT = Game(5, [0, "K/2-1/4", "1/K"], 1)
REASONS = {"below": ["no-profile", "crowded", "sole-leaves"], "above": ["no-profile", "vacancy", "pinned-leaves"]}


def certified(game, additive=False, **options):
    return json.loads(json.dumps(certificate(game, best_equilibrium(game, additive=additive), **options)))


def is_true(document):
    """What the certificate states, by enumeration."""
    game = Game(**document["game"])
    key = "epsilon" if "epsilon" in document else "alpha"
    best = getattr(best_equilibrium(game, method="exhaustive", additive=key == "epsilon"), key)
    return (
        getattr(evaluate(game, document["loads"]), key) == exact(document[key])
        and (document["claim"] == "equilibrium" or best == exact(document[key]))
        and ("rules_out" not in document or exact(document["rules_out"]) < best)
    )


def accepted(document):
    try:
        return bool(check(document).statements)
    except (Wrong, Unreadable):
        return False


def test_what_it_says():
    assert str(check(certified(GAME, rules_out=1))).splitlines() == [
        "Verified: with 5 players on 3 resources, the loads reach exactly α = 7/6.",
        "Verified: no profile has a smaller α.",
        "Verified: no equilibrium with α = 1 exists.",
        "Relies on these proved claims: deviation-cost, decreasing-loads, certificate-sound.",
    ]
    assert check(certified(GAME, True, rules_out=0)).statements[-1] == "no equilibrium with ε = 0 exists"
    assert check(certified(Game(4, [0, 2, 5], 6))).relies_on == ("deviation-cost",)
    only_reached = check(certificate(GAME, incremental_equilibrium(GAME)))
    assert (len(only_reached.statements), only_reached.relies_on) == (1, ("deviation-cost",))
    assert certified(GAME)["game"] == {
        "players": 5,
        "coefficients": ["0", "2", "5"],
        "budget": "6",
        "names": list("abc"),
    }


@given(games() | large_games(), st.booleans())
def test_every_certificate_is_accepted(game, additive):
    document = certified(game, additive)
    assert len(check(document).statements) == 2
    assert len(document["families"]) in (0, 2 * game.resources - 1)


def test_reference_games(small_games, large_games):
    irrational = [Game(g.players, [a * K for a in g.coefficients], g.budget * K) for g, _ in small_games[::20]]
    fractional = [Game(g.players, [a / 7 for a in g.coefficients], g.budget / 7) for g, _ in small_games[::3]]
    for game in [
        TIGHT,
        *irrational,
        *fractional,
        *(game for game, _ in [*small_games, *large_games] if game.resources <= 50),
    ]:
        assert accepted(certified(game))
        assert accepted(certified(game, additive=True))


def test_the_writer_refuses_false_statements():
    for game in (GAME, TIGHT):
        with pytest.raises(InputError, match="marked optimal, but a better profile exists"):
            certificate(game, replace(best_equilibrium(game), **vars(evaluate(game, [4, 1, 0]))))
        with pytest.raises(InputError, match="its loads reach another value in this game"):
            certificate(game, replace(best_equilibrium(game), alpha=Fraction(5, 4)))
    for solution, value in ((best_equilibrium(GAME), "7/6"), (incremental_equilibrium(GAME), "1")):
        with pytest.raises(InputError, match=f"^rules_out: this solution does not rule out {value}$"):
            certificate(GAME, solution, rules_out=value)


@given(games(), st.booleans(), st.randoms(use_true_random=True))
def test_nothing_false_is_accepted_after_altering_a_field(game, additive, dice):
    original = certified(game, additive)
    if original["families"]:
        original = certified(game, additive, rules_out=0 if additive else 1)

    def places(node):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield from places(value) if isinstance(value, dict | list) else [(node, key)]

    document = copy.deepcopy(original)
    for node, key in places(document):
        value = node[key]
        if isinstance(value, int):
            node[key] = value + dice.choice([-1, 1])
        elif value[0].isdigit() or "K" in value:
            node[key] = exact_text(exact(value) * dice.choice([1, Fraction(9, 10), 2]) + dice.choice([0, 1, 1]))
        else:
            node[key] = dice.choice([*REASONS.get(key, ["sole", "tied", "optimum", "equilibrium"])])
        assert not accepted(document) or key in ("split", "below", "above") or is_true(document)
        node[key] = value
    for index in range(len(original["families"])):
        entries = original["families"]
        assert not accepted(original | {"families": entries[:index] + entries[index + 1 :]})
        assert not accepted(original | {"families": [*entries[:index], entries[index - 1], *entries[index + 1 :]]})


@pytest.mark.parametrize("additive", [False, True])
def test_no_entry_excludes_a_family_that_holds_a_better_profile(small_games, additive):
    """A forger may pick any split and reasons. So every choice is tried, at bounds that a member just beats."""
    for game in [TIGHT, *(game for game, _ in small_games[::6])]:
        ordered = sorted_game(game)
        for family in families(game.resources):
            low, high = family.tops(game.players, game.resources)
            best = min(
                (member(ordered, family, M, additive=additive).regret for M in range(low, high + 1)), default=math.inf
            )
            if best == math.inf:
                continue
            *a, budget, value = (
                checker.read_number(exact_text(x), "")
                for x in (*game.coefficients, game.budget, best + Fraction(1, 10**6))
            )
            bound = Bound(game.players, a, budget, value, additive)
            for split in range(low - 2, high + 2):
                for below in REASONS["below"]:
                    for above in REASONS["above"]:
                        with pytest.raises(Wrong, match=r"^families: for (sole|tied) top, \d pinned, the reason"):
                            bound.check_family(family.sole, family.pinned, split, below, above)


@pytest.mark.parametrize("game", [GAME, TIGHT, Game(6, [0, 0, 7], 24), Game(5, [1, 1, 2, 3], 4), Game(3, [2], 1)])
@pytest.mark.parametrize("key", ["alpha", "epsilon"])
def test_every_profile_is_measured_rightly_and_only_optima_pass_as_such(game, key):
    original = certified(game, key == "epsilon")
    for loads in load_vectors(game.players, game.resources):
        value = getattr(evaluate(game, loads), key)
        forged = original | {"loads": list(loads), key: "2" if value == math.inf else exact_text(value)}
        assert accepted(forged) == (forged[key] == original[key])
        forged.pop("families")
        assert accepted(forged | {"claim": "equilibrium"}) == (value != math.inf)


@pytest.mark.parametrize("additive", [False, True])
def test_a_reason_holds_exactly_when_the_member_has_that_regret(additive):
    dice = random.Random(4)
    for _ in range(60):
        a = [Fraction(dice.randint(0, 9), 16) for _ in range(dice.randint(1, 5))]
        game = Game(dice.randint(1, 20), a, Fraction(dice.choice([1, 6, 12, 30]), 16))
        ordered = sorted_game(game)
        for family in families(game.resources):
            low, high = family.tops(game.players, game.resources)
            for top in range(low, high + 1):
                for reason, regret in member(ordered, family, top, additive=additive).regrets.items():
                    value = Fraction(9) if regret == math.inf else regret / (ordered.scale if additive else 1)
                    for bound in {value, value + Fraction(1, 10**6)} - {0 if additive else 1}:
                        holds = Bound(game.players, a, game.budget, bound, additive).reason_holds(*family, top, reason)
                        assert holds == (bound == value or regret == math.inf)


def test_only_a_side_without_a_profile_needs_no_reason():
    for n in (*range(1, 12), 10**30 + 1):
        bound = Bound(n, [Fraction(1)] * 4, Fraction(1), Fraction(2), False)
        for family in families(4):
            low, high = family.tops(n, 4)
            asked = []
            bound.reason_holds = lambda *arguments, asked=asked: asked.append(arguments[2]) or True
            if low <= high:
                bound.check_family(*family, -5, "no-profile", "vacancy")
                bound.check_family(*family, n + 5, "crowded", "no-profile")
                assert asked == [low, high]
            with pytest.raises(Wrong, match=f"for {'sole' if family.sole else 'tied'} top"):
                del bound.reason_holds
                bound.check_family(*family, -5, "crowded", "vacancy")


def test_fractional_and_irrational_games_with_every_reason():
    reasons = set()
    for game in (GAME, Game(7, [1, 4, 4, 10, 10], 9), Game(12, [8, 30, 30, 35, 46], 102)):
        for scale in (Fraction(1, 7), K):
            scaled = Game(game.players, [a * scale for a in game.coefficients], game.budget * scale)
            for additive in (False, True):
                document = certified(scaled, additive)
                assert accepted(document)
                reasons |= {entry[side] for entry in document["families"] for side in REASONS if scale == K}
    assert reasons == {*REASONS["below"], *REASONS["above"]}


def test_counting_places():
    dice = random.Random(0)
    for _ in range(500):
        a = sorted(Fraction(dice.randint(0, dice.choice([4, 40])), 2) for _ in range(dice.randint(1, 12)))
        first, cap, level = (
            dice.randint(0, len(a)),
            dice.randint(0, 20),
            Fraction(dice.randint(-1, dice.choice([3, 90])), 2),
        )
        costs = [x * load for x in a[first:] for load in range(1, cap + 1)]
        for strict in (False, True):
            count = sum(cost < level or (cost == level and (not strict or cost == 0)) for cost in costs)
            for wanted in (0, count - 15, count, count + 1, count + 15):
                assert Bound(20, a, 1, 1, False).has_places(first, cap, level, wanted, strict=strict) == (
                    count >= wanted
                )


@given(*[st.lists(st.fractions(-9, 9, max_denominator=5) | st.integers(-(10**20), 10**20), min_size=3, max_size=3)] * 2)
def test_its_own_field_agrees_with_the_solvers(p, q):
    x, y = (c[0] + c[1] * K + c[2] * K * K for c in (p, q))
    u, v = Cubic(*p), Cubic(*q)
    pairs = [
        (u + v, x + y),
        (u - v, x - y),
        (u * v, x * y),
        (2 - u, 2 - x),
        *([(u / v, x / y), (3 / v, 3 / y)] if y != 0 else []),
    ]
    for found, wanted in pairs:
        assert found == checker.read_number(exact_text(wanted), "")
    assert (u < v, u <= v, u == v, u < u, math.floor(u)) == (x < y, x <= y, x == y, False, math.floor(x))


def test_its_floor_beside_an_integer():
    for power in range(3, 40):
        for tiny in ((K - 1) ** power, -((K - 1) ** power)):
            assert math.floor(checker.read_number(exact_text(3 + tiny), "")) == (3 if tiny > 0 else 2)


def entry(**changes):
    return {"families": [{"top": "sole", "pinned": 1, "split": 1, "below": "crowded", "above": "vacancy"} | changes]}


def game(**changes):
    return {"game": {"players": 5, "coefficients": ["0", "2", "5"], "budget": "6"} | changes}


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"format": "other"}, Unreadable, "format: must be"),
        ({"version": 4}, Unreadable, "version: this checker reads versions 1, 2 and 3"),
        ({"version": True}, Unreadable, "version: must be a whole number"),
        ({"claim": ["optimum"]}, Unreadable, "claim: must be one of equilibrium, optimum, none-exists"),
        ({"": 1}, Unreadable, "certificate: must be an object"),
        ({"epsilon": "1"}, Unreadable, "certificate: must be an object with the keys claim, epsilon"),
        ({"alpha": 1.2}, Unreadable, "alpha: must be text"),
        *(
            ({"alpha": text}, Unreadable, "alpha: '")
            for text in ("", "1/0", "K+K", "1e999999999", "K^999999999", "(" * 10_000)
        ),
        ({"rules_out": None}, Unreadable, "rules_out: must be text"),
        ({"loads": {}}, Unreadable, "loads: must be a list"),
        ({"loads": [2.0, 2, 1]}, Unreadable, "loads: must be a whole number"),
        ({"game": []}, Unreadable, "game: must be an object"),
        (game(players="5"), Unreadable, "game.players: must be a whole"),
        (game(budget=6), Unreadable, "game.budget: must be text"),
        (game(coefficients="0"), Unreadable, "game.coefficients: must be a list"),
        (game(coefficients=["0", 2]), Unreadable, "game.coefficients[1]: must be text"),
        *(
            (game(**bad), Unreadable, "game: needs")
            for bad in ({"players": 0}, {"budget": "0"}, {"coefficients": []}, {"coefficients": ["-1"]})
        ),
        *((game(names=names), Unreadable, "game.names: must") for names in (["a"], [1, 2, 3], list("abcd"))),
        ({"families": 1}, Unreadable, "families: must be a list"),
        (entry(extra=1), Unreadable, "families[0]: must be an object"),
        *((entry(**{key: "x"}), Unreadable, f"families[0].{key}: must be") for key in ("top", "pinned", "split")),
        (entry(below="vacancy"), Unreadable, "families[0].below: must be one of"),
        (entry(above="crowded"), Unreadable, "families[0].above: must be one of"),
        *(({"loads": loads}, Wrong, "loads: they do not place 5 players") for loads in ([3, 2], [2, 2, 2], [3, 3, -1])),
        ({"alpha": "6/5"}, Wrong, "alpha: the loads do not reach exactly α = 6/5"),
        ({"alpha": "3", "loads": [5, 0, 0]}, Wrong, "alpha: the argument by families covers α ≤ 2 only"),
        ({"families": []}, Wrong, "families: there must be exactly one entry for each of the 5 families"),
        *(({"rules_out": value}, Wrong, f"rules_out: {value} is not in the range") for value in ("7/6", "K", "1/2")),
    ],
)
def test_wrong_is_told_from_unreadable(changes, error, message):
    with pytest.raises(error, match="^" + re.escape(message)):
        check(certified(GAME, rules_out=1) | changes)


UNREADABLE = [
    (b"[]", "format: must be"),
    (b"{", "not valid JSON"),
    (b'"\xff"', "not valid JSON"),
    (b"[" * 10_000, "nested too deep|not valid JSON"),
    (b"9" * 501, "more than 500 digits"),
    (b'{"a": 1, "a": 1}', "a key occurs twice"),
    (b"," * 1_400_001, "too many entries"),
    (b" " * (64 * 2**20 + 1), "larger than 64 MiB"),
]


@pytest.mark.parametrize(("content", "message"), UNREADABLE, ids=[message for _, message in UNREADABLE])
def test_unreadable_files(tmp_path, content, message):
    (path := tmp_path / "c.json").write_bytes(content)
    with pytest.raises(Unreadable, match=message):
        checker.check_file(str(path))


@pytest.mark.parametrize("path", [1, None, "a\0"])
def test_only_a_path_is_opened(path):
    with pytest.raises(Unreadable, match=r"^path: must be a path"):
        checker.check_file(path)


def test_exit_statuses(tmp_path, capsys):
    (tmp_path / "right").write_text(json.dumps(certified(TIGHT)), encoding="utf-16")
    (tmp_path / "wrong").write_text(json.dumps(certified(TIGHT) | {"alpha": "1"}))
    assert [checker.run(str(tmp_path / name)) for name in ("right", "wrong", "missing")] == [0, 1, 2]
    out, err = capsys.readouterr()
    assert re.match(r"(?s)Verified: .*α = K\..*\nRejected: alpha", out)
    assert err.startswith("error: cannot read")


def test_it_runs_alone_on_the_standard_library(tmp_path):
    tree = ast.parse(Path(checker.__file__).read_text())
    names = [n.module for n in ast.walk(tree) if isinstance(n, ast.ImportFrom)]
    names += [alias.name for n in ast.walk(tree) if isinstance(n, ast.Import) for alias in n.names]
    assert {name.partition(".")[0] for name in names} <= sys.stdlib_module_names
    command = [sys.executable, "-I", "-S", shutil.copy(checker.__file__, tmp_path), "-"]
    done = subprocess.run(
        command, input=json.dumps(certified(TIGHT)), capture_output=True, encoding="utf-8", check=True
    )
    assert "no profile has a smaller α" in done.stdout
