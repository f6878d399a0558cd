import hashlib
import json
import re
from xml.etree import ElementTree

import pytest
import z3

from proofs import Algebra, CaseTable, Claim, Row, at_most, profile, real, resource
from solver import InputError
from verify import certify, merge, read_report

HOSTILE = '<script>alert(1)</script> & "|; (exit) \x01'
t, x, r = real(HOSTILE), profile("x"), resource("r")


def algebra(name, given, goal):
    return Claim(id=name, statement=HOSTILE, obligations=[Algebra(name=HOSTILE, given=[given], goal=goal)])


TRUE, FALSE, EMPTY = algebra("true", t > 1, t > 0), algebra("false", t > 0, t > 1), algebra("empty", t * t < 0, t > 0)
OTHER = algebra("other", t > 2, t > 0)
ROWS = [Row(x.top), Row(at_most(x.top - 1)), Row(x.top - 1), Row(x.top + 1)]
TABLE = CaseTable(name=HOSTILE, whenever=x.load(r) >= 1, columns={HOSTILE: x.load(r)}, rows=ROWS)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    certify([TRUE, FALSE, EMPTY, Claim(id="table", statement="", obligations=[TABLE])], out=out)
    return out


def test_statuses_and_rows(folder):
    document = read_report(folder).document
    claims = {claim["id"]: claim for claim in document["claims"]}
    assert [claims[name]["status"] for name in ("true", "false", "empty")] == ["holds", "refuted", "undecided"]
    assert (document["status"], document["version"]) == ("refuted", 1)
    assert document["summary"]["both_opinions"] == document["summary"]["queries"]
    assert document["versions"]["z3"].startswith(z3.get_version_string())
    rows = claims["table"]["tables"][0]["rows"]
    assert [row["finding"] for row in rows] == ["needed", "needed", "redundant", "unreachable"]
    assert [bool(row["witness"]) for row in rows] == [True, True, True, False]


def test_every_query_can_be_replayed(folder):
    obligations = [
        o for claim in json.loads((folder / "report.json").read_text())["claims"] for o in claim["obligations"]
    ]
    assert len(obligations) == len(list(folder.glob("smt2/*"))) + sum(not each["query"] for each in obligations)
    assert all(each["query"] or each["model"] for each in obligations)
    assert all(each["query"] for each in obligations if HOSTILE in each["name"])
    obligations = [each for each in obligations if each["query"]]
    for obligation in obligations:
        text = (folder / obligation["query"]["file"]).read_text()
        assert hashlib.sha256(text.encode()).hexdigest() == obligation["query"]["sha256"]
        prover = z3.Solver()
        prover.from_string(text)
        assert f"(set-info :status {prover.check()})" in text
        assert "(exit)" not in text


def test_junit_fails_whatever_does_not_hold(folder):
    suites = {suite.get("name"): suite for suite in ElementTree.parse(folder / "junit.xml").getroot()}
    assert [name for name, suite in suites.items() if suite.get("failures") != "0"] == ["false", "empty"]
    assert suites["true"][1].get("name") == "proof: " + HOSTILE.replace("\x01", "\ufffd")


def test_the_page_is_self_contained_and_text_stays_text(folder):
    page = (folder / "index.html").read_text()
    assert "<script" not in page
    assert "&lt;script&gt;" in page
    assert not re.search(r"(src|href)=\"(https?:)?//|@import", page)


def test_a_new_run_removes_only_its_own_stale_files(tmp_path):
    certify([TRUE], out=tmp_path)
    (tmp_path / "smt2" / "mine.smt2").touch()
    certify([OTHER], out=tmp_path)
    assert {path.name[:4] for path in tmp_path.glob("smt2/*")} == {"mine", "othe"}


def test_a_report_is_true_only_if_it_holds():
    assert [bool(certify(claim)) for claim in (TRUE, FALSE, EMPTY)] == [True, False, False]
    assert repr(certify(FALSE)).startswith("Report: 0 hold, 1 refuted, 0 undecided.\n  false: refuted, false: ")


def test_the_setting_is_printed_from_its_formulas(folder):
    setting = {each["name"]: each for each in read_report(folder).document["setting"]}
    assert setting["coefficients are sorted"]["goal"] == "a(r) ≤ a(u)"
    page = (folder / "index.html").read_text()
    assert page.index("Main results") < page.index('href="#abstraction"') < page.index("a(r) ≤ a(u)")
    assert page.index("Main results") < page.index("What rests on what")


def test_shards_of_an_edited_file_do_not_merge():
    """Each file has one false claim, which falls to the shard that the other file supplies."""
    first = certify([algebra("a", t > 1, t > 0), algebra("b", t > 0, t > 1)], shard=(1, 2))
    second = certify([algebra("a", t > 0, t > 1), algebra("b", t > 1, t > 0)], shard=(2, 2))
    assert first
    assert second
    with pytest.raises(InputError, match="not of one run: they have different formulas"):
        merge([first, second])


def test_shards_merge_and_a_missing_one_fails():
    first, second = (certify([TRUE, OTHER], shard=(index, 2)) for index in (1, 2))
    assert [claim["id"] for claim in second.document["claims"]] == ["other"]
    whole = merge([second, first])
    assert (whole.status, whole.queries) == ("holds", certify([TRUE, OTHER]).queries)
    for reports in ([first], [first, first]):
        assert (merge(reports).status, merge(reports).document["run"]["missing_shards"]) == ("undecided", [2])
    with pytest.raises(InputError, match="different claims"):
        merge([first, certify([TRUE, FALSE], shard=(2, 2))])
    with pytest.raises(InputError, match="different formulas"):
        merge([first, certify([algebra("true", t > 5, t > 0), OTHER], shard=(1, 2))])
    with pytest.raises(InputError, match="made with --shard"):
        merge([whole])


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("smt2/true-001*", "assert", "assert ", "does not have the hash"),
        ("report.json", '"version": 1', '"version": 2', "of version 1"),
        ("report.json", '"smt2/', '"../', "not the name of a query's file"),
        ("report.json", '"premises"', '"other"', "not a readable report"),
    ],
)
def test_a_damaged_report_is_refused(tmp_path, name, old, new, message):
    certify([TRUE], out=tmp_path)
    path = next(tmp_path.glob(name))
    path.write_text(path.read_text().replace(old, new))
    with pytest.raises(InputError, match=message):
        read_report(tmp_path)
