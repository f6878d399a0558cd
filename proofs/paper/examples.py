"""The paper's three games: no exact equilibrium, tightness, and the seven-player run."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from proofs.logic.claims import Claim
from proofs.logic.computations import Computation
from proofs.logic.statements import Algebra, Lemma
from proofs.logic.terms import RESOURCES, ROOT, Term, Value, all_of, any_of, iff
from proofs.logic.vocabulary import there_is
from proofs.model.game import ALPHA, EPSILON, profile
from proofs.model.sized import Loads, load_vectors, the_game, vector
from solver import Game, K, best_equilibrium, incremental_equilibrium
from solver.methods.incremental.rules import literal_steps

x = profile("x")
SOME_VECTOR = any_of(*(vector(*loads).equilibrium for loads in load_vectors(5, 3)))

FIVE_ON_THREE = Lemma(
    name="an equilibrium of five players on three resources is one of 21 load vectors",
    given=[RESOURCES == 3, x.players == 5, x.equilibrium],
    goal=SOME_VECTOR,
)


def has_none(name: str, given: Sequence[Term]) -> Lemma:
    """No profile of five players is an equilibrium."""
    each = Algebra(name=f"{name}: each load vector has an improving move", given=given, goal=~SOME_VECTOR)
    return Lemma(name=name, given=[*given, x.players == 5], goal=~x.equilibrium, using=[FIVE_ON_THREE, each])


def has_one(name: str, given: Sequence[Term]) -> Algebra:
    """A control: some load vector is an equilibrium after all."""
    return Algebra(name=name, given=given, goal=~SOME_VECTOR)


# table_example_noPNE: loads, the move, the cost before and after.
NO_PNE_TABLE = (
    ((5, 0, 0), 1, 2, 6, 2),
    ((4, 1, 0), 1, 2, 6, 4),
    ((3, 2, 0), 1, 3, 6, 5),
    ((3, 1, 1), 3, 2, 5, 4),
    ((2, 2, 1), 2, 1, 7, 6),
)
EXAMPLE, EXACT = the_game((0, 2, 5), 6), [ALPHA == 1, EPSILON == 0]


def _no_pne_row(loads: Loads, source: int, target: int, before: int, after: int) -> Algebra:
    y = vector(*loads)
    goal = all_of(y.cost(source) == before, y.deviation_cost(source, target) == after, y.improving(source, target))
    return Algebra(
        name=f"row {loads}: r{source} → r{target} gives {before} > {after}", given=[*EXAMPLE, *EXACT], goal=goal
    )


NO_EXACT_EQUILIBRIUM = Claim(
    id="no-exact-equilibrium",
    statement="The game a = (0, 2, 5), B = 6, n = 5 has no exact equilibrium, and each row of the paper's table is "
    "right.",
    paper="example_noPNE, table_example_noPNE",
    conclusion=[has_none("no exact equilibrium", [*EXAMPLE, *EXACT]), *(_no_pne_row(*row) for row in NO_PNE_TABLE)],
    controls=[
        has_one("there is none for any B", [*EXAMPLE[:-1], *EXACT]),
        has_one("there is no 7/6-equilibrium", [*EXAMPLE, ALPHA == Fraction(7, 6), EPSILON == 0]),
    ],
)

# table_no_alpha_approx: loads, the move, and the α below which it improves.
TIGHTNESS_TABLE = (
    ((5, 0, 0), 1, 2, 2 / (K - Fraction(1, 2))),
    ((4, 1, 0), 1, 2, 1 / (K - Fraction(1, 2))),
    ((3, 2, 0), 1, 3, K),
    ((3, 1, 1), 3, 2, K),
    ((2, 2, 1), 2, 1, K),
)
_TIGHT_NUMBERS = (0, K / 2 - Fraction(1, 4), 1 / K)
_TIGHT = [*the_game(_TIGHT_NUMBERS, 1), EPSILON == 0]


def _tightness_row(loads: Loads, source: int, target: int, bound: Value) -> Algebra:
    goal = iff(vector(*loads).improving(source, target), ALPHA < bound) & (ROOT <= bound)
    return Algebra(name=f"row {loads}: r{source} → r{target} improves exactly for α < {bound}", given=_TIGHT, goal=goal)


_STABLE = vector(2, 2, 1)
_AT_K = Algebra(name="(2, 2, 1) is stable at K", given=[*_TIGHT, ALPHA == ROOT], goal=_STABLE.equilibrium)

TIGHTNESS = Claim(
    id="tightness",
    statement="The game a = (0, K/2 − 1/4, 1/K), B = 1, n = 5 has a K-equilibrium and no α-equilibrium for any α < K. "
    "Each row of the paper's table is right. The formulas write fractions in K as polynomials, such as K² − K/2 for "
    "1/K.",
    paper="theo_symm_and_linear_2, table_no_alpha_approx",
    premises=["constant-k"],  # the proof holds for any root; this says that there is just one
    conclusion=[
        has_none("no equilibrium below K", [*_TIGHT, ALPHA < ROOT]),
        Lemma(
            name="an equilibrium at K",
            given=_AT_K.given,
            goal=there_is([x], x.players == 5, x.equilibrium),
            using=[_AT_K],
            at=[_STABLE],
        ),
        *(_tightness_row(*row) for row in TIGHTNESS_TABLE),
    ],
    obligations=[
        Computation(
            name="the solver finds the factor K",
            compute=lambda: best_equilibrium(Game(5, _TIGHT_NUMBERS, 1)).alpha,
            expected=K,
            deferred=True,
        )
    ],
    controls=[Algebra(name="(2, 2, 1) is unstable at K too", given=_AT_K.given, goal=~_AT_K.goal)],
)

SEVEN_PLAYERS = Game(7, [1, 4, 4, 10, 10], 9)
SEVEN = [*the_game(SEVEN_PLAYERS.coefficients, SEVEN_PLAYERS.budget), EPSILON == 0]
# fig_example: player, source and target; a source of 0 is an arrival.
_RUN = [(1, 0, 1), (2, 0, 2), (3, 0, 3), (4, 0, 1), (5, 0, 4), (6, 0, 5), (7, 0, 1), (6, 5, 2), (7, 1, 5)]
_A, _B, _C = vector(3, 1, 1, 1, 1), vector(3, 2, 1, 1, 0), vector(2, 2, 1, 1, 1)


def _steps() -> Iterator[Term]:
    loads = [0] * 5
    for _, source, target in _RUN:
        y = vector(*loads)
        yield y.next_move(source, target) if source else y.equilibrium & y.best_arrival(target)
        if source:
            loads[source - 1] -= 1
        loads[target - 1] += 1
    yield vector(*loads).equilibrium


def _run() -> Sequence[tuple[int, int, int]]:
    steps = incremental_equilibrium(SEVEN_PLAYERS, trace=True).steps or ()
    return [(step.player + 1, 0 if step.source is None else step.source + 1, step.target + 1) for step in steps]


_STEPS = Algebra(
    name="each step is the one that Algorithm 1 takes", given=[*SEVEN, ALPHA == ROOT], goal=all_of(*_steps())
)

WORKED_EXAMPLE = Claim(
    id="worked-example",
    statement="In the seven-player example, each step of the figure is the one that Algorithm 1 chooses at the loads "
    "before it, and the last loads (2, 2, 1, 1, 1) have the factor 25/24.",
    paper="subsec:example, fig_example",
    conclusion=[
        _STEPS,
        Algebra(
            name="the costs of the figure's moves",
            given=SEVEN,
            goal=all_of(_A.cost(5) == 10, _B.cost(2) == 8, _B.cost(1) == 12, _C.cost(5) == 10),
        ),
        Algebra(name="the final factor", given=SEVEN, goal=iff(_C.equilibrium, ALPHA >= Fraction(25, 24))),
        Algebra(
            name="one more best response, from r2 to r1, leaves no K-equilibrium",
            given=_STEPS.given,
            goal=_C.best_response(2, 1) & ~_C.move(2, 1).equilibrium,
        ),
    ],
    obligations=[
        Computation(name="the solver takes these steps", compute=_run, expected=_RUN, deferred=True),
        Computation(
            name="so do its rules as printed",
            compute=lambda: [(0 if s is None else s + 1, t + 1) for s, t in literal_steps(SEVEN_PLAYERS, K)],
            expected=[step[1:] for step in _RUN],
            deferred=True,
        ),
    ],
    controls=[
        Algebra(name="the run is the same at α = 1.2", given=[*SEVEN, ALPHA == Fraction(6, 5)], goal=_STEPS.goal)
    ],
)
