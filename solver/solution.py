"""What every method returns."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from solver.game import GroupLoads, Loads
from solver.numbers.field import Number, exact_text
from solver.stability import Evaluation


@dataclass(frozen=True)
class Step:
    """One step of Algorithm 1. An arrival has no source and no cost before. Players are numbered from 0."""

    player: int
    source: int | None
    target: int
    cost_before: Number | None
    cost_after: Number


@dataclass(frozen=True, kw_only=True, repr=False)
class Solution(Evaluation):
    """A profile, its exact stability, and how it was found.

    `optimal` says that no profile has a smaller α (a smaller ε, if `additive`). If a search for the optimum ended
    early, no profile is below `lower_bound`. `steps` and `profile`, each player's resource, come from Algorithm 1 with
    `trace=True`.
    """

    method: str
    optimal: bool
    additive: bool = False
    deviations: int | None = None
    steps: tuple[Step, ...] | None = None
    profile: tuple[int, ...] | None = None
    lower_bound: Number | None = None


class CycleError(Exception):
    """A method returned to `loads` by `moves`, pairs of source and target, each of which gains more than α.

    In a game with groups, `group_loads` is that profile, and `groups` has the group of each move's player.
    """

    def __init__(
        self,
        alpha: Number,
        loads: Loads,
        moves: tuple[tuple[int, int], ...],
        method: str = "incremental",
        group_loads: GroupLoads | None = None,
        groups: tuple[int, ...] | None = None,
    ) -> None:
        super().__init__(alpha, loads, moves, method, group_loads, groups)
        self.alpha, self.loads, self.moves = alpha, loads, moves
        self.method, self.group_loads, self.groups = method, group_loads, groups

    @property
    def subject(self) -> str:
        """The method, as a sentence begins with it."""
        return "Algorithm 1" if self.method == "incremental" else f"The method {self.method}"

    def __str__(self) -> str:
        return (
            f"{self.subject} cycles at α = {exact_text(self.alpha)}: {len(self.moves)} moves lead back to {self.loads}"
        )


def loads_after(start: Sequence[int], steps: Iterable[Step]) -> Iterator[Loads]:
    """The loads after each step."""
    loads = list(start)
    for step in steps:
        if step.source is not None:
            loads[step.source] -= 1
        loads[step.target] += 1
        yield tuple(loads)
