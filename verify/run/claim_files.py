"""A user's Python file of claims, run as Python would run it."""

import importlib
import os
import runpy
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import GeneratorType, ModuleType

from proofs.catalogue import CLAIMS
from proofs.logic.claims import MADE, Claim
from solver import InputError

_GROUPS = (list, tuple, GeneratorType, map)
_SIBLINGS: dict[Path, dict[str, ModuleType]] = {}  # by folder, the modules that its files have imported from it


def load_claims(path: str) -> list[Claim]:
    """Run a Python file, and collect every claim that it makes, or imports from elsewhere than the catalogue."""
    if not os.path.isfile(path):
        raise InputError(f"{path}: no such file")
    folder = Path(path).resolve().parent
    made: list[Claim] = []
    recording = MADE.set(made)
    try:
        with _importing_from(folder):
            variables = runpy.run_path(path).values()
            values = [item for value in variables for item in (value if isinstance(value, _GROUPS) else [value])]
    except (Exception, SystemExit) as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == path]
        raise InputError(f"{path}: {f'line {lines[-1]}: ' if lines else ''}{_cause(error, folder)}") from None
    finally:
        MADE.reset(recording)
    claims = list(dict.fromkeys(item for item in [*made, *values] if isinstance(item, Claim) and item not in CLAIMS))
    if not claims:
        raise InputError(f"{path}: it makes no claim; write one such as LEMMA = Claim(id=…)")
    return claims


def _cause(error: BaseException, folder: Path) -> str:
    if isinstance(error, InputError):
        return str(error)
    cause = f"{type(error).__name__}: {error}"
    name = error.name if isinstance(error, ImportError) else None
    if name in ("solver", "proofs", "verify") and (namesake := folder / f"{name}.py").is_file():
        return f"{cause}. Here {name} is equicert's package; to import {namesake}, rename it"
    return cause


@contextmanager
def _importing_from(folder: Path) -> Iterator[None]:
    """Two folders may each have a module of one name, so only this folder's are left in Python's cache."""
    for name in (name for modules in _SIBLINGS.values() for name in modules):
        sys.modules.pop(name, None)
    sys.modules.update(own := _SIBLINGS.setdefault(folder, {}))
    before = set(sys.modules)
    sys.path.insert(0, str(folder))
    importlib.invalidate_caches()
    try:
        yield
    finally:
        for name in set(sys.modules) - before:
            top = name.partition(".")[0]
            if (top in own or top not in before) and _lies_in(sys.modules.get(top), folder):
                own[name] = sys.modules[name]
        with suppress(ValueError):
            sys.path.remove(str(folder))
        sys.path.append(str(folder))  # a computation may import later; last, so that it hides no library from us


def _lies_in(module: ModuleType | None, folder: Path) -> bool:
    places = getattr(module, "__path__", None) or [getattr(module, "__file__", None) or ""]
    return any(Path(place).parent == folder for place in places)
