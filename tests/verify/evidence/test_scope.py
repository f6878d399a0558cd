from dataclasses import replace

import pytest

from proofs import (
    BUDGET,
    RESOURCES,
    Algebra,
    CaseTable,
    Claim,
    Computation,
    Lemma,
    Process,
    Step,
    coefficient,
    congestion,
    define,
    exists,
    forall,
    implies,
    integer,
    loads,
    profile,
    real,
    resource,
    share,
    there_is,
    total,
)
from proofs.paper import termination
from proofs.paper.algorithm import n
from verify import certify
from verify.kernel.answers import Answer

x, m, k, t = profile("x"), RESOURCES, integer("k"), real("t")
GENERAL, SQUARE = Lemma(name="n", goal=x.top >= 0), Algebra(name="square", goal=t * t >= 0)
SAMPLED = Computation(name="n", compute=int, expected=0, sampled=True)


@pytest.mark.parametrize(
    ("scope", "given"),
    [
        ("bounded", [m == 3]),
        ("bounded", [~(m > 2)]),
        ("bounded", [(m == 1) | (m == 4)]),
        ("bounded", [m == k, k <= 2]),
        ("bounded", [forall(lambda q: q <= 2)]),
        ("bounded", [x.decreasing & (x.players < 9)]),
        ("bounded", [x.top <= 4]),
        ("bounded", [share(m) >= BUDGET / 2]),
        ("bounded", [coefficient(1) == 1, congestion(m, x.top) <= 3]),
        ("bounded", [total(lambda r: 1) <= 2]),
        ("instance", [m == 2, coefficient(1) == 0, coefficient(2) == 5, BUDGET == 6, x.players == 5]),
        ("unbounded", [m >= 3]),
        ("unbounded", [x.players < profile("y").players]),
        ("unbounded", [x.tied < m]),
    ],
    ids=str,
)
def test_the_prover_decides_the_scope(coverage, scope, given):
    assert coverage(replace(GENERAL, given=given)).scope == scope


def test_a_bound_inside_a_goal_or_on_a_process_counts(coverage):
    assert coverage(replace(GENERAL, goal=implies(m <= 2, x.tied <= 2))).scope == "bounded"
    assert coverage(replace(GENERAL, goal=there_is([x], x.players == 3))).scope == "bounded"
    for goal in (
        forall(lambda r: implies(x.players <= 3, x.load(r) <= 3)),
        (m > 2) | (x.tied <= 2),
        Process(
            name="p", start={x: loads(lambda r: 0).arrive(resource("u"))}, steps=[Step(name="s", when=m > 1, then={})]
        ).ends,
        exists(lambda r: implies(m <= 2, x.load(r) == x.top)),
        implies((k >= 0) & (k <= 3), loads(lambda r: k).top <= 3),
        implies((m == 1) & (coefficient(1) == 0) & (BUDGET == 1), profile("x", curves=True).equilibrium),
        ~there_is([x], m == 1, ~x.equilibrium),
        implies(m == 1, x.equilibrium) & (x.top >= 0),
        define("tiny", [x], implies(m == 1, x.equilibrium))(x),
        implies(m == 1, x.tied == 1) & implies(m == 1, x.decreasing),
        Process(name="p", start={x: profile("y")}, steps=[Step(name="s", when=x.players < 3, then={})]).ends,
        Process(name="p", start={x: loads(lambda r: 0), k: 0}, steps=[Step(name="s", when=k < 3, then={})]).ends,
        Process(name="p", start={k: 0}, steps=[Step(name="s", when=m <= 2, then={})]).ends,
    ):
        assert coverage(replace(GENERAL, goal=goal)).scope == "bounded"
    assert coverage(CaseTable(name="t", whenever=m <= 2, columns={"p": x.tied}, rows=[])).scope == "bounded"
    countdown = Process(name="p", start={k: 3}, steps=[Step(name="s", when=k > 0, then={k: k - 1})])
    assert coverage(replace(GENERAL, goal=countdown.ends)).scope == "instance"
    assert coverage(termination.ENDS).scope == "unbounded"
    assert coverage(replace(termination.ENDS, given=[n <= 4])).scope == "bounded"


