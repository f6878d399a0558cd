"""The procedure of `lemma_existence` for one configuration and one pair of prices, mended as in the solver.

k′ and k″ range up to m + 1. The bounds of step 5 are counts of loads, which need no division by a coefficient.
"""

from collections.abc import Callable

from proofs.logic.statements import Instance, Lemma
from proofs.logic.terms import RESOURCES, Term, all_of, if_else, iff, implies, substituted
from proofs.logic.vocabulary import define, forall, integer, one_if, resource, table, there_is, total
from proofs.model import facts
from proofs.model.game import Profile, loads, profile
from proofs.paper import spreading
from proofs.paper.configurations import for_others, high_enough, low_enough, step_1
from proofs.paper.equilibria import Configuration
from proofs.paper.spreading import SPREADING, SPREADS, n, z

CONFIGURATION = M, k, k1, k2 = Configuration(*map(integer, ["M", "k", "k1", "k2"]))
r, load = resource("r"), integer("load")

IN_RANGE = [M >= 1, k >= 1, k < RESOURCES, k < k1, k1 <= k2, k2 <= RESOURCES + 1, for_others >= 0]


_fixed = define("fixed_load", [r], if_else(r <= k, M, if_else(r < k1, M - 1, M - 2)))


def _too_low(r: Term) -> Callable[[Term], Term]:
    return lambda load: one_if(~high_enough(r, load - 1))


def _allowed(r: Term) -> Callable[[Term], Term]:
    return lambda load: one_if(low_enough(r, load))


_least = define("b", [r], total(_too_low(r), up_to=M - 2))
_most = define("b′", [r], total(_allowed(r), up_to=M - 3))


def _bounds(name: str, bound: Callable[[Term], Term]) -> Profile:
    return Profile(define(name, [], loads(lambda r: if_else(r < k2, _fixed(r), bound(r))))())


LOWER, UPPER = _bounds("lower", _least), _bounds("upper", _most)

STEP_1 = list(step_1(CONFIGURATION).values())
STEPS_2_TO_6 = [
    forall(lambda r: implies(r < k2, _fixed(r) >= 0)),
    forall(lambda r: implies(r >= k2, (M >= 3) & (_least(r) <= _most(r)))),
    LOWER.players <= n,
    n <= UPPER.players,
]

# What steps 2 and 4 ask of the loads z.
OBEYS = forall(
    lambda r: if_else(
        r < k2, z.load(r) == _fixed(r), all_of(z.load(r) <= M - 3, high_enough(r, z.load(r)), low_enough(r, z.load(r)))
    )
)


def _counting(qualifies: Callable[[Term], Term], last: Term, *values: Term) -> list[Instance]:
    return [facts.COUNT_UP_TO(f=table(qualifies), last=last, v=value) for value in values]


_BOUNDS = Lemma(
    name="step 5: a load obeys step 4 exactly if it lies between b and b′",
    given=[for_others >= 0, M >= 3, load >= 0],
    goal=all_of(
        _least(r) >= 0,
        _most(r) >= 0,
        iff((_least(r) <= load) & (load <= _most(r)), all_of(load <= M - 3, high_enough(r, load), low_enough(r, load))),
    ),
    using=[*_counting(_too_low(r), M - 2, load, load + 1), *_counting(_allowed(r), M - 3, load, load - 1)],
)
_EACH = _BOUNDS(load=z.load(r)).for_every(r)
_AT_BOUNDS = {spreading.low.load: LOWER.load, spreading.high.load: UPPER.load, spreading.first: k2}
_WITHIN = substituted(spreading.WITHIN, _AT_BOUNDS)

_OBEYS = Lemma(
    name="loads within the bounds obey steps 2 and 4",
    given=[*IN_RANGE, *STEPS_2_TO_6[:2], _WITHIN],
    goal=OBEYS,
    using=[_EACH],
)
_COUNTS = Lemma(
    name="such loads have the configuration",
    given=[*IN_RANGE, OBEYS],
    goal=all_of(z.top == M, z.tied == k, z.at_least(M - 1) == k1 - 1),
    using=[facts.COUNT_FIRST(x=z, v=level, w=count) for level, count in ((M + 1, 0), (M, k), (M - 1, k1 - 1))],
)
_STABLE = Lemma(
    name="such loads are an equilibrium, by step 1",
    given=[*IN_RANGE, *STEP_1, OBEYS, _COUNTS.goal],
    goal=z.equilibrium,
    at=[1],
)
_SOUND = Lemma(
    name="loads within the bounds are an equilibrium of the configuration",
    given=[*IN_RANGE, *STEP_1, *STEPS_2_TO_6[:2], _WITHIN],
    goal=all_of(z.equilibrium, OBEYS, _COUNTS.goal),
    using=[_OBEYS, _COUNTS, _STABLE],
)

_SOLVED, _found = [_SOUND.goal, z.players == n], profile("found")
_ENDS, _DONE = (substituted(term, _AT_BOUNDS) for term in (SPREADING.ends, SPREADING.reachable & SPREADING.stopped))

FINDS_ONE = Lemma(
    name="once steps 1 to 6 pass, steps 7 and 8 end in an equilibrium of the configuration",
    given=[*IN_RANGE, *STEP_1, *STEPS_2_TO_6],
    goal=all_of(_ENDS, implies(_DONE, all_of(*_SOLVED)), there_is([z], *_SOLVED)),
    using=[SPREADS(low=LOWER, high=UPPER, first=k2).giving(_found), _SOUND, _SOUND(z=_found)],
)
PASSES_LATER_STEPS = Lemma(
    name="if some loads obey steps 2 and 4, steps 2 to 6 pass",
    given=[*IN_RANGE, OBEYS, z.players == n],
    goal=all_of(*STEPS_2_TO_6),
    using=[_EACH, facts.EXCHANGE(x=LOWER, y=z, r=0), facts.EXCHANGE(x=z, y=UPPER, r=0)],
)
