"""The total cost of a profile is its congestion plus B·M, where M is the top load."""

import operator

from proofs import BUDGET, Lemma, Profile, congestion, curve, profile, share, total
from proofs.beyond.welfare.sums import COUNTS, IN_RANGE, TIED, WHOLE_BUDGET, Summand, added_up, on_top_in


def congestion_in(x: Profile) -> Summand:
    """What the players on a resource pay together, without the attack."""
    price = curve if x.curves else congestion
    return lambda r: x.load(r) * price(r, x.load(r))


def _split(x: Profile, costs: str) -> Lemma:
    shared = added_up(
        name=f"with {costs}, each resource on top adds M shares to the congestion",
        left={lambda r: x.load(r) * x.cost(r): 1},
        relation=operator.eq,
        right={congestion_in(x): 1, on_top_in(x): x.top * share(x.tied)},
        using=[IN_RANGE],
    )
    signs = added_up(name=f"with {costs}, the congestion is not negative", left={}, right={congestion_in(x): 1})
    return Lemma(
        name=f"with {costs}, the total cost is the congestion plus B·M",
        goal=(x.social_cost == total(congestion_in(x)) + BUDGET * x.top) & signs.goal,
        using=[shared, signs, COUNTS(level=x.top), TIED, WHOLE_BUDGET(p=x.tied)],
    )


SPLIT = _split(profile("x"), "linear costs")
SPLIT_ON_CURVES = _split(profile("x", curves=True), "curves")
