"""Writing certificates. docs/certificates.md specifies the format, and verify/checker.py reads it."""

import warnings
from typing import Any

from solver.arguments import instance
from solver.curves import Curve, Table, numbers_of
from solver.errors import InputError
from solver.game import Game, SortedGame, sorted_game
from solver.methods.boxes.tree import TreeTooLarge, has_tree, proof_tree
from solver.methods.optimal.search import Exclusion, exclusions
from solver.numbers.field import Number, exact_text
from solver.numbers.parsing import at_least
from solver.solution import Solution
from solver.stability import evaluate


def certificate(game: Game, solution: Solution, *, rules_out: object = None) -> dict[str, Any]:
    """What the solution's loads reach and, if it is optimal, that nothing does better. Ready for `json.dump`.

    With `rules_out`, a value below the optimum, it also states that no equilibrium reaches that value.

    >>> from solver import best_equilibrium
    >>> game = Game(5, [0, 2, 5], budget=6)
    >>> certificate(game, best_equilibrium(game))["format"]
    'equicert-certificate'
    """
    instance(game, "game", Game)
    value = solution.epsilon if instance(solution, "solution", Solution).additive else solution.alpha
    measured = evaluate(game, solution.group_loads if game.groups and solution.group_loads else solution.loads)
    if (measured.alpha, measured.epsilon) != (solution.alpha, solution.epsilon):
        raise InputError("solution: its loads reach another value in this game")
    if isinstance(value, float):
        raise InputError("solution: it has no finite factor")
    document: dict[str, Any] = {
        "format": "equicert-certificate",
        "version": 1 if game.linear else 2,
        "claim": "optimum" if solution.optimal else "equilibrium",
        "game": _game_section(game),
        "loads": list(solution.loads),
    }
    if game.restricted and measured.group_loads:
        document["group_loads"] = [list(row) for row in measured.group_loads]
    document["epsilon" if solution.additive else "alpha"] = exact_text(value)
    stable = 0 if solution.additive else 1
    if rules_out is not None:
        target = at_least(rules_out, "rules_out", stable)
        if not solution.optimal or target >= value:
            raise InputError(f"rules_out: this solution does not rule out {exact_text(target)}")
        document |= {"claim": "none-exists", "rules_out": exact_text(target)}
    if solution.optimal and game.linear:
        document["families"] = [] if value == stable else _entries(sorted_game(game), value, solution.additive)
    elif solution.optimal and value != stable and has_tree(game):
        try:
            document |= {"version": 3, "tree": proof_tree(game, solution.loads, additive=solution.additive)}
        except TreeTooLarge as reason:
            warnings.warn(f"the certificate has version 2, which needs provers: {reason}", stacklevel=2)
    return document


def _game_section(game: Game) -> dict[str, Any]:
    section: dict[str, Any] = {"players": game.players}
    if game.linear:
        section["coefficients"] = [exact_text(a) for a in game.coefficients]
    else:
        section["costs"] = [_curve_entry(curve) for curve in game.costs]
    section["budget"] = exact_text(game.budget)
    if game.names:
        section["names"] = list(game.names)
    if game.groups and game.restricted:
        section["groups"] = [{"players": group.players, "resources": list(group.resources)} for group in game.groups]
    return section


def _curve_entry(curve: Curve) -> dict[str, list[str]]:
    kind = "values" if isinstance(curve, Table) else "polynomial"
    return {kind: [exact_text(number) for number in numbers_of(curve)]}


def _entries(game: SortedGame, value: Number, additive: bool) -> list[dict[str, Any]]:
    entries = []
    for family, verdict in exclusions(game, value, additive=additive):
        if not isinstance(verdict, Exclusion):
            raise InputError("solution: it is marked optimal, but a better profile exists")
        entries.append({"top": "sole" if family.sole else "tied", "pinned": family.pinned, **verdict._asdict()})
    return entries
