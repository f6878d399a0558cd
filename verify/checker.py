"""Check an equicert certificate. Needs only the standard library: copy this file and run it.

    python checker.py CERTIFICATE --strict
    python checker.py CERTIFICATE --query

Exit status 0: what it prints as verified is true. 1: the certificate is wrong. 2: it cannot be read. 3, only with
--strict: a part is not verified.

The checker does no search. It recomputes the regret of the given loads. That no profile is better follows from one
inequality for each reason of the families (version 1), or for each leaf of the tree (version 3). Version 2 has neither,
so that part is not verified. For versions 2 and 3, --query prints an SMT-LIB file that is unsatisfiable only if it is
true. The sections below come in that order, after the numbers and the game; `check` puts them together.
"""

from __future__ import annotations

import json
import math
import re
import sys
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache, total_ordering
from itertools import accumulate, pairwise, product
from os import PathLike
from typing import Any, NamedTuple

__all__ = ["Unreadable", "Verified", "Wrong", "check", "check_file", "query"]

MAX_BYTES, MAX_RESOURCES = 64 * 2**20, 100_000
MAX_DIGITS, MAX_WHOLE_DIGITS = 10_000, 500
MAX_DEGREE, MAX_GROUPS, MAX_COMMAS = 20, 10_000, 35 * MAX_RESOURCES
MAX_NODES, MAX_DEPTH, MAX_SCORES = 200_000, 4_000, 5_000_000  # of a tree; a leaf has one score for each resource
MAX_SCALED_DIGITS, MAX_SCALED_BITS = 4_000, 2**30  # of one number of a game with a tree, and of its scale over all
TABULATED = 20_000  # loads, over all resources; with more, a query states each polynomial as a formula
RELIES_ON = {
    "loads": ("deviation-cost",),
    "families": ("deviation-cost", "decreasing-loads", "certificate-sound"),
    "tree": ("deviation-cost", "boxes-sound"),
}


class Unreadable(ValueError):
    """Not a certificate in a known format."""


class Wrong(ValueError):
    """A well-formed certificate that does not prove what it states."""


@dataclass(frozen=True)
class Verified:
    """What was shown, and the claims of `equicert certify` that the argument uses.

    `unverified` has what the certificate states beyond that. It is true if the certificate's `query` is unsatisfiable.
    """

    statements: tuple[str, ...]
    relies_on: tuple[str, ...]
    unverified: tuple[str, ...] = ()

    def __str__(self) -> str:
        lines = [f"Verified: {statement}." for statement in self.statements]
        lines += [f"Not verified: {statement}." for statement in self.unverified]
        return "\n".join([*lines, f"Relies on these proved claims: {', '.join(self.relies_on)}."])


# Numbers


@total_ordering
class Cubic:
    """c0 + c1·K + c2·K², where K is the real root of K³ = K²/2 + 1."""

    def __init__(self, c0: Any, c1: Any = 0, c2: Any = 0) -> None:
        self.c = (Fraction(c0), Fraction(c1), Fraction(c2))

    def __add__(self, other: Any) -> Cubic:
        return Cubic(*(x + y for x, y in zip(self.c, _cubic(other).c, strict=True)))

    def __sub__(self, other: Any) -> Cubic:
        return self + _cubic(other) * -1

    def __rsub__(self, other: Any) -> Cubic:
        return _cubic(other) - self

    def __mul__(self, other: Any) -> Cubic:
        return Cubic(*(sum(x * y for x, y in zip(row, _cubic(other).c, strict=True)) for row in self._matrix()))

    __radd__, __rmul__ = __add__, __mul__

    def __truediv__(self, other: Any) -> Cubic:
        return self * (1 / _cubic(other))

    def __rtruediv__(self, other: Any) -> Cubic:
        cofactors, determinant = self._expansion()
        return Cubic(*(x / determinant for x in cofactors)) * _cubic(other)

    def __eq__(self, other: object) -> bool:
        return self.c == _cubic(other).c

    def __lt__(self, other: Any) -> bool:
        # The determinant is the product of the number and its two complex conjugates, so it has the number's sign.
        return (self - _cubic(other))._expansion()[1] < 0

    def __floor__(self) -> int:
        bits = math.ceil(abs(self.c[1]) + abs(self.c[2])).bit_length() + 8
        k = Fraction(6, 5)
        for _ in range(bits.bit_length() + 1):  # Newton's method only proposes; the comparisons below decide
            k = Fraction(math.floor((k - (k**3 - k * k / 2 - 1) / (3 * k * k - k)) * 2**bits), 2**bits)
        whole = math.floor(self.c[0] + self.c[1] * k + self.c[2] * k * k) + 1
        while self < whole:
            whole -= 1
        while not self < whole + 1:
            whole += 1
        return whole

    def _matrix(self) -> tuple[tuple[Fraction, ...], ...]:
        """Multiplication by this number, in the basis 1, K, K²."""
        a, b, c = self.c
        return (a, c, b + c / 2), (b, a, c), (c, b + c / 2, a + b / 2 + c / 4)

    def _expansion(self) -> tuple[tuple[Fraction, ...], Fraction]:
        (p, q, r), (s, t, u), (v, w, x) = self._matrix()
        cofactors = (t * x - u * w, u * v - s * x, s * w - t * v)
        return cofactors, p * cofactors[0] + q * cofactors[1] + r * cofactors[2]


