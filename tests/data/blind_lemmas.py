"""Lemmas on sums, witnesses and costs: model-written without sight of the prover, and model-labelled by brute force."""

from fractions import Fraction

from proofs import (
    ALPHA,
    BUDGET,
    EPSILON,
    RESOURCES,
    Lemma,
    coefficient,
    congestion,
    forall,
    iff,
    improves,
    integer,
    profile,
    resource,
    theorem,
    there_is,
    total,
)
from solver import K

x, y = profile("x"), profile("y")
curved = profile("z", curves=True)
r, u, v = resource("r"), resource("u"), resource("v")
n = integer("n")

EXACT = [ALPHA == 1, EPSILON == 0]
AT_K = [ALPHA == K, EPSILON == 0]
both_occupied = [x.load(r) >= 1, x.load(u) >= 1]


def rosenthal(p):
    """Rosenthal's potential of the game without adversary."""
    return Fraction(1, 2) * total(lambda s: coefficient(s) * p.load(s) * (p.load(s) + 1))


TRUE = [
    # Sums
    Lemma(
        name="the adversary spends exactly the budget",
        given=[x.players >= 1],
        goal=total(lambda s: x.attack(s)) == BUDGET,
    ),
    Lemma(
        name="the social cost is the quadratic congestion plus the budget times the top",
        given=[],
        goal=x.social_cost == total(lambda s: coefficient(s) * x.load(s) ** 2) + BUDGET * x.top,
    ),
    Lemma(
        name="counting the players level by level",
        given=[],
        goal=total(lambda level: x.at_least(level), up_to=x.top) == x.players,
    ),
    Lemma(
        name="with decreasing loads a prefix holds at least its share of the players",
        given=[x.decreasing],
        goal=RESOURCES * total(lambda s: x.load(s), up_to=r) >= r * x.players,
    ),
    Lemma(
        name="an arrival adds at most its marginal congestion and the budget to the social cost",
        given=[],
        goal=x.arrive(r).social_cost <= x.social_cost + congestion(r, 2 * x.load(r) + 1) + BUDGET,
    ),
    Lemma(
        name="giving the greater load to the cheaper resource does not raise the social cost",
        given=[r < u, x.load(r) <= x.load(u)],
        goal=x.swap(r, u).social_cost <= x.social_cost,
    ),
    Lemma(
        name="an improving move that stays below the top lowers Rosenthal's potential",
        given=[x.improving(r, u), x.load(r) < x.top, x.load(u) + 1 < x.top],
        goal=rosenthal(x.move(r, u)) < rosenthal(x),
    ),
    Lemma(
        name="any resource bounds the social cost of an exact equilibrium",
        given=[*EXACT, x.equilibrium],
        goal=x.social_cost <= x.players * (congestion(u, x.load(u) + 1) + BUDGET),
    ),
    # Witnesses
    Lemma(
        name="there is a K-equilibrium with decreasing loads",
        given=[*AT_K, n >= 1],
        goal=there_is([x], x.players == n, x.equilibrium, x.decreasing),
        using=[theorem("existence"), theorem("decreasing-loads")],
    ),
    Lemma(
        name="with equal coefficients there is an equilibrium for any number of players",
        given=[coefficient(1) == coefficient(RESOURCES), n >= 1],
        goal=there_is([x], x.players == n, x.equilibrium),
    ),
    Lemma(
        name="if the second resource is dear enough some equilibrium has everyone together",
        given=[RESOURCES >= 2, n >= 1, congestion(1, n) + BUDGET <= coefficient(2)],
        goal=there_is([x], x.players == n, x.top == n, x.equilibrium),
    ),
    Lemma(
        name="out of equilibrium Algorithm 1 has a next move",
        given=[~x.equilibrium],
        goal=there_is([r, u], x.next_move(r, u)),
    ),
    Lemma(
        name="an unhappy player has an improving move that leaves her happy",
        given=[x.unhappy(r)],
        goal=there_is([u], x.improving(r, u), ~x.move(r, u).unhappy(u)),
    ),
    # Moves
    Lemma(
        name="on any curves an improving move leads to a resource whose users pay less",
        given=[curved.improving(r, u)],
        goal=curved.cost(u) < curved.cost(r),
    ),
    Lemma(
        name="only a smaller coefficient draws a player onto an attacked resource",
        given=[x.improving(r, u), x.load(u) == x.top],
        goal=coefficient(u) < coefficient(r),
    ),
    Lemma(
        name="unhappiness passes to a later resource with the same load",
        given=[x.unhappy(r), r < u, x.load(r) == x.load(u)],
        goal=x.unhappy(u),
    ),
    Lemma(
        name="the next move of Algorithm 1 keeps the loads decreasing",
        given=[x.decreasing, x.next_move(r, u)],
        goal=x.move(r, u).decreasing,
    ),
    # Arrivals
    Lemma(
        name="a best arrival keeps the loads decreasing",
        given=[x.decreasing, x.best_arrival(r)],
        goal=x.arrive(r).decreasing,
    ),
    Lemma(
        name="a best arrival three below the top keeps an equilibrium",
        given=[x.equilibrium, x.best_arrival(r), x.load(r) + 3 <= x.top],
        goal=x.arrive(r).equilibrium,
    ),
    Lemma(
        name="a best arrival turns an exact equilibrium into a 2-equilibrium",
        given=[*EXACT, x.equilibrium, x.best_arrival(r)],
        goal=x.arrive(r).equilibrium_at(2),
    ),
    # Equilibria
    Lemma(
        name="a single player is content unless the first resource tempts her",
        given=[x.players == 1, x.load(r) == 1],
        goal=iff(x.equilibrium, ~improves(coefficient(r) + BUDGET, coefficient(1) + BUDGET)),
    ),
    Lemma(
        name="in an exact equilibrium a later resource that is not free leads by at most one",
        given=[*EXACT, x.equilibrium, r < u, coefficient(u) > 0],
        goal=x.load(u) <= x.load(r) + 1,
    ),
    Lemma(
        name="well below the top exact equilibrium costs differ by at most the greatest coefficient",
        given=[*EXACT, x.equilibrium, *both_occupied, x.load(r) + 2 <= x.top, x.load(u) + 2 <= x.top],
        goal=abs(x.cost(r) - x.cost(u)) <= coefficient(RESOURCES),
    ),
    Lemma(
        name="a large budget forces exact equilibria to be balanced",
        given=[*EXACT, x.equilibrium, BUDGET > RESOURCES * congestion(RESOURCES, x.top)],
        goal=x.load(r) >= x.top - 1,
    ),
    Lemma(
        name="below factor two the loads of two free resources differ by at most one",
        given=[ALPHA < 2, EPSILON == 0, RESOURCES >= 2, coefficient(2) == 0, x.equilibrium],
        goal=abs(x.load(1) - x.load(2)) <= 1,
    ),
]

