"""What must be true of the certificates of games with curves or groups: of their trees, and of their queries."""

from contextlib import suppress
from typing import Any

from solver import Game, Solution, best_equilibrium, certificate, evaluate
from verify import checker
from verify.fuzzer.checks.failures import Failure, Tally, expect
from verify.fuzzer.checks.reference import as_profile, dice_for, random_rows
from verify.provers.workers import ask

_QUERY_SECONDS = 25


def accepted(document: dict[str, Any], check: str) -> None:
    """Raise a Failure of the kind `check` if the checker rejects the certificate."""
    try:
        checker.check(document)
    except checker.Wrong as error:
        raise Failure(check, f"the certificate is rejected: {error}") from None


def check_certificates(game: Game, _: Tally) -> None:
    """The checker confirms what any profile reaches. Its tree and its query pass only for enumeration's optimum."""
    dice = dice_for(game)
    additive = dice.random() < 0.3
    key = "epsilon" if additive else "alpha"
    best = best_equilibrium(game, method="exhaustive", additive=additive)
    accepted(optimum := certificate(game, best), "certificates")
    _check_query(optimum, key, optimal=True)

    drawn = evaluate(game, as_profile(game, random_rows(game, dice)))
    if isinstance(value := getattr(drawn, key), float):
        return
    reached = certificate(game, Solution(**vars(drawn), method="random", optimal=False, additive=additive))
    accepted(reached, "certificates")
    if value == getattr(best, key):
        return
    _check_query(reached | {"claim": "optimum"}, key, optimal=False)
    if "tree" in optimum:
        with suppress(checker.Wrong):
            checker.check(optimum | {"loads": reached["loads"], key: reached[key]})
            raise Failure("certificates", f"the optimum's tree is accepted for {key} = {value} too")


def _check_query(document: dict[str, Any], key: str, *, optimal: bool) -> None:
    if text := checker.query(document):
        status = ask("z3", text, _QUERY_SECONDS).status
        expect(
            "certificates",
            f"z3's answer to the query for {key} = {document[key]}",
            status,
            "unsat" if optimal else "sat",
        )
    else:
        expect("certificates", f"“{key} = {document[key]}, which has no query, is the least”", optimal, True)
