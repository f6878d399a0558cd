"""The method optimal on games with curves and no groups."""

import json
import random
import sys
from fractions import Fraction
from itertools import count

import pytest

from benchmarks.richer_games import hard_curves
from solver import Game, Group, K, best_equilibrium, evaluate, exact
from solver.curves import Table
from solver.files.games import game_document, game_from
from solver.game import scaled_game
from solver.methods import bounds
from solver.methods.boxes import search
from solver.methods.boxes.box import Box, Span
from solver.methods.boxes.closing import Closed, Closer
from solver.methods.boxes.ladders import Ladders
from solver.methods.exhaustive import exhaustive_optimum, load_vectors

NO_EXACT = Game(5, costs=["0", "2*x + 1/9", "5*x"], budget=6)


@pytest.fixture(scope="module")
def small(richer_games):
    return [game for game, _ in richer_games if not game.restricted and game.players <= 12 and game.resources <= 4]


def times(game, factor):
    costs = [[v * factor for v in c.values] if isinstance(c, Table) else c * factor for c in game.costs]
    return Game(game.players, costs=costs, budget=game.budget * factor)


def regret(profile, additive):
    return profile.epsilon if additive else profile.alpha


def test_the_known_optima_need_no_engine(data, monkeypatch):
    for name in ("z3", "ortools", "solver.methods.engine.search"):
        monkeypatch.setitem(sys.modules, name, None)
    for row in map(json.loads, (data / "curve-games.jsonl").read_text().splitlines()):
        found = best_equilibrium(game_from(row))
        assert (found.alpha, found.optimal, found.lower_bound) == (exact(row["best_alpha"]), True, None)
    everywhere = Game(5, costs=NO_EXACT.costs, budget=6, groups=[Group(3, (0, 1, 2)), Group(2, (0, 1, 2))])
    assert best_equilibrium(everywhere).alpha == best_equilibrium(NO_EXACT).alpha > 1


@pytest.mark.parametrize("additive", [False, True])
def test_the_boxes_alone_find_the_optimum(small, additive, monkeypatch):
    """From a poor profile; also with K, and with a denominator so long that the costs stay fractions."""

    def poor_profile(game, _):
        every = (evaluate(game, loads) for loads in load_vectors(game.players, game.resources))
        yield next(profile for profile in every if additive or profile.alpha <= 2)

    monkeypatch.setattr(search, "_quick_profiles", poor_profile)
    for index, game in enumerate(small):
        factor = K if index % 6 == 0 else Fraction(1, 7)
        found = best_equilibrium(times(game, factor), additive=additive)
        least = exhaustive_optimum(game, additive=additive)[1] * (factor if additive else 1)
        assert (regret(found, additive), found.optimal) == (least, True), game_document(game)
    tiny = [f"1/{10**390 + k}" for k in (1, 3, 7)]
    game = Game(5, costs=[tiny[0], f"2*x + {tiny[1]}", f"5*x + {tiny[2]}"], budget=6)
    assert not scaled_game(game).integral
    assert regret(best_equilibrium(game, additive=additive), additive) == exhaustive_optimum(game, additive=additive)[1]


@pytest.mark.parametrize("additive", [False, True])
def test_a_box_closes_only_without_a_better_profile_and_a_point_is_always_decided(small, additive):
    dice, outcomes = random.Random(0), set()
    for game in small[::2]:
        closer = Closer(game, Ladders(scaled_game(game).costs, True), additive=additive)
        profiles = [evaluate(game, loads) for loads in load_vectors(game.players, game.resources)]
        profiles = [each for each in profiles if additive or each.alpha < 2]
        for profile in dice.sample(profiles, min(len(profiles), 12)):
            loads, top = profile.loads, max(profile.loads)
            numbers = (top, loads.count(top), loads.count(top - 1))
            point = Box(*(Span(number, number) for number in numbers))
            ends = ((1, game.players), (1, game.resources), (0, game.resources - 1))
            wide = Box(*(Span(dice.randint(a, x), dice.randint(x, b)) for x, (a, b) in zip(numbers, ends, strict=True)))
            just_above = regret(profile, additive) + Fraction(1, 10**9)
            assert not isinstance(closer.examine(wide, just_above), Closed)
            assert regret(evaluate(game, closer.examine(point, just_above)), additive) < just_above
            if (value := regret(profile, additive)) > (0 if additive else 1):
                found = closer.examine(point, value)
                assert isinstance(found, Closed) or regret(evaluate(game, found), additive) < value
                outcomes.add(type(found))
    assert outcomes == {Closed, tuple}


def test_counts_and_water_levels():
    dice = random.Random(1)
    for _ in range(40):
        n = dice.choice([5, 300])
        steps = sorted(dice.choices(range(0, 5000, dice.choice([1, 900])), k=n))
        game = Game(n, costs=[steps, dice.randint(0, 3000), f"{dice.randint(0, 9)}*x + 7", "x^7", "x^2"], budget=1)
        ladders = Ladders(costs := scaled_game(game).costs, True)
        for _ in range(10):
            cap, level = dice.randint(1, n), dice.randint(-1, 5000)
            places = [[cost(load) for load in range(1, cap + 1)] for cost in costs]
            low, players = dice.randint(0, cap), dice.randint(1, 5 * cap)
            assert ladders.counts(level, low, cap) == [max(low, sum(c <= level for c in row)) for row in places]
            assert ladders.water(players, cap) == sorted(c for row in places for c in row)[players - 1]


def test_a_huge_game_takes_few_boxes(monkeypatch):
    game, examined, examine = hard_curves(10**18, 6), [], Closer.examine
    monkeypatch.setattr(Closer, "examine", lambda *arguments: examined.append(None) or examine(*arguments))
    assert best_equilibrium(game).optimal and 0 < len(examined) < 300


def test_the_bounds_are_true_whenever_the_time_ends(monkeypatch):
    """The clock ticks once at each look, also inside the loops over costs, and a few looks later all has ended."""
    monkeypatch.setattr(bounds, "_COSTS_PER_LOOK", 10)
    game, seen = hard_curves(100, 6), []
    best = best_equilibrium(game, timeout=10**6, progress=lambda *both: seen.append(both))
    assert best.alpha > 1 and all(lower <= best.alpha <= upper for lower, upper in seen)
    for timeout in (*range(1, len(seen), len(seen) // 20), len(seen) + 1):
        monkeypatch.setattr(bounds, "monotonic", (ticks := count()).__next__)
        found = best_equilibrium(game, timeout=timeout)
        assert next(ticks) <= timeout + 10
        assert found.optimal == (timeout > len(seen))
        assert found.alpha == best.alpha if found.optimal else found.lower_bound <= best.alpha <= found.alpha
