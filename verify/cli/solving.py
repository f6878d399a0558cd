"""The commands solve and check."""

import json
import os
import sys
import time
from enum import StrEnum
from typing import Annotated, Any, cast

from typer import Argument, Option

import solver
from solver import CycleError, Game, InputError, K, Number, Solution
from solver.arguments import time_limit
from solver.files.storage import write_file
from solver.numbers.parsing import at_least, show
from solver.stability import Regret
from verify.cli.answers import SolveResult, answer_document, answer_text, cycle_document, cycle_text
from verify.cli.display import progress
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
    only_game,
)
from verify.cli.welfare import Comparison, WelfareFlag
from verify.side_jobs import side_job

_READING_SECONDS = 2  # are always allowed, as without a game there is no best profile so far
_PLOTTED_PLAYERS = 200  # the steps of a longer run cannot be told apart


class Method(StrEnum):
    optimal = "optimal"
    incremental = "incremental"
    descent = "descent"
    dynamics = "dynamics"
    configurations = "configurations"
    exhaustive = "exhaustive"


def solve(
    file: File = None,
    method: Annotated[
        Method,
        Option(
            help="incremental (Algorithm 1) and descent find a K-equilibrium, and dynamics one at the golden ratio; "
            "the others find the best one."
        ),
    ] = Method.optimal,
    alpha: Annotated[
        str | None,
        Option(metavar="X", help="Ask for an X-equilibrium; 1 asks for an exact one. Exit 1 if none exists."),
    ] = None,
    additive: Annotated[bool, Option("--additive", help="Minimise the additive ε instead of the factor α.")] = False,
    as_json: Json = False,
    certificate: Annotated[str | None, Option(metavar="OUT", help="Write a proof that `equicert check` reads.")] = None,
    explain: Annotated[
        bool, Option("--explain", help="Tell each cost as it was read, each step, and who is closest to moving.")
    ] = False,
    trace: Annotated[bool, Option("--trace", help="With incremental: also give every step and player.")] = False,
    plot: Annotated[str | None, Option(metavar="OUT", help="Draw the loads, or the steps, as .svg or .png.")] = None,
    players: Players = None,
    coefficients: Coefficients = None,
    budget: Budget = None,
    encoding: Encoding = None,
    cost: Cost = None,
    timeout: Annotated[
        str | None, Option(metavar="S", help="With optimal: after S seconds, give the best so far and bounds; exit 3.")
    ] = None,
    welfare: WelfareFlag = False,
    sheet: Sheet = None,
    decimal: Decimal = None,
) -> int:
    """Find an approximate equilibrium, exactly.

    Example: equicert solve --players 5 --coefficients 0,2,5 --budget 6
    """
    factor = None if alpha is None else at_least(alpha, "alpha", 1)
    if additive and (factor is not None or method in (Method.incremental, Method.descent, Method.dynamics)):
        raise InputError(
            "--additive goes with neither --alpha nor the methods incremental, descent and dynamics; optimal takes it"
        )
    if trace and method is not Method.incremental:
        raise InputError("--trace needs --method incremental")
    if timeout is not None and method is not Method.optimal:
        raise InputError("--timeout needs the method optimal")
    seconds = None if timeout is None else time_limit(timeout)
    started, patience = time.monotonic(), None if seconds is None else max(seconds, _READING_SECONDS)
    try:
        games = games_from(file, players, coefficients, budget, encoding, cost, sheet, decimal, patience)
    except TimeoutError as error:
        print(f"undecided: {error}; give a longer --timeout", file=sys.stderr)
        return 3
    if seconds is not None:  # reading counts, but leaves the search a moment
        seconds = max(seconds - (time.monotonic() - started) / len(games), seconds / 10)
    for option, output in (("--certificate", certificate), ("--plot", plot)):
        if output is not None:
            only_game(games, option)
            check_output(output, file)
    if plot is not None:
        from verify.cli import plots

        plots.check_plot(plot)
    brief = len(games) > 1 or (file or "").lower().endswith(".jsonl")
    status = 0
    optima = [solver.social_optimum(game) if welfare else None for game in games]  # a refusal comes before any answer
    for game, optimum in zip(games, optima, strict=True):
        try:
            traced = trace or explain or (plot is not None and game.players <= _PLOTTED_PLAYERS)
            solution = _solved(game, method, factor, additive, traced, seconds)
        except CycleError as cycle:
            print(json.dumps(cycle_document(game, cycle)) if as_json else cycle_text(game, cycle, brief))
            status = 3
            continue
        answer = SolveResult(solution, factor, Comparison.of(game, solution.loads, optimum) if optimum else None)
        status = max(status, answer.status)
        story = []
        if explain or (trace and not as_json):
            from verify.cli.explain import costs_as_read, explanation

            story = [*(costs_as_read(game) if explain else ()), *explanation(game, answer.solution)]
        try:
            if as_json:
                print(json.dumps(answer_document(game, answer, trace) | ({"explanation": story} if story else {})))
            else:
                print(*answer_text(game, answer, brief), sep="\n")
                if story:
                    print("", *story, sep="\n")
            sys.stdout.flush()
        finally:  # the verdict comes first, and a reader who has closed the pipe still gets the files
            if plot is not None:
                with side_job("the plot is not saved"):
                    plots.write_plot(plot, game, answer.solution, steps=game.players <= _PLOTTED_PLAYERS)
            if certificate is not None:  # no side job: a script would go on to check a stale file
                _write_certificate(certificate, game, answer, file)
    return status


