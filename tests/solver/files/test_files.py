import io
import json
import re
import sys
from fractions import Fraction

import pytest

from solver import Game, InputError, K, read_games
from solver.files.games import game_document, game_from
from solver.files.syntax import parse_json

GAME = Game(5, [0, 2, 5], 6)
JSON = '{"players": 5, "coefficients": [0, 2, 5], "budget": 6}'
TOML = "players = 5\ncoefficients = [0, 2.0, '5']  # [[[[\nbudget = 6_0e-1\n"


@pytest.fixture
def read(tmp_path):
    def run(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_games(tmp_path / name, **options)

    return run


@pytest.mark.parametrize(
    ("name", "text", "count"),
    [
        ("a.json", JSON, 1),
        (
            "a.JSON",
            JSON.replace("players", " Players").replace("6}", '6.0, "name": "x", "plan": "A", "note": "[[[[["}'),
            1,
        ),
        ("a.toml", TOML, 1),
        ("a.jsonl", f"{JSON}\r\n\r\n{JSON}\r\n", 2),
        ("a.ndjson", f"{JSON}\r{JSON}", 2),
        ("a.txt", " " + JSON.replace(",", ",\n"), 1),
        ("a.txt", f"{JSON} \n{JSON}", 2),
        ("a.txt", TOML.title(), 1),
        ("a.json", JSON + "\x1a", 1),
    ],
)
def test_kinds_of_file(read, name, text, count):
    assert read(name, text) == [GAME] * count


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_byte_order_marks(read, encoding):
    assert read("a.json", ("\ufeff" + JSON).encode(encoding)) == [GAME]


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf_16_without_a_mark(read, encoding):
    assert read("a.toml", TOML.encode(encoding)) == [GAME]


def test_legacy_code_pages(read):
    text = "name,coefficient\nŁódź,1\n"
    assert read("a.csv", text.encode("cp1250"), players=1, budget=1, encoding="cp1250")[0].names == ("Łódź",)
    with pytest.warns(UserWarning, match="^line 2 is not UTF-8; read as Windows-1252"):
        assert read("a.dat", "Name,Coefficient\nSüd,1\n".encode("cp1252"), players=1, budget=1)[0].names == ("Süd",)
    with pytest.raises(InputError, match="line 2 is not valid ascii"):
        read("a.csv", text, encoding="ascii")
    with pytest.raises(InputError, match="'rot13' is not a known text encoding"):
        read("a.csv", text, encoding="rot13")


def test_decimals_are_exact_and_options_replace_the_files_values(read):
    text = '{"players": 5, "coefficients": [0.1000000000000000000001, "K/2"], "budget": 1%s}' % ("0" * 150)
    assert read("a.json", text) == [Game(5, [Fraction(10**21 + 1, 10**22), K / 2], 10**150)]
    assert read("a.toml", TOML.replace("2.0", "0.1000000000000000000001"))[0].coefficients[1] > Fraction(1, 10)
    for name in ("a.json", "a.jsonl"):
        assert read(name, JSON, players=7, budget="1/2") == [Game(7, [0, 2, 5], "1/2")]


def test_a_document_reads_back():
    game = Game(3, ["1/2", "K", 4], 2, names=["a", "b", "c"])
    document = {"players": 3, "coefficients": ["1/2", "K", 4], "budget": 2, "names": ["a", "b", "c"]}
    assert game_document(game) == document
    assert game_from(document) == game
    assert game_document(GAME) == json.loads(JSON)


REFUSED = [
    ("a.json", " \n", "the file is empty"),
    ("a.json", "[1]", "a game is an object with the keys players, coefficients, budget, not [1]"),
    ("a.json", JSON[:-1], "not valid JSON at column 54: Expecting"),
    ("a.txt", "north,1\nsouth,2\n", "the format is not recognised; a game file is JSON, JSON Lines, TOML, or a table"),
    ("a.tntp", "~ cost\n", "this is a road network in TNTP format, and routes are not modelled; a game file is"),
    ("a.txt", "<NUMBER OF ZONES> 24\n", "this is a road network"),
    ("a.csv", "name,coefficient\nSüd,1\nN".encode() + b"\xe9,2\n", "line 3 is not valid UTF-8; mend that line"),
    ("a.jsonl", f"{JSON}\n\n{{", "line 3: not valid JSON"),
    ("a.ndjson", f"{JSON}\r\n\r\n[", "line 3: not valid JSON"),
    ("a.jsonl", "{", "line 1: not valid JSON"),
    ("a.json", "coefficient\n1", "not valid JSON"),
    ("a.json", f"X{JSON}", "not valid JSON"),
    ("a.json", f"{JSON}X", "not valid JSON"),
    *((name, "a\n1\n", "no header") for name in ("a.csv", "a.tsv")),
    ("a.json", "[[]" * 33, "brackets are nested"),
    ("a.json", JSON.replace("budget", "budgte"), "unknown key 'budgte'; did you mean 'budget'?"),
    ("a.json", JSON.replace("}", ', "name": ["a"]}'), "unknown key 'name'; did you mean 'names'?"),
    ("a.toml", TOML.replace("coefficients", "coeficients"), "unknown key 'coeficients'; did you mean"),
    ("a.json", '{"players": 5, "budget": 1}', "coefficients: the key is missing; the file has ['players', 'budget']"),
    ("a.json", JSON.replace("}", ', "budget": 7}'), "the key 'budget' occurs twice"),
    ("a.json", JSON.replace("}", ', "Budget": 7}'), "budget: the key occurs twice"),
    ("a.json", JSON.replace("6", "NaN"), "budget: 'NaN' is not finite"),
    ("a.toml", TOML.replace("6_0e-1", "inf"), "budget: 'inf' is not finite"),
    ("a.json", JSON.replace("6", "1e999999999"), "budget: '1e999999999' has an exponent beyond"),
    ("a.json", JSON.replace("6", "9" * 10_000), "budget: '999"),
    ("a.toml", TOML.replace("6_0e-1", "9" * 10_000), "not valid TOML"),
    ("a.toml", "players = ", "not valid TOML: Invalid value"),
    ("a.json", "[" * 10_000, "brackets are nested more than 32 deep"),
    ("a.json", "[" * 32 + "]" * 32, "a game is an object"),
    ("a.json", "[" * 33 + "]" * 33, "brackets are nested"),
    ("a.toml", "a = " + "{" * 10_000, "brackets are nested"),
    ("a.toml", "a." * 10_000 + "a = 1", "keys are nested more than 32 deep"),
    ("a.json", "[" + "0," * 300_000 + "0]", "too many entries"),
    ("a.json", "[]" * 60_000, "too many entries"),
    ("a.json", " " * (16 * 2**20 + 1), "the file is larger than the limit of 16 MiB"),
    ("a.csv", b"PK\x03\x04", "the workbook cannot be read (BadZipFile"),
    ("a.csv", b"\xd0\xcf\x11\xe0", "this is a workbook"),
    ("a.json", b"\n\n\x81", "line 3 is not valid UTF-8"),
    ("a.tsv", "coefficient\n1\n", "a CSV file lists only the resources; also give --players and --budget"),
]


@pytest.mark.parametrize(("name", "content", "message"), REFUSED, ids=[message for *_, message in REFUSED])
def test_refusals(read, name, content, message):
    with pytest.raises(InputError, match=re.escape(f"{name}: {message}")):
        read(name, content)


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match=r"nothing\.json: cannot read the file: No such file"):
        read_games(tmp_path / "nothing.json")


def test_standard_input(monkeypatch):
    def read(text):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(text.encode())))
        return read_games("-")

    assert read(JSON.ljust(16 * 2**20)) == [GAME]
    with pytest.raises(InputError, match=r"^standard input: the file is larger"):
        read(JSON.ljust(16 * 2**20 + 1))


def test_the_most_resources_with_names():
    document = {"players": 1, "coefficients": [1] * 100_000, "budget": 1, "names": [*map(str, range(100_000))]}
    assert parse_json(json.dumps(document)) == document
