"""What solve prints."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from solver import CycleError, Game, Number, Solution
from solver.game import Loads
from solver.numbers.parsing import show
from verify.cli.display import (
    amount,
    group_lines,
    loads_text,
    move_document,
    names_document,
    number_document,
    profile_document,
    table,
)
from verify.cli.welfare import Comparison


class SolveResult(NamedTuple):
    """A method's solution, the α that was asked for, and with --welfare what the solution costs."""

    solution: Solution
    wanted: Number | None
    welfare: Comparison | None = None

    @property
    def ruled_out(self) -> Number | None:
        """The wanted α, if it is proved that no profile reaches it."""
        least = self.solution.alpha if self.solution.optimal else self.solution.lower_bound
        return self.wanted if self.wanted is not None and least is not None and least > self.wanted else None

    @property
    def status(self) -> int:
        if self.wanted is None:
            return 0 if self.solution.lower_bound is None else 3
        if self.solution.alpha <= self.wanted:
            return 0
        return 3 if self.ruled_out is None else 1


def answer_document(game: Game, answer: SolveResult, trace: bool) -> dict[str, Any]:
    solution = answer.solution
    document = profile_document(solution) | number_document("alpha", solution.alpha)
    if answer.welfare:
        document |= answer.welfare.profile_document()
    if answer.ruled_out is not None:
        best = {f"best_{key}": value for key, value in document.items()}
        document = {**dict.fromkeys(document), "exists": False, **best}
    if answer.welfare:
        document |= answer.welfare.optimum_document()
    if solution.additive:
        document |= number_document("epsilon", solution.epsilon)
    if solution.lower_bound is not None:
        document |= number_document("lower_bound", solution.lower_bound)
        document |= number_document("upper_bound", solution.epsilon if solution.additive else solution.alpha)
    if solution.deviations is not None:
        document["deviations"] = solution.deviations
    if trace:
        document["steps"] = [{"player": step.player + 1, **move_document(game, step)} for step in solution.steps or ()]
        document["profile"] = [game.name(r) for r in solution.profile or ()]
    return document | {"optimal": solution.optimal, "method": solution.method, **names_document(game)}


def answer_text(game: Game, answer: SolveResult, brief: bool) -> Iterator[str]:
    solution, verdict = answer.solution, _verdict(answer)
    if solution.deviations is not None:
        verdict += f" Deviations: {solution.deviations}."
    details = list(group_lines(game, solution.group_loads))
    if answer.welfare:
        details += answer.welfare.lines()
    if brief:
        yield " ".join([verdict, f"Loads: {loads_text(game, solution.loads)}", *details])
    else:
        yield from (verdict, _cost_table(game, solution.loads), *details)


def _cost_table(game: Game, loads: Loads) -> str:
    top = max(loads)
    share = game.budget / loads.count(top)
    rows: list[tuple[object, ...]] = [("resource", "load", "cost")]
    for r, load in enumerate(loads):
        cost = game.congestion(r, load) + (share if load == top else 0)
        rows.append((game.name(r), load, amount(game, cost) if load else "-"))
    return table(rows)


def _verdict(answer: SolveResult) -> str:
    solution, wanted = answer.solution, answer.wanted
    letter = "ε" if solution.additive else "α"
    value = f"{letter} = {show(solution.epsilon if solution.additive else solution.alpha)}"
    kind = "exact equilibrium" if wanted is None or wanted == 1 else f"equilibrium with α = {show(wanted)}"
    if solution.alpha == 1:
        return f"An exact equilibrium: {value}."
    if solution.optimal:
        absent = "exact equilibrium" if answer.ruled_out is None else kind
        return f"No {absent} exists. The best profile reaches {value}."
    if answer.status == 0:
        return f"An approximate equilibrium with {value}; a better one may exist."
    if solution.lower_bound is None:
        remedy = f"The method optimal decides whether an {kind} exists."
        return f"Undecided: the method {solution.method} stopped at {value}. {remedy}"
    opening = "Undecided: the search ended early." if answer.ruled_out is None else f"No {kind} exists."
    least = f"{letter} = {show(solution.lower_bound)}"
    return f"{opening} The best profile found reaches {value}, and no profile is below {least}."


def cycle_document(game: Game, cycle: CycleError) -> dict[str, Any]:
    moves: list[dict[str, Any]] = [{"source": game.name(s), "target": game.name(t)} for s, t in cycle.moves]
    for move, group in zip(moves, cycle.groups or (), strict=False):
        move["group"] = group + 1
    found = {**profile_document(cycle), "moves": moves}
    return {"loads": None, "alpha": None, "cycle": found, "method": cycle.method, **names_document(game)}


def cycle_text(game: Game, cycle: CycleError, brief: bool) -> str:
    lines = [f"{cycle.subject} cycles at α = {show(cycle.alpha)}, from {loads_text(game, cycle.loads)}:"]
    lines += group_lines(game, cycle.group_loads)
    loads = list(cycle.loads)
    for index, (source, target) in enumerate(cycle.moves):
        costs = (
            f"{amount(game, game.cost(loads, source))} to {amount(game, game.deviation_cost(loads, source, target))}"
        )
        mover = f" in group {cycle.groups[index] + 1}" if cycle.groups else ""
        loads[source] -= 1
        loads[target] += 1
        move = f"{game.name(source)} → {game.name(target)}{mover}"
        lines.append(f"{move} lowers {costs}, and gives {loads_text(game, loads)}.")
    return (" " if brief else "\n").join([*lines, "An equilibrium may still exist; the method optimal decides that."])
