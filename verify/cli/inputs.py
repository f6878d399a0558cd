"""The options that several commands share, and the games that they name."""

import os
import re
from typing import Annotated

from typer import Argument, Option

from solver import Game, InputError, read_games
from solver.arguments import path_text

File = Annotated[
    str | None,
    Argument(
        metavar="FILE", help="A game as JSON, JSON Lines, TOML, CSV or .xlsx; - is standard input.", show_default=False
    ),
]
Players = Annotated[str | None, Option(metavar="N", help="The number of players; replaces the file's.")]
Coefficients = Annotated[str | None, Option(metavar="A,B,…", help="The coefficients, such as 0,2,5, in place of FILE.")]
Budget = Annotated[str | None, Option(metavar="B", help="The adversary's budget; replaces the file's.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The file's text encoding, such as cp1250.")]
Cost = Annotated[
    str | None,
    Option(metavar="FORMULA", help="For a table: each row's cost, in x and the columns, such as 'delay + x/speed'."),
]
Sheet = Annotated[str | None, Option(metavar="NAME", help="For a workbook: the sheet that holds the table.")]
Decimal = Annotated[str | None, Option(metavar="MARK", help="For a table: its decimal mark, '.' or ','.")]
Json = Annotated[bool, Option("--json", help="Print JSON.")]

EXIT_STATUS = {"holds": 0, "refuted": 1, "undecided": 3}


def games_from(
    file: str | None,
    players: str | None,
    coefficients: str | None,
    budget: str | None,
    encoding: str | None,
    cost: str | None,
    sheet: str | None,
    decimal: str | None,
    timeout: float | None = None,
) -> list[Game]:
    """The games in FILE, or the one that the options describe."""
    if file is not None:
        if coefficients is not None:
            raise InputError("give FILE or --coefficients, not both")
        return read_games(
            file,
            players=players,
            budget=budget,
            encoding=encoding,
            cost=cost,
            sheet=sheet,
            decimal=decimal,
            timeout=timeout,
        )
    for option, value in (("--cost", cost), ("--sheet", sheet), ("--decimal", decimal)):
        if value is not None:
            raise InputError(f"{option} needs a table as FILE")
    options = {"--players": players, "--coefficients": coefficients, "--budget": budget}
    if missing := [name for name, value in options.items() if value is None]:
        raise InputError(f"give a game as FILE, or with --players, --coefficients and --budget; missing: {missing[0]}")
    return [Game(players, _entries(coefficients or ""), budget)]


def _entries(text: str) -> list[str]:
    """The entries of 0,2,5, also if it was pasted in brackets."""
    inner = text.strip().removeprefix("[").removesuffix("]")
    return inner.split(",") if inner.strip() else []


def listed_rows(text: str) -> list[str] | list[list[str]]:
    """Loads such as 2,2,1; or a row for each group, as 2,1,0;0,1,1 or as --json prints them."""
    bare = re.sub(r"\s*([][,])\s*", r"\1", text)
    if ";" not in bare and not bare.startswith("[["):
        return _entries(text)
    return [_entries(row) for row in bare.replace("],[", ";").strip("[]").split(";")]


def only_game(games: list[Game], what: str) -> Game:
    """The one game, for a command or an option, `what`, that cannot take several."""
    if len(games) != 1:
        raise InputError(f"{what} takes one game, but the file holds {len(games)}")
    return games[0]


def check_output(output: str, file: str | None, name: str = "the game's file") -> None:
    """Refuse an output file that is no path, or is the file that was read, which a message calls `name`."""
    path_text(output, "the output file")
    if file and os.path.exists(file) and os.path.exists(output) and os.path.samefile(file, output):
        raise InputError(f"{output}: this would overwrite {name}")
