"""The choices of Algorithm 1 are those that the paper prints, and each of them can be made."""

from proofs.logic.statements import Lemma
from proofs.logic.terms import implies
from proofs.logic.vocabulary import forall, integer, one_if, resource, table, there_is
from proofs.model import facts
from proofs.model.game import profile

x, source, target = profile("x"), resource("source"), resource("target")
first, best = integer("first"), integer("best")

DEAREST_UNHAPPY = x.unhappy(source) & forall(lambda r: implies(x.unhappy(r), x.goes_first(source, r)))
_as_printed = DEAREST_UNHAPPY & x.best_response(source, target)

AS_PRINTED = Lemma(
    name="lines 5 to 9 as printed give the next move", given=[_as_printed], goal=x.next_move(source, target)
)
OBEYS_THE_LINES = Lemma(name="the next move obeys lines 5 to 9", given=[x.next_move(source, target)], goal=_as_printed)

_EVERYWHERE = table(lambda r: 1)
CAN_ARRIVE = Lemma(
    name="a new player has a first cheapest resource",
    goal=there_is([target], x.best_arrival(target)),
    using=[facts.FIRST_BEST(f=table(lambda r: x.arrival_cost(r)), g=_EVERYWHERE).giving(best)],
    at=[1],
)
CAN_RESPOND = Lemma(
    name="a player has a first best response",
    goal=there_is([target], x.best_response(source, target)),
    using=[facts.FIRST_BEST(f=table(lambda u: x.deviation_cost(source, u)), g=_EVERYWHERE).giving(best)],
)
_SOMEONE_MOVES = Lemma(
    name="outside an equilibrium, some unhappy player goes first",
    given=[~x.equilibrium],
    goal=there_is([source], DEAREST_UNHAPPY),
    using=[facts.LAST_BEST(f=table(lambda r: -x.cost(r)), g=table(lambda r: one_if(x.unhappy(r)))).giving(first)],
)
CAN_DEVIATE = Lemma(
    name="outside an equilibrium, lines 5 to 9 give a move",
    given=[~x.equilibrium],
    goal=there_is([source, target], x.next_move(source, target)),
    using=[
        _SOMEONE_MOVES().giving(first),
        CAN_RESPOND(source=first).giving(best),
        AS_PRINTED(source=first, target=best),
    ],
)

CHOICES = (AS_PRINTED, OBEYS_THE_LINES, CAN_ARRIVE, CAN_RESPOND, CAN_DEVIATE)
