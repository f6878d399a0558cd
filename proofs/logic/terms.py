"""How terms are built, and substitution. One term is printed for the provers, evaluated, and shown in reports.

    Symbol, Term, View                  a name, a term, and a table with methods of its own
    lift, formula, number               a Python value as a term
    all_of, any_of, implies, if_else    logic; arithmetic is by Python's operators
    bind, opened, substituted           binding a variable, and replacing one by a value
    unfolded, variables_of              what an abbreviation stands for, and the free variables

Whatever builds a term may simplify it, but only to one with the same value. Unlike the provers' own bindings, terms
refuse floats, divide exactly and only by constants, and have no truth value in Python.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, Literal, TypeAlias

from proofs.logic.nodes import BINDERS, TABLES, Node, Sort, subterms
from proofs.logic.notation import Notation
from solver import Algebraic, InputError

# A constant has one meaning. A variable stands for any value; a resource is one from 1 to m; a parameter is the game's.
Kind = Literal["constant", "variable", "resource", "parameter"]

OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
}
COMPARISONS = ("<", "<=", "=")

MOST_BITS = 13_000  # Python prints no longer integer
_GREATEST_POWER = 8


@dataclass(frozen=True, eq=False)
class Symbol:
    """A name. With a `body` it abbreviates that term, over `parameters`; provers see an `opaque` one only on demand.

    Whatever else it depends on is passed as its last arguments, `implicit`, so that substitution reaches it.
    """

    name: str
    sort: Sort
    kind: Kind = "constant"
    parameters: tuple[Term, ...] = ()
    implicit: tuple[Term, ...] = ()
    body: Term | None = None
    opaque: bool = False
    least: int | None = None  # of a parameter
    level: int = 0  # of a bound variable
    meaning: str = ""  # of a constant with no body, for reports
    sign: str = ""  # the operator, * or /, as which it is printed

    def __call__(self, *arguments: Value) -> Term:
        terms = [lift(argument) for argument in arguments]
        sorts = [parameter.sort for parameter in self.parameters]
        if len(terms) != len(sorts) or not all(map(fits, terms, sorts)):
            raise InputError(f"{self.name} takes ({', '.join(sorts)}), not ({', '.join(t.sort for t in terms)})")
        return node("apply", self.sort, (*terms, *self.implicit), self)

    def __repr__(self) -> str:
        return f"{self.name}({', '.join(map(str, self.parameters))})"


class Term(Node):
    """A number, a formula or a table. Python's operators build larger ones: `==` gives a formula, and `&` is "and".

    Equal terms are one object, so `is` compares them, and they serve as dictionary keys.

    >>> from proofs import integer
    >>> n = integer("n")
    >>> (n >= 0) & (abs(n - 1) <= n**2)
    0 ≤ n ∧ (if n − 1 < 0 then −(n − 1) else n − 1) ≤ n·n
    """

    __slots__ = ()
    __hash__ = object.__hash__

    def __add__(self, other: Value) -> Term:
        return binary("+", self, other)

    def __radd__(self, other: Value) -> Term:
        return binary("+", other, self)

    def __sub__(self, other: Value) -> Term:
        return binary("-", self, other)

    def __rsub__(self, other: Value) -> Term:
        return binary("-", other, self)

    def __mul__(self, other: Value) -> Term:
        return binary("*", self, other)

    def __rmul__(self, other: Value) -> Term:
        return binary("*", other, self)

    def __truediv__(self, other: Value) -> Term:
        divisor = lift(other)
        if divisor.op != "const" or not divisor.data:
            raise InputError("a formula divides only by a constant other than 0; multiply out, or use share(p) for B/p")
        return binary("*", self, Fraction(1) / divisor.data)

    def __rtruediv__(self, other: Value) -> Term:
        return lift(other) / self

    def __pow__(self, exponent: int) -> Term:
        if type(exponent) is not int or not 0 <= exponent <= _GREATEST_POWER:
            raise InputError(f"a power in a formula is a whole number from 0 to {_GREATEST_POWER}, not {exponent}")
        result = lift(1)
        for _ in range(exponent):
            result = result * self
        return result

    def __neg__(self) -> Term:
        return 0 - self

    def __abs__(self) -> Term:
        return if_else(self < 0, -self, self)

    def __lt__(self, other: Value) -> Term:
        return binary("<", self, other)

    def __le__(self, other: Value) -> Term:
        return binary("<=", self, other)

    def __gt__(self, other: Value) -> Term:
        return binary("<", other, self)

    def __ge__(self, other: Value) -> Term:
        return binary("<=", other, self)

    def __eq__(self, other: Value) -> Term:  # type: ignore[override]
        return iff(self, other) if self.sort == "Bool" else binary("=", self, other)

    def __ne__(self, other: Value) -> Term:  # type: ignore[override]
        return ~(self == other)

    def __and__(self, other: Value) -> Term:
        return all_of(self, other)

    def __or__(self, other: Value) -> Term:
        return any_of(self, other)

    __rand__ = __and__
    __ror__ = __or__

    def __invert__(self) -> Term:
        if formula(self).op == "const":
            return lift(not self.data)
        if self.op == "not":
            return self.args[0]
        return node("not", "Bool", (self,))

    def __call__(self, index: Value) -> Term:
        """A table's entry."""
        if self.sort not in TABLES:
            raise InputError(f"{self} takes no index, not {index}")
        place = lift(index)
        if place.sort != "Int":
            raise InputError(f"{self} takes (Int), not {index}")
        if self.op == "table":
            return opened(self, [place])
        return node("at", "Int" if self.sort == "Loads" else "Real", (self, place))

    def __bool__(self) -> bool:
        raise InputError("a formula has no truth value in Python: write &, |, ~ for and, or, not; split a < b < c")

    def __repr__(self) -> str:
        return Notation([self])(self)


