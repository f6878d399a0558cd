from fractions import Fraction

import pytest

from proofs import all_of, any_of, exists, forall, greatest, if_else, iff, implies, integer, profile, real, resource
from proofs.logic.terms import FALSE, TRUE, lift, opened, substituted
from solver import InputError

x, y, r, i, t = profile("x"), profile("y"), resource("r"), integer("i"), real("t")


def test_division_is_exact_and_constants_fold():
    assert (lift(1) / 3).data == Fraction(1, 3)
    assert (i / 2).sort == "Real"
    assert (i + 1) - 1 is i
    assert (all_of(), any_of()) == (TRUE, FALSE)
    assert all_of(i > 0, lift(1) > 2) is FALSE


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: t + 0.1, "cannot be part of a formula"),
        (lambda: t / t, "divides only by a constant"),
        (lambda: 1 / t, "divides only by a constant"),
        (lambda: t / 0, "divides only by a constant"),
        (lambda: 0 < t < 1, "no truth value"),
        (lambda: (t > 0) and (t < 1), "no truth value"),
        (lambda: t > 0 & t, "put brackets|unsupported"),
        (lambda: x.load(t), r"takes \(Int\)"),
        (lambda: forall(x.unhappy), "needs a function of resources"),
        (lambda: forall(lambda: TRUE), "needs a function of resources"),
        (lambda: exists(lambda r: x.load(r)), "expected a formula"),
        (lambda: implies(x.cost == y.cost, y.players == 0), "not Python's False"),
        (lambda: iff(x.load != y.load, t > 0), "expected numbers"),
        (lambda: if_else(x == y, 1, 0), "compared by their loads"),
    ],
)
def test_what_python_would_silently_misread_is_refused(build, message):
    with pytest.raises((InputError, TypeError), match=message):
        build()


def test_a_body_is_built_when_it_is_written():
    made = [forall(lambda r: x.load(r) >= k) for k in (5, 0)]  # noqa: B023
    assert [str(each) for each in made] == ["∀ r: 5 ≤ x.load(r)", "∀ r: 0 ≤ x.load(r)"]


def test_bound_variables_of_one_name_do_not_clash():
    def leads(t):
        return forall(lambda r: x.load(t) >= x.load(r))

    assert str(nested := forall(lambda r: leads(r))) == "∀ r: ∀ r′: x.load(r′) ≤ x.load(r)"
    assert opened(nested, [i]) is leads(i)


def test_substitution_captures_nothing():
    above = forall(lambda r: x.load(r) >= i)
    bound = above.data[0]
    moved = substituted(above, {i: bound})
    assert bound in moved.free
    assert opened(moved, [r]) is (x.load(r) >= bound)


def test_formulas_read_as_written():
    assert str(implies((i != 1) & ((t > 0) | (t <= i)), t - (i - 2) * 3 == 0)) == (
        "i ≠ 1 ∧ (0 < t ∨ t ≤ i) → t − 3·(i − 2) = 0"
    )
    assert str(greatest(lambda u: x.load(u) - 9)) == "max(0, max u: x.load(u) − 9)"
    assert str(exists(lambda u: x.load(u) == 0)) == "∃ u: x.load(u) = 0"
