"""Counts, maxima and prices after a change, in terms of the profile before it."""

from proofs.logic.statements import Lemma
from proofs.logic.terms import Symbol, Term, all_of, if_else
from proofs.logic.vocabulary import integer, is_resource, one_if, resource
from proofs.model.facts import COUNT
from proofs.model.game import ARRIVE, AT_LEAST, MOVE, PLAYERS, SWAP, TOP, Profile, profile

x, r, u, v = profile("x"), integer("r"), integer("u"), integer("v")
source, target = resource("source"), resource("target")


def _after(
    change: Symbol, words: str, y: Profile, players: Term, count: Term, top: Term
) -> dict[tuple[Symbol, Symbol], Lemma]:
    bracket = [COUNT(x=y, v=level) for level in (top, top + 1)]
    return {
        (PLAYERS, change): Lemma(name=f"the number of players after {words}", goal=y.players == players),
        (AT_LEAST, change): Lemma(name=f"a count after {words}", goal=y.at_least(v) == count),
        (TOP, change): Lemma(
            name=f"the maximum after {words}", goal=y.top == top, using=bracket, at=[r, u][: len(change.parameters) - 1]
        ),
    }


_arrives, _moves = is_resource(r), all_of(is_resource(r), is_resource(u), r != u, x.load(r) >= 1)

CLOSED_FORMS = {
    **_after(
        ARRIVE,
        "an arrival",
        x.arrive(r),
        players=x.players + one_if(_arrives),
        count=x.at_least(v) + one_if(_arrives & (x.load(r) + 1 == v)),
        top=if_else(_arrives & (x.load(r) == x.top), x.top + 1, x.top),
    ),
    **_after(
        MOVE,
        "a move",
        x.move(r, u),
        players=x.players,
        count=x.at_least(v) + one_if(_moves & (x.load(u) + 1 == v)) - one_if(_moves & (x.load(r) == v)),
        top=if_else(
            _moves & (x.load(u) == x.top),
            x.top + 1,
            if_else(all_of(_moves, x.sole_maximum(r), x.load(u) < x.top - 1), x.top - 1, x.top),
        ),
    ),
    **_after(SWAP, "a swap", x.swap(r, u), players=x.players, count=x.at_least(v), top=x.top),
}


def _prices(x: Profile, costs: str) -> list[Lemma]:
    return [
        Lemma(
            name=f"with {costs}, the deviation cost is the cost after the move",
            given=[x.load(source) >= 1],
            goal=x.deviation_cost(source, target) == x.move(source, target).cost(target),
        ),
        Lemma(
            name=f"with {costs}, the arrival cost is the cost after arriving",
            goal=x.arrival_cost(target) == x.arrive(target).cost(target),
        ),
    ]


PRICES = (*_prices(x, "linear costs"), *_prices(profile("x", curves=True), "curves"))