FALSE = [
    # a = (0, 3), B = 12, loads (5, 2), r = 1, u = 2: she pays 9 for 12, and the social cost rises from 72 to 75.
    Lemma(
        name="a move that improves by more than K does not raise the social cost",
        given=[*AT_K, x.improving(r, u)],
        goal=x.move(r, u).social_cost <= x.social_cost,
    ),
    # a = (0, 1), B = 2, loads (1, 0), r = 1, u = 2: both cost the newcomer 2, and the social costs are 4 and 3.
    Lemma(
        name="a best arrival is also the socially cheapest arrival",
        given=[x.best_arrival(r)],
        goal=x.arrive(r).social_cost <= x.arrive(u).social_cost,
    ),
    # a = (0, 1), B = 2, x = (2, 0), y = (1, 1): the social costs are 4 and 3.
    Lemma(
        name="the price of anarchy is at most 5/4",
        given=[*EXACT, x.equilibrium, y.players == x.players],
        goal=x.social_cost <= Fraction(5, 4) * y.social_cost,
    ),
    # a = (0, 1), B = 1, loads (1, 1), r = 2, u = 1: she pays 1 for 3/2, and the sum stays at 2.
    Lemma(
        name="Rosenthal's potential plus the budget times the top falls with every improving move",
        given=[*EXACT, x.improving(r, u)],
        goal=rosenthal(x.move(r, u)) + BUDGET * x.move(r, u).top < rosenthal(x) + BUDGET * x.top,
    ),
    # a = (1, 20, 49), B = 60, n = 5.
    Lemma(
        name="three resources of which none is free have an exact equilibrium",
        given=[*EXACT, RESOURCES == 3, coefficient(1) > 0, n >= 1],
        goal=there_is([x], x.players == n, x.equilibrium),
    ),
    # a = (0, 1), B = 1, n = 2: in (1, 1) the move from 2 to 1 pays 1 for 3/2.
    Lemma(
        name="if the budget covers every coefficient some K-equilibrium uses all resources",
        given=[*AT_K, coefficient(RESOURCES) <= BUDGET, n >= RESOURCES],
        goal=there_is([x], x.players == n, x.equilibrium, forall(lambda s: x.load(s) >= 1)),
        using=[theorem("existence")],
    ),
    # a = (0, 2, 5), B = 6, loads (3, 2, 1): five players have no exact equilibrium.
    Lemma(
        name="every exact equilibrium arises from a smaller one by an arrival",
        given=[*EXACT, x.equilibrium, x.players >= 1],
        goal=there_is([y, r], y.equilibrium, forall(lambda s: y.arrive(r).load(s) == x.load(s))),
    ),
    # a = (0, 0, 1), B = 1, loads (2, 2, 1), r = 1: in (3, 2, 1) the move from 3 to 2 pays 1/2 for 1.
    Lemma(
        name="a best arrival turns an exact equilibrium into a 5/4-equilibrium",
        given=[*EXACT, x.equilibrium, x.best_arrival(r)],
        goal=x.arrive(r).equilibrium_at(Fraction(5, 4)),
    ),
    # a = (0, 2, 5), B = 6, loads (2, 1, 1), v = 1, r = 3, u = 2: in (3, 2, 0) the move from 1 to 3 pays 5 for 6.
    Lemma(
        name="after a best arrival one move of Algorithm 1 restores a K-equilibrium",
        given=[*AT_K, x.equilibrium, x.decreasing, x.best_arrival(v), x.arrive(v).next_move(r, u)],
        goal=x.arrive(v).move(r, u).equilibrium,
    ),
    # a = (1, 1, 2), B = 60, loads (2, 2, 0), r = 1, u = 3: the loads become (1, 2, 1).
    Lemma(
        name="any improving best response keeps the loads decreasing",
        given=[*EXACT, x.decreasing, x.improving(r, u), x.best_response(r, u)],
        goal=x.move(r, u).decreasing,
    ),
    # a = (0, 2, 5), B = 6, loads (1, 0, 3), r = 3, u = 2: on 1 she would pay 3, but a newcomer pays 0.
    Lemma(
        name="an unhappy player goes where a newcomer would",
        given=[*EXACT, x.improving(r, u), x.best_response(r, u)],
        goal=x.best_arrival(u),
    ),
    # a = (0, 2, 5), B = 6, loads (2, 2, 1), r = 2, u = 1, v = 3: in (3, 1, 1) the move from 3 to 2 pays 4 for 5.
    Lemma(
        name="an improving best response leaves happy bystanders happy",
        given=[*EXACT, x.improving(r, u), x.best_response(r, u), v != r, v != u, x.load(v) >= 1, ~x.unhappy(v)],
        goal=~x.move(r, u).unhappy(v),
    ),
    # a = (0, 1), B = 1, loads (1, 1), r = 1: (2, 1) is an exact equilibrium, and (1, 1) is none.
    Lemma(
        name="an exact equilibrium survives the departure of an attacked player",
        given=[*EXACT, x.arrive(r).equilibrium, x.arrive(r).load(r) == x.arrive(r).top],
        goal=x.equilibrium,
    ),
    # a = (1, 2), B = 1, loads (4, 3), r = 1, u = 2: the costs are 5 and 6.
    Lemma(
        name="in an exact equilibrium the attacked players pay at least as much as the others",
        given=[*EXACT, x.equilibrium, *both_occupied, x.attack(r) > 0, x.attack(u) == 0],
        goal=x.cost(r) >= x.cost(u),
    ),
    # a = (1, 1), B = 1, loads (1, 2), r = 1, u = 2: the costs are 1 and 3.
    Lemma(
        name="in an exact equilibrium the players' costs differ by at most the budget",
        given=[*EXACT, x.equilibrium, *both_occupied],
        goal=abs(x.cost(r) - x.cost(u)) <= BUDGET,
    ),
]
