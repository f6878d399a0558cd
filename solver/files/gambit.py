"""The normal form in Gambit's .nfg format, payoff version. A payoff is minus a cost."""

import math
import re
from functools import cache
from itertools import product
from unicodedata import combining, normalize

from solver.curves import numbers_of
from solver.errors import InputError
from solver.game import Game, Loads
from solver.numbers.field import Algebraic, exact_text

MAX_PAYOFFS = 5_000_000  # n·m^n, or fewer with groups


def normal_form(game: Game) -> str:
    """The text of an .nfg file, with every player's payoff in every profile."""
    n, m = game.players, game.resources
    options = [group.resources for group in game.access for _ in range(min(group.players, 1000))]
    if n > 1000 or n * math.prod(map(len, options)) > MAX_PAYOFFS:
        raise InputError(f"the normal form has n·m^n payoffs, and the limit is {MAX_PAYOFFS:,}, with n ≤ 1,000")
    if any(isinstance(x, Algebraic) for curve in game.costs for x in (game.budget, *numbers_of(curve))):
        raise InputError("the format nfg holds only rational numbers, and this game uses K")

    @cache
    def payoff(loads: Loads, resource: int) -> str:
        return exact_text(-game.cost(loads, resource))

    players = " ".join(f'"Player {i + 1}"' for i in range(n))
    labels = _labels(game)
    strategies = " ".join("{ " + " ".join(labels[r] for r in allowed) + " }" for allowed in options)
    lines = [f'NFG 1 R "Congestion game with an adversary" {{ {players} }}', f"{{ {strategies} }}", ""]
    for choices in product(*reversed(options)):
        loads = tuple(choices.count(r) for r in range(m))
        # In this format the first player's strategy changes fastest.
        lines.append(" ".join(payoff(loads, r) for r in reversed(choices)))
    return "\n".join(lines) + "\n"


def _labels(game: Game) -> list[str]:
    """Gambit takes only printable ASCII with single spaces, and misreads a backslash. Numbers keep names apart."""
    names = [game.name(r) for r in range(game.resources)]
    unaccented = ("".join(c for c in normalize("NFKD", name) if not combining(c)) for name in names)
    labels = [re.sub(r"[^ -~]|\\", "?", " ".join(name.split())) or "?" for name in unaccented]
    if len(set(labels)) < len(labels):
        labels = [f"{number} {label}" for number, label in enumerate(labels, 1)]
    return ['"' + label.replace('"', '\\"') + '"' for label in labels]
