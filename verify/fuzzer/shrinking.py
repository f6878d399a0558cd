"""Making a failing game small. This works on the game itself, so it is not tied to the template that drew it."""

import math
import time
from collections.abc import Callable, Iterator
from fractions import Fraction

from solver import Game, Number

_SECONDS = 15


def shrink(game: Game, fails: Callable[[Game], bool]) -> Game:
    """A game on which no single simplification still fails, or the smallest found in the time allowed."""
    deadline, tried = time.monotonic() + _SECONDS, {game}
    candidates = _simpler(game)
    while (candidate := next(candidates, None)) and time.monotonic() < deadline:
        if candidate not in tried and _size(candidate) < _size(game):
            tried.add(candidate)
            if fails(candidate):
                game, candidates = candidate, _simpler(candidate)
    return game


def _size(game: Game) -> tuple[object, ...]:
    numbers = (*game.coefficients, game.budget)
    awkward = sum(number != math.floor(number) for number in numbers)
    return game.resources, game.players, awkward, sum(numbers), game.coefficients


def _simpler(game: Game) -> Iterator[Game]:
    n, a, budget = game.players, game.coefficients, game.budget
    yield Game(1, [0], 1)
    for r in range(len(a)) if len(a) > 1 else ():
        for players in dict.fromkeys([n, *(max(1, n - gone) for gone in (1, 2, 3, n // len(a)))]):
            yield Game(players, a[:r] + a[r + 1 :], budget)
    yield from (Game(players, a, budget) for players in _below(n) if players)
    largest = max(*a, budget)
    for size in (*range(1, 13), 20, 30, 60, 100, *(10**k for k in (3, 4, 6, 9, 12, 18))):
        *rounded, attack = (math.floor(x * size / largest + Fraction(1, 2)) for x in (*a, budget))
        yield Game(n, rounded, attack or 1)
    yield Game(n, sorted(a), budget)
    for r in range(len(a)):
        yield from (Game(n, [*a[:r], value, *a[r + 1 :]], budget) for value in _below(a[r]))
    yield from (Game(n, a, value) for value in _below(budget) if value)


def _below(number: Number | int) -> Iterator[int]:
    whole = step = math.floor(number)
    while step:
        yield whole - step
        step //= 2 if step < 64 else 8
    yield whole
