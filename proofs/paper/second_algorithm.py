"""The paper's second theorem: the procedure, tried for all configurations, prices and factors, finds the optimum."""

from proofs.logic.claims import Claim
from proofs.logic.statements import Lemma
from proofs.logic.terms import RESOURCES, Term, all_of, any_of, lift, substituted
from proofs.logic.vocabulary import exists, forall, resource, there_is
from proofs.model import facts
from proofs.model.game import ALPHA, congestion, profile, times
from proofs.paper.candidates import AMONG_CANDIDATES, LEAST_IS_CANDIDATE, MONOTONE
from proofs.paper.configurations import OF_OTHERS, OF_TOP, PASSES, PASSING_NEEDED, for_others, for_top
from proofs.paper.decreasing import SORTED
from proofs.paper.equilibria import EVEN_NEEDED, OWN, UNEVEN, Options, even_test, x
from proofs.paper.procedure import (
    CONFIGURATION,
    FINDS_ONE,
    IN_RANGE,
    OBEYS,
    PASSES_LATER_STEPS,
    STEP_1,
    STEPS_2_TO_6,
    M,
    k2,
)
from proofs.paper.spreading import n, z
from proofs.paper.termination import EXISTS

y, stable, r = profile("y"), profile("stable"), resource("r")


def _is_low_price(best: Term) -> Term:
    return exists(lambda r: (r >= k2) & exists(lambda load: congestion(r, load) == best, up_to=M - 2))


def _is_tried(best: Term, options: Options) -> Term:
    return any_of(*(applies & (price == best) for applies, price in options), _is_low_price(best))


_TRIED = [
    *IN_RANGE,
    M <= n,
    n <= times(RESOURCES, M),
    _is_tried(for_top, CONFIGURATION.on_maximum()),
    _is_tried(for_others, CONFIGURATION.below_maximum()),
]
_EVEN = all_of(M >= 1, n == times(RESOURCES, M), even_test(M))
_ACCEPTED = all_of(*_TRIED, *STEP_1, *STEPS_2_TO_6)
_SUCCEEDS = there_is([M], _EVEN) | there_is([*CONFIGURATION, for_top, for_others], _ACCEPTED)
_OF_X = dict(zip(CONFIGURATION, OWN, strict=True))
_NAMED = {variable.data.name: value for variable, value in _OF_X.items()}

_ALL_EQUAL = Lemma(
    name="if the test for equal loads passes, they are an equilibrium",
    given=[_EVEN, forall(lambda r: z.load(r) == M)],
    goal=z.equilibrium & (z.players == n),
    using=[facts.PLAYERS_EVEN(x=z, v=M), *(facts.COUNT_FIRST(x=z, v=v, w=w) for v, w in ((M, RESOURCES), (M + 1, 0)))],
    at=[1, RESOURCES],
)

_HAS_ITS_OWN = Lemma(
    name="a decreasing profile that passes steps 1 and 4 obeys its own configuration",
    given=[*UNEVEN, *PASSES],
    goal=substituted(OBEYS, _OF_X | {z.load: x.load}),
)
_LOW_PRICE = Lemma(
    name="the price of a resource from k″ on is among those tried",
    given=[x.decreasing, r >= OWN.k2, congestion(r, x.load(r) + 1) == for_top],
    goal=substituted(_is_low_price(for_top), _OF_X),
    at=[x.load(r) + 1],
)
_OWN_IS_TRIED = Lemma(
    name="its own configuration and best prices are among those tried",
    given=[*UNEVEN, x.players == n, OF_TOP, OF_OTHERS],
    goal=substituted(all_of(*_TRIED), _OF_X),
    using=[
        facts.TOP_OF_PLAYERS,
        facts.PLAYERS_AT_MOST(v=x.top),
        *(_LOW_PRICE(c_M=c).for_every(r) for c in (for_top, for_others)),
    ],
)
_OWN_PASSES = Lemma(
    name="the configuration of a decreasing equilibrium with unequal loads passes, at some tried prices",
    given=[*UNEVEN, x.equilibrium, x.players == n],
    goal=there_is([for_top, for_others], substituted(_ACCEPTED, _OF_X)),
    using=[
        PASSING_NEEDED().giving(for_top, for_others),
        _HAS_ITS_OWN,
        _OWN_IS_TRIED,
        PASSES_LATER_STEPS(**_NAMED, z=x),
    ],
    at=[(for_top, for_others)],
)
_UNEVEN_FOUND = Lemma(
    name="a decreasing equilibrium with unequal loads is not missed",
    given=_OWN_PASSES.given,
    goal=_SUCCEEDS,
    using=[_OWN_PASSES().giving(for_top, for_others)],
    at=[(*OWN, for_top, for_others)],
)
_EVEN_FOUND = Lemma(
    name="nor is one with equal loads",
    given=[*EVEN_NEEDED.given, x.players == n],
    goal=_SUCCEEDS,
    using=[EVEN_NEEDED, facts.PLAYERS_EVEN(v=x.top)],
    at=[(x.top,)],
)
_SORTED = Lemma(
    name="at any α, if there is an equilibrium there is a decreasing one",
    given=[y.equilibrium],
    goal=there_is([x], x.decreasing, x.equilibrium, x.players == y.players),
    using=[
        SORTED().giving(x),
        EXISTS(α=2, n=y.players).giving(stable),
        SORTED(α=2, y=stable).giving(z),
        MONOTONE(x=z, β=lift(2)),
    ],
)
_SOMEONE = Lemma(
    name="with a player, some load is positive",
    given=[x.players >= 1],
    goal=x.top >= 1,
    using=[facts.PLAYERS_AT_MOST(v=0)],
)
_FINDS_ANY = Lemma(
    name="if an equilibrium exists, the test for equal loads or one tried choice passes",
    given=[y.equilibrium, y.players == n, n >= 1],
    goal=_SUCCEEDS,
    using=[_SORTED().giving(x), _UNEVEN_FOUND, _EVEN_FOUND, _SOMEONE],
)

SECOND_ALGORITHM = Claim(
    id="second-algorithm",
    statement="With linear costs, no groups and n ≥ 1 players, the tests of the paper's second algorithm, mended, are "
    "right. If a configuration passes them, steps 7 and 8 end in an α-equilibrium of that configuration. "
    "Conversely, the configuration of any decreasing α-equilibrium with unequal loads passes, at some listed prices. "
    "If an α-equilibrium exists, the test for equal loads passes, or one of the listed configurations and prices does. "
    "Every α-equilibrium is one at a candidate β ≤ α, so the least α is among the candidates.",
    paper="lemma_existence and the theorem after it",
    conclusion=[
        FINDS_ONE,
        PASSES_LATER_STEPS,
        _OWN_PASSES,
        _ALL_EQUAL,
        _FINDS_ANY,
        AMONG_CANDIDATES,
        LEAST_IS_CANDIDATE,
    ],
    controls=[
        Lemma(
            name="an equilibrium at α is an exact one",
            given=[x.equilibrium, ALPHA <= 2],
            goal=substituted(x.equilibrium, {ALPHA: lift(1)}),
        ),
        _ALL_EQUAL.without(_EVEN, "equal loads are always an equilibrium"),
        Lemma(name="loads that obey steps 2 and 4 need no step 1", given=[*IN_RANGE, OBEYS], goal=z.equilibrium),
    ],
)
