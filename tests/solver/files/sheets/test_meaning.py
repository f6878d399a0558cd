"""A sheet is read as its author meant it, or refused, or a warning says what is doubtful."""

import re

import pytest

from solver import Game, InputError

BPR = "t*(1+0.15*(x/cap)^4)"
ROADS = ["10*(1+0.15*(x/1500)^4)", "12*(1+0.15*(x/2000)^4)"]


@pytest.mark.parametrize(
    ("text", "formula", "names"),
    [
        ("road,t,cap⏎a,10,1500⏎b,12,2000", BPR, "ab"),
        ("t,cap,Straße⏎10,1500,a⏎12,2000,b", BPR, "ab"),
        (",t,cap⏎a,10,1500⏎b,12,2000", BPR, "ab"),
        ("Link ID,t,cap⏎7,10,1500⏎9,12,2000", BPR, "79"),
        ("t,cap,note⏎10,1500,steep⏎12,2000,flat", BPR, None),
        ("source,target,t,cap⏎A,B,10,1500⏎A,B,12,2000", BPR, None),
        ("From,To,road,t,cap⏎A,B,a,10,1500⏎,,b,12,2000", BPR, "ab"),
        ("Time (min),Cap [veh/h]⏎10,1500⏎12,2000", "time*(1+0.15*(x/cap)^4)", None),
        ("Time (min),Time (h),cap⏎10,,1500⏎12,,2000", "time_min*(1+0.15*(x/cap)^4)", None),
        ("t,b,cap⏎10,15%,1500⏎12,15 %,=4000/2", "=t*(1+b*(x/cap)^4)", None),
        ("t;b (%);cap⏎10;15,0%;1.500⏎12;15%;2 000", "t*(100%+b*(x/cap)^4)", None),
        ("name,cost⏎a,=10*(1+15%*(x/1500)^4)⏎b,12*(1+0.15*(x/2000)^4)", None, "ab"),
        pytest.param(f"t,cap,note⏎10,1500,{'long ' * 50_000}⏎12,2000,", BPR, None, id="a long unused cell"),
    ],
)
def test_read_without_a_word(sheet, text, formula, names):
    assert sheet(text, formula) == (Game(2, costs=ROADS, budget=6, names=names and list(names)), "")


@pytest.mark.parametrize(
    ("text", "costs"),
    [
        ("coefficient⏎K/2-1/4⏎3/4⏎1/2000⏎1e-3⏎=5-3", ["(K/2-1/4)*x", "3/4*x", "x/2000", "x/1000", "2*x"]),
        pytest.param("cost⏎" + "1 - 1 + " * 400 + "x⏎9" + " - 0 " * 700 + "+ x", ["x", "x + 9"], id="long differences"),
        ("name,coefficient⏎a,1⏎b,2⏎c,3", ["x", "2*x", "3*x"]),
        ("name,coefficient⏎Tom,1⏎Ann,2⏎Sumner,7", ["x", "2*x", "7*x"]),
        ("name;cost⏎a;[1.5, 2.5]⏎b;0,5*x", [[1.5, 2.5], "x/2"]),
        ("name;cost⏎a;[1.125, 2.5]⏎b;x", [[1.125, 2.5], "x"]),
        ("name;cost⏎a;[1,5, 2,5]⏎b;0,5*x", [[1.5, 2.5], "x/2"]),
        ('name;cost⏎a;"[1,5; 1.200]"⏎b;1.100*x', [[1.5, 1200], "1100*x"]),
        ('name,cost⏎a,"[50%, 1 200]"', [[0.5, 1200]]),
    ],
)
def test_cells(sheet, text, costs):
    game, warned = sheet(text)
    assert (game.costs, warned) == (Game(2, costs=costs, budget=6).costs, "")


def test_the_decimal_mark_can_be_given(sheet):
    text = "name;cost⏎a;[1.200, 1.500]⏎b;1.100*x"
    assert sheet(text, decimal=",").game.costs == Game(2, costs=[[1200, 1500], "1100*x"], budget=6).costs
    assert sheet(text, decimal=".").game.costs == Game(2, costs=[[1.2, 1.5], "1.1*x"], budget=6).costs
    assert sheet("coefficient⏎1,5⏎2", decimal=",").game.coefficients == (1.5, 2)
    with pytest.raises(InputError, match=r"'0,5' does not have the decimal mark '\.' of --decimal"):
        sheet(f"{text} + 0,5", decimal=".")


def test_a_long_list_in_a_cell(sheet):
    values = [load * load for load in range(1, 30_001)]
    assert sheet(f'cost⏎"{values}"', players=30_000).game == Game(30_000, costs=[values], budget=6)


@pytest.mark.parametrize(
    ("cell", "kind"),
    [
        *((cell, "a range") for cell in ("1800-2000", "1800 – 2000", "1.5-2", "10-20%", "5 to 7", "1 800-2 000")),
        *((cell, "a date") for cell in ("2024-03-01", "1/3/24", "1.3.2024", "01/03", "1-Mar", "Mar-24", "0:12:00")),
        ("(5)", "an accountant's negative number"),
        ("3 141/1000", "a whole number and a fraction"),
    ],
)
def test_what_only_looks_like_arithmetic(sheet, cell, kind):
    for text, formula in (("t,cap⏎1,{}", BPR), ("coefficient⏎{}", None), ("cost⏎{}", None), ('cost⏎"[0, {}]"', None)):
        with pytest.raises(InputError, match=f"line 2: .* {re.escape(repr(cell))} is ambiguous: it looks like {kind}"):
            sheet(text.format(cell), formula)


