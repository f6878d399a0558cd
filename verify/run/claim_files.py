"""A user's Python file of claims, run as Python would run it."""

import importlib
import os
import pkgutil
import runpy
import sys
import traceback
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import GeneratorType, ModuleType
from weakref import WeakSet

from proofs.catalogue import CLAIMS
from proofs.logic.claims import MADE, Claim
from solver import InputError

_GROUPS = (list, tuple, GeneratorType, map)
_OUR_PACKAGES = ("solver", "proofs", "verify")
_NEVER_RUN_AGAIN = frozenset([*_OUR_PACKAGES, "equicert", "__main__", *sys.stdlib_module_names])
_IMPORTED_BY_FILES: WeakSet[ModuleType] = WeakSet()  # as against those that the calling program has imported

_Modules = dict[str, ModuleType]


def load_claims(*paths: str) -> list[Claim]:
    """Run Python files, and collect every claim that they make, or import from elsewhere than the catalogue.

    Each call runs the modules beside them anew, and once. So it misses no claim of those, and no edit.
    """
    siblings: defaultdict[Path, _Modules] = defaultdict(dict)
    return [claim for path in paths for claim in _claims_of(path, siblings)]


def _claims_of(path: str, siblings: defaultdict[Path, _Modules]) -> list[Claim]:
    if not os.path.isfile(path):
        raise InputError(f"{path}: no such file")
    folder = Path(path).resolve().parent
    made: list[Claim] = []
    recording = MADE.set(made)
    try:
        with _importing_from(folder, siblings[folder]):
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
    if name in _OUR_PACKAGES and (namesake := folder / f"{name}.py").is_file():
        return f"{cause}. Here {name} is equicert's package; to import {namesake}, rename it"
    return cause


@contextmanager
def _importing_from(folder: Path, shared: _Modules) -> Iterator[None]:
    """Of the folder's modules, Python's cache holds only the `shared` ones. Those that are imported now join them."""
    for name, module in list(sys.modules.items()):
        if isinstance(module, ModuleType) and module in _IMPORTED_BY_FILES:
            del sys.modules[name]
    importlib.invalidate_caches()
    of_the_program = {name: sys.modules.pop(name) for name in _cached_names(folder)}
    sys.modules.update(shared)
    sys.path.insert(0, str(folder))
    try:
        yield
    finally:
        shared.update({name: sys.modules[name] for name in _cached_names(folder)})
        _IMPORTED_BY_FILES.update(shared.values())
        sys.modules.update(of_the_program)
        with suppress(ValueError):
            sys.path.remove(str(folder))
        sys.path.append(str(folder))  # a computation may import later; last, so that it hides no library from us


def _cached_names(folder: Path) -> list[str]:
    """Those in Python's cache that stand for a module of this folder, or that would hide one."""
    modules = {name: module for name, module in list(sys.modules.items()) if isinstance(module, ModuleType)}
    tops = {found.name for found in pkgutil.iter_modules([str(folder)])}
    tops |= {name for name, module in modules.items() if "." not in name and _lies_in(module, folder)}
    tops -= _NEVER_RUN_AGAIN
    return [name for name in modules if name.partition(".")[0] in tops]


def _lies_in(module: ModuleType, folder: Path) -> bool:
    places = getattr(module, "__path__", None) or [getattr(module, "__file__", None) or ""]
    return any(Path(place).parent == folder for place in places)
