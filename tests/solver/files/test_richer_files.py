"""Curves and groups in files, and the warning about what a file holds in vain."""

import json
import re

import pytest

from solver import Game, InputError, read_games
from solver.files.gambit import normal_form

GAME = Game(3, costs=["1.5*x^2 + 1000", [0, 1, 4]], budget=6, names=["north", "south"])
FORMULA = "free_flow*(1 + 0.15*(x/Capacity)^4)"
LINEAR = {"players": 3, "coefficients": [1, 2], "budget": 6}


@pytest.fixture
def read(tmp_path):
    def run(name, text, **options):
        (tmp_path / name).write_text(text if isinstance(text, str) else json.dumps(text), encoding="utf-8")
        return read_games(tmp_path / name, players=3, budget=6, **options)

    return run


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", 'name,cost\nnorth,1.5*x^2 + 1000\nsouth,"[0, 1, 4]"\n'),
        ("a.txt", "Costs\n\nResource;Cost;Note\nnorth;1,5*x^2 + 1.000;steep\nsouth;[0,1,4];\n"),
        ("a.tsv", "cost\tname\n3/2*x**2 + 1 000\tnorth\n[0, 1, 4]\tsouth\n"),
        ("a.txt", 'names = ["north", "south"]\ncosts = ["1.5*x^2 + 1e3", [0, 1.0, 4]]\ngroup = "A"\n'),
    ],
)
def test_costs_as_people_write_them(read, name, text):
    assert read(name, text) == [GAME]


def test_groups_in_toml(read):
    text = 'coefficients = [1, 2]\n[[groups]]\nname = "all"\nPlayers = 3\nresources = ["r2"]\n'
    assert read("a.toml", text) == [Game(**LINEAR, groups=[{"players": 3, "resources": ["r2"]}])]


def test_a_formula_in_the_columns(read):
    (game,) = read("a.csv", "Roads\nname;Free flow;capacity\na;1,5;2.000\nb;2;1 000\n", cost=FORMULA)
    costs = ["1.5*(1 + 0.15*(x/2000)^4)", "2*(1 + 0.15*(x/1000)^4)"]
    assert game == Game(3, costs=costs, budget=6, names=["a", "b"])


@pytest.mark.parametrize(
    ("text", "formula", "message"),
    [
        ("name,cost\na,x\nb,5-x\n", None, "line 3: cost: has the negative coefficient -1"),
        ('name,cost\na,"[1, 2]"\n', None, "line 2: cost: the list is too short"),
        ("name,cost\na,\n", None, "line 2: the cost is missing"),
        ("name,cost,\na,0,5*x\n", None, "line 2: more cells than the header has"),
        ("name;cost\na;x/2.500\n", None, "line 2: cost '2.500' is ambiguous"),
        ("name;cost\na;0,5*x + 0.25\n", None, "has another decimal mark"),
        ("name,cots\na,x\n", None, "line 1: unknown column 'cots'; did you mean 'cost'?"),
        ("name,minutes\na,1\n", None, "for a formula in other columns, give --cost"),
        ("free_flow,capacty\n1,2\n", FORMULA, "unknown column 'Capacity'; did you mean 'capacty'?"),
        ("free_flow,lanes\n1,2\n", FORMULA, "column 'Capacity'; the header has 'free_flow', 'lanes'"),
        ("free_flow,capacity\n1,0\n", FORMULA, f"line 2: cost: {FORMULA!r} divides by zero"),
        ("free_flow,capacity\n1,wide\n", FORMULA, "line 2: capacity: 'wide' is not a number"),
        ("free_flow,capacity\n1,2\n", "x^2", "cost: 'x^2' names no column"),
    ],
)
def test_bad_tables(read, text, formula, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read("a.csv", text, cost=formula)


def test_a_misspelt_key_does_not_change_the_game(read):
    with pytest.raises(InputError, match="unknown key 'group'; did you mean 'groups'"):
        read("a.json", LINEAR | {"group": [{"players": 3, "resources": ["r1"]}]})
    with pytest.raises(InputError, match="--cost is a formula in the columns of a table"):
        read("a.json", LINEAR, cost="a*x")


@pytest.mark.parametrize(
    ("name", "text", "parts"),
    [
        ("a.csv", "name,coefficient,constant,note\na,0,100,flat\n", "the column 'constant'"),
        ("a.csv", "coefficient,cost,Toll,\n1,x^2,€2,\n2,x,,\n", "the column 'cost', the column 'Toll'"),
        ("a.csv", "Roads in 2024\nbudget,9\nname,coefficient\na,1\n", "line 2, above the header"),
        ("a.csv", ",name,coefficient\n0,a,1\n", "column 1"),
        ("a.json", LINEAR | {"weights": [1, 2.5], "note": "text", "open": True}, "the key 'weights'"),
        ("a.toml", "coefficients = [1]\n[extra]\ntoll = 0.5\n", "the key 'extra'"),
        ("a.jsonl", f"{json.dumps(LINEAR | {'best': '7/6'})}\n" * 3, "the key 'best'"),
        ("a.json", {"costs": [[0, 1, 2, 4]]}, "the lists of costs beyond load 3 (a list starts at load 1)"),
        (
            "a.json",
            LINEAR | {"groups": [{"players": 3, "resources": ["r1"], "weight": 2}]},
            "the key 'weight' of a group",
        ),
    ],
)
def test_ignored_numbers_are_named_once(read, name, text, parts):
    with pytest.warns(UserWarning) as caught:
        read(name, text)
    assert [str(each.message).partition(f"{name}: ")[2] for each in caught] == [f"numbers are ignored in {parts}"]


def test_a_normal_form_gives_each_player_her_groups_resources():
    groups = [{"players": 1, "resources": ["r1", "r3"]}, {"players": 1, "resources": ["r1", "r2", "r3"]}]
    lines = normal_form(Game(2, costs=["x^2", 5, [7, 9]], budget=2, groups=groups)).splitlines()
    assert lines[1] == '{ { "r1" "r3" } { "r1" "r2" "r3" } }'
    assert lines[3:] == ["-6 -6", "-8 -2", "-2 -6", "-8 -6", "-2 -8", "-11 -11"]
