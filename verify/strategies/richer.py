"""Games with cost curves or groups, for `verify.strategies`. All their numbers are whole, and small ones' below 10⁶.

At random, nearly all such games have an exact equilibrium. So most of these vary a linear game that has none, and
change it least near the loads at which its players cycle.
"""

import math
from itertools import accumulate, pairwise
from random import Random

from solver import Game, Group
from verify.strategies.drafts import Cost, Draft, draft_of

_LARGEST = 10**6 - 1

# Players, and each cost's constant and slope for B = 1000. The descent moves a player from below the top on these.
_RARE_DESCENTS = (
    (8, ((758, 194), (853, 0), (604, 49), (0, 0), (781, 13))),
    (12, ((0, 0), (796, 319), (703, 0), (0, 399))),
    (11, ((0, 154), (0, 1), (830, 0))),
    (11, ((0, 0), (834, 0), (576, 47))),
    (11, ((573, 182), (695, 44), (0, 0), (0, 143))),
)


def bent(game: Game, dice: Random) -> Draft:
    """A constant added to all costs changes no gain, and leaves room for curves that cross."""
    base = draft_of(game).mapped(lambda number: 4 * number)
    slopes = [4 * math.floor(a) for a in game.coefficients]
    constant = dice.choice([0, 1, 1, 3]) * dice.randint(1, math.floor(base.budget)) // 4
    top = -(-game.players // 3) + 1

    def curve(slope: int) -> Cost:
        bold = dice.choice([False, False, True])
        if dice.random() < 0.5:
            jitter = dice.choice([0, 1, slope // 8 if bold else 0])
            values = [constant + slope * load + dice.randint(0, jitter) for load in range(1, game.players + 1)]
            discount = dice.randint(0, values[0])
            if bold:
                values[0] -= discount
            tail = dice.choice([0, 1, 5])  # flat, straight or steep
            steps = [after - before for before, after in pairwise([0, *values])]
            steps[top + 1 :] = (tail * step for step in steps[top + 1 :])
            return Cost(tuple(min(_LARGEST, value) for value in accumulate(max(0, step) for step in steps)), True)
        power, pivot = dice.randint(2, 4), dice.randint(1, top)
        bend = dice.randint(0, slope // (pivot if bold else 2 * top) ** (power - 1))
        return Cost((constant, slope - bend * pivot ** (power - 1), *[0] * (power - 2), bend))

    return base._replace(costs=tuple(map(curve, slopes)))


def rare_descent(dice: Random) -> Draft:
    """Close to a game on which the descent takes its case 4."""
    players, lines = dice.choice(_RARE_DESCENTS)
    costs = tuple(Cost(tuple(number + dice.randint(0, 9) if number else 0 for number in line)) for line in lines)
    return Draft(players + dice.choice([-1, 0, 0]), costs, 1000)


def any_curves(dice: Random) -> Draft:
    """No aim. Few different numbers make many ties."""
    players, unit = dice.randint(1, 10), dice.choice([1, 1, 97])

    def numbers(count: int) -> list[int]:
        return [dice.choice([0, dice.randint(0, 6 * unit)]) for _ in range(count)]

    def curve() -> Cost:
        is_list = dice.random() < 0.5
        return Cost(tuple(accumulate(numbers(players)) if is_list else numbers(dice.randint(1, 4))), is_list)

    return Draft(players, tuple(curve() for _ in range(dice.randint(1, 5))), dice.choice([2, 6, 12]) * unit)


def split(draft: Draft, dice: Random) -> Draft:
    """A player or two at a time leave for a group with fewer resources. The rest mostly keep them all."""
    everything, groups, left = range(len(draft.costs)), [], draft.players

    def some() -> tuple[int, ...]:
        return tuple(sorted(dice.sample(everything, dice.randint(1, max(1, min(3, len(everything) - 1))))))

    for _ in range(dice.choice([1, 1, 2, 3])):
        groups.append(Group(players := min(left, dice.choice([1, 1, 2])), some()))
        left -= players
    return draft.with_groups([*groups, Group(left, some() if dice.random() < 0.1 else tuple(everything))])


def floaters(dice: Random) -> Draft:
    """One player switches between two resources, while each floater shelters under the attack and leaves it again.

    With six floaters the best factor can exceed K.
    """
    count, tiny = dice.choice([1, 2, 3, 6, 6]), dice.randint(1, 2)
    right = dice.randint(351, 353) if count == 6 else dice.randint(260, 490 - 500 // (count + 2))
    slopes = [0, right, *[0, tiny] * count]
    groups = [Group(2, (0,)), Group(1, (1,)), Group(1, (0, 1))]
    groups += (Group(1, allowed) for r in range(2, len(slopes), 2) for allowed in ((r,), (r, r + 1)))
    return Draft(0, tuple(Cost((0, slope)) for slope in slopes), 1000).with_groups(groups)


def large(dice: Random, *, curves: bool, groups: bool) -> Draft:
    """Too large to enumerate, with an attack near what one player pays, or several."""
    players, resources = dice.randint(1, dice.choice([60, 60, 10**3, 10**6])), dice.randint(2, 8)
    fair = players // resources + 1

    def curve() -> Cost:
        power = dice.randint(1, 4) if curves else 1
        constant = dice.choice([0, dice.randint(0, 900)]) * fair**4
        leading = dice.randint(0, dice.choice([9, 900])) * fair ** (4 - power)
        return Cost((constant if curves else 0, *[0] * (power - 1), leading))

    draft = Draft(players, tuple(curve() for _ in range(resources)), dice.choice([10, 1000, 1000, 5000]) * fair**4)
    cuts = [0, *sorted(dice.randint(0, players) for _ in range(3)), players]
    allowed = [tuple(sorted(dice.sample(range(resources), dice.randint(1, resources)))) for _ in cuts[1:]]
    sizes = [end - start for start, end in pairwise(cuts)]
    return draft.with_groups([*map(Group, sizes, allowed)]) if groups else draft


def nudged(draft: Draft, dice: Random, digits: int) -> Draft:
    """Up to that many digits, with ties broken in the last one."""
    scaled = draft.mapped(lambda number: number * 10 ** (digits - 6))
    for r, (numbers, is_list) in enumerate(scaled.costs):
        # A list may rise from any load on, and a polynomial in any term that it has.
        start = dice.randint(0, len(numbers))
        raised = (number + 1 if is_list or number else number for number in numbers[start:])
        scaled = scaled.with_cost(r, Cost((*numbers[:start], *raised), is_list))
    return scaled
