"""Citing a built-in claim in a proof of your own."""

from __future__ import annotations

from difflib import get_close_matches

from proofs.logic.claims import statements_in
from proofs.logic.statements import Instance, SeveralInstances
from proofs.logic.terms import Term, Value, conjuncts, lift
from solver import InputError


class Theorem(SeveralInstances):
    """The statements that a claim concludes. It is called, and has `for_every` and `giving`, as one lemma does."""

    def __call__(self, /, **values: Value) -> Theorem:
        """Each statement takes the values for the variables that it has."""
        names = {variable.data.name for each in self for variable in each.statement.variables}
        if unknown := [name for name in values if name not in names]:
            raise InputError(f"the theorem has no variable {unknown[0]}; it has {', '.join(sorted(names))}")

        def at_values(each: Instance) -> Instance:
            own = {v: lift(values[v.data.name]) for v in each.statement.variables if v.data.name in values}
            return Instance(each.statement, {**each.values, **own})

        return Theorem(map(at_values, self))

    def for_every(self, *resources: Term) -> Theorem:
        """The instances for all resources in place of these."""
        return Theorem(each.for_every(*resources) for each in self)

    def giving(self, *names: Value) -> Theorem:
        """Name what the first statement that says that something exists speaks of."""
        for first in self:
            if existentials(first.statement.goal):
                return Theorem(each.giving(*names) if each is first else each for each in self)
        raise InputError("the theorem does not say that anything exists")

    def __repr__(self) -> str:
        return "\n".join(repr(each.statement) for each in self)


def existentials(goal: Term) -> list[Term]:
    """The quantifiers that the goal denies, each of which says that something exists."""
    return [part.args[0] for part in conjuncts(goal) if part.op == "not" and part.args[0].op in ("forall", "every")]


def theorem(id: str) -> Theorem:
    """The conclusion of the built-in claim with this id, for `using`. That claim becomes a premise of yours.

    The search tries your lemma's own terms for its variables. To choose them yourself, call it: `theorem(id)(n=5)`.

    >>> theorem("exact-when-small")
    Lemma “a small game has an exact equilibrium”
      given α = 1 ∧ ε = 0 ∧ 0 ≤ n ∧ (n ≤ 4 ∨ m ≤ 2)
      then  ∃ profile x: x.equilibrium ∧ x.players = n
    """
    from proofs.catalogue import CLAIMS  # late, since the catalogue's own claims use this package's public names

    for claim in CLAIMS:
        if claim.id == id:
            return Theorem(statement() for statement in statements_in(claim.concluded))
    close = get_close_matches(str(id)[:80], [claim.id for claim in CLAIMS], 1)
    advice = f"did you mean {close[0]!r}?" if close else "`equicert certify --list` shows them all"
    raise InputError(f"no claim has the id {id!r}; {advice}")
