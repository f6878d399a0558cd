"""Sheets, time-outs and optional packages, as a user of the commands meets them."""

import itertools
import json
import sys
from pathlib import Path

import openpyxl
import pytest

from solver import Game, best_equilibrium
from solver.files import reading
from verify.cli import plots

LINEAR = "solve --players 5 --coefficients 0,2,5 --budget 6"


def test_explain_shows_each_cost_as_it_was_read(cli):
    table = f'name,cost\na,=(x+1)^2*50%\nb,2*x\nc,7\nd,"{[*range(2, 12)]}"\n'
    assert cli("solve - --players 10 --budget 0.5 --explain --json", stdin=table).json["explanation"][:5] == [
        "The game has 10 players and the budget 1/2. At load x, before the attack:",
        "a costs 1/2*x^2 + x + 1/2, which is 2 at load 1 and 60.5 at load 10.",
        "b costs 2*x.",
        "c costs 7 at every load.",
        "d costs 2, 3, 4, 5, 6, 7, …, 11 at the loads 1 to 10.",
    ]


@pytest.mark.parametrize("command", ["solve", "evaluate --loads 1,1", "equilibria", "export"])
def test_every_command_takes_a_sheet_and_a_decimal_mark(cli, command):
    book = openpyxl.Workbook()
    for page, slope in ((book.active, 9), (book.create_sheet("New"), "1.500")):
        for row in (["coefficient"], [slope], [1000]):
            page.append(row)
    book.save("g.xlsx")
    ended = cli(f"{command} g.xlsx --players 2 --budget 1 --sheet New --decimal ,")
    assert ended == cli(f"{command} --coefficients 1500,1000 --players 2 --budget 1")
    assert ended.status == 0


@pytest.mark.parametrize(
    ("text", "options", "status"),
    [
        (json.dumps({"costs": ["x^2"] * 9}), "", 3),
        (json.dumps({"costs": [[1] * 9]}), "", 3),
        ("cost\n" + "x^2\n" * 9, "", 3),
        ("a\n" + "1\n" * 9, "--cost a*x^2", 3),
        ("coefficient\n" + "1\n" * 9, "", 0),
    ],
)
def test_the_time_out_holds_while_curves_are_read(cli, monkeypatch, text, options, status):
    monkeypatch.setattr(reading, "monotonic", itertools.count().__next__)  # each look at the clock takes a second
    ended = cli(f"solve - --players 2 --budget 1 --timeout 3 {options}", stdin=text)
    assert (ended.status, "the game was not read within 3 s" in ended.err) == (status, status == 3)


def test_the_bars_leave_room_above():
    from matplotlib.figure import Figure

    game = Game(5, costs=["x", "x^2", 4], budget=1)
    plots._draw_loads(figure := Figure(), game, best_equilibrium(game))
    for axes in figure.axes:
        assert axes.get_ylim()[1] > 1.05 * max(bar.get_y() + bar.get_height() for bar in axes.patches)


@pytest.fixture
def broken(monkeypatch, tmp_path):
    """Puts a package first on the path that fails as one built for another numpy does."""

    def install(name):
        (tmp_path / f"{name}.py").write_text("raise AttributeError('_ARRAY_API not found')")
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.delitem(sys.modules, name, raising=False)

    return install


def test_a_broken_matplotlib_costs_a_warning(cli, broken):
    broken("matplotlib")
    ended = cli(f"{LINEAR} --plot p.svg")
    assert (ended.status, ended.out) == (0, cli(LINEAR).out)
    assert "the plot is not saved: plot: matplotlib does not load: _ARRAY_API" in ended.err


def test_an_old_matplotlib_costs_a_warning(cli, monkeypatch):
    monkeypatch.setitem(plots._STYLE, "text.setting_of_a_later_version", True)
    ended = cli(f"{LINEAR} --plot p.svg")
    assert (ended.status, "3.8 or newer is needed" in ended.err, Path("p.svg").exists()) == (0, True, False)


def test_a_broken_dask_costs_a_warning(cli, broken):
    broken("distributed")
    ended = cli("certify --only three-cycle --jobs 1 --scheduler unused")
    assert (ended.status, "Dask does not work (AttributeError" in ended.err) == (0, True)


def test_merge_names_the_missing_shard_if_one_alone_was_downloaded(cli):
    cli("certify --only three-cycle --jobs 1 --shard 1/2 --out shards")
    for words in (["shards/*"], Path("shards").iterdir()):
        ended = cli("merge", *words)
        assert (ended.status, "Missing shards: 2." in ended.out) == (3, True)
