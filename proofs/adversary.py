"""The even split solves the adversary's linear program."""

from collections.abc import Callable

from proofs.claims import Algebra, Claim, Induction, Lemma
from proofs.game import BUDGET, profile, share, times
from proofs.terms import Symbol, Term, all_of, forall, if_else, integer, real

x = profile("x")
attack = Symbol("κ", "Real", ("Int",), kind="table")
M = integer("M")
each, count, top, spent, damage = map(real, ["each", "count", "top", "spent", "damage"])


def _sum(name: str, part: Callable[[Term], Term]) -> Term:
    return Symbol(name, "Real", fold=lambda total, r: total + part(r))()


def _even(r: Term) -> Term:
    return if_else(x.load(r) == M, each, 0)


_NO_LOAD_ABOVE_M = forall(lambda r: x.load(r) <= M)
_NOT_NEGATIVE = forall(lambda r: attack(r) >= 0)

ANY_ATTACK = Induction(
    name="any attack does at most M times what it spends",
    given=[_NO_LOAD_ABOVE_M, _NOT_NEGATIVE],
    goal=_sum("Σℓκ", lambda r: times(attack(r), x.load(r))) <= times(_sum("Σκ", attack), M),
)

_even_spent = _sum("Σκ*", _even)

ADVERSARY_OPTIMAL = Claim(
    id="adversary-optimal",
    statement="The even split of B over the most loaded resources is feasible and optimal for the adversary.",
    paper="lp-follower, eq:attack",
    obligations=[
        ANY_ATTACK,
        Induction(
            name="equal amounts on the p resources at M spend p of them, and do M times that",
            given=[_NO_LOAD_ABOVE_M],
            goal=(_even_spent == times(each, x.at_least(M)))
            & (_sum("Σℓκ*", lambda r: times(_even(r), x.load(r))) == times(_even_spent, M)),
        ),
        Lemma(
            name="the maximum bounds all loads, and p ≥ 1", goal=forall(lambda r: x.load(r) <= x.top) & (x.tied >= 1)
        ),
        Algebra(
            name="so amounts of B/p are feasible, and no feasible attack does more",
            given=[count >= 1, each == share(count), top >= 0, spent <= BUDGET, damage <= times(spent, top)],
            goal=all_of(each >= 0, times(each, count) == BUDGET, damage <= times(times(each, count), top)),
        ),
    ],
    controls=[ANY_ATTACK.without(_NOT_NEGATIVE, "the bound also holds with negative attacks")],
)
