"""The dynamics must reach the golden ratio. Asked for less, they reach it or show a real cycle."""

from collections.abc import Sequence
from fractions import Fraction

from solver import CycleError, Game, Number, dynamics_equilibrium
from solver.game import total_loads
from solver.methods.exhaustive import exhaustive_optimum
from verify.fuzzer.checks.failures import Failure, Tally, expect
from verify.fuzzer.checks.reference import as_profile, confirmed_alpha, is_enumerable, rows_of


def check_dynamics(game: Game, _: Tally) -> None:
    """At the golden ratio, and in a small game at 1, at the least α, and half way between."""
    alpha = confirmed_alpha(game, found := dynamics_equilibrium(game))
    if isinstance(alpha, float) or alpha * alpha > alpha + 1:
        raise Failure("dynamics", f"{as_profile(game, rows_of(found))} reaches only {alpha}, above the golden ratio")
    if not is_enumerable(game):
        return
    least = exhaustive_optimum(game)[1]
    for wanted in dict.fromkeys([Fraction(1), (1 + least) / 2, least]):
        try:
            found = dynamics_equilibrium(game, alpha=wanted)
        except CycleError as cycle:
            _check_cycle(game, cycle, wanted)
        else:
            if confirmed_alpha(game, found) > wanted:
                raise Failure("dynamics", f"{as_profile(game, rows_of(found))} is no equilibrium at α = {wanted}")


def _check_cycle(game: Game, cycle: CycleError, alpha: Number) -> None:
    start = [list(row) for row in cycle.group_loads or [cycle.loads]]
    rows, groups = [[*row] for row in start], cycle.groups or [0] * len(cycle.moves)
    for group, (source, target) in zip(groups, cycle.moves, strict=True):
        allowed = rows[group][source] > 0 and target in game.access[group].resources
        if not (allowed and _pays(game, rows, source, target, alpha)):
            raise Failure("dynamics", f"its cycle at α = {alpha} has no improving move {source} → {target} at {rows}")
        rows[group][source] -= 1
        rows[group][target] += 1
    expect("dynamics", f"the end of its cycle at α = {alpha}", rows if cycle.moves else None, start)


def _pays(game: Game, rows: Sequence[Sequence[int]], source: int, target: int, alpha: Number) -> bool:
    loads = total_loads(rows)
    return game.cost(loads, source) > alpha * game.deviation_cost(loads, source, target)
