"""Games and profiles of one fixed size."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from proofs.logic.terms import RESOURCES, Term, Value, if_else, lift
from proofs.logic.vocabulary import define, table
from proofs.model.game import BUDGET, Profile, coefficient

Loads = tuple[int, ...]


def load_vectors(players: int, resources: int) -> list[Loads]:
    return [loads for loads in product(range(players + 1), repeat=resources) if sum(loads) == players]


def decreasing_vectors(players: int, resources: int, most: int | None = None) -> Iterator[Loads]:
    if resources == 0 == players:
        yield ()
    for first in range(min(players, players if most is None else most), -1, -1):
        if resources and first * resources >= players:
            yield from ((first, *rest) for rest in decreasing_vectors(players - first, resources - 1, first))


@cache
def vector(*loads: int) -> Profile:
    """The profile with these loads on the first resources, and no others."""

    def load(r: Term) -> Term:
        result = lift(0)
        for place in range(len(loads), 0, -1):
            result = if_else(r == place, max(0, loads[place - 1]), result)
        return result

    return Profile(define(f"({', '.join(map(str, loads)) or '0, …, 0'})", [], table(load, "Loads"))())


def the_game(coefficients: Sequence[Value], budget: Value) -> list[Term]:
    """Premises that name one game."""
    named = (coefficient(r) == a for r, a in enumerate(coefficients, 1))
    return [RESOURCES == len(coefficients), *named, BUDGET == budget]
