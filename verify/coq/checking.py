"""Having Coq check the theorems behind claims: each must build, have its stated type, and assume only the reals."""

import os
import re
import shutil
import tempfile
import time
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from types import MappingProxyType

import proofs
from verify.arguments import integer, members, refusal, time_limit
from verify.coq.building import ROOT, Builder, imports

SOURCES = Path(proofs.__file__).parent / "coq"

# The axioms from which the standard library builds the real numbers, as `Print Assumptions` names them.
ALLOWED_AXIOMS = frozenset(
    {
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
    }
)

# Full names, and nothing imported: no definition or notation of the proofs can stand in for the statement.
_AUDIT = """From {root} Require Statements {module}.
Definition audited : {proposition} := {root}.{module}.{name}.
Set Printing Width 100000.
Redirect "{audit}" Print Assumptions audited.
"""


@dataclass(frozen=True)
class CoqTheorem:
    """`name`, in the file `module`.v, proves the proposition that the file `stated_in`.v calls `statement`.

    If the statement takes an argument, `about` names it, with its file.
    """

    name: str
    module: str
    statement: str
    stated_in: str = "Statements"
    about: str | None = None

    @property
    def proposition(self) -> str:
        """The theorem's type, in full names."""
        statement = f"{ROOT}.{self.stated_in}.{self.statement}"
        return f"{statement} {ROOT}.{self.about}" if self.about else statement


THEOREMS: Mapping[str, tuple[CoqTheorem, ...]] = MappingProxyType(
    {
        "constant-k": (CoqTheorem("constant_k", "ConstantK", "constant_k_statement"),),
        "existence": (CoqTheorem("existence", "Existence", "existence_statement"),),
        "existence-any-costs": (CoqTheorem("existence_any_costs", "Existence", "existence_any_costs_statement"),),
        "tightness": (CoqTheorem("tightness", "Tightness", "tightness_statement"),),
        "termination": (CoqTheorem("termination", "Termination", "termination_statement"),),
        "exact-when-small": (CoqTheorem("exact_when_small", "Small", "exact_when_small_statement"),),
        "groups-golden": (CoqTheorem("groups_golden", "Golden", "groups_golden_statement"),),
        "groups-above-k": (CoqTheorem("groups_above_k", "AboveK", "groups_above_k_statement"),),
        "boxes-sound": (CoqTheorem("boxes_sound", "Certificates", "boxes_sound_statement", about="Checker.accepts"),),
    }
)


class CoqMissing(Exception):
    """There is neither `coqc` nor `rocq` on the path."""


@dataclass(frozen=True)
class CoqResult:
    """Every claim that was asked for is in `checked`, with its theorems, or in `failed`, with the reason.

    `statements` is the text of Statements.v, and `axioms` are those that the checked theorems use.
    """

    version: str
    statements: str
    checked: Mapping[str, tuple[str, ...]]
    failed: Mapping[str, str]
    axioms: tuple[str, ...]
    seconds: float


def require_coq() -> str:
    """The path of `coqc`, or else of `rocq`, which is Coq's name from version 9 on."""
    coqc = shutil.which("coqc") or shutil.which("rocq")
    if coqc is None:
        raise CoqMissing(
            "Coq is not installed: there is no coqc or rocq on the path. On Debian or Ubuntu, run "
            "`sudo apt-get install coq libcoq-stdlib`; with opam, `opam install rocq-prover`."
        )
    return os.path.abspath(coqc)


def check(claim_ids: Iterable[str], *, timeout: float = 600, jobs: int = 2) -> CoqResult:
    """Build and audit the theorems of these claims, `jobs` files at once, within `timeout` seconds in all."""
    wanted = members(list(claim_ids) if isinstance(claim_ids, Mapping) else claim_ids, "claim_ids", str)
    for claim in wanted:
        if claim not in THEOREMS:
            raise refusal("claim_ids", f"among {', '.join(THEOREMS)}", claim)
    return check_folder(SOURCES, {claim: THEOREMS[claim] for claim in wanted}, timeout=timeout, jobs=jobs)


def check_folder(
    sources: Path, claims: Mapping[str, tuple[CoqTheorem, ...]], *, timeout: float = 600, jobs: int = 2
) -> CoqResult:
    """The same for any folder with a Statements.v. Only its sources are read, so no earlier build can count."""
    return check_files(read_sources(sources), claims, timeout=timeout, jobs=jobs)


def read_sources(folder: Path) -> dict[str, str]:
    """The text of each Coq file in a folder, by the name of its module."""
    return {path.stem: path.read_text(encoding="utf-8") for path in folder.glob("*.v")}


