"""What a researcher does every day: assert a claim, check a file, and check it again."""

import json

import pytest

from proofs import Claim, Lemma, profile, resource
from solver import InputError
from verify import certify, check_claim
from verify.evidence import attempts

x, r, u = profile("x"), resource("r"), resource("u")
TRUE = Lemma(name="the top is at most n", goal=x.top <= x.players)
FALSE = Lemma(name="fuller costs more", given=[x.load(r) > x.load(u)], goal=x.cost(r) >= x.cost(u))
CLAIMS = [Claim(id="true", statement="", conclusion=TRUE), Claim(id="false", statement="", conclusion=FALSE)]


def statuses(report):
    return [claim["status"] for claim in report.document["claims"][-2:]]


def test_check_claim_fails_with_the_counterexample():
    assert check_claim(TRUE)
    with pytest.raises(AssertionError, match=r"is refuted(.|\n)*x.load = \(") as failure:
        check_claim(FALSE)
    assert len(str(failure.value).splitlines()) <= 5


def test_certify_takes_a_claim_a_lemma_or_a_path(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text('from proofs import *\nClaim(id="c", statement="", conclusion=Lemma(name="n", goal=BUDGET < 1))')
    assert [certify(each).status for each in (CLAIMS[0], FALSE, path, str(path))] == ["holds", *["refuted"] * 3]
    with pytest.raises(InputError, match="no such file"):
        certify("existence")


def test_only_the_facts_that_are_used_are_proved():
    *basis, claim = certify(TRUE).document["claims"]
    proved = {each["name"] for fact in basis for each in fact["obligations"] if each["outcome"] == "proved"}
    used = {name for each in claim["obligations"] for name in each["facts"]}
    assert "there are at least M players" in used & proved
    assert len(proved) < 15
    assert [each["id"] for each in basis] == claim["premises"] == ["abstraction"]
    assert "statements that it uses" in basis[0]["statement"]


def test_hints_spare_the_search(tmp_path, monkeypatch):
    path = tmp_path / "hints.jsonl"
    assert statuses(certify(CLAIMS, hints=path)) == ["holds", "refuted"]
    stored = path.read_text()
    monkeypatch.setattr(attempts.Attempts, "decide", None)
    assert statuses(certify(CLAIMS, hints=path)) == ["holds", "refuted"]
    assert path.read_text() == stored


def test_hints_follow_the_content_and_keep_those_of_other_claims(tmp_path):
    def keys(claim):
        return {key for key, owner, _ in map(json.loads, path.read_text().splitlines()) if owner == claim}

    certify(CLAIMS, hints=(path := tmp_path / "hints.jsonl"))
    true, false = keys("true"), keys("false")
    edited = Claim(id="true", statement="", conclusion=Lemma(name=TRUE.name, goal=x.top < x.players))
    assert certify(edited, hints=path).status == "refuted"
    assert (keys("false"), keys("true") == true) == (false, False)


@pytest.mark.parametrize(
    "finding",
    [
        {"route": "abstraction", "core": "aaa", "also": ""},
        {"route": "real arithmetic"},
        {"route": "no such route"},
        {"route": "abstraction", "core": 7},
        {"game": [[0, 1], 1, 1, 0, []], "values": [[3, -5]]},
        {"game": [[0, 1], "1/0", 1.5, None, 7], "values": [[], {}, 1]},
        {"game": [[0], 1, 1, 0, [5]], "values": [[1]]},
        {},
    ],
    ids=str,
)
def test_a_wrong_hint_costs_only_time(tmp_path, finding):
    certify(CLAIMS, hints=(path := tmp_path / "hints.jsonl"))
    lines = [json.dumps([*json.loads(line)[:2], finding]) for line in path.read_text().splitlines()]
    path.write_text("\n".join([*lines, '["torn']))
    assert statuses(certify(CLAIMS, hints=path)) == ["holds", "refuted"]
    assert "torn" not in path.read_text()


def test_a_file_that_holds_no_hints_is_not_lost(cli, tmp_path):
    (tmp_path / "notes.txt").write_bytes(b"my notes \xff")
    ended = cli("certify --only constant-k --hints notes.txt")
    assert (ended.status, (tmp_path / "notes.txt.old").read_bytes()) == (0, b"my notes \xff")
    assert "held no hint" in ended.err
