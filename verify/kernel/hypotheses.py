"""What a goal assumes inside itself. `pieces` takes a goal apart into what it claims, and under which hypotheses.

For example, (P → Q ∧ R) ∧ ∀r: S(r) has three pieces: Q if P, R if P, and S(r) for any resource r.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from proofs.logic.nodes import subterms
from proofs.logic.terms import (
    RESOURCES,
    TRUE,
    Kind,
    Symbol,
    Term,
    all_of,
    any_of,
    conjuncts,
    node,
    opened,
    symbols_of,
    unfolded,
)
from proofs.model import game
from verify.kernel.evaluation import asserted, denied

# The abbreviations of the game itself, as against those that an author defines.
VOCABULARY = frozenset(
    value for owner in (game, game.LINEAR, game.CURVED) for value in vars(owner).values() if isinstance(value, Symbol)
)
_OF_COSTS = frozenset([game.BUDGET.data, game.coefficient.data, game.curve, game.IMPROVES])
_OF_LOADS = frozenset([game.TOP, game.AT_LEAST])


class Piece(NamedTuple):
    hypotheses: tuple[Term, ...]
    claimed: Term


@cache
def pieces(goal: Term) -> tuple[Piece, ...]:
    return tuple(piece for part in asserted(goal) for piece in _pieces(part))


def _pieces(goal: Term) -> Sequence[Piece]:
    if goal.op == "=>":
        return _under(asserted(goal.args[0]), pieces(goal.args[1]))
    if goal.op in ("forall", "every"):
        ranges, scope = _opened(goal)
        return _under(ranges, pieces(scope))
    if is_authors_abbreviation(goal):
        return pieces(unfolded(goal))
    if goal.op == "not" and is_authors_abbreviation(goal.args[0]):
        return pieces(~unfolded(goal.args[0]))
    return [Piece(hypotheses, goal) for hypotheses in dict.fromkeys(_assumed_within(goal))]


def _assumed_within(goal: Term) -> list[tuple[Term, ...]]:
    """For a goal that is one claim, the hypotheses of each of its inner parts."""
    if goal.op == "not" and goal.args[0].op == "every":
        _, scope = _opened(goal.args[0])  # "there is a profile of three players" covers only that size
        wanted = denied(scope)
        return [tuple(conjuncts(*map(_said_of_sizes, (*wanted, *inner)))) for inner in _hypotheses_in(wanted)]
    if goal.op == "not" and goal.args[0].op == "forall":  # "for some r, if P then Q(r)" has the hypothesis P
        _, scope = _opened(goal.args[0])
        return [
            tuple(term for term in inner if term.free <= goal.free or _is_about_sizes(term))
            for inner in _hypotheses_in([~scope])
        ]
    if denials := alternatives_denied(goal):
        sizes = _sizes_among(denials)
        claimed = [~denial for denial in denials if denial not in set(sizes)]
        return [(*sizes, *filter(_is_about_sizes, inner)) for inner in _hypotheses_in(claimed)]
    return [()]


def _hypotheses_in(formulas: Sequence[Term]) -> list[tuple[Term, ...]]:
    return [piece.hypotheses for formula in formulas for piece in pieces(formula)]


def _under(hypotheses: Sequence[Term], inner: Sequence[Piece]) -> list[Piece]:
    return [Piece((*hypotheses, *piece.hypotheses), piece.claimed) for piece in inner]


def is_authors_abbreviation(term: Term) -> bool:
    return term.is_abbreviation and term.data not in VOCABULARY


def inside_abbreviations(term: Term) -> Sequence[Term]:
    """For `subterms`: look into an author's abbreviations, and not into the game's."""
    return [unfolded(term)] if is_authors_abbreviation(term) else term.args


@cache
def _opened(quantifier: Term) -> tuple[list[Term], Term]:
    """Its scope at new variables, and the formulas that keep those in its range."""
    over_resources = quantifier.op == "forall" and quantifier.args[0] is RESOURCES
    kind: Kind = "resource" if over_resources else "variable"
    variables = [Symbol(variable.data.name, variable.sort, kind)() for variable in quantifier.data]
    ranges = []
    if quantifier.op == "forall" and not over_resources:
        ranges = [bound for variable in variables for bound in (variable >= 1, variable <= quantifier.args[0])]
    return ranges, opened(quantifier, variables)


def alternatives_denied(goal: Term) -> list[Term]:
    """For "P or Q", or for "not (not P and not Q)", these are ¬P and ¬Q. Either could be a hypothesis."""
    if goal.op == "or" or (goal.op == "not" and goal.args[0].op == "and"):
        return denied(goal)
    return []


def _sizes_among(denials: Sequence[Term]) -> tuple[Term, ...]:
    """Any alternative could be read as the claim. The first of these readings that leaves one is taken."""
    about_sizes = [denial for denial in denials if _is_about_sizes(denial) and not _reads_loads(denial)]
    about_m_and_n = [denial for denial in denials if symbols_of(denial).isdisjoint(_OF_LOADS)]
    all_but_the_last = denials[:-1]
    for hypotheses in (about_sizes, about_m_and_n, all_but_the_last):
        if len(hypotheses) < len(denials):
            return tuple(hypotheses)
    return ()


def _reads_loads(formula: Term) -> bool:
    return any(part.op == "at" for part in subterms([formula], inside_abbreviations))


def _said_of_sizes(formula: Term) -> Term:
    """What is left of it when each part that speaks of more than sizes is taken to be true."""
    if _is_about_sizes(formula):
        return formula
    if is_authors_abbreviation(formula):
        return _said_of_sizes(unfolded(formula))
    if formula.op == "not" and is_authors_abbreviation(formula.args[0]):
        return _said_of_sizes(~unfolded(formula.args[0]))
    if formula.op == "not" and formula.args[0].op == "or":
        return all_of(*map(_said_of_sizes, denied(formula.args[0])))
    if formula.op == "forall":
        limit, scope = formula.args
        one_by_one = [node("forall", "Bool", (limit, part), formula.data) for part in asserted(scope)]
        return all_of(*filter(_is_about_sizes, one_by_one))
    if formula.op == "and":
        return all_of(*map(_said_of_sizes, formula.args))
    if formula.op == "or":
        return any_of(*map(_said_of_sizes, formula.args))
    return TRUE


def _is_about_sizes(formula: Term) -> bool:
    """It speaks of whole numbers such as m, n and the top load, and not of single resources or of costs."""

    def is_of_another_kind(part: Term) -> bool:
        if part.op == "at":
            return part.sort == "Real" or part.args[1] not in ranging
        return part.op == "every" or (part.op == "apply" and part.sort == "Real")

    parts = list(subterms([formula], inside_abbreviations))
    ranging = {variable for part in parts if part.op in ("sum", "max", "forall") for variable in part.data}
    return not any(map(is_of_another_kind, parts)) and symbols_of(formula).isdisjoint(_OF_COSTS)
