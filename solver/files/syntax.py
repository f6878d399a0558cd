"""JSON and TOML as plain values, within the limits and with exact decimals."""

import json
import re
from typing import Any

from solver.errors import InputError, quoted
from solver.limits import MAX_GROUP_CELLS, MAX_LISTED_COSTS, MAX_NESTING, MAX_RESOURCES

_STRINGS = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"?'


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


def parse_toml(text: str) -> dict[str, Any]:
    """Decimals stay text here too."""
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
