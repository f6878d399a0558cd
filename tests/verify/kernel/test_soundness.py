"""Random formulas and processes. Whatever a route proves must be true on small games, by brute force.

Each is written twice over by one program: with the public vocabulary, and with plain numbers by the definitions here.
"""

import operator
import random
from fractions import Fraction
from functools import cache, partial
from itertools import product
from types import SimpleNamespace

import pytest

import proofs
from proofs import Always, Ends, Induction, Lemma, Process, Step, integer, profile, resource
from proofs.logic import rules
from verify.kernel import argument

x, y, r, u, k = profile("x"), profile("y"), resource("r"), resource("u"), integer("k")
SYMBOLIC = SimpleNamespace(**vars(proofs), no=operator.invert, x=x, y=y, k=k, names=[r, u])


class Loads:
    def __init__(self, game, loads):
        self.game, self.loads, self.all = game, tuple(loads), range(1, len(loads) + 1)
        self.top, self.players, self.tied = max(loads), sum(loads), loads.count(max(loads))
        self.decreasing = list(loads) == sorted(loads, reverse=True)

    def load(self, r):
        return self.loads[r - 1] if r in self.all else -3

    def at_least(self, level):
        return sum(load >= level for load in self.loads)

    def cost(self, r):
        return self.game.congestion(r, self.load(r)) + self.game.share(self.tied) * (self.load(r) == self.top)

    def arrive(self, r):
        return Loads(self.game, [self.load(i) + (i == r) for i in self.all])

    def move(self, r, u):
        return Loads(self.game, [self.load(i) + (i == u) - (i == r) for i in self.all]) if self.load(r) else self

    def swap(self, r, u):
        return Loads(self.game, [self.load({r: u, u: r}.get(i, i)) for i in self.all])

    def arrival_cost(self, r):
        return self.arrive(r).cost(r)

    def improving(self, r, u):
        return r != u and self.load(r) >= 1 and self.game.improves(self.cost(r), self.move(r, u).cost(u))

    def unhappy(self, r):
        return any(self.improving(r, u) for u in self.all)

    @property
    def equilibrium(self):
        return not any(map(self.unhappy, self.all))


def world(dice):
    m = dice.randint(1, 3)
    a, indices = sorted(dice.choices([0, 1, 2, 5], k=m)), range(1, m + 1)
    w = SimpleNamespace(RESOURCES=m, BUDGET=dice.choice([1, 6]), k=dice.randint(-2, 3), no=operator.not_)
    w.ALPHA, w.EPSILON, w.names = (
        dice.choice([1, 1, Fraction(3, 2)]),
        dice.choice([0, 0, 1]),
        dice.choices(indices, k=2),
    )
    w.coefficient = lambda r: a[r - 1] if r in indices else -3
    w.congestion, w.share = lambda r, load: a[r - 1] * load, lambda p: Fraction(w.BUDGET, p) if p >= 1 else 0
    w.improves, w.is_resource = lambda cost, price: cost > w.ALPHA * (price + w.EPSILON), indices.__contains__
    w.all_of, w.any_of = lambda *parts: all(parts), lambda *parts: any(parts)
    w.implies, w.iff, w.if_else = lambda p, q: not p or q, operator.eq, lambda test, yes, no: yes if test else no
    w.forall, w.exists = lambda f: all(map(f, indices)), lambda f: any(map(f, indices))
    w.total, w.greatest = lambda f: sum(map(f, indices)), lambda f: max(0, *map(f, indices))
    w.x, w.y = (Loads(w, dice.choices(range(dice.randint(1, 4)), k=m)) for _ in "xy")
    return w


WORLDS = [world(random.Random(seed)) for seed in range(250)]


class Writer:
    """The same seed gives the same expression, in any world."""

    def __init__(self, w, seed, names):
        self.w, self.dice, self.names = w, random.Random(seed), names

    def pick(self, *options):
        return self.dice.choice(options)()

    def under(self, kind, depth):
        w, seed, names = self.w, self.dice.random(), self.names
        return lambda i: kind(Writer(w, seed, [*names, i, i]), depth)

    def index(self):
        return self.dice.choice([*self.names, *self.names, 0 * self.w.k + 1, self.w.RESOURCES])

    def profile(self):
        x, i, j = self.w.x, self.index(), self.index()
        return self.pick(*[lambda: x] * 5, partial(x.arrive, i), partial(x.move, i, j), partial(x.swap, i, j))

    def count(self, depth):
        w, x, i, lower = self.w, self.profile(), self.index(), partial(self.count, depth - 1)
        plain = [x.load(i), x.load(i), x.load(i + 1), x.top, x.tied, x.players, w.RESOURCES, w.k, i, 0 * i, 0 * i + 1]
        if depth <= 0 or self.dice.random() < 0.5:
            return self.dice.choice(plain)
        return self.pick(
            lambda: lower() + self.dice.choice([-1, 1]),
            lambda: lower() - lower(),
            lambda: x.at_least(lower()),
            lambda: w.total(self.under(Writer.count, depth - 1)),
            lambda: w.greatest(self.under(Writer.count, depth - 1)),
            lambda: w.if_else(self.formula(0), lower(), lower()),
        )

    def amount(self):
        w, x, i = self.w, self.profile(), self.index()
        products = [w.congestion(i, self.count(0)), w.share(self.count(0)), w.coefficient(i), w.coefficient(i + 1)]
        return self.dice.choice([x.cost(i), x.arrival_cost(i), w.BUDGET, 0 * w.BUDGET, *products])

    def formula(self, depth):
        w, x, i, lower = self.w, self.profile(), self.index(), partial(self.formula, depth - 1)
        compare = self.dice.choice([operator.le, operator.lt, operator.ne, operator.eq])
        if depth <= 0 or self.dice.random() < 0.25:
            return self.pick(
                *[lambda: compare(self.count(depth + 1), self.count(depth))] * 5,
                lambda: compare(self.amount(), self.amount()),
                lambda: self.dice.choice([x.equilibrium, x.decreasing, x.unhappy(i), w.is_resource(i + 1)]),
                lambda: w.improves(self.amount(), self.amount()),
            )
        return self.pick(
            *(partial(each, self.under(Writer.formula, depth - 1)) for each in (w.forall, w.exists) * 2),
            *(lambda each=each: each(lower(), lower()) for each in (w.implies, w.any_of, w.all_of, w.iff)),
            lambda: w.no(lower()),
        )