def _cubic(value: Any) -> Cubic:
    return value if isinstance(value, Cubic) else Cubic(value)


_DIGITS = f"[0-9]{{1,{MAX_DIGITS}}}"
_TERM = re.compile(
    rf"(?P<sign>[-+])(?:(?P<constant>{_DIGITS})|(?:(?P<factor>{_DIGITS})\*)?(?P<power>K\^2|K))"
    rf"(?:/(?P<divisor>{_DIGITS}))?(?=[-+]|\Z)"
)


def read_number(text: Any, field: str) -> Any:
    """A Fraction or a Cubic, from at most three terms such as 3*K^2/4, -K or 7/6."""
    if not isinstance(text, str):
        raise Unreadable(f'{field}: must be text such as "7/6"')
    rest, parts = text if text.startswith("-") else "+" + text, {}
    while rest:
        term = _TERM.match(rest)
        if not term or term["power"] in parts or Decimal(term["divisor"] or 1) == 0:
            raise Unreadable(f"{field}: {text[:40]!r} is not a number of this format")
        # Decimal reads digits of any length; int() stops at 4,300.
        numerator = Decimal(term["sign"] + (term["constant"] or term["factor"] or "1"))
        parts[term["power"]] = Fraction(int(numerator), int(Decimal(term["divisor"] or 1)))
        rest = rest[term.end() :]
    c0, c1, c2 = (parts.get(power, Fraction(0)) for power in (None, "K", "K^2"))
    return Cubic(c0, c1, c2) if c1 or c2 else c0


def read_whole(value: Any, field: str) -> int:
    if type(value) is not int:
        raise Unreadable(f"{field}: must be a whole number")
    return value


def read_list(value: Any, field: str, longest: int) -> list[Any]:
    if not isinstance(value, list) or len(value) > longest:
        raise Unreadable(f"{field}: must be a list of at most {longest} entries")
    return value


def read_object(value: Any, field: str, keys: set[str], *optional: str) -> dict[str, Any]:
    if not isinstance(value, dict) or set(value) - set(optional) != keys:
        raise Unreadable(f"{field}: must be an object with the keys {', '.join(sorted(keys))}")
    return value


def read_choice(value: Any, field: str, *choices: str) -> str:
    if value not in choices:
        raise Unreadable(f"{field}: must be one of {', '.join(choices)}")
    return str(value)


# The game and the loads


class Curve(NamedTuple):
    """The costs at loads 1…n if `listed`, and otherwise a polynomial's coefficients by rising power."""

    numbers: list[Any]
    listed: bool = False

    def at(self, load: int) -> Any:
        if self.listed:
            return self.numbers[min(max(load, 1), len(self.numbers)) - 1]
        value = 0
        for term in reversed(self.numbers):
            value = value * load + term
        return value


class Game(NamedTuple):
    """A group is its number of players and the resources that they may use."""

    players: int
    costs: list[Curve]
    budget: Any
    groups: list[tuple[int, list[int]]]


def read_game(section: Any, version: int) -> Game:
    key = "coefficients" if version == 1 else "costs"
    optional = ["names", "groups"] if version == 2 else ["names"]
    game = read_object(section, "game", {"players", key, "budget"}, *optional)
    n, budget = read_whole(game["players"], "game.players"), read_number(game["budget"], "game.budget")
    listed = read_list(game[key], f"game.{key}", MAX_RESOURCES)
    costs = [
        Curve([0, read_number(item, f"game.{key}[{r}]")]) if version == 1 else read_curve(item, f"game.{key}[{r}]", n)
        for r, item in enumerate(listed)
    ]
    if n < 1 or not costs or any(number < 0 for curve in costs for number in curve.numbers) or budget <= 0:
        raise Unreadable(f"game: needs a player, a resource, {key} ≥ 0 and a budget > 0")
    names = read_list(game.get("names", [""] * len(costs)), "game.names", len(costs))
    if len(names) != len(costs) or not all(isinstance(name, str) for name in names):
        raise Unreadable("game.names: must hold one text for each resource")
    everyone = [{"players": n, "resources": list(range(len(costs)))}]
    entries = read_list(game.get("groups", everyone), "game.groups", MAX_GROUPS)
    groups = [read_group(entry, f"game.groups[{g}]", len(costs)) for g, entry in enumerate(entries)]
    if sum(players for players, _ in groups) != n:
        raise Unreadable(f"game.groups: their players must add up to {n}")
    return Game(n, costs, budget, groups)


