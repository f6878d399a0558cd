import warnings
from typing import NamedTuple

import pytest

from solver import Game, read_games


class Read(NamedTuple):
    game: Game
    warned: str  # a line for each warning


@pytest.fixture
def sheet(tmp_path):
    """Reads text, in which ⏎ is a line break, or the bytes of a workbook."""

    def read(content, cost=None, players=2, **options):
        path = tmp_path / ("a.csv" if isinstance(content, str) else "a.xlsx")
        path.write_bytes(content.replace("⏎", "\n").encode() if isinstance(content, str) else content)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            (game,) = read_games(path, players=players, budget=6, cost=cost, **options)
        return Read(game, "\n".join(str(each.message).removeprefix(f"{path}: ") for each in caught))

    return read
