"""Existence at fixed sizes, for all real coefficients. It does not use Algorithm 1, so it cross-checks `existence`."""

from fractions import Fraction
from itertools import combinations

from proofs.logic.claims import Claim
from proofs.logic.statements import Lemma
from proofs.logic.terms import RESOURCES, ROOT
from proofs.logic.vocabulary import there_is
from proofs.model.game import ALPHA, congestion, profile
from proofs.model.sized import decreasing_vectors, vector
from proofs.paper.constant import NO_CYCLE
from proofs.paper.examples import SOME_VECTOR

DEFAULT_SIZES = [(n, m) for m, most in ((1, 8), (2, 8), (3, 8), (4, 7)) for n in range(1, most + 1)]

x = profile("x")


def existence_at(n: int, m: int) -> Lemma:
    """At every α where the paper promises an exact equilibrium; otherwise from K on."""
    small = n <= 4 or m <= 2
    # K enters through every 3-cycle that fits the size. The rest is linear in the coefficients.
    cycles = [
        NO_CYCLE(on_top=congestion(1, top + 1), risen=congestion(risen, top), vacated=congestion(vacated, load))
        for top in range(2, n // 2 + 1)
        for load in range(1, min(top, n - 2 * top + 1))
        for risen, vacated in combinations(range(2, m + 1), 2)
    ]
    return Lemma(
        name=f"n = {n}, m = {m}: {'an exact equilibrium' if small else 'a K-equilibrium'}",
        given=[RESOURCES == m, *([] if small else [ALPHA >= ROOT])],
        goal=there_is([x], x.players == n, x.equilibrium),
        using=cycles,
        at=[vector(*loads) for loads in decreasing_vectors(n, m)],
    )


_BELOW_K = Lemma(
    name="n = 5, m = 3: a 1.19-equilibrium",
    given=[RESOURCES == 3, ALPHA == Fraction(119, 100)],
    goal=SOME_VECTOR,
)

EXISTENCE_BOUNDED = Claim(
    id="existence-bounded",
    statement="With linear costs and no groups, a K-equilibrium exists when n ≤ 8 and m ≤ 3, or n ≤ 7 and m = 4; "
    "among these sizes an exact one exists when n ≤ 4 or m ≤ 2.",
    paper="theo_symm_and_linear_1, cor_2",
    conclusion=[existence_at(n, m) for n, m in DEFAULT_SIZES],
    controls=[_BELOW_K],
)


def larger_sizes(players: int, resources: int) -> list[Claim]:
    """One claim for each size up to these that the default grid lacks, so that a sweep can be sharded."""
    return [
        Claim(
            id=f"existence-bounded/{n}x{m}",
            statement=f"With linear costs and no groups, a K-equilibrium exists when n = {n} and m = {m}.",
            paper=EXISTENCE_BOUNDED.paper,
            conclusion=existence_at(n, m),
            controls=[_BELOW_K],
        )
        for m in range(1, resources + 1)
        for n in range(1, players + 1)
        if (n, m) not in DEFAULT_SIZES
    ]
