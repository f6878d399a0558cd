"""Check an equicert certificate. Needs only the standard library: copy this file and run it.

    python checker.py CERTIFICATE

Exit status 0: everything the certificate states is true. 1: it is wrong. 2: it cannot be read.
The checker does no search. It recomputes the regret of the given loads, and one inequality for each given reason.
"""

from __future__ import annotations

import json
import math
import re
import sys
from bisect import bisect_left, bisect_right
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import total_ordering
from itertools import accumulate
from typing import Any

__all__ = ["Unreadable", "Verified", "Wrong", "check", "check_file"]

MAX_BYTES, MAX_RESOURCES = 64 * 2**20, 100_000
MAX_DIGITS, MAX_WHOLE_DIGITS = 10_000, 500
RELIES_ON = ("deviation-cost", "decreasing-loads", "certificate-sound")


class Unreadable(ValueError):
    """Not a certificate in a known format."""


class Wrong(ValueError):
    """A well-formed certificate that does not prove what it states."""


@dataclass(frozen=True)
class Verified:
    """What was shown, and the claims of `equicert certify` that the argument uses."""

    statements: tuple[str, ...]
    relies_on: tuple[str, ...]

    def __str__(self) -> str:
        lines = [f"Verified: {statement}." for statement in self.statements]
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
_TERM = re.compile(rf"([-+])(?:({_DIGITS})|(?:({_DIGITS})\*)?(K\^2|K))(?:/({_DIGITS}))?(?=[-+]|\Z)")


def read_number(text: Any, field: str) -> Any:
    """A Fraction or a Cubic, from at most three terms such as 3*K^2/4, -K or 7/6."""
    if not isinstance(text, str):
        raise Unreadable(f'{field}: must be text such as "7/6"')
    rest, parts = text if text.startswith("-") else "+" + text, {}
    while rest:
        if not (term := _TERM.match(rest)) or term[4] in parts or not (divisor := int(Decimal(term[5] or 1))):
            raise Unreadable(f"{field}: {text[:40]!r} is not a number of this format")
        parts[term[4]] = Fraction(int(Decimal(term[1] + (term[2] or term[3] or "1"))), divisor)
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


def read_object(value: Any, field: str, keys: set[str], optional: str = "") -> dict[str, Any]:
    if not isinstance(value, dict) or set(value) - ({optional} if optional else set()) != keys:
        raise Unreadable(f"{field}: must be an object with the keys {', '.join(sorted(keys))}")
    return value


def read_choice(value: Any, field: str, *choices: str) -> str:
    if value not in choices:
        raise Unreadable(f"{field}: must be one of {', '.join(choices)}")
    return str(value)


# The game and the loads


def read_game(section: Any) -> tuple[int, list[Any], Any]:
    game = read_object(section, "game", {"players", "coefficients", "budget"}, optional="names")
    n, budget = read_whole(game["players"], "game.players"), read_number(game["budget"], "game.budget")
    listed = read_list(game["coefficients"], "game.coefficients", MAX_RESOURCES)
    a = [read_number(text, f"game.coefficients[{r}]") for r, text in enumerate(listed)]
    if n < 1 or not a or min(a) < 0 or budget <= 0:
        raise Unreadable("game: needs a player, a resource, coefficients ≥ 0 and a budget > 0")
    names = read_list(game.get("names", listed), "game.names", len(a))
    if len(names) != len(a) or not all(isinstance(name, str) for name in names):
        raise Unreadable("game.names: must hold one text for each resource")
    return n, a, budget


