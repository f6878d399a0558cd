"""Exact solvers for multi-leader congestion games with an adversary."""

from solver.errors import InputError
from solver.files.certificates import certificate
from solver.files.reading import read_games
from solver.game import Game
from solver.groups import Group
from solver.methods.choice import best_equilibrium, find_equilibrium
from solver.methods.descent.run import descent_equilibrium
from solver.methods.dynamics.run import dynamics_equilibrium
from solver.methods.incremental.run import incremental_equilibrium
from solver.numbers.field import Algebraic, K, Number
from solver.numbers.parsing import exact
from solver.solution import CycleError, Solution, Step
from solver.stability import Evaluation, Move, evaluate
from solver.welfare import SocialOptimum, Welfare, all_equilibria, social_optimum, total_cost

__all__ = [
    "Algebraic",
    "CycleError",
    "Evaluation",
    "Game",
    "Group",
    "InputError",
    "K",
    "Move",
    "Number",
    "SocialOptimum",
    "Solution",
    "Step",
    "Welfare",
    "all_equilibria",
    "best_equilibrium",
    "certificate",
    "descent_equilibrium",
    "dynamics_equilibrium",
    "evaluate",
    "exact",
    "find_equilibrium",
    "incremental_equilibrium",
    "read_games",
    "social_optimum",
    "total_cost",
]
