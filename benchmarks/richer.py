"""Speed on games with curves or groups: python -m benchmarks.richer. Exits 1 only if two answers differ."""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import islice
from multiprocessing import get_context
from pathlib import Path
from statistics import geometric_mean
from typing import Any

from benchmarks import cpsat_richer
from benchmarks.richer_games import aimed_curves, aimed_groups, curves, floaters, groups, hard_curves, roads
from benchmarks.speed import heading, peak_megabytes, row
from solver import Game, best_equilibrium, certificate, descent_equilibrium, dynamics_equilibrium
from verify.checker import check

_PATIENCE = 6  # seconds, after which a side has given up
_GAMES, _SEEDS = 3, 60
_SIZES = ((20, 5), (100, 10), (1000, 20), (10**4, 50), (10**5, 100))

Draw = Callable[[int], Game]  # from a seed


def timed(solve: Callable[[Game], Any], game: Game) -> tuple[float, Any]:
    """Processor time, on a new Game, so that nothing is cached."""
    fresh = Game(game.players, costs=game.costs, budget=game.budget, groups=game.groups)
    start = time.process_time()
    result = solve(fresh)
    return time.process_time() - start, result


def solved(draw: Draw, *, exact: bool) -> Iterator[tuple[Game, float, Any]]:
    """Games of the wanted kind, with optimal's time and α. If it gives up the kind is unknown, and α is None."""
    for game in map(draw, range(_SEEDS)):
        seconds, found = timed(partial(best_equilibrium, timeout=_PATIENCE), game)
        if not found.optimal or (found.alpha == 1) == exact:
            yield game, seconds, found.alpha if found.optimal else None


def compare(title: str, draws: Sequence[Draw], *, exact: bool) -> bool:
    """One row a size, up to the first at which a side gives up."""
    heading(f"optimal against CP-SAT, {title}", "n", "m", "games", "CP-SAT", "optimal", "ratio", "least ratio")
    agree = True
    for draw in draws:
        ours, theirs, failure = [], [], ""
        for game, seconds, alpha in islice(solved(draw, exact=exact), _GAMES):
            ours.append(seconds if alpha else 0)
            try:
                slow, reference = timed(partial(cpsat_richer.best_alpha, seconds=_PATIENCE), game)
            except cpsat_richer.GaveUp as reason:
                failure = f"gives up ({reason})"
                break
            theirs.append(slow)
            if alpha is None:
                break
            if alpha != reference:
                agree = False
                print(f"CP-SAT finds {reference} and optimal {alpha} on {game}", file=sys.stderr)
        cells = [failure or _milliseconds(theirs), _milliseconds(ours) if all(ours) else "gives up (time)"]
        ratios = [] if failure or not all(ours) else [slow / fast for slow, fast in zip(theirs, ours, strict=True)]
        quotients = [f"{summary(ratios):,.1f}×" if ratios else "" for summary in (geometric_mean, min)]
        row(f"{game.players:,}", game.resources, len(ours), *cells, *quotients)
        if not ratios:
            break
    return agree


def _milliseconds(times: list[float]) -> str:
    return f"{geometric_mean(times) * 1000:,.1f} ms"


def against_cpsat() -> bool:
    def sized(family: Callable[[int, int, int], Game], sizes: int = len(_SIZES)) -> list[Draw]:
        return [partial(family, n, m) for n, m in _SIZES[:sizes]]

    for warm_up in (floaters(2, 0), floaters(6, 0)):  # loads both engines
        best_equilibrium(warm_up)
    agreements = [
        compare("curves, with an exact equilibrium", sized(curves), exact=True),
        compare("groups, with an exact equilibrium", sized(groups), exact=True),
        compare("curves, with no exact equilibrium", sized(aimed_curves), exact=False),
        # Larger games of this kind nearly all have an exact equilibrium.
        compare("groups, with no exact equilibrium", sized(aimed_groups, 2), exact=False),
        compare("floaters, with no exact equilibrium", [partial(floaters, d) for d in (6, 20, 60, 200)], exact=False),
    ]
    return all(agreements)


def growth(title: str, solve: Callable[[Game], Any], games: Sequence[Game]) -> None:
    heading(title, "n", "m", "groups", "time", "ratio", "peak memory")
    previous = 0.0
    for game in games:
        seconds, memory = timed(solve, game)[0], peak_megabytes(partial(timed, solve, game))
        ratio, previous = f"{seconds / previous:.1f}×" if previous else "", seconds
        row(f"{game.players:,}", f"{game.resources:,}", len(game.access), f"{seconds:.2f} s", ratio, f"{memory:.1f} MB")


def growth_of_boxes() -> None:
    """Each game gets a new process, whose size shows the memory. Tracing it would take many minutes on the largest."""
    heading("optimal on curves with no exact equilibrium", "n", "m", "solve", "tree", "check", "leaves", "memory")
    for power, resources in ((3, 50), (6, 50), (9, 50), (18, 50), (9, 10), (9, 100), (9, 1000), (18, 1000)):
        with get_context("spawn").Pool(1) as process:
            row(f"10^{power}", f"{resources:,}", *process.apply(_solve_and_certify, (10**power, resources)))


def _solve_and_certify(players: int, resources: int) -> list[object]:
    before = _peak_resident_megabytes()
    game = hard_curves(players, resources)
    solving, best = timed(best_equilibrium, game)
    building, document = timed(partial(certificate, solution=best), game)
    checking, _ = timed(lambda _: check(document), game)
    times = [f"{seconds:.2f} s" for seconds in (solving, building, checking)]
    return [*times, (len(document["tree"]) + 1) // 2, f"{_peak_resident_megabytes() - before:.1f} MB"]


def _peak_resident_megabytes() -> float:
    """On Linux."""
    fields = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return int(fields["VmHWM"].split()[0]) / 1024


def main() -> int:
    agree = against_cpsat()
    growth_of_boxes()
    growth("descent as n grows", descent_equilibrium, [roads(3606 * 10**k, 76) for k in (2, 3, 4, 5)])
    growth("descent as m grows", descent_equilibrium, [roads(10**6, m) for m in (30, 100, 300)])
    growth("dynamics as n grows", dynamics_equilibrium, [groups(10**k, 1000, 0, 100, 100) for k in (4, 5, 6)])
    sizes = (100, 300, 1000)
    growth("dynamics as m grows", dynamics_equilibrium, [groups(10**5, m, 0, m // 10, m // 3) for m in sizes])
    return int(not agree)


if __name__ == "__main__":
    sys.exit(main())
