"""At α ≥ φ, the golden ratio, every sequence of improving moves ends, for any curves.

Any player may make any move here. Groups only take moves away, so the result holds with any groups.
A place is a resource with a load up to its present one, and costs what its curve says at that load.
"""

from collections.abc import Callable
from fractions import Fraction

from proofs.logic.claims import Claim
from proofs.logic.processes import Process, Step
from proofs.logic.rules import Always, Ends, Hint
from proofs.logic.statements import Algebra
from proofs.logic.terms import Term, all_of, if_else, implies
from proofs.logic.vocabulary import one_if, real, resource, total
from proofs.model.controls import altered
from proofs.model.game import ALPHA, BUDGET, curve, improves, profile, share, times

x, y = profile("x", curves=True), profile("y", curves=True)
source, target = resource("source"), resource("target")
left, taken, attack = map(real, ["left", "taken", "attack"])

_GOLDEN = times(ALPHA, ALPHA) >= ALPHA + 1
_HIGH = times(ALPHA, BUDGET)
_MIDDLE, _LOW = _HIGH - BUDGET / 2, _HIGH / 2

MOVE = Step(name="move", chooses=[source, target], when=x.improving(source, target), then={x: x.move(source, target)})
MOVING = Process(name="improving moves", start={x: y}, steps=[MOVE])


def _over_places(part: Callable[[Term], Term]) -> Term:
    return total(lambda r: total(lambda load: part(curve(r, load)), up_to=x.load(r)))


def _excess(cost: Term) -> Term:
    return if_else(cost > _HIGH, cost - _HIGH, 0)


def _thresholds(cost: Term) -> Term:
    return one_if(cost > _LOW) + one_if(cost > _MIDDLE)


RANK = (
    _over_places(_excess),
    x.top + _over_places(_thresholds),
    x.top,
    _over_places(lambda cost: cost) + total(lambda p: share(p), up_to=x.tied),
)

# `left` and `taken` are the costs of the two places, and `attack` the mover's share before the move.
_SIGNS = [_GOLDEN, left >= 0, taken >= 0, attack >= 0]
_ORDER = Algebra(name="the thresholds are in order", given=[_GOLDEN], goal=(_LOW > 0) & (_LOW <= _MIDDLE))
_RAISING = Algebra(
    name="a move that raises the top lowers the excess, or crosses both thresholds downward",
    given=[*_SIGNS, attack <= BUDGET / 2, improves(left + attack, taken + BUDGET)],
    goal=all_of(taken < left, left > _MIDDLE, (left > _HIGH) | (taken <= _LOW)),
)
_ANY = Algebra(
    name="no move raises the excess, or crosses both thresholds upward",
    given=[*_SIGNS, attack <= BUDGET, improves(left + attack, taken)],
    goal=implies(taken > _HIGH, taken <= left) & implies(taken > _MIDDLE, left > _LOW),
)
_SHARED = Algebra(
    name="with at most half the attack, a move crosses no threshold upward",
    given=[*_SIGNS, attack <= BUDGET / 2, improves(left + attack, taken)],
    goal=implies(taken > _LOW, taken <= left),
)
_MOVE = {
    "left": curve(source, x.load(source)),
    "taken": curve(target, x.load(target) + 1),
    "attack": if_else(x.load(source) == x.top, share(x.tied), 0),
}

ENDS = Ends(
    name="improving moves end at α ≥ φ",
    given=[_GOLDEN],
    by=Always(name="moves keep the players", process=MOVING, invariants={"the same players": x.players == y.players}),
    rank=RANK,
    most=y.players,
    hints={"falls": Hint(using=[_ORDER, _RAISING(**_MOVE), _ANY(**_MOVE), _SHARED(**_MOVE)])},
)

GROUPS_GOLDEN = Claim(
    id="groups-golden",
    statement="At α ≥ φ, that is α² ≥ α + 1, every sequence of improving moves ends, for any costs that are not "
    "negative and never fall, whoever makes the moves and wherever they go.",
    conclusion=ENDS,
    controls=[
        altered(
            ENDS,
            "move: the rank falls",
            "the rank falls at α = 1.55",
            without=_GOLDEN,
            given=[ALPHA == Fraction(31, 20)],
        )
    ],
)