def check_files(
    files: Mapping[str, str], claims: Mapping[str, tuple[CoqTheorem, ...]], *, timeout: float = 600, jobs: int = 2
) -> CoqResult:
    """The same for the texts of modules, by name. They are built in a temporary folder."""
    timeout, jobs = time_limit(timeout), integer(jobs, "jobs", 1, 4096)
    coqc, start = require_coq(), time.monotonic()
    theorems = dict.fromkeys(theorem for group in claims.values() for theorem in group)
    axioms: dict[CoqTheorem, list[str]] = {}
    with tempfile.TemporaryDirectory(prefix="equicert-coq-", ignore_cleanup_errors=True) as folder:
        builder = Builder(coqc, Path(folder), timeout=timeout, jobs=jobs)
        version = builder.version()
        if version.failure:
            reasons = dict.fromkeys(theorems, version.failure)
        else:
            axioms, reasons = _audit(builder, files, theorems)
    checked, failed = {}, {}
    for claim, group in claims.items():
        if group and all(theorem in axioms for theorem in group):
            checked[claim] = tuple(theorem.name for theorem in group)
        else:
            failed[claim] = next((reasons[theorem] for theorem in group if theorem in reasons), "it has no theorem")
    number = None if version.failure else re.search(r"(?m)^\d\S*", version.output)
    return CoqResult(
        version=number[0] if number else "unknown",
        statements=files.get("Statements", ""),
        checked=MappingProxyType(checked),
        failed=MappingProxyType(failed),
        axioms=tuple(sorted({axiom for claim in checked for theorem in claims[claim] for axiom in axioms[theorem]})),
        seconds=round(time.monotonic() - start, 1),
    )


class _Rejected(Exception):
    """Why a theorem does not count."""


def _audit(
    builder: Builder, files: Mapping[str, str], theorems: Iterable[CoqTheorem]
) -> tuple[dict[CoqTheorem, list[str]], dict[CoqTheorem, str]]:
    """The axioms of each theorem that passes, and the reason for each that does not."""
    axioms: dict[CoqTheorem, list[str]] = {}
    reasons: dict[CoqTheorem, str] = {}
    audits: dict[CoqTheorem, str] = {}
    needed: dict[str, str] = {}
    for theorem in theorems:
        try:
            needed |= _with_imports(["Statements", theorem.module], files)
            audits[theorem] = f"Audit_{theorem.module}_{theorem.name}_{theorem.statement}"
        except _Rejected as error:
            reasons[theorem] = str(error)
    for theorem, audit in audits.items():
        needed[audit] = _AUDIT.format(
            root=ROOT, module=theorem.module, name=theorem.name, proposition=theorem.proposition, audit=audit
        )
    for module, text in needed.items():
        (builder.folder / f"{module}.v").write_text(text, encoding="utf-8")
    failures = builder.build(needed)
    for theorem, audit in audits.items():
        try:
            if failure := failures[audit]:
                raise _Rejected(failure.replace(f"{audit}.v", f"{theorem.name} as a proof of {theorem.statement}"))
            axioms[theorem] = _axioms(theorem, builder.folder / f"{audit}.out")
        except _Rejected as error:
            reasons[theorem] = str(error)
    return axioms, reasons


def _with_imports(modules: list[str], files: Mapping[str, str]) -> dict[str, str]:
    """The texts of these modules, and of all that they import."""
    found: dict[str, str] = {}
    while modules:
        module = modules.pop()
        if module not in files:
            raise _Rejected(f"{module}.v: no such file")
        if any(axiom.startswith(f"{module}.") for axiom in ALLOWED_AXIOMS):
            raise _Rejected(f"{module}.v: an axiom in a file of this name would pass for the library's")
        if module not in found:
            found[module] = files[module]
            modules += sorted(imports(files[module]))
    return found


def _axioms(theorem: CoqTheorem, printed: Path) -> list[str]:
    """Reads `Print Assumptions`. Whatever is not an allowed axiom is refused, a check that was switched off too."""
    text = printed.read_text(encoding="utf-8", errors="replace").strip() if printed.exists() else ""
    if text == "Closed under the global context":
        return []
    heading, *entries = re.split(r"\n(?=\S)", text)  # an entry goes on over indented lines
    if heading != "Axioms:" or not entries:
        raise _Rejected(f"{theorem.name}: Coq's list of its assumptions cannot be read: {text[:200]!r}")
    names = [" ".join(entry.split()).partition(" : ")[0] for entry in entries]
    if others := [name.removesuffix(".") for name in names if name not in ALLOWED_AXIOMS]:
        raise _Rejected(f"{theorem.name} assumes more than the axioms of the real numbers: {'; '.join(others)}")
    return names
