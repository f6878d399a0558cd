"""A plausible solver with a fault: it lets players arrive one at a time, and nobody ever moves."""

import json
import sys
from fractions import Fraction


def cost_of_joining(game, loads, r):
    after = list(loads)
    after[r] += 1
    attack = Fraction(game["budget"], after.count(after[r])) if after[r] == max(after) else 0
    return game["coefficients"][r] * after[r] + attack


for line in sys.stdin:
    game = json.loads(line)
    loads = [0] * len(game["coefficients"])
    for _ in range(game["players"]):
        loads[min((cost_of_joining(game, loads, r), r) for r in range(len(loads)))[1]] += 1
    print(json.dumps({"loads": loads}), flush=True)
