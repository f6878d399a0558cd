"""Other people's solvers, a program or a function, asked under a time limit."""

import json
import os
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from solver import Game, InputError
from solver.errors import quoted
from solver.files.games import game_document
from solver.files.storage import StrPath
from solver.files.syntax import parse_json
from verify.arguments import location, refusal
from verify.fuzzer.checks.failures import Failure, attempted
from verify.provers.processes import LineProcess
from verify.side_jobs import warn

Solver = Callable[[Game], Any] | StrPath | Sequence[StrPath]

_NOT_RUNNABLE = (126, 127, 9009)  # the statuses of sh, and of Windows' cmd


def foreign_solver(solver: object, timeout: float) -> "Function | Command":
    """Text is a shell command, a list is a program with its arguments, and a path is a program."""
    if callable(solver):
        return Function(solver, timeout)
    if isinstance(solver, os.PathLike):
        return Command([os.path.abspath(location(solver, "solver"))], timeout)
    if isinstance(solver, str) and "\0" not in solver:
        if not solver.strip():
            raise InputError("command: it is empty")
        return Command(solver, timeout)
    if isinstance(solver, list | tuple) and solver:
        words = [os.fspath(word) if isinstance(word, os.PathLike) else word for word in solver]
        if all(isinstance(word, str) and "\0" not in word for word in words):
            return Command(words, timeout)
    raise refusal("solver", "a function, a shell command, a list of a program and its arguments, or a path", solver)


def _profile_in(answer: object, game: Game) -> object:
    keys = ("group_loads", "loads") if game.groups else ("loads",)
    if isinstance(answer, Mapping):
        return next((answer[key] for key in keys if answer.get(key) is not None), None)
    return next((value for key in keys if (value := getattr(answer, key, None)) is not None), answer)


class Function:
    """It returns the loads, or anything that has `loads`."""

    def __init__(self, function: Callable[[Game], Any], timeout: float) -> None:
        self.function, self.timeout = function, timeout

    def __call__(self, game: Game) -> object:
        """Its answer, unchecked. Raises Failure if it hangs or raises."""

        def ask() -> object:
            loads = _profile_in(self.function(game), game)
            # A generator does its work only now. An endless one is cut short, and then refused.
            return list(islice(loads, game.resources + len(game.access))) if isinstance(loads, Iterator) else loads

        return attempted(self.timeout, ask)

    def hurry(self) -> None:
        """While shrinking, many games may hang."""
        self.timeout = min(self.timeout, 1)

    def end(self) -> None:
        """A function leaves nothing to end."""


class Command:
    """A program that reads a game a line and prints {"loads": […]} a line. It restarts after every failure."""

    def __init__(self, command: str | list[str], timeout: float) -> None:
        self.command, self.timeout = command, timeout
        self.process: LineProcess | None = None
        self.slowest: float | None = None  # None until it has answered
        self.tried, self.once = False, False

    def __call__(self, game: Game) -> object:
        """Its answer, unchecked. Raises Failure if it hangs, ends, or prints something else."""
        first, self.tried = not self.tried, True
        try:
            try:
                line = self._ask(game)
            except TimeoutError:
                if not first:
                    raise
                line = self._ask_once(game)
        except TimeoutError as error:
            raise Failure("hang", f"the solver gave {error}") from None
        except EOFError as error:
            if first and self.process and self.process.process.returncode in _NOT_RUNNABLE:
                raise InputError(f"command: it cannot be run; it {error}") from None
            raise Failure("crash", f"the solver {error}") from None
        try:
            answer = parse_json(line.lstrip("\ufeff"))
        except InputError:
            answer = None
        if isinstance(answer, dict) and (loads := _profile_in(answer, game)) is not None:
            return loads
        wanted = '{"group_loads": [[…], …]}' if game.groups else '{"loads": […]}'
        raise Failure("garbage", f"the solver printed {quoted(line.strip())}, not {wanted}")

    def _ask(self, game: Game) -> str:
        start = time.monotonic()
        if self.once:
            self.end()
        try:
            self.process = self.process or LineProcess(self.command, once=self.once)
        except OSError as error:
            raise InputError(f"command: {error.filename or self.command} cannot be run: {error.strerror}") from None
        line = self.process.ask(json.dumps(game_document(game)), self.timeout)
        self.slowest = max(self.slowest or 0, time.monotonic() - start)
        return line

    def _ask_once(self, game: Game) -> str:
        """A program that buffers its output answers only when its input ends."""
        self.once = True
        line = self._ask(game)
        warn("the solver does not flush after each line, so it is restarted for every game")
        return line

    def hurry(self) -> None:
        """While shrinking, many games may hang."""
        self.timeout = min(self.timeout, 0.5 + 5 * (self.slowest or 0))

    def end(self) -> None:
        """End the program. The next game starts it again."""
        if self.process:
            self.process.end()
        self.process = None
