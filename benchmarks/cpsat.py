"""The least α by OR-Tools CP-SAT: an exact model of size O(m) over decreasing loads, for integer games."""

import math
from collections.abc import Callable
from fractions import Fraction
from itertools import pairwise
from typing import Any

from ortools.sat.python import cp_model

from solver import Game, evaluate
from solver.game import Loads, sorted_game


def equilibrium(game: Game, alpha: Fraction, *, strict: bool = False) -> Loads | None:
    """Loads with factor at most α, or below α if `strict`."""
    ordered = sorted_game(game)
    n, m, a, budget = game.players, game.resources, [*map(math.floor, ordered.coefficients)], math.floor(ordered.budget)
    model = cp_model.CpModel()
    load = [model.new_int_var(0 if r else -(-n // m), n // (r + 1), f"load{r}") for r in range(m)]
    model.add(sum(load) == n)
    for higher, lower in pairwise(load):
        model.add(higher >= lower)

    # within[d][r]: resource r is at most d below the maximum.
    within = [[model.new_bool_var(f"within{d}.{r}") for r in range(m)] for d in range(3)]
    for d, flags in enumerate(within):
        for r, flag in enumerate(flags):
            model.add(load[r] >= load[0] - d).only_enforce_if(flag)
            model.add(load[r] < load[0] - d).only_enforce_if(~flag)
            if r:
                model.add_implication(flag, flags[r - 1])
            if d:
                model.add_implication(within[d - 1][r], flag)

    # The highest congestion cost on the maximum, and off it.
    on_top, off_top = (model.new_int_var(0, max(x * (n // (r + 1)) for r, x in enumerate(a)), "") for _ in range(2))
    for r in range(m):
        model.add(on_top >= a[r] * load[r]).only_enforce_if(within[0][r])
        model.add(off_top >= a[r] * load[r]).only_enforce_if(~within[0][r])

    def allowance(depth: int, shares: Callable[[int], Fraction]) -> Any:
        """α·(share after) − (share before), rounded to an integer bound, as a function of a count of resources."""
        exact = [shares(count) * budget * alpha.denominator for count in range(1, m + 1)]
        bounds = [math.ceil(x) - 1 if strict else math.floor(x) for x in exact]
        variable = model.new_int_var(min(bounds), max(bounds), "")
        steps = zip(pairwise(bounds), within[depth][1:], strict=True)
        model.add(variable == bounds[0] + sum((high - low) * flag for (low, high), flag in steps))
        return variable

    # The lowest congestion price of joining a resource at depth 0, and more than 0, 1 or 2 below the maximum.
    dearest = a[-1] * (n + 1) + 2 * budget
    prices = [a[0] * (load[0] + 1), *(model.new_int_var(0, dearest, f"price{d}") for d in range(3))]
    for d, flags in enumerate(within):
        for r in range(1, m):
            model.add(prices[d + 1] <= a[r] * (load[r] + 1)).only_enforce_if(~flags[r])

    def stays(cost: Any, price: Any, bound: Any, *conditions: Any) -> None:
        model.add(alpha.denominator * cost - alpha.numerator * price <= bound).only_enforce_if(conditions)

    tied, pays = within[0][min(1, m - 1)], model.new_bool_var("pays")
    model.add(off_top == 0).only_enforce_if(~pays)
    escaping = allowance(0, lambda p: Fraction(-1, p))
    stays(off_top, prices[0], allowance(0, lambda _: alpha))
    stays(off_top, prices[1], allowance(0, lambda p: alpha / (p + 1)))
    stays(off_top, prices[2], -1 if strict else 0, pays)
    stays(on_top, prices[0], allowance(0, lambda p: alpha - Fraction(1, p)))
    stays(on_top, prices[1], allowance(0, lambda p: (alpha - 1) / p))
    stays(on_top, prices[2], allowance(1, lambda k: alpha / (k + 1) - 1), ~tied)
    stays(on_top, prices[2], escaping, tied)
    stays(on_top, prices[3], escaping)

    engine = cp_model.CpSolver()
    engine.parameters.num_workers = 1
    engine.parameters.linearization_level = 2
    status = engine.solve(model)
    if status == cp_model.INFEASIBLE:
        return None
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise RuntimeError(f"CP-SAT ended with {engine.status_name(status)}")
    return ordered.callers_order([engine.value(variable) for variable in load])


def best_alpha(game: Game) -> Fraction:
    """Try 1, then bisect. Whenever a step fails, the best so far may be the optimum, so ask for strictly better."""

    def reached(alpha: Fraction, *, strict: bool = False) -> Any:
        loads = equilibrium(game, alpha, strict=strict)
        return loads and evaluate(game, loads).alpha

    if reached(low := Fraction(1)):
        return low
    best: Fraction = reached(Fraction(6, 5))
    while True:
        step = (best - low) / (8 if low == 1 else 2)  # most optima are very near 1
        middle = (low + step).limit_denominator(math.ceil(4 / step))  # keeps the model's numbers small
        if found := reached(middle):
            best = found
        elif found := reached(best, strict=True):
            low, best = middle, found
        else:
            return best
