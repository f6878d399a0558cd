"""What a term is, as data: `Node`, its sorts and operators, and `subterms` to walk through one.

A term is a tree. Its `op` says what a node is, and what its `args` and `data` hold:

    const                 `data` is a truth value, an integer or a fraction
    apply                 `data` is a symbol, applied to `args`; a variable is a symbol with no arguments
    at                    the entry of the table args[0] at the index args[1]
    + - * < <= =          arithmetic on two numbers
    not and or => ite     logic; ite is "if, then, else" between two numbers
    forall sum max        over the numbers from 1 to args[0]; max is at least 0
    every                 for all values of the variables' sorts
    table                 the table that has this value at each index

The last five are binders: `data` holds their variables, and the last argument is their scope.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Literal, Self, TypeVar

# A table has a value at every integer. Those of Loads are whole, and not negative at the resources.
Sort = Literal["Bool", "Int", "Real", "Loads", "Table"]

TABLES = ("Loads", "Table")
BINDERS = ("forall", "sum", "max", "every", "table")

_Node = TypeVar("_Node", bound="Node")


class Node:
    """`free` holds its free variables. `level` is the greatest level of a variable bound in it, or 0 with none."""

    __slots__ = ("args", "data", "free", "level", "op", "sort")

    def __init__(self, op: str, sort: Sort, args: tuple[Self, ...], data: Any) -> None:
        self.op = op
        self.sort = sort
        self.args: tuple[Self, ...] = args
        self.data = data
        self.free: frozenset[Self] = self._free_variables()
        self.level: int = max([self._own_level(), *(arg.level for arg in args)])

    @property
    def is_variable(self) -> bool:
        return self.op == "apply" and self.data.kind != "constant"

    @property
    def is_abbreviation(self) -> bool:
        """It applies a symbol that stands for a term."""
        return self.op == "apply" and self.data.body is not None

    def _free_variables(self) -> frozenset[Self]:
        if self.is_variable:
            return frozenset([self])
        of_args = [arg.free for arg in self.args]
        if self.op in BINDERS:
            of_args[-1] = of_args[-1].difference(self.data)
        return _union(of_args)

    def _own_level(self) -> int:
        if self.op == "apply":
            return int(self.data.level)
        if self.op in BINDERS:
            return int(self.data[0].level)
        return 0


def _union(sets: Iterable[frozenset[_Node]]) -> frozenset[_Node]:
    """Most terms have the variables of one of their arguments. They share that set, which saves a copy each."""
    result: frozenset[_Node] = frozenset()
    for each in sets:
        if result <= each:
            result = each
        elif not each <= result:
            result = result | each
    return result


def arguments(term: _Node) -> Sequence[_Node]:
    return term.args


def subterms(terms: Iterable[_Node], parts: Callable[[_Node], Sequence[_Node]] = arguments) -> Iterator[_Node]:
    """Each subterm once, after its `parts`."""
    seen: set[_Node] = set()
    stack = [(term, False) for term in reversed(list(terms))]
    while stack:
        term, parts_are_done = stack.pop()
        if parts_are_done:
            yield term
        elif term not in seen:
            seen.add(term)
            stack.append((term, True))
            stack += [(part, False) for part in reversed(parts(term)) if part not in seen]
