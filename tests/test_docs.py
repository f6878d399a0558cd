"""Every example in the manual runs, and the reference pages name all that is public.

A `console` block is commands and their output, with ... for any text. A command must exit 0 unless `echo $?` follows.
A `python` block is saved under the name in its first line, and a `pycon` block is a doctest.
"""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from inspect import signature
from pathlib import Path

import pytest

from benchmarks.faults import FAULTS
from proofs.catalogue import CLAIMS
from verify.cli import COMMANDS

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
PUBLIC = ("solver", "proofs", "verify", "verify.strategies", "verify.checker", "verify.cli")


def blocks(page):
    return re.findall(r"(?ms)^```(console|python|pycon)\n(.*?)^```", page.read_text(encoding="utf-8"))


def run_console(text):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command, output, status in re.findall(r"(?ms)^\$ (.*?)\n(.*?)(?:^\$ echo \$\?\n(\d+)\n)?(?=^\$ |\Z)", text):
        done = subprocess.run(command, shell=True, capture_output=True, encoding="utf-8", env=environment)
        assert done.returncode == int(status or 0), f"{command}\n{done.stdout}{done.stderr}"
        assert doctest.OutputChecker().check_output(output, done.stdout, doctest.ELLIPSIS), f"{command}\n{done.stdout}"


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    for kind, text in blocks(page):
        if kind == "python":
            Path(text.splitlines()[0].removeprefix("# ")).write_text(text, encoding="utf-8")
        elif kind == "console":
            run_console(text.replace("verify/checker.py", str(ROOT / "verify/checker.py")))
        else:
            test = doctest.DocTestParser().get_doctest(text, {}, page.name, page.name, 0)
            assert not doctest.DocTestRunner().run(test).failed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        headings = re.findall(r"(?m)^#+ (.*)", (page.parent / path if path else page).read_text(encoding="utf-8"))
        assert not anchor or anchor in [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings]


@pytest.mark.parametrize("module", PUBLIC)
def test_the_api_page_names_all_that_is_public(module):
    page, package = (ROOT / "docs/api.md").read_text(encoding="utf-8"), importlib.import_module(module)
    assert [name for name in package.__all__ if not re.search(rf"`{name}[`(]", page)] == []
    assert all(hasattr(package, name) for name in package.__all__)


def test_the_other_references_are_complete():
    commands, claims, benchmarks = (
        (ROOT / f"docs/{name}.md").read_text(encoding="utf-8") for name in ("commands", "proofs", "benchmarks")
    )
    options = {name.removeprefix("as_") for command in COMMANDS.values() for name in signature(command).parameters}
    assert [name for name in options - {"file", "reports"} if f"--{name}".replace("_", "-") not in commands] == []
    assert [claim.id for claim in CLAIMS if f"`{claim.id}`" not in claims] == []
    for fault in FAULTS:
        assert fault.name in benchmarks
        assert (ROOT / f"solver/{fault.module}.py").read_text(encoding="utf-8").count(fault.right) == 1, fault.name


def test_the_pages_are_read_alike_in_any_locale():
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        __file__,
        "-k",
        "links or api or references",
    ]
    done = subprocess.run(command, cwd=ROOT, env=ascii_only, capture_output=True)
    assert done.returncode == 0, done.stdout.decode(errors="replace")
