"""Adding up over the resources: a comparison that holds at each one holds of the sums. Also the harmonic numbers."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from proofs import (
    BUDGET,
    RESOURCES,
    Algebra,
    Induction,
    Lemma,
    Profile,
    Term,
    all_of,
    define,
    if_else,
    implies,
    integer,
    profile,
    quotient,
    real,
    resource,
    share,
    there_is,
    total,
)

Summand = Callable[[Term], Term | int]
Side = Mapping[Summand, Term | int]

x, r = profile("x"), resource("r")
last, level, p, low, high = map(integer, ["last", "level", "p", "low", "high"])
weight, whole, part, rest = map(real, ["weight", "whole", "part", "rest"])

harmonic = define("H", [last], total(lambda i: quotient(1, i), up_to=last))


def shares(count: Term) -> Term:
    """B + B/2 + … + B/count."""
    return total(lambda i: share(i), up_to=count)


def load_in(x: Profile) -> Summand:
    """Adds up to the players."""
    return lambda r: x.load(r)


def on_top_in(x: Profile) -> Summand:
    """Adds up to the number of resources on top."""
    return lambda r: if_else(x.load(r) >= x.top, 1, 0)


SAME_MULTIPLE = Algebra(
    name="equal numbers have equal multiples", given=[whole == part], goal=weight * whole == weight * part
)
_DISTRIBUTES = Algebra(
    name="a product distributes over a sum",
    given=[whole == rest + part],
    goal=weight * whole == weight * rest + weight * part,
)


def added_up(
    *,
    name: str,
    given: Sequence[Term] = (),
    left: Side,
    relation: Callable[[Any, Any], Term] = operator.le,
    right: Side,
    using: Sequence[Any] = (),
) -> Lemma:
    """The lemma that one weighted sum of totals is at most another, proved term by term.

    Each side gives a weight to each of its summands. `using` helps to compare the terms at the one resource r.
    The induction is told how each weight distributes, so that its step needs no reasoning about products.
    """

    def compared(value: Callable[[Summand], Term | int]) -> Term:
        return relation(*(sum(factor * value(summand) for summand, factor in side.items()) for side in (left, right)))

    each = Lemma(name=f"{name}, at one resource", given=given, goal=compared(lambda summand: summand(r)), using=using)
    steps = [
        _DISTRIBUTES(weight=factor, whole=total(summand, up_to=r), rest=total(summand, up_to=r - 1), part=summand(r))
        for summand, factor in (*left.items(), *right.items())
        if isinstance(factor, Term)
    ]
    first = Induction(
        name=f"{name}, on the first resources",
        given=[*given, last >= 0, last <= RESOURCES],
        goal=compared(lambda summand: total(summand, up_to=last)),
        on=last,
        using=[instance.for_every(r) for instance in (each(), *steps)],
    )
    return Lemma(name=name, given=given, goal=compared(total), using=[first(last=RESOURCES)])


COUNTS = Induction(
    name="the players, the resources that reach a load, and all resources are sums",
    goal=all_of(
        x.players == total(load_in(x)),
        x.at_least(level) == total(lambda r: if_else(x.load(r) >= level, 1, 0)),
        total(lambda r: 1) == RESOURCES,
    ),
)
IN_RANGE = Lemma(name="a load lies between 0 and the top", goal=(x.load(r) >= 0) & (x.load(r) <= x.top))
OCCUPIED = Induction(
    name="with a player, the top load is positive", goal=(x.top >= 0) & implies(x.players >= 1, x.top >= 1)
)
SOME_TOP = Lemma(name="some resource is on top", goal=there_is([r], x.load(r) == x.top), at=[1])
TIED = Lemma(name="between 1 and m resources are on top", goal=(x.tied >= 1) & (x.tied <= RESOURCES))
WHOLE_BUDGET = Algebra(
    name="p shares of B/p make up the budget", given=[p >= 1], goal=(p * share(p) == BUDGET) & (share(p) > 0)
)
_ONE_SHARE = Algebra(name="a share is B times 1/p", given=[p >= 1], goal=share(p) == BUDGET * quotient(1, p))
SHARES = added_up(
    name="the first m shares add up to B·H(m)",
    left={lambda i: share(i): 1},
    relation=operator.eq,
    right={lambda i: quotient(1, i): BUDGET},
    using=[_ONE_SHARE(p=r)],
)
AT_LEAST_ONE = Induction(name="H(m) is at least 1", goal=harmonic(RESOURCES) >= if_else(RESOURCES >= 1, 1, 0))
MORE_SHARES = Induction(
    name="more shares add up to more", given=[low >= 0, low <= high], goal=shares(low) <= shares(high), on=high
)
