"""Making a failing game small. This works on the game itself, so it is not tied to the template that drew it."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import permutations

from solver import Game, Group, InputError
from solver.numbers.field import Exact, divide
from verify.strategies.drafts import Cost, Draft, draft_of

_SECONDS = 15


def shrink(game: Game, fails: Callable[[Game], bool]) -> Game:
    """A game on which no single simplification still fails, or the smallest found in the time allowed."""
    deadline, tried = time.monotonic() + _SECONDS, {game}
    candidates = _smaller(game)
    while (candidate := next(candidates, None)) and time.monotonic() < deadline:
        if candidate not in tried:
            tried.add(candidate)
            if fails(candidate):
                game, candidates = candidate, _smaller(candidate)
    return game


def _smaller(game: Game) -> Iterator[Game]:
    """None has curves or groups unless the game has, so a solver is never sent a kind that it did not ask for."""
    size = _size(game)
    for draft in _simpler(draft_of(game), game):
        with suppress(InputError):
            if _size(candidate := draft.game()) < size:
                yield candidate


def _size(game: Game) -> tuple[object, ...]:
    draft = draft_of(game)
    awkward = sum(number != math.floor(number) for number in draft.numbers)
    shape = len(draft.groups), game.has_curves, sum(cost.is_list for cost in draft.costs)
    choices = sum(len(group.resources) for group in draft.groups)
    return game.resources, game.players, shape, choices, awkward, sum(draft.numbers), draft.costs


def _simpler(draft: Draft, game: Game) -> Iterator[Draft]:
    """The boldest changes first. Some leave no game, or one that is no smaller."""
    yield Draft(1, (Cost(()),), 1)
    yield draft._replace(groups=())
    if game.resources > 1:
        yield from _fewer_resources(draft)
    if draft.groups:
        yield from _simpler_groups(draft)
    else:
        yield from (draft._replace(players=count) for count in _below(draft.players))
    if game.has_curves:
        yield from _simpler_curves(draft, game)
    yield from _fewer_digits(draft)
    yield draft.on(sorted(range(game.resources), key=draft.costs.__getitem__))
    yield from _smaller_numbers(draft)


def _fewer_resources(draft: Draft) -> Iterator[Draft]:
    n, m = draft.players, len(draft.costs)
    for r in range(m):
        fewer = draft.on([other for other in range(m) if other != r])
        yield fewer
        if not draft.groups:  # its players may have to go too
            yield from (fewer._replace(players=max(1, n - gone)) for gone in (1, 2, 3, n // m))


def _simpler_curves(draft: Draft, game: Game) -> Iterator[Draft]:
    for r, cost in enumerate(draft.costs):
        for load in dict.fromkeys([1, 2, 3, draft.players]):  # a line through the cost at that load
            yield draft.with_cost(r, Cost((0, game.costs[r](load) // load)))
        yield draft.with_cost(r, Cost((game.costs[r](1),)))
        yield draft.with_cost(r, Cost(cost.numbers[:-1], cost.is_list))


def _fewer_digits(draft: Draft) -> Iterator[Draft]:
    largest = max(draft.numbers)
    for size in (*range(1, 13), 20, 30, 60, 100, *(10**k for k in (3, 4, 6, 9, 12, 18))):
        rounded = _rounded(draft, divide(size, largest))
        yield rounded._replace(budget=rounded.budget or 1)


def _smaller_numbers(draft: Draft) -> Iterator[Draft]:
    for r, (numbers, is_list) in enumerate(draft.costs):
        for place, number in enumerate(numbers):
            if not number:
                continue
            for value in _below(number):
                before = [min(value, each) for each in numbers[:place]] if is_list else numbers[:place]
                yield draft.with_cost(r, Cost((*before, value, *numbers[place + 1 :]), is_list))
    yield from (draft._replace(budget=value) for value in _below(draft.budget))


def _simpler_groups(draft: Draft) -> Iterator[Draft]:
    groups = draft.groups
    for g, group in enumerate(groups):
        fewer_players = [Group(count, group.resources) for count in _below(group.players)]
        fewer_resources = [
            Group(group.players, tuple(r for r in group.resources if r != out)) for out in group.resources
        ]
        yield from (draft.with_groups([*groups[:g], new, *groups[g + 1 :]]) for new in fewer_players + fewer_resources)
    for g, h in permutations(range(len(groups)), 2):
        joined = Group(groups[g].players + groups[h].players, groups[g].resources)
        yield draft.with_groups([joined, *(group for i, group in enumerate(groups) if i not in (g, h))])


def _rounded(draft: Draft, scale: Exact) -> Draft:
    return draft.mapped(lambda number: math.floor(number * scale + Fraction(1, 2)))


def _below(number: Exact) -> Iterator[int]:
    whole = step = math.floor(number)
    while step:
        yield whole - step
        step //= 2 if step < 64 else 8
    yield whole
