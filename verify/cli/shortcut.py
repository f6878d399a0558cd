"""Reading a plain `solve` line without typer, whose validators take longer to load than a small game takes to solve."""

from collections.abc import Sequence
from inspect import signature
from typing import Any

from verify.cli.solving import solve


def solve_options(words: Sequence[str]) -> dict[str, Any] | None:
    """The arguments of `solve`. None leaves the line to typer: help, mistakes, repeats and --option=value."""
    flags = {f"--{name.removeprefix('as_')}": p for name, p in signature(solve).parameters.items() if name != "file"}
    options: dict[str, Any] = {}
    rest = iter(words)
    for word in rest:
        value: Any
        if word == "-" or not word.startswith("-"):
            name, value = "file", word
        elif word not in flags:
            return None
        elif (default := flags[word].default) is False:
            name, value = flags[word].name, True
        else:
            name, value = flags[word].name, next(rest, None)
            if value is not None and default is not None:  # a choice
                value = type(default).__members__.get(value)
        if value is None or name in options:
            return None
        options[name] = value
    return options
