"""K suffices for any costs: the descent keeps its invariants, ends, and stops only in an equilibrium."""

from fractions import Fraction

from proofs.beyond.descent import (
    BEST_BELOW,
    CASES,
    CHEAPEST,
    DESCENT,
    PHASES,
    SETTLED,
    M,
    is_bad,
    is_dearest,
    n,
    now,
    one,
    second,
    source,
    target,
    then,
    two,
    x,
)
from proofs.logic.claims import Claim
from proofs.logic.rules import Always, Ends, Finds, Hint
from proofs.logic.statements import Algebra, Instance, Lemma
from proofs.logic.terms import ROOT, Term, all_of, implies
from proofs.logic.vocabulary import exists, forall, integer, one_if, real, resource, table, there_is, total
from proofs.model import facts
from proofs.model.controls import altered
from proofs.model.game import ALPHA, BUDGET, improves, share, times
from proofs.paper.constant import NO_CYCLE
from proofs.paper.termination import NOBODY

r, level, best = resource("r"), integer("level"), integer("best")
cost, price, high, low = map(real, ["cost", "price", "high", "low"])

_AT_K = ALPHA >= ROOT
_THIRD = Algebra(
    name="for α ≥ K, a third of the attack does not undo an improving move from a sole top",
    given=[_AT_K, cost >= BUDGET, improves(cost, price)],
    goal=~improves(price + share(3), cost),
)
_SQUARES = Algebra(
    name="a move down two levels lowers the sum of squares",
    given=[low + 2 <= high],
    goal=times(high - 1, high - 1) + times(low + 1, low + 1) < times(high, high) + times(low, low),
)


def _three_on_top(r: Term) -> Instance:
    return facts.COUNT_THREE(x=x, v=M, r=r, u=one, w=two)


_NO_RETURN = "settled → settled, case 4: no place is a bargain"
SETTLES = Always(
    name="the descent keeps its invariants",
    given=[_AT_K, n >= 0],
    process=DESCENT,
    invariants={"at most n players": x.players <= n},
    phases=PHASES,
    cases=CASES,
    hints={
        "start → settled: at most": Hint(using=[NOBODY]),
        "case 1: no place": Hint(using=[_three_on_top(source)]),
        "case 3: the top holds": Hint(using=[_THIRD(cost=now(source) + BUDGET, price=then(target))]),
        _NO_RETURN: Hint(using=[NO_CYCLE(on_top=now(source), risen=now(second), vacated=then(target))]),
    },
)
ENDS = Ends(
    name="the descent ends",
    by=SETTLES,
    rank=[n - x.players, total(lambda r: times(x.load(r), x.load(r)))],
    most=n,
    hints={
        f"case {case}: the rank": Hint(
            using=[_SQUARES(high=x.load(second if case == 4 else source), low=x.load(target))]
        )
        for case in (1, 2, 3, 4)
    },
)


def _first_best(key: Term, candidates: Term) -> Instance:
    return facts.FIRST_BEST(f=key, g=candidates).giving(best)


_CAN_SEAT = Lemma(
    name="some place is cheapest",
    goal=there_is([target], CHEAPEST),
    using=[_first_best(table(lambda r: then(r)), table(lambda r: 1))],
    at=[1],
)
_DEAREST = Lemma(
    name="a level that is in use has a dearest resource",
    goal=there_is([r], implies(exists(lambda u: x.load(u) == level), is_dearest(r, level))),
    using=[_first_best(table(lambda r: -now(r)), table(lambda r: one_if(x.load(r) == level)))],
    at=[1],
)
_CAN_DESCEND = Lemma(
    name="the resources two levels down, if any, have a best response among them",
    goal=there_is([target], implies(exists(lambda u: x.load(u) <= M - 2), BEST_BELOW)),
    using=[_first_best(table(lambda u: x.deviation_cost(source, u)), table(lambda u: one_if(x.load(u) <= M - 2)))],
    at=[1],
)
_NOT_BAD = Lemma(
    name="if a resource one level down is not bad, it can be named",
    goal=there_is([r], implies(exists(lambda u: (x.load(u) == M - 1) & ~is_bad(u)), (x.load(r) == M - 1) & ~is_bad(r))),
    at=[1],
)
_GOES_ON = Lemma(
    name="if the dearest top resource has an improving move down, one of the four cases applies",
    given=[x.players >= n, is_dearest(source, M), BEST_BELOW, x.improving(source, target)],
    goal=~DESCENT.stopped,
    using=[_DEAREST(level=M - 1).giving(second), _NOT_BAD().giving(best)],
    at=[(source, target, best), (source, target, second)],
)
_CONTENT = Lemma(
    name="if it has none, nobody has any improving move",
    given=[
        *PHASES[SETTLED].values(),
        is_dearest(source, M),
        forall(lambda u: implies(x.load(u) <= M - 2, BEST_BELOW & ~x.improving(source, target))),
    ],
    goal=x.equilibrium,
    using=[_three_on_top(r).for_every(r)],
)
_SOLVED = [x.equilibrium, x.players == n]
_STOPS = Lemma(
    name="the descent stops only with all players in equilibrium",
    given=[*PHASES[SETTLED].values(), x.players <= n, DESCENT.stopped],
    goal=all_of(*_SOLVED),
    using=[
        _CAN_SEAT().giving(best),
        facts.TOP_ATTAINED(x=x),
        _DEAREST(level=M).giving(source),
        _CAN_DESCEND().giving(target),
        _GOES_ON,
        _CONTENT,
    ],
)
FINDS = Finds(
    name="the descent finds an equilibrium at α ≥ K", by=ENDS, result=_SOLVED, hints={"settled": Hint(using=[_STOPS])}
)

EXISTENCE_ANY_COSTS = Claim(
    id="existence-any-costs",
    statement="Every game without groups has a K-approximate equilibrium, for any costs that are not negative and "
    "never fall. The descent ends in one.",
    conclusion=FINDS,
    controls=[
        altered(SETTLES, _NO_RETURN, f"at α = 1.19, {_NO_RETURN}", without=_AT_K, given=[ALPHA == Fraction(119, 100)]),
        _CONTENT.without(PHASES[SETTLED]["the top holds"], "the top holds by itself"),
    ],
)