@dataclass(frozen=True, eq=False)
class View:
    """A table with methods of its own. It stands for `load` in a formula."""

    load: Term

    def __eq__(self, other: object) -> bool:
        if isinstance(other, View):
            raise InputError("profiles are compared by their loads, as in forall(lambda r: x.load(r) == y.load(r))")
        return NotImplemented

    __hash__ = object.__hash__


Value: TypeAlias = Term | View | int | Fraction | Algebraic

_NODES: dict[tuple[Any, ...], Term] = {}


def node(op: str, sort: Sort, args: tuple[Term, ...], data: Any = None) -> Term:
    """The one term with these parts."""
    key = (op, sort, data, args)
    found = _NODES.get(key)
    if found is None:
        found = _NODES.setdefault(key, Term(op, sort, args, data))
    return found


# Python's values as terms


def lift(value: Value) -> Term:
    if isinstance(value, Term):
        return value
    if isinstance(value, bool):
        return node("const", "Bool", (), value)
    if isinstance(value, int):
        return node("const", "Int", (), _printable(value))
    if isinstance(value, Fraction):
        return node("const", "Real", (), Fraction(_printable(value.numerator), _printable(value.denominator)))
    if isinstance(value, View):
        return value.load
    if isinstance(value, Algebraic):
        c0, c1, c2, d = value.parts
        return Fraction(c2, d) * ROOT * ROOT + Fraction(c1, d) * ROOT + Fraction(c0, d)
    raise InputError(f"{value!r} cannot be part of a formula; write exact numbers as integers or Fraction(7, 6)")


def _printable(whole: int) -> int:
    """As Python's own integer: a fraction may hold one of numpy's, which can overflow."""
    if int(whole).bit_length() > MOST_BITS:
        raise InputError(f"a number in a formula has more than {MOST_BITS} bits")
    return int(whole)


def fits(term: Term, sort: Sort) -> bool:
    """Whether the term may stand where one of this sort is expected."""
    return term.sort == sort or (term.sort, sort) in (("Int", "Real"), ("Loads", "Table"))


def formula(value: Value) -> Term:
    if isinstance(value, bool):  # x.cost == y.cost, on functions, would silently be False
        raise InputError(f"expected a formula, not Python's {value}; compare terms, as in x.load(r) == y.load(r)")
    term = lift(value)
    if term.sort != "Bool":
        raise InputError(f"expected a formula, not the number {term}; put brackets around comparisons beside & and |")
    return term


def number(value: Value) -> Term:
    term = lift(value)
    _common_sort(term, term)
    return term


