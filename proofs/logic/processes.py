"""A `Process` and its `Step`s, and the three formulas about its runs: `reachable`, `ends` and `ends_within`.

Each variable of a process has one role:

    state    a key of `start`. It has its start value at first, and only a step's `then` changes it.
    fixed    it has one value for a whole run, as the game has. A statement about the process covers all its values.
    chosen   it takes any value anew at each step, as long as the step's `when` holds.

A run is a sequence of states, finite or not. The first has the start values, and each other one follows from the one
before by some step, with some choice.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from types import MappingProxyType

from proofs.logic.fields import list_of, once_each, settle
from proofs.logic.nodes import subterms
from proofs.logic.terms import (
    RESOURCES,
    TRUE,
    Symbol,
    Term,
    Value,
    all_of,
    fits,
    formula,
    lift,
    substituted,
    symbols_of,
    variables_of,
    without_parameters,
)
from proofs.logic.vocabulary import integer, only_variables, there_is
from solver import InputError


def _assignment(owner: str, values: object) -> Mapping[Term, Term]:
    if not isinstance(values, Mapping):
        raise InputError(f"{owner}: expected a value for each variable, as in {{x: x.move(r, u)}}")
    result = dict(zip(only_variables(list(values)), map(lift, values.values()), strict=True))
    for variable, value in result.items():
        if variable.data.kind == "parameter" or not fits(value, variable.sort):
            raise InputError(f"{owner}: {variable} cannot take the value {value}")
    return MappingProxyType(result)


def _names(variables: Iterable[Term]) -> str:
    return ", ".join(map(str, variables)) or "none"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Step:
    """It is possible if `when` holds, and gives the variables in `then` their new values, all at once.

    `chooses` declares the variables that it chooses anew each time. Without that, it chooses each one that is neither
    state nor fixed.
    """

    name: str
    when: Term
    then: Mapping[Value, Value]
    chooses: Sequence[Value] | None = None
    values: Mapping[Term, Term] = field(init=False)  # `then`, as terms
    declared: tuple[Term, ...] = field(init=False)  # `chooses`, as terms

    def __post_init__(self) -> None:
        values = _assignment(self.name, self.then)
        declared = () if self.chooses is None else only_variables(self.chooses)
        settle(self, when=formula(self.when), then=values, values=values, declared=declared)
        if self.chooses is not None:
            settle(self, chooses=declared)

    @property
    def terms(self) -> tuple[Term, ...]:
        """Its guard and its new values."""
        return (self.when, *self.values.values())

    def after(self, term: Term) -> Term:
        """The term's value after this step, in terms of the state before it."""
        return substituted(term, self.values)

    def __repr__(self) -> str:
        return f"Step “{self.name}”, which changes {_names(self.values)}"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class AboutRuns(Symbol):
    """A predicate whose meaning is given by the runs of a process. Its implicit arguments are the fixed variables."""

    process: Process


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Process:
    """Variables with `start` values, which are its state, and `steps` that change them. `parameters` are fixed.

    A variable that only start values mention is fixed too. Its formulas are `reachable` (some run comes to the values
    that the state variables have), `stopped`, `enabled(step)`, `ends` (no run goes on for ever) and
    `ends_within(steps)`.

    >>> from proofs import profile, resource
    >>> x, y, r, u = profile("x"), profile("y"), resource("r"), resource("u")
    >>> move = Step(name="move", chooses=[r, u], when=x.improving(r, u), then={x: x.move(r, u)})
    >>> Process(name="improving moves", start={x: y}, steps=[move])
    Process “improving moves”
      state:  x
      fixed:  y
      steps:  move, which chooses r, u
    """

    name: str
    start: Mapping[Value, Value]
    steps: Sequence[Step]
    parameters: Sequence[Value] = ()
    first: Step = field(init=False)  # the start, as a step from nowhere
    state: tuple[Term, ...] = field(init=False)
    fixed: tuple[Term, ...] = field(init=False)  # m first, then α and ε if it mentions them, then its own
    warnings: tuple[str, ...] = field(init=False)
    reachable: Term = field(init=False)
    ends: Term = field(init=False)
    ends_within: Symbol = field(init=False)

    def __post_init__(self) -> None:
        first = Step(name="start", when=TRUE, then=self.start)
        settle(
            self,
            start=first.values,
            first=first,
            state=tuple(first.values),
            steps=list_of(self.name, "steps", self.steps, Step),
            parameters=only_variables(self.parameters),
        )
        self._settle_roles()
        self._check_roles()
        reaches = self._predicate("reaches", "some run comes to these values", *self.state)
        ends = self._predicate("ends", "no run goes on for ever")
        ends_within = self._predicate("ends within", "no run has more steps than this", integer("steps"))
        settle(self, reachable=reaches(*self.state), ends=ends(), ends_within=ends_within)

    def _settle_roles(self) -> None:
        """One role has to be guessed: that of an undeclared variable which a start value and a step both mention.

        It is taken to be fixed, unless it is a resource that a step remembers, as in {last: r}.
        """
        fixed = [RESOURCES, *(v for v in variables_of(*self.terms) if v.data.kind == "parameter")]
        fixed += only_variables(self.parameters)
        declared_chosen = {variable for step in self.steps for variable in step.declared}
        in_open_steps = {v for step in self.steps if step.chooses is None for v in variables_of(*step.terms)}
        remembered = {value for step in self.steps for value in step.values.values()}
        warnings = []
        for variable in variables_of(*self.first.terms):
            if variable in set(fixed) or variable in declared_chosen:
                continue
            if variable in set(self.state):
                raise InputError(f"{self.name}: the steps change only the keys of start, and its values mention none")
            if variable not in in_open_steps:
                fixed.append(variable)
            elif variable.data.kind == "resource" and variable in remembered:
                warnings.append(self._guessed(variable, "chosen anew at each step"))
            else:
                warnings.append(self._guessed(variable, "fixed for the whole run"))
                fixed.append(variable)
        settle(self, fixed=once_each(fixed), warnings=tuple(warnings))

    def _guessed(self, variable: Term, role: str) -> str:
        return (
            f"In “{self.name}”, both a start value and a step mention {variable}. It is taken to be {role}. "
            "Say which is meant, in the parameters of the process or in what a step chooses."
        )

    def _check_roles(self) -> None:
        state, fixed = set(self.state), set(self.fixed)
        if state & fixed or any(not state.issuperset(step.values) for step in self.steps):
            raise InputError(f"{self.name}: the steps change only the keys of start, and its values mention none")
        for step in self.steps:
            for variable in step.declared:
                if variable in state or variable in fixed or variable.data.kind == "parameter":
                    raise InputError(f"{self.name}: {step.name} cannot choose {variable}, which is state or fixed")
            undeclared = [variable for variable in self.chosen(step) if variable not in set(step.declared)]
            if undeclared and step.chooses is not None:
                raise InputError(
                    f"{self.name}: {step.name} mentions {undeclared[0]}, which has no role; "
                    "add it to what the step chooses, or to the parameters"
                )

    def _predicate(self, name: str, meaning: str, *parameters: Term) -> Symbol:
        title = f"“{self.name}” {name}"
        return AboutRuns(title, "Bool", parameters=parameters, implicit=self.fixed, meaning=meaning, process=self)

    @property
    def terms(self) -> tuple[Term, ...]:
        """Every start value, guard and new value."""
        return tuple(term for step in (self.first, *self.steps) for term in step.terms)

    @property
    def own_fixed(self) -> list[Term]:
        """The fixed variables, without those of the game."""
        return without_parameters(self.fixed)

    def choices(self, *terms: Term) -> list[Term]:
        """Their variables that are neither state nor fixed."""
        known = {*self.state, *self.fixed}
        return [variable for variable in without_parameters(variables_of(*terms)) if variable not in known]

    def chosen(self, step: Step) -> list[Term]:
        """The variables that the step chooses, the declared ones first."""
        return self.choices(*step.declared, *step.terms)

    def enabled(self, step: Step) -> Term:
        """The step is possible, with some choice."""
        return there_is(self.choices(step.when), step.when)

    @property
    def stopped(self) -> Term:
        """No step is possible."""
        return all_of(*(~self.enabled(step) for step in self.steps))

    def __repr__(self) -> str:
        steps = [
            f"{step.name}, which chooses {_names(self.chosen(step))}" if self.chosen(step) else str(step.name)
            for step in self.steps
        ]
        roles = [f"state:  {_names(self.state)}", f"fixed:  {_names(self.own_fixed)}", f"steps:  {'; '.join(steps)}"]
        return "\n  ".join([f"Process “{self.name}”", *roles])


def processes_in(*terms: Term) -> list[Process]:
    """Those whose runs the terms speak of, behind abbreviations too, in the order in which they occur."""

    def parts(term: Term) -> Sequence[Term]:
        if not any(isinstance(symbol, AboutRuns) for symbol in symbols_of(term)):
            return ()
        return (*term.args, term.data.body) if term.is_abbreviation else term.args

    found = (term.data.process for term in subterms(terms, parts) if isinstance(term.data, AboutRuns))
    return list(dict.fromkeys(found))
