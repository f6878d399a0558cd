"""Game files: JSON, JSON Lines, TOML, and a CSV table of resources."""

import json
import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from solver.arguments import instance, path_text
from solver.curves import Curve, Table
from solver.errors import InputError, quoted
from solver.files.storage import StrPath, read_text
from solver.game import Game
from solver.groups import GROUP_KEYS
from solver.limits import MAX_GROUP_CELLS, MAX_LISTED_COSTS, MAX_NESTING, MAX_RESOURCES
from solver.numbers.field import Number, exact_text, parts_of
from solver.numbers.parsing import holds_numbers, whole

_KEYS = ("players", "coefficients", "costs", "budget", "names", "groups")
_STRINGS = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"?'
_ACCEPTED = (
    "a game file is JSON, JSON Lines, TOML, or a table of parallel resources whose header has the column "
    "'coefficient' or 'cost'"
)
_NAMED_IN_A_WARNING = 20


def read_games(
    path: StrPath,
    *,
    players: object = None,
    budget: object = None,
    encoding: str | None = None,
    cost: str | None = None,
) -> list[Game]:
    """The games in a file, or on standard input for "-". `players` and `budget` supply or replace the file's.

    For a table, `cost` is a formula in x and its columns. One warning names all that holds numbers and is ignored.
    """
    name = path_text(path, "path")
    for field, value in (("encoding", encoding), ("cost", cost)):
        if value is not None:
            instance(value, field, str)
    given = {key: value for key, value in (("players", players), ("budget", budget)) if value is not None}
    ignored: list[str] = []
    with _located(place := "standard input" if path == "-" else name):
        text = read_text(path, encoding=encoding)
        if not text.strip():
            raise InputError("the file is empty")
        kind = _kind(name, text, cost)
        if kind == "csv":
            games = [_table_game(text, given, cost, ignored)]
        elif cost is not None:
            raise InputError("--cost is a formula in the columns of a table, and this file is not one")
        elif kind != "jsonl":
            games = [game_from(_toml(text) if kind == "toml" else parse_json(text), given, ignored)]
        else:
            games = []
            for number, line in enumerate(text.split("\n"), 1):
                if line.strip():
                    with _located(f"line {number}"):
                        games.append(game_from(parse_json(line), given, ignored))
    if parts := list(dict.fromkeys(ignored)):
        more = f" and {len(parts) - _NAMED_IN_A_WARNING} more" if len(parts) > _NAMED_IN_A_WARNING else ""
        warnings.warn(f"{place}: numbers are ignored in {', '.join(parts[:_NAMED_IN_A_WARNING])}{more}", stacklevel=2)
    return games


def _table_game(text: str, given: Mapping[str, object], formula: str | None, ignored: list[str]) -> Game:
    from solver.files.tables import read_resources

    table = read_resources(text, formula)
    if missing := [f"--{key}" for key in ("players", "budget") if key not in given]:
        raise InputError(f"a CSV file lists only the resources; also give {' and '.join(missing)}")
    costs = table.curves(players := whole(given["players"], "players", least=1))
    ignored += [*table.ignored, *_surplus(table.costs, players)]
    return Game(players, budget=given["budget"], names=table.names, costs=costs)


def game_from(document: object, given: Mapping[str, object] | None = None, ignored: list[str] | None = None) -> Game:
    """Keys that resemble none of ours are notes, such as an expected result. Those with numbers join `ignored`."""
    ignored = [] if ignored is None else ignored
    if not isinstance(document, dict):
        raise InputError(f"a game is an object with the keys players, coefficients, budget, not {quoted(document)}")
    fields = _fields(document, _KEYS, "", ignored)
    fields.update(given or {})
    for key in ("players", "costs" if "costs" in fields else "coefficients", "budget"):
        if key not in fields:
            raise InputError(f"{key}: the key is missing; the file has {quoted(list(document))}")
    if isinstance(groups := fields.get("groups"), list):
        fields["groups"] = [
            _fields(group, GROUP_KEYS, f"groups[{g}]: ", ignored) if isinstance(group, dict) else group
            for g, group in enumerate(groups)
        ]
    game = Game(**fields)
    ignored += _surplus(fields.get("costs") or (), game.players)
    return game