def read_curve(item: Any, field: str, n: int) -> Curve:
    listed = isinstance(item, dict) and "values" in item
    key = "values" if listed else "polynomial"
    texts = read_list(read_object(item, field, {key})[key], f"{field}.{key}", n if listed else MAX_DEGREE + 1)
    numbers = [read_number(text, f"{field}.{key}[{index}]") for index, text in enumerate(texts)]
    if listed and (len(numbers) != n or any(after < before for before, after in pairwise(numbers))):
        raise Unreadable(f"{field}.values: must be {n} costs that never fall")
    return Curve(numbers, listed)


def read_group(item: Any, field: str, m: int) -> tuple[int, list[int]]:
    group = read_object(item, field, {"players", "resources"})
    players = read_whole(group["players"], f"{field}.players")
    allowed = [read_whole(r, f"{field}.resources") for r in read_list(group["resources"], f"{field}.resources", m)]
    if players < 1 or not allowed or any(a >= b for a, b in pairwise([-1, *allowed, m])):
        raise Unreadable(f"{field}: needs a player, and resources from 0 to {m - 1} in rising order")
    return players, allowed


def read_profile(document: dict[str, Any], game: Game) -> tuple[list[int], list[list[int]]]:
    """The loads, and each group's part of them."""

    def counts(row: Any, field: str) -> list[int]:
        return [read_whole(load, field) for load in read_list(row, field, MAX_RESOURCES)]

    loads, m = counts(document["loads"], "loads"), len(game.costs)
    rows = [
        counts(row, "group_loads") for row in read_list(document.get("group_loads", [loads]), "group_loads", MAX_GROUPS)
    ]
    if len(loads) != m or min(loads) < 0 or sum(loads) != game.players:
        raise Wrong(f"loads: they do not place {game.players} players on {m} resources")
    in_shape = len(rows) == len(game.groups) and all(len(row) == m for row in rows)
    if not in_shape or [sum(column) for column in zip(*rows, strict=True)] != loads:
        raise Wrong("group_loads: they must be a row for each group, and add up to the loads")
    for g, (row, (players, allowed)) in enumerate(zip(rows, game.groups, strict=True)):
        if min(row) < 0 or not sum(row) == sum(row[r] for r in allowed) == players:
            raise Wrong(f"group_loads[{g}]: they do not place the group's {players} players on its resources")
    return loads, rows


def regret_of(game: Game, loads: list[int], rows: list[list[int]], additive: bool) -> Any:
    """The least α or ε for this profile, or None if a move to a cost of 0 leaves no finite α."""
    budget = game.budget
    paid = [curve.at(load) for curve, load in zip(game.costs, loads, strict=True)]
    asked = [curve.at(load + 1) for curve, load in zip(game.costs, loads, strict=True)]
    top, having = max(loads), Counter(loads)

    @cache
    def share(source_load: int, target_load: int) -> Any:
        """The attack on the target after the move. Only the four highest possible loads can matter."""
        after = Counter({load: having[load] for load in range(top - 2, top + 2)})
        after.update([source_load - 1, target_load + 1])
        after.subtract([source_load, target_load])
        highest = max(load for load, count in after.items() if count > 0)
        return budget / after[highest] if target_load + 1 == highest else 0

    worst = Fraction(0 if additive else 1)
    for (row, (_, allowed)), on_top in product(zip(rows, game.groups, strict=True), (True, False)):
        # A group's players on the top all see the same prices, and so do its others. The dearest has the best move.
        if sources := [r for r in allowed if row[r] and (loads[r] == top) == on_top]:
            source = max(sources, key=paid.__getitem__)
            cost = paid[source] + (budget / having[top] if on_top else 0)
            price = min((asked[r] + share(loads[source], loads[r]) for r in allowed if r != source), default=cost)
            if cost > price:
                if price == 0 and not additive:
                    return None
                worst = max(worst, cost - price if additive else cost / price)
    return worst


# The families


