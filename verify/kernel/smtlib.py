"""Lowered formulas as standard SMT-LIB 2.6 text. Whatever is not arithmetic or logic becomes an unknown function."""

import hashlib
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from itertools import compress

from proofs.logic.nodes import BINDERS, TABLES, Sort, subterms
from proofs.logic.statements import Statement
from proofs.logic.terms import Symbol, Term

_SPELLED = {"α": "alpha", "ε": "epsilon"}
_UNKNOWN = frozenset(["apply", "at", *BINDERS])


@dataclass(frozen=True, eq=False)
class Query:
    """A script without its status line. `constants` gives the name in it of each constant, to read a model by.

    If it is unsatisfiable and the `facts` are true, so is the statement that it `proves`.
    """

    logic: str
    body: str
    constants: Mapping[Symbol, str] = field(default_factory=dict)
    assertions: Sequence[Term] = ()
    proves: Statement | None = None
    facts: frozenset[Statement] = frozenset()

    def text(self, status: str = "unknown") -> str:
        head = f"(set-info :smt-lib-version 2.6)\n(set-logic {self.logic})\n(set-info :status {status})\n"
        return f"{head}{self.body}(check-sat)\n"

    def value(self, symbol: Symbol, model: Mapping[str, str]) -> bool | int | Fraction:
        """A constant's value in a model of this query. Raises ValueError if it is irrational."""
        text = model.get(self.constants.get(symbol, ""), "0")
        return text == "True" if symbol.sort == "Bool" else int(text) if symbol.sort == "Int" else Fraction(text)


@dataclass(frozen=True)
class Answer:
    status: str  # sat, unsat, unknown (which includes time-outs) or error
    reason: str = ""
    model: dict[str, str] = field(default_factory=dict)
    seconds: float = 0.0
    version: str = ""  # of the prover, on the machine that ran it; empty only if none was reached


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@cache
def _function(term: Term) -> tuple[object, tuple[Term, ...], tuple[Sort, ...]]:
    """An unknown as a function, its arguments and their sorts. Tables and the usual m, α and ε select the function."""
    if term.op in BINDERS:
        return term, (), ()
    declared = (*term.data.parameters, *term.data.implicit) if term.op == "apply" else ()
    pairs = list(zip(term.args, declared or term.args, strict=True))
    own = len(term.args) - len(term.data.implicit if declared else ())
    passed = [arg.sort not in TABLES and (i < own or arg is not usual) for i, (arg, usual) in enumerate(pairs)]
    key = (term.op, term.data, *(None if is_passed else arg for arg, is_passed in zip(term.args, passed, strict=True)))
    return key, tuple(compress(term.args, passed)), tuple(usual.sort for _, usual in compress(pairs, passed))


def operands(term: Term) -> Sequence[Term]:
    """The arguments that a prover sees."""
    return _function(term)[1] if term.op in _UNKNOWN else term.args


def query(
    assertions: Sequence[Term],
    *,
    relaxed: bool = False,
    proves: Statement | None = None,
    facts: frozenset[Statement] = frozenset(),
) -> Query:
    """If `relaxed`, every number is real and every application a constant of its own."""
    seen: dict[Term, Sequence[Term]] = {}

    def parts(term: Term) -> Sequence[Term]:
        return seen.setdefault(term, () if relaxed and term.op in _UNKNOWN else operands(term))

    terms = list(subterms(assertions, parts))
    uses = Counter(arg for term in terms for arg in seen[term])
    names: dict[object, str] = {}
    constants: dict[Symbol, str] = {}
    taken: Counter[str] = Counter()
    lines: list[str] = []
    text: dict[Term, str] = {}
    unknown = [term for term in terms if term.op in _UNKNOWN]
    # Without whole unknowns every number can be real, and the logic stays one that is decided completely.
    integers = not relaxed and any(term.sort == "Int" for term in unknown)

    def real(sort: Sort) -> Sort:
        return "Real" if sort == "Int" and not integers else sort

    def cast(term: Term, sort: Sort) -> str:
        if term.op == "const":
            return _literal(term.data, sort)
        return f"(to_real {text[term]})" if (real(term.sort), sort) == ("Int", "Real") else text[term]

    for term in terms:
        args = seen[term]
        if term.op == "const":
            continue
        if term.op in _UNKNOWN:
            head, _, domain = _function(term) if args else (term, (), ())
            sorts = [real(sort) for sort in domain]
            if (key := (head, *sorts)) not in names:
                # Users' names stay names: only plain characters, and a prefix that no reserved word has.
                base = "v_" + re.sub(r"[^A-Za-z0-9_.]", "_", _label(term))
                taken[base] += 1
                names[key] = base if taken[base] == 1 else f"{base}!{taken[base]}"
                lines.append(f"(declare-fun {names[key]} ({' '.join(sorts)}) {real(term.sort)})")
                constants.update([(term.data, names[key])] if term.op == "apply" and not term.args else [])
            name = names[key]
        elif term.op == "ite":
            name, sorts = "ite", ["Bool", real(term.sort), real(term.sort)]
        else:
            own = {real(each.sort) for each in (term, *args)}
            name, sorts = term.op, ["Real" if "Real" in own else "Int" if "Int" in own else "Bool"] * len(args)
        text[term] = f"({name} {' '.join(map(cast, args, sorts))})" if args else name
        if uses[term] > 1 and len(text[term]) > 40:
            lines.append(f"(define-fun t{len(lines)} () {real(term.sort)} {text[term]})")
            text[term] = f"t{len(lines) - 1}"
    lines += [f"(assert {cast(term, 'Bool')})" for term in assertions]
    functions = any(seen[term] for term in unknown)
    nonlinear = any(term.op == "*" and term.args[0].op != "const" for term in terms)
    reals = not integers or any(t.sort == "Real" or (t.op in _UNKNOWN and "Real" in _function(t)[2]) for t in terms)
    logic = f"{'UF' * functions}{'N' if nonlinear else 'L'}{'I' * integers}{'R' * reals}A"
    logic = "A" + logic if functions and integers and reals else "QF_" + logic  # no standard logic is QF_UFLIRA
    return Query(logic, "\n".join(lines) + "\n", constants, tuple(assertions), proves, facts)


def _label(term: Term) -> str:
    if term.op in BINDERS:
        return term.op
    tables = [_label(arg) for arg in term.args if arg.sort in TABLES]
    return ".".join([*tables[:1], *([_SPELLED.get(term.data.name, term.data.name)] if term.op == "apply" else [])])[:40]


def _literal(value: bool | int | Fraction, sort: Sort) -> str:
    if sort == "Bool":
        return "true" if value else "false"
    size = abs(Fraction(value))
    text = f"{size.numerator}.0" if sort == "Real" else str(size)
    text = text if size.denominator == 1 else f"(/ {text} {size.denominator}.0)"
    return f"(- {text})" if value < 0 else text
