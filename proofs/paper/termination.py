"""The main theorem and its corollaries, from the phases."""

from collections.abc import Iterator
from fractions import Fraction

from proofs.logic.claims import Claim
from proofs.logic.computations import Computation
from proofs.logic.rules import Always, Ends, Finds, Hint
from proofs.logic.statements import Lemma
from proofs.logic.terms import RESOURCES, ROOT, Term, all_of, any_of, implies
from proofs.logic.vocabulary import resource, there_is
from proofs.model import facts
from proofs.model.choices import CAN_ARRIVE, CAN_DEVIATE
from proofs.model.controls import altered
from proofs.model.game import ALPHA, EPSILON, congestion
from proofs.model.sized import vector
from proofs.paper.algorithm import ALGORITHM_1, ARRIVE, DEVIATE, arrived, deviations, moves, n, seat, target, x
from proofs.paper.constant import NO_CYCLE
from proofs.paper.phases import (
    CASES,
    EMPTY,
    FILLING,
    LEVELLING,
    MOVE_BUDGETS,
    PEAK,
    PHASES,
    RANKS,
    TWO_LEVELS,
    UNWINDING,
)
from proofs.paper.steps import ARRIVAL, DECREASING
from solver import CycleError, Game, incremental_equilibrium

r = resource("r")

# One step of the proof would fail on the 3-cycle, which needs α < K, five players and three resources.
_NO_CYCLE = any_of(ALPHA >= ROOT, n <= 4, RESOURCES <= 2)
_CYCLE_STEP = "peak → unwinding: no way back to the peak"
_CYCLE = NO_CYCLE(
    on_top=congestion(1, x.top), risen=congestion(r, x.top - 1), vacated=congestion(target, x.load(target) + 1)
)

NOBODY = Lemma(
    name="the empty profile has no players",
    goal=vector().players == 0,
    using=[facts.PLAYERS_AT_MOST(x=vector(), v=0)],
)
AT_MOST_N = Always(
    name="at most n players arrive",
    given=[n >= 0],
    process=ALGORITHM_1,
    invariants={"at most n players": x.players <= n},
    hints={"start": Hint(using=[NOBODY])},
)
IN_PHASES = Always(
    name="the loop is always in one of its phases",
    given=[_NO_CYCLE],
    process=ALGORITHM_1,
    assuming=[DECREASING, AT_MOST_N],
    phases=PHASES,
    cases=CASES,
    hints={
        _CYCLE_STEP: Hint(using=[_CYCLE.for_every(r)]),
        "holes are dear": Hint(at=[2]),  # the peak's own cost is bounded by its neighbour's
    },
)
ENDS = Ends(
    name="Algorithm 1 ends at α ≥ K, and at any α if n ≤ 4 or m ≤ 2", by=IN_PHASES, rank=n - x.players, ranks=RANKS
)


def _instead(name: str, *given: Term) -> Lemma:
    """The step that excludes the cycle, with other premises in place of the one that it needs."""
    return altered(IN_PHASES, _CYCLE_STEP, name, without=_NO_CYCLE, given=given)


# For each invariant, a lemma that is false without it.
_NEEDED_BY = {
    (PEAK, "the peak is alone"): "peak: the cases are complete",
    (PEAK, "other players move upward"): "peak: the cases are complete",
    (PEAK, "only holes are cheap"): "peak → unwinding: only holes are cheap",
    (PEAK, "holes are dear"): _CYCLE_STEP,
    (PEAK, "holes are few"): "peak → unwinding: holes are few",
    (TWO_LEVELS, "the top is shared"): "two-levels → two-levels: moves go upward",
    (TWO_LEVELS, "moves go upward"): "two-levels → two-levels: the top is shared",
    (UNWINDING, "no way back to the peak"): "unwinding: the cases are complete",
    (UNWINDING, "other players join the top"): "unwinding → filling: moves join the top",
    (UNWINDING, "only holes are cheap"): "unwinding → unwinding: other players join the top",
    (UNWINDING, "holes are dear"): "unwinding → unwinding: other players join the top",
    (UNWINDING, "holes are few"): "unwinding → unwinding: no way back to the peak",
    (LEVELLING, "only a sole top steps down"): "levelling → filling: moves join the top",
    (FILLING, "moves join the top"): "filling → filling: the rank falls",
}


def _needs() -> Iterator[Lemma]:
    for (phase, name), needy in _NEEDED_BY.items():
        rule = ENDS if "rank" in needy else IN_PHASES
        yield altered(rule, needy, f"without “{name}”: {needy}", without=PHASES.get(phase, {}).get(name))


def _cycle_at(alpha: Fraction) -> object:
    game = Game(5, [0, 348, 835], 1000)
    try:
        incremental_equilibrium(game, alpha=alpha)
    except CycleError as cycle:
        moves = ", ".join(f"{game.name(start)} → {game.name(end)}" for start, end in cycle.moves)
        return f"n = 5, a = (0, 348, 835), B = 1000 cycles through the loads {cycle.loads}: {moves}"
    return "it ends"