class Bound:
    """Tests of the form "this move has regret at least `value`", on the sorted game."""

    def __init__(self, n: int, a: list[Any], budget: Any, value: Any, additive: bool) -> None:
        self.n, self.a, self.budget = n, sorted(a), budget
        self.alpha: Any = 1 if additive else value
        self.epsilon: Any = value if additive else 0
        # widths[r] is the sum of unit/a over the resources from r on, each rounded down. Any unit would be sound.
        self.unit = 256 * (math.floor((self.a[-1] * (n + 2) + budget) * len(a)) + 1)
        reciprocals = [math.floor(self.unit / x) if x > 0 else 0 for x in reversed(self.a)]
        self.widths = [*accumulate(reciprocals, initial=0)][::-1]

    def reached(self, cost: Any, price: Any) -> bool:
        return bool(cost > 0 and cost >= self.alpha * price + self.epsilon)

    def has_places(self, first: int, cap: int, level: Any, wanted: int, *, strict: bool) -> bool:
        """Whether `wanted` pairs of r ≥ first and ℓ in 1…cap have a_r·ℓ = 0 or ≤ level (< level if strict)."""
        if level < 0 or cap == 0:
            return wanted <= 0

        def run_end(load: int, start: int) -> int:
            """The first resource from `start` on where that load costs too much."""
            search = bisect_left if strict and level > 0 else bisect_right
            return search(self.a, level / load, start)

        m, r = len(self.a), run_end(cap, first)
        wanted -= (r - first) * cap
        # Each other resource has level/a_r places, or at most one fewer. That sum settles most cases.
        if level * (self.widths[r] + m - r) < wanted * self.unit:
            return False
        if level * self.widths[r] >= (wanted + m - r) * self.unit:
            return True
        while r < m:
            load = math.floor(level / self.a[r])
            if strict and self.a[r] * load == level:
                load -= 1
            if load <= 0:
                break
            end = run_end(load, r)
            wanted -= load * (end - r)
            r = end
        return wanted <= 0

    def reason_holds(self, sole: bool, q: int, M: int, reason: str) -> bool:
        """Whether the reason rules out every decreasing profile of this family with maximum load M."""
        a, B, free = self.a, self.budget, q < len(self.a)
        cap = M - 2 if sole else M - 1
        players = self.n - q * M + (q - 1 if sole else 0)  # those not on the q pinned resources
        top_cost = a[0] * M + B if sole else a[q - 1] * M + B / q
        joins = [a[0] * (M + 1) + B]
        leavers = [] if sole else [top_cost]
        if sole and q > 1:
            joins.append(a[1] * M + B / 2)
            leavers.append(a[q - 1] * (M - 1))
        if reason == "pinned-leaves":
            return any(self.reached(cost, price) for cost in leavers for price in joins)
        if reason == "vacancy":
            level = (max([top_cost, *leavers]) - self.epsilon) / self.alpha
            return self.has_places(q, cap, level, players + 1, strict=False)
        if reason == "sole-leaves":
            return sole and free and self.reached(top_cost, a[q] * (M - 1) + B / (q + 1))
        if reason == "crowded" and free:
            price = min(*joins, a[q] * (M - 1) if sole else a[q] * M + B / (q + 1))
            return not self.has_places(q, cap, self.alpha * price + self.epsilon, players, strict=True)
        return False

    def check_family(self, sole: bool, q: int, split: int, below: str, above: str) -> None:
        m = len(self.a)
        short = q - 1 if sole else 0  # by so many players, the pinned resources are short of all being at M
        cap_gap = 2 if sole else 1
        highest = (self.n + short) // q
        lowest = math.ceil(Fraction(self.n + short + (m - q) * cap_gap, m))
        # A reason is needed on each side of the split that has a profile, at that side's M nearest to the split.
        for reason, M in ((below, min(split, highest)), (above, max(split + 1, lowest))):
            holds = self.reason_holds(sole, q, M, reason) if lowest <= M <= highest else reason == "no-profile"
            if not holds:
                family = f"{'sole' if sole else 'tied'} top, {q} pinned"
                raise Wrong(f"families: for {family}, the reason {reason!r} does not hold at split {split}")


def read_families(section: Any) -> list[tuple[bool, int, int, str, str]]:
    entries = []
    for index, item in enumerate(read_list(section, "families", 2 * MAX_RESOURCES)):
        field = f"families[{index}]"
        entry = read_object(item, field, {"top", "pinned", "split", "below", "above"})
        entries.append(
            (
                read_choice(entry["top"], f"{field}.top", "sole", "tied") == "sole",
                read_whole(entry["pinned"], f"{field}.pinned"),
                read_whole(entry["split"], f"{field}.split"),
                read_choice(entry["below"], f"{field}.below", "no-profile", "crowded", "sole-leaves"),
                read_choice(entry["above"], f"{field}.above", "no-profile", "vacancy", "pinned-leaves"),
            )
        )
    return entries


def check_families(game: Game, value: Any, additive: bool, entries: list[tuple[bool, int, int, str, str]]) -> None:
    m = len(game.costs)
    needed = [(False, q) for q in range(2, m + 1)] + [(True, q) for q in range(1, m + 1)]
    if sorted(entry[:2] for entry in entries) != needed:
        raise Wrong(f"families: there must be exactly one entry for each of the {len(needed)} families")
    bound = Bound(game.players, [curve.numbers[1] for curve in game.costs], game.budget, value, additive)
    for entry in entries:
        bound.check_family(*entry)


# The tree
#
# A box gives a range to five numbers of a profile: the top load M; the numbers p and q of resources at M and at M − 1;
# the dearest congestion X on any resource in use, and the dearest Y on a top one. A split cuts a box in two. A leaf
# shows that its box holds no profile with a regret below the certificate's.

