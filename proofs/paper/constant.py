"""The constant K, and the cycle of three moves that it forbids."""

from fractions import Fraction
from typing import Any

from proofs.logic.claims import Claim
from proofs.logic.computations import Computation
from proofs.logic.statements import Algebra
from proofs.logic.terms import ROOT, Term, all_of, lift
from proofs.logic.vocabulary import real, there_is
from proofs.model.game import ALPHA, BUDGET, improves, quotient, times

z, s, u, v = map(real, "zsuv")


def _closed_form_in_cubic(offset: int = 1) -> Any:
    """The cubic at the closed form, reduced by the relations of the two cube roots, which are checked first."""
    import sympy

    low, high = 109 - 6 * sympy.sqrt(330), 109 + 6 * sympy.sqrt(330)
    u, v = sympy.symbols("u v")
    product = sympy.real_root(sympy.expand(low * high), 3)  # of the real cube roots u and v
    k = (offset + u + v) / 6
    relations = sympy.groebner([u * v - product, u**3 + v**3 - sympy.expand(low + high)], u, v, domain="QQ")
    return relations.reduce(sympy.expand(-(k**3) + k**2 / 2 + 1))[1] if product.is_Integer else None


def _real_roots() -> Any:
    import sympy

    x = sympy.Symbol("x")
    return sympy.Poly(-(x**3) + x**2 / 2 + 1).count_roots()


_CUBE_ROOTS = [s >= 0, s * s == 330, u * u * u == 109 - 6 * s, v * v * v == 109 + 6 * s]
_ONLY_ROOT = Algebra(
    name="every real root is K, between 1.19742 and 1.19743",
    given=[1 + z * z / 2 - z * z * z == 0],
    goal=all_of(z == ROOT, z > Fraction(119742, 10**5), z < Fraction(119743, 10**5)),
)
_PRODUCT = Algebra(name="the cube roots multiply to 1", given=_CUBE_ROOTS, goal=u * v == 1)
_MEAN = (1 + u + v) / 6
_IS_ROOT = Algebra(
    name="so the closed form is a root",
    given=[u * v == 1, u * u * u + v * v * v == 218],
    goal=1 + _MEAN * _MEAN / 2 - _MEAN * _MEAN * _MEAN == 0,
)

CONSTANT_K = Claim(
    id="constant-k",
    statement="K = (1 + ∛(109 − 6√330) + ∛(109 + 6√330))/6 is the only real root of −x³ + x²/2 + 1.",
    paper="def:K",
    conclusion=[
        Algebra(
            name="the closed form is K",
            given=_CUBE_ROOTS,
            goal=_MEAN == ROOT,
            using=[_PRODUCT, _IS_ROOT, _ONLY_ROOT(z=_MEAN)],
        ),
        _ONLY_ROOT,
    ],
    obligations=[
        Computation(name="the closed form is a root (sympy)", compute=_closed_form_in_cubic, expected=0, deferred=True),
        Computation(name="the cubic has one real root (sympy)", compute=_real_roots, expected=1, deferred=True),
    ],
    controls=[
        Computation(
            name="the closed form with 2 for 1 is a root",
            compute=lambda: _closed_form_in_cubic(2),
            expected=0,
            deferred=True,
        ),
        Algebra(name="K is 1.1974", goal=ROOT == Fraction(11974, 10**4)),
    ],
)


def _cycle(on_top: Term, risen: Term, vacated: Term) -> Term:
    """The three improving moves, given the three congestion costs."""
    peak = on_top + BUDGET
    return all_of(vacated > ALPHA * risen, peak > ALPHA * vacated, risen + BUDGET / 2 > ALPHA * peak)


a1, a2, a3, M, load = map(real, ["a1", "a2", "a3", "M", "load"])
on_top, risen, vacated = map(real, ["on_top", "risen", "vacated"])
_SIGNS = [a1 >= 0, a2 >= 0, a3 >= 0]

SKETCHED = Algebra(
    name="as sketched, no solution for α ≥ K", given=[*_SIGNS, ALPHA >= ROOT], goal=~_cycle(3 * a1, 2 * a2, a3)
)

# The appendix's three inequalities. Termination uses this fact, and nothing else about K.
NO_CYCLE = Algebra(
    name="for α ≥ K the third move of the cycle does not improve",
    given=[ALPHA >= ROOT, on_top >= 0, risen >= 0, improves(vacated, risen), improves(on_top + BUDGET, vacated)],
    goal=~improves(risen + BUDGET / 2, on_top + BUDGET),
)

# A solution with a1 = 0. `_RISEN` is halfway between the bounds that the inequalities put on 2·a2, in units of B/α².
unit = real("unit")
_RISEN = (ALPHA * ALPHA * (ALPHA - Fraction(1, 2)) + 1) / 2
_VACATED = (ALPHA * _RISEN + ALPHA) / 2
_SOLUTION = [a1 >= 0, a1 <= a2, a2 <= a3, _cycle(3 * a1, 2 * a2, a3)]
_SOLVES = Algebra(
    name="these coefficients solve the inequalities below K",
    given=[ALPHA < ROOT, BUDGET == ALPHA * ALPHA * unit, a1 == 0, 2 * a2 == _RISEN * unit, a3 == _VACATED * unit],
    goal=all_of(*_SOLUTION),
)
_UNIT = quotient(BUDGET, ALPHA * ALPHA)
_CHOSEN = {"a1": lift(0), "a2": _RISEN * _UNIT / 2, "a3": _VACATED * _UNIT}


def _combination(square: int = 2) -> Any:
    """α times the first inequality, the second, and α² times the third, less the paper's conclusion."""
    import sympy

    alpha, B, a1, a2, a3 = sympy.symbols("alpha B a1 a2 a3")
    slacks = (a3 - alpha * 2 * a2, 3 * a1 + B - alpha * a3, 2 * a2 + B / 2 - alpha * (3 * a1 + B))
    conclusion = (1 + alpha**square / 2 - alpha**3) * B - (alpha**3 - 1) * 3 * a1
    return sympy.expand(alpha * slacks[0] + slacks[1] + alpha**2 * slacks[2] - conclusion)


THREE_CYCLE = Claim(
    id="three-cycle",
    statement="The inequalities of the 3-cycle have no solution for α ≥ K, with any loads, and have one for each α in "
    "[1, K).",
    paper="fig_forK, eq_2_proof_theo_symm_and_linear_1 to eq_4_proof_theo_symm_and_linear_1",
    premises=["constant-k"],  # the proof holds for any root; this says that there is just one
    conclusion=[
        SKETCHED,
        Algebra(
            name="with any loads, no solution for α ≥ K",
            given=[*_SIGNS, M >= 0, load >= 0, ALPHA >= ROOT],
            goal=~_cycle(times(a1, M + 1), times(a2, M), times(a3, load)),
        ),
        NO_CYCLE,
        Algebra(
            name="a solution for every α in [1, K)",
            given=[ALPHA < ROOT],
            goal=there_is([a1, a2, a3], *_SOLUTION),
            using=[_SOLVES(unit=_UNIT, **_CHOSEN)],
            at=[tuple(_CHOSEN.values())],
        ),
    ],
    obligations=[
        Computation(
            name="the inequalities add up to the paper's (sympy)", compute=_combination, expected=0, deferred=True
        )
    ],
    controls=[
        Algebra(name="no solution for α = 1.19", given=[*_SIGNS, ALPHA == Fraction(119, 100)], goal=SKETCHED.goal),
        Computation(name="they add up to it with α for α²", compute=lambda: _combination(1), expected=0, deferred=True),
    ],
)