def statement(seed, w):
    return Writer(w, seed, w.names).formula(2)


def judged_lemmas(is_proved, count):
    """For each lemma that is proved, its seed and whether it is true."""
    for seed in range(count):
        dice = random.Random(seed)
        kind, at = dice.choice([Lemma, Lemma, Induction]), dice.sample([1, 0, r, r + 1, k, x.tied], 2)
        share = sum(bool(statement(seed, w)) for w in WORLDS[:20])
        goal, usual = statement(seed, SYMBOLIC), share > 10
        # One that is often false, whichever way round, says little about the kernel.
        if abs(share - 10) >= 7 and is_proved(kind(name="n", goal=goal if usual else ~goal, at=at), 0.3):
            yield seed, all(bool(statement(seed, w)) == usual for w in WORLDS)


def process(seed, w):
    """Its guard, its new state, an invariant and a rank."""
    dice, x, k, (r, u) = random.Random(seed), w.x, w.k, w.names
    gap = x.load(r) >= x.load(u) + dice.randint(1, 2)
    guard = dice.choice([gap, w.all_of(r < u, x.load(r) >= 1), *[k >= 1, k >= 0] * 3, x.players < 3, x.improving(r, u)])
    after = dice.choice([x.move(r, u), x.move(r, u), x.swap(r, u), x.arrive(r)]), k - dice.choice([0, 1, 1, 1])
    invariant = dice.choice([k <= 2, *[k >= 0, k >= -1] * 2, x.players >= w.y.players, x.top <= w.y.top, x.top >= 0])
    rank = dice.choice([k, k + 1, k + 1, x.top, w.y.players + 3 - x.players])
    return guard, after, invariant, rank, dice.choice([None, 2, 3])


def runs_obey(seed, w):
    """Whether the invariant holds on every run, and the length of the longest, or 99 for one that is very long."""

    def at(loads, k, *names):
        return process(seed, SimpleNamespace(**vars(w) | {"x": Loads(w, loads), "k": k, "names": names}))

    @cache
    def following(loads, k):
        steps = (at(loads, k, *names) for names in product(w.y.all, repeat=2))
        return {(after[0].loads, after[1]) for guard, after, *_ in steps if guard}

    states, kept = {(w.y.loads, 2)}, True
    for length in range(9):
        kept &= all(at(*state, 1, 1)[2] for state in states)
        if not (states := {after for state in states for after in following(*state)}):
            return kept, length
    return kept, 99


def judged_processes(is_proved, count):
    for seed in range(count):
        guard, (loads, counter), invariant, rank, within = process(seed, SYMBOLIC)
        made = Process(name="p", start={x: y, k: 2}, steps=[Step(name="s", when=guard, then={x: loads, k: counter})])
        always = Always(name="a", process=made, invariants={"i": invariant})
        if all(is_proved(part, 0.3) for part in always.parts):
            results = [runs_obey(seed, w) for w in WORLDS[:10]]
            yield seed, all(kept for kept, _ in results)
            if all(is_proved(part, 0.3) for part in Ends(name="e", by=always, rank=rank, within=within).parts[1:]):
                yield f"{seed} ends", all(length <= (within or 8) for _, length in results)


def test_every_proved_lemma_is_true(is_proved):
    judged = dict(judged_lemmas(is_proved, 200))
    assert [seed for seed, true in judged.items() if not true] == []
    assert len(judged) >= 20


def test_every_proved_process_behaves(is_proved):
    judged = dict(judged_processes(is_proved, 100))
    assert [seed for seed, true in judged.items() if not true] == []
    assert sum(isinstance(seed, str) for seed in judged) >= 5


def without_the_range(quantifier, values):
    return argument.opened(quantifier, values)


def without_the_base(claim, on, k, induction=argument.induction):
    given, goal = induction(claim, on, k)
    return [*given, argument.substituted(claim, {on: argument.lift(0)})], goal


def no_lemmas(self):
    return []


@pytest.mark.parametrize(
    ("owner", "name", "broken", "judged"),
    [
        (argument, "_instance", without_the_range, judged_lemmas),
        (argument, "induction", without_the_base, judged_lemmas),
        (rules.Ends, "_ranks_have_a_floor", no_lemmas, judged_processes),
        (rules.Ends, "_ranks_fall", no_lemmas, judged_processes),
    ],
    ids=["an instance out of range", "an induction with no base", "a rank with no floor", "a rank that need not fall"],
)
def test_a_broken_kernel_is_caught(is_proved, monkeypatch, owner, name, broken, judged):
    monkeypatch.setattr(owner, name, broken)
    assert not all(true for _, true in judged(is_proved, 100))
