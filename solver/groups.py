"""Groups of players, each with the resources that it may use."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from solver.arguments import listed, refusal
from solver.errors import InputError, quoted
from solver.limits import MAX_GROUP_CELLS, MAX_GROUPS
from solver.numbers.parsing import whole

GROUP_KEYS = ("players", "resources")


@dataclass(frozen=True)
class Group:
    """Some players, and the resources that they may use, as indices from 0 in the game's order."""

    players: int
    resources: tuple[int, ...]


def read_groups(values: object, players: int, names: Sequence[str]) -> tuple[Group, ...]:
    """The groups of a game with so many players, whose resources have these names."""
    entries = listed(values, "groups", most=MAX_GROUPS, unit="groups")
    if len(entries) * len(names) > MAX_GROUP_CELLS:
        raise InputError(f"groups: the limit is groups·resources ≤ {MAX_GROUP_CELLS:,}")
    index = {name: r for r, name in enumerate(names)}
    groups = tuple(_read_group(entry, f"groups[{g}]", index) for g, entry in enumerate(entries))
    if (total := sum(group.players for group in groups)) != players:
        raise InputError(f"groups: their players add up to {total}, but the game has {players} players")
    return groups


def _read_group(entry: object, field: str, index: Mapping[str, int]) -> Group:
    if isinstance(entry, Group):
        count, given = entry.players, listed(entry.resources, f"{field}.resources")
        resources = [whole(r, f"{field}.resources", least=0) for r in given]
        if resources and max(resources) >= len(index):
            raise InputError(f"{field}.resources: there is no resource {max(resources)}; they are numbered from 0")
    elif isinstance(entry, Mapping):
        if unknown := [key for key in entry if key not in GROUP_KEYS]:
            raise InputError(f"{field}: unknown key {quoted(unknown[0])}; a group has players and resources")
        if missing := [key for key in GROUP_KEYS if key not in entry]:
            raise InputError(f"{field}.{missing[0]}: the key is missing")
        count, given = entry["players"], listed(entry["resources"], f"{field}.resources")
        resources = [_named(name, f"{field}.resources[{place}]", index) for place, name in enumerate(given)]
    else:
        raise refusal(field, "an object with the keys players and resources", entry)
    if not resources:
        raise InputError(f"{field}.resources: a group needs at least one resource")
    seen: set[int] = set()
    for place, r in enumerate(resources):
        if r in seen:
            raise InputError(f"{field}.resources[{place}]: {quoted(given[place])} occurs twice")
        seen.add(r)
    return Group(whole(count, f"{field}.players", least=1), tuple(sorted(resources)))


def _named(name: object, field: str, index: Mapping[str, int]) -> int:
    if not isinstance(name, str):
        raise refusal(field, f"a resource's name, such as {quoted(next(iter(index)))}", name)
    if name not in index:
        from difflib import get_close_matches

        close = get_close_matches(name[:40], index, 1, 0.7)
        hint = f"did you mean {quoted(close[0])}?" if close else f"the game has {quoted(list(index))}"
        raise InputError(f"{field}: unknown resource {quoted(name)}; {hint}")
    return index[name]
