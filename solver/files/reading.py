"""Opening a game file: JSON, JSON Lines, TOML, or a table of resources as text or in a workbook."""

import math
import os
import re
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from time import monotonic
from typing import NamedTuple

from solver.arguments import instance, path_text, time_limit
from solver.errors import InputError, quoted
from solver.files.games import game_from
from solver.files.storage import StrPath, decoded, read_bytes
from solver.files.syntax import parse_json, parse_toml
from solver.game import Game
from solver.numbers.parsing import whole

_ACCEPTED = (
    "a game file is JSON, JSON Lines, TOML, or a table of parallel resources whose header has the column "
    "'coefficient' or 'cost'"
)
_KINDS = {".json": "json", ".jsonl": "jsonl", ".ndjson": "jsonl", ".toml": "toml", ".csv": "csv", ".tsv": "csv"}
_NAMED_IN_A_WARNING = 20


class _TableOptions(NamedTuple):
    cost: str | None
    sheet: str | None
    decimal: str | None


def read_games(
    path: StrPath,
    *,
    players: object = None,
    budget: object = None,
    encoding: str | None = None,
    cost: str | None = None,
    sheet: str | None = None,
    decimal: str | None = None,
    timeout: object = None,
) -> list[Game]:
    """The games in a file, or on standard input for "-". `players` and `budget` supply or replace the file's.

    For a table, `cost` is a formula in x and its columns, `sheet` names a workbook's sheet, and `decimal` is the
    decimal mark. One warning names all that holds numbers and is ignored, and others name what is doubtful. If one
    game's cost curves, or a workbook, take more than `timeout` seconds to read, TimeoutError is raised.
    """
    name = path_text(path, "path")
    for field, value in (("encoding", encoding), ("cost", cost), ("sheet", sheet)):
        if value is not None:
            instance(value, field, str)
    if decimal is not None and instance(decimal, "decimal", str) not in (".", ","):
        raise InputError(f"decimal: must be '.' or ',', not {quoted(decimal)}")
    options = _TableOptions(cost, sheet, decimal)
    seconds = math.inf if timeout is None else time_limit(timeout)
    given = {key: value for key, value in (("players", players), ("budget", budget)) if value is not None}
    notes: list[str] = []
    ignored: list[str] = []
    with _located(place := "standard input" if path == "-" else name):
        data = read_bytes(path)
        zipped = data.startswith(b"PK\x03\x04")
        text = "" if zipped else decoded(data, encoding)
        kind = "xlsx" if zipped else _kind(name, text, cost)
        _check_options(options, kind)
        if kind in ("csv", "xlsx"):
            source = data if zipped else text
            games = [_table_game(source, options, given, notes, ignored, _clock(seconds))]
        elif kind == "jsonl":
            games = []
            for number, line in enumerate(text.split("\n"), 1):
                if line.strip():
                    with _located(f"line {number}"):
                        games.append(game_from(parse_json(line), given, ignored, _clock(seconds)))
        else:
            games = [
                game_from(parse_toml(text) if kind == "toml" else parse_json(text), given, ignored, _clock(seconds))
            ]
    for note in (*notes, *_about_ignored(ignored)):
        warnings.warn(f"{place}: {note}", stacklevel=2)
    return games


def _table_game(
    source: str | bytes,
    options: _TableOptions,
    given: Mapping[str, object],
    notes: list[str],
    ignored: list[str],
    check_time: Callable[[], None],
) -> Game:
    """From the text of a CSV file, or the bytes of a workbook."""
    from solver.files.sheets.delimited import text_layouts
    from solver.files.sheets.tables import TableReader, cost_formula

    formula = None if options.cost is None else cost_formula(options.cost)
    reader = TableReader(formula, options.decimal, check_time, notes, ignored)
    context: AbstractContextManager[None]
    if isinstance(source, str):
        kind, context, layouts = "a CSV file", nullcontext(), text_layouts(source, notes)
    else:
        from solver.files.sheets.workbooks import workbook_layouts

        sheet, layouts = workbook_layouts(source, options.sheet, reader.has_header, notes, check_time)
        kind, context = "a workbook", _located(f"sheet {quoted(sheet)}")
    with context:
        header = reader.find_header(layouts)
        if missing := [f"--{key}" for key in ("players", "budget") if key not in given]:
            raise InputError(f"{kind} lists only the resources; also give {' and '.join(missing)}")
        players = whole(given["players"], "players", least=1)
        table = reader.resources(header, players)
    return Game(players, budget=given["budget"], names=table.names, costs=table.costs)


def _kind(path: str, text: str, formula: str | None) -> str:
    if not text.strip():
        raise InputError("the file is empty")
    suffix = os.path.splitext(path)[1].lower()
    if suffix in _KINDS:
        return _KINDS[suffix]
    if suffix == ".tntp" or re.match(r"\s*<NUMBER OF ", text):
        raise InputError(f"this is a road network in TNTP format, and routes are not modelled; {_ACCEPTED}")
    if text.lstrip()[0] in "{[":
        return "jsonl" if re.search(r"\}[ \t]*\n\s*\{", text) else "json"
    if re.search(r"^[ \t]*(?:coefficients|costs)[ \t]*=", text, re.MULTILINE | re.IGNORECASE):
        return "toml"
    if formula is None and not re.search("coefficient|cost", text, re.IGNORECASE):
        raise InputError(f"the format is not recognised; {_ACCEPTED}")
    return "csv"


def _check_options(options: _TableOptions, kind: str) -> None:
    if options.sheet is not None and kind != "xlsx":
        raise InputError("--sheet names a sheet of a workbook, and this file is not one")
    if options.cost is not None and kind not in ("csv", "xlsx"):
        raise InputError("--cost is a formula in the columns of a table, and this file is not one")
    if options.decimal is not None and kind not in ("csv", "xlsx"):
        raise InputError("--decimal is the decimal mark of a table, and this file is not one")


def _clock(seconds: float) -> Callable[[], None]:
    """A function that raises once so many seconds have passed."""
    deadline = monotonic() + seconds

    def check_time() -> None:
        if monotonic() > deadline:
            raise TimeoutError(f"the game was not read within {seconds:g} s")

    return check_time


def _about_ignored(ignored: Sequence[str]) -> Iterator[str]:
    if parts := list(dict.fromkeys(ignored)):
        more = f" and {len(parts) - _NAMED_IN_A_WARNING} more" if len(parts) > _NAMED_IN_A_WARNING else ""
        yield f"numbers are ignored in {', '.join(parts[:_NAMED_IN_A_WARNING])}{more}"


@contextmanager
def _located(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
