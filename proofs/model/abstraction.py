"""The claim that proves the facts which any lemma may assume."""

from proofs.logic.claims import Claim
from proofs.logic.statements import Algebra, Induction
from proofs.logic.terms import RESOURCES
from proofs.model.facts import FACTS, PREFIX, a, cost, k, n, p, price, x
from proofs.model.game import BUDGET, improves, share, times
from proofs.model.sum_facts import SUM_FACTS

ABSTRACTION = Claim(
    id="abstraction",
    statement="These facts hold of a·ℓ, B/p, α, ε, K, maxima, counts and sums. Any lemma may assume them.",
    conclusion=[*FACTS, *SUM_FACTS],
    controls=[
        Algebra(name="a·ℓ grows strictly with ℓ", given=[a >= 0, n >= 0, n < k], goal=times(a, n) < times(a, k)),
        Algebra(name="B/p is always less than B", given=[p >= 1], goal=share(p) < BUDGET),
        Algebra(name="any cheaper move improves", given=[price >= 0, price < cost], goal=improves(cost, price)),
        PREFIX.without(x.decreasing, "the first resources are the most loaded in any profile"),
        Induction(name="one resource has the maximum load", given=[RESOURCES >= 1], goal=x.tied == 1),
    ],
)
