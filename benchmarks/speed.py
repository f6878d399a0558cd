"""The speed targets, as ratios from one run: python -m benchmarks.speed. Exits 1 only if two answers differ."""

import compileall
import os
import platform
import random
import resource
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from importlib.metadata import version
from itertools import count, islice, product
from pathlib import Path
from statistics import geometric_mean, median
from typing import Any

from benchmarks import cpsat
from benchmarks.richer_games import roads
from solver import Game, K, best_equilibrium, incremental_equilibrium, social_optimum

_SIZES = ((50, 10), (200, 20), (1000, 50), (10**6, 50))
_GAMES = 5
_PLAYERS = {"10⁶": 10**6, "10⁹": 10**9, "10¹⁸": 10**18}
_SPREADS: dict[str, Callable[[random.Random, int], int]] = {
    "spread": lambda dice, m: dice.randint(1000, 10_000 * m),
    "nearly equal": lambda dice, m: 1000 * m + dice.randint(0, 1000),
    "equal": lambda _, m: 1000 * m,
}
_IN_K: dict[str, Callable[..., Game]] = {
    "one coefficient": lambda game, k: Game(
        game.players, [game.coefficients[0] * k, *game.coefficients[1:]], game.budget
    ),
    "every coefficient": lambda game, k: Game(game.players, [a * k for a in game.coefficients], game.budget),
    "all, with K² and fractions": lambda game, k: Game(
        game.players, [a + k * r / 7 + k * k / (1 + r % 3) for r, a in enumerate(game.coefficients)], game.budget * k
    ),
}


