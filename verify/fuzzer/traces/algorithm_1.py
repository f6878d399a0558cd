"""The proofs' own tables, invariants and ranks, evaluated on real steps of Algorithm 1."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import product

from proofs.logic.tables import CaseTable
from proofs.logic.terms import Term
from proofs.model.sized import decreasing_vectors
from proofs.paper import algorithm, case_tables, steps, termination
from solver import Game, K, Number, exact, incremental_equilibrium
from solver.methods.incremental import rules
from verify.evidence.replay import World
from verify.fuzzer.checks.failures import Failure, Tally
from verify.fuzzer.checks.reference import dice_for
from verify.fuzzer.traces.following import Follower

ARRIVAL_TABLES = (case_tables.AFTER_ARRIVAL_TABLE,)
DEVIATION_TABLES = (
    steps.DEVIATION_DIFFERS,
    case_tables.COST_INCREASE_TABLE,
    case_tables.DEVIATION_DECREASE_TABLE,
    case_tables.MOVE_TO_VACATED_TABLE,
    case_tables.LONG_TABLE,
    case_tables.REDUCED_TABLE,
)
TRANSITIONS = [termination.IN_PHASES.name_of(case) for case in termination.IN_PHASES.cases if case.step]
MOST_MOVES = "most moves of one player after an arrival"
_STARTS = 4


@cache
def _cases(table: CaseTable) -> list[Term]:
    return [table.case(row) for row in table.rows]


def _numbered(source: int | None) -> int:
    """Proofs number the resources from 1. Where there is no source, any will do."""
    return 1 if source is None else source + 1


def check_algorithm_1_trace(game: Game, tally: Tally) -> None:
    """A run at K, and single steps from other decreasing profiles, since runs from nothing reach few rows."""
    game = Game(game.players, sorted(game.coefficients), game.budget)
    chooser, taken = dice_for(game), incremental_equilibrium(game, trace=True).steps or ()
    run = Follower(World(game, {algorithm.n: game.players}), termination.ENDS, termination.COUNTED)
    made: Counter[int] = Counter()
    for index, step in enumerate(taken):
        following = taken[index + 1] if index + 1 < len(taken) else None
        if step.source is not None or not following or following.source is not None:
            _check_tables(game, K, run.state[algorithm.x.load], step.source, step.target, tally)
        # The watched player is the first to move, so that her count is the one most likely to reach its bound.
        choices = {algorithm.source: _numbered(step.source), algorithm.target: step.target + 1, algorithm.chosen: True}
        choices[algorithm.watched] = _numbered(following.source if following else None)
        tally["transitions", run.take(algorithm.ARRIVE if step.source is None else algorithm.DEVIATE, choices)] += 1
        made = Counter() if step.source is None else made + Counter([step.player])
        if not following or following.source is None:
            if (most := max(made.values(), default=0)) > 2:
                raise Failure("phases", f"a player moves {most} times after one arrival")
            tally[MOST_MOVES, str(most)] += 1
    vectors = list(decreasing_vectors(game.players, game.resources))
    flat = [loads for loads in vectors if loads[0] - 1 <= loads[:3][-1]]  # these have the rarer moves
    for loads in [chooser.choice(vectors), *chooser.sample(flat, min(_STARTS, len(flat)))]:
        alpha = chooser.choice([K, exact(1)])
        if move := rules.next_move(game, loads, alpha):
            _check_tables(game, alpha, loads, *move, tally)


def _check_tables(
    game: Game, alpha: Number, loads: Sequence[int], source: int | None, target: int, tally: Tally
) -> None:
    step = {algorithm.x.load: loads, algorithm.source: _numbered(source), algorithm.target: target + 1}
    world = World(game, step, alpha=alpha)
    tables = ARRIVAL_TABLES if source is None else DEVIATION_TABLES
    for j, r, table in product(range(1, game.resources + 1), range(1, game.resources + 1), tables):
        at = {steps.other: j, steps.r: r}
        if (table.exact or world(table.whenever, at)) and all(world(premise, at) for premise in table.given):
            rows = [number for number, case in enumerate(_cases(table), 1) if world(case, at)]
            if world(table.whenever, at) != bool(rows) or not all(world(table.rows[n - 1].then, at) for n in rows):
                raise Failure("tables", f"{table.name} is false at {step | at}, α = {alpha}")
            tally.update((table.name, str(number)) for number in rows)
