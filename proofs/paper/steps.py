"""The small lemmas on one step of Algorithm 1. The paper states them at K; they are proved for every α ≥ 1.

A player is represented by her resource. Player i goes from `source` to `target`; player j is on `other`.
"""

from proofs.logic.claims import Claim
from proofs.logic.rules import Always, Hint
from proofs.logic.statements import Lemma
from proofs.logic.tables import CaseTable, Row, at_most
from proofs.logic.terms import Term, all_of, iff
from proofs.logic.vocabulary import forall, resource
from proofs.model.game import Profile, profile
from proofs.paper.algorithm import ALGORITHM_1, arrived, moved, source, target, x

M = x.top
other, r = resource("other"), resource("r")

ARRIVAL = [x.decreasing, x.best_arrival(target)]
DEVIATION = [x.decreasing, x.next_move(source, target)]

ARRIVAL_KEEPS = Lemma(name="an arrival keeps loads decreasing", given=ARRIVAL, goal=arrived.decreasing)
DEVIATION_KEEPS = Lemma(name="a deviation keeps loads decreasing", given=DEVIATION, goal=moved.decreasing)
DECREASING = Always(
    name="loads always decrease",
    process=ALGORITHM_1,
    invariants={"loads decrease": x.decreasing},
    hints={"arrival": Hint(using=[ARRIVAL_KEEPS]), "deviation": Hint(using=[DEVIATION_KEEPS])},
)

DECREASING_INVARIANT = Claim(
    id="decreasing-invariant",
    statement="Every profile that occurs in Algorithm 1 has decreasing loads.",
    paper="asserted after alg:approxnash",
    conclusion=[DECREASING, ARRIVAL_KEEPS, DEVIATION_KEEPS],
    controls=[
        Lemma(
            name="any cheapest arrival keeps loads decreasing",
            given=[x.decreasing, forall(lambda u: x.arrival_cost(target) <= x.arrival_cost(u))],
            goal=arrived.decreasing,
        ),
        Lemma(
            name="any unhappy player's best response keeps loads decreasing",
            given=[x.decreasing, x.improving(source, target), x.best_response(source, target)],
            goal=moved.decreasing,
        ),
    ],
)

DEVIATION_DIFFERS = CaseTable(
    name="deviation costs differ",
    given=[x.load(other) >= 1, x.load(source) >= x.load(other), r != source, r != other],
    whenever=x.deviation_cost(source, r) != x.deviation_cost(other, r),
    columns={"ℓ(r)": x.load(r), "ℓ(x_i)": x.load(source), "ℓ(x_j)": x.load(other)},
    rows=(
        Row(M - 1, M, at_most(M - 1)),
        Row(M - 2, M, at_most(M), when=x.sole_maximum(source) & (other != source)),
    ),
    exact=True,
)

_curved = profile("x", curves=True)
_DEAREST_MOVES = Lemma(
    name="of two players on the top, or two below it, the dearer has every improving move of the other",
    given=[
        _curved.load(source) >= 1,
        iff(_curved.load(source) == M, _curved.load(other) == M),
        _curved.cost(other) <= _curved.cost(source),
        _curved.improving(other, r),
    ],
    goal=_curved.improving(source, r),
)

DEVIATION_COST = Claim(
    id="deviation-cost",
    statement="With linear costs, two players on different resources face different costs for a third exactly in the "
    "lemma's two cases. The paper omits “on different resources”; see `paper-slips`. With any cost curves, of two "
    "players on the top, or two below it, the dearer has every improving move of the other.",
    paper="lemma_deviation",
    conclusion=[DEVIATION_DIFFERS, _DEAREST_MOVES],
    controls=[DEVIATION_DIFFERS.lemma(without=DEVIATION_DIFFERS.rows[1], name="only the first case occurs")],
)

_ONE_BELOW = Lemma(
    name="a move to a load one lower does not pay",
    given=[x.decreasing, x.load(r) == x.load(source) - 1],
    goal=(x.deviation_cost(source, r) >= x.cost(source)) & ~x.improving(source, r),
)

ONE_BELOW = Claim(
    id="one-below",
    statement="With linear costs and decreasing loads, no player wants to move to a resource whose load is one below "
    "her own.",
    paper="lemma_load-1",
    conclusion=[_ONE_BELOW],
    controls=[_ONE_BELOW.without(x.decreasing, "it holds in any profile")],
)

_SAME_LOAD = moved.load(r) == moved.load(source)
_PREFERS = Lemma(
    name="the vacated resource is at least as cheap, and has the lower index",
    given=[*DEVIATION, moved.improving(other, r), _SAME_LOAD],
    goal=all_of(other != source, moved.deviation_cost(other, source) <= moved.deviation_cost(other, r), source <= r),
)

PREFERS_VACATED = Claim(
    id="prefers-vacated",
    statement="With linear costs, after a deviation from decreasing loads, a player who wants a resource with the "
    "vacated one's load prefers the vacated one.",
    paper="lemma_x_i_preference",
    conclusion=[_PREFERS],
    controls=[_PREFERS.without(_SAME_LOAD, "she prefers it to a resource of any load")],
)


def _equal_load(step: str, given: list[Term], after: Profile, slack: int = 0) -> Lemma:
    return Lemma(
        name=f"after {step}, players at the new load{' or one below' * slack} are happy",
        given=[*given, after.load(other) <= after.load(target), after.load(other) >= after.load(target) - slack],
        goal=~after.unhappy(other),
    )


EQUAL_LOAD = Claim(
    id="equal-load",
    statement="With linear costs, after a step from decreasing loads, every player whose load equals that of the new "
    "or deviating player is happy.",
    paper="lemma_equal_load",
    conclusion=[
        _equal_load("an arrival", ARRIVAL, arrived),
        _equal_load("a deviation", DEVIATION, moved),
    ],
    controls=[_equal_load("an arrival", ARRIVAL, arrived, slack=1)],
)