AXES = ("M", "p", "q", "X", "Y")
Box = dict[str, tuple[int, int]]  # for each axis, the least and the greatest value


def read_tree(section: Any, resources: int) -> list[list[Any]]:
    """The nodes in preorder, each [axis, t] or [σ, λ, μ]. They must form one tree, or be none at all."""
    nodes = read_list(section, "tree", MAX_NODES)
    if (len(nodes) + 1) // 2 * resources > MAX_SCORES:
        raise Unreadable(f"tree: the limit is leaves·resources ≤ {MAX_SCORES:,}")
    too_heavy = 10**MAX_WHOLE_DIGITS
    depths = [0] if nodes else []  # of the subtrees that are still to come
    for index, node in enumerate(nodes):
        field = f"tree[{index}]"
        if not depths:
            raise Wrong(f"{field}: the tree has ended before this node")
        if (depth := depths.pop()) > MAX_DEPTH:
            raise Unreadable(f"{field}: the tree is deeper than the limit of {MAX_DEPTH:,}")
        if not isinstance(node, list) or len(node) not in (2, 3):
            raise Unreadable(f"{field}: must be a split [axis, t] or a leaf of three weights")
        if len(node) == 2:
            read_choice(node[0], f"{field}[0]", *AXES)
            read_whole(node[1], f"{field}[1]")
            depths += [depth + 1, depth + 1]
        elif any(abs(read_whole(weight, field)) >= too_heavy for weight in node):
            raise Unreadable(f"{field}: must be a whole number of at most {MAX_WHOLE_DIGITS} digits")
    if depths:
        raise Wrong("tree: it ends before every box is closed")
    return nodes


def scale_of(game: Game) -> int:
    """The least number that makes the budget and every number of every curve whole."""
    numbers = [game.budget, *(number for curve in game.costs for number in curve.numbers)]
    if any(isinstance(number, Cubic) for number in numbers):
        raise Unreadable("game: a game with a tree must have rational numbers")
    scale, too_long = 1, 10**MAX_SCALED_DIGITS
    for denominator in {number.denominator for number in numbers}:
        scale = math.lcm(scale, denominator)
        if scale >= too_long or scale.bit_length() * len(numbers) > MAX_SCALED_BITS:
            raise Unreadable("game: its common denominator is too long for a tree")
    if any(scale * curve.at(game.players) >= too_long for curve in game.costs):
        raise Unreadable(f"game: with a tree, a scaled cost may have at most {MAX_SCALED_DIGITS:,} digits")
    return scale


class Leaves:
    """The rule for a leaf, in the game that is scaled to integers."""

    def __init__(self, game: Game, value: Fraction, additive: bool) -> None:
        scale = scale_of(game)
        self.n, self.budget = game.players, game.budget * scale
        self.costs = [Curve([int(number * scale) for number in curve.numbers], curve.listed) for curve in game.costs]
        self.alpha = Fraction(1) if additive else value
        self.epsilon = value * scale if additive else Fraction(0)
        self.last_within = lru_cache(maxsize=2**16)(self._last_within)

    def _last_within(self, r: int, level: int) -> int:
        """The last load in 1…n + 1 at which r costs at most `level`, or 0. Costs never fall, so bisection finds it."""
        low, high = 0, self.n + 1
        while low < high:
            middle = (low + high + 1) // 2
            if self.costs[r].at(middle) <= level:
                low = middle
            else:
                high = middle - 1
        return low

    def bars(self, box: Box) -> list[int]:
        """For each gap below M: in a better profile, the next place of a resource at that gap costs more than this."""
        B, (p0, p1), q0, X0, Y0 = self.budget, box["p"], box["q"][0], box["X"][0], box["Y"][0]
        # A mover's share of the attack after her move to the gap 0, 1, 2, or 3 and more.
        from_below = [B, B / (p0 + 1), 0, 0]
        from_top = [B, B / p0, B / (q0 + 2) if p0 == 1 else 0, 0]
        bars = []
        for sx, sy in zip(from_below, from_top, strict=True):
            bar_x = math.floor((X0 - self.epsilon) / self.alpha - sx) if X0 > 0 else -1
            bar_y = math.floor((Y0 + B / p1 - self.epsilon) / self.alpha - sy)
            bars.append(max(bar_x, bar_y))
        return bars

    def allowed(self, r: int, box: Box, gap: int, bar: int) -> tuple[int, int]:
        """The least and the greatest load that r may have at this gap. If it has none, the least is the greater."""
        (M0, M1), X1, Y1 = box["M"], box["X"][1], box["Y"][1]
        low = max(0, M0 - gap) if gap < 3 else 0
        high = M1 - gap
        ceiling = min(X1, Y1) if gap == 0 else X1
        if self.costs[r].at(low + 1) <= bar:
            low = self.last_within(r, bar)
        if self.costs[r].at(high) > ceiling:
            high = min(high, self.last_within(r, ceiling))
        return low, high

    def closes(self, box: Box, sigma: int, lam: int, mu: int) -> bool:
        """The loads of a better profile would score exactly σn + λp + μq. Do all allowed loads score less?"""
        if any(low > high for low, high in box.values()):
            return True
        bars, bonuses = self.bars(box), [lam, mu, 0, 0]
        below_any_score = -1 - abs(sigma) * box["M"][1] - abs(lam) - abs(mu)
        total = 0
        for r in range(len(self.costs)):
            score = below_any_score
            for gap in range(4):
                low, high = self.allowed(r, box, gap, bars[gap])
                if low <= high:
                    score = max(score, sigma * low + bonuses[gap], sigma * high + bonuses[gap])
            total += score
        return total < sigma * self.n + min(lam * p for p in box["p"]) + min(mu * q for q in box["q"])


