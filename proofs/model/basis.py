"""The two claims that prove the facts which any lemma may assume."""

from proofs.logic.claims import Claim
from proofs.logic.statements import Algebra, Induction, Lemma
from proofs.logic.terms import RESOURCES
from proofs.model.choices import CHOICES, source, target
from proofs.model.closed_forms import CLOSED_FORMS, PRICES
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

SYMBOLIC_GAME = Claim(
    id="symbolic-game",
    statement="The closed forms for costs, counts, maxima and the next move agree with the paper's definitions. "
    "Each choice of Algorithm 1 can be made.",
    paper="eq:cost_attack, alg:approxnash",
    conclusion=[*CLOSED_FORMS.values(), *PRICES, *CHOICES],
    controls=[
        Lemma(
            name="a deviator pays what a new player would",
            given=[x.load(source) >= 1, source != target],
            goal=x.deviation_cost(source, target) == x.arrival_cost(target),
        ),
        Lemma(name="a move keeps the maximum load", goal=x.move(source, target).top == x.top),
    ],
)
