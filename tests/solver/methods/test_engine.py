"""The method optimal on games with groups."""

import random
import sys
import threading
import warnings
from fractions import Fraction
from itertools import islice

import pytest

from benchmarks.richer_games import aimed_curves, aimed_groups
from solver import Game, Group, InputError, K, best_equilibrium, evaluate, find_equilibrium
from solver.curves import Table
from solver.files.games import game_document
from solver.methods import bounds
from solver.methods.bounds import Bounds, TimeUp
from solver.methods.engine import backends, search
from solver.methods.engine.backends import Z3, Undecided
from solver.methods.engine.relaxation import Relaxation
from solver.methods.exhaustive import exhaustive_optimum, profile_of, seatings


def with_groups(game):
    """One player may not use the last resource, if the game has no groups yet."""
    everything = tuple(range(game.resources))
    groups = game.groups if game.restricted else [Group(game.players - 1, everything), Group(1, everything[:-1])]
    return Game(game.players, costs=game.costs, budget=game.budget, groups=groups)


def endless():
    return Bounds(additive=False, enough=None, timeout=None, progress=None)


NO_EXACT = with_groups(Game(5, costs=["0", "2*x + 1/9", "5*x"], budget=6))


@pytest.fixture(params=["z3", "cpsat"])
def engine(request):
    if request.param == "cpsat":
        pytest.importorskip("ortools")
    return {"z3": Z3, "cpsat": backends.CPSAT}[request.param]


def times(game, factor):
    costs = [[v * factor for v in c.values] if isinstance(c, Table) else c * factor for c in game.costs]
    return Game(game.players, costs=costs, budget=game.budget * factor, groups=game.groups)


def test_the_known_optima(richer_games):
    for game, alpha in richer_games:
        found = best_equilibrium(game)
        assert (found.alpha, found.optimal, found.lower_bound) == (alpha, True, None), game_document(game)


@pytest.mark.parametrize("additive", [False, True])
def test_an_engine_alone_finds_the_optimum(richer_games, engine, additive, monkeypatch):
    """From a poor profile; also with irrational numbers, and with so few bits that rounding matters."""

    def poor_profile(game, _):
        every = (evaluate(game, profile_of(game, seating)) for seating in seatings(game.access))
        yield next(profile for profile in every if profile.alpha < 3)

    monkeypatch.setattr(search, "_quick_profiles", poor_profile)
    for index, game in enumerate(with_groups(game) for game, _ in richer_games[additive:-3:8]):
        factor, bits = [(Fraction(1), engine.bits), (K, engine.bits), (Fraction(1, 7), 22)][index % 3]
        monkeypatch.setattr(search, "engine_for", lambda _, bits=bits: engine._replace(bits=bits))
        found = best_equilibrium(times(game, factor), additive=additive)
        least = exhaustive_optimum(game, additive=additive)[1]
        assert found.optimal
        assert found.epsilon == least * factor if additive else found.alpha == least


@pytest.mark.parametrize("bits", [20, 57])
def test_the_relaxation_admits_every_profile_below_its_bound(richer_games, engine, bits):
    dice = random.Random(bits)
    for game in map(with_groups, [aimed_curves(60, 4, 1), *(game for game, _ in richer_games[3:-3:9])]):
        every = (evaluate(game, profile_of(game, seating)) for seating in islice(seatings(game.access), 0, 300))
        profile = dice.choice([best_equilibrium(game), *(each for each in every if each.alpha < 2)])
        relaxation = Relaxation(game, profile.alpha + Fraction(1, 10**30), endless(), [[20]] * game.resources, bits)
        for seats, row in zip(relaxation.seats, profile.group_loads, strict=True):
            for r, seat in seats.items():
                relaxation.model.equal({seat: 1}, row[r])
        assert engine.solve(relaxation.model, relaxation.loads, lambda: None) == list(profile.loads)


def test_polynomials_that_are_known_at_a_few_loads(engine, monkeypatch):
    monkeypatch.setattr(search, "engine_for", lambda _: engine)
    games = (aimed_curves(120, 3, seed) for seed in range(40))
    grouped = islice((with_groups(game) for game in games if best_equilibrium(game).alpha > 1), 3)
    hard = [(game, exhaustive_optimum(game)[1]) for game in grouped]
    assert all(alpha > 1 for _, alpha in hard)
    assert [best_equilibrium(game).alpha for game, _ in hard] == [alpha for _, alpha in hard] != []


@pytest.mark.parametrize("game", [NO_EXACT, Game(5, costs=NO_EXACT.costs, budget=6)], ids=["engine", "boxes"])
def test_deciding_an_alpha(game):
    best = best_equilibrium(game).alpha
    assert find_equilibrium(game, best - Fraction(1, 10**30)) is None
    assert find_equilibrium(game, best).alpha == best > 1
    early = find_equilibrium(game, 2)
    assert (early.optimal, early.lower_bound) == (False, 1)


