"""`query` writes lowered formulas as standard SMT-LIB 2.6 text, and `Query` holds that text with what it would prove.

Arithmetic and logic keep their meaning. Everything else is an *unknown*: an application, a table's entry, or a
quantifier. It becomes a function or a constant that the provers know nothing about. So every game gives a model of the
query of its true formulas, and a query without a model has no game.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import NamedTuple

from proofs.logic.nodes import BINDERS, TABLES, Sort, subterms
from proofs.logic.statements import Statement
from proofs.logic.terms import Term

UNKNOWNS = frozenset(["apply", "at", *BINDERS])

_SPELLED = {"α": "alpha", "ε": "epsilon"}
_LONGEST_REPEATED = 40  # characters of a term that is written again instead of being named


@dataclass(frozen=True, eq=False)
class Query:
    """A script without its status line. `constants` gives the name in it of each unknown that has no argument there.

    If it is unsatisfiable and the `facts` are true, so is the statement that it `proves`.
    If it is satisfiable, the statement that it `refutes` is false; see irrational.py.
    """

    logic: str
    body: str
    constants: Mapping[Term, str] = field(default_factory=dict)
    assertions: Sequence[Term] = ()
    proves: Statement | None = None
    facts: frozenset[Statement] = frozenset()
    refutes: Statement | None = None

    @property
    def is_linear(self) -> bool:
        return "N" not in self.logic

    def text(self, status: str = "unknown") -> str:
        head = f"(set-info :smt-lib-version 2.6)\n(set-logic {self.logic})\n(set-info :status {status})\n"
        return f"{head}{self.body}(check-sat)\n"

    def value(self, unknown: Term, model: Mapping[str, str]) -> bool | int | Fraction:
        """Its value in a model of this query. Raises ValueError if that is irrational, or not of its sort."""
        text = model.get(self.constants.get(unknown, ""), "0")
        if unknown.sort == "Bool":
            return text == "True"
        return int(text) if unknown.sort == "Int" else Fraction(text)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


class _Call(NamedTuple):
    """An unknown as a function applied to numbers and truth values. Unknowns with one `function` share a name."""

    function: object
    arguments: tuple[Term, ...]
    sorts: tuple[Sort, ...]


@cache
def _call(term: Term) -> _Call:
    """SMT-LIB's functions take no tables. So a table selects the function, and so do the usual m, α and ε."""
    if term.op in BINDERS:
        return _Call(term, (), ())
    if term.op == "at":
        table, index = term.args
        return _Call(("at", table), (index,), ("Int",))
    symbol = term.data
    declared = (*symbol.parameters, *symbol.implicit)
    if not declared:  # a fold's function declares nothing, and takes its holes as they are
        declared = term.args
    selectors: list[Term | None] = []
    arguments: list[Term] = []
    sorts: list[Sort] = []
    for arg, usual in zip(term.args, declared, strict=True):
        is_as_usual = arg is usual and any(usual is each for each in symbol.implicit)
        if arg.sort in TABLES or is_as_usual:
            selectors.append(arg)
        else:
            selectors.append(None)
            arguments.append(arg)
            sorts.append(usual.sort)
    return _Call((symbol, *selectors), tuple(arguments), tuple(sorts))


def operands(term: Term) -> Sequence[Term]:
    """The arguments that a prover sees."""
    return _call(term).arguments if term.op in UNKNOWNS else term.args


def relaxed_operands(term: Term) -> Sequence[Term]:
    return () if term.op in UNKNOWNS else term.args


def query(
    assertions: Sequence[Term],
    *,
    relaxed: bool = False,
    proves: Statement | None = None,
    facts: frozenset[Statement] = frozenset(),
) -> Query:
    """If `relaxed`, every number is real and every unknown a constant of its own. That only adds models."""
    script = _Script(assertions, relaxed)
    return Query(script.logic(), "\n".join(script.lines) + "\n", script.constants, tuple(assertions), proves, facts)


