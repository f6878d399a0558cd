"""The normal form in Gambit's .nfg format, payoff version. A payoff is minus a cost."""

from functools import cache
from itertools import product

from solver.field import exact_text
from solver.game import Game, Loads, sorted_game
from solver.limits import InputError

MAX_PAYOFFS = 5_000_000  # n·m^n


def normal_form(game: Game) -> str:
    n, m = game.players, game.resources
    if n > 1000 or n * m**n > MAX_PAYOFFS:
        raise InputError(f"the normal form has n·m^n payoffs, and the limit is {MAX_PAYOFFS:,}, with n ≤ 1,000")
    if not sorted_game(game).integral:
        raise InputError("the format nfg holds only rational numbers, and this game uses K")

    @cache
    def payoff(loads: Loads, resource: int) -> str:
        return exact_text(-game.cost(loads, resource))

    players = " ".join(f'"Player {i + 1}"' for i in range(n))
    strategies = "{ " + " ".join(_label(game.name(r)) for r in range(m)) + " }"
    lines = [f'NFG 1 R "Congestion game with an adversary" {{ {players} }}', f"{{ {' '.join([strategies] * n)} }}", ""]
    for choices in product(range(m), repeat=n):
        loads = tuple(choices.count(r) for r in range(m))
        # In this format the first player's strategy changes fastest.
        lines.append(" ".join(payoff(loads, r) for r in reversed(choices)))
    return "\n".join(lines) + "\n"


def _label(name: str) -> str:
    return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'
