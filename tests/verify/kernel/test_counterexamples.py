"""The kernel takes a model only after evaluating the statement and the setting in it."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs import (
    ALPHA,
    BUDGET,
    Lemma,
    Process,
    Step,
    coefficient,
    curve,
    define,
    implies,
    integer,
    loads,
    profile,
    quotient,
    real,
    resource,
    there_is,
)
from proofs.logic.statements import Statement
from proofs.model.game import SETTING
from verify.kernel.counterexamples import Counterexample, Rejected
from verify.kernel.evaluation import Model, TakenStep

x, y, r, n, k, t = profile("x"), profile("y"), resource("r"), integer("n"), integer("k"), real("t")
GAME = Model(coefficients=[0, 2, 5], budget=6, values={x.load: (2, 2, 1), r: 1, n: 5})
STABLE = Lemma(name="n", given=[x.load(r) >= 0], goal=x.equilibrium)


def changed(**values):
    names = {"x": x.load, "r": r, "n": n}
    return replace(GAME, values=GAME.values | {names[name]: value for name, value in values.items()})


def test_a_real_counterexample_is_taken():
    assert not Counterexample(STABLE, GAME).strayed


@pytest.mark.parametrize(
    ("model", "reason"),
    [
        (replace(GAME, alpha=Fraction(7, 6)), "the statement is true there"),
        (replace(GAME, alpha=Fraction(1, 2)), "the statement is true there"),
        (replace(GAME, epsilon=-1), "the statement is true there"),
        (changed(r=4), "the statement is true there"),
        (replace(GAME, coefficients=[2, 0, 5]), "coefficients are sorted"),
        (replace(GAME, coefficients=[-1, 2, 5]), "no coefficient is negative"),
        (replace(GAME, coefficients=[]), "no resource"),
        (replace(GAME, budget=0), "the budget is positive"),
        (replace(GAME, budget=6.0), "is not exact"),
        (replace(GAME, curves=[[1, 0], [0], [0]]), "does not fall"),
        (changed(x=(6, 0, -1)), "no load is negative"),
        (changed(x=(2, 2, Fraction(1, 2))), "cannot be"),
        (changed(x=(2, 2)), "cannot be"),
        (replace(GAME, values={r: 1}), "no finite calculation"),
    ],
)
def test_anything_else_is_rejected(model, reason):
    with pytest.raises(Rejected, match=reason):
        Counterexample(STABLE, model)


def test_the_settings_own_formulas_decide(monkeypatch):
    with_curves = replace(GAME, curves=[[0, 7], [0], [0]])
    Counterexample(STABLE, with_curves)
    assumed = Statement(
        name="a curve is at most B", given=SETTING["signs"].given, goal=curve(integer("r"), 1) <= BUDGET
    )
    monkeypatch.setitem(SETTING, "more", assumed)
    with pytest.raises(Rejected, match="a curve is at most B"):
        Counterexample(STABLE, with_curves)


def test_that_nothing_exists_needs_every_candidate():
    Counterexample(Lemma(name="n", goal=there_is([y], y.players == n, y.equilibrium)), GAME)
    Counterexample(Lemma(name="n", goal=there_is([k], k >= 0, k <= n, k * k == n)), GAME)
    for goal in (
        there_is([y], y.players <= n, y.equilibrium),
        there_is([y], y.players >= n, y.equilibrium),
        there_is([y], y.players == n, y.load(0) == 3),
        there_is([k], k >= 0, k > 100 * n),
        there_is([k], k >= 0, k <= n, 2 * k == n + 1),
        there_is([t], t > 0, t < 1, t * n == coefficient(2)),
    ):
        with pytest.raises(Rejected):
            Counterexample(Lemma(name="n", goal=goal), GAME)


UP = Step(name="up", when=k < n, then={k: k + 1})
BACK = Step(name="back", when=k >= 2, then={k: 1})
COUNTING = Process(name="counting", parameters=[n], start={k: 0}, steps=[UP, BACK])


def run(*steps, process=COUNTING):
    return replace(GAME, process=process, moves=[TakenStep(step, {}) for step in (process.first, *steps)])


def test_a_run_is_replayed():
    assert Counterexample(Lemma(name="n", goal=COUNTING.ends), run(UP, UP, BACK)).run.loop == 1
    assert Counterexample(Lemma(name="n", goal=implies(COUNTING.reachable, k <= 1)), run(UP, UP)).model.values[k] == 2
    Counterexample(Lemma(name="n", goal=COUNTING.ends_within(1)), run(UP, UP))


@pytest.mark.parametrize(
    ("goal", "model"),
    [
        (COUNTING.ends, run(UP, UP)),
        (COUNTING.ends, run(UP, BACK)),
        (COUNTING.ends, run(replace(UP, then={k: k}))),
        (COUNTING.ends, replace(run(UP, UP, BACK), moves=run(UP, UP, BACK).moves[1:])),
        (COUNTING.ends_within(2), run(UP, UP)),
        (~COUNTING.ends, run(UP)),
        (replace(COUNTING, name="another").ends, run(UP, UP, BACK)),
        (Lemma(name="n", goal=COUNTING.ends)(n=1).formula, run(UP, UP, BACK)),
        (implies(COUNTING.reachable, k <= 9), replace(run(UP), values=GAME.values | {k: 10})),
        (implies(COUNTING.reachable.data(k + 9), ALPHA < 1), run(UP)),
    ],
)
def test_a_run_shows_no_more_than_it_does(goal, model):
    with pytest.raises(Rejected):
        Counterexample(Lemma(name="n", goal=goal), model)


def test_equal_entries_do_not_make_two_profiles_one():
    process = Process(name="p", start={x: loads(lambda i: y.load(i))}, steps=[])
    model = replace(GAME, values={y.load: (1, 0, 0)}, process=process, moves=[TakenStep(process.first, {})])
    Counterexample(Lemma(name="n", goal=~process.reachable), model)
    with pytest.raises(Rejected):
        Counterexample(Lemma(name="n", goal=~define("R", [x], process.reachable)(y)), model)


def test_nothing_is_known_of_a_quotient_by_zero():
    with pytest.raises(Rejected):
        Counterexample(Lemma(name="n", goal=quotient(1, n - 5) != 0), GAME)


def test_a_number_that_no_report_could_print_is_no_counterexample():
    lemma = Lemma(name="n", goal=integer("long") < 0)
    (variable,) = (each for each in lemma.variables if each.data.name == "long")
    assert Counterexample(lemma, Model(coefficients=[1], budget=1, values={variable: 10**3000})).run is None
    with pytest.raises(Rejected, match="too long"):
        Counterexample(lemma, Model(coefficients=[1], budget=1, values={variable: 10**5000}))