_BELOW_K = Fraction(119, 100)
_AT_K = [ALPHA >= ROOT, n >= 0]

TERMINATION = Claim(
    id="termination",
    statement="With linear costs and no groups, every run of Algorithm 1 ends if α ≥ K. So does every run with n ≤ 4 "
    "or m ≤ 2.",
    paper="theo_symm_and_linear_1",
    conclusion=[
        Lemma(name="Algorithm 1 ends at α ≥ K", given=_AT_K, goal=ALGORITHM_1.ends, using=[ENDS]),
        ENDS,
        IN_PHASES,
    ],
    controls=[
        _instead(f"at α = 1.19, {_CYCLE_STEP}", ALPHA == _BELOW_K),
        Computation(
            name="at α = 1.19 Algorithm 1 ends", compute=lambda: _cycle_at(_BELOW_K), expected="it ends", deferred=True
        ),
        *_needs(),
    ],
)

_SOLVED = [x.equilibrium, x.players == n]
_STOPS = Lemma(
    name="Algorithm 1 stops only with all players in equilibrium",
    given=[x.players <= n, ALGORITHM_1.stopped],
    goal=all_of(*_SOLVED),
    using=[CAN_ARRIVE, CAN_DEVIATE],
)
FINDS = Finds(name="Algorithm 1 finds an equilibrium", by=ENDS, result=_SOLVED, hints={"stops": Hint(using=[_STOPS])})
EXISTS = Lemma(
    name="a linear game has an equilibrium at α ≥ K", given=_AT_K, goal=there_is([x], *_SOLVED), using=[FINDS]
)

EXISTENCE = Claim(
    id="existence",
    statement="Every game with linear costs and no groups has a K-approximate equilibrium, and Algorithm 1 finds one.",
    paper="theo_symm_and_linear_1",
    conclusion=[EXISTS, FINDS],
    controls=[
        Lemma(
            name="an arrival alone keeps a K-equilibrium",
            given=[*ARRIVAL, x.equilibrium, ALPHA == ROOT],
            goal=arrived.equilibrium,
        )
    ],
)

EXACT_WHEN_SMALL = Claim(
    id="exact-when-small",
    statement="With linear costs and no groups, an exact equilibrium exists when n ≤ 4, whatever m, and when m ≤ 2, "
    "whatever n.",
    paper="cor_2",
    conclusion=Lemma(
        name="a small game has an exact equilibrium",
        given=[ALPHA == 1, EPSILON == 0, n >= 0, (n <= 4) | (RESOURCES <= 2)],
        goal=there_is([x], *_SOLVED),
        using=[FINDS],
    ),
    controls=[
        _instead(f"{_CYCLE_STEP}, if {name}", ALPHA == 1, small)
        for name, small in (("n ≤ 5", n <= 5), ("m ≤ 3", RESOURCES <= 3))
    ],
)

_WITHIN = [deviations <= 3 * RESOURCES - 3, moves <= 2]
COUNTED = Always(
    name="each phase bounds the moves so far",
    process=ALGORITHM_1,
    assuming=[IN_PHASES],
    cases=CASES,
    phases={
        EMPTY: {"nobody has moved": (deviations == 0) & (moves == 0)},
        **{
            phase: {
                "the rank pays for the deviations": all_of(deviations + rank <= 3 * RESOURCES - 3, _WITHIN[0]),
                "a player's moves stay in budget": all_of(
                    x.load(seat) >= 1, moves >= 0, _WITHIN[1], MOVE_BUDGETS[phase]
                ),
            }
            for phase, rank in RANKS.items()
        },
    },
)
_FIRST_RANK = "arrival → peak: the rank pays for the deviations"
_SECOND_MOVE = "unwinding → unwinding: a player's moves stay in budget"

STEP_BOUND = Claim(
    id="step-bound",
    statement="In Algorithm 1 at α ≥ K, at most 3m − 3 deviations follow an arrival. No player makes more than "
    "two of them; the formula follows one arbitrary player from each arrival on.",
    paper="the corollary after theo_symm_and_linear_1",
    conclusion=Lemma(
        name="the counts stay within their bounds",
        given=_AT_K,
        goal=implies(ALGORITHM_1.reachable, all_of(*_WITHIN)),
        using=[COUNTED],
    ),
    controls=[
        altered(
            COUNTED, _FIRST_RANK, "the rank starts below 3m − 3", goal=ARRIVE.after(RANKS[PEAK]) < 3 * RESOURCES - 3
        ),
        altered(COUNTED, _SECOND_MOVE, "the invariants allow one move only", goal=DEVIATE.after(moves) <= 1),
    ],
)
