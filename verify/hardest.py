"""The game of one size with the largest best factor, by bisection on α."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, pairwise, permutations

from proofs.logic.terms import Term, any_of, lift
from proofs.logic.vocabulary import real
from proofs.model.sized import Loads, decreasing_vectors
from solver import Game, InputError, best_equilibrium, exact
from solver.numbers.parsing import whole
from verify.arguments import check_callback, time_limit
from verify.kernel.smtlib import Query, query
from verify.provers.workers import Workers

MAX_MOVES = 100_000  # (decreasing load vectors)·m²
_FIRST_GUESS = Fraction(5, 4)


@dataclass(frozen=True)
class Hardest:
    """`game` has the best factor `lower`, and every game of its size has an equilibrium at `upper`.

    `cvc5` is the second opinion on `upper`. If the search ended early, `reason` says why, and `upper` may be None.
    """

    game: Game
    lower: Fraction
    upper: Fraction | None
    cvc5: str | None
    reason: str


def hardest_game(
    players: object,
    resources: object,
    *,
    precision: object = "1e-6",
    timeout: float = 60,
    progress: Callable[[int, int], None] | None = None,
) -> Hardest:
    """The linear game of this size whose best profile is least stable, with bounds at most `precision` apart.

    Decreasing profiles are enough, by the claim `decreasing-loads`. `timeout` is for each question to a prover.

    >>> found = hardest_game(5, 3, precision="0.01")
    >>> Fraction("1.18") < found.lower < found.upper <= Fraction("1.21")
    True
    """
    n, m = whole(players, "players", least=1), whole(resources, "resources", least=1)
    gap = exact(precision, "precision")
    if not isinstance(gap, Fraction) or gap < Fraction(1, 10**50):
        raise InputError("precision: must be a rational number of at least 1e-50")
    timeout = time_limit(timeout)
    check_callback(progress, "progress")
    vectors = _admitted_vectors(n, m)
    a = [real(f"a{r + 1}") for r in range(m)]
    options = [_moves(a, loads) for loads in vectors]  # scaling keeps factors, so B = 1

    def harder_than(alpha: Fraction) -> Query:
        unstable = (any_of(*(cost > alpha * price for cost, price in pairs)) for pairs in options)
        return query([*(low <= high for low, high in pairwise([lift(0), *a])), *unstable])

    step = next(unit for places in range(51) if (unit := Fraction(1, 10**places)) <= gap)
    game, lower, upper, cvc5, reason = Game(n, [0] * m, 1), Fraction(1), None, None, ""
    alpha, workers, steps = Fraction(1), Workers(), 0
    try:
        while upper is None or upper - lower > step:
            answer = workers.ask("z3", (asked := harder_than(alpha)).text(), timeout)
            if answer.status == "unsat":
                upper = alpha
            elif answer.status == "sat":
                game, lower = _witness(n, [Fraction(asked.value(term, answer.model)) for term in a], alpha)
            else:
                reason = f"z3 gave no answer at α = {alpha} ({answer.reason})"
                break
            middle = _FIRST_GUESS if upper is None else (lower + upper) / 2 // step * step
            alpha = max(middle, math.ceil(lower / step) * step)
            if progress:
                steps += 1
                progress(steps, max(steps, step.denominator.bit_length()))
        if upper is not None:
            second = workers.ask("cvc5", harder_than(upper).text(), timeout)
            if (cvc5 := second.status) in ("sat", "error"):
                upper, reason = None, second.reason or "z3 and cvc5 disagree"
    finally:
        workers.end()
    return Hardest(game, lower, upper, cvc5, reason)


def _admitted_vectors(n: int, m: int) -> list[Loads]:
    if m <= 100 and n <= MAX_MOVES:  # otherwise even counting them could take long
        vectors = list(islice(decreasing_vectors(n, m), MAX_MOVES // m**2 + 1))
        if len(vectors) * m**2 <= MAX_MOVES:
            return vectors
    raise InputError(f"this size is too large: the limit is (decreasing load vectors)·m² ≤ {MAX_MOVES:,}")


def _moves(coefficients: list[Term], loads: Loads) -> list[tuple[Term, Term]]:
    """Each move's cost before and after, from the definition, with B = 1."""

    def cost(loads: Loads, r: int) -> Term:
        share = Fraction(1, loads.count(loads[r])) if loads[r] == max(loads) else 0
        return coefficients[r] * loads[r] + share

    moves = []
    for source, target in permutations(range(len(loads)), 2):
        if loads[source]:
            after = list(loads)
            after[source] -= 1
            after[target] += 1
            moves.append((cost(loads, source), cost(tuple(after), target)))
    return moves


def _witness(players: int, coefficients: list[Fraction], alpha: Fraction) -> tuple[Game, Fraction]:
    """The model with as few digits as keep its best factor above α."""
    exact_scale = math.lcm(*(a.denominator for a in coefficients))
    for budget in (*(10**digits for digits in range(1, len(str(exact_scale)))), exact_scale):
        game = Game(players, [round(a * budget) for a in coefficients], budget)
        if isinstance(factor := best_equilibrium(game).alpha, Fraction) and factor > alpha:
            return game, factor
    raise AssertionError(f"z3 and the solver disagree on {game} at α = {alpha}")
