"""A random game, written in a random dialect and with clutter, is read as that game or refused."""

import csv
import io
import random
import re
from collections import Counter
from decimal import Decimal

import openpyxl

from solver import Game, InputError

PLAYERS = 3
FORMULA = "time*(1 + b*(x/cap)^4)"


class Writer:
    """One author's habits. A delimiter of None stands for a workbook."""

    def __init__(self, seed):
        self.dice = dice = random.Random(seed)
        self.delimiter = dice.choice([",", ",", ";", ";", "\t", "|", None])
        self.mark = dice.choice(".,")
        self.thousands = dice.choice(["", "", "," if self.mark == "." else ".", " ", "'"])
        self.spoiled = False  # whether the sheet holds something that is no game

    def chance(self, share):
        return self.dice.random() < share

    def amount(self):
        return Decimal(self.dice.randint(1, self.dice.choice([30, 3000, 3_000_000]))) / 10 ** self.dice.choice(
            [0, 0, 1, 3]
        )

    def text(self, number):
        return f"{number:,f}".translate({ord(","): self.thousands, ord("."): self.mark})

    def cell(self, number):
        if self.chance(0.01):
            self.spoiled = True
            return self.dice.choice([f"{self.text(number + 5)}-{self.text(number)}", "1/3/2024", "2024-03-01", "(7)"])
        if self.delimiter is None and self.chance(0.8):
            return float(number)
        return f"{self.text((number * 100).normalize())}%" if self.chance(0.1) else self.text(number)

    def resource(self, kind):
        """Its cost, its cells, and the numbers that a row of sums would add up."""
        a, b, c = sorted(self.amount() for _ in range(3))
        if kind == "coefficient":
            return f"{a}*x", [self.cell(a)], [a]
        if kind == "formula":
            return f"{b}*(1 + {a}*(x/{c})^4)", [*map(self.cell, (b, a, c))], [b, a, c]
        if self.chance(0.5):
            start = "=" if self.delimiter and self.chance(0.2) else ""
            return f"{a}*x^2 + {b}", [f"{start}{self.text(a)}*x^2 + {self.text(b)}"], [b]
        return [a, b, c], [f"[{self.dice.choice([', ', '; ', ';']).join(map(self.text, (a, b, c)))}]"], [c]

    def table(self, kind):
        """The costs, the labels, and the rows."""
        dice = self.dice
        costs, cells, numbers = zip(*(self.resource(kind) for _ in range(dice.randint(2, 5))), strict=True)
        labels = dice.sample(["north", "Süd", "ring road", "A 7", "pass, old", 'the "bridge"', "Max"], len(costs))
        titles = ["time", "b", "cap"] if kind == "formula" else [kind]
        header = [dice.choice([title, title.upper(), f"{title.title()} (min)", f" {title} [h]"]) for title in titles]
        rows = [[dice.choice(["name", "Road", "Strecke", ""]), *header]]
        rows += [[label, *row] for label, row in zip(labels, cells, strict=True)]
        if self.chance(0.1):
            sums = [self.cell(sum(column)) for column in zip(*numbers, strict=True)]
            if kind == "cost":
                rows.append(["Total", *sums])
            else:
                rows.append([dice.choice(["Total", "SUM:", "Summe", "Total of all roads", ""]), *sums])
            self.spoiled = True
        return costs, labels, self.cluttered(rows)

    def cluttered(self, rows):
        dice = self.dice
        extras = []
        if self.chance(0.3):
            extras.append(["note", *(dice.choice(["", "steep; narrow", "see\nbelow"]) for _ in rows[1:])])
        if self.chance(0.3):
            extras.append(["km", *(self.text(self.amount()) for _ in rows[1:])])
        if self.chance(0.2):
            ends = [dice.choice("BBBBC") for _ in rows[1:]]
            self.spoiled |= len(set(ends)) > 1
            extras += [["From", *"A" * len(ends)], ["To", *ends]]
        columns = [*zip(*rows, strict=True), *extras]
        dice.shuffle(columns)
        rows = [list(row) for row in zip(*columns, strict=True)]
        for clutter in ([], [""] * len(columns), rows[0]):
            if self.chance(0.2):
                rows.insert(dice.randint(1, len(rows)), clutter)
        return dice.choice([[], [], [["Costs"], []], [["Survey", "spring 2024"]]]) + rows

    def saved(self, rows):
        if self.delimiter is None:
            book = openpyxl.Workbook()
            for row in rows:
                book.active.append(row)
            book.save(data := io.BytesIO())
            return data.getvalue()
        quoting, ending = self.dice.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]), self.dice.choice(["\n", "\r\n"])
        csv.writer(text := io.StringIO(), delimiter=self.delimiter, quoting=quoting, lineterminator=ending).writerows(
            rows
        )
        return self.dice.choice(["", "\ufeff"]) + text.getvalue()


def outcome(sheet, seed):
    writer = Writer(seed)
    kind = writer.dice.choice(["coefficient", "formula", "cost"])
    costs, labels, rows = writer.table(kind)
    content = writer.saved(rows)
    try:
        game, warned = sheet(content, FORMULA if kind == "formula" else None, PLAYERS)
    except InputError as error:
        assert writer.spoiled or re.search("is ambiguous|the cost falls", str(error)), (seed, rows, str(error))
        return "spoiled" if writer.spoiled else "ambiguous"
    if "is read as a decimal" in warned:  # such a file has the same bytes as one of another game
        game, warned = sheet(content, FORMULA if kind == "formula" else None, PLAYERS, decimal=writer.mark)
    assert not writer.spoiled, (seed, rows, warned)
    assert game == Game(PLAYERS, costs=costs, budget=6, names=labels), (seed, rows, warned)
    return "read"


def test_a_sheet_is_never_read_as_another_game(sheet):
    outcomes = Counter(outcome(sheet, seed) for seed in range(600))
    assert outcomes["read"] > 400 and outcomes["spoiled"] > 50 and outcomes["ambiguous"] > 5, outcomes
