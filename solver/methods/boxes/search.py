"""The least α or ε: close boxes against the best profile so far, and take each better profile that turns up."""

from collections import deque
from contextlib import suppress
from fractions import Fraction

from solver.game import Game, scaled_game
from solver.methods.bounds import Bounds, TimeUp
from solver.methods.boxes.box import Box, Span, whole_box
from solver.methods.boxes.closing import Closed, Closer
from solver.methods.boxes.levels import Levels
from solver.methods.descent.run import descend
from solver.numbers.field import K
from solver.stability import evaluate


def search_boxes(game: Game, bounds: Bounds) -> None:
    """Narrow the bounds until they are settled, or the time is up. Every player must be free to use every resource."""
    bounds.consider(evaluate(game, descend(game, Fraction(1), bounds.go_on)))
    with suppress(TimeUp):
        if not bounds.settled and not bounds.additive and bounds.upper > K:  # closing a box needs α ≤ 2
            bounds.watch()
            bounds.consider(evaluate(game, descend(game, K, bounds.go_on)))
        if not bounds.settled:
            bounds.watch()
            _close_all(game, bounds)


def _close_all(game: Game, bounds: Bounds) -> None:
    """A box that is closed stays so when the bound falls. Going breadth first lets it fall early."""
    scaled = scaled_game(game)
    closer = Closer(game, Levels(bounds.watched(scaled.costs), scaled.integral), additive=bounds.additive)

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
