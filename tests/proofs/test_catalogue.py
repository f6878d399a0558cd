"""`equicert certify` proves the catalogue. These tests keep its ids and scopes, and show that its checks can fail."""

from dataclasses import replace

import pytest

from proofs import Claim, Row
from proofs.catalogue import CLAIMS
from proofs.paper import case_tables, steps
from proofs.paper.steps import M
from verify import certify
from verify.checker import RELIES_ON
from verify.run.listing import listing
from verify.run.selection import Selection

INSTANCES = {"constant-k", "no-exact-equilibrium", "tightness", "worked-example", "groups-above-k"}
UNBOUNDED = """three-cycle abstraction symbolic-game adversary-optimal decreasing-invariant deviation-cost one-below
prefers-vacated equal-load after-arrival cost-increase deviation-decrease move-to-vacated after-deviation
decreasing-loads equilibrium-test configuration-test no-additive-bound paper-slips termination existence
exact-when-small step-bound optimum-in-families families-monotone certificate-sound second-algorithm
boxes-sound existence-any-costs groups-lower-bound groups-golden anarchy-upper anarchy-lower stability-upper
stability-lower"""


@pytest.fixture(scope="module")
def listed():
    return {claim["id"]: claim for claim in listing(Selection(CLAIMS, (), None))}


def test_ids_and_scopes(listed):
    wanted = dict.fromkeys(UNBOUNDED.split(), "unbounded") | dict.fromkeys(INSTANCES, "instance")
    assert {name: claim["scope"] for name, claim in listed.items()} == wanted | {"existence-bounded": "bounded"}
    assert listed["paper-slips"]["scopes"] == ["unbounded", "instance"]
    assert set().union(*RELIES_ON.values()) <= set(wanted)


def test_the_main_theorem_is_a_formula(listed):
    assert listed["existence"]["conclusion"][0]["given"] == ["K ≤ α", "0 ≤ n"]
    assert listed["existence"]["conclusion"][0]["goal"] == "∃ profile x: x.equilibrium ∧ x.players = n"
    assert "termination" in listed["existence"]["premises"]


def test_no_claim_has_a_warning(listed):
    assert [warning for claim in listed.values() for warning in claim["warnings"]] == []


def test_no_claim_trusts_a_step_in_words():
    assert [claim.id for claim in CLAIMS if claim.trusts or not claim.conclusion] == []


def test_every_claim_has_its_own_controls():
    assert [claim.id for claim in CLAIMS if not claim.controls] == []


def test_the_headline_claims_hold():
    report = certify(only=[*INSTANCES, "three-cycle"])
    assert report.status == "holds"
    assert {claim["id"] for claim in report.document["claims"]} >= {*INSTANCES, "three-cycle"}


@pytest.mark.parametrize(
    "table",
    [
        replace(case_tables.AFTER_ARRIVAL_TABLE, rows=case_tables.AFTER_ARRIVAL_TABLE.rows[1:]),
        replace(steps.DEVIATION_DIFFERS, rows=[*steps.DEVIATION_DIFFERS.rows, Row(M - 3, M, M)]),
    ],
    ids=["a row deleted", "a row added to an exact table"],
)
def test_a_miscopied_table_is_refuted(table):
    claim = certify([Claim(id="copy", statement="", obligations=table.lemmas())]).document["claims"][-1]
    assert claim["status"] == "refuted"
    assert all("game" in item["model"] for item in claim["obligations"] if item["status"] == "refuted")
