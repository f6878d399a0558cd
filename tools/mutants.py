"""Each part of a proof taken away or narrowed, and all that rests on it made anew."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial
from typing import Any, NamedTuple

from proofs.logic.rules import Always, Ends, Rule
from proofs.logic.statements import Advised, Lemma, Statement
from proofs.logic.terms import RESOURCES
from proofs.model.game import ALPHA

UNUSED = "without using"  # how the change begins that takes away a use of a lemma


class Mutant(NamedTuple):
    """`make` gives what stands in for the `original`."""

    original: Statement
    change: str
    make: Callable[[], Statement]


def _without(items: Any, key: Any) -> Any:
    if isinstance(items, Mapping):
        return {name: value for name, value in items.items() if name != key}
    return [item for item in items if item is not key]


def _uses(hinted: Advised) -> Iterator[tuple[str, Sequence[Any]]]:
    for used in dict.fromkeys(instance.statement for instance in hinted.instances):
        yield f"{UNUSED} “{used.name}”", [each for each in hinted.instances if each.statement is not used]


def _of_always(rule: Always) -> Iterator[tuple[str, dict[str, Any]]]:
    for name in rule.invariants:
        yield f"without the invariant “{name}”", {"invariants": _without(rule.invariants, name)}
    for phase, invariants in rule.phases.items():
        for name in invariants:
            yield (
                f"without the invariant “{name}” in {phase}",
                {"phases": {**rule.phases, phase: _without(invariants, name)}},
            )
    for base in rule.assuming:
        yield f"without assuming “{base.name}”", {"assuming": _without(rule.assuming, base)}
    for case in rule.cases:
        yield (
            f"without the case {rule.name_of(case)}",
            {"cases": _without(rule.cases, case) or [replace(case, when=ALPHA < 0)]},
        )
    for step in () if rule.assuming else rule.process.steps:
        process = replace(rule.process, steps=_without(rule.process.steps, step))
        cases = [case for case in rule.cases if case.step is not step]
        yield f"without the step “{step.name}”", {"process": process, "cases": cases}
    for premise in (RESOURCES <= 4, ALPHA >= Fraction(17, 10)):
        yield f"only if {premise}", {"given": [*rule.given, premise]}


def _of_ends(rule: Ends) -> Iterator[tuple[str, dict[str, Any]]]:
    assert isinstance(rule.rank, tuple)
    for place, part in enumerate(rule.rank, 1):
        yield f"without part {place} of the rank", {"rank": _without(rule.rank, part)}
    for phase in rule.ranks:
        yield f"without the rank of {phase}", {"ranks": _without(rule.ranks, phase)}
    if rule.most is not None:
        yield "without the bound on the loads", {"most": None}


def _changes(statement: Statement) -> Iterator[tuple[str, dict[str, Any]]]:
    if isinstance(statement, Lemma):
        yield from ((change, {"using": using}) for change, using in _uses(statement))
    if isinstance(statement, Always):
        yield from _of_always(statement)
    if isinstance(statement, Ends):
        yield from _of_ends(statement)
    for key, hint in statement.hints.items() if isinstance(statement, Rule) else ():
        assert isinstance(statement, Rule)
        for change, using in _uses(hint):
            yield f"{change} at “{key}”", {"hints": {**statement.hints, key: replace(hint, using=using)}}


def mutants(statement: Statement) -> list[Mutant]:
    return [Mutant(statement, change, partial(replace, statement, **fields)) for change, fields in _changes(statement)]


def remaker(mutant: Mutant) -> Callable[[Statement], Statement]:
    """For any statement, the one that rests on the mutant in place of the original."""

    def using(hinted: Any) -> Any:
        if all(anew(each.statement) is each.statement for each in hinted.instances):
            return hinted
        return replace(hinted, using=[replace(each, statement=anew(each.statement)) for each in hinted.instances])

    @cache
    def anew(statement: Any) -> Any:
        if statement is mutant.original:
            return mutant.make()
        if not isinstance(statement, Rule):
            return using(statement) if isinstance(statement, Lemma) else statement
        if all(anew(part) is part for part in statement.parts):
            return statement
        rule: Any = statement
        bases = {"assuming": [*map(anew, rule.assuming)]} if isinstance(rule, Always) else {"by": anew(rule.by)}
        return replace(rule, hints={key: using(hint) for key, hint in rule.hints.items()}, **bases)

    return anew
