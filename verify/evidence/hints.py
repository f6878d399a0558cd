"""What earlier searches found: for each lemma a game, or a route with the few formulas that its proof needs.

A hint only says where to look first. Its game goes to the kernel, its query to both provers, and if that fails the
usual search follows. Its key is a digest of the lemma, so a hint for an edited lemma is simply not found.

A file has one line for each hint: its key, the id of its claim, and the hint, as a JSON list.
"""

import json
import os
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from proofs.logic.statements import Lemma
from proofs.logic.terms import Term, variables_of, without_parameters
from solver import InputError, exact
from solver.files.storage import write_file
from solver.numbers.field import exact_text
from verify.evidence.replay import plain
from verify.kernel.counterexamples import denial
from verify.kernel.evaluation import Model
from verify.kernel.identity import of_lemma
from verify.side_jobs import warn

Finding = dict[str, Any]

BUILT_IN = Path(__file__).with_name("hints.jsonl")


class _Entry(NamedTuple):
    claim: str
    finding: Finding


def _parsed(content: bytes) -> dict[str, _Entry]:
    """A line that is no hint is skipped."""
    entries = {}
    for line in content.splitlines():
        with suppress(ValueError, TypeError, RecursionError):
            key, claim, finding = json.loads(line)
            if isinstance(key, str) and isinstance(claim, str) and isinstance(finding, dict):
                entries[key] = _Entry(claim, finding)
    return entries


@cache
def _built_in() -> dict[str, _Entry]:
    return _parsed(BUILT_IN.read_bytes()) if BUILT_IN.is_file() else {}


class Hints:
    """The built-in hints, and those of a user's file, which `save` brings up to date."""

    def __init__(self, path: Path | None = None) -> None:
        self.path, self._content = path, b""
        if path is not None and path.exists():
            try:
                self._content = path.read_bytes()
            except OSError as error:
                raise InputError(f"hints: cannot read {path}: {error.strerror}") from None
        self._own = _parsed(self._content)
        self._shared = {} if os.environ.get("EQUICERT_NO_HINTS") else _built_in()
        self._kept: dict[str, _Entry] = {}

    def look_up(self, lemma: Lemma) -> Finding | None:
        if not self._own and not self._shared:
            return None
        entry = self._own.get(of_lemma(lemma)) or self._shared.get(of_lemma(lemma))
        return entry.finding if entry else None

    def keep(self, lemma: Lemma, claim: str, finding: Finding) -> None:
        """It has worked in this run. One that came with the package need not be in the user's file too."""
        if self.path is not None:
            key = of_lemma(lemma)
            if key in self._own or key not in self._shared or self._shared[key].finding != finding:
                earlier = self._kept.get(key) or self._own.get(key)  # two claims may share a lemma
                self._kept[key] = _Entry(earlier.claim if earlier else claim, finding)

    def save(self, checked: Collection[str]) -> None:
        """The hints of the `checked` claims are replaced, and those of any others stay."""
        if self.path is None:
            return
        if self._content.strip() and not self._own:
            copy = self.path.with_name(f"{self.path.name}.old")
            if copy.exists() and copy.read_bytes() != self._content:
                raise InputError(f"{self.path} holds no hint, and {copy} is taken; move one of them away")
            copy.write_bytes(self._content)
            warn(f"{self.path} held no hint; what it held is now in {copy}")
        entries = {key: entry for key, entry in self._own.items() if entry.claim not in checked} | self._kept
        rows = sorted((entry.claim, key) for key, entry in entries.items())
        write_file(self.path, "".join(json.dumps([key, claim, entries[key].finding]) + "\n" for claim, key in rows))


# A model as a hint


def _own_variables(lemma: Lemma) -> list[Term]:
    return without_parameters(variables_of(*denial(lemma)))


def _written(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [_written(entry) for entry in value]
    return value if isinstance(value, int) else exact_text(value)


def _read(value: Any) -> Any:
    if isinstance(value, list):
        return tuple(_read(entry) for entry in value)
    return plain(exact(value)) if isinstance(value, str) else value


def finding_of(lemma: Lemma, model: Model) -> Finding:
    numbers = [model.coefficients, model.budget, model.alpha, model.epsilon, model.curves]
    return {"game": _written(numbers), "values": _written([model.values.get(v, 0) for v in _own_variables(lemma)])}


def model_in(lemma: Lemma, finding: Mapping[str, Any]) -> Model:
    """Raises an error if the hint is damaged."""
    coefficients, budget, alpha, epsilon, curves = _read(finding["game"])
    values = dict(zip(_own_variables(lemma), _read(finding["values"]), strict=True))
    return Model(coefficients=coefficients, budget=budget, alpha=alpha, epsilon=epsilon, curves=curves, values=values)
