"""Green means what the author wrote. Whatever had to be guessed, or says nothing, gets a warning."""

import operator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, partial
from textwrap import indent
from types import SimpleNamespace

import pytest

from proofs import (
    BUDGET,
    EVERY,
    Algebra,
    Always,
    Case,
    Claim,
    Computation,
    Ends,
    Example,
    Hint,
    Lemma,
    Process,
    Profile,
    Step,
    all_of,
    define,
    exists,
    forall,
    implies,
    integer,
    loads,
    profile,
    real,
    resource,
    there_is,
)
from solver import InputError, K
from verify import certify, merge
from verify.kernel.identity import of_outlines
from verify.kernel.tasks import outline
from verify.reports.formulas import stated

x, y, r, u, last = profile("x"), profile("y"), resource("r"), resource("u"), resource("last")
n, k, t = integer("n"), integer("k"), real("t")

GO = Step(name="arrive", when=x.players < n, then={x: x.arrive(r)})
ARRIVING = Process(name="p", parameters=[n], start={x: loads(lambda i: 0)}, steps=[GO])
DOWN = Step(name="down", when=k > 0, then={k: k - 1})
COUNTDOWN = Process(name="countdown", start={k: n}, steps=[DOWN])
SIGN = Always(name="sign", given=[n >= 0], process=COUNTDOWN, invariants={"k ≥ 0": k >= 0})


def digest(part):
    return of_outlines([outline(Claim(id="c", statement="", conclusion=part), {})])


@pytest.mark.parametrize("label", [EVERY, "Small"])
def test_a_label_that_is_no_phase_is_not_true(certified, label):
    cases = [Case(EVERY, None, "small"), Case(EVERY, GO, label)]
    claim = certified(Always(name="low", process=ARRIVING, phases={"small": {"low": x.top <= 1}}, cases=cases))
    assert claim["status"] == "refuted"
    assert max(claim["run"]["states"][-1]["x.load"]) == 2
    assert "which is none of the phases (“small”)" in claim["warnings"][0]


def test_a_label_without_invariants_may_still_carry_a_rank(certified):
    cases = [Case(EVERY, None, "fresh"), Case(EVERY, DOWN, "later")]
    phases = {"fresh": {"untouched": k == n}}
    by = Always(name="a", given=[n >= 0], process=COUNTDOWN, invariants=SIGN.invariants, phases=phases, cases=cases)
    claim = certified(Ends(name="ends", by=by, rank=k))
    assert (claim["status"], len(claim["warnings"])) == ("holds", 1)


def test_a_resource_that_a_step_remembers_is_not_frozen_by_the_start(certified):
    move = Step(name="move", when=(x.load(r) >= 1) & (r != u), then={x: x.move(r, u), last: r})
    process = Process(name="p", start={x: y, last: r}, steps=[move])
    kept = Always(name="kept", process=process, invariants={"same": x.players == y.players})
    with pytest.raises(InputError, match="may not depend on r"):
        Ends(name="ends", by=kept, rank=x.load(r))
    claim = certified(Ends(name="ends", by=kept, rank=x.load(last)))
    assert claim["run"]["loop"] is not None
    assert "It is taken to be chosen anew at each step" in claim["warnings"][0]


def test_a_guessed_role_keeps_its_verdict_and_a_declared_one_needs_no_warning(certified):
    def ends(**declared):
        up = Step(name="up", when=k < 2 * n, then={k: k + 1})
        process = Process(name="p", start={k: n}, steps=[up], **declared)
        by = Always(name="a", given=[n >= 0], process=process, invariants={"below": k <= 2 * n})
        return certified(Ends(name="ends", by=by, rank=2 * n - k))

    guessed, declared = ends(), ends(parameters=[n])
    assert (guessed["status"], declared["status"], declared["warnings"]) == ("holds", "holds", [])
    assert "It is taken to be fixed" in guessed["warnings"][0]


def test_a_rank_for_every_phase(certified):
    claim = certified(Ends(name="ends", by=SIGN, ranks={EVERY: k}))
    assert (claim["status"], claim["warnings"]) == ("holds", [])


