"""Linear constraints on bounded integers, in a form that both engines take."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

BATCH = 1000  # so many variables or constraints are handled between two looks at the clock


class Variable(NamedTuple):
    """An `amount` may be taken for a real number: nothing relies on its being whole."""

    least: int
    most: int
    amount: bool


class Constraint(NamedTuple):
    """Σ coefficient·variable ≤ bound, if all literals in `when` hold."""

    terms: Mapping[int, int]
    bound: int
    when: tuple[int, ...]


class Constraints:
    """Variables are numbered from 0. A literal is a flag's number, or ~number for its opposite.

    `watch` is called now and then as the model grows, and raises if the time is up.
    """

    def __init__(self, watch: Callable[[], None]) -> None:
        self._watch = watch
        self.variables: list[Variable] = []
        self.flags: set[int] = set()
        self.constraints: list[Constraint] = []
        self.hints: dict[int, int] = {}
        self._thresholds: dict[tuple[int, int], int] = {}

    def integer(self, least: int, most: int, *, amount: bool = False) -> int:
        self.variables.append(Variable(least, most, amount))
        if len(self.variables) % BATCH == 0:
            self._watch()
        return len(self.variables) - 1

    def flag(self) -> int:
        self.flags.add(flag := self.integer(0, 1))
        return flag

    def at_most(self, terms: Mapping[int, int], bound: int, *when: int) -> None:
        self.constraints.append(Constraint(terms, bound, when))
        if len(self.constraints) % BATCH == 0:
            self._watch()

    def at_least(self, terms: Mapping[int, int], bound: int, *when: int) -> None:
        self.at_most({variable: -coefficient for variable, coefficient in terms.items()}, -bound, *when)

    def equal(self, terms: Mapping[int, int], value: int) -> None:
        self.at_most(terms, value)
        self.at_least(terms, value)

    def forbid(self, *literals: int) -> None:
        self.at_most({}, -1, *literals)

    def whether(self, terms: Mapping[int, int], bound: int) -> int:
        """A flag that holds exactly if the sum is at least `bound`."""
        self.at_least(terms, bound, flag := self.flag())
        self.at_most(terms, bound - 1, ~flag)
        return flag

    def reaches(self, variable: int, value: int) -> int:
        """The same for one variable, with one flag for each value."""
        if (variable, value) not in self._thresholds:
            self._thresholds[variable, value] = self.whether({variable: 1}, value)
        return self._thresholds[variable, value]
