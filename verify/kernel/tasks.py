"""`outline` lists what has to be checked for a claim, as `Task`s. Each has one of five roles:

proof        a lemma or a computation that the conclusion rests on; it must be proved
cover        a set of premises, or an example; some game must satisfy it
control      a nearby false statement; it must be refuted
row-occurs   whether a table's row can occur; either answer will do, and the report says which
row-needed   whether the table needs that row; likewise
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from proofs.logic.claims import Claim, Control, Obligation, statements_in
from proofs.logic.computations import Computation
from proofs.logic.nodes import subterms
from proofs.logic.processes import processes_in
from proofs.logic.rules import RULES, Rule
from proofs.logic.statements import Algebra, Example, Lemma, Statement
from proofs.logic.tables import CaseTable
from proofs.logic.terms import FALSE, conjuncts
from solver import InputError

Role = Literal["proof", "cover", "control", "row-occurs", "row-needed"]

BASIS = ("abstraction", "symbolic-game")  # their conclusions are the facts that any lemma may draw on


@dataclass(frozen=True)
class Task:
    """A model for a task is a counterexample to its statement. So a cover's statement is "the premises imply false"."""

    role: Role
    statement: Control
    row: tuple[CaseTable, int] | None = None
    example: bool = False  # its model is itself claimed

    @property
    def name(self) -> str:
        return self.statement.name


@dataclass(frozen=True, eq=False)
class Outline:
    claim: Claim
    statements: tuple[Statement, ...]  # its own, each after those that it rests on
    premises: tuple[str, ...]
    tasks: tuple[Task, ...]


def rests_on(statement: Statement) -> tuple[Statement, ...]:
    """A bare `Statement` would be an axiom, and so would a rule of a user's own making. Both are refused."""
    if isinstance(statement, Rule) and type(statement) in RULES:
        return statement.parts
    if isinstance(statement, Lemma):
        return tuple(instance.statement for instance in statement.instances)
    raise InputError(f"{statement.name}: a {type(statement).__name__} has no proof; write a Lemma")


def outline(claim: Claim, owners: Mapping[Statement, str]) -> Outline:
    """`owners` names the claim that concludes a statement. Whatever else the proof uses is proved here."""
    own, used_claims = _statements(claim, owners)
    lemmas = [statement for statement in own if isinstance(statement, Lemma)]
    proofs: list[Control] = [*lemmas, *(part for part in claim.parts if isinstance(part, Computation))]
    premises = [*claim.premises, *used_claims]
    if any(type(lemma) is Lemma for lemma in lemmas):  # an Algebra or an Induction draws on no fact
        premises += [name for name in BASIS if name in owners.values()]
    tasks = [
        *(Task("proof", proof) for proof in proofs),
        *(task for part in claim.parts for task in _examples_and_rows(part)),
        *_covers(own),
        *(Task("control", control) for control in claim.controls or _default_control(proofs)),
    ]
    return Outline(claim, tuple(own), tuple(dict.fromkeys(premises)), tuple(tasks))


def _statements(claim: Claim, owners: Mapping[Statement, str]) -> tuple[list[Statement], list[str]]:
    """Those to be proved here, each after what it rests on, and the claims that prove the others."""
    roots = statements_in(claim.parts)
    own: dict[Statement, None] = {}
    used_claims: list[str] = []

    def visit(statement: Statement) -> None:
        if statement in owners and statement not in roots:
            used_claims.append(owners[statement])
        elif statement not in own:
            for used in rests_on(statement):
                visit(used)
            own[statement] = None

    for root in roots:
        visit(root)
    return list(own), used_claims


def _examples_and_rows(part: Obligation) -> Iterator[Task]:
    if isinstance(part, Example):
        yield Task("cover", Lemma(name=part.name, given=part.given, goal=FALSE), example=True)
    if isinstance(part, CaseTable):
        for index, row in enumerate(part.rows):
            label, case, others = f"{part.name}: row {index + 1}", part.case(row), part.lemma(without=row).goal
            yield Task("row-occurs", part.about(f"{label} occurs", [part.whenever], ~case), (part, index))
            yield Task("row-needed", part.about(f"{label} is needed", [part.whenever, case], others), (part, index))


def _covers(statements: Sequence[Statement]) -> Iterator[Task]:
    """A lemma that a rule derives may be vacuous, but none that an author writes, and no case of a process."""
    rules = [statement for statement in statements if isinstance(statement, Rule)]
    derived = {part for rule in rules for part in rule.parts}
    written = [statement for statement in statements if statement not in derived]
    by_premises: dict[frozenset[object], Statement] = {}
    for statement in (*written, *(situation for rule in rules for situation in rule.situations)):
        by_premises.setdefault(frozenset(conjuncts(*statement.given)), statement)
    for premises, statement in by_premises.items():
        if not any(premises < more for more in by_premises):  # a model of more premises is one of these
            kind = Algebra if isinstance(statement, Algebra) else Lemma
            yield Task("cover", kind(name=f"premises of: {statement.name}", given=statement.given, goal=FALSE))


def _default_control(proofs: Sequence[Control]) -> list[Control]:
    """The opposite of the first goal that one game can settle. None settles a formula on all runs or all numbers."""
    for proof in proofs:
        name = f"the opposite of: {proof.name}"
        if isinstance(proof, Computation):
            return [_opposite_result(name, proof)]
        if not processes_in(proof.formula) and all(term.op != "every" for term in subterms([proof.formula])):
            return [replace(proof, name=name, goal=~proof.goal)]
    return []


def _opposite_result(name: str, computation: Computation) -> Computation:
    return Computation(name=name, compute=lambda: computation.outcome.agrees, expected=False, deferred=True)
