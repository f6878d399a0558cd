"""The commands evaluate, equilibria and export."""

import json
from collections.abc import Iterator
from enum import StrEnum
from typing import Annotated, Any, NamedTuple

from typer import Option

import solver
from solver import Evaluation, Game, InputError, Number, Welfare
from solver.files.storage import write_file
from solver.numbers.parsing import at_least, show
from verify.cli.display import loads_text, move_document, names_document, number_document, profile_document, table
from verify.cli.inputs import (
    Budget,
    Coefficients,
    Cost,
    Decimal,
    Encoding,
    File,
    Json,
    Players,
    Sheet,
    check_output,
    games_from,
    listed_rows,
    only_game,
)
from verify.cli.welfare import Comparison, WelfareFlag, priced_document


class Format(StrEnum):
    nfg = "nfg"


class Tolerance(NamedTuple):
    """How much a move may gain in an equilibrium: by a factor, or by an amount."""

    alpha: Number
    epsilon: Number | None

    @classmethod
    def read(cls, alpha: str | None, epsilon: str | None) -> "Tolerance":
        if alpha is not None and epsilon is not None:
            raise InputError("give --alpha or --epsilon, not both")
        margin = None if epsilon is None else at_least(epsilon, "epsilon", 0)
        return cls(at_least(1 if alpha is None else alpha, "alpha", 1), margin)

    @property
    def exact(self) -> bool:
        return self.alpha == 1 and not self.epsilon

    def admits(self, result: Evaluation) -> bool:
        return result.alpha <= self.alpha if self.epsilon is None else result.epsilon <= self.epsilon

    def __str__(self) -> str:
        return f"α = {show(self.alpha)}" if self.epsilon is None else f"ε = {show(self.epsilon)}"


def evaluate(
    loads: Annotated[
        str,
        Option(
            metavar="A,B,…", help="The players on each resource, such as 2,2,1; with groups a row each: '2,1,0;0,1,1'."
        ),
    ],
    file: File = None,
    alpha: Annotated[str | None, Option(metavar="X", help="Exit 1 unless the profile is an X-equilibrium.")] = None,
    epsilon: Annotated[str | None, Option(metavar="E", help="Exit 1 if some move gains more than E.")] = None,
    as_json: Json = False,
    players: Players = None,
    coefficients: Coefficients = None,
    budget: Budget = None,
    encoding: Encoding = None,
    cost: Cost = None,
    welfare: WelfareFlag = False,
    sheet: Sheet = None,
    decimal: Decimal = None,
) -> int:
    """Say how stable a profile is, and who would move where.

    Example: equicert evaluate game.json --loads 2,2,1
    """
    tolerance = Tolerance.read(alpha, epsilon)
    games = games_from(file, players, coefficients, budget, encoding, cost, sheet, decimal)
    results = [solver.evaluate(game, listed_rows(loads)) for game in games]
    optima = [solver.social_optimum(game) if welfare else None for game in games]
    for game, result, optimum in zip(games, results, optima, strict=True):
        comparison = Comparison.of(game, result.loads, optimum) if optimum else None
        if as_json:
            print(json.dumps(_evaluation_document(game, result, tolerance, comparison)))
        else:
            print(*_evaluation_lines(game, result, tolerance, comparison), sep="\n" if len(games) == 1 else " ")
    asked = alpha is not None or epsilon is not None
    return 1 if asked and not all(map(tolerance.admits, results)) else 0


def _evaluation_document(
    game: Game, result: Evaluation, tolerance: Tolerance, welfare: Comparison | None
) -> dict[str, Any]:
    document = profile_document(result) | number_document("alpha", result.alpha)
    document |= number_document("epsilon", result.epsilon)
    document |= {"equilibrium": tolerance.admits(result), "move": result.move and move_document(game, result.move)}
    if welfare:
        document |= welfare.profile_document() | welfare.optimum_document()
    return document | names_document(game)


