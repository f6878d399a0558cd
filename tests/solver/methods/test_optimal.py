import random
from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given

from solver import Game, K, best_equilibrium, evaluate, exact, find_equilibrium
from solver.game import sorted_game
from solver.methods.optimal.families import families, fill, first_where, member, plain_optimum, water_level
from solver.methods.optimal.places import Places
from solver.methods.optimal.search import Exclusion, FamilySearch
from verify.strategies import large_games


def drawn(count):
    dice = random.Random(1)
    for _ in range(count):
        a = [dice.randint(0, dice.choice([3, 20])) for _ in range(dice.randint(1, 6))]
        yield Game(dice.randint(1, 30), a, dice.choice([1, 6, 12, dice.randint(1, 80)]))


def test_it_is_the_default_method():
    assert find_equilibrium(Game(4, [0, 2, 5], 6)).method == "optimal"
    assert find_equilibrium(Game(5, [0, 2, 5], 6)) is None


def test_large_games(large_games):
    for game, row in large_games:
        assert best_equilibrium(game).alpha == exact(row["best_alpha"])


@given(large_games())
def test_tuned_against_plain(game):
    ordered = sorted_game(game)
    assert best_equilibrium(game).alpha == plain_optimum(ordered).regret
    assert best_equilibrium(game, additive=True).epsilon == plain_optimum(ordered, additive=True).regret


@pytest.mark.parametrize("additive", [False, True])
def test_every_member_has_its_regret_and_examine_finds_the_better_ones(additive):
    for game in drawn(80):
        ordered, search = sorted_game(game), FamilySearch(sorted_game(game), additive=additive)
        for family in families(game.resources):
            low, high = family.tops(game.players, game.resources)
            members = {top: member(ordered, family, top, additive=additive) for top in range(low, high + 1)}
            for found in members.values():
                result = evaluate(game, ordered.callers_order(found.loads))
                assert found.regret == (result.epsilon if additive else result.alpha)
            regrets = {found.regret for found in members.values() if isinstance(found.regret, Fraction)}
            for bound in {*regrets, *(r + Fraction(1, 1000) for r in regrets), Fraction(9, 8)} - {0 if additive else 1}:
                verdict = search.examine(family, bound)
                better = [top for top, found in members.items() if found.regret < bound]
                assert isinstance(verdict, Exclusion) == (not better)
                assert not better or (verdict.top in better and verdict.low <= better[0] <= better[-1] <= verdict.high)


def test_fill_is_one_player_at_a_time():
    for game in drawn(300):
        a = sorted_game(game).coefficients
        cap = -(-game.players // len(a)) + game.players % 4
        loads = [0] * len(a)
        for _ in range(game.players):
            loads[min((r for r in range(len(a)) if loads[r] < cap), key=lambda r: a[r] * (loads[r] + 1))] += 1
        level = water_level(a, game.players, cap)
        assert fill(a, game.players, cap, level) == loads
        assert level == 0 or sum(min(cap, level / x) if x else cap for x in a) == game.players
        rough = Places(a, game.players, 1).level(0, cap, game.players)
        assert level - 2 < rough <= level or cap * len(a) == game.players


def test_counting_places():
    dice = random.Random(2)
    for _ in range(600):
        a = sorted(dice.randint(0, dice.choice([5, 1000])) for _ in range(dice.randint(1, 40)))
        first, cap, level = dice.randint(0, len(a)), dice.randint(0, 50), dice.randint(-1, dice.choice([5, 5000]))
        count = sum(x * load <= level for x in a[first:] for load in range(1, cap + 1))
        for wanted in (0, count - 50, count - 1, count, count + 1, count + 50):
            assert Places(a, 50, 1).at_least(first, cap, level, wanted) == (count >= wanted)


def test_first_where():
    for answer in range(3, 12):
        for near in (None, *range(13)):
            assert first_where(lambda value, answer=answer: value >= answer, 3, 10, near=near) == answer


@pytest.mark.parametrize("players", [10**6, 10**18])
def test_the_work_does_not_grow_with_the_players(monkeypatch, players):
    dice, calls = random.Random(3), []
    for name in ("at_least", "level"):
        original = getattr(Places, name)
        monkeypatch.setattr(Places, name, lambda *args, f=original, name=name: calls.append(name) or f(*args))
    for _ in range(10):
        a = [dice.randint(1, 1000) for _ in range(50)]
        best_equilibrium(Game(players, a, players * 10))
    assert calls.count("at_least") <= 10 * 99 * 3
    assert calls.count("level") <= 10 * 30


@pytest.mark.parametrize("scale", [1, K])
def test_the_least_epsilon_may_need_other_loads_than_the_least_alpha(scale):
    game = Game(7, [0, 8 * scale, 28 * scale], 38 * scale)
    least = best_equilibrium(game, method="exhaustive", additive=True).epsilon
    assert best_equilibrium(game, additive=True).epsilon == least < best_equilibrium(game).epsilon


def test_the_range_of_tops_is_where_the_players_fit():
    for n, m in product(range(1, 12), range(1, 6)):
        for family in families(m):
            free, (low, high) = m - family.pinned, family.tops(n, m)
            fitting = [top for top in range(1, n + 1) if 0 <= family.free_players(n, top) <= free * family.cap(top)]
            assert list(range(low, high + 1)) == fitting
