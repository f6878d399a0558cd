"""What a user sees in a REPL: every public name has a docstring, its examples run, and results print briefly."""

import doctest
import importlib
import inspect
from functools import cached_property
from pathlib import Path

import pytest

import solver
from benchmarks.richer_games import groups, roads

ROOT = Path(__file__).parents[1]
PACKAGES = ("solver", "proofs", "verify")
DOCUMENTED = ("proofs", "verify", "solver", "verify.strategies")
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in PACKAGES
    for path in sorted((ROOT / package).rglob("*.py"))
    if b">>> " in path.read_bytes()
]


@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(importlib.import_module(module), optionflags=doctest.ELLIPSIS)
    assert attempted and not failed


def undocumented(name, value):
    """A function or a class, and its public methods. A constant or a type alias can have no docstring."""
    if inspect.isfunction(value) or inspect.isclass(value) or isinstance(value, property | cached_property):
        text = value.__doc__ or ""
        if not text or text.startswith(f"{name}("):  # a dataclass makes one up from its fields
            yield name
    if inspect.isclass(value):
        for member, each in vars(value).items():
            if not member.startswith("_"):
                yield from undocumented(f"{name}.{member}", getattr(each, "__func__", each))


@pytest.mark.parametrize("module", DOCUMENTED)
def test_every_public_name_has_a_docstring(module):
    package = importlib.import_module(module)
    assert [found for name in package.__all__ for found in undocumented(name, getattr(package, name))] == []


def test_large_games_and_results_print_in_a_few_lines():
    linear, curved, grouped = solver.Game(5000, range(300), 10**4), roads(10**5, 200), groups(1000, 60, 0)
    shown = [
        *(linear, curved, grouped, solver.Game(5000, costs=[range(1, 5001), range(5000)], budget=1)),
        solver.incremental_equilibrium(linear, trace=True),
        solver.descent_equilibrium(curved),
        solver.dynamics_equilibrium(grouped),
        solver.social_optimum(curved),
        solver.all_equilibria(solver.Game(30, [0, 0, 0], 1), alpha=3),
    ]
    assert [type(each) for each in shown if len(repr(each)) > 1000] == []