def _evaluation_lines(
    game: Game, result: Evaluation, tolerance: Tolerance, welfare: Comparison | None
) -> Iterator[str]:
    from verify.cli.explain import best_move

    reached = "no finite factor" if isinstance(result.alpha, float) else f"α = {show(result.alpha)}"
    kind = "an exact equilibrium" if tolerance.exact else f"an equilibrium at {tolerance}"
    yield f"The loads {loads_text(game, result.loads)} reach {reached} and ε = {show(result.epsilon)}."
    yield f"They are {kind}." if tolerance.admits(result) else f"They are not {kind}."
    yield from best_move(game, result)
    if welfare:
        yield from welfare.lines()


def equilibria(
    file: File = None,
    alpha: Annotated[str | None, Option(metavar="X", help="List the X-equilibria, not the exact ones.")] = None,
    epsilon: Annotated[str | None, Option(metavar="E", help="List the profiles where no move gains over E.")] = None,
    as_json: Json = False,
    players: Players = None,
    coefficients: Coefficients = None,
    budget: Budget = None,
    encoding: Encoding = None,
    cost: Cost = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
) -> int:
    """List every equilibrium of a small game.

    Also gives the social optimum and the prices of anarchy and stability. The total cost is the sum over all players.
    Exit 1 if there is no equilibrium.
    """
    status, tolerance = 0, Tolerance.read(alpha, epsilon)
    for game in games_from(file, players, coefficients, budget, encoding, cost, sheet, decimal):
        found = solver.all_equilibria(game, tolerance.alpha, epsilon=tolerance.epsilon)
        if not found.equilibria:
            status = 1
        if as_json:
            print(json.dumps(_equilibria_document(found) | names_document(game)))
        else:
            print(*_equilibria_lines(game, found, tolerance), sep="\n")
    return status


def _equilibria_lines(game: Game, found: Welfare, tolerance: Tolerance) -> Iterator[str]:
    kind = "exact equilibria" if tolerance.exact else f"equilibria at {tolerance}"
    if found.equilibria:
        rows = [["loads", "total cost"], *([loads_text(game, loads), show(total)] for loads, total in found.equilibria)]
        if found.group_loads:
            seated = (";".join(",".join(map(str, row)) for row in each) for each in found.group_loads)
            rows = [[*row, cell] for row, cell in zip(rows, ["by group", *seated], strict=True)]
        yield f"Number of {kind}: {len(found.equilibria)}."
        yield table(rows)
    else:
        yield f"There are no {kind}."
    yield f"Social optimum: {loads_text(game, found.optimum_loads)}, with total cost {show(found.optimum_cost)}."
    for name, price in (("stability", found.price_of_stability), ("anarchy", found.price_of_anarchy)):
        if price:
            yield f"Price of {name}: {show(price)}."


def _equilibria_document(found: Welfare) -> dict[str, Any]:
    entries = [priced_document(loads, total) for loads, total in found.equilibria]
    for entry, rows in zip(entries, found.group_loads or (), strict=False):
        entry["group_loads"] = rows
    tolerance = ("alpha", found.alpha) if found.epsilon is None else ("epsilon", found.epsilon)
    return {
        **number_document(*tolerance),
        "equilibria": entries,
        "social_optimum": priced_document(found.optimum_loads, found.optimum_cost),
        **number_document("price_of_stability", found.price_of_stability),
        **number_document("price_of_anarchy", found.price_of_anarchy),
    }


def export(
    file: File = None,
    format: Annotated[Format, Option(help="nfg is Gambit's normal form; a payoff is minus a cost.")] = Format.nfg,
    out: Annotated[str | None, Option(metavar="FILE", help="Write here, not to standard output.")] = None,
    players: Players = None,
    coefficients: Coefficients = None,
    budget: Budget = None,
    encoding: Encoding = None,
    cost: Cost = None,
    sheet: Sheet = None,
    decimal: Decimal = None,
) -> int:
    """Write a small game's exact normal form."""
    from solver.files.gambit import normal_form

    text = normal_form(
        only_game(games_from(file, players, coefficients, budget, encoding, cost, sheet, decimal), "export")
    )
    if out is None:
        print(text, end="")
    else:
        check_output(out, file)
        write_file(out, text)
    return 0
