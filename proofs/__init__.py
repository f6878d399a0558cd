"""What is claimed, as data. This is the vocabulary for your own claims too; `equicert certify` checks them."""

from proofs.logic.claims import Claim
from proofs.logic.computations import Computation
from proofs.logic.processes import Process, Step
from proofs.logic.rules import EVERY, Always, Case, Ends, Finds, Hint
from proofs.logic.statements import Algebra, Example, Induction, Lemma
from proofs.logic.tables import CaseTable, Row, at_most
from proofs.logic.terms import RESOURCES, Term, all_of, any_of, if_else, iff, implies
from proofs.logic.vocabulary import (
    define,
    exists,
    forall,
    greatest,
    integer,
    is_resource,
    real,
    resource,
    there_is,
    total,
)
from proofs.model.game import (
    ALPHA,
    BUDGET,
    EPSILON,
    Profile,
    coefficient,
    congestion,
    curve,
    improves,
    loads,
    profile,
    quotient,
    share,
)
from proofs.theorems import theorem

__all__ = [
    "ALPHA",
    "BUDGET",
    "EPSILON",
    "EVERY",
    "RESOURCES",
    "Algebra",
    "Always",
    "Case",
    "CaseTable",
    "Claim",
    "Computation",
    "Ends",
    "Example",
    "Finds",
    "Hint",
    "Induction",
    "Lemma",
    "Process",
    "Profile",
    "Row",
    "Step",
    "Term",
    "all_of",
    "any_of",
    "at_most",
    "coefficient",
    "congestion",
    "curve",
    "define",
    "exists",
    "forall",
    "greatest",
    "if_else",
    "iff",
    "implies",
    "improves",
    "integer",
    "is_resource",
    "loads",
    "profile",
    "quotient",
    "real",
    "resource",
    "share",
    "theorem",
    "there_is",
    "total",
]