def _common_sort(left: Term, right: Term) -> Sort:
    if left.sort not in ("Int", "Real") or right.sort not in ("Int", "Real"):
        raise InputError(f"expected numbers, not {left} and {right}; put brackets around comparisons beside & and |")
    return "Int" if left.sort == right.sort == "Int" else "Real"


TRUE, FALSE = lift(True), lift(False)
ROOT = Symbol("K", "Real")()
RESOURCES = Symbol("m", "Int", "parameter", least=1)()


# Arithmetic


def binary(op: str, first: Value, second: Value) -> Term:
    left, right = lift(first), lift(second)
    sort = _common_sort(left, right)
    if left.op == right.op == "const":
        return lift(OPERATORS[op](left.data, right.data))
    if op in COMPARISONS and left is right:
        return FALSE if op == "<" else TRUE
    if op in COMPARISONS:
        return node(op, "Bool", (left, right))
    if op == "+" and left.op == "const":
        return _shifted(right, left, sort)
    if op == "+" and right.op == "const":
        return _shifted(left, right, sort)
    if op == "-" and right.op == "const":
        return _shifted(left, lift(-right.data), sort)
    if op == "*" and left.op == "const":
        return _scaled(right, left, sort)
    if op == "*" and right.op == "const":
        return _scaled(left, right, sort)
    return node(op, sort, (left, right))


def _shifted(term: Term, constant: Term, sort: Sort) -> Term:
    """Constants gather at the end of a sum, so that (ℓ + 1) − 1 and ℓ are one term."""
    if term.op == "+" and term.args[1].op == "const":
        return term.args[0] + (term.args[1] + constant)
    if constant.data == 0:
        return term
    return node("+", sort, (term, constant))


def _scaled(term: Term, constant: Term, sort: Sort) -> Term:
    """The constant of a product comes first."""
    if constant.data == 0:
        return lift(0)
    if constant.data == 1:
        return term
    return node("*", sort, (constant, term))


# Logic


def _junction(op: str, values: Iterable[Value], *, neutral: Term, decisive: Term) -> Term:
    """A flat "and" or "or", with each part once."""
    parts: dict[Term, None] = {}
    for value in values:
        term = formula(value)
        for part in term.args if term.op == op else [term]:
            if part is not neutral:
                parts[part] = None
    if decisive in parts:
        return decisive
    if len(parts) > 1:
        return node(op, "Bool", tuple(parts))
    return next(iter(parts), neutral)


def all_of(*formulas: Value) -> Term:
    """Every one of the formulas holds. With none, this is true."""
    return _junction("and", formulas, neutral=TRUE, decisive=FALSE)


def any_of(*formulas: Value) -> Term:
    """At least one of the formulas holds. With none, this is false."""
    return _junction("or", formulas, neutral=FALSE, decisive=TRUE)


def conjuncts(*formulas: Value) -> tuple[Term, ...]:
    whole = all_of(*formulas)
    if whole is TRUE:
        return ()
    return whole.args if whole.op == "and" else (whole,)


def implies(premise: Value, conclusion: Value) -> Term:
    """If the premise holds, so does the conclusion."""
    left, right = formula(premise), formula(conclusion)
    if "const" in (left.op, right.op):
        return ~left | right
    return node("=>", "Bool", (left, right))


def iff(left: Value, right: Value) -> Term:
    """Both formulas hold, or neither."""
    return implies(left, right) & implies(right, left)


def if_else(condition: Value, then: Value, otherwise: Value) -> Term:
    """One of two numbers, or of two formulas, by a condition."""
    test, yes, no = formula(condition), lift(then), lift(otherwise)
    if yes.sort == no.sort == "Bool":
        return implies(test, yes) & implies(~test, no)
    sort = _common_sort(yes, no)
    if test is FALSE:
        return no
    if test is TRUE or yes is no:
        return yes
    return node("ite", sort, (test, yes, no))


# Binding and substitution


@cache
def _bound_variable(name: str, sort: Sort, level: int) -> Term:
    return Symbol(name, sort, "variable", level=level)()


def new_variable(like: Term) -> Term:
    """A variable of the same name and sort, which occurs nowhere yet."""
    return Symbol(like.data.name, like.sort, "variable")()


