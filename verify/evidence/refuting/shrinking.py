"""Making a model smaller, so that it is easier to read: fewer resources, and then fewer players."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from proofs.logic.nodes import TABLES
from proofs.logic.terms import Term
from verify.evidence.refuting.sampling import is_true
from verify.evidence.replay import World
from verify.kernel.evaluation import Model

_MOST_TRIED = 150


def shrunk(model: Model, formulas: Sequence[Term]) -> Model:
    """The formulas stay true in it."""
    candidates = _smaller(model)
    for _ in range(_MOST_TRIED):
        candidate = next(candidates, None)
        if candidate is None:
            break
        world = World.of(candidate)
        if all(is_true(world, formula) for formula in formulas) and not world.strayed:
            model, candidates = candidate, _smaller(candidate)
    return model


def _smaller(model: Model) -> Iterator[Model]:
    resources = range(len(model.coefficients), 0, -1)
    named = {value for variable, value in model.values.items() if variable.data.kind == "resource"}
    if len(resources) > 1:
        yield from (_without(model, r) for r in resources if r not in named)
    yield from (_with_one_player_fewer(model, r) for r in resources if _is_used(model, r))


def _without(model: Model, resource: int) -> Model:
    """Its players go with it from the first profile, and each other profile loses as many."""

    def dropped(row: Sequence[Any]) -> tuple[Any, ...]:
        return (*row[: resource - 1], *row[resource:])

    values = dict(model.values)
    for variable, value in model.values.items():
        if variable.sort in TABLES:
            values[variable] = dropped(value)
        elif variable.data.kind == "resource" and value > resource:
            values[variable] = value - 1
    smaller = replace(model, coefficients=dropped(model.coefficients), curves=dropped(model.curves), values=values)
    return _level_with(smaller, model)


def _profiles(model: Model) -> list[Term]:
    return [variable for variable in model.values if variable.sort == "Loads"]


def _is_used(model: Model, resource: int) -> bool:
    return any(model.values[x][resource - 1] for x in _profiles(model)[:1])


def _with_one_player_fewer(model: Model, resource: int) -> Model:
    first = _profiles(model)[0]
    loads = list(model.values[first])
    loads[resource - 1] -= 1
    return _level_with(replace(model, values={**model.values, first: tuple(loads)}), model)


def _level_with(model: Model, before: Model) -> Model:
    """Profiles that had as many players as the first one still do. They gain or lose on their fullest resource."""
    values, profiles = dict(model.values), _profiles(model)
    for x in profiles[1:]:
        if sum(before.values[x]) == sum(before.values[profiles[0]]):
            loads = list(values[x])
            fullest = loads.index(max(loads))
            loads[fullest] = max(0, loads[fullest] + sum(values[profiles[0]]) - sum(loads))
            values[x] = tuple(loads)
    return replace(model, values=values)
