"""The kernel on made-up evidence: every way in which something short of a proof could turn green."""

from dataclasses import replace
from fractions import Fraction

import pytest

from proofs import Algebra, Claim, Lemma, profile, real
from proofs.logic.statements import Statement
from solver import InputError
from verify.kernel.answers import Answer, Asked
from verify.kernel.counterexamples import Counterexample
from verify.kernel.evaluation import Model
from verify.kernel.smtlib import Query
from verify.kernel.tasks import outline
from verify.kernel.verdicts import Evidence, Verdict, judge

t, x = real("t"), profile("x")
SQUARE, OTHER = Algebra(name="square", given=[t > 0], goal=t * t > 0), Algebra(name="other", goal=t * t >= 0)
CLAIM = Claim(id="c", statement="", obligations=[SQUARE])
FALSE = Claim(id="c", statement="", obligations=[Algebra(name="small", given=[t > 0], goal=t < 1)])
SAT, UNSAT, UNKNOWN, ERROR = (Answer(status) for status in ("sat", "unsat", "unknown", "error"))


def answered(z3=UNSAT, cvc5=UNSAT, facts=(), **query):
    def evidence(statement):
        return Evidence(asked=Asked(Query("", "", **{"proves": statement} | query, facts=frozenset(facts)), z3, cvc5))

    return evidence


def found(statement):
    values = {t: Fraction(1, 2) if statement.name == "the opposite of: small" else 2}
    return Evidence(counterexample=Counterexample(statement, Model(coefficients=[0], budget=1, values=values)))


def verdict(claim=CLAIM, earlier=(), facts=(), **by_role):
    usual = {"proof": answered(facts=facts), "cover": found, "control": found} | by_role
    plan = outline(claim, {statement: each.claim.id for each in earlier for statement in each.claim.concluded})
    evidence = {task: usual[task.role](task.statement) for task in plan.tasks if usual[task.role]}
    return judge(plan, evidence, {each.claim.id: each for each in earlier})


def test_a_proof_comes_with_a_cover_and_a_control():
    assert [task.role for task in outline(CLAIM, {}).tasks] == ["proof", "cover", "control"]
    assert verdict().status == "holds"


@pytest.mark.parametrize(
    "proof",
    [
        None,
        answered(z3=UNKNOWN),
        answered(z3=ERROR),
        answered(cvc5=SAT),
        answered(cvc5=ERROR),
        answered(cvc5=None),
        answered(proves=None),
        answered(proves=OTHER),
        answered(SAT, SAT),
        answered(SAT, SAT, refutes=OTHER),
        lambda _: found(FALSE.obligations[0]),
    ],
)
def test_only_unsat_proves_and_only_a_real_model_refutes(proof):
    assert verdict(proof=proof).status == "undecided"


def test_a_model_refutes_and_cvc5_may_abstain():
    assert verdict(FALSE, proof=found).status == "refuted"
    assert verdict(proof=answered(cvc5=UNKNOWN)).status == "holds"


@pytest.mark.parametrize(("role", "reason"), [("cover", "contradictory"), ("control", "no control")])
def test_covers_and_controls_need_models(role, reason):
    assert reason in verdict(**{role: answered()}).reason
    for evidence in (answered(), None, answered(SAT, SAT), lambda _: found(FALSE.obligations[0])):
        assert verdict(**{role: evidence}).status == "undecided"


def test_premises_must_hold():
    later = Claim(id="d", statement="", obligations=[SQUARE], premises=["c"])
    assert verdict(later, [verdict()]).status == "holds"
    for earlier in ([], [verdict(FALSE, proof=found)], [verdict(proof=None)]):
        assert verdict(later, earlier).reason == "a premise does not hold: c"


def test_premises_follow_from_use():
    later = Claim(id="d", statement="", conclusion=replace(OTHER, using=[SQUARE]))
    assert verdict(later, [verdict()]).premises == ("c",)
    assert verdict(later, [verdict(proof=None)]).reason == "a premise does not hold: c"
    assert [check.task.name for check in verdict(later).checks if check.task.role == "proof"] == ["square", "other"]


def test_a_fact_counts_only_once_it_is_proved():
    assert verdict(facts=[OTHER]).reason == "nothing proves: other"
    assert verdict(facts=[SQUARE]).reason == "nothing proves: square"
    source = verdict(Claim(id="f", statement="", conclusion=OTHER))
    assert verdict(replace(CLAIM, premises=["f"]), [source], facts=[OTHER]).status == "holds"


def test_a_bare_statement_is_no_axiom():
    lemma = Lemma(name="n", goal=x.top < 0, using=[Statement(name="wish", goal=x.top < 0)])
    with pytest.raises(InputError, match="wish: a Statement has no proof"):
        verdict(Claim(id="w", statement="", conclusion=lemma))


def test_nobody_else_makes_a_verdict():
    with pytest.raises(TypeError, match="only the kernel"):
        Verdict(CLAIM, "holds", "", (), (), frozenset(), (), object())
