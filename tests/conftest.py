import io
import json
import sys
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from solver import Game, exact
from solver.files.games import game_from

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

DATA = Path(__file__).parent / "data"


class Ended(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs a command line in an empty folder. The first argument is split at spaces."""
    from verify.cli import main

    monkeypatch.chdir(tmp_path)

    def run(line, *more, stdin=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin.encode())))
        with pytest.raises(SystemExit) as ended:
            main([*line.split(), *map(str, more)])
        return Ended(ended.value.code, *capsys.readouterr())

    return run


class Outcome(NamedTuple):
    status: str  # proved, refuted or open
    evidence: object
    model: dict | None


@pytest.fixture(scope="session")
def ask():
    from verify.provers import workers

    return lambda prover, text, seconds=None: workers.ask(prover, text, seconds or 30)


@pytest.fixture(scope="session")
def decide(ask):
    """One statement through the real provers, without the claims that prove the facts about the game."""
    from verify.evidence.gathering import Search
    from verify.kernel.tasks import Task
    from verify.kernel.verdicts import Check
    from verify.reports.models import model_document

    def run(statement, **options):
        check = Check(task := Task("proof", statement), Search(ask, **options).gather(task))
        status = {"holds": "proved", "refuted": "refuted", "undecided": "open"}[check.status]
        return Outcome(status, check.evidence, model_document(check))

    return run


@pytest.fixture(scope="session")
def coverage(ask):
    """The scope and the warnings of one part of a claim."""
    from verify.evidence.coverage import coverage_of
    from verify.evidence.gathering import Search

    return lambda part, ask=ask: coverage_of(part, Search(ask))


@pytest.fixture(scope="session")
def certified():
    """The report of a claim with this conclusion."""
    from proofs import Claim
    from verify import certify

    def run(conclusion, **fields):
        return certify(Claim(id="c", statement="", conclusion=conclusion, **fields)).document["claims"][-1]

    return run


def _rows(name):
    rows = map(json.loads, (DATA / name).read_text().splitlines())
    return [(Game(row["players"], row["coefficients"], row["budget"]), row) for row in rows]


@pytest.fixture(scope="session")
def small_games():
    return _rows("small-games.jsonl")


@pytest.fixture(scope="session")
def large_games():
    return _rows("large-games.jsonl")


@pytest.fixture(scope="session")
def richer_games():
    rows = map(json.loads, (DATA / "richer-games.jsonl").read_text().splitlines())
    return [(game_from(row), exact(row["best_alpha"])) for row in rows]


@pytest.fixture(scope="session")
def data():
    return DATA


@pytest.fixture(scope="session")
def is_proved(ask):
    """By one of the first few routes. No counterexample is looked for."""
    from verify.evidence.proving.routes import main_routes, other_routes
    from verify.kernel.answers import put

    def run(lemma, seconds=5, routes=4):
        ways = islice(chain(main_routes(lemma), other_routes(lemma)), routes)
        queries = (route.argue(lemma).argument.query(relaxed=route.relaxed) for route in ways)
        return any(put(query, ask, seconds).z3.status == "unsat" for query in queries)

    return run
