"""One certificate as a theorem in Coq: writing its file, and having Coq check and audit it.

Only `statement` has to be right. The tree and the scale are evidence, which Coq's own checker accepts or not.
"""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from verify import checker
from verify.coq import checking
from verify.coq.checking import CoqResult, CoqTheorem

Tree = Sequence[Sequence[Any]]  # the nodes in preorder, as a certificate has them

THEOREM = CoqTheorem("certified", "Answer", "stated", stated_in="Answer")

_AXES = {"M": "AxisM", "p": "AxisP", "q": "AxisQ", "X": "AxisX", "Y": "AxisY"}
_LONGEST_LIST = 500  # Coq reads a list by recursion, so a longer one is written in pieces

# The checker is imported after the statement, so none of its names can occur there.
_FILE = """(* From equicert check --coq. With equicert's proofs built in FOLDER, run coqc -Q FOLDER Equicert on it. *)
From Coq Require Import ZArith QArith List.
From Equicert Require Import Statements.
Import ListNotations.

{statement}

From Equicert Require Import Checker Certificates.
Local Open Scope Z_scope.

Definition scale : Z := {scale}.
Definition tree : list node := {tree}.

Theorem certified : stated.
Proof. apply ({theorem}). vm_cast_no_check (eq_refl true). Qed.
"""


class Certificate:
    """What a certificate says, read by the stand-alone checker's own reader."""

    def __init__(self, document: Any) -> None:
        stated = checker.read_stated(document)
        self.game, self.value, self.additive = stated.game, stated.value, stated.additive
        self.loads, _ = checker.read_profile(document, stated.game)
        self.has_groups = "groups" in document["game"]
        self.optimal = stated.claim != "equilibrium"
        self.needs_tree = stated.needs_argument
        self.ruled_out = checker.read_number(document["rules_out"], "rules_out") if "rules_out" in document else None

    def not_covered(self) -> str | None:
        """What Coq's checker does not cover in this certificate, if anything."""
        if self.has_groups:
            return "a game with groups"
        if any(isinstance(number, checker.Cubic) for number in (*self._numbers(), self.value, self.ruled_out)):
            return "numbers in K, which are not rational"
        return None

    def statement(self) -> str:
        """The definitions that say what is proved, in the certificate's own numbers and the words of Statements.v."""
        letter = "epsilon" if self.additive else "alpha"
        parts = {"reached given": f"the least {letter} at which the loads are an equilibrium is the_value"}
        if self.optimal:
            parts["optimal given"] = f"no profile is an equilibrium at a smaller {letter}"
        if self.ruled_out is not None:
            parts[f"ruled_out given ({_fraction(self.ruled_out)})"] = f"none is an equilibrium at this {letter}"
        curves = _list([_curve(curve) for curve in self.game.costs], "\n    ")
        stated = "\n  /\\ ".join(f"{part}  (* {meaning} *)" for part, meaning in parts.items())
        return "\n".join(
            [
                "Definition given : answer := {|",
                f"  the_players := {_whole(self.game.players)};",
                f"  the_curves := {curves}%Q;",
                f"  the_budget := {_fraction(self.game.budget)};",
                f"  the_loads := {_list([_whole(load) for load in self.loads])}%Z;",
                f"  the_measure := {'Gain' if self.additive else 'Factor'};",
                f"  the_value := {_fraction(self.value)} |}}.",
                f"Definition stated : Prop :=\n  {stated}.",
            ]
        )

    def source(self, tree: Tree) -> str:
        """A Coq file that proves the statement, if the loads reach the value and the tree is right."""
        if self.ruled_out is not None:
            theorem = "none_exists given _ (scale, tree)"
        elif self.optimal:
            theorem = "boxes_sound given (scale, tree)"
        else:
            theorem = "loads_sound given scale"
        scale = math.lcm(*{number.denominator for number in self._numbers()})
        nodes = _list([_node(node) for node in tree], "\n  ")
        return _FILE.format(statement=self.statement(), scale=hex(scale), tree=nodes, theorem=theorem)

    def _numbers(self) -> Iterator[Any]:
        yield self.game.budget
        for curve in self.game.costs:
            yield from curve.numbers


def prove(source: str, *, timeout: float = 600) -> CoqResult:
    """Build the checker and this file from their sources. The result has one claim, under the theorem's name."""
    files = checking.read_sources(checking.SOURCES) | {THEOREM.module: source}
    return checking.check_files(files, {THEOREM.name: (THEOREM,)}, timeout=timeout)


def _whole(number: int) -> str:
    return str(Decimal(number))  # `str` refuses an integer of several thousand digits


def _fraction(number: Fraction) -> str:
    if number.denominator == 1:
        return _whole(number.numerator)
    return f"{_whole(number.numerator)} # {_whole(number.denominator)}"


def _list(entries: Sequence[str], line_break: str = "") -> str:
    if len(entries) > _LONGEST_LIST:
        starts = range(0, len(entries), _LONGEST_LIST)
        return f"(concat {_list([_list(entries[at : at + _LONGEST_LIST], line_break) for at in starts])})"
    separator = f";{line_break}" if line_break else "; "
    return f"[{line_break}{separator.join(entries)}]"


def _curve(curve: checker.Curve) -> str:
    return f"{'Values' if curve.listed else 'Polynomial'} {_list([_fraction(number) for number in curve.numbers])}"


def _node(node: Sequence[Any]) -> str:
    """In hexadecimal, which Coq reads much faster."""
    if isinstance(node[0], str):
        return f"Split {_AXES[node[0]]} ({hex(node[1])})"
    return " ".join(["Leaf", *(f"({hex(weight)})" for weight in node)])
