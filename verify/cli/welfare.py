"""The option --welfare: a profile's total cost beside the social optimum."""

from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

from typer import Option

from solver import Game, Number, SocialOptimum, total_cost
from solver.numbers.field import exact_text
from verify.cli.display import amount, loads_text, number_document

WelfareFlag = Annotated[
    bool, Option("--welfare", help="Also give the total cost of all players, the least possible one, and their ratio.")
]


class Comparison(NamedTuple):
    """What a profile costs in total, and the least that any profile costs."""

    game: Game
    total: Number
    optimum: SocialOptimum

    @classmethod
    def of(cls, game: Game, loads: Sequence[int], optimum: SocialOptimum) -> "Comparison":
        return cls(game, total_cost(game, loads), optimum)

    @property
    def ratio(self) -> Number:
        """The optimum is never 0, since someone pays for the attack."""
        return self.total / self.optimum.total_cost

    def profile_document(self) -> dict[str, Any]:
        """The keys that describe the profile, and not the game."""
        return {"total_cost": exact_text(self.total), **number_document("cost_ratio", self.ratio)}

    def optimum_document(self) -> dict[str, Any]:
        return {"social_optimum": priced_document(self.optimum.loads, self.optimum.total_cost)}

    def lines(self) -> list[str]:
        verdict = "the least possible" if self.ratio == 1 else f"{amount(self.game, self.ratio)} times the optimum"
        loads, least = loads_text(self.game, self.optimum.loads), amount(self.game, self.optimum.total_cost)
        return [
            f"Total cost: {amount(self.game, self.total)}, which is {verdict}.",
            f"Social optimum: {loads}, with total cost {least}.",
        ]


def priced_document(loads: Sequence[int], total: Number) -> dict[str, Any]:
    return {"loads": loads, "total_cost": exact_text(total)}