def _solved(
    game: Game, method: Method, alpha: Number | None, additive: bool, trace: bool, timeout: float | None
) -> Solution:
    """If no α-equilibrium exists, the best profile, which shows that."""
    if method is Method.incremental:
        with progress("players", after=1) as update:
            return solver.incremental_equilibrium(
                game, alpha=alpha or K, trace=trace, progress=lambda placed: update(placed, game.players)
            )
    if method is Method.descent:
        return solver.descent_equilibrium(game, alpha=alpha or K)
    if method is Method.dynamics:
        with progress("moves", after=1) as update:
            return solver.dynamics_equilibrium(game, alpha=alpha, progress=lambda moves: update(moves, None))
    if method is Method.configurations and alpha:
        found = solver.find_equilibrium(game, alpha, method="configurations")
        return found or solver.best_equilibrium(game, method="configurations")
    start, shown = time.monotonic(), 0
    with progress("seconds", after=1) as update:

        def report(lower: Number, upper: Regret) -> None:
            nonlocal shown
            if (elapsed := int(time.monotonic() - start)) > shown:
                bounds = (show(bound).rpartition(" ")[2] for bound in (lower, upper))
                update(shown := elapsed, None, f"the least {'ε' if additive else 'α'} is from {' to '.join(bounds)}")

        return solver.best_equilibrium(
            game, method=cast(Any, method.value), additive=additive, timeout=timeout, enough=alpha, progress=report
        )


def _write_certificate(path: str, game: Game, answer: SolveResult, source: str | None) -> None:
    """With its query beside it, if it has one. A pipe or a device has no place beside it."""
    solution = answer.solution
    document = solver.certificate(game, solution, rules_out=answer.ruled_out if solution.optimal else None)
    write_file(path, json.dumps(document) + "\n")
    if not game.linear and os.path.isfile(path) and not os.path.islink(path):
        from verify.checker import query

        if text := query(document):
            beside = path.removesuffix(".json") + ".smt2"
            with side_job("its query is not saved"):
                check_output(beside, source)
                write_file(beside, text)


def check(
    certificate: Annotated[str, Argument(metavar="CERTIFICATE", help="From solve --certificate; - is standard input.")],
    timeout: Annotated[
        str | None, Option(metavar="S", help="Seconds for each prover that is needed (60), or for Coq (600).")
    ] = None,
    coq: Annotated[bool, Option("--coq", help="Have Coq prove what the certificate states; exit 3 if not.")] = False,
    save_coq: Annotated[str | None, Option(metavar="OUT", help="As --coq, and save the theorem as a .v file.")] = None,
) -> int:
    """Re-check a certificate without the solver.

    For version 2, as with groups, z3 and cvc5 show that no profile is better. Exit 1 if the certificate is wrong, 2 if
    it cannot be read, and 3 if the provers do not decide it.
    """
    if coq or save_coq is not None:
        from verify.cli.coq import check_in_coq

        return check_in_coq(certificate, time_limit(600 if timeout is None else timeout), save_coq)

    from verify.checker import Wrong, run

    seconds = time_limit(60 if timeout is None else timeout)

    def refute(query: str) -> tuple[bool, str]:
        from verify.provers.workers import ask

        answers = {}
        with progress("provers", after=1) as update:
            for done, prover in enumerate(("z3", "cvc5")):
                update(done, 2, prover)
                answers[prover] = ask(prover, query, seconds)
        statuses = {answer.status for answer in answers.values()}
        if "sat" in statuses and "unsat" not in statuses:
            raise Wrong("claim: a prover finds a better profile")
        said = (f"{name} says {each.status}{each.reason and f' ({each.reason})'}" for name, each in answers.items())
        return statuses == {"unsat"}, " and ".join(said)

    return run(certificate, refute)
