"""The files that certify and merge read and write."""

import json
import os
import sys
import warnings
from pathlib import Path
from types import ModuleType

import pytest

from proofs import Algebra, Claim, real
from verify import certify
from verify.provers.workers import Answer, versions
from verify.run.journal import Journal

t = real("t")
TRUE = Claim(id="true", statement="", obligations=[Algebra(name="n", given=[t > 1], goal=t > 0)])
FALSE = Claim(id="false", statement="", obligations=[Algebra(name="n", given=[t > 0], goal=t > 1)])
FILE = """
from proofs import Algebra, Claim, real
from {} import LEAST
t = real("t")
Claim(id="above-%s" % LEAST, statement="", obligations=[Algebra(name="n", given=[t > LEAST], goal=t > 0)])
"""


@pytest.fixture(autouse=True)
def own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path])


def write(path, text):
    Path(path).parent.mkdir(exist_ok=True)
    Path(path).write_text(text)


def test_each_claims_file_imports_its_own_siblings(cli):
    for folder, least in (("one", 1), ("two", -1)):
        write(f"{folder}/common.py", f"LEAST = {least}")
        write(f"{folder}/claims.py", FILE.format("common"))
    claims = cli("certify --json --claims one/claims.py --claims two/claims.py").json["claims"]
    assert [(claim["id"], claim["status"]) for claim in claims] == [("above-1", "holds"), ("above--1", "refuted")]


def test_two_files_share_a_sibling_that_makes_a_claim(cli):
    write("bounds.py", "LEAST = 1")
    write("base.py", FILE.format("bounds") + "from proofs.logic.claims import MADE; CLAIM = MADE.get()[-1]")
    for name in "ab":
        write(f"{name}.py", "from base import CLAIM")
    assert [c["id"] for c in cli("certify --list --json --claims a.py --claims b.py").json["claims"]] == ["above-1"]


def test_a_sibling_that_was_imported_before_loses_no_claim(tmp_path, monkeypatch):
    write(tmp_path / "below.py", "LEAST = -1")
    write(tmp_path / "lemmas.py", FILE.format("below") + "LEAST = 1")
    write(tmp_path / "main.py", FILE.format("lemmas"))
    assert [certify(tmp_path / "main.py").status for _ in range(2)] == ["refuted", "refuted"]
    monkeypatch.syspath_prepend(tmp_path)
    import lemmas

    assert certify(tmp_path / "main.py").status == "refuted"
    assert sys.modules.pop("lemmas") is lemmas
    del sys.modules["below"]


@pytest.mark.parametrize(("sibling", "name"), [("base.py", "study.base"), ("profile.py", "profile")])
def test_a_sibling_in_a_package_or_with_a_name_of_pythons_loses_no_claim(tmp_path, monkeypatch, sibling, name):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, name, raising=False)
    write(tmp_path / "study/__init__.py", "LEAST = -1")
    write(tmp_path / "study" / sibling, FILE.format("study") + "LEAST = 1")
    write(tmp_path / "study/main.py", FILE.format(name))
    assert [certify(tmp_path / "study/main.py").status for _ in range(2)] == ["refuted", "refuted"]


LATE_IMPORT = """
from proofs import Claim, Computation
Claim(id="{}", statement="", conclusion=Computation(
    name="n", compute=lambda: __import__("edited").LEAST, expected=10, deferred=True
))
"""


@pytest.mark.parametrize("text", [FILE.format("edited"), LATE_IMPORT.format("late")], ids=["at once", "late"])
def test_a_quick_edit_of_a_sibling_is_seen(tmp_path, monkeypatch, text):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    write(tmp_path / "main.py", text)
    for least, status in ((10, "holds"), (-1, "refuted")):
        write(tmp_path / "edited.py", f"LEAST = {least}")
        os.utime(tmp_path / "edited.py", (0, 0))
        assert certify(tmp_path / "main.py").status == status


def test_a_computation_imports_from_its_own_folder(cli):
    for folder, least in (("one", 10), ("two", -1)):
        write(f"{folder}/edited.py", f"LEAST = {least}")
        write(f"{folder}/claims.py", LATE_IMPORT.format(folder))
    claims = cli("certify --json --claims one/claims.py --claims two/claims.py").json["claims"]
    assert [claim["status"] for claim in claims] == ["holds", "refuted"]


def test_a_setting_of_the_program_counts_for_the_command_and_is_named_by_certify(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "limits", of_the_program := ModuleType("limits"))
    of_the_program.LEAST = 1
    write("limits.py", "LEAST = -1")
    write("main.py", FILE.format("limits"))
    assert cli("certify --claims main.py").status == 0
    with pytest.warns(UserWarning, match="limits.LEAST was checked as its file sets it"):
        assert certify("main.py").status == "refuted"


def test_a_check_leaves_the_programs_path_and_main_module_alone(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setitem(sys.modules, "__main__", main := ModuleType("__main__"))
    main.__file__ = str(tmp_path / "driver.py")
    write(tmp_path / "bounds.py", "import sys; sys.modules['alias_of_main'] = sys.modules['__main__']; LEAST = 1")
    write(tmp_path / "claims.py", FILE.format("bounds"))
    path = [*sys.path]
    assert [certify(tmp_path / "claims.py").status for _ in range(2)] == ["holds", "holds"]
    assert sys.modules.pop("alias_of_main") is sys.modules["__main__"] is main
    assert sys.path == path


def test_a_sibling_with_one_of_our_names(cli):
    write("solver.py", "LEAST = 1")
    write("claims.py", FILE.format("solver"))
    ended = cli("certify --claims claims.py")
    assert ended.status == 2
    assert "solver.py, rename it" in ended.err


def test_a_report_that_cannot_be_written_hides_no_verdict(cli):
    write("bounds.py", "LEAST = -1")
    write("claims.py", FILE.format("bounds"))
    os.makedirs("out/junit.xml")
    ended = cli("certify --claims claims.py --out out")
    assert ended.status == 1
    assert "Counterexample" in ended.out
    assert "warning: the report is not saved: cannot write" in ended.err
    assert os.path.getsize("out/journal.jsonl")


def test_nor_does_it_where_warnings_are_errors(tmp_path, capsys):
    (tmp_path / "report.json").mkdir()
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert certify([FALSE], out=tmp_path).status == "refuted"
    assert "the report is not saved" in capsys.readouterr().err


def test_a_journal_that_cannot_be_written_is_one_warning(tmp_path):
    (tmp_path / "journal.jsonl").mkdir()
    with pytest.warns(UserWarning, match="the journal is not kept") as caught:
        assert certify([TRUE], out=tmp_path, resume=True).status == "holds"
    assert sum("journal" in str(warning.message) for warning in caught) == 1
    assert json.loads((tmp_path / "report.json").read_bytes())["status"] == "holds"


def test_the_journal_keeps_each_answers_version(tmp_path):
    journal = Journal(tmp_path, resume=False)
    journal.record("z3", "remote", Answer("unsat", version="4.8.12.0"))
    journal.record("z3", "older", Answer("unsat"))
    again = Journal(tmp_path, resume=True)
    assert [again.recall("z3", text).version for text in ("remote", "older")] == ["4.8.12.0", versions()["z3"]]


def test_merge_expands_a_pattern_and_outlives_its_output(cli):
    for index in (1, 2):
        certify([TRUE, FALSE], shard=(index, 2), out=f"shards/{index}")
    write("file", "")
    ended = cli("merge shards/* --json --out file")
    assert (ended.status, ended.json["run"]["missing_shards"]) == (1, [])
    assert "warning: the report is not saved" in ended.err
    assert cli("merge nothing/*").status == 2
