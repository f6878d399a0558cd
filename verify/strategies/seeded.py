"""Games from a strategy and a seed."""

import random
from collections.abc import Iterator

import hypothesis
from hypothesis.errors import HypothesisException
from hypothesis.strategies import SearchStrategy

from solver import Game, InputError
from solver.errors import quoted

_BYTES = 8192  # as much as Hypothesis itself spends on one example


def drawn(strategy: SearchStrategy[Game], seed: int) -> Iterator[Game | None]:
    """Endless draws, with None where the strategy rejects one.

    Hypothesis turns our seeded bytes into games. Left to choose the bytes too, it would mix in constants from whatever
    source files happen to be imported, and a seed would not repeat a run.
    """
    found: list[Game] = []

    @hypothesis.settings(database=None, deadline=None)
    @hypothesis.given(game=strategy)
    def keep(game: Game) -> None:
        found.append(game)

    dice = random.Random(str(seed))  # as an integer, its sign would be dropped
    while True:
        try:
            keep.hypothesis.fuzz_one_input(dice.randbytes(_BYTES))  # type: ignore[attr-defined]
        except (InputError, HypothesisException) as error:
            raise InputError(f"strategy: {error}") from None
        if found and not isinstance(found[0], Game):
            raise InputError(f"strategy: must draw games, but it drew {quoted(found[0])}")
        yield found.pop() if found else None
