"""Which hard cases the drawn games show. The report gives the share of each."""

from fractions import Fraction

from solver import Game, K, best_equilibrium, incremental_equilibrium
from solver.methods.exhaustive import exhaustive_optimum
from verify.fuzzer.checks.failures import Tally
from verify.fuzzer.checks.reference import is_enumerable


def count_features(game: Game, tally: Tally) -> None:
    """Which of the hard cases the game shows."""
    features = _linear_features(game) if game.linear else _richer_features(game)
    tally.update({("shares", name): int(present) for name, present in features.items()})


def _linear_features(game: Game) -> dict[str, bool]:
    best = best_equilibrium(game).alpha
    deviates = game.players <= 1000 and bool(incremental_equilibrium(game).deviations)
    a = game.coefficients
    ratios = [best, *(x / y for x in (*a[:6], game.budget) for y in (*a[:6], *(2 * z for z in a[:6])) if y)]
    return {
        "no exact equilibrium": best != 1,
        "Algorithm 1 deviates": deviates,
        "equal coefficients": len(set(a)) < len(a),
        "a zero coefficient": 0 in a,
        "a ratio exactly at K": K in ratios,
        "a ratio within 0.003 of K": any(Fraction(11945, 10**4) < ratio < Fraction(12, 10) for ratio in ratios),
    }


def _richer_features(game: Game) -> dict[str, bool]:
    """A game that is too large to enumerate counts as having an exact equilibrium."""
    best = exhaustive_optimum(game)[1] if is_enumerable(game) else 1
    features = {"no exact equilibrium": best != 1}
    if game.has_curves:
        features |= {"cost curves": True, "cost curves and no exact equilibrium": best != 1}
    if game.restricted:
        features |= {"groups": True, "groups and no exact equilibrium": best != 1}
        features["groups and no K-equilibrium"] = best > K
    return features