def _fields(document: dict[str, Any], keys: tuple[str, ...], place: str, ignored: list[str]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in document.items():
        if (name := key.strip().lower()) in fields:
            raise InputError(f"{place}{name}: the key occurs twice")
        if name in keys:
            fields[name] = value
            continue
        if not (name == "name" and isinstance(value, str)):
            from difflib import get_close_matches

            # A note such as "cost": 12 or "group": "A" cannot be a misspelt list.
            likely = [each for each in keys if isinstance(value, list | dict) or each not in ("costs", "groups")]
            if close := get_close_matches(name[:40], likely, 1, 0.75):
                raise InputError(f"{place}unknown key {quoted(key)}; did you mean {close[0]!r}?")
        if holds_numbers(value):
            ignored.append(f"the key {quoted(key)}{' of a group' if place else ''}")
    return fields


def _surplus(costs: Iterable[object], players: int) -> list[str]:
    """A list that is too long may have been meant to start at load 0."""
    longer = any(isinstance(cost, list) and len(cost) > players for cost in costs)
    return [f"the lists of costs beyond load {players} (a list starts at load 1)"] * longer


def game_document(game: Game) -> dict[str, Any]:
    """The game as a JSON object that `game_from` reads back."""

    def plain(number: Number) -> int | str:
        return parts_of(number)[0] if parts_of(number)[1:] == (0, 0, 1) else exact_text(number)

    def written(curve: Curve) -> object:
        return [*map(plain, curve.values)] if isinstance(curve, Table) else str(curve)

    document: dict[str, Any] = {"players": game.players}
    if game.has_curves:
        document["costs"] = [*map(written, game.costs)]
    else:
        document["coefficients"] = [*map(plain, game.coefficients)]
    document["budget"] = plain(game.budget)
    if game.names:
        document["names"] = list(game.names)
    if game.groups:
        document["groups"] = [{"players": g.players, "resources": [*map(game.name, g.resources)]} for g in game.groups]
    return document


def parse_json(text: str) -> Any:
    """Decimals and very long integers stay text, for the exact number parser."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        result: dict[str, Any] = {}
        for key, value in pairs:
            if key in result:
                raise InputError(f"the key {quoted(key)} occurs twice")
            result[key] = value
        return result

    _check_shape(text, re.sub(_STRINGS, "", text))
    try:
        return json.loads(
            text,
            parse_float=str,
            parse_constant=str,
            parse_int=lambda digits: int(digits) if len(digits) < 100 else digits,
            object_pairs_hook=unique,
        )
    except json.JSONDecodeError as error:
        where = f"line {error.lineno}, column {error.colno}" if "\n" in text else f"column {error.colno}"
        raise InputError(f"not valid JSON at {where}: {error.msg}") from None


def _toml(text: str) -> dict[str, Any]:
    import tomllib

    bare = re.sub(rf"{_STRINGS}|'[^'\n]*'|#.*", "x", text)
    _check_shape(text, bare)
    if re.search(rf"(?:\.[^.,=\n]*){{{MAX_NESTING}}}", bare):
        raise InputError(f"keys are nested more than {MAX_NESTING} deep")
    try:
        return tomllib.loads(text, parse_float=lambda digits: digits.replace("_", ""))
    except (ValueError, RecursionError) as error:
        raise InputError(f"not valid TOML: {str(error).partition(';')[0]}") from None


def _check_shape(text: str, bare: str) -> None:
    """Refuse, before parsing, text that is too deep or has too many entries. `bare` is the text without its strings."""
    richer = re.search("costs|groups", text, re.IGNORECASE)
    brackets = MAX_RESOURCES * (3 if richer else 1)
    commas = 2 * MAX_RESOURCES + 100 + (MAX_LISTED_COSTS + MAX_GROUP_CELLS if richer else 0)
    entries = depth = 0
    for entries, bracket in enumerate(re.finditer(r"[][{}]", bare)):
        depth += 1 if bracket[0] in "[{" else -1
        if depth > MAX_NESTING:
            raise InputError(f"brackets are nested more than {MAX_NESTING} deep")
        if entries > brackets:
            break
    if entries > brackets or bare.count(",") > commas:
        lists = f" and {MAX_LISTED_COSTS:,} listed costs" if richer else ""
        raise InputError(f"too many entries: the limit is {MAX_RESOURCES} resources{lists}")


def _kind(path: str, text: str, formula: str | None) -> str:
    suffix = os.path.splitext(path)[1].lower()
    known = {".json": "json", ".jsonl": "jsonl", ".ndjson": "jsonl", ".toml": "toml", ".csv": "csv", ".tsv": "csv"}
    if suffix in known:
        return known[suffix]
    if suffix == ".tntp" or re.match(r"\s*<NUMBER OF ", text):
        raise InputError(f"this is a road network in TNTP format, and routes are not modelled; {_ACCEPTED}")
    if text.lstrip()[0] in "{[":
        return "jsonl" if re.search(r"\}[ \t]*\n\s*\{", text) else "json"
    if re.search(r"^[ \t]*(?:coefficients|costs)[ \t]*=", text, re.MULTILINE | re.IGNORECASE):
        return "toml"
    if formula is None and not re.search("coefficient|cost", text, re.IGNORECASE):
        raise InputError(f"the format is not recognised; {_ACCEPTED}")
    return "csv"


@contextmanager
def _located(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
