"""Statements through the real provers. No false one may be proved, and a refutation needs a real model."""

from fractions import Fraction

import pytest

from proofs import (
    ALPHA,
    BUDGET,
    EPSILON,
    RESOURCES,
    Algebra,
    Computation,
    Induction,
    Lemma,
    coefficient,
    exists,
    forall,
    iff,
    integer,
    profile,
    real,
    resource,
    share,
    total,
)
from solver import Game, K, evaluate, exact
from verify.evidence.gathering import Search
from verify.kernel.answers import Answer
from verify.kernel.irrational import whole_query
from verify.kernel.tasks import Task

x, r, u, i, p, m = profile("x"), resource("r"), resource("u"), integer("i"), real("p"), RESOURCES
STAYS = x.cost(r) <= x.deviation_cost(r, u)


@pytest.fixture
def outcome(decide):
    def run(kind, goal, *given):
        found = decide(kind(name="n", given=given, goal=goal))
        return found.model or ("proved" if found.status == "proved" else found.evidence.note)

    return run


@pytest.mark.parametrize(
    "statement",
    [
        (Lemma, x.load(r) <= x.top),
        (Lemma, x.load(1) == x.top, x.decreasing),
        (Lemma, x.top >= 10, x.load(r) >= 10),
        (Lemma, STAYS, ALPHA == 1, EPSILON == 0, x.equilibrium, x.load(r) >= 1),
        (Lemma, x.cost(r) <= 2 * x.deviation_cost(r, u), ALPHA == 2, EPSILON == 0, x.equilibrium, x.load(r) >= 1),
        (Algebra, share(p) * p == BUDGET, p >= 1),
        (Algebra, p * p > p, p == K),
        (Induction, (x.players >= x.top) & (x.top >= 0)),
    ],
    ids=str,
)
def test_true_statements(outcome, statement):
    assert outcome(*statement) == "proved"


@pytest.mark.parametrize(
    "statement",
    [
        (Lemma, (i / 2 <= 0) | (i / 2 >= 1)),
        (Lemma, exists(lambda u: forall(lambda r: x.load(u) == x.load(r)))),
        (Lemma, iff(x.decreasing, x.equilibrium)),
        (Lemma, m == 1, forall(lambda r: exists(lambda u: u == r))),
        (Lemma, x.top <= 20),
        (Lemma, total(lambda r: abs(x.move(2, 1).load(r) - x.load(r))) == 0),
        (Lemma, r != u),
        (Lemma, coefficient(r) > 0),
        (Algebra, share(p) * p == BUDGET),
        (Algebra, p * p != 2),
        (Induction, x.tied <= 1),
    ],
    ids=str,
)
def test_false_statements_get_a_model(outcome, statement):
    assert "values" in outcome(*statement)


def test_a_counterexample_is_a_game_that_the_solver_confirms(outcome):
    model = outcome(Lemma, x.decreasing, x.equilibrium)
    loads = model["values"]["x.load"]
    assert loads != sorted(loads, reverse=True)
    assert evaluate(Game(**model["game"]), loads).alpha <= exact(model["alpha"])


def test_a_statement_covers_every_epsilon_unless_it_says_otherwise(outcome):
    assert exact(outcome(Lemma, STAYS, ALPHA == 1, x.equilibrium, x.load(r) >= 1)["epsilon"]) > 0


def test_a_model_of_the_abstraction_alone_decides_nothing_and_gets_advice(outcome):
    note = outcome(Lemma, x.tied <= 500)
    assert all(words in note for words in ("“abstraction”", "sampled games", "Name the resources that matter with at="))
    assert "values" in outcome(Lemma, m <= 50)


def test_nothing_is_known_of_an_index_that_is_no_resource(outcome):
    assert "values" in outcome(Lemma, coefficient(m + 1) >= coefficient(m))
    assert "values" in outcome(Lemma, x.load(r + 1) >= 0)
    assert outcome(Lemma, coefficient(r + 1) >= coefficient(r), r < m) == "proved"


def test_a_model_gives_no_integer_an_irrational_value(outcome):
    assert outcome(Lemma, i != 5 * K) == "proved"
    assert "values" not in outcome(Lemma, i != 10**7 * K)


def test_an_irrational_model_counts_only_if_nothing_is_left_out():
    given = [ALPHA == K, m == 90, *(coefficient(r) >= 1 for r in range(1, 91))]
    lemma = Algebra(name="n", given=given, goal=coefficient(89) <= coefficient(90))
    assert whole_query(lemma) is None


def test_a_fractional_size_is_no_size(outcome):
    assert outcome(Lemma, m < 0, m == Fraction(15, 2)) == "proved"


def test_computations(decide):
    def computed(compute):
        return decide(Computation(name="n", compute=compute, expected=1))

    assert computed(lambda: 1).status == "proved"
    assert computed(lambda: 2).model == {"values": {"computed": "2"}}
    assert computed(lambda: 1 / 0).status == "open"


TOP = Lemma(name="n", goal=x.load(r) <= x.top)


def test_cvc5_is_asked_blind_and_may_disagree(ask):
    def contrary(prover, text, seconds=None):
        assert "(set-info :status unknown)" in text
        return Answer("sat") if prover == "cvc5" else ask(prover, text, seconds)

    assert Search(contrary).gather(Task("proof", TOP)).asked.fault == "z3 and cvc5 disagree"


def test_a_mixed_query_has_a_standard_logic(decide):
    assert decide(Lemma(name="n", goal=x.cost(r) >= 0)).evidence.asked.query.logic == "AUFLIRA"


def test_a_counterexample_is_made_small(outcome):
    y = profile("y")
    model = outcome(Lemma, x.move(r, u).top < x.top, x.load(r) >= x.load(u) + 2, x.players == y.players, m >= 3)
    assert len(model["game"]["coefficients"]) == 3
    assert model["game"]["players"] <= 5