def test_the_bounds_are_true_whenever_the_time_ends(monkeypatch):
    game, seen = aimed_groups(20, 5, 2), []
    best = best_equilibrium(game, progress=lambda *bounds: seen.append(bounds))
    assert all(lower <= best.alpha <= upper for lower, upper in seen)
    monkeypatch.setattr(backends, "_POLL", 60)  # so that only the search itself reads the clock
    results, readings = [], len(seen)
    for timeout in (1, 2, readings // 2, *range(readings - 4, readings + 9)):
        ticks = iter(range(10**6))
        monkeypatch.setattr(bounds, "monotonic", lambda ticks=ticks: next(ticks))
        results.append(found := best_equilibrium(game, timeout=timeout))
        assert found.alpha == best.alpha if found.optimal else found.lower_bound <= best.alpha <= found.alpha
    assert not results[0].optimal and results[-1].optimal


def test_an_engine_is_interrupted(engine, monkeypatch):
    monkeypatch.setattr(backends, "_POLL", 0.001)
    relaxation = Relaxation(aimed_groups(10_000, 50, 2), Fraction(100_001, 100_000), endless(), [[]] * 50, engine.bits)

    def watch():
        if threading.active_count() > threads:
            raise TimeUp

    threads = threading.active_count()
    with pytest.raises(TimeUp):
        engine.solve(relaxation.model, [], watch)


def test_the_clock_is_read_while_a_model_is_built_and_handed_over(engine, monkeypatch):
    """Lists of costs make a model with several constraints for each load."""
    n, looks = 1500, []
    game = with_groups(Game(n, costs=[[k + r for k in range(1, n + 1)] for r in range(3)], budget=10**6))
    search = Bounds(additive=False, enough=None, timeout=1000, progress=lambda *_: looks.append(None))
    model = Relaxation(game, Fraction(11, 10), search, [[]] * 3, engine.bits).model
    assert len(looks) >= len(model.constraints) // 1000 >= 10

    def watch():
        raise TimeUp

    monkeypatch.setattr(backends, "_awaited", lambda *_: pytest.fail("the whole model was handed over"))
    with pytest.raises(TimeUp):
        engine.solve(model, [], watch)


def test_an_engine_that_cannot_tell_proves_nothing(monkeypatch):
    def shrug(*_):
        raise Undecided("out of memory")

    monkeypatch.setattr(search, "engine_for", lambda _: Z3._replace(solve=shrug))
    with pytest.warns(UserWarning, match="the search ended early: out of memory"):
        assert not best_equilibrium(NO_EXACT).optimal
        with pytest.raises(RuntimeError, match="gave no answer"):
            find_equilibrium(NO_EXACT)


def test_z3_serves_without_or_tools(monkeypatch):
    monkeypatch.setitem(sys.modules, "ortools", None)
    with warnings.catch_warnings(action="error"):
        assert backends.engine_for(aimed_groups(100, 10, 0)) is Z3


@pytest.mark.parametrize(
    ("version", "module", "fault"),
    [
        ("9.8.3296", "", "version 9.8.3296 is older than 9.12"),
        ("9.12.4544", "raise RuntimeError('protobuf 5.27 is too old')", "RuntimeError: protobuf 5.27 is too old"),
        ("9.12.4544", "import a_missing_library", "ModuleNotFoundError: No module named 'a_missing_library'"),
        ("10.0.1", "class CpModel: pass", "AttributeError: "),
    ],
)
def test_an_old_or_broken_or_tools_costs_a_warning(tmp_path, monkeypatch, request, version, module, fault):
    (tmp_path / "ortools/sat/python").mkdir(parents=True)
    (tmp_path / "ortools/__init__.py").write_text(f"__version__ = {version!r}")
    (tmp_path / "ortools/sat/python/cp_model.py").write_text(module)

    def unload():
        backends._fault_of_or_tools.cache_clear()
        return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] == "ortools"}

    real = unload()
    request.addfinalizer(lambda: (unload(), sys.modules.update(real)))
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(backends, "_QUICK_FOR_Z3", 0)
    with pytest.warns(UserWarning, match=f"^OR-Tools cannot be used \\({fault}"):
        found = best_equilibrium(NO_EXACT)
    assert found.optimal and found.alpha == exhaustive_optimum(NO_EXACT)[1]


def test_a_method_that_cannot_says_which_can():
    with pytest.raises(
        InputError, match=r"^method configurations cannot handle cost curves; the methods optimal, desc"
    ):
        best_equilibrium(Game(2, costs=[1, "x^2"], budget=1), method="configurations")
    with pytest.raises(InputError, match=r"^timeout: only the method optimal"):
        best_equilibrium(NO_EXACT, method="exhaustive", timeout=1)