@pytest.mark.parametrize(
    ("text", "formula", "message"),
    [
        ("road,t,cap⏎a,10,1500⏎b,12,2000⏎Total,22,3500", BPR, "line 4: 'Total' looks like a sum"),
        ("road,t,cap⏎Total,22,3500⏎a,10,1500⏎b,12,2000", BPR, "line 2: 'Total' looks like a sum"),
        ("road,t,cap⏎a,10,1500⏎b,12,2000⏎North total,11,3500⏎c,9,900", BPR, "line 4: 'North total' looks like"),
        ("road,t,cap⏎a,10,1500⏎b,12,2000⏎Summe,,3500⏎c,9,900", BPR, "line 4: 'Summe' looks like"),
        ("road,t,cap⏎a,10,1500⏎b,12,2000⏎Average,11,1750", BPR, "line 4: 'Average' looks like"),
        ("road,t,cap⏎a,10,1500⏎b,12,2000⏎,22,3500", BPR, "line 4: the row without a name looks like a sum"),
        (",name,t,cap⏎1,a,10,1500⏎2,b,12,2000⏎Total,,11,3500", BPR, "line 4: 'Total' looks like"),
        ("from,to,t,cap⏎A,B,10,1500⏎B,C,12,2000⏎A,C,25,2000", BPR, "this is a network, and routes are not modelled"),
        ("init_node,Term node,coefficient⏎1,2,1⏎2,1,1", None, "line 2 joins '1' to '2', but line 3 joins '2' to '1'"),
        ("name;cost⏎a;[1.200, 1.500]⏎b;1.100*x + 0,5", None, "line 2: cost[0] '1.200' is ambiguous"),
        ("name;cost⏎a;[1.5, 2]⏎b;1,500*x", None, "line 3: cost '1,500' is ambiguous"),
        ("name;cost⏎a;[1,5, 6,7]", None, "part the list's values with semicolons"),
        ("t\tcap\tkm⏎1\t1.500\t2,5", BPR, "line 2: cap '1.500' is ambiguous; write 1500 or 1.5000"),
        ("t,cap⏎1,2", "t*POWER(x/cap,4)", "calls 'POWER', but functions are not supported"),
        ("t,cap⏎1,2", "t*sqrt(x)", "calls 'sqrt', but functions are not supported"),
        ("t,cap⏎1,2", "t*0,15*x", "its decimal mark is the point"),
        ("t,cap⏎1,2", "=t*x^2^2", "is ambiguous, as spreadsheets read"),
        ("t,cap⏎1,2", "t*X", "unknown column 'X'; the load is a small x"),
        ("minutes,cap⏎1,2", "minute+x/cap", "unknown column 'minute'; did you mean 'minutes'?"),
        ("Time (min),Time (h)⏎1,2", "time*x", "'time' may mean the column 'Time (min)' or 'Time (h)'"),
        ("t,cap⏎1,2⏎3,0", BPR, "divides by zero (with t = 3, cap = 0)"),
        ("t,cap⏎1,-1", "t+x/cap", "(with t = 1, cap = -1)"),
        ("cost⏎5*(x-1)", None, "has the negative constant -5 when multiplied out, which a polynomial cost may not"),
    ],
)
def test_refused(sheet, text, formula, message):
    with pytest.raises(InputError, match=re.escape(message)):
        sheet(text, formula)


@pytest.mark.parametrize(
    ("text", "formula", "warning"),
    [
        ("t,cap,flow⏎10,1500,900", "t*(1+0.15*(flow/cap)^4)", "no cost depends on the load, as --cost has no x"),
        ("name,cost⏎a,5⏎b,7", None, "no cost depends on the load x; for costs a*x, call the column 'coefficient'"),
        ("t,cap⏎10,1500⏎12,-1", BPR, "line 3: cap is negative ('-1'); it is used as a number"),
        ("t\tcap⏎10\t1.500", BPR, "line 2: cap '1.500' is read as a decimal, not as 1500"),
        ("t,b (%)⏎10,15", "t+b*x", "the unit of the column 'b (%)' is not applied: '15' is read as it stands"),
        ("t,K⏎10,15", "t+K*x", "K in --cost is the constant"),
        ("t,cap⏎10,1500⏎12,2000⏎22,3500", BPR, "line 4 is read as a resource, though it is the sum of the rows above"),
        ("name,coefficient⏎Shell,1⏎Total,5⏎Esso,2", None, "line 3 is read as a resource, though it is called 'Total'"),
        ("name,coefficient⏎a,1⏎budget,5", None, "line 3 is read as a resource, though it is called 'budget'"),
        ("u,v,coefficient⏎1,2,1⏎2,3,1", None, "the rows look like the links of a network"),
        ("de,à,coefficient⏎A,B,1⏎B,C,1", None, "the rows look like the links of a network"),
        ("link,coefficient⏎A-B,1⏎B-C,1", None, "the rows look like the links of a network"),
        ('name,coefficient,note⏎a,1,"⏎b,2,"⏎c,4,', None, "lines 2 to 3 are read as one row"),
    ],
)
def test_warned(sheet, text, formula, warning):
    assert sheet(text, formula).warned.startswith(warning)


def test_blank_and_repeated_names(sheet):
    game, warned = sheet("name,coefficient⏎a,1⏎,2⏎a,4⏎r2,8⏎a,16")
    assert (game.names, game.coefficients) == (("a", "r2'", "a (2)", "r2", "a (3)"), (1, 2, 4, 8, 16))
    assert warned == """line 3 is called "r2'", as its name is blank; 2 more rows are renamed"""


def test_lists_past_the_limit_are_refused_before_they_are_read(sheet):
    with pytest.raises(InputError, match="more than the limit of 1,000,000 values"):
        sheet("cost" + "⏎[1]" * 11, players=100_000)
