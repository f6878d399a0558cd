"""Tables of coefficients, in the dialects that programs write."""

import re
from fractions import Fraction

import pytest

from solver import InputError


@pytest.fixture
def read_resources(sheet):
    def run(text):
        game = sheet(text).game
        return game.names and list(game.names), list(game.coefficients)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "name,coefficient\nNorth gate,1.5\nSouth,1000\n",
        " NAME ; Coefficient \nNorth  gate;1,5\n\n;\nSouth; 1e3",
        "Coefficients\n\nname\tcoefficient\tnote\nNorth gate\t3/2\tx\nSouth\t1 000\n",
        'Gates, 2024\ncoefficients,resource\n1.5, "North gate"\n"1,000",South\n',
        "sep=;\nname;coefficient;\nNorth gate;1,50;\nname;coefficient;\nSouth;1.000;\n",
        'name,coefficient\nNorth gate,"1,5"\nSouth,"1.000,0"\n',
        "names|coefficient\nNorth gate|1.5\nSouth|1'000\n",
        "name;coefficient\nNorth gate;1,500\nSouth;1000\n",
        "name,coefficient\nNorth gate,1.500\nSouth,1000\n",
        "name;coefficient\nNorth gate;1.5\nSouth;1000\n",
        "nmae,Coefficient (min/car)\nNorth gate,150%\nSouth,=500*2\n",
        'Gate,"Coefficient\n[min]"\n\u200bNorth gate\u00a0,1.5\nSouth,1000\n',
        "name,coefficient,rank\nNorth gate,1.5,1\nSouth,1000,2\n",
    ],
)
def test_tables_as_people_save_them(read_resources, text):
    assert read_resources(text) == (["North gate", "South"], [Fraction(3, 2), 1000])


def test_names_are_optional_and_two_marks_in_a_cell_group_digits(read_resources):
    assert read_resources("coefficient\n1\n2\n") == (None, [1, 2])
    assert read_resources("name;coefficient\na;1,000,000\nb;1.250\n")[1] == [10**6, Fraction(5, 4)]
    assert read_resources("name;coefficient\na;1.000.000\nb;1.250\n")[1] == [10**6, 1250]
    assert read_resources('"name", "coefficient", cost\na,1,2\n') == (["a"], [1])
    assert read_resources("name,coefficient\nTotal,1\n")[0] == ["Total"]


REFUSED = [
    ("a,1\nb,2\n", "no header 'name,coefficient' in the first 50 lines"),
    ("\nname,coeficient\na,1\n", "line 2: unknown column 'coeficient'; did you mean 'coefficient'?"),
    ("name,coefficient\nnorth gate,1\0\n", "line 2: coefficient: '1"),
    ("name,coefficient,coefficient\na,1,2\n", "line 1: the column 'coefficient' occurs twice"),
    ("name,coefficient\na,1,5\n", "line 2: more cells than the header has"),
    ("name,coefficient,\na,1,5\n", "line 2: more cells than the header has"),
    ("name;coefficient\na;1.234\n", "line 2: coefficient '1.234' is ambiguous; write 1234 or 1,234"),
    ('name,coefficient\na,"1,234"\n', "line 2: coefficient '1,234' is ambiguous; write 1234 or 1.234"),
    ("name;coefficient\na;1,5\nb;2.5\n", "line 3: '2.5' has another decimal mark than '1,5' on line 2"),
    ("title\nname,coefficient\na,1\n\nb\n", "line 5: the coefficient is missing"),
    ("coefficient" + ",a" * 5000 + "\n1", "line 1: the header is longer than the limit of 10,000 characters"),
    ("name,coefficient\n", "there is no row below the header on line 1"),
    ("name,coefficient\na,-1\n", "line 2: coefficient: must be at least 0"),
    ("name,coefficient\na,5 min\n", "line 2: coefficient: '5 min' is not a number"),
    ('name,coefficient,note\na,1,"old\nb,2,\n', "line 2: a quotation mark is opened and never closed"),
    ("name,coefficient\na,1\nTotal:,1\n", "line 3: 'Total:' looks like a sum"),
    *((f"name,coefficient\na,1\nb,1\n{sum_},2\n", f"line 4: '{sum_}' looks like") for sum_ in ("SUM", "Grand total")),
    ("name,coefficient,,note\na,1,5\n", "line 2: more cells than the header has"),
    ("name,coefficient\na," + "1" * 200_000, "line 2: coefficient: '111111111111111111111111111111111111... is longer"),
    ("coefficient\n" + "1\n" * 100_001, "more than the limit of 100000 resources"),
    ("coefficient\n" + "\n" * 500_000, "too many lines"),
]


@pytest.mark.parametrize(("text", "message"), REFUSED, ids=[message for _, message in REFUSED])
def test_refusals(read_resources, text, message):
    with pytest.raises(InputError, match="csv: " + re.escape(message)):
        read_resources(text)
