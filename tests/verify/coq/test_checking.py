import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from solver import InputError
from verify.coq import building
from verify.coq.building import imports
from verify.coq.checking import ALLOWED_AXIOMS, SOURCES, THEOREMS, CoqMissing, CoqTheorem, check, check_folder

STATEMENTS = "Definition goal : Prop := forall n : nat, n + 0 = n.\n"
HEADER = "From Equicert Require Import Statements.\n"
SOUND = "Theorem proved : goal. Proof. intros n; symmetry; apply plus_n_O. Qed."
ENDLESS = "Theorem proved : goal. Proof. do 1000000 (do 1000000 idtac). Qed."

# For each file: its text, and what the reason for refusing it must say.
UNSOUND = {
    "Admits": ("Theorem proved : goal. Admitted.", "assumes more.*Admits.proved"),
    "AdmitsLemma": ("Lemma gap : goal. Admitted. Definition proved := gap.", "assumes more.*AdmitsLemma.gap"),
    "Assumes": ("Axiom wish : goal. Definition proved := wish.", "assumes more.*Assumes.wish"),
    "AssumesFromLibrary": (
        f"Require Import Classical_Prop. {SOUND.replace('proved', 'fact')}"
        " Theorem proved : goal. Proof. apply NNPP; intros H; exact (H fact). Qed.",
        "assumes more.*classic",
    ),
    "Namesake": (
        "Module ClassicalDedekindReals. Axiom sig_not_dec : goal. End ClassicalDedekindReals."
        " Definition proved := ClassicalDedekindReals.sig_not_dec.",
        "assumes more.*Namesake",
    ),
    "ClassicalDedekindReals": ("Axiom sig_not_dec : goal. Definition proved := sig_not_dec.", "pass for the library's"),
    "Unguarded": (
        "Unset Guard Checking. Fixpoint loop (n : nat) {struct n} : goal := loop n. Set Guard Checking."
        " Definition proved := loop 0.",
        "assumed to be guarded",
    ),
    "NotPositive": (
        "Unset Positivity Checking. Inductive liar : Prop := lie : (liar -> goal) -> liar. Set Positivity Checking."
        " Definition apply (x : liar) : goal := match x with lie f => f x end. Definition proved := apply (lie apply).",
        "assumed to be positive",
    ),
    "TypeInType": (f"Unset Universe Checking. {SOUND}", "unsafe hierarchy"),
    "WrongType": ("Theorem proved : 0 + 0 = 0. Proof. reflexivity. Qed.", "proved as a proof of goal.*expected to"),
    "Conditional": ("Theorem proved : False -> goal. Proof. easy. Qed.", "proved as a proof of goal.*expected to"),
    "Shadows": (
        "Module Equicert. Module Statements. Definition goal := True. End Statements. End Equicert."
        " Definition goal := True. Definition proved : goal := I.",
        "proved as a proof of goal.*expected to",
    ),
    "Misnamed": (SOUND.replace("proved", "other"), "proved as a proof of goal.*not found"),
    "Broken": ("Theorem proved : goal. Proof. exact I. Qed.", "^Broken.v: line 2.*Error: The term"),
    "Heir": (f"From Equicert Require Import Broken.\n{SOUND.replace('proved', 'mine')}", "^Broken.v: line 2"),
    "Orphan": (f"From Equicert Require Import Absent.\n{SOUND}", "^Absent.v: no such file"),
    "Circular": (f"From Equicert Require Import Circular.\n{SOUND}", "circle"),
}

posix = pytest.mark.skipif(os.name != "posix", reason="needs a shell and signals")


def write(folder, files):
    """Writes the files, and gives one claim for each."""
    (folder / "Statements.v").write_text(STATEMENTS)
    for module, text in files.items():
        (folder / f"{module}.v").write_text(f"{HEADER}{text}\n")
    return {module: (CoqTheorem("proved", module, "goal"),) for module in files}


