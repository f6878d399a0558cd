"""A fuzzing run: replay the corpus, draw games, and shrink and save the first failure."""

import itertools
import math
import platform
import secrets
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import hypothesis
from hypothesis.strategies import SearchStrategy

from solver import Game, InputError
from solver.files.games import game_document
from solver.files.storage import StrPath
from solver.numbers.parsing import at_least
from verify import strategies
from verify.arguments import check_callback, duration, flag, integer, location, refusal, time_limit
from verify.fuzzer.checks.failures import Failure, Property, Tally, attempted
from verify.fuzzer.foreign.answers import answers_correctly, is_whole, result_document, right_answer
from verify.fuzzer.foreign.solvers import Command, Function, Solver, foreign_solver
from verify.fuzzer.games.corpus import read_corpus, save_game
from verify.fuzzer.games.features import count_features
from verify.fuzzer.games.shrinking import shrink
from verify.fuzzer.own.properties import PROPERTIES
from verify.fuzzer.report import FuzzReport
from verify.fuzzer.traces.coverage import coverage
from verify.provers.workers import versions
from verify.side_jobs import side_job, warn
from verify.strategies.seeded import drawn

_SECONDS = 30  # of a run that is given no end
_OWN_TIMEOUT = 60.0  # for all that one property does with one game


def fuzz(
    solver: Solver | None = None,
    *,
    alpha: object = None,
    seconds: float | None = None,
    games: int | None = None,
    seed: int | None = None,
    corpus: StrPath | None = None,
    strategy: SearchStrategy[Game] | None = None,
    timeout: float = 5,
    progress: Callable[[int], None] | None = None,
    digits: int | None = None,
    curves: bool = False,
    groups: bool = False,
) -> FuzzReport:
    """Test a function, a program, or with None equicert's own methods.

    The run ends at the first failure, after `seconds` or after `games`; with neither, after 30 seconds. Your solver
    gets linear games with whole numbers below 10^digits, unless you ask for `curves` or `groups`, or give a `strategy`.
    It must reach the least factor, unless you give an `alpha` that is good enough. A failure is shrunk, and saved in
    the folder `corpus`, whose games every later run tries first.

    >>> def all_on_the_first(game):
    ...     return [game.players] + [0] * (game.resources - 1)
    >>> report = fuzz(all_on_the_first, games=100, seed=1)
    >>> report.passed, report.document["failure"]["kind"]
    (False, 'wrong answer')
    """
    timeout = time_limit(timeout)
    foreign = None if solver is None else foreign_solver(solver, timeout)
    games = None if games is None else integer(games, "games", 0)
    if seconds is None and games is None:
        seconds = _SECONDS
    seconds = math.inf if seconds is None else duration(seconds, "seconds")
    seed = secrets.randbelow(10**9) if seed is None else integer(seed, "seed")
    folder = None if corpus is None else location(corpus, "corpus")
    check_callback(progress, "progress")
    if strategy is not None and not isinstance(strategy, SearchStrategy):
        raise refusal("strategy", "a Hypothesis strategy, such as games()", strategy)
    curves, groups = flag(curves, "curves"), flag(groups, "groups")
    choices = {"digits": digits is not None, "curves": curves, "groups": groups}
    requests = [name for name, wanted in choices.items() if wanted]
    if foreign is None and (alpha is not None or requests):
        misplaced = requests[0] if alpha is None else "alpha"
        raise InputError(f"{misplaced}: it applies only to a solver of your own (--command)")
    if strategy is not None and requests:
        raise InputError(f"{requests[0]}: it chooses the games, and so does strategy; give only one")
    factor = None if alpha is None else at_least(alpha, "alpha", 1)

    def accepts(game: Game) -> bool:
        """A corpus may hold kinds of game that the solver was not written for."""
        if strategy is not None:
            return is_whole(game) or not isinstance(foreign, Command)
        return is_whole(game) and (curves or not game.has_curves) and (groups or not game.groups)

    properties = [answers_correctly(foreign, factor, accepts)] if foreign else PROPERTIES
    if strategy is not None:
        source = drawn(strategy, seed)
    elif foreign:
        digits = 6 if digits is None else digits
        source = drawn(strategies.integer_games(digits=digits, curves=curves, groups=groups), seed)
    else:
        source = _own_games(seed)
    run, start = _Campaign(properties, foreign), time.monotonic()
    try:
        run.replay([] if folder is None else read_corpus(folder))
        run.explore(source, games, start + seconds, progress)
    finally:
        if foreign:
            foreign.end()
    failure = run.failure and _described(*run.failure, folder)
    return FuzzReport(
        {
            "format": "equicert-fuzz-report",
            "version": 1,
            "status": run.status,
            "scope": "tested",
            "seed": seed,
            "versions": _versions(),
            "games": run.drawn,
            "replayed": run.replayed,
            "seconds": round(time.monotonic() - start, 1),
            "properties": {prop.name: run.ran[prop.name] for prop in properties},
            "shares": {name: count for (group, name), count in run.tally.items() if group == "shares"},
            "coverage": {} if foreign else coverage(run.tally),
            "failure": failure,
        }
    )


