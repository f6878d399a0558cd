"""The least α or ε: close boxes against the best profile so far, and take each better profile that turns up."""

from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from solver.game import Game, Loads, scaled_game
from solver.methods.bounds import Bounds, TimeUp
from solver.methods.boxes.box import Box, Span, whole_box
from solver.methods.boxes.closing import Closed, Closer
from solver.methods.boxes.ladders import Ladders
from solver.methods.descent.run import descend
from solver.numbers.field import K
from solver.stability import Evaluation, evaluate

_MOVES = 8  # from the descent's profile; more seldom find a better one


def search_boxes(game: Game, bounds: Bounds) -> None:
    """Narrow the bounds until they are settled, or the time is up. Every player must be free to use every resource."""
    with suppress(TimeUp):
        for profile in _quick_profiles(game, bounds):
            bounds.consider(profile)
            if bounds.settled:
                return
            bounds.watch()
        close_all(game, bounds)


def _quick_profiles(game: Game, bounds: Bounds) -> Iterator[Evaluation]:
    """The descent, and the best moves from there until a profile returns. One of those is often the optimum."""
    loads, seen = descend(game, Fraction(1), bounds.go_on), set[Loads]()
    while loads not in seen and len(seen) < _MOVES:
        seen.add(loads)
        yield (profile := evaluate(game, loads))
        assert profile.move is not None
        moved = list(loads)
        moved[profile.move.source] -= 1
        moved[profile.move.target] += 1
        loads = tuple(moved)
    if not bounds.additive and bounds.upper > K:  # closing a box needs α ≤ 2
        yield evaluate(game, descend(game, K, bounds.go_on))


def close_all(game: Game, bounds: Bounds) -> None:
    """Settle bounds that have a profile already, with α ≤ 2 unless they are additive. Raises TimeUp.

    A box that is closed stays so when the upper bound falls. Going breadth first lets it fall early.
    """
    scaled = scaled_game(game)
    closer = Closer(game, Ladders(bounds.watched(scaled.costs), scaled.integral), additive=bounds.additive)

    def closes(box: Box) -> bool:
        """A point is made to close, by taking its profiles until none is better."""
        while not bounds.settled:
            bounds.watch()
            assert not isinstance(bounds.upper, float)
            found = closer.examine(box, bounds.upper)
            if found is None or isinstance(found, Closed):
                return found is not None
            before = bounds.upper
            bounds.consider(evaluate(game, found))
            assert bounds.upper < before
        return True

    assert bounds.best is not None
    origin = max(bounds.best.loads)  # the best top load is mostly near the descent's
    pending = deque([whole_box(game.players, game.resources)])
    while pending and not bounds.settled:
        if closes(box := pending.popleft()):
            continue
        low, high = box.M
        pivot = box.M.pivot(origin)
        if low < high and closes(box.at(pivot)):
            sides = (Span(low, pivot - 1), Span(pivot + 1, high))
            pending.extend(box._replace(M=side) for side in sides if side.low <= side.high)
        else:
            pending.extend(box.split(*box.count_split()))
    if not bounds.settled:
        assert not isinstance(bounds.upper, float)
        bounds.lower = bounds.upper
