"""Lemmas with no hints. Each must get its right verdict."""

import runpy
from pathlib import Path

import pytest

from proofs import (
    ALPHA,
    BUDGET,
    EPSILON,
    RESOURCES,
    Lemma,
    coefficient,
    congestion,
    exists,
    forall,
    profile,
    resource,
    share,
)
from proofs.model.sized import the_game
from solver import K

x, r, u, a = profile("x"), resource("r"), resource("u"), coefficient
EXACT = [ALPHA == 1, EPSILON == 0, x.equilibrium]
DATA = Path(__file__).parents[2] / "data"
BLIND = runpy.run_path(str(DATA / "natural_lemmas.py"))
# Of the second set, `make bench` tries all. These are left open, or take several seconds.
SECOND = runpy.run_path(str(DATA / "blind_lemmas.py"))
HARD = (
    "level by level",
    "a prefix holds",
    "any resource bounds",
    "with decreasing loads",
    "equal coefficients",
    "2-equilibrium",
    "single player",
    "large budget",
    "factor two",
    "arises from",
    "restores",
    "greater load",
)
TRUE = [
    Lemma(name="the top is at most n", goal=x.top <= x.players),
    Lemma(name="n is at most m tops", goal=x.players <= RESOURCES * x.top),
    Lemma(name="the top is attained", goal=exists(lambda r: x.load(r) == x.top)),
    Lemma(name="one more costs a", goal=congestion(r, x.load(r) + 1) == congestion(r, x.load(r)) + a(r)),
    Lemma(name="the shares make B", goal=x.tied * share(x.tied) == BUDGET),
    Lemma(
        name="equal coefficients balance",
        given=[*EXACT, forall(lambda r, u: a(r) == a(u)), forall(lambda r: a(r) > 0)],
        goal=x.load(r) <= x.load(u) + 1,
    ),
    Lemma(name="the cheaper is nearly as full", given=[*EXACT, a(r) < a(u)], goal=x.load(r) + 1 >= x.load(u)),
    Lemma(
        name="the definition at K",
        given=[ALPHA == K, *EXACT[1:], x.load(r) >= 1],
        goal=x.cost(r) <= K * x.deviation_cost(r, u),
    ),
    Lemma(name="the first example", given=[*EXACT[:2], *the_game((0, 2, 5), 6), x.players == 5], goal=~x.equilibrium),
    *BLIND["TRUE"],
    *(lemma for lemma in SECOND["TRUE"] if not any(words in lemma.name for words in HARD)),
]
FALSE = [Lemma(name="loads are within ten", given=EXACT, goal=x.load(r) <= x.load(u) + 10), *BLIND["FALSE"]]
FALSE += [lemma for lemma in SECOND["FALSE"] if not any(words in lemma.name for words in HARD)]


@pytest.mark.parametrize("lemma", TRUE, ids=lambda lemma: lemma.name)
def test_true(decide, lemma):
    found = decide(lemma)
    assert found.status == "proved"
    assert found.evidence.route


@pytest.mark.parametrize("lemma", FALSE, ids=lambda lemma: lemma.name)
def test_false(decide, lemma):
    assert "game" in decide(lemma).model
