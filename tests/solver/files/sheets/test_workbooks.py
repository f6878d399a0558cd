import datetime
import io
import re
import sys
import zipfile

import openpyxl
import pytest

from solver import Game, InputError

FORMULA = "time*(1 + b*x/cap)"
ROWS = [["Roads"], [], ["Road", "Time (min)", "b", "cap"], ["a", 1.125, 0.15, 1500], [7, 1.1 * 3, "15%", "2 000"]]
GAME = Game(2, costs=["1.125*(1 + 0.15*x/1500)", "3.3*(1 + 0.15*x/2000)"], budget=6, names=["a", "7"])


def workbook(hidden=(), **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        page.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            page.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def edited(data, pattern, replacement):
    """As another program would have written it."""
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(out := io.BytesIO(), "w", 8) as new:
        parts = {name: old.read(name).decode() for name in old.namelist()}
        assert any(re.search(pattern, text) for text in parts.values())
        for name, text in parts.items():
            new.writestr(name, re.sub(pattern, replacement, text))
    return out.getvalue()


def test_a_workbook_is_read_like_a_table(sheet):
    assert sheet(workbook(Roads=ROWS), FORMULA) == (GAME, "")
    assert sheet(edited(workbook(Roads=ROWS), 'dimension ref="A1:D5"', 'dimension ref="A1:D4"'), FORMULA) == (GAME, "")


def test_the_choice_of_a_sheet(sheet):
    assert sheet(workbook(Notes=[["see the next"]], Old=ROWS[:-1], New=ROWS, hidden=["Old"]), FORMULA).game == GAME
    two = workbook(Old=ROWS[:-1], New=ROWS)
    assert sheet(two, FORMULA, sheet="new").game == GAME
    with pytest.raises(InputError, match="the sheets 'Old', 'New' each hold a table; choose one with --sheet"):
        sheet(two, FORMULA)
    with pytest.raises(InputError, match="there is no sheet 'Next'; the workbook has 'Old', 'New'"):
        sheet(two, FORMULA, sheet="Next")
    with pytest.raises(InputError, match="none of the sheets 'Old', 'New' has the needed columns"):
        sheet(two)
    with pytest.raises(InputError, match="--sheet names a sheet of a workbook"):
        sheet("coefficient⏎1", sheet="New")


def test_formulas_count_by_their_stored_values(sheet):
    data = workbook(Roads=[*ROWS[:-1], [7, 3.3, 0.15, "=D4+500"]])
    empty = r"</f><v\s*(/>|></v>)"
    assert sheet(edited(data, empty, "</f><v>2000</v>"), FORMULA) == (GAME, "")
    for uncomputed in (data, edited(data, empty, "</f><v>0</v>")):
        with pytest.raises(InputError, match="sheet 'Roads': line 5: cap: the cell D5 is a formula without a stored"):
            sheet(uncomputed, FORMULA)
    assert sheet(workbook(Roads=[*ROWS[:-1], [*ROWS[-1], "=D4"]]), FORMULA) == (GAME, "")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (["c", datetime.date(2024, 3, 1), 1, 1], "time '2024-03-01 00:00:00' is ambiguous: it looks like a date"),
        (["c", datetime.time(0, 12), 1, 1], "time '00:12:00' is ambiguous: it looks like a date or a time"),
        (["c", 1, True, 1], "b: 'TRUE' is not a number"),
        (["c", 1, 1, "#DIV/0!"], "cap: '#DIV/0!' is not a number"),
        (["c", 1, 1, "1.500"], "cap '1.500' is ambiguous"),
        (["c", 1, 1], "the value for cap is missing"),
        (["Total", "=SUM(B4:B5)"], "'Total' looks like a sum"),
    ],
)
def test_refused_rows(sheet, row, message):
    with pytest.raises(InputError, match=re.escape(f"sheet 'Roads': line 6: {message}")):
        sheet(workbook(Roads=[*ROWS, row]), FORMULA)


def test_a_hidden_row_is_named(sheet):
    data = edited(workbook(Roads=ROWS), '<row r="5"', '<row hidden="1" r="5"')
    assert sheet(data, FORMULA) == (GAME, "line 5 is hidden; hidden rows are read like all others")


def test_damaged_and_oversized_files(sheet):
    data = workbook(Roads=ROWS)
    for damaged in (data[:-100], edited(data, "</sheetData>", "")):
        with pytest.raises(InputError, match="the workbook cannot be read"):
            sheet(damaged, FORMULA)
    with zipfile.ZipFile(large := io.BytesIO(data), "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/media/picture.bmp", bytes(64 * 2**20))
    with pytest.raises(InputError, match="unpacked, the workbook is larger than the limit of 64 MiB"):
        sheet(large.getvalue(), FORMULA)


def test_openpyxl_is_missing_or_broken(sheet, monkeypatch, tmp_path):
    data = workbook(Roads=ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"a workbook needs openpyxl: .*\[xlsx\]"):
        sheet(data, FORMULA)
    (tmp_path / "openpyxl.py").write_text("raise AttributeError('numpy has no attribute float')")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "openpyxl")
    with pytest.raises(InputError, match=r"openpyxl does not load \(AttributeError: numpy has no"):
        sheet(data, FORMULA)
    assert sheet("coefficient⏎1").game.coefficients == (1,)
