"""A user's Python file of claims, run as Python would run it."""

import os
import runpy
import traceback
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import groupby
from pathlib import Path
from types import GeneratorType

from proofs.catalogue import CLAIMS
from proofs.logic.claims import MADE, Claim
from proofs.logic.computations import Computation
from proofs.logic.libraries import OUR_PACKAGES
from solver import InputError
from verify.run.siblings import Modules, first_on_the_path, importing_from

_GROUPS = (list, tuple, GeneratorType, map)


@contextmanager
def claims_in_files(paths: Sequence[str], *, anew: bool) -> Iterator[list[Claim]]:
    """Run Python files, and collect every claim that they make, or import from elsewhere than the catalogue.

    The claims are to be checked inside this context, since a computation may import a module beside its file. With
    `anew`, those modules run even if the calling program has imported them.
    """
    claims: list[Claim] = []
    siblings: defaultdict[Path, Modules] = defaultdict(dict)
    with ExitStack() as last_folder:
        for folder, its_paths in groupby(paths, lambda path: Path(path).resolve().parent):
            _run_computations(claims)  # two folders may each have a module of one name
            last_folder.close()
            last_folder.enter_context(importing_from(folder, siblings[folder], anew=anew))
            claims += [claim for path in its_paths for claim in _claims_of(path, folder)]
        yield claims


def _run_computations(claims: Sequence[Claim]) -> None:
    for claim in claims:
        for part in (*claim.parts, *claim.controls):
            if isinstance(part, Computation):
                _ = part.outcome


def _claims_of(path: str, folder: Path) -> list[Claim]:
    if not os.path.isfile(path):
        raise InputError(f"{path}: no such file")
    made: list[Claim] = []
    recording = MADE.set(made)
    try:
        with first_on_the_path(folder):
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
    if name in OUR_PACKAGES and (namesake := folder / f"{name}.py").is_file():
        return f"{cause}. Here {name} is equicert's package; to import {namesake}, rename it"
    return cause
