"""False claims, and proofs with a hole, that a careless design lets through."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from proofs import (
    ALPHA,
    RESOURCES,
    CaseTable,
    Claim,
    Computation,
    Ends,
    Example,
    Induction,
    Lemma,
    Row,
    coefficient,
    exists,
    forall,
    if_else,
    implies,
    profile,
    resource,
)
from proofs.paper import decreasing, phases, termination
from proofs.paper.termination import AT_MOST_N, ENDS, EXISTS, IN_PHASES
from solver import InputError, K
from verify import certify

x, r = profile("x"), resource("r")


def statuses(*goals):
    claims = [Claim(id=f"c{i}", statement="", obligations=[Lemma(name="n", goal=g)]) for i, g in enumerate(goals)]
    return [claim["status"] for claim in certify(claims).document["claims"][-len(goals) :]]


def test_an_induction_assumes_nothing_of_a_resource_that_does_not_exist(decide):
    assert decide(Induction(name="n", goal=forall(lambda u: x.load(u) < x.players), at=[r])).status == "refuted"


def test_each_claim_of_a_loop_keeps_its_own_value():
    goals = []
    for least in (2, 1):
        some = exists(lambda u: x.load(u) >= least)  # noqa: B023
        goals.append(forall(lambda r, some=some: implies(x.load(r) >= 1, some)))
    for gap in (5, 1):

        def leads(t):
            return forall(lambda r: implies(r != t, x.load(t) >= x.load(r) + gap))  # noqa: B023

        goals.append(forall(lambda r: implies(x.sole_maximum(r), leads(r))))
    assert statuses(*goals) == ["refuted", "holds"] * 2


def test_each_computation_of_a_loop_keeps_its_own_value(decide):
    made = []
    for n in (5, 6):
        checks = [cache(lambda: n)]  # noqa: B023
        made.append(Computation(name="n", compute=lambda checks=checks: checks[0](), expected=6))
    assert [decide(each).status for each in made] == ["refuted", "proved"]


def test_a_computation_may_wait_but_not_round(decide):
    early = Computation(name="n", compute=lambda: later, expected=1)
    later = 1
    assert decide(early).status == "proved"
    for compute in (lambda: 1 + 1e-17, lambda: {"k": {1.0}}):
        assert decide(Computation(name="n", compute=compute, expected=1)).status == "open"


def test_a_computation_that_waits_runs_once_and_on_what_it_was_given(decide):
    numbers, made, row = iter([0, 1]), [], []
    once = Computation(name="n", compute=lambda: all(map(positive, numbers)), expected=True)
    for n in (0, 1):
        made.append(Computation(name="n", compute=lambda: positive(n), expected=True))  # noqa: B023
    shown = Computation(name="n", compute=list, expected=row)
    row.append(1)

    def positive(number):
        return number > 0

    assert [decide(each).status for each in (once, once, *made)] == ["refuted", "refuted", "open", "proved"]
    assert shown.goal == "the result is []"


def test_python_decides_no_comparison(decide):
    assert decide(Lemma(name="n", goal=if_else(ALPHA > 1, K != ALPHA, ALPHA == 1))).status == "refuted"
    for build in (lambda: x.move(r, 1) != x, lambda: resource(1), lambda: resource("2")):
        with pytest.raises(InputError):
            build()


def test_a_proof_from_a_false_lemma_is_not_shown_as_one():
    false = Lemma(name="false", goal=x.top <= 1)
    claim = Claim(id="c", statement="", conclusion=Lemma(name="main", goal=x.load(r) <= 1, using=[false]))
    found = certify([claim]).document["claims"][-1]
    assert found["reason"] == "a step of its proof is false: false"
    assert [each["status"] for each in found["obligations"] if each["role"] == "proof"] == ["refuted", "undecided"]


def test_a_false_lemma_makes_no_row_unreachable():
    false, rows = Lemma(name="false", goal=x.top <= 1), [Row(1), Row(2)]
    table = CaseTable(name="t", whenever=x.top >= 1, columns={"M": x.top}, rows=rows, using=[false])
    found = certify([Claim(id="c", statement="", conclusion=table)]).document["claims"][-1]
    assert found["tables"][0]["rows"][1]["finding"] == "needed"


def test_an_example_needs_no_resource_that_does_not_exist():
    def status(*given):
        parts = [Lemma(name="n", goal=x.top >= 0), Example(name="e", given=given)]
        return certify([Claim(id="c", statement="", conclusion=parts)]).status

    assert status(coefficient(r + 1) < coefficient(r)) == "undecided"
    assert status(r < RESOURCES, coefficient(r + 1) > coefficient(r)) == "holds"


def part(rule, name):
    (found,) = [each for each in rule.parts if each.name == name]
    return found


@pytest.mark.parametrize("field", ["parts", "goal"])
def test_no_obligation_of_a_rule_can_be_left_out(field):
    with pytest.raises(ValueError, match="init=False"):
        replace(ENDS, **{field: ()})
    with pytest.raises(AttributeError):
        setattr(ENDS, field, ())


def test_termination_needs_its_ranks_and_all_its_cases(decide):
    unranked = Ends(name="n", by=IN_PHASES, rank=ENDS.rank)
    assert decide(part(unranked, "filling → filling: the rank falls")).model
    cases = [case for case in phases.CASES if (case.start, case.end) != (phases.UNWINDING, phases.FILLING)]
    assert decide(part(replace(IN_PHASES, cases=cases), "unwinding: the cases are complete")).model


def test_a_bound_in_every_phase_has_to_be_proved_or_shows_in_the_scope(decide, coverage):
    low = replace(IN_PHASES, invariants={"low": x.top <= 4})
    assert decide(part(low, "arrival → peak: low")).model
    small = replace(ENDS, by=replace(IN_PHASES, given=[termination.n <= 4]), given=[])
    assert coverage(small).scope == "bounded"


def test_a_premise_of_one_step_is_a_premise_of_the_theorem(is_proved):
    above = replace(ENDS, by=replace(IN_PHASES, given=[ALPHA >= Fraction(6, 5)]), given=[])
    assert not is_proved(replace(termination.TERMINATION.conclusion[0], using=[above]))
    assert is_proved(termination.TERMINATION.conclusion[0])


def test_a_proof_needs_what_it_uses(decide, is_proved):
    assert decide(part(replace(IN_PHASES, assuming=[AT_MOST_N]), "arrival → filling: moves join the top")).model
    assert not is_proved(replace(EXISTS, using=[]))


def test_sorting_needs_its_swap_lemma_and_its_weight(decide):
    ends = decreasing.SORTED.instances[0].statement.by
    assert decide(part(replace(ends, rank=[]), "swap: the rank falls")).model
    anywhere = replace(ends.by, given=[decreasing.y.equilibrium, ALPHA == 3], hints={})
    assert decide(part(anywhere, "swap: an equilibrium")).model
