"""Handing a model to the kernel."""

from proofs.logic.statements import Statement
from solver import InputError
from verify.evidence.refuting.sampling import is_true
from verify.evidence.replay import World
from verify.kernel.counterexamples import Counterexample, Rejected, denial
from verify.kernel.evaluation import Model


def accepted(statement: Statement, model: Model) -> Counterexample | None:
    """The counterexample, if the kernel takes it and `solver`'s own costs agree."""
    try:
        found = Counterexample(statement, model)
        world = World.of(found.model)
    except (Rejected, InputError):
        return None
    world.run = found.run
    return found if all(is_true(world, formula) for formula in denial(statement)) else None
