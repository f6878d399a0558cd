"""Variables, quantifiers, sums and definitions.

    resource, integer, real             free variables; `law` says what a variable's kind assumes of it
    forall, exists, total, greatest     over the resources, or over the numbers from 1 to some last one
    there_is                            for some numbers, resources or profiles
    table, define                       a value for each index, and a name for a term

A body is a Python function. It runs once, as it is written, on variables.
"""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cache
from types import FunctionType

from proofs.logic.nodes import Sort
from proofs.logic.notation import RESERVED
from proofs.logic.terms import (
    RESOURCES,
    TRUE,
    Kind,
    Symbol,
    Term,
    Value,
    all_of,
    bind,
    formula,
    if_else,
    implies,
    lift,
    number,
    variables_of,
)
from solver import InputError

Body = Callable[..., Value]


@cache
def variable(name: str, sort: Sort, kind: Kind = "variable") -> Term:
    """The same name, sort and kind always give the same variable."""
    if not isinstance(name, str) or re.fullmatch(r"[-+\d\s./]*", name):
        raise InputError(f"{name!r} is no name for a variable; a number needs no wrapping, as in coefficient(1)")
    return Symbol(name, sort, kind)()


def resource(name: str) -> Term:
    """Any resource, as an index from 1 to m. Two resources with different names may be the same one."""
    return variable(name, "Int", "resource")


def integer(name: str) -> Term:
    """Any whole number, negative ones included."""
    return variable(name, "Int")


def real(name: str) -> Term:
    """Any real number."""
    return variable(name, "Real")


def is_resource(index: Value) -> Term:
    """The index is from 1 to m."""
    return (lift(index) >= 1) & (lift(index) <= RESOURCES)


def one_if(condition: Value) -> Term:
    return if_else(condition, 1, 0)


def law(variable: Term) -> Term:
    """What a variable's kind says of its value."""
    if variable.data.kind == "resource":
        return is_resource(variable)
    if variable.data.least is not None:
        return variable >= lift(variable.data.least)
    return TRUE


def only_variables(values: Sequence[Value]) -> tuple[Term, ...]:
    """These must be different variables. None may be m, which the constants of a game depend on."""
    terms = tuple(map(lift, values if isinstance(values, Iterable) else [values]))
    if len(set(terms)) < len(terms) or any(not term.is_variable or term is RESOURCES for term in terms):
        raise InputError(f"expected different variables other than m, not {list(terms)}")
    return terms


def _called(body: Body) -> tuple[list[Term], Value]:
    """New variables, named as the body's arguments that have no default, and the body's value at them."""
    count = body.__code__.co_argcount - len(body.__defaults__ or ()) if isinstance(body, FunctionType) else 0
    if not count:
        raise InputError("a quantifier or a sum needs a function of resources, as in forall(lambda r: …)")
    variables = [Symbol(name, "Int", "variable")() for name in body.__code__.co_varnames[:count]]
    return variables, body(*variables)


def _ranging(op: str, variables: Sequence[Term], up_to: Value, scope: Term) -> Term:
    last = lift(up_to)
    if last.sort != "Int" or (op != "forall" and len(variables) > 1):
        raise InputError("up_to must be a whole number, and a sum or a maximum has one variable")
    return bind(op, variables, last, scope)


def forall(body: Body, *, up_to: Value = RESOURCES) -> Term:
    """For all resources, or for all numbers from 1 to `up_to`.

    >>> from proofs import profile
    >>> x = profile("x")
    >>> forall(lambda r, u: x.load(r) <= x.load(u) + 1)
    ∀ r, u: x.load(r) ≤ x.load(u) + 1
    """
    variables, scope = _called(body)
    return _ranging("forall", variables, up_to, formula(scope))


def exists(body: Body, *, up_to: Value = RESOURCES) -> Term:
    """For some resource, or for some number from 1 to `up_to`."""
    variables, scope = _called(body)
    return ~_ranging("forall", variables, up_to, ~formula(scope))


def total(body: Body, *, up_to: Value = RESOURCES) -> Term:
    """The sum over the resources, or over the numbers from 1 to `up_to`.

    >>> from proofs import congestion, profile
    >>> x = profile("x")
    >>> total(lambda r: congestion(r, x.load(r)))
    Σ r: a(r)·x.load(r)
    """
    variables, scope = _called(body)
    return _ranging("sum", variables, up_to, number(scope))


def greatest(body: Body, *, up_to: Value = RESOURCES) -> Term:
    """The greatest of 0 and the values at the resources, or at the numbers from 1 to `up_to`."""
    variables, scope = _called(body)
    return _ranging("max", variables, up_to, number(scope))


def table(body: Body, sort: Sort = "Table") -> Term:
    """A value for each index. Whoever asks for Loads must see to it that none at a resource is negative."""
    variables, scope = _called(body)
    if len(variables) > 1 or (sort == "Loads" and lift(scope).sort != "Int"):
        raise InputError("a table has one index, and loads are whole numbers")
    return bind("table", variables, number(scope), sort=sort)


def there_is(variables: Sequence[Value], *properties: Value) -> Term:
    """Some values of these variables, which may be numbers, resources or profiles, have all the properties.

    >>> from proofs import profile
    >>> x, n = profile("x"), integer("n")
    >>> there_is([x], x.players == n, x.equilibrium)
    ∃ profile x: x.players = n ∧ x.equilibrium
    """
    chosen, wanted = only_variables(variables), all_of(*properties)
    if not chosen:
        return wanted
    if all(each.data.kind == "resource" for each in chosen):
        return ~bind("forall", chosen, RESOURCES, ~wanted)
    in_range = all_of(*map(law, chosen))
    return ~bind("every", chosen, implies(in_range, ~wanted))


def define(name: str, parameters: Sequence[Value], body: Value, *, opaque: bool = False) -> Symbol:
    """A name for a term, as a function of the `parameters`. Reports show the name, with its definition beside it.

    The search does not look into an `opaque` one by itself.

    >>> from proofs import profile
    >>> x, r = profile("x"), resource("r")
    >>> gap = define("gap", [x, r], x.top - x.load(r))
    >>> gap(x, 1) >= 0
    0 ≤ x.gap(1)
    """
    if not isinstance(name, str) or not name.strip() or not name.isprintable():
        raise InputError(f"{name!r} is no name for a definition")
    own, term = only_variables(parameters), lift(body)
    implicit = tuple(each for each in variables_of(term) if each not in set(own))
    names = [*RESERVED, *(each.data.name for each in (*own, *implicit) if each.data.kind != "parameter")]
    if len(set(names)) < len(names):
        raise InputError(f"{name}: its variables need different names, other than {', '.join(RESERVED)}")
    return Symbol(name, term.sort, parameters=own, implicit=implicit, body=term, opaque=opaque)


def printed_as(sign: str, symbol: Symbol) -> Symbol:
    return replace(symbol, sign=sign)