def regret_of(loads: list[int], a: list[Any], budget: Any, additive: bool) -> Any:
    """The least α or ε for these loads, or None if a move to a cost of 0 leaves no finite α."""
    top, having = max(loads), Counter(loads)

    def share(source_load: int, target_load: int) -> Any:
        """The attack on the target after the move. Only the four highest possible loads can matter."""
        after = Counter({load: having[load] for load in range(top - 2, top + 2)})
        after.update([source_load - 1, target_load + 1])
        after.subtract([source_load, target_load])
        highest = max(load for load, count in after.items() if count > 0)
        return budget / after[highest] if target_load + 1 == highest else 0

    worst = Fraction(0 if additive else 1)
    for on_top in (True, False):
        # Within either group all players see the same prices, so the dearest has the best move.
        group = [r for r, load in enumerate(loads) if load and (load == top) == on_top]
        for source in sorted(group, key=lambda r: a[r] * loads[r])[-1:]:
            cost = a[source] * loads[source] + (budget / having[top] if on_top else 0)
            others = [r for r in range(len(a)) if r != source]
            price = min((a[r] * (loads[r] + 1) + share(loads[source], loads[r]) for r in others), default=cost)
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
        self.unit = math.floor((self.a[-1] * (n + 2) + budget) * len(a)) + 1 << 8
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
            load = -math.floor(level * -1 / self.a[r]) - 1 if strict else math.floor(level / self.a[r])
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
        joins = [a[0] * (M + 1) + B, *([a[1] * M + B / 2] if sole and q > 1 else [])]
        leavers = ([a[q - 1] * (M - 1)] if q > 1 else []) if sole else [top_cost]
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
        m, short = len(self.a), q - 1 if sole else 0
        highest = (self.n + short) // q
        lowest = -(-(self.n + short + (m - q) * (1 + sole)) // m)
        # A reason is needed on each side of the split that has a profile, at that side's M nearest to the split.
        sides = ((below, lowest, min(split, highest), max), (above, max(split + 1, lowest), highest, min))
        for reason, low, high, nearest in sides:
            if not (reason == "no-profile" if low > high else self.reason_holds(sole, q, nearest(low, high), reason)):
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


# The document


def check(document: Any) -> Verified:
    """Verify a parsed certificate, or raise Wrong or Unreadable."""
    if not isinstance(document, dict) or document.get("format") != "equicert-certificate":
        raise Unreadable('format: must be "equicert-certificate"')
    if read_whole(document.get("version"), "version") != 1:
        raise Unreadable("version: this checker reads version 1")
    claim = read_choice(document.get("claim"), "claim", "equilibrium", "optimum", "none-exists")
    additive = "epsilon" in document
    key, letter, stable = ("epsilon", "ε", 0) if additive else ("alpha", "α", 1)
    extra = {"equilibrium": set(), "optimum": {"families"}, "none-exists": {"families", "rules_out"}}[claim]
    read_object(document, "certificate", {"format", "version", "claim", "game", "loads", key} | extra)
    n, a, budget = read_game(document["game"])
    value = read_number(document[key], key)
    loads = [read_whole(load, "loads") for load in read_list(document["loads"], "loads", MAX_RESOURCES)]
    entries = read_families(document.get("families", []))
    ruled_out = read_number(document["rules_out"], "rules_out") if claim == "none-exists" else None

    if len(loads) != len(a) or min(loads) < 0 or sum(loads) != n:
        raise Wrong(f"loads: they do not place {n} players on {len(a)} resources")
    if (actual := regret_of(loads, a, budget, additive)) is None or actual != value:
        raise Wrong(f"{key}: the loads do not reach exactly {letter} = {document[key]}")
    statements = [f"with {n} players on {len(a)} resources, the loads reach exactly {letter} = {document[key]}"]
    if claim == "equilibrium":
        return Verified(tuple(statements), RELIES_ON[:1])

    if value > 2 and not additive:
        raise Wrong("alpha: the argument by families covers α ≤ 2 only")
    needed = [(sole, q) for sole in (False, True) for q in range(2 - sole, len(a) + 1) if value != stable]
    if sorted(entry[:2] for entry in entries) != needed:
        raise Wrong(f"families: there must be exactly one entry for each of the {len(needed)} families")
    bound = Bound(n, a, budget, value, additive)
    for entry in entries:
        bound.check_family(*entry)
    statements.append(f"no profile has a smaller {letter}")
    if ruled_out is not None:
        if not stable <= ruled_out < value:
            raise Wrong(f"rules_out: {document['rules_out']} is not in the range from {stable} up to the optimum")
        statements.append(f"no equilibrium with {letter} = {document['rules_out']} exists")
    return Verified(tuple(statements), RELIES_ON if entries else RELIES_ON[:1])


def parse(data: bytes) -> Any:
    def whole(text: str) -> int:
        if len(text) > MAX_WHOLE_DIGITS:
            raise Unreadable(f"a whole number has more than {MAX_WHOLE_DIGITS} digits")
        return int(text)

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) != len(pairs):
            raise Unreadable("a key occurs twice in one object")
        return dict(pairs)

    if len(data) > MAX_BYTES:
        raise Unreadable(f"the file is larger than {MAX_BYTES // 2**20} MiB")
    if data.count(b",") > 14 * MAX_RESOURCES:
        raise Unreadable(f"the file has too many entries for at most {MAX_RESOURCES} resources")
    try:
        return json.loads(data, parse_int=whole, object_pairs_hook=unique)
    except (json.JSONDecodeError, UnicodeDecodeError) as error:
        raise Unreadable(f"not valid JSON: {error}") from None
    except RecursionError:
        raise Unreadable("the brackets are nested too deep") from None


def check_file(path: str) -> Verified:
    """Verify the certificate in a file, or on standard input for "-"."""
    try:
        with open(0 if path == "-" else path, "rb", closefd=path != "-") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from None
    return check(parse(data))


def run(path: str) -> int:
    try:
        print(check_file(path))
    except Wrong as error:
        print(f"Rejected: {error}")
        return 1
    except Unreadable as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        print(__doc__, file=sys.stderr)
        sys.exit(2)
    sys.exit(run(sys.argv[1]))
