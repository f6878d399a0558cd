"""The modules beside a file of claims, and their place in Python's cache while the file is checked."""

import importlib
import pkgutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from pathlib import Path
from types import ModuleType

from proofs.logic.libraries import is_library
from verify.side_jobs import warn

Modules = dict[str, ModuleType]


@contextmanager
def importing_from(folder: Path, shared: Modules, *, anew: bool) -> Iterator[None]:
    """Python's cache has the `shared` modules for this while. Those that come from the folder now join them.

    With `anew`, the calling program's own copies are set aside, so that the folder's modules run again.
    """
    importlib.invalidate_caches()
    of_the_program = _cached(folder)
    if anew:
        for name in of_the_program:
            del sys.modules[name]
    sys.modules.update(shared)
    is_new_on_the_path = str(folder) not in sys.path
    if is_new_on_the_path:
        sys.path.append(str(folder))  # for a computation that imports later; last, so that it hides no library from us
    writes_none, sys.dont_write_bytecode = sys.dont_write_bytecode, True  # bytecode can hide a quick edit
    try:
        yield
    finally:
        sys.dont_write_bytecode = writes_none
        if is_new_on_the_path and str(folder) in sys.path:
            sys.path.remove(str(folder))
        for name, module in _cached(folder).items():
            if module is not of_the_program.get(name):
                shared[name] = sys.modules.pop(name)
        sys.modules.update(of_the_program)
    for name in shared.keys() & of_the_program.keys():
        _warn_of_other_values(shared[name], of_the_program[name])


@contextmanager
def first_on_the_path(folder: Path) -> Iterator[None]:
    """As when Python runs a file of that folder."""
    sys.path.insert(0, str(folder))
    try:
        yield
    finally:
        with suppress(ValueError):
            sys.path.remove(str(folder))


def _cached(folder: Path) -> Modules:
    """The author's modules that lie in this folder or would hide one that does, with the rest of their packages."""
    own = {
        name: module
        for name, module in list(sys.modules.items())
        if isinstance(module, ModuleType) and module is not sys.modules.get("__main__") and not is_library(name)
    }
    tops = {found.name for found in pkgutil.iter_modules([str(folder)])}
    tops |= {name.partition(".")[0] for name, module in own.items() if _lies_in(module, folder)}
    return {name: module for name, module in own.items() if name.partition(".")[0] in tops}


def _lies_in(module: ModuleType, folder: Path) -> bool:
    places = [vars(module).get("__file__"), *(vars(module).get("__path__") or [])]
    return any(Path(place).resolve().parent == folder for place in places if place)


def _warn_of_other_values(checked: ModuleType, of_the_program: ModuleType) -> None:
    for name, value in vars(of_the_program).items():
        is_a_setting = isinstance(value, int | Fraction | str) and not name.startswith("_")
        if is_a_setting and repr(vars(checked).get(name)) != repr(value):
            warn(f"{checked.__name__}.{name} was checked as its file sets it, and your program has another value")
