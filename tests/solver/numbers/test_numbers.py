import math
import random
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy

from solver import InputError, K, exact
from solver.numbers.parsing import exact_polynomial, show, whole


@pytest.mark.parametrize(
    ("value", "number"),
    [
        (0.1, Fraction(1, 10)),
        (np.float32(0.1), Fraction(1, 10)),
        (np.float64(1e-30), Fraction(1, 10**30)),
        (np.int8(100), 100),
        (Decimal("2.50"), Fraction(5, 2)),
        (" 7/6 ", Fraction(7, 6)),
        ("1E3", 1000),
        (".5", Fraction(1, 2)),
        ("5.", 5),
        ("−2", -2),
        ("+2--1", 3),
        ("1-2-3", -4),
        ("8/2/2*3", 6),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-2", Fraction(1, 4)),
        ("5^0", 1),
        ("2^100", 2**100),
        ("K/2-1/4", K / 2 - Fraction(1, 4)),
        ("2*(K^3-K^2/2)", 2),
        ("9" * 400, 10**400 - 1),
        ("0.01e400", 10**398),
        ("(" * 32 + "1" + ")" * 32, 1),
        ("1" + " " * 3999, 1),
        ("-(" * 32 + "3^2" + ")^1" * 32, 9),
        pytest.param("-" * 3999 + "1", -1, id="signs"),
        pytest.param("1^" * 1999 + "1", 1, id="tower"),
        ("-2^-2^2", Fraction(-1, 16)),
    ],
)
def test_reading(value, number):
    assert exact(value) == number
    assert type(exact(value)) in (Fraction, type(K))


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (True, "True is not a number"),
        (None, "is not a number"),
        (1j, "is not a number"),
        (math.nan, "is not finite"),
        ("-Infinity", "is not finite"),
        (np.float64("inf"), "is not finite"),
        (Decimal("sNaN"), "'sNaN' is not finite"),
        ("", "it ends too early"),
        ("(1", "it ends too early"),
        ("2K", "unexpected 'K'"),
        ("1,5", "unexpected ','"),
        ("__import__('os')", "calls '__import__'"),
        ("1/(K-K)", "divides by zero"),
        ("0^-1", "divides by zero"),
        ("1e999999999", "exponent beyond ±400"),
        ("1E-401", "exponent beyond"),
        ("K^999999999", "power that is not a whole number from -100 to 100"),
        ("2^101", "power"),
        ("2^(1/2)", "power"),
        ("2^K", "power"),
        ("((9^100)^100)^100", "needs more than 400 digits"),
        ("1e399*1e399/1e399", "digits"),
        ("9e399+9e399-9e399", "digits"),
        pytest.param(10**400, "digits", id="10^400"),
        pytest.param(10**5000, "a huge int needs more", id="10^5000"),
        (Fraction(1, 10**400), "digits"),
        ("(" * 33 + "1" + ")" * 33, "nested more than 32 deep"),
        ("15%", "unexpected '%'"),
        ("=1", "unexpected '='"),
        ("sqrt(2)", "calls 'sqrt', but functions are not supported"),
        pytest.param("(" * 10_000, "... is longer than 4000 characters", id="brackets"),
    ],
)
def test_refusal(value, cause):
    with pytest.raises(InputError, match=f"^budget: .*{re.escape(cause)}") as error:
        exact(value, "budget")
    assert len(str(error.value)) < 160


def test_whole_numbers():
    assert whole("1e3", "n", least=1000) == 1000
    for value in ("K", 1.5, 0):
        with pytest.raises(InputError, match=r"^n: must be a whole number of at least 1, not (K|3/2|0)$"):
            whole(value, "n", least=1)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (Fraction(7, 6), "7/6 ≈ 1.1667"),
        (Fraction(-5, 4), "-5/4 = -1.25"),
        (Fraction(1, 3), "1/3 ≈ 0.3333"),
        (Fraction(1001, 1000), "1001/1000 = 1.001"),
        (Fraction(3), "3"),
        (K, "K ≈ 1.1974"),
        (math.inf, "inf"),
        (1 + Fraction(1, 3 * 10**9), "3000000001/3000000000 ≈ 1.00000000033"),
        (1 - Fraction(1, 3 * 10**5), "299999/300000 ≈ 0.9999967"),
    ],
)
def test_a_decimal_never_looks_like_an_integer(value, text):
    assert show(value) == text


def test_decimals_are_rounded_to_nearest():
    assert [show(Fraction(n, 10**5)) for n in (12344, 12345)] == ["1543/12500 ≈ 0.1234", "2469/20000 ≈ 0.1235"]
    assert show(Fraction(123456, 10**6)).endswith("≈ 0.1235")
    assert [show(1 + Fraction(1, 10**places)).split(" ", 1)[1] for places in (3, 4)] == ["= 1.001", "= 1.0001"]
    assert show(1 + Fraction(1, 1001)).endswith("≈ 1.00100")


def test_small_powers_and_other_libraries_fractions():
    assert [exact(text) for text in ("2^1", "2^0", "2^-1")] == [2, 1, Fraction(1, 2)]
    assert exact(sympy.Rational(7, 6)) == Fraction(7, 6)


def test_the_stated_number_of_brackets_may_stand_around_a_power():
    assert exact_polynomial("(" * 32 + "x^2" + ")" * 32, "cost").terms == (0, 0, 1)


def test_a_polynomials_power_is_its_repeated_product():
    dice = random.Random(0)
    for _ in range(100):
        terms = (f"{dice.choice(['0', '0', '1', '-3/7', 'K'])}*x^{power}" for power in range(dice.randint(1, 4)))
        base, times = f"({'+'.join(terms)})", dice.randint(1, 6)
        assert exact_polynomial(f"{base}^{times}", "cost") == exact_polynomial("*".join([base] * times), "cost")
