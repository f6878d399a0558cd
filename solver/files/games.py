"""A game as a JSON object, in both directions."""

from collections.abc import Callable, Mapping
from typing import Any

from solver.arguments import is_list, listed
from solver.curves import Curve, Table, check_list_count, read_curve
from solver.errors import InputError, quoted
from solver.game import Game
from solver.groups import GROUP_KEYS
from solver.numbers.field import Number, exact_text, parts_of
from solver.numbers.parsing import holds_numbers, whole

_KEYS = ("players", "coefficients", "costs", "budget", "names", "groups")


def game_from(
    document: object,
    given: Mapping[str, object] | None = None,
    ignored: list[str] | None = None,
    check_time: Callable[[], None] = lambda: None,
) -> Game:
    """The game in a JSON object, with the values in `given` in place of its own.

    Keys that resemble none of ours are notes, such as an expected result. Those with numbers join `ignored`.
    `check_time` is called often while cost curves are read, and may raise.
    """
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
    if isinstance(costs := fields.get("costs"), list) and "coefficients" not in fields:
        players = whole(fields["players"], "players", least=1)
        fields["costs"] = _curves(costs, players, check_time)
        if any(isinstance(cost, list) and len(cost) > players for cost in costs):
            ignored.append(beyond_the_last_load(players))
    return Game(**fields)


def _curves(costs: list[object], players: int, check_time: Callable[[], None]) -> list[Curve]:
    check_list_count(sum(map(is_list, costs)), players)
    return [read_curve(cost, f"costs[{r}]", players, check_time) for r, cost in enumerate(listed(costs, "costs"))]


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


def beyond_the_last_load(players: int) -> str:
    """What is ignored of a list that is too long. It may have been meant to start at load 0."""
    return f"the lists of costs beyond load {players} (a list starts at load 1)"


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