@pytest.fixture(scope="module")
def mixed(coqc, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sources")
    claims = write(folder, {"Sound": SOUND} | {module: text for module, (text, _) in UNSOUND.items()})
    write(folder, {"Unneeded": ENDLESS})
    result = check_folder(folder, claims | {"half": claims["Sound"] + claims["Admits"], "empty": ()}, timeout=120)
    assert {path.suffix for path in folder.iterdir()} == {".v"}
    return result


def test_only_the_sound_proof_is_checked(mixed):
    assert mixed.checked == {"Sound": ("proved",)}
    assert mixed.failed.keys() == {*UNSOUND, "half", "empty"}
    assert (mixed.axioms, mixed.statements) == ((), STATEMENTS)
    assert re.match(r"\d+\.\d+", mixed.version)


@pytest.mark.parametrize("module", UNSOUND)
def test_an_unsound_proof_fails_with_its_reason(mixed, module):
    assert re.search(UNSOUND[module][1], mixed.failed[module]), mixed.failed[module]


def test_a_real_theorem_rests_on_the_axioms_of_the_reals(coqc):
    result = check(["constant-k"])
    assert (result.checked, result.failed) == ({"constant-k": ("constant_k",)}, {})
    assert set(result.axioms) == ALLOWED_AXIOMS
    assert result.statements == (SOURCES / "Statements.v").read_text(encoding="utf-8")


def test_a_time_out_is_a_failure(coqc, tmp_path):
    result = check_folder(tmp_path, write(tmp_path, {"Slow": ENDLESS}), timeout=2)
    assert not result.checked
    assert "time limit of 2 s" in result.failed["Slow"]


def test_without_coq_the_error_says_how_to_install_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(CoqMissing, match="apt-get install coq"):
        check(["existence"])


@pytest.mark.parametrize(
    ("claims", "options"),
    [(["no-such-claim"], {}), ("existence", {}), (["existence"], {"jobs": 0}), (["existence"], {"timeout": 0})],
)
def test_bad_arguments_are_refused(claims, options):
    with pytest.raises(InputError):
        check(claims, **options)


def test_every_statement_has_a_theorem_and_every_file_a_use():
    files = {path.stem: path.read_text(encoding="utf-8") for path in SOURCES.glob("*.v")}
    theorems = [theorem for group in THEOREMS.values() for theorem in group]
    stated = re.findall(r"Definition (\w+_statement)", files["Statements"])
    assert sorted(stated) == sorted(theorem.statement for theorem in theorems)
    for theorem in theorems:
        assert re.search(rf"Theorem {theorem.name} : {theorem.statement}\b", files[theorem.module])
    assert {theorem.module for theorem in theorems}.union(*map(imports, files.values())) == files.keys()
    assert not imports(files["Statements"])


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a shell script on the path as coqc. It knows its version, and otherwise does as it is told."""

    def install(script):
        path = tmp_path / "coqc"
        path.write_text(f'#!/bin/sh\n[ "$1" = --print-version ] && echo 8.16.1 && exit\n{script}\n')
        path.chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    return install


@posix
@pytest.mark.parametrize(("script", "reason"), [("exit 0", "cannot be read"), ("kill -9 $$", "status -9")])
def test_a_silent_coq_proves_nothing(stand_in, script, reason):
    stand_in(script)
    result = check(["constant-k"])
    assert not result.checked
    assert reason in result.failed["constant-k"]


@posix
def test_rocq_serves_where_there_is_no_coqc(coqc, tmp_path, monkeypatch):
    real = f"'{coqc}' compile" if Path(coqc).name == "rocq" else f"'{coqc}'"
    rocq = tmp_path / "rocq"
    rocq.write_text(f'#!/bin/sh\n[ "$1" = compile ] || exit 2\nshift\nPATH=\'{os.environ["PATH"]}\' exec {real} "$@"\n')
    rocq.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert check_folder(tmp_path, write(tmp_path, {"Sound": SOUND})).checked == {"Sound": ("proved",)}


@posix
def test_a_coq_that_cannot_start_proves_nothing(stand_in, tmp_path):
    stand_in("")
    (tmp_path / "coqc").write_text("#!/no/such/shell\n")
    result = check(["constant-k"])
    assert (result.version, result.checked) == ("unknown", {})
    assert "could not be run" in result.failed["constant-k"]


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


class Hanging:
    """A coqc that never finishes. It holds a pipe open, so the pipe's end shows that it has gone."""

    def __init__(self, folder):
        self.pipe, self.scratch, self.heard = folder / "pipe", folder / "scratch", False
        os.mkfifo(self.pipe)
        self.scratch.mkdir()
        self.reader = os.open(self.pipe, os.O_RDONLY | os.O_NONBLOCK)
        self.script = f"exec >'{self.pipe}'; printf x; exec sleep 120"

    def started(self):
        self.heard = self.heard or self._read() == b"x"
        return self.heard

    def gone(self):
        return self.started() and self._read() == b""

    def _read(self):
        try:
            return os.read(self.reader, 1)
        except BlockingIOError:
            return None


@pytest.fixture
def hanging(stand_in, tmp_path, monkeypatch):
    coq = Hanging(tmp_path)
    stand_in(coq.script)
    monkeypatch.setenv("TMPDIR", str(coq.scratch))
    monkeypatch.setattr(tempfile, "tempdir", None)
    yield coq
    os.close(coq.reader)


@posix
def test_a_time_out_ends_coq(hanging):
    assert "Statements.v: not finished" in check(["constant-k"], timeout=3).failed["constant-k"]
    eventually(hanging.gone)
    assert not list(hanging.scratch.iterdir())


@posix
def test_an_exception_ends_coq(hanging, monkeypatch):
    def fail(*_, **__):
        eventually(hanging.started)
        raise MemoryError

    monkeypatch.setattr(building, "wait", fail)
    with pytest.raises(MemoryError):
        check(["constant-k"])
    eventually(hanging.gone)
    assert not list(hanging.scratch.iterdir())


@posix
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_signal_ends_coq(hanging, name):
    script = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler);"
        "from verify.coq.checking import check; check(['constant-k'])"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=Path(__file__).parents[3]) as caller:
        try:
            eventually(hanging.started)
            caller.send_signal(getattr(signal, name))
            assert caller.wait(30)
        finally:
            caller.kill()
    eventually(hanging.gone)