def check_solver(solver: Solver, *, games: int = 500, **options: Any) -> None:
    """For pytest: raise AssertionError with the shrunk game unless the solver passes. Takes the options of `fuzz`.

    >>> from solver import K, incremental_equilibrium
    >>> check_solver(incremental_equilibrium, alpha=K, games=20)
    """
    __tracebackhide__ = True
    if solver is None:  # to `fuzz` this means equicert's own methods, which would pass
        raise refusal("solver", "the solver to test", solver)
    if not (report := fuzz(solver, games=games, **options)):
        raise AssertionError(str(report))


class _Campaign:
    """The counts of a run so far, and its failure: the game, the property and what went wrong."""

    def __init__(self, properties: Sequence[Property], foreign: Command | Function | None) -> None:
        self.properties, self.foreign, self.timeout = properties, foreign, _OWN_TIMEOUT
        self.drawn = self.replayed = 0
        self.tally: Tally = Counter()
        self.ran: Counter[str] = Counter()
        self.failure: tuple[Game, Property, Failure] | None = None

    @property
    def status(self) -> str:
        if self.failure:
            return "refuted"
        return "holds" if self.drawn or self.replayed else "undecided"

    def replay(self, stored: Sequence[Game]) -> None:
        for game in stored:
            if not self.failure and (due := [prop for prop in self.properties if prop.applies(game)]):
                self.replayed += 1
                self._test(game, due)
        if not self.failure and self.replayed < len(stored):
            warn(
                f"{len(stored) - self.replayed} of the corpus's games are not replayed: this run asks for no such game"
            )

    def explore(
        self, source: Iterator[Game | None], games: int | None, deadline: float, progress: Callable[[int], None] | None
    ) -> None:
        for attempts in itertools.count():
            hopeless = attempts > 1000 * (self.drawn + 1)  # the strategy gives only games that cannot be asked
            if self.failure or self.drawn == games or time.monotonic() >= deadline or hopeless:
                return
            game = next(source)
            if game and (due := [p for p in self.properties if self.drawn % p.period == 0 and p.applies(game)]):
                self.drawn += 1
                self._test(game, [*due, Property("shares", count_features)])
                if self.failure:
                    self._shrink(*self.failure)
            if progress:
                progress(self.drawn)

    def _test(self, game: Game, due: Sequence[Property]) -> None:
        for prop in due:
            self.ran[prop.name] += 1
            if failure := self._attempt(prop, game, self.tally):
                self.failure = game, prop, failure
                return

    def _attempt(self, prop: Property, game: Game, tally: Tally) -> Failure | None:
        try:
            if self.foreign:  # it is timed alone, and is not blamed for a fault of ours
                prop.check(game, tally)
            else:
                attempted(self.timeout, lambda: prop.check(game, tally))
        except Failure as failure:
            if self.foreign:
                self.foreign.end()
            return failure
        return None

    def _shrink(self, game: Game, prop: Property, failure: Failure) -> None:
        def fails(smaller: Game) -> bool:
            again = self._attempt(prop, smaller, Counter()) if prop.applies(smaller) else None
            if again and again.check == failure.check:
                self.failure = smaller, prop, again
                return True
            return False

        if self.foreign:
            self.foreign.hurry()
        elif failure.check == "hang":
            self.timeout = 1
        with side_job("the game is not shrunk further"):
            shrink(game, fails)


def _own_games(seed: int) -> Iterator[Game | None]:
    """A round has an odd length, so that a property which runs on every second game sees every kind."""
    small, large = drawn(strategies.games(), seed), drawn(strategies.large_games(), seed)
    richer, large_richer = (
        drawn(make(curves=True, groups=True), seed) for make in (strategies.games, strategies.large_games)
    )
    return map(next, itertools.cycle([*[small, small, richer] * 4, small, large, large_richer]))


def _described(game: Game, prop: Property, failure: Failure, corpus: Path | None) -> dict[str, Any]:
    right = saved = None
    with suppress(Failure):  # when equicert itself is under test, this may be what fails
        right = result_document(attempted(_OWN_TIMEOUT, lambda: right_answer(game)))
    if corpus:
        with side_job("the failing game is not saved"):
            saved = str(save_game(corpus, game))
    return {
        "property": prop.name,
        "kind": failure.check,
        "message": failure.message,
        "game": game_document(game),
        "right_answer": right,
        "saved": saved,
        **failure.details,
    }


def _versions() -> dict[str, str]:
    """What a seed's games depend on."""
    return {
        "equicert": versions()["equicert"],
        "hypothesis": hypothesis.__version__,
        "python": platform.python_version(),
    }