@pytest.mark.parametrize(
    "given",
    [
        [forall(lambda r, u: implies(r < u, coefficient(r) + 1 <= coefficient(u))), coefficient(m) <= 5],
        [forall(lambda r: implies(r < m, x.load(r + 1) < x.load(r))), forall(lambda r: x.load(1) <= x.load(r) + 4)],
        [total(lambda r: r) <= 10],
        [x.social_cost <= 3 * BUDGET],
        [x.tied * x.top <= 6],
        [coefficient(1) >= 1, forall(lambda r: x.cost(r) <= 3)],
        [~(share(m) < BUDGET / 3)],
        [x.decreasing, x.load(m) >= 1, x.players <= x.top + 3],
    ],
    ids=str,
)
def test_a_bound_that_the_facts_miss_is_not_called_unbounded(coverage, given):
    assert coverage(replace(GENERAL, given=given)).scope in ("bounded", "undetermined")


FEW = there_is([x], x.players == k, x.equilibrium)
NOBODY = (x.players == 0) & x.equilibrium
SWAPPING = Step(name="s", when=m > 1, then={x: x.swap(1, 2)})


@pytest.mark.parametrize(
    "goal",
    [
        (m / 2 > 1) | (x.tied <= 2),
        (k < 0) | (k > 4) | FEW,
        implies(k <= 4, there_is([resource("r")], FEW)),
        implies(k <= 4, exists(lambda r: FEW & (coefficient(r) >= 0))),
        implies(k <= 4, there_is([x], total(lambda r: x.load(r)) == k, x.equilibrium)),
        there_is([k], implies(x.top <= 2, x.load(1) <= k)),
        there_is([k], implies(forall(lambda r: x.load(r) <= 2), x.top <= k)),
        (loads(lambda r: 1).cost(1) >= 0) & (x.top <= x.players),
        forall(lambda k: loads(lambda r: k).cost(1) >= 0, up_to=3),
        there_is([x], define("nobody", [x], NOBODY)(x)),
        there_is([x], NOBODY | ((x.players == 1) & x.equilibrium)),
        there_is([x], ~define("big", [x], (x.players > 3) | (x.cost(1) < 0))(x)),
        there_is([x], forall(lambda r: (x.load(r) <= 1) & (x.cost(r) >= 0))),
        implies(x.top >= 0, loads(lambda r: 1).top == 1),
        Process(name="p", start={x: loads(lambda r: 2)}, steps=[SWAPPING]).ends,
    ],
    ids=str,
)
def test_a_bound_counts_however_it_is_written(coverage, goal):
    assert coverage(replace(GENERAL, goal=goal)).scope == "bounded"


def test_a_sum_among_alternatives_and_a_second_profile_are_no_bounds(coverage):
    r, u, y = resource("r"), resource("u"), profile("y")
    move = Step(name="s", when=x.load(r) >= 1, then={x: x.move(r, u)})
    process = Process(name="p", start={x: profile("start"), y: loads(lambda i: 0)}, steps=[move])
    for goal in ((x.load(r) == 0) | (total(lambda i: x.load(i)) >= 1), process.ends):
        assert coverage(replace(GENERAL, goal=goal)).scope == "unbounded"


def test_a_parameter_does_not_make_a_small_process_large(coverage):
    r, u = resource("r"), resource("u")

    def scope(start, guard, change):
        step = Step(name="s", when=guard, then={x: change, k: k + 1})
        process = Process(name="p", parameters=[n], start={x: start, k: 0}, steps=[step])
        return coverage(replace(GENERAL, goal=process.ends)).scope

    empty = loads(lambda i: 0)
    assert scope(empty, k < n, x.arrive(r)) == "unbounded"
    assert scope(empty, (k < n) & (k < 3), x.arrive(r)) == "undetermined"
    assert scope(empty.arrive(1), (k < n) & (x.load(r) >= 1), x.move(r, u)) == "bounded"


@pytest.mark.parametrize("given", [[m >= 3], [m == 3], [m == 1, coefficient(1) == 0, BUDGET == 1]], ids=str)
def test_a_time_out_gives_no_other_word(coverage, given):
    def gives_up(*_):
        return Answer("unknown", "timeout")

    assert coverage(replace(GENERAL, given=given), gives_up).scope == "undetermined"


def test_mixed_scopes_are_all_named():
    claims = [
        Claim(id="mixed", statement="", conclusion=[GENERAL, SQUARE, replace(GENERAL, given=[m == 2])]),
        Claim(id="sampled", statement="", conclusion=SQUARE, obligations=[SAMPLED]),
        Claim(id="heir", statement="", conclusion=GENERAL, premises=["sampled"]),
    ]
    found = {claim["id"]: (claim["scope"], claim["scopes"]) for claim in certify(claims).document["claims"]}
    assert found["mixed"] == ("bounded", ["unbounded", "instance", "bounded"])
    assert found["sampled"][0] == found["heir"][0] == "tested"
