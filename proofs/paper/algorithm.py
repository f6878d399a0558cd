"""Algorithm 1 as a process, for n players. Its state is the profile x; the rest is book-keeping that no step reads.

`before` is the equilibrium into which the last player arrived, and `deviations` counts the moves since. One player is
watched from that arrival on: she may be any, sits on `seat`, and has made `moves` of those moves.
"""

from proofs.logic.processes import Process, Step
from proofs.logic.terms import all_of, if_else
from proofs.logic.vocabulary import integer, one_if, resource, variable
from proofs.model.game import profile
from proofs.model.sized import vector

x, before = profile("x"), profile("before")
source, target, seat, watched = map(resource, ["source", "target", "seat", "watched"])
n, deviations, moves = map(integer, ["n", "deviations", "moves"])

arrived, moved = x.arrive(target), x.move(source, target)
chosen = variable("she_is_chosen", "Bool")  # among the players on the source
_hers = (seat == source) & (chosen | (x.load(source) == 1))

ARRIVE = Step(
    name="arrival",
    chooses=[target, watched],
    when=all_of(x.equilibrium, x.players < n, x.best_arrival(target)),
    then={x: arrived, before: x, deviations: 0, seat: if_else(x.load(watched) >= 1, watched, target), moves: 0},
)
DEVIATE = Step(
    name="deviation",
    chooses=[source, target, chosen],
    when=x.next_move(source, target),
    then={x: moved, deviations: deviations + 1, seat: if_else(_hers, target, seat), moves: moves + one_if(_hers)},
)
ALGORITHM_1 = Process(
    name="Algorithm 1",
    parameters=[n],
    start={x: vector(), before: vector(), deviations: 0, seat: 1, moves: 0},
    steps=[ARRIVE, DEVIATE],
)
