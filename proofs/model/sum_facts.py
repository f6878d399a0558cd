"""What any lemma may assume of sums over the resources: linearity, constants, and what the attack costs in all."""

from proofs.logic.statements import Algebra, Induction, Lemma
from proofs.logic.terms import RESOURCES, Term, if_else
from proofs.logic.vocabulary import forall, integer, is_resource, one_if, real, table, total, variable
from proofs.model import facts
from proofs.model.game import BUDGET, CURVED, LINEAR, Costs, Profile, profile, quotient, share

x, f, g = profile("x"), variable("f", "Table"), variable("g", "Table")
r, v, c, p = integer("r"), integer("v"), real("c"), real("p")

_F, _G = total(lambda i: f(i)), total(lambda i: g(i))

SUM_EQUAL = Induction(name="sums of equal terms are equal", given=[forall(lambda i: f(i) == g(i))], goal=_F == _G)
SUM_LINEAR = Induction(name="a sum is linear in its terms", goal=total(lambda i: c * f(i) + g(i)) == c * _F + _G)
SUM_CONSTANT = Induction(name="the sum of a constant is m times that", goal=total(lambda i: c) == c * RESOURCES)
SUM_COMPLEMENT = Induction(
    name="sums whose terms add up to 1 add up to m",
    given=[forall(lambda i: f(i) + g(i) == 1)],
    goal=_F + _G == RESOURCES,
)
SUM_AT_MOST = Induction(
    name="a sum with no positive term is at most any one of them",
    given=[forall(lambda i: f(i) <= 0)],
    goal=_F <= if_else(is_resource(r), f(r), 0),
)
SUM_SINGLE = Induction(
    name="a sum with one term other than 0 is that term",
    given=[forall(lambda i: (i == r) | (f(i) == 0))],
    goal=_F == if_else(is_resource(r), f(r), 0),
)
SUM_UP_TO = Induction(
    name="the resources up to v are v many",
    goal=total(lambda i: one_if(i <= v)) == if_else(v < 0, 0, if_else(v < RESOURCES, v, RESOURCES)),
)
SUM_OF_LOADS = Induction(name="the loads add up to the players", goal=total(lambda i: x.load(i)) == x.players)
SUM_OF_TESTS = Induction(name="a count is a sum of ones", goal=total(lambda i: one_if(x.load(i) >= v)) == x.at_least(v))
SUM_AT_LEVEL = Induction(
    name="a constant on the resources with one load adds up to that constant times their number",
    goal=total(lambda i: if_else(x.load(i) == v, c, 0)) == c * (x.at_least(v) - x.at_least(v + 1)),
)

_SQUARES = total(lambda i: f(i) * f(i))
_sum, _squares = real("sum"), real("squares")
_ABOVE = Algebra(name="a square lies above each tangent", goal=2 * c * p <= p * p + c * c)
_TANGENT = Lemma(
    name="so do squares in a sum",
    goal=2 * c * _F <= _SQUARES + c * c * RESOURCES,
    using=[
        _ABOVE(p=f(r)).for_every(r),
        facts.SUM_MONOTONE(f=table(lambda i: 2 * c * f(i) + -(c * c)), g=table(lambda i: f(i) * f(i)), r=0),
        SUM_LINEAR(c=2 * c, g=table(lambda i: -(c * c))),
        SUM_CONSTANT(c=-(c * c)),
    ],
)
_AT_THE_MEAN = Algebra(
    name="the tangent at the mean is the best",
    given=[p >= 1, c * p == _sum, 2 * c * _sum <= _squares + c * c * p],
    goal=_sum * _sum <= p * _squares,
)
_SHARES = Algebra(name="p shares make the budget", given=[p >= 1], goal=(share(p) * p == BUDGET))
_MEAN = Algebra(name="p times the mean is the sum", given=[p >= 1], goal=quotient(_sum, p) * p == _sum)
SQUARES = Lemma(
    name="the square of a sum is at most m times the sum of the squares",
    goal=_F * _F <= RESOURCES * _SQUARES,
    using=[
        _TANGENT(c=quotient(_F, RESOURCES)),
        _MEAN(sum=_F, p=RESOURCES),
        _AT_THE_MEAN(c=quotient(_F, RESOURCES), p=RESOURCES, sum=_F, squares=_SQUARES),
    ],
)


def _on_the_top(name: str, amount: Term, summand: Term, goal: Term) -> Lemma:
    """The summand is `amount` on each most loaded resource, and 0 on the others."""
    on_top = table(lambda i: if_else(x.load(i) == x.top, amount, 0))
    counts = [facts.COUNT(v=x.top), facts.COUNT(v=x.top + 1), _SHARES(p=x.tied)]
    return Lemma(name=name, goal=goal, using=[SUM_EQUAL(f=summand, g=on_top), SUM_AT_LEVEL(v=x.top, c=amount), *counts])


ATTACK_SPENT = _on_the_top(
    "the adversary spends the budget",
    amount=share(x.tied),
    summand=table(lambda i: x.attack(i)),
    goal=total(lambda i: x.attack(i)) == BUDGET,
)
ATTACK_PAID = _on_the_top(
    "the attack costs the players B·M in all",
    amount=x.top * share(x.tied),
    summand=table(lambda i: x.load(i) * x.attack(i)),
    goal=total(lambda i: x.load(i) * x.attack(i)) == BUDGET * x.top,
)


def _social_cost(name: str, x: Profile, costs: Costs) -> Lemma:
    def congestion(i: Term) -> Term:
        return x.load(i) * costs.before_attack(i, x.load(i))

    def attack(i: Term) -> Term:
        return x.load(i) * x.attack(i)

    return Lemma(
        name=name,
        goal=x.social_cost == total(congestion) + BUDGET * x.top,
        using=[
            SUM_EQUAL(f=table(lambda i: x.load(i) * x.cost(i)), g=table(lambda i: congestion(i) + attack(i))),
            SUM_LINEAR(c=1, f=table(congestion), g=table(attack)),
            ATTACK_PAID,
        ],
    )


SOCIAL_COST = _social_cost("the social cost is the congestion, and B·M", x, LINEAR)
SOCIAL_COST_ON_CURVES = _social_cost("so it is with curves", profile("x", curves=True), CURVED)

SUM_FACTS = tuple(value for name, value in list(vars().items()) if name[0] != "_" and isinstance(value, Lemma))
