"""Boxes of profiles, and where to split them."""

import math
from typing import Literal, NamedTuple

Axis = Literal["M", "p", "q"]


class Span(NamedTuple):
    """The integers from `low` to `high`."""

    low: int
    high: int

    @property
    def single(self) -> bool:
        """Whether it has just one integer."""
        return self.low == self.high

    def pivot(self, origin: int) -> int:
        """One of its integers: `origin` if it has that, and else one that halves the orders of distance from it."""
        if self.low <= origin <= self.high:
            return origin
        near, far = sorted((abs(self.low - origin), abs(self.high - origin)))
        distance = math.isqrt(near * far) if far > 4 * near else (near + far) // 2
        return origin + distance if origin < self.low else origin - distance


class Box(NamedTuple):
    """The profiles whose top load is in M, with a number in p of resources at that load, and in q at one less."""

    M: Span
    p: Span
    q: Span

    @property
    def is_point(self) -> bool:
        """Whether all its profiles have the same shares of the attack. Under a tied top, q does not affect them."""
        return self.M.single and self.p.single and (self.q.single or self.p.low > 1)

    def split(self, axis: Axis, last: int) -> tuple["Box", "Box"]:
        """The part up to `last` on that axis, and the part above."""
        low, high = getattr(self, axis)
        return self._replace(**{axis: Span(low, last)}), self._replace(**{axis: Span(last + 1, high)})

    def at(self, top: int) -> "Box":
        """The part with this top load."""
        return Box(Span(top, top), self.p, self.q)

    def count_split(self) -> tuple[Axis, int]:
        """Where to split p, or else q. The shares change most between small counts, so those get narrow parts."""
        if not self.p.single:
            return "p", self.p.pivot(1)
        return "q", self.q.pivot(0)


def whole_box(players: int, resources: int) -> Box:
    """The box of all profiles."""
    return Box(Span(1, players), Span(1, resources), Span(0, resources - 1))
