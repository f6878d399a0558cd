"""Seeded games with curves or groups. All but `roads` have whole costs, which CP-SAT needs."""

import random

from solver import Game, Group, best_equilibrium


def roads(players: int, resources: int, seed: int = 0) -> Game:
    """Fourth-power travel times, at about the capacity of all roads together."""
    dice = random.Random(f"roads/{resources}/{seed}")
    capacities = [max(1, dice.randint(30, 170) * players // (100 * resources)) for _ in range(resources)]
    costs = [f"{dice.randint(2, 10)}*(1 + 0.15*(x/{capacity})^4)" for capacity in capacities]
    return Game(players, costs=costs, budget=100)


def curves(players: int, resources: int, seed: int) -> Game:
    """Parabolas that cross, and a budget near a player's cost."""
    dice, load = random.Random(f"curves/{resources}/{seed}"), players // resources
    costs = [
        f"{dice.randint(1, 9)}*x^2 + {dice.randint(0, 9 * load)}*x + {dice.randint(0, 9 * load**2)}"
        for _ in range(resources)
    ]
    return Game(players, costs=costs, budget=dice.randint(2, 30) * load**2)


def groups(players: int, resources: int, seed: int, count: int | None = None, size: int | None = None) -> Game:
    """Linear costs, and groups that may each use a random part of the resources."""
    dice = random.Random(f"groups/{resources}/{seed}")
    slopes = [dice.randint(1, 1000) for _ in range(resources)]
    budget = dice.randint(100, 1000) * players // resources
    return Game(players, slopes, budget, groups=_access(dice, players, resources, count, size, ()))


def aimed_curves(players: int, resources: int, seed: int) -> Game:
    """Drawn games nearly always have an exact equilibrium. Two cheap resources and a fitting budget change that."""
    dice = random.Random(f"aimed/{resources}/{seed}")
    slopes, budget, top = _aimed(dice, players, resources)
    costs = [f"{a * top}*x + {dice.randint(1, 1 + a // 10)}*x^2" for a in slopes]
    return Game(players, costs=costs, budget=budget * top)


def hard_curves(players: int, resources: int) -> Game:
    """The first of those games that has no exact equilibrium."""
    games = (aimed_curves(players, resources, seed) for seed in range(100))
    return next(game for game in games if best_equilibrium(game).alpha > 1)


def aimed_groups(players: int, resources: int, seed: int) -> Game:
    """Like `aimed_curves` with linear costs, where every group may use the two cheap resources."""
    dice = random.Random(f"aimed/{resources}/{seed}")
    slopes, budget, _ = _aimed(dice, players, resources)
    return Game(players, slopes, budget, groups=_access(dice, players, resources, None, None, (0, 1)))


def floaters(count: int, seed: int) -> Game:
    """No exact equilibrium: one player goes to and fro for ever, as the floaters share her attack and leave it."""
    uppers, lowers = range(2, 2 + count), range(2 + count, 2 + 2 * count)
    access = [Group(2, (0,)), Group(1, (1,)), Group(1, (0, 1)), *(Group(1, (r,)) for r in uppers)]
    access += [Group(1, pair) for pair in zip(uppers, lowers, strict=True)]
    return Game(4 + 2 * count, [0, 350 + 10 * seed, *[0] * count, *[1] * count], 1000, groups=access)


def _aimed(dice: random.Random, players: int, resources: int) -> tuple[list[int], int, int]:
    first, second = dice.randint(1, 50), dice.randint(51, 100)
    rest = [dice.randint(100, 100 * resources) for _ in range(resources - 2)]
    top = max(1, int(players / (2 + second * sum(1 / a for a in rest))))
    return [first, second, *rest], (second - first) * top * dice.randint(100, 200) // 100, top


def _access(
    dice: random.Random, players: int, resources: int, count: int | None, size: int | None, shared: tuple[int, ...]
) -> list[Group]:
    count, size = count or max(2, resources // 4), size or max(2, resources // 3)
    return [Group((players + g) // count, tuple({*shared, *dice.sample(range(resources), size)})) for g in range(count)]
