"""Exact solvers for multi-leader congestion games with an adversary."""

from solver.certificates import certificate
from solver.field import Algebraic, K, Number
from solver.files import read_games
from solver.game import Game
from solver.incremental import CycleError, incremental_equilibrium
from solver.limits import InputError
from solver.methods import best_equilibrium, find_equilibrium
from solver.numbers import exact
from solver.solution import Solution, Step
from solver.stability import Evaluation, Move, evaluate
from solver.welfare import Welfare, all_equilibria

__all__ = [
    "Algebraic",
    "CycleError",
    "Evaluation",
    "Game",
    "InputError",
    "K",
    "Move",
    "Number",
    "Solution",
    "Step",
    "Welfare",
    "all_equilibria",
    "best_equilibrium",
    "certificate",
    "evaluate",
    "exact",
    "find_equilibrium",
    "incremental_equilibrium",
    "read_games",
]