def check_tree(game: Game, value: Fraction, additive: bool, nodes: list[list[Any]]) -> None:
    if not nodes:
        raise Wrong("tree: it ends before every box is closed")
    leaves, n, m = Leaves(game, value, additive), game.players, len(game.costs)
    dearest = max(curve.at(n) for curve in leaves.costs)
    boxes: list[Box] = [{"M": (1, n), "p": (1, m), "q": (0, m - 1), "X": (0, dearest), "Y": (0, dearest)}]
    for index, node in enumerate(nodes):
        box = boxes.pop()
        if len(node) == 2:
            axis, t = node
            low, high = box[axis]
            boxes.append(box | {axis: (max(low, t + 1), high)})
            boxes.append(box | {axis: (low, min(high, t))})
        elif not leaves.closes(box, *node):
            raise Wrong(f"tree[{index}]: the leaf does not close its box")


# The query


def query_lines(game: Game, value: Any, additive: bool) -> Iterator[str]:
    """Every profile with a regret below `value` satisfies these commands. No name from the certificate is in them."""
    n, m, budget = game.players, len(game.costs), game.budget
    factor, margin = (1, value) if additive else (value, 0)
    users: list[list[int]] = [[] for _ in range(m)]
    for g, (_, allowed) in enumerate(game.groups):
        for r in allowed:
            users[r].append(g)
    reach = [sum(game.groups[g][0] for g in groups) for groups in users]
    numbers = [factor, margin, budget, *(number for curve in game.costs for number in curve.numbers)]
    irrational = any(isinstance(number, Cubic) for number in numbers)
    straight = [len(curve.numbers) <= 2 and not irrational for curve in game.costs]
    stepped = [c.listed or (sum(reach) <= TABULATED and not line) for c, line in zip(game.costs, straight, strict=True)]

    def total(terms: Iterable[str]) -> str:
        return f"(+ 0 0 {' '.join(terms)})"

    def formula(curve: Curve, load: str, times: Any) -> str:
        powers = (f"(* {real(term * times)}{f' (to_real {load})' * k})" for k, term in enumerate(curve.numbers) if k)
        return f"(+ 0.0 {real(curve.at(0) * times)} {' '.join(powers)})"

    yield f"; Is there a profile of this game with {'epsilon' if additive else 'alpha'} below the certificate's?"
    linear = all(line or steps for line, steps in zip(straight, stepped, strict=True))
    yield "(set-logic QF_LIRA)" if linear else "(set-logic QF_NIRA)"
    if irrational:
        yield "; K and its square are only held in narrow intervals, which keeps the query linear"
        size = max(abs(c.numerator) * c.denominator for number in numbers for c in _cubic(number).c).bit_length()
        unit = 2 ** (8 * (size + (m * n**MAX_DEGREE).bit_length()))
        for name, power in (("K", Cubic(0, 1)), ("KK", Cubic(0, 0, 1))):
            low = Fraction(math.floor(power * unit), unit)
            yield f"(declare-const {name} Real) (assert (<= {real(low)} {name} {real(low + Fraction(1, unit))}))"

    yield "; Group g has y_g_r players on resource r, which has the load x_r. The top load is M."
    yield "(declare-const M Int)"
    for r, groups in enumerate(users):
        yield from (f"(declare-const y_{g}_{r} Int) (assert (>= y_{g}_{r} 0))" for g in groups)
        yield f"(declare-const x_{r} Int) (assert (= x_{r} {total(f'y_{g}_{r}' for g in groups)}))"
        yield f"(assert (<= 0 x_{r} {reach[r]})) (assert (<= x_{r} M))"
        for depth in range(3):
            yield f"(define-fun near{depth}_{r} () Bool (>= x_{r} (- M {depth})))"
    for g, (players, allowed) in enumerate(game.groups):
        yield f"(assert (= {players} {total(f'y_{g}_{r}' for r in allowed)}))"
    yield f"(assert (or false {' '.join(f'near0_{r}' for r in range(m))}))"

    yield "; p resources have load M, and q at least M - 1. Costs are bounded from below, and prices from above."
    yield "; Every price is multiplied by alpha already."
    for count, depth in (("p", 0), ("q", 1)):
        yield f"(declare-const {count} Int)"
        yield f"(assert (= {count} {total(f'(ite near{depth}_{r} 1 0)' for r in range(m))}))"
    yield " ".join(f"(declare-const {name} Real)" for name in ("share", "kept", "joined", "levelled"))
    for k in range(1, m + 1):
        same, fewer = real(factor * budget / k), real(factor * budget / (k + 1))
        yield f"(assert (=> (<= p {k}) (>= share {real(budget / k)})))"
        yield f"(assert (=> (>= p {k}) (and (<= kept {same}) (<= joined {fewer}))))"
        yield f"(assert (=> (>= q {k}) (<= levelled {fewer})))"
    yield "(assert (=> (>= p 2) (<= levelled 0.0)))"

    yield "; On r, users pay paid_r, and a newcomer asked_r before the attack; with it, fromtop_r or frombelow_r."
    for r, curve in enumerate(game.costs):
        yield " ".join(f"(declare-const {name}_{r} Real)" for name in ("paid", "asked", "fromtop", "frombelow"))
        if stepped[r]:
            for load in range(reach[r] + 1):
                yield f"(assert (=> (>= x_{r} {load}) (>= paid_{r} {real(curve.at(load))})))"
                yield f"(assert (=> (<= x_{r} {load}) (<= asked_{r} {real(factor * curve.at(load + 1))})))"
        else:
            yield f"(assert (>= paid_{r} {formula(curve, f'x_{r}', 1)}))"
            yield f"(assert (<= asked_{r} {formula(curve, f'(+ x_{r} 1)', factor)}))"
        for price, attacks in (("fromtop", ("kept", "levelled", "0.0")), ("frombelow", ("joined", "0.0"))):
            yield f"(assert (<= {price}_{r} (+ asked_{r} {real(factor * budget)})))"
            for depth, attack in enumerate(attacks):
                yield f"(assert (or near{depth}_{r} (<= {price}_{r} (+ asked_{r} {attack}))))"

    yield "; The dearest players of group g pay high_g on the top and low_g below it. No move gains enough."
    for g, (_, allowed) in enumerate(game.groups):
        yield f"(declare-const high_{g} Real) (declare-const low_{g} Real)"
        if len(allowed) == 1:
            continue
        for r in allowed:
            yield f"(assert (=> (and (>= y_{g}_{r} 1) near0_{r}) (>= high_{g} (+ paid_{r} share))))"
            yield f"(assert (=> (and (>= y_{g}_{r} 1) (not near0_{r})) (>= low_{g} paid_{r})))"
            for cost, price in ((f"high_{g}", f"fromtop_{r}"), (f"low_{g}", f"frombelow_{r}")):
                yield f"(assert (or (<= {cost} 0.0) (< {cost} (+ {price} {real(margin)}))))"
    yield "(check-sat)"


