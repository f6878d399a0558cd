"""The checks that a claim calls for: all that its conclusion rests on, covers, a table's rows, and controls."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from proofs.logic.claims import Claim, Control, Obligation
from proofs.logic.computations import Computation
from proofs.logic.nodes import subterms
from proofs.logic.processes import AboutRuns
from proofs.logic.rules import RULES, Rule
from proofs.logic.statements import Algebra, Example, Lemma, Statement
from proofs.logic.tables import CaseTable
from proofs.logic.terms import FALSE, conjuncts
from solver import InputError

# What each role expects: a proof is proved, a cover or a control has a model, and a row has one or the other.
Role = Literal["proof", "cover", "control", "row-occurs", "row-needed"]

BASIS = ("abstraction", "symbolic-game")  # their conclusions are the facts that any lemma may draw on


@dataclass(frozen=True, eq=False)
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


def statements_in(parts: Iterable[Obligation]) -> list[Statement]:
    nested = (part.lemmas() if isinstance(part, CaseTable) else [part] for part in parts)
    return [each for group in nested for each in group if isinstance(each, Statement)]


def rests_on(statement: Statement) -> tuple[Statement, ...]:
    if isinstance(statement, Rule) and type(statement) in RULES:
        return statement.parts
    if isinstance(statement, Lemma):
        return tuple(instance.statement for instance in statement.instances)
    raise InputError(f"{statement.name}: a {type(statement).__name__} has no proof; write a Lemma")


def outline(claim: Claim, owners: Mapping[Statement, str]) -> Outline:
    """`owners` names the claim that concludes a statement. Whatever else the proof uses is proved here."""
    parts = list(dict.fromkeys([*claim.concluded, *claim.obligations]))
    roots, own, premises = statements_in(parts), dict[Statement, None](), list(claim.premises)

    def visit(statement: Statement) -> None:
        if statement in owners and statement not in roots:
            premises.append(owners[statement])
        elif statement not in own:
            for used in rests_on(statement):
                visit(used)
            own[statement] = None

    for root in roots:
        visit(root)
    lemmas = [statement for statement in own if isinstance(statement, Lemma)]
    proofs: list[Control] = [*lemmas, *(part for part in parts if isinstance(part, Computation))]
    if any(type(lemma) is Lemma for lemma in lemmas):
        premises += [name for name in BASIS if name in owners.values()]
    controls = claim.controls or [_opposite(proof) for proof in proofs if _is_decidable(proof)][:1]
    tasks = [
        *(Task("proof", proof) for proof in proofs),
        *(task for part in parts for task in _models(part)),
        *_covers(list(own)),
        *(Task("control", control) for control in controls),
    ]
    return Outline(claim, tuple(own), tuple(dict.fromkeys(premises)), tuple(tasks))


def _models(part: Obligation) -> Iterator[Task]:
    if isinstance(part, Example):
        yield Task("cover", Lemma(name=part.name, given=part.given, goal=FALSE), example=True)
    for index, row in enumerate(part.rows) if isinstance(part, CaseTable) else ():
        assert isinstance(part, CaseTable)
        label, case, others = f"{part.name}: row {index + 1}", part.case(row), part.lemma(without=row).goal
        yield Task("row-occurs", part.about(f"{label} occurs", [part.whenever], ~case), (part, index))
        yield Task("row-needed", part.about(f"{label} is needed", [part.whenever, case], others), (part, index))


def _covers(statements: list[Statement]) -> Iterator[Task]:
    """A lemma that a rule derives may be vacuous, but none that an author writes, and no case of a process."""
    rules = [statement for statement in statements if isinstance(statement, Rule)]
    derived = {part for rule in rules for part in rule.parts}
    found = [*(s for s in statements if s not in derived), *(case for rule in rules for case in rule.situations)]
    premises = {frozenset(conjuncts(*statement.given)): statement for statement in reversed(found)}
    for given, statement in reversed(premises.items()):
        if not any(given < other for other in premises):  # a model of more premises is one of these
            kind = Algebra if isinstance(statement, Algebra) else Lemma
            yield Task("cover", kind(name=f"premises of: {statement.name}", given=statement.given, goal=FALSE))


def _is_decidable(proof: Control) -> bool:
    """Whether a concrete game settles it, as it does no formula about all runs or all numbers."""
    terms = subterms([proof.formula]) if isinstance(proof, Lemma) else ()
    return not any(term.op == "every" or (isinstance(term.data, AboutRuns)) for term in terms)


def _opposite(proof: Control) -> Control:
    name = f"the opposite of: {proof.name}"
    if isinstance(proof, Computation):
        return Computation(name=name, compute=lambda: proof.outcome[0], expected=False, deferred=True)
    return replace(proof, name=name, goal=~proof.goal)
