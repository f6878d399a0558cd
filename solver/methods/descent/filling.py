"""Seating players in the cheapest places, with no loop over the players."""

from collections.abc import Callable, Sequence
from heapq import heapify, heappop, heapreplace

from solver.curves import CostFunction
from solver.numbers.field import Exact


def fill(
    costs: Sequence[CostFunction],
    loads: Sequence[int],
    players: int,
    cap: int,
    go_on: Callable[[], bool] = lambda: True,
) -> list[int]:
    """The loads after `players` more take, in turn, the cheapest place up to load `cap`. They must fit.

    Places are taken in blocks. While a block for each open resource would not seat everyone, the block whose last
    place is cheapest is certain to be taken whole. So each round halves the players who are left, in O(m log m).
    Only the order of the costs matters. Once `go_on` says no, the remaining players are spread evenly.
    """
    result = list(loads)

    def block(r: int, size: int) -> tuple[Exact, int, int]:
        end = min(cap, result[r] + size)
        return costs[r](end), r, end

    while players:
        room = [r for r, load in enumerate(result) if load < cap]
        if not go_on():
            return _spread(result, room, players, cap)
        size = max(1, players // (2 * len(room)))
        heapify(blocks := [block(r, size) for r in room])
        while players > (size - 1) * len(blocks):
            _, r, end = blocks[0]
            players, result[r] = players - (end - result[r]), end
            if end < cap:
                heapreplace(blocks, block(r, size))
            else:
                heappop(blocks)
    return result


def _spread(loads: list[int], room: Sequence[int], players: int, cap: int) -> list[int]:
    """Even shares, as far as the cap allows. The fullest resources come first, so the others take what is left."""
    for served, r in enumerate(sorted(room, key=loads.__getitem__, reverse=True)):
        share = min(cap - loads[r], players // (len(room) - served))
        loads[r] += share
        players -= share
    return loads