def real(number: Any) -> str:
    if isinstance(number, Cubic):
        return f"(+ {real(number.c[0])} (* {real(number.c[1])} K) (* {real(number.c[2])} KK))"
    text = f"{Decimal(abs(number.numerator))}.0"
    text = text if number.denominator == 1 else f"(/ {text} {Decimal(number.denominator)}.0)"
    return f"(- {text})" if number < 0 else text


# The document


class Stated(NamedTuple):
    claim: str
    game: Game
    key: str
    value: Any

    @property
    def additive(self) -> bool:
        return self.key == "epsilon"

    @property
    def needs_argument(self) -> bool:
        """Nothing is better than an exact equilibrium."""
        return self.claim != "equilibrium" and bool(self.value != (0 if self.additive else 1))


def read_stated(document: Any) -> Stated:
    if not isinstance(document, dict) or document.get("format") != "equicert-certificate":
        raise Unreadable('format: must be "equicert-certificate"')
    if (version := read_whole(document.get("version"), "version")) not in (1, 2, 3):
        raise Unreadable("version: this checker reads versions 1, 2 and 3")
    claim = read_choice(document.get("claim"), "claim", "equilibrium", "optimum", "none-exists")
    key = "epsilon" if "epsilon" in document else "alpha"
    grouped = version == 2 and isinstance(document.get("game"), dict) and "groups" in document["game"]
    extra = {
        "families": version == 1 and claim != "equilibrium",
        "tree": version == 3 and claim != "equilibrium",
        "rules_out": claim == "none-exists",
        "group_loads": grouped,
    }
    keys = {"format", "version", "claim", "game", "loads", key, *(name for name, needed in extra.items() if needed)}
    read_object(document, "certificate", keys)
    return Stated(claim, read_game(document["game"], version), key, read_number(document[key], key))


