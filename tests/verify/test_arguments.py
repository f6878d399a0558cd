from decimal import Decimal
from fractions import Fraction

import numpy
import pytest
from hypothesis import strategies as st

from proofs import Algebra, Claim, real
from solver import Game, InputError, best_equilibrium
from verify import certify, check_solver, fuzz, hardest_game, merge, read_report
from verify.cli import main
from verify.strategies import games, integer_games

t = real("t")
CLAIM = Claim(id="small", statement="", obligations=[Algebra(name="n", given=[t > 1], goal=t > 0)])
VALID = {
    certify: {"claims": [CLAIM]},
    hardest_game: {"players": 2, "resources": 2},
    merge: {},
    fuzz: {"solver": best_equilibrium, "games": 1},
    check_solver: {"games": 1},
    integer_games: {},
    main: {},
    read_report: {},
}
REFUSED = {
    certify: {
        "claims": [7, "small", ["small"], None, {"small": CLAIM}],
        "only": [5, [CLAIM], b"small"],
        "shard": ["1/2", (1,), (1.5, 2), (True, 2), (), 0],
        "jobs": [1.5, True, "many", [2]],
        "timeout": [None, True, "soon", -1, float("inf")],
        "executor": ["threads", 0],
        "out": [5, "", b"out", True, "a\0b"],
        "resume": ["no", None, 2],
        "progress": [True, "bar"],
    },
    hardest_game: {"players": [None, 2.5], "precision": [None, 0], "timeout": [None, "soon"], "progress": [True]},
    fuzz: {
        "solver": [5, b"cat", [], ["cat", 5], {"cat"}, False, "a\0b"],
        "alpha": [0, True, "tight"],
        "seconds": [-1, True, "long", float("nan")],
        "games": [-1, 2.5, True, [3]],
        "seed": [1.5, True, "lucky", [1]],
        "corpus": [5, "", True],
        "strategy": [
            games,
            [Game(1, [0], 1)],
            st.integers(),
            st.nothing(),
            st.builds(Game, st.just(0), st.just([1]), st.just(1)),
        ],
        "timeout": [None, 0, "soon"],
        "progress": [True],
    },
    check_solver: {"solver": [None, 5]},
    integer_games: {"digits": [4.5, None, 3, "many"]},
    main: {"arguments": ["solve --help", ["solve", 5]]},
    merge: {"reports": ["folder", ["folder"], None, [{}]]},
    read_report: {"folder": [None, 5, "", "a\0b"]},
}


@pytest.mark.parametrize(
    ("function", "field"), [(function, field) for function, fields in REFUSED.items() for field in fields]
)
def test_a_bad_argument_is_refused_by_name(function, field):
    for value in REFUSED[function][field]:
        with pytest.raises(InputError, match=f"^{field}: "):
            function(**VALID[function] | {field: value})


@pytest.mark.parametrize("timeout", [numpy.float32(30.5), Decimal("30.5"), Fraction(61, 2)])
def test_other_libraries_numbers_become_plain(tmp_path, timeout):
    one = numpy.int64(1)
    options = {"jobs": one, "shard": (one, one), "resume": numpy.True_, "only": numpy.array(["small"])}
    certify((claim for claim in [CLAIM]), timeout=timeout, out=tmp_path, **options)
    report = read_report(tmp_path)
    assert [report.document["run"][key] for key in ("timeout", "jobs", "shard")] == [30.5, 1, [1, 1]]
    assert merge(iter([report])).status == "holds"


def test_a_fuzz_report_holds_plain_numbers(tmp_path):
    strategy = integer_games(digits=numpy.int64(30))
    report = fuzz(best_equilibrium, games=numpy.int64(3), seed=numpy.int64(7), seconds=Decimal(99), strategy=strategy)
    report.write(tmp_path)
    assert (report.passed, report.document["games"], type(report.document["seed"])) == (True, 3, int)
