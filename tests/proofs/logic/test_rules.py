from dataclasses import replace

import pytest

from proofs import EVERY, Always, Case, Claim, Ends, Finds, Lemma, Process, Step, integer, profile, real, resource
from solver import InputError
from verify import certify

k, n, t, x, r = integer("k"), integer("n"), real("t"), profile("x"), resource("r")
DOWN = Step(name="down", when=k > 0, then={k: k - 1})
COUNT = Process(name="count", start={k: n}, steps=[DOWN])
SIGN = Always(name="sign", given=[n >= 0], process=COUNT, invariants={"k ≥ 0": k >= 0})
HALVING = Process(name="halving", start={t: 1}, steps=[Step(name="halve", when=t > 0, then={t: t / 2})])


def test_the_rules_derive_every_obligation():
    ends = Ends(name="ends", by=SIGN, rank=k, within=n)
    finds = Finds(name="finds", by=ends, result=[k == 0])
    claim = certify([Claim(id="c", statement="", conclusion=finds)]).document["claims"][-1]
    assert claim["status"] == "holds"
    assert [each["name"] for each in claim["obligations"] if each["role"] == "proof"] == [
        "start: k ≥ 0",
        "down: k ≥ 0",
        "the rank is not negative",
        "down: the rank falls",
        "a run stops only with the result",
    ]
    assert claim["conclusion"][0]["given"] == ["0 ≤ n"]
    assert claim["processes"] == [
        {"name": "count", "state": ["k"], "fixed": ["n"], "steps": [{"name": "down", "chooses": []}]}
    ]
    assert "start:\n  k := n\nstep “down”:\n  if 0 < k\n  k := k − 1" in claim["definitions"][0]["meaning"]


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Step(name="s", when=k > 0, then={k: t}), "cannot take the value"),
        (lambda: Process(name="p", start={n: 0}, steps=[DOWN]), "change only the keys of start"),
        (lambda: Always(name="a", process=COUNT, invariants={"i": k <= x.top}), "may not depend on x"),
        (lambda: Always(name="a", process=COUNT, given=[k >= 0]), "may not depend on k"),
        (lambda: Always(name="a", process=COUNT, invariants=[k >= 0]), "invariants must be a dict"),
        (lambda: Always(name="a", process=HALVING, assuming=[SIGN]), "only of its own process"),
        (lambda: Always(name="a", process=COUNT, phases={"nowhere": {}}), "a case must lead to each phase"),
        (lambda: Always(name="a", process=HALVING, cases=[Case(EVERY, DOWN, EVERY)]), "a foreign step"),
        (lambda: Ends(name="e", by=Always(name="a", process=HALVING), rank=t), "a real rank"),
        (lambda: Ends(name="e", by=SIGN, rank=[k, k], within=n), "one whole number"),
        (lambda: Process(name="p", start={k: 0}, steps=[replace(DOWN, chooses=[k])]), "cannot choose k"),
        (
            lambda: Process(name="p", start={k: 0}, steps=[replace(DOWN, when=k < n, chooses=[])]),
            "n, which has no role",
        ),
        (lambda: Always(name="a", process=COUNT, phases={EVERY: {}}), "a case must lead to each phase"),
        (lambda: Ends(name="e", by=SIGN, rank=k, within=k), "may not depend on k"),
    ],
)
def test_an_unsound_use_is_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        (COUNT.ends | Process(name="count", start={k: 0}, steps=[]).ends, "speaks of two processes"),
        (sum(x.load(r) * i for i in range(1, 900)) >= 0, "nested too deeply"),
    ],
    ids=["namesakes", "depth"],
)
def test_what_no_report_could_show_is_refused(goal, message):
    with pytest.raises(InputError, match=message):
        certify([Claim(id="c", statement="", conclusion=Lemma(name="n", goal=goal))])