def bind(op: str, variables: Sequence[Term], *args: Term, sort: Sort | None = None) -> Term:
    """A binder. Its variables become ones of a level that occurs nowhere in the scope, so none can clash."""
    *outside, scope = args
    names: list[str] = []
    for variable in variables:
        names.append(variable.data.name)
        while names[-1] in names[:-1]:  # two variables may have been given one name
            names[-1] += "′"
    own = tuple(_bound_variable(name, v.sort, scope.level + 1) for name, v in zip(names, variables, strict=True))
    scope = substituted(scope, dict(zip(variables, own, strict=True)))
    return node(op, sort or scope.sort, (*outside, scope), own)


def opened(binder: Term, values: Sequence[Term]) -> Term:
    """A binder's scope at these values."""
    return substituted(binder.args[-1], dict(zip(binder.data, values, strict=True)))


@cache
def unfolded(term: Term) -> Term:
    """What an application of an abbreviation stands for."""
    symbol = term.data
    return substituted(symbol.body, dict(zip((*symbol.parameters, *symbol.implicit), term.args, strict=True)))


def substituted(term: Term, values: Mapping[Term, Term]) -> Term:
    """Replace free variables, all at once."""
    changes = {variable: value for variable, value in values.items() if variable is not value}
    if not all(fits(value, variable.sort) for variable, value in changes.items()):
        raise InputError(f"a value has another sort than its variable: {changes}")
    replaced, done = frozenset(changes), dict(changes)

    def walk(part: Term) -> Term:
        if replaced.isdisjoint(part.free):
            return part
        if part not in done:
            if part.op in BINDERS:
                done[part] = _substituted_in_binder(part, [walk(arg) for arg in part.args[:-1]], changes)
            else:
                done[part] = rebuilt(part, [walk(arg) for arg in part.args])
        return done[part]

    return walk(term)


def _substituted_in_binder(binder: Term, outside: Sequence[Term], changes: Mapping[Term, Term]) -> Term:
    """Its own variables are not replaced. If a value mentions one of them, they are renamed first."""
    scope = binder.args[-1]
    inner = {variable: changes[variable] for variable in scope.free.difference(binder.data) if variable in changes}
    would_capture = any(not value.free.isdisjoint(binder.data) for value in inner.values())
    renamed = {variable: new_variable(variable) for variable in binder.data} if would_capture else {}
    scope = substituted(scope, inner | renamed)
    sort = binder.sort if binder.op == "table" else scope.sort
    if would_capture:
        return bind(binder.op, list(renamed.values()), *outside, scope, sort=sort)
    return node(binder.op, sort, (*outside, scope), binder.data)


_BUILDERS: dict[str, Callable[..., Term]] = {
    "and": all_of,
    "or": any_of,
    "=>": implies,
    "not": operator.invert,
    "ite": if_else,
    "at": Term.__call__,
}


def rebuilt(term: Term, args: Sequence[Term]) -> Term:
    """The same operation, which is no binder, on other arguments of the same sorts."""
    if term.op == "const":
        return term
    if term.op == "apply":
        return node("apply", term.sort, tuple(args), term.data)
    if term.op in OPERATORS:
        return binary(term.op, *args)
    return _BUILDERS[term.op](*args)


def free_in(terms: Iterable[Term]) -> set[Term]:
    """The variables that are free in some of the terms."""
    return {variable for term in terms for variable in term.free}


def variables_of(*terms: Term) -> tuple[Term, ...]:
    """The free variables, in the order in which they occur."""
    free = free_in(terms)
    return tuple(term for term in subterms(terms) if term in free)


def without_parameters(variables: Iterable[Term]) -> list[Term]:
    """Without m, α and ε, which belong to the game."""
    return [variable for variable in variables if variable.data.kind != "parameter"]


def symbols_in(terms: Iterable[Term]) -> frozenset[Symbol]:
    """Every symbol that some of the terms depends on."""
    return frozenset(symbol for term in terms for symbol in symbols_of(term))


@cache
def symbols_of(term: Term) -> frozenset[Symbol]:
    """Every symbol that the term depends on, behind abbreviations too."""
    found = symbols_in(term.args)
    if term.op != "apply":
        return found
    if term.data.body is not None:
        found |= symbols_of(term.data.body)
    return found | {term.data}
