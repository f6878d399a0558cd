"""The two inequalities that tell whether a decreasing profile is an equilibrium."""

from collections.abc import Sequence
from typing import NamedTuple

from proofs.logic.claims import Claim
from proofs.logic.statements import Lemma
from proofs.logic.terms import RESOURCES, TRUE, Term, Value, all_of, implies
from proofs.logic.vocabulary import define, forall
from proofs.model.game import BUDGET, congestion, improves, profile, share

Options = Sequence[tuple[Term, Term]]  # when each applies, and its price


class Configuration(NamedTuple):
    """The paper's M, k, k′ and k″. Resources 1…k have load M, those before k′ M − 1, and those before k″ M − 2."""

    M: Term
    k: Term
    k1: Term  # up to m + 1, as is k2
    k2: Term

    def on_maximum(self, sole_share: Value | None = None) -> Options:
        """The terms of c̄_M, other than the resources from k″ on."""
        M, k, k1, k2 = self
        return [
            (k >= 2, congestion(1, M + 1) + BUDGET),
            (k1 >= k + 2, congestion(k + 1, M) + share(k)),
            ((k == 1) & (k1 < k2), congestion(k1, M - 1) + (share(k1) if sole_share is None else sole_share)),
            ((k >= 2) & (k1 < k2), congestion(k1, M - 1)),
        ]

    def below_maximum(self) -> Options:
        """The same for c̄_<M."""
        M, k, k1, k2 = self
        return [
            (TRUE, congestion(1, M + 1) + BUDGET),
            (k1 >= k + 2, congestion(k + 1, M) + share(k + 1)),
            (k1 < k2, congestion(k1, M - 1)),
        ]


x = profile("x")
_FIRST_BELOW_ONE = define("k′", [x], x.at_least(x.top - 1) + 1)
_FIRST_BELOW_TWO = define("k″", [x], x.at_least(x.top - 2) + 1)
OWN = M, k, k1, k2 = Configuration(x.top, x.tied, _FIRST_BELOW_ONE(x), _FIRST_BELOW_TWO(x))


def _within(cost: Term, options: Options) -> Term:
    """cost ≤ α·min(…): none of the options that apply improves on it, nor does a resource from k″ on."""
    low = forall(lambda r: implies(r >= k2, ~improves(cost, congestion(r, x.load(r) + 1))))
    return all_of(*(implies(applies, ~improves(cost, price)) for applies, price in options), low)


def even_test(top: Term) -> Term:
    """For the profile with this load on every resource."""
    return ~improves(congestion(RESOURCES, top) + share(RESOURCES), congestion(1, top + 1) + BUDGET)


_NASH_1 = forall(lambda u: implies(u > k, _within(congestion(u, x.load(u)), OWN.below_maximum())))
_NASH_2, _UNSHARED = (_within(congestion(k, M) + share(k), OWN.on_maximum(sole)) for sole in (None, 0))
UNEVEN, _EVEN = [x.decreasing, M >= 1, k < RESOURCES], [x.decreasing, M >= 1, k == RESOURCES]
_ENDS = [k, k + 1, k1]

EVEN_NEEDED = Lemma(
    name="all equal: an equilibrium obeys the test", given=[*_EVEN, x.equilibrium], goal=even_test(M), at=[RESOURCES]
)
EVEN_SUFFICES = Lemma(name="all equal: the test makes an equilibrium", given=[*_EVEN, even_test(M)], goal=x.equilibrium)

EQUILIBRIUM_TEST = Claim(
    id="equilibrium-test",
    statement="With linear costs, a decreasing profile with some player is an equilibrium exactly if the paper's two "
    "inequalities hold, with k′ and k″ up to m + 1; with all loads equal, exactly if its single inequality does.",
    paper="eq_nash_1, eq_nash_2",
    conclusion=[
        Lemma(name="an equilibrium obeys eq_nash_1", given=[*UNEVEN, x.equilibrium], goal=_NASH_1, at=_ENDS),
        Lemma(name="an equilibrium obeys eq_nash_2", given=[*UNEVEN, x.equilibrium], goal=_NASH_2, at=_ENDS),
        Lemma(name="both make an equilibrium", given=[*UNEVEN, _NASH_1, _NASH_2], goal=x.equilibrium),
        EVEN_NEEDED,
        EVEN_SUFFICES,
    ],
    controls=[
        Lemma(name="eq_nash_2 alone makes an equilibrium", given=[*UNEVEN, _NASH_2], goal=x.equilibrium),
        Lemma(name="eq_nash_2 holds without the share B/k′", given=[*UNEVEN, x.equilibrium], goal=_UNSHARED),
    ],
)