@pytest.mark.parametrize(
    ("conclusion", "warning"),
    [
        (Ends(name="e", by=SIGN, rank=k, hints={"the rank fals": Hint()}), "the hint “the rank fals” is unused"),
        (Ends(name="e", by=SIGN, rank=k, ranks={"Late": k}), "the rank for “Late” is unused"),
        (Lemma(name="n", goal=implies(x.load(r) > x.top, x.cost(r) < 0)), "never true: x.top < x.load(r)."),
        (Lemma(name="n", goal=forall(lambda s: implies(x.load(s) < 0, x.top == 7)) & (x.top >= 0)), "never true"),
        (Lemma(name="n", goal=~all_of(x.players < x.top, x.equilibrium)), "never true: x.players < x.top."),
        (Lemma(name="n", goal=implies(x.social_cost < BUDGET * x.top, x.top == 7)), "never true"),
        (Algebra(name="n", goal=implies(t * t < 0, t == 7)), "never true: t·t < 0."),
        (Lemma(name="n", goal=implies(x.top < x.top, x.top == 7)), "true as it is written"),
        (Always(name="a", given=[n <= 0], process=COUNTDOWN, invariants={"i": k == n}), "can take no step"),
        (Always(name="a", process=Process(name="p", start={k: 0}, steps=[DOWN]), invariants={"i": k >= 0}), "no step"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_says_nothing_gets_a_warning(certified, conclusion, warning):
    (found,) = certified(conclusion)["warnings"]
    assert warning in found


def test_the_terminal_and_the_page_show_warnings_and_roles(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        """
from proofs import *
k = integer("k")
stuck = Process(name="stuck", start={k: 0}, steps=[Step(name="down", when=k > 0, then={k: k - 1})])
Claim(id="c", statement="", conclusion=Always(name="a", process=stuck, invariants={"i": k >= 0}))
"""
    )
    ended = cli("certify --claims mine.py --out report")
    for text in (ended.out, (tmp_path / "report/index.html").read_text(encoding="utf-8")):
        assert "can take no step from its start" in text
        assert "The variables of “stuck” are state: k; fixed: none; chosen by a step: none." in text


@pytest.mark.parametrize("names", [("f", "f"), ("equilibrium", "g"), ("load", "g")])
def test_one_name_has_one_definition(certified, names):
    first, second = define(names[0], [n], n), define(names[1], [n], n + 1)
    with pytest.raises(InputError, match="has two definitions"):
        certified([Lemma(name="a", goal=first(0) == 0), Lemma(name="b", goal=second(0) == 1)])


def test_a_definition_has_variables_that_can_be_told_apart():
    for body in (n - real("n"), integer("m") + 1):
        with pytest.raises(InputError, match="its variables need different names"):
            define("f", [], body)


def test_an_example_says_what_its_variables_are(certified):
    example = certified([Algebra(name="n", goal=t * t >= 0), Example(name="e", given=[2 * t == 1])])["conclusion"][1]
    assert example["goal"].endswith("with some t (a real number)")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        [Computation(name="c", compute=int, expected=value, deferred=True) for value in (0, 1)],
        [Lemma(name="n", goal=x.load(1) < other.load(1) + 1) for other in (x, Profile("x"))],
        [Lemma(name="n", goal=~there_is([resource("k"), k], each < 0)) for each in (resource("k"), k)],
        [Computation(name="c", compute=lambda n=value: n, expected=1, deferred=True) for value in (1, 2)],
        [Computation(name="c", compute=partial(len, value), expected=1, deferred=True) for value in ({1: 2}, {})],
        [Computation(name="c", compute=lambda n=value: n < 2, expected=True, deferred=True) for value in (K, K + 1)],
        [Computation(name="c", compute=Fraction(value).__floor__, expected=1, deferred=True) for value in (1, 2)],
    ],
    ids=["an expected value", "a namesake", "a bound namesake", "a default", "a dict", "a number in K", "an object"],
)
def test_shards_notice_the_smallest_edit(before, after):
    assert digest(before) == digest(replace(before)) != digest(after)


def test_shards_agree_whether_or_not_a_computation_has_run():
    def remembering(memory):
        return Computation(name="c", compute=lambda: memory.setdefault("n", 1), expected=1, deferred=True)

    has_run = remembering({})
    assert has_run.outcome.agrees
    assert digest(has_run) == digest(remembering({}))


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ({"x": [set("fedcba"), (Fraction(1, 2),)]}, "{'x': [{'a', 'b', 'c', 'd', 'e', 'f'}, (Fraction(1, 2),)]}"),
        ({"b": object(), "a": 1}, "{'a': 1, 'b': <object object>}"),
        (Fraction(1, 2), "1/2"),
        (10**5000, "1" + "0" * 5000),
    ],
    ids=["a set", "a dict with an object", "a fraction", "a long number"],
)
def test_a_computed_value_has_one_text_in_every_run(value, text):
    computation = Computation(name="c", compute=lambda: value, expected=value)
    assert (computation.goal, computation.outcome) == (f"the result is {text}", (True, text))


