"""The while-loop of Algorithm 1 as five phases, each with invariants and a rank. docs/termination.md walks through it.

A resource that has lost players since `before` has holes. The provers and the fuzzer both read this file.
"""

from collections.abc import Callable

from proofs.logic.rules import EVERY, Case
from proofs.logic.terms import RESOURCES, Term, all_of, if_else, implies
from proofs.logic.vocabulary import define, forall, integer, total
from proofs.model.game import BUDGET, congestion, improves
from proofs.paper.algorithm import ARRIVE, DEVIATE, before, moves, seat, source, target, x

EMPTY, PEAK, TWO_LEVELS, UNWINDING = "empty", "peak", "two-levels", "unwinding"
LEVELLING, FILLING = "levelling", "filling"


def _only(allowed: Callable[[Term, Term], Term]) -> Term:
    """Every improving move is of this kind, by the loads at its start and its end."""
    return forall(lambda r, u: implies(x.improving(r, u), allowed(x.load(r), x.load(u))))


def _upward(start: Term, end: Term) -> Term:
    return all_of(start <= end, end >= x.top - 2, end <= x.top - 1)


def _only_holes_are_cheap(level: Term) -> Term:
    """The newcomer preferred the peak, one above `level`, to every resource that was two or more below that level."""
    peak = congestion(1, level + 1) + BUDGET
    return forall(lambda r: implies(before.load(r) <= level - 2, congestion(r, before.load(r) + 1) >= peak))


# How many players a resource lacks to be back at its earlier load, counting up to one below `level` only.
_r, _level = integer("r"), integer("level")
_GOAL = define("earlier_load", [before, _r, _level], if_else(before.load(_r) < _level - 1, before.load(_r), _level - 1))
_MISSING = _GOAL(before, _r, _level) - x.load(_r)
_LACKS = define("holes_on", [x, _r, _level], if_else(_MISSING > 0, _MISSING, 0))
_SHORTFALL = define("holes", [x, _level], total(lambda r: _LACKS(x, r, _level)))


def _holes(level: Term, statement: Callable[[Term, Term], Term]) -> Term:
    """A statement on the price of each hole below `level`, and on each resource."""

    def price(hole: Term) -> Term:
        return congestion(hole, x.load(hole) + 1)

    return forall(lambda hole, r: implies(_LACKS(x, hole, level) >= 1, statement(price(hole), r)))


def _dear_below_peak(price: Term, r: Term) -> Term:
    cost, level = congestion(r, x.load(r)), x.top - 1
    return implies(x.load(r) == level, improves(price, cost)) & implies(x.load(r) < level, price >= cost)


def _stays(r: Term) -> Term:
    return ~improves(congestion(r, x.top) + BUDGET / 2, congestion(1, x.top + 1) + BUDGET)


PHASES = {
    EMPTY: {"nobody is there": forall(lambda r: x.load(r) == 0)},
    PEAK: {
        "the peak is alone": x.tied == 1,
        "other players move upward": _only(lambda start, end: (start == x.top) | _upward(start, end)),
        "only holes are cheap": _only_holes_are_cheap(x.top - 1),
        "holes are dear": _holes(x.top - 1, _dear_below_peak),
        "holes are few": x.at_least(x.top - 1) >= _SHORTFALL(x, x.top - 1) + 1,
    },
    TWO_LEVELS: {"the top is shared": x.tied >= 2, "moves go upward": _only(_upward)},
    UNWINDING: {
        "no way back to the peak": forall(lambda r: implies(x.load(r) == x.top, _stays(r))),
        "other players join the top": _only(lambda start, end: (start == x.top) | (end == x.top - 1)),
        "only holes are cheap": _only_holes_are_cheap(x.top),
        "holes are dear": _holes(x.top, lambda price, r: implies(x.load(r) == x.top, price >= congestion(r, x.top))),
        "holes are few": x.tied >= _SHORTFALL(x, x.top) + 2,
    },
    LEVELLING: {
        "only a sole top steps down": _only(lambda start, end: all_of(start == x.top, x.tied == 1, end == x.top - 2))
    },
    FILLING: {"moves join the top": _only(lambda start, end: (start <= end) & (end == x.top - 1))},
}

_ROOM_ON_TWO_LEVELS = 2 * (RESOURCES - x.tied) + RESOURCES - x.at_least(x.top - 1)
RANKS = {
    PEAK: _ROOM_ON_TWO_LEVELS,
    TWO_LEVELS: _ROOM_ON_TWO_LEVELS,
    UNWINDING: RESOURCES + x.tied - 4,
    LEVELLING: RESOURCES - 1,
    FILLING: RESOURCES - x.tied,
}

from_top, to = x.load(source) == x.top, x.load(target)

CASES = (
    Case(EVERY, None, EMPTY),
    Case(EVERY, ARRIVE, PEAK, to == x.top),
    Case(EVERY, ARRIVE, LEVELLING, to == x.top - 2),
    Case(EVERY, ARRIVE, FILLING, (to == x.top - 1) | (to <= x.top - 3)),
    Case(PEAK, DEVIATE, PEAK, ~from_top & (to == x.top - 2)),
    Case(PEAK, DEVIATE, TWO_LEVELS, ~from_top & (to == x.top - 1)),
    Case(PEAK, DEVIATE, FILLING, from_top & (to == x.top - 2)),
    Case(PEAK, DEVIATE, UNWINDING, from_top & (to <= x.top - 3)),
    Case(TWO_LEVELS, DEVIATE, TWO_LEVELS),
    Case(UNWINDING, DEVIATE, UNWINDING, from_top & (to <= x.top - 2)),
    Case(UNWINDING, DEVIATE, FILLING, ~from_top),
    Case(LEVELLING, DEVIATE, FILLING),
    Case(FILLING, DEVIATE, FILLING),
)

# How many moves the player on `seat` may have made since the arrival.
_on_top = x.load(seat) == x.top
_only_to_top = forall(lambda u: implies(x.improving(seat, u), x.load(u) == x.top - 1))
MOVE_BUDGETS = {
    PEAK: (moves == 0) | ((moves == 1) & (x.load(seat) == x.top - 1)),
    TWO_LEVELS: (moves == 0) | ((moves == 1) & _only_to_top) | _on_top,
    UNWINDING: (moves <= 1) | (~_on_top & _only(lambda start, _: start == x.top)),
    LEVELLING: moves == 0,
    FILLING: (moves <= 1) | _on_top,
}
