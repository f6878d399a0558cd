"""Statements, and the instances by which one proof uses another. Nothing here decides anything.

Statement                   "the goal holds wherever the premises do"
Lemma, Algebra, Induction   statements for the provers; they differ only in how a proof is looked for
Instance                    a statement at particular values, which is true if the statement is
Example                     "some game satisfies these"
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from types import MappingProxyType
from typing import Self

from proofs.logic.fields import formulas, list_of, settle
from proofs.logic.notation import Notation
from proofs.logic.terms import RESOURCES, Term, Value, all_of, bind, formula, implies, lift, substituted, variables_of
from proofs.logic.vocabulary import law, only_variables
from solver import InputError

_SHOWN = 100  # characters of a formula in a repr


def brief(text: str) -> str:
    return text if len(text) <= _SHOWN else f"{text[: _SHOWN - 1]}…"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Statement:
    """`goal` holds wherever all of `given` do, in every game and for every value of every variable."""

    name: str
    given: Sequence[Term] = ()
    goal: Term

    def __post_init__(self) -> None:
        settle(self, given=formulas(self.given), goal=formula(self.goal))

    @cached_property
    def variables(self) -> tuple[Term, ...]:
        return variables_of(*self.given, self.goal)

    @cached_property
    def formula(self) -> Term:
        """The statement as one formula. It has the variables' laws as premises, so any values may be put into it."""
        return implies(all_of(*map(law, self.variables), *self.given), self.goal)

    def __call__(self, /, **values: Value) -> Instance:
        """The instance in which the variables of these names have these values."""
        found = {v: lift(values[v.data.name]) for v in self.variables if v.data.name in values}
        if sorted(variable.data.name for variable in found) != sorted(values):
            raise InputError(f"{self.name}: its variables are {list(self.variables)}, not {', '.join(values)}")
        return Instance(self, found)

    def without(self, premise: Term, name: str) -> Self:
        """The same statement with one premise fewer: a natural control."""
        kept = [term for term in self.given if term is not premise]
        if len(kept) == len(self.given):
            raise InputError(f"{self.name}: {premise} is not one of the premises")
        return replace(self, name=name, given=kept)

    def __repr__(self) -> str:
        written = Notation([*self.given, self.goal])
        lines = [f"{type(self).__name__} “{self.name}”"]
        if self.given:
            lines.append(f"  given {brief(written(all_of(*self.given)))}")
        return "\n".join([*lines, f"  then  {brief(written(self.goal))}"])


@dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """A statement with `values` for some variables.

    Rule: from S, conclude S[variables := values], and that for all resources in place of those in `over`.
    It is sound since S holds for all values of its variables. The one variable that it cannot be about, m, is refused.
    """

    statement: Statement
    values: Mapping[Term, Term]
    over: tuple[Term, ...] = ()
    names: tuple[Term, ...] = ()  # only advice to the search, which asks the kernel for these names
    formula: Term = field(init=False)

    def __post_init__(self) -> None:
        only_variables(list(self.values))
        over = only_variables(self.over)
        if any(each.sort != "Int" for each in over):
            raise InputError(f"{self.statement.name}: for_every takes resources")
        whole = substituted(self.statement.formula, self.values)
        if over:
            whole = bind("forall", over, RESOURCES, whole)
        settle(self, values=MappingProxyType(dict(self.values)), formula=whole)

    def for_every(self, *resources: Term) -> Instance:
        """The instances for all resources in place of these, which the values mention."""
        return replace(self, over=resources)

    def giving(self, *names: Value) -> Instance:
        """The statement says that something exists. Call it by these new variables, which later instances may use."""
        return replace(self, names=only_variables(names))

    def __repr__(self) -> str:
        values = ", ".join(f"{variable} = {value}" for variable, value in self.values.items())
        return f"“{self.statement.name}”({brief(values)})"


class SeveralInstances(tuple[Instance, ...]):
    """Several instances, which `using` takes as one."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Advised:
    """`using` lists what a proof rests on. `at` lists resources to try in quantifiers, and values for `there_is`."""

    using: Sequence[Instance | Statement | SeveralInstances] = ()
    at: Sequence[Value | tuple[Value, ...]] = ()

    def __post_init__(self) -> None:
        name = getattr(self, "name", "hint")
        using: list[Instance] = []
        for used in list_of(name, "using", self.using, Instance | Statement | SeveralInstances):
            if isinstance(used, SeveralInstances):
                using += used
            else:
                using.append(used if isinstance(used, Instance) else used())
        at = [_tried(name, each) for each in list_of(name, "at", self.at, object)]
        settle(self, using=tuple(using), at=tuple(at))

    @property
    def instances(self) -> tuple[Instance, ...]:
        return tuple(used for used in self.using if isinstance(used, Instance))


def _tried(owner: str, value: Value | tuple[Value, ...]) -> Term | tuple[Term, ...]:
    if isinstance(value, tuple):
        return tuple(map(lift, value))
    term = lift(value)
    if term.sort not in ("Int", "Loads"):
        raise InputError(f"{owner}: at must list whole numbers, which stand for resources, profiles, or tuples")
    return term


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Lemma(Advised, Statement):
    """A statement for the provers, which may draw on the proved facts about the game.

    It says that `goal` holds wherever all of `given` do, in every game and for all values of its variables. `using`
    lists proved statements that help, and `at` resources or witnesses to try.

    >>> from proofs import profile, resource
    >>> x, r = profile("x"), resource("r")
    >>> Lemma(name="the first is fullest", given=[x.decreasing], goal=x.load(r) <= x.load(1))
    Lemma “the first is fullest”
      given x.decreasing
      then  x.load(r) ≤ x.load(1)
    """

    def __post_init__(self) -> None:
        Statement.__post_init__(self)
        Advised.__post_init__(self)

    __repr__ = Statement.__repr__


class Algebra(Lemma):
    """A lemma to be proved in exact real arithmetic, with nothing hidden."""


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Induction(Lemma):
    """A lemma to be proved by induction from 0: on the number of resources, or `on` an integer variable.

    The rule, and why it is sound, is `induction` in verify/kernel/argument.py.
    """

    on: Term = RESOURCES

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.on, Term) or not self.on.is_variable or self.on.sort != "Int":
            raise InputError(f"{self.name}: an induction is on an integer variable, not on {self.on}")


@dataclass(frozen=True, eq=False, kw_only=True)
class Example:
    """Some concrete game satisfies all of `given`."""

    name: str
    given: Sequence[Term]

    def __post_init__(self) -> None:
        settle(self, given=formulas(self.given))
