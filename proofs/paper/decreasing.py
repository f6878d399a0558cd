"""A game with an equilibrium has one with decreasing loads: swap inversions until none is left."""

from dataclasses import replace
from fractions import Fraction

from proofs.logic.claims import Claim
from proofs.logic.computations import Computation
from proofs.logic.processes import Process, Step
from proofs.logic.rules import Always, Ends, Finds, Hint
from proofs.logic.statements import Algebra, Example, Lemma
from proofs.logic.vocabulary import real, resource, there_is, total
from proofs.model.game import ALPHA, BUDGET, EPSILON, congestion, improves, profile, share, times
from solver import Game, evaluate

x, y = profile("x"), profile("y")
cheap, dear, u = map(resource, ["cheap", "dear", "u"])
cost, price, p, lower, higher, fewer, more = map(real, ["cost", "price", "p", "lower", "higher", "fewer", "more"])

AT_MOST_2 = ALPHA <= 2

# What a player on the maximum loses on the attack of her new resource, she makes up for by leaving her own.
_SMALLER_SHARE = Algebra(
    name="for α ≤ 2, a move that improves with the share B/(p+1) also does with B/p on both sides",
    given=[AT_MOST_2, p >= 1, improves(cost, price + share(p + 1))],
    goal=improves(cost + share(p), price + share(p)),
)
_WHOLE_BUDGET = Algebra(
    name="for α ≤ 2, an improving move still improves with B on the cost and at most B/2 on the price",
    given=[AT_MOST_2, p >= 2, improves(cost, price)],
    goal=improves(cost + BUDGET, price + share(p)),
)
_MOVE = {"cost": congestion(dear, x.load(cheap)), "price": congestion(u, x.load(u) + 1)}

_INVERSION = (cheap < dear) & (x.load(cheap) < x.load(dear))
_SWAP = Lemma(
    name="swapping an inversion keeps an equilibrium",
    given=[AT_MOST_2, x.equilibrium, _INVERSION],
    goal=x.swap(cheap, dear).equilibrium,
    using=[
        _SMALLER_SHARE(**_MOVE, p=x.tied).for_every(u),
        _WHOLE_BUDGET(**_MOVE, p=x.at_least(x.top - 1) + 1).for_every(u),
    ],
)
_LIGHTER = Algebra(
    name="a swap lowers the weight Σ r·ℓ(r)",
    given=[lower < higher, fewer < more],
    goal=times(lower, more) + times(higher, fewer) < times(lower, fewer) + times(higher, more),
)

SWAPPING = Process(
    name="swapping", start={x: y}, steps=[Step(name="swap", when=_INVERSION, then={x: x.swap(cheap, dear)})]
)
_KEPT = {"an equilibrium": x.equilibrium, "the same players": x.players == y.players}
_STABLE = Always(
    name="swaps keep an equilibrium",
    given=[AT_MOST_2, y.equilibrium],
    process=SWAPPING,
    invariants=_KEPT,
    hints={"swap: an equilibrium": Hint(using=[_SWAP])},
)
_ENDS = Ends(
    name="swapping ends",
    by=_STABLE,
    rank=total(lambda r: times(r, x.load(r))),
    most=y.players,
    hints={"falls": Hint(using=[_LIGHTER(lower=cheap, higher=dear, fewer=x.load(cheap), more=x.load(dear))])},
)
_SORTS = Finds(name="swapping sorts the loads", by=_ENDS, result=[x.decreasing, *_KEPT.values()])
SORTED = Lemma(
    name="some equilibrium has decreasing loads",
    given=_STABLE.given,
    goal=there_is([x], *_SORTS.result),
    using=[_SORTS],
)

DECREASING_LOADS = Claim(
    id="decreasing-loads",
    statement="For α in [1, 2], and for any additive ε: if a game with linear costs and no groups has an equilibrium, "
    "it has one with decreasing loads.",
    paper="lemma_decreasingload",
    conclusion=SORTED,
    obligations=[
        Computation(
            name="the second control starts from the factor 45/8",
            compute=lambda: evaluate(Game(6, [0, 0, 7], 24), (1, 2, 3)).alpha,
            expected=Fraction(45, 8),
            deferred=True,
        ),
        Example(name="the swap occurs in the additive case", given=[*_SWAP.given, ALPHA == 1, EPSILON > 0]),
    ],
    controls=[
        replace(_SWAP, name="the swap keeps an equilibrium at α = 3", given=[ALPHA == 3, *_SWAP.given[1:]]),
        Computation(
            name="with a = (0, 0, 7) and B = 24, swapping the loads (1, 2, 3) to (1, 3, 2) keeps the factor 45/8",
            compute=lambda: evaluate(Game(6, [0, 0, 7], 24), (1, 3, 2)).alpha,
            expected=Fraction(45, 8),
            deferred=True,
        ),
    ],
)