def check(document: Any) -> Verified:
    """Verify a parsed certificate, or raise Wrong or Unreadable. The result says what is left unverified."""
    claim, game, key, value = stated = read_stated(document)
    letter, stable = ("ε", 0) if stated.additive else ("α", 1)
    entries = read_families(document.get("families", []))
    nodes = read_tree(document.get("tree", []), len(game.costs))
    ruled_out = read_number(document["rules_out"], "rules_out") if claim == "none-exists" else None

    if (actual := regret_of(game, *read_profile(document, game), stated.additive)) is None or actual != value:
        raise Wrong(f"{key}: the loads do not reach exactly {letter} = {document[key]}")
    size = f"{game.players} players on {len(game.costs)} resources"
    reached = f"with {size}, the loads reach exactly {letter} = {document[key]}"
    if claim == "equilibrium":
        return Verified((reached,), RELIES_ON["loads"])

    beyond = [f"no profile has a smaller {letter}"]
    if ruled_out is not None:
        if not stable <= ruled_out < value:
            raise Wrong(f"rules_out: {document['rules_out']} is not in the range from {stable} up to the optimum")
        beyond.append(f"no equilibrium with {letter} = {document['rules_out']} exists")
    argument = "families" if document["version"] == 1 else "tree"
    if not stated.needs_argument:
        if entries or nodes:
            raise Wrong(f"{argument}: must be empty for an exact equilibrium")
        return Verified((reached, *beyond), RELIES_ON["loads"])
    if document["version"] == 2:
        return Verified((reached,), RELIES_ON["loads"], tuple(beyond))

    if value > 2 and not stated.additive:
        raise Wrong(f"alpha: the argument by {argument} covers α ≤ 2 only")
    if argument == "families":
        check_families(game, value, stated.additive, entries)
    else:
        check_tree(game, value, stated.additive, nodes)
    return Verified((reached, *beyond), RELIES_ON[argument])


def query(document: Any) -> str | None:
    """SMT-LIB text that is unsatisfiable only if no profile is better than the certificate's.

    None for version 1, and for a certificate that claims no optimum or has an exact equilibrium.
    """
    stated = read_stated(document)
    if document["version"] == 1 or not stated.needs_argument:
        return None
    return "\n".join(query_lines(stated.game, stated.value, stated.additive)) + "\n"


def parse(data: bytes) -> Any:
    digits = MAX_SCALED_DIGITS if b'"tree"' in data else MAX_WHOLE_DIGITS

    def whole(text: str) -> int:
        if len(text) > digits:
            raise Unreadable(f"a whole number has more than {digits} digits")
        return int(text)

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) != len(pairs):
            raise Unreadable("a key occurs twice in one object")
        return dict(pairs)

    if len(data) > MAX_BYTES:
        raise Unreadable(f"the file is larger than {MAX_BYTES // 2**20} MiB")
    if data.count(b",") > (MAX_COMMAS if b'"costs"' in data else 14 * MAX_RESOURCES):
        raise Unreadable(f"the file has too many entries for at most {MAX_RESOURCES} resources")
    try:
        return json.loads(data, parse_int=whole, object_pairs_hook=unique)
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise Unreadable(f"not valid JSON: {error}") from None
    except RecursionError:
        raise Unreadable("the brackets are nested too deep") from None


def read_file(path: str) -> Any:
    if not isinstance(path, str | PathLike) or "\0" in str(path):  # open() would take a number for a descriptor
        raise Unreadable(f"path: must be a path, not {path!r:.40}")
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            return parse(file.read(MAX_BYTES + 1))
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from None


def check_file(path: str) -> Verified:
    """Verify the certificate in a file, or on standard input for "-"."""
    return check(read_file(path))


Refute = Callable[[str], tuple[bool, str]]


def run(path: str, refute: Refute | None = None, *, print_query: bool = False, strict: bool = False) -> int:
    """`refute` says whether provers find a query unsatisfiable, and who said what. If they do not, the status is 3."""
    try:
        found = check(document := read_file(path))
        if print_query:
            if not (text := query(document)):
                raise Unreadable("this certificate needs no query")
            print(text, end="")
        elif not found.unverified:
            print(found)
        elif refute is None:
            print(found, "The rest is true if a prover answers unsat to the file that --query prints.", sep="\n")
        else:
            refuted, answers = refute(query(document) or "")
            whole = replace(found, statements=found.statements + found.unverified, unverified=())
            print(whole if refuted else found, f"To the query for a better profile, {answers}.", sep="\n")
            return 0 if refuted else 3
    except Wrong as error:
        print(f"Rejected: {error}", file=sys.stderr if print_query else sys.stdout)
        return 1
    except Unreadable as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 3 if strict and found.unverified else 0


if __name__ == "__main__":
    paths = [word for word in sys.argv[1:] if word not in ("--query", "--strict")]
    if len(paths) != 1:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(run(paths[0], print_query="--query" in sys.argv, strict="--strict" in sys.argv))
