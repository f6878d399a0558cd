"""Lemmas on sums, lemmas that say that a profile exists, and lemmas that cite a theorem."""

import pytest

from proofs import (
    ALPHA,
    BUDGET,
    EPSILON,
    RESOURCES,
    Lemma,
    coefficient,
    congestion,
    if_else,
    integer,
    profile,
    resource,
    theorem,
    there_is,
    total,
)
from proofs.model.sized import the_game
from solver import Game, InputError, best_equilibrium

x, y, r, n, k, m = profile("x"), profile("y"), resource("r"), integer("n"), integer("k"), RESOURCES
EXACT = [ALPHA == 1, EPSILON == 0]
SOME = there_is([x], x.players == n, x.equilibrium)


def lemma(goal, *given, **fields):
    return Lemma(name="n", given=given, goal=goal, **fields)


@pytest.mark.parametrize(
    "statement",
    [
        lemma(x.social_cost == total(lambda s: x.load(s) * congestion(s, x.load(s))) + BUDGET * x.top),
        lemma(m * total(lambda s: x.load(s) * x.cost(s)) >= BUDGET * x.players),
        lemma(x.social_cost <= x.players * (coefficient(m) * x.top + BUDGET)),
        lemma(x.social_cost >= x.cost(r), x.load(r) >= 1),
        lemma(total(lambda s: abs(x.load(s) - x.top)) == m * x.top - x.players),
        lemma(total(lambda s: x.load(s) ** 2) <= x.top * x.players),
        lemma(x.players**2 <= m * total(lambda s: x.load(s) ** 2)),
        lemma(x.equilibrium_at(2), x.equilibrium_at(1)),
        lemma(there_is([x], x.players == n), n >= 0),
        lemma(there_is([x], x.players == y.players + 1, x.top >= y.top)),
        lemma(SOME, *the_game((0, 2, 5), 6), *EXACT, n == 6),
        lemma(SOME, *EXACT, m == 2, n == 3),
    ],
    ids=lambda statement: str(statement.goal),
)
def test_true(decide, statement):
    assert decide(statement).status == "proved"


@pytest.mark.parametrize(
    "statement",
    [
        lemma(3 * x.social_cost <= 4 * y.social_cost, *EXACT, x.equilibrium, x.players == y.players),
        lemma(there_is([x], x.equilibrium, x.players == y.players, x.social_cost <= y.social_cost), *EXACT, m == 2),
        lemma(x.equilibrium_at(1), x.equilibrium_at(2)),
    ],
    ids=lambda statement: str(statement.goal),
)
def test_false(decide, statement):
    assert decide(statement).status == "refuted"


@pytest.mark.parametrize("given", [[n >= 0], [n == 5, *the_game((0, 2, 5), 6)]], ids=["any game", "one game"])
def test_a_game_in_which_no_profile_has_the_property(decide, given):
    assert best_equilibrium(Game(**decide(lemma(SOME, *EXACT, *given)).model["game"])).alpha > 1


def test_a_theorem_is_cited_by_its_id(decide):
    others = lemma(there_is([y], y.players == k + 1, y.equilibrium), ALPHA == 2, k >= 0)
    assert decide(others, cited=[each.statement for each in theorem("existence")]).status == "proved"
    for used in (theorem("existence"), theorem("existence")(n=k + 1).giving(x)):
        assert decide(lemma(others.goal, *others.given, using=[used])).status == "proved"
    with pytest.raises(InputError, match="did you mean 'existence'"):
        theorem("existance")
    with pytest.raises(InputError, match="has no variable k"):
        theorem("existence")(k=1)


def test_one_theorem_starts_from_the_profile_of_another(is_proved):
    goal = there_is([x], x.players == n, x.equilibrium, x.decreasing)
    cited = [each.statement for name in ("exact-when-small", "decreasing-loads") for each in theorem(name)]
    assert is_proved(lemma(goal, *EXACT, n >= 0, n <= 4, using=cited))


def test_a_premise_is_put_to_use(certified):
    claim = certified(lemma(SOME, ALPHA == 2, n >= 0), premises=["existence"])
    assert (claim["status"], claim["scope"]) == ("holds", "unbounded")


def test_an_open_lemma_says_what_was_tried_and_what_to_do(decide):
    heard = []
    note = decide(lemma(there_is([x], x.players == n, x.top <= x.load(m) + 1), n >= 0), tell=heard.append).evidence.note
    assert 'using=[theorem("existence")]' in note
    assert "sampled games" in note
    assert "the route “abstraction”" in heard


def test_a_sum_with_a_test_for_empty_resources(certified):
    goal = total(lambda r: x.load(r) * if_else(x.load(r) == 0, 0, 1)) == x.players
    assert certified(Lemma(name="n", goal=goal))["status"] == "holds"
