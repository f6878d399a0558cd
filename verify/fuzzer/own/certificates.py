"""What must be true of the certificates of games with curves or groups, whose optimum rests on an SMT-LIB query."""

from random import Random
from typing import Any

from solver import Game, Solution, best_equilibrium, certificate, evaluate
from verify import checker
from verify.fuzzer.checks.failures import Failure, Tally, expect
from verify.fuzzer.checks.reference import profile_of, random_rows
from verify.provers.workers import ask

_QUERY_SECONDS = 25


def accepted(document: dict[str, Any], check: str) -> None:
    try:
        checker.check(document)
    except checker.Wrong as error:
        raise Failure(check, f"the certificate is rejected: {error}") from None


def check_certificates(game: Game, _: Tally) -> None:
    """The checker confirms what any profile reaches, and the query is refuted only if enumeration finds no better."""
    dice = Random(repr(game))
    additive = dice.random() < 0.3
    key = "epsilon" if additive else "alpha"
    best = best_equilibrium(game, method="exhaustive", additive=additive)
    drawn = evaluate(game, profile_of(game, random_rows(game, dice)))
    for solution in (best, Solution(**vars(drawn), method="random", optimal=True, additive=additive)):
        if isinstance(value := getattr(solution, key), float):
            continue
        accepted(document := certificate(game, solution), "certificates")
        if text := checker.query(document):
            answer, wanted = ask("z3", text, _QUERY_SECONDS), "unsat" if value == getattr(best, key) else "sat"
            expect("certificates", f"z3's answer to the query for {key} = {value}", answer.status, wanted)
        else:
            expect("certificates", f"the {key} of an optimum that has no query", value, getattr(best, key))
