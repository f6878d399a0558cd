"""A false claim about a process gets a real run. A true one with a weak proof says so."""

import pytest

from proofs import (
    ALPHA,
    BUDGET,
    EPSILON,
    RESOURCES,
    Always,
    Claim,
    Ends,
    Finds,
    Lemma,
    Process,
    Step,
    coefficient,
    congestion,
    forall,
    integer,
    loads,
    profile,
    resource,
)
from solver import Game, evaluate
from verify import certify
from verify.evidence.refuting import runs
from verify.reports.text import explanation

x, y, r, u, n, k = profile("x"), profile("y"), resource("r"), resource("u"), integer("n"), integer("k")
EXACT, NOBODY = [ALPHA == 1, EPSILON == 0], loads(lambda r: 0)

RESPOND = Step(name="respond", when=x.improving(r, u) & x.best_response(r, u), then={x: x.move(r, u)})
RESPONDING = Process(name="best responses", start={x: y}, steps=[RESPOND])
GREEDY = Process(
    name="greedy", start={x: NOBODY}, steps=[Step(name="arrive", when=x.best_arrival(r), then={x: x.arrive(r)})]
)
STAYS = Always(
    name="stays",
    given=[*EXACT, RESOURCES >= 2, 2 * coefficient(2) < BUDGET],
    process=GREEDY,
    invariants={"stable": x.equilibrium},
)
COUNTDOWN = Process(name="countdown", start={k: n}, steps=[Step(name="down", when=k > 0, then={k: k - 1})])
SIGN = Always(name="sign", given=[n >= 0], process=COUNTDOWN, invariants={"sign": k >= 0})


@pytest.mark.parametrize(
    "conclusion",
    [
        Ends(name="n", given=EXACT, by=Always(name="a", process=RESPONDING)),
        Lemma(name="n", given=EXACT, goal=RESPONDING.ends),
    ],
    ids=["a rule with no rank", "a lemma"],
)
def test_a_cycle(certified, conclusion):
    claim = certified(conclusion)
    run, states = claim["run"], [state["x.load"] for state in claim["run"]["states"]]
    assert (claim["status"], len(run["steps"]), run["loop"], states[-1]) == ("refuted", 3, 0, states[0])
    game = Game(**run["game"])
    for before, step in zip(states, run["steps"], strict=False):
        source, target = step["choices"]["r"] - 1, step["choices"]["u"] - 1
        assert game.deviation_cost(before, source, target) < game.cost(before, source)


@pytest.mark.parametrize("work", [runs._WORK, 0], ids=["by sampling", "by unrolling"])
def test_a_shortest_run_to_a_bad_state(certified, monkeypatch, work):
    monkeypatch.setattr(runs, "_WORK", work)
    run = certified(STAYS)["run"]
    assert (len(run["steps"]), run["loop"], any(run["states"][0]["x.load"])) == (4, None, False)
    assert evaluate(Game(**run["game"]), run["states"][-1]["x.load"]).alpha > 1


def test_a_lemma_on_reachable_states(certified):
    assert len(certified(Lemma(name="n", given=[GREEDY.reachable], goal=x.top <= 2))["run"]["steps"]) == 3


def test_a_run_that_is_too_long_or_stops_too_soon(certified):
    assert certified(Ends(name="n", by=SIGN, rank=k, within=2))["run"]["states"] == [{"k": k} for k in (3, 2, 1, 0)]
    assert certified(Finds(name="n", by=Ends(name="e", by=SIGN, rank=k), result=[k == n]))["run"]["values"] == {"n": 1}


def test_a_false_invariant_beneath_a_true_conclusion(certified):
    positive = Always(name="positive", given=[n >= 1], process=COUNTDOWN, invariants={"positive": k >= 1})
    claim = certified(Ends(name="n", by=positive, rank=k))
    assert (claim["status"], claim["run"], claim["proof_run"]["breaks"]) == ("refuted", None, "positive")


def test_a_true_invariant_that_is_not_inductive(certified):
    arrive = Step(name="arrive", when=(k > 0) & x.best_arrival(r), then={x: x.arrive(r), k: k - 1})
    cheap = forall(lambda s: congestion(s, x.load(s)) <= coefficient(1) * n + BUDGET)
    process = Process(name="counted", start={x: NOBODY, k: n}, steps=[arrive])
    claim = certified(Always(name="n", given=[n >= 0], process=process, invariants={"cheap": cheap}))
    assert (claim["status"], claim["run"]) == ("refuted", None)
    (step,) = [each["step"] for each in claim["obligations"] if "step" in each]
    assert (step["after"]["k"], sum(step["after"]["x.load"])) == (
        step["before"]["k"] - 1,
        sum(step["before"]["x.load"]) + 1,
    )
    assert (
        "The proof fails, but the statement may be true. No run that breaks it was found in" in explanation(claim)[-1]
    )


def test_the_terminal_and_the_page_show_each_step(tmp_path):
    report = certify(Claim(id="c", statement="", conclusion=Ends(name="n", by=SIGN, rank=k, within=0)), out=tmp_path)
    assert explanation(report.document["claims"][-1])[3:5] == ["   0  start  k = 1", "   1  down   k = 0"]
    assert "<td>1<td>down<td><code>k = 0</code>" in (tmp_path / "index.html").read_text(encoding="utf-8")


def test_a_run_whose_numbers_explode_is_not_followed(certified):
    power = Process(name="p", start={k: 2}, steps=[Step(name="s", when=k > 0, then={k: k**4})])
    claim = certified(Always(name="a", process=power, invariants={"i": k != 81}))
    assert "No run that breaks it was found" in claim["run_search"]
