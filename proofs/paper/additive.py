"""No additive tolerance suffices for all games. The paper scales its first example; that extends to larger games."""

from proofs.logic.claims import Claim
from proofs.logic.statements import Algebra, Induction, Lemma
from proofs.logic.terms import RESOURCES, all_of, if_else, implies
from proofs.logic.vocabulary import forall, integer, one_if, real, resource
from proofs.model.facts import PRODUCT_SMALL
from proofs.model.game import ALPHA, BUDGET, EPSILON, coefficient, congestion, profile, share, times
from proofs.model.sized import the_game
from proofs.paper.examples import has_one

x, r, half, v = profile("x"), resource("r"), integer("h"), integer("v")
a, load, price, p, scale = map(real, ["slope", "load", "price", "p", "λ"])

# With h = 2 and m = 3 this is the first example times λ: a = λ·(0, 2, 5), B = 6λ and n = 5.
_GAME = [
    RESOURCES >= 3,
    half >= 2,
    x.players == 2 * half + 1,
    coefficient(1) == 0,
    congestion(2, half) == 4 * scale,
    coefficient(3) == 5 * scale,
    forall(lambda r: implies(r >= 4, coefficient(r) >= 7 * scale)),
    BUDGET == 6 * scale,
]
_UNUSED = forall(lambda r: implies(r >= 4, x.load(r) == 0))
_ON_THREE = Induction(
    name="if only three resources are used, they make up the players and the counts",
    given=[_UNUSED, v >= 1],
    goal=all_of(
        x.players == sum(if_else(r <= RESOURCES, x.load(r), 0) for r in (1, 2, 3)),
        x.at_least(v) == sum(one_if((r <= RESOURCES) & (x.load(r) >= v)) for r in (1, 2, 3)),
    ),
)
_HALF = Algebra(name="two resources get half the budget each", goal=share(2) == BUDGET / 2)
_ONLY_THREE = Lemma(
    name="unless someone leaves for the first resource, the third has one player at most, and later ones none",
    given=[*_GAME, ALPHA == 1, scale > EPSILON, forall(lambda r: ~x.improving(r, 1))],
    goal=_UNUSED & (x.load(3) <= 1),
    using=[PRODUCT_SMALL(a=coefficient(r), n=x.load(r)).for_every(r)],
    at=[1, 3],
)

NO_ADDITIVE_BOUND = Claim(
    id="no-additive-bound",
    statement="A product a·ℓ scales with a, and a share with B. For every ε, m ≥ 3 and h ≥ 2, and any λ > ε, 2h + 1 "
    "players have no ε-additive equilibrium if a = λ·(0, 4/h, 5, 7 or more, …) and B = 6λ.",
    paper="app:additive-approximate",
    conclusion=[
        Algebra(
            name="a·ℓ scales with a, and a share with B",
            given=[p >= 1, price * p == scale * BUDGET],
            goal=(times(scale * a, load) == scale * times(a, load)) & (price == scale * share(p)),
        ),
        Lemma(
            name="with n = 2h + 1, a = λ·(0, 4/h, 5, 7 or more, …) and B = 6λ there is none once λ > ε",
            given=[*_GAME, ALPHA == 1, scale > EPSILON],
            goal=~x.equilibrium,
            using=[
                _ONLY_THREE,
                _ON_THREE(v=x.top),
                _ON_THREE(v=x.top - 1),
                PRODUCT_SMALL(a=coefficient(3), n=1),
                _HALF,
            ],
            at=[1, 2, 3],
        ),
    ],
    controls=[
        has_one(
            "the first example times λ has none once λ ≥ ε > 0",
            [*the_game((0, 2 * scale, 5 * scale), 6 * scale), ALPHA == 1, scale >= EPSILON, EPSILON > 0],
        )
    ],
)
