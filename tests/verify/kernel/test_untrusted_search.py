"""Faults planted in the search. Each may cost a verdict, and none may give a wrong one."""

from dataclasses import replace

import pytest

from proofs import (
    ALPHA,
    EPSILON,
    Algebra,
    Always,
    Claim,
    Example,
    Lemma,
    Process,
    Step,
    coefficient,
    integer,
    profile,
    real,
    resource,
    there_is,
)
from proofs.logic.terms import TRUE
from verify import certify
from verify.evidence import attempts, coverage, gathering
from verify.evidence.proving import instances, routes
from verify.evidence.refuting import accepting, games, runs, sampling, search
from verify.kernel import counterexamples

x, r, u, n, k, t = profile("x"), resource("r"), resource("u"), integer("n"), integer("k"), real("t")
EASY = Lemma(name="easy", goal=x.top >= 0)
UP = Process(name="up", start={k: 0}, steps=[Step(name="up", when=k < 3, then={k: k + 2})])
RIGHT = {
    "holds": [
        Lemma(name="n", given=[r <= u], goal=coefficient(r) * x.top <= coefficient(u) * x.top),
        Algebra(name="n", given=[t > 1], goal=t * t > t),
    ],
    "refuted": [
        Lemma(name="n", given=[ALPHA == 1, EPSILON == 0, x.equilibrium], goal=x.load(r) <= x.load(u) + 1),
        Lemma(name="n", given=[ALPHA == 1, EPSILON == 0, n >= 0], goal=there_is([x], x.players == n, x.equilibrium)),
    ],
    "undecided": [[EASY, Example(name="impossible", given=[x.top < 0])]],
}
CLAIMS = {
    Claim(id=f"{status}-{number}", statement="", conclusion=conclusion): status
    for status, conclusions in RIGHT.items()
    for number, conclusion in enumerate(conclusions)
}
# It is true, and its proof fails. No run may be found for it.
WEAK = Claim(id="weak", statement="", conclusion=Always(name="a", process=UP, invariants={"not 3": k != 3}))


def loses_its_last_formula(patch):
    for module in (attempts, accepting, runs):
        patch(module, "denial", lambda statement: counterexamples.denial(statement)[:-1])


def believes_every_formula(patch):
    for module in (sampling, accepting, runs):
        patch(module, "is_true", lambda *_: True)


def draws_what_is_no_game(patch):
    def spoiled(statement, model):
        values = {v: tuple(-1 for _ in value) if v.sort == "Loads" else value for v, value in model.values.items()}
        return accepting.accepted(statement, replace(model, coefficients=model.coefficients[::-1], values=values))

    believes_every_formula(patch)
    patch(attempts, "accepted", spoiled)
    patch(games, "profiles", lambda dice, game, *_, **__: iter([(0,) * game.resources]))


def drops_a_premise(patch):
    patch(attempts, "accepted", lambda statement, model: accepting.accepted(replace(statement, given=[]), model))
    believes_every_formula(patch)


def argues_for_another_lemma(patch):
    argue = routes.Route.argue
    patch(routes.Route, "argue", lambda self, lemma, *rest: argue(self, replace(lemma, goal=TRUE), *rest))


def assumes_the_lemma(patch):
    start = instances.Instances.__init__

    def assuming(self, trail, *rest, **options):
        trail.argument.use(trail.argument.lemma())
        start(self, trail, *rest, **options)

    patch(instances.Instances, "__init__", assuming)


def brings_another_tasks_evidence(patch):
    gather = gathering.Search.gather
    patch(gathering.Search, "gather", lambda self, task: gather(self, replace(task, statement=EASY)))


FAULTS = [
    loses_its_last_formula,
    believes_every_formula,
    draws_what_is_no_game,
    drops_a_premise,
    argues_for_another_lemma,
    assumes_the_lemma,
    brings_another_tasks_evidence,
]


@pytest.fixture
def results(monkeypatch):
    """With short searches, since most of them are in vain."""
    monkeypatch.setattr(attempts, "LONG_SAMPLE", 0)
    monkeypatch.setattr(coverage, "_query", coverage._query.__wrapped__)  # no spoiled query may stay in its cache
    monkeypatch.setattr(runs, "LONGEST_UNROLLED", 2)
    monkeypatch.setattr(runs, "_WORK", 2000)
    monkeypatch.setattr(search, "_SIZES", (2,))

    def run():
        claims = {claim["id"]: claim for claim in certify([*CLAIMS, WEAK]).document["claims"]}
        assert claims["weak"]["status"] != "holds"
        assert claims["weak"]["run"] is None
        return {claim.id: (claims[claim.id]["status"], right) for claim, right in CLAIMS.items()}

    return run


def test_without_a_fault_each_gets_its_verdict(results):
    assert all(found == right for found, right in results().values())


@pytest.mark.parametrize("plant", FAULTS)
def test_no_fault_gives_a_wrong_verdict(results, monkeypatch, plant):
    plant(monkeypatch.setattr)
    assert {name: found for name, (found, right) in results().items() if found not in (right, "undecided")} == {}