class _Script:
    def __init__(self, assertions: Sequence[Term], relaxed: bool) -> None:
        parts = relaxed_operands if relaxed else operands
        self.operands = {term: parts(term) for term in subterms(assertions, parts)}  # each term after its operands
        self.unknowns = [term for term in self.operands if term.op in UNKNOWNS]
        # Without whole unknowns every number can be real, and the logic stays one that is decided completely.
        self.has_integers = not relaxed and any(term.sort == "Int" for term in self.unknowns)
        self.lines: list[str] = []
        self.constants: dict[Term, str] = {}
        self._names: dict[object, str] = {}
        self._taken: Counter[str] = Counter()
        self._text: dict[Term, str] = {}

        uses = Counter(operand for each in self.operands.values() for operand in each)
        for term in self.operands:
            if term.op != "const":
                text = self._written(term)
                is_worth_a_name = uses[term] > 1 and len(text) > _LONGEST_REPEATED
                self._text[term] = self._defined(text, self._sort(term.sort)) if is_worth_a_name else text
        self.lines += [f"(assert {self._as(term, 'Bool')})" for term in assertions]

    def _sort(self, sort: Sort) -> Sort:
        return "Real" if sort == "Int" and not self.has_integers else sort

    def _as(self, term: Term, sort: Sort) -> str:
        """The text of a term where one of this sort is expected."""
        if term.op == "const":
            return _literal(term.data, sort)
        if sort == "Real" and self._sort(term.sort) == "Int":
            return f"(to_real {self._text[term]})"
        return self._text[term]

    def _written(self, term: Term) -> str:
        args = self.operands[term]
        if term.op in UNKNOWNS:
            call = _call(term) if args else _Call(term, (), ())
            sorts = [self._sort(sort) for sort in call.sorts]
            name = self._declared(term, call.function, sorts)
        elif term.op == "ite":
            name, sorts = "ite", ["Bool", self._sort(term.sort), self._sort(term.sort)]
        else:
            name, sorts = term.op, [self._operand_sort(term)] * len(args)
        return f"({name} {' '.join(map(self._as, args, sorts))})" if args else name

    def _operand_sort(self, term: Term) -> Sort:
        """An operator takes operands of one sort, which is Real if any number in sight is."""
        if term.args[0].sort == "Bool":
            return "Bool"
        return "Real" if any(self._sort(each.sort) == "Real" for each in (term, *term.args)) else "Int"

    def _declared(self, term: Term, function: object, sorts: Sequence[Sort]) -> str:
        """Users' names stay names: they keep only plain characters, and get a prefix that no reserved word has."""
        key = (function, *sorts)
        if key not in self._names:
            stem = "v_" + re.sub(r"[^A-Za-z0-9_.]", "_", _label(term))
            self._taken[stem] += 1
            self._names[key] = stem if self._taken[stem] == 1 else f"{stem}!{self._taken[stem]}"
            self.lines.append(f"(declare-fun {self._names[key]} ({' '.join(sorts)}) {self._sort(term.sort)})")
            if not sorts:
                self.constants[term] = self._names[key]
        return self._names[key]

    def _defined(self, text: str, sort: Sort) -> str:
        name = f"t{len(self.lines)}"
        self.lines.append(f"(define-fun {name} () {sort} {text})")
        return name

    def logic(self) -> str:
        """The narrowest standard one."""
        has_functions = any(self.operands[term] for term in self.unknowns)
        has_products = any(term.op == "*" and term.args[0].op != "const" for term in self.operands)
        takes_reals = any("Real" in _call(term).sorts for term in self.unknowns)
        if not self.has_integers:
            numbers = "RA"
        elif takes_reals or any(term.sort == "Real" for term in self.operands):
            numbers = "IRA"
        else:
            numbers = "IA"
        arithmetic = ("N" if has_products else "L") + numbers
        if not has_functions:
            return f"QF_{arithmetic}"
        return f"AUF{arithmetic}" if numbers == "IRA" else f"QF_UF{arithmetic}"  # no standard logic is QF_UFLIRA


def _label(term: Term) -> str:
    """Such as x.top, for a reader of the query."""
    if term.op in BINDERS:
        return term.op
    words = [_label(arg) for arg in term.args if arg.sort in TABLES][:1]
    if term.op == "apply":
        words.append(_SPELLED.get(term.data.name, term.data.name))
    return ".".join(words)[:40]


def _literal(value: bool | int | Fraction, sort: Sort) -> str:
    if sort == "Bool":
        return "true" if value else "false"
    size = abs(Fraction(value))
    text = f"{size.numerator}.0" if sort == "Real" else str(size)
    if size.denominator != 1:
        text = f"(/ {text} {size.denominator}.0)"
    return f"(- {text})" if value < 0 else text