def drawn(players: int, resources: int) -> Iterator[Game]:
    """Seeded games with coefficients up to 1,000, and a budget near the water level or a few coefficients."""
    for seed in count():
        dice = random.Random(f"{resources}/{seed}")
        a = [dice.randint(1, 1000) for _ in range(resources)]
        level = int(players / sum(1 / x for x in a))
        yield Game(players, a, max(1, dice.choice([level, 5 * max(a)]) * dice.randint(2, 20) // 10))


def aimed(players: int, resources: int, spread: str, cheap: int = 2) -> Iterator[Game]:
    """With many resources, drawn games nearly always have an exact equilibrium. Two cheap ones change that."""
    for seed in count():
        dice = random.Random(f"{resources}/{seed}")
        first, second = dice.randint(1, 500), dice.randint(501, 1000)
        rest = [_SPREADS[spread](dice, resources) for _ in range(resources - cheap)]
        top = int(players / (2 + second * sum(1 / x for x in rest)))
        yield Game(players, [first, second][:cheap] + rest, (second - first) * top * dice.randint(100, 200) // 100)


def sample(games: Iterator[Game], *, exact: bool, seen_as: Callable[[Game], Game] = lambda game: game) -> list[Game]:
    return list(islice((game for game in games if (best_equilibrium(seen_as(game)).alpha == 1) == exact), _GAMES))


def timed(solve: Callable[[Game], Any], game: Game, repeats: int = 1) -> tuple[float, Any]:
    """The median time. Each call gets a new Game, so that sorting is never cached."""
    times = []
    for _ in range(repeats):
        fresh = Game(game.players, game.coefficients, game.budget)
        start = time.perf_counter()
        result = solve(fresh)
        times.append(time.perf_counter() - start)
    return median(times), result


def peak_megabytes(work: Callable[[], object]) -> float:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 10**6


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n\n| {' | '.join(columns)} |\n{'|---' * len(columns)}|")


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def against_cpsat() -> bool:
    agree = True
    for exact in (False, True):
        title = f"optimal against CP-SAT, games {'with an' if exact else 'with no'} exact equilibrium"
        heading(title, "n", "m", "games", "CP-SAT", "optimal", "ratio", "least ratio")
        everywhere = []
        for n, m in _SIZES:
            theirs, ours = [], []
            for game in sample(drawn(n, m), exact=exact):
                (slow, alpha), (fast, found) = timed(cpsat.best_alpha, game), timed(best_equilibrium, game, 9)
                theirs.append(slow)
                ours.append(fast)
                if alpha != found.alpha:
                    agree = False
                    print(f"CP-SAT finds {alpha} and optimal {found.alpha} on {game}", file=sys.stderr)
            everywhere += (ratios := [slow / fast for slow, fast in zip(theirs, ours, strict=True)])
            times = (f"{geometric_mean(each) * 1000:,.2f} ms" for each in (theirs, ours))
            row(f"{n:,}", m, len(ratios), *times, f"{geometric_mean(ratios):,.0f}×", f"{min(ratios):,.0f}×")
        row("all", "", len(everywhere), "", "", f"{geometric_mean(everywhere):,.0f}×", f"{min(everywhere):,.0f}×")
    return agree


def mean_time(games: list[Game], repeats: int) -> float:
    return geometric_mean(timed(best_equilibrium, game, repeats)[0] for game in games)


def in_players() -> None:
    heading("optimal as n grows, games with no exact equilibrium", "m", "n = 10⁶", "n = 10¹⁸", "ratio")
    for m in (50, 1000):
        small, large = (mean_time(sample(aimed(n, m, "spread"), exact=False), 5) for n in (10**6, 10**18))
        row(f"{m:,}", f"{small * 1000:.2f} ms", f"{large * 1000:.2f} ms", f"{large / small:.1f}×")


def in_resources() -> None:
    sizes = (100, 1000, 10_000)
    columns = ("coefficients", "exact equilibrium", *(f"m = {m:,}" for m in sizes), "steps", "peak memory")
    heading("optimal as m grows, n = 10⁹", *columns)
    for cheap, spread in product((2, 0), _SPREADS):
        games = [sample(aimed(10**9, m, spread, cheap), exact=not cheap) for m in sizes]
        times = [mean_time(each, 3) for each in games]
        memory = peak_megabytes(partial(timed, best_equilibrium, games[-1][0]))
        steps = f"{times[1] / times[0]:.1f}×, {times[2] / times[1]:.1f}×"
        kind = (f"two cheap, the rest {spread}", "no") if cheap else (spread, "yes")
        row(*kind, *(f"{seconds * 1000:.1f} ms" for seconds in times), steps, f"{memory:.0f} MB")


def in_k() -> None:
    columns = ("numbers in K", "exact equilibrium", "in K", "rational twin", "ratio", "largest ratio")
    heading("optimal on games in K, n = 10⁶, m = 50; the twin has 1.1974 for K", *columns)
    for (name, variant), exact in product(_IN_K.items(), (False, True)):
        times = [
            [timed(best_equilibrium, variant(game, k), 9)[0] for k in (K, Fraction("1.1974"))]
            for game in sample(drawn(10**6, 50), exact=exact, seen_as=partial(variant, k=K))
        ]
        ratios = [slow / fast for slow, fast in times]
        means = (f"{geometric_mean(each) * 1000:.2f} ms" for each in zip(*times, strict=True))
        row(name, "yes" if exact else "no", *means, f"{geometric_mean(ratios):.1f}×", f"{max(ratios):.1f}×")


def incremental() -> None:
    heading("incremental, m = 1,000", "n", "time", "ratio", "peak memory")
    game, previous = next(drawn(10**4, 1000)), 0.0
    for n in (10**4, 10**5, 10**6):
        sized = Game(n, game.coefficients, game.budget)
        seconds = timed(incremental_equilibrium, sized, 3)[0]
        memory = peak_megabytes(partial(incremental_equilibrium, sized))
        row(f"{n:,}", f"{seconds:.2f} s", f"{seconds / previous:.1f}×" if previous else "", f"{memory:.1f} MB")
        previous = seconds


def social_optima() -> None:
    heading("social_optimum, m = 1,000, in processor time", "costs", *(f"n = {name}" for name in _PLAYERS))
    kinds = {
        "linear": [next(drawn(n, 1000)) for n in _PLAYERS.values()],
        "fourth powers": [roads(n, 1000) for n in _PLAYERS.values()],
    }
    for name, games in kinds.items():
        cells = []
        for game in games:
            start = time.process_time()
            social_optimum(game)
            cells.append(f"{time.process_time() - start:.2f} s")
        row(name, *cells)


def start_up() -> None:
    for package in ("solver", "verify"):  # as an installation does
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=2)
    script = str(Path(sys.executable).with_name("equicert"))
    commands = [
        [sys.executable, "-c", "import typer"],
        [script, "solve", "--players", "5", "--coefficients", "0,2,5", "--budget", "6"],
    ]
    times: list[list[float]] = [[], []]
    for _ in range(41):
        for command, measured in zip(commands, times, strict=True):
            start = _children_seconds()
            subprocess.run(command, check=True, capture_output=True)
            measured.append(_children_seconds() - start)
    base, ours = map(median, times)
    heading("start-up, in processor time", "import typer", "equicert solve", "ratio")
    row(f"{base * 1000:.0f} ms", f"{ours * 1000:.0f} ms", f"{ours / base:.2f}×")


def _children_seconds() -> float:
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    return used.ru_utime + used.ru_stime


def main() -> int:
    machine = f"{platform.machine()}, {os.cpu_count()} cores"
    print(f"{machine}, Python {platform.python_version()}, OR-Tools {version('ortools')}")
    agree = against_cpsat()
    for section in (in_players, in_resources, in_k, incremental, social_optima, start_up):
        section()
    return int(not agree)


if __name__ == "__main__":
    sys.exit(main())