@dataclass(slots=True)
class Slotted:
    test: object

    def __call__(self):
        return self.test()


def object_of_another_file(test):
    run = eval("lambda self: self.test()", {"__name__": "helpers"})
    made = type("Case", (), {"__module__": "helpers", "run": run})()
    made.test = test
    return made


def helper_of_another_file():
    return eval("lambda test: lambda: test()", {"__name__": "helpers"})


@pytest.mark.parametrize(
    "wrapped",
    [
        lambda f: partial(f),
        lambda f: partial(operator.call, f),
        lambda f: partial(lambda test: test(), test=f),
        lambda f: lambda g=f: g(),
        lambda f: (lambda kept: lambda: kept())(cache(f)),
        lambda f: (lambda kept: lambda: kept["f"][0]())({"f": [f]}),
        lambda f: type("Check", (), {"__call__": staticmethod(f)})(),
        Slotted,
        lambda f: object_of_another_file(f).run,
        lambda f: (lambda kept: lambda: kept.f())(SimpleNamespace(f=f)),
        lambda f: helper_of_another_file()(f),
        lambda f: (lambda kept: lambda: kept())(helper_of_another_file()(f)),
    ],
    ids=[
        "partial",
        "an argument",
        "a keyword",
        "a default",
        "cache",
        "containers",
        "an object",
        "slots",
        "a method of another file",
        "a namespace",
        "a helper",
        "a helper inside",
    ],
)
def test_a_computation_sees_the_values_that_its_author_saw(wrapped):
    cap = 1
    computation = Computation(name="c", compute=wrapped(lambda: cap >= 5), expected=True, deferred=True)
    cap = 9
    assert computation.outcome == (None, "cap was assigned again before it ran")


PRIMES = """
made = []
for n in (4, 5):
    made.append(Computation(name="n is prime", compute=lambda: is_prime(), expected=True))
def is_prime():
    return all(n % d for d in range(2, n))
"""


@pytest.mark.parametrize(
    "program", [PRIMES, f"def main():{indent(PRIMES, '    ')}    return made\nmade = main()"], ids=["global", "local"]
)
def test_a_helper_that_is_defined_later_does_not_hide_a_loop(program):
    variables = {"__name__": "primes", "Computation": Computation}
    exec(program, variables)
    assert [each.outcome for each in variables["made"]] == [
        (None, "n was assigned again before it ran"),
        (True, "True"),
    ]


def test_a_method_that_is_never_called_changes_nothing():
    class Box:
        def get(self):
            return self.content

        def show(self):
            return pretty(n)

    box, at_once, waiting = Box(), [], []
    for n in (4, 5):
        box.content = n
        at_once.append(Computation(name="c", compute=lambda: box.get(), expected=5))
        waiting.append(Computation(name="c", compute=lambda: box.get(), expected=5, deferred=True))
    pretty = str
    assert [each.outcome.agrees for each in (*at_once, *waiting)] == [False, True, True, True]


def test_every_shard_runs_the_computations_in_one_order():
    def shard(index):
        numbers = iter([1, 2])
        parts = [Computation(name="c", compute=numbers.__next__, expected=value, deferred=True) for value in (1, 2)]
        claims = [Claim(id=name, statement="", conclusion=part) for name, part in zip("ab", parts, strict=True)]
        return certify(claims, shard=(index, 2))

    assert merge([shard(1), shard(2)]).status == "holds"


def test_namesakes_among_the_fixed_variables_are_printed_apart():
    first, second = Profile("start"), Profile("start")
    process = Process(name="p", start={k: first.top - second.top}, steps=[DOWN])
    rules = [
        Always(name="a", given=[each.top == 0], process=process, invariants={"i": k <= 0}) for each in (first, second)
    ]
    assert [stated(rule)["goal"] for rule in rules] == [
        "“p” reaches(k) → k ≤ 0",
        "“p” reaches(k)[start := start′, start′ := start] → k ≤ 0",
    ]


def test_the_denial_of_a_whole_goal_is_no_hypothesis(certified):
    claim = certified(Lemma(name="n", goal=exists(lambda s: x.load(s) > 2) | (x.top <= 2)))
    assert (claim["status"], claim["warnings"]) == ("holds", [])


def test_a_case_leads_to_a_name():
    with pytest.raises(InputError, match="not from '' to None"):
        Case(EVERY, None, None)
