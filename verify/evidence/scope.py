"""How much a conclusion covers. The prover is asked whether its hypotheses allow games far beyond their numbers."""

from collections.abc import Iterator, Sequence
from typing import Literal

from proofs.logic.claims import Obligation
from proofs.logic.computations import Computation
from proofs.logic.nodes import subterms
from proofs.logic.processes import AboutRuns
from proofs.logic.statements import Example, Lemma
from proofs.logic.tables import CaseTable
from proofs.logic.terms import (
    FALSE,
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
    substituted,
    variables_of,
)
from proofs.logic.vocabulary import forall, law
from proofs.model import facts
from proofs.model.game import AT_LEAST, BUDGET, IMPROVES, SHARE, TOP, coefficient, curve, times
from verify.evidence.gathering import GLANCE, Ask, by_route
from verify.evidence.routes import ABSTRACTION, REAL_MEANING, VALUES, Route
from verify.evidence.search import symbols

Scope = Literal["unbounded", "instance", "bounded", "tested"]


_OF_GAMES = {RESOURCES.data, BUDGET.data, coefficient.data, curve, times, SHARE, IMPROVES}


def scope_of(part: Obligation, ask: Ask) -> Scope:
    if isinstance(part, Computation | Example):
        return "tested" if isinstance(part, Computation) and part.sampled else "instance"
    given, goal = ((*part.given, part.whenever), TRUE) if isinstance(part, CaseTable) else (part.given, part.goal)
    if not any(map(_is_of_games, subterms([*given, goal], _inside_processes))):
        return "instance"
    runs = [term for term in subterms([goal]) if isinstance(term.data, AboutRuns)]
    # A process counts its players by a parameter, and covers only the sizes at which it can take a step.
    counted = [arg for run in runs for arg in run.args[len(run.data.parameters) :] if _is_count(arg)]
    steps = [_can_step(run) for run in runs]
    if any(map(_has_one_start, runs)):
        return "bounded"
    found: list[Scope] = []
    for hidden in dict.fromkeys(_hidden(goal)):
        if (scope := _scope_under(conjuncts(*given, *hidden, *steps), counted, ask)) == "unbounded":
            return scope
        found.append(scope)
    return overall(found)


def _has_one_start(run: Term) -> bool:
    """It moves players, and has no parameter that could say how many."""
    moves_players = any(term.sort == "Loads" for term in subterms(run.data.process.terms))
    return moves_players and all(v.data.kind != "variable" or v.sort not in ("Int", "Loads") for v in run.data.implicit)


def _can_step(run: Term) -> Term:
    symbol = run.data
    return substituted(
        any_of(*(s.when for s in symbol.process.steps)),
        dict(zip(symbol.implicit, run.args[len(symbol.parameters) :], strict=True)),
    )


def _inside_processes(term: Term) -> Sequence[Term]:
    return term.data.process.terms if isinstance(term.data, AboutRuns) else term.args


def _is_of_games(term: Term) -> bool:
    used = symbols(term) if term.op == "apply" and not isinstance(term.data, AboutRuns) else ()
    return term.sort == "Loads" or any(symbol in _OF_GAMES or symbol.kind == "resource" for symbol in used)


def _scope_under(hypotheses: Sequence[Term], counted: Sequence[Term], ask: Ask) -> Scope:
    tables = [v for v in variables_of(*hypotheses) if v.sort == "Loads"]
    sizes = list(dict.fromkeys([RESOURCES, *counted, *map(TOP, tables)]))
    if not hypotheses or _may_be_huge(hypotheses, sizes, tables, ask):
        return "unbounded"
    if len(sizes) > 1 and all(_may_be_huge(hypotheses, [size], tables, ask) for size in sizes):
        return "unbounded"
    return "instance" if _is_one_game(hypotheses, ask) else "bounded"


def _is_count(term: Term) -> bool:
    return term.sort == "Int" and term.op == "apply" and term.data.kind == "variable"


def _is_on_sizes(term: Term) -> bool:
    plain = all(part.op not in ("at", "every") and part.sort != "Real" for part in subterms([term]))
    return plain and symbols(term).isdisjoint(_OF_GAMES - {RESOURCES.data})


def _hidden(goal: Term) -> Iterator[tuple[Term, ...]]:
    """For each conjunct of a goal: the hypotheses inside it, or the size of a profile that it says exists."""
    if goal.op == "and":
        yield from (hidden for part in goal.args for hidden in _hidden(part))
    elif goal.op == "=>":
        yield from ((goal.args[0], *hidden) for hidden in _hidden(goal.args[1]))
    elif goal.op == "forall":
        yield from _hidden(_at_any(goal, "resource" if goal.args[0] is RESOURCES else "variable"))
    elif goal.op == "not" and goal.args[0].op == "every":
        denial = _at_any(goal.args[0], "variable")
        yield tuple(filter(_is_on_sizes, conjuncts(~(denial.args[1] if denial.op == "=>" else denial))))
    elif goal.op == "or" or (goal.op == "not" and goal.args[0].op == "and"):
        denials = [~part for part in goal.args] if goal.op == "or" else list(goal.args[0].args)
        on_sizes = [denial for denial in denials if _is_on_sizes(denial)]
        if len(on_sizes) == len(denials):  # then only those on m and n are hypotheses, unless that is all of them
            on_sizes = [denial for denial in denials if symbols(denial).isdisjoint([TOP, AT_LEAST])]
        yield tuple(on_sizes) if len(on_sizes) < len(denials) else ()
    else:
        yield ()


def _at_any(quantifier: Term, kind: Kind) -> Term:
    return opened(quantifier, [Symbol(v.data.name, v.sort, kind)() for v in quantifier.data])


def _may_be_huge(hypotheses: Sequence[Term], sizes: Sequence[Term], tables: Sequence[Term], ask: Ask) -> bool:
    """The abstraction must have a model, which the real meaning of a plain product, share or sum does not refute."""
    huge = 10**6 * int(max([2, *(abs(term.data) for term in subterms(hypotheses) if term.op == "const")])) ** 4
    reached = [use for x in tables for use in (facts.TOP_OF_PLAYERS(x=x), facts.TOP_ATTAINED(x=x))]

    def answer(terms: Sequence[Term], route: Route, seconds: float | None = None) -> str:
        given = [*terms, *(size >= huge for size in sizes)]
        lemma = Lemma(name="scope", given=given, goal=FALSE, using=reached, at=[1, RESOURCES])
        found = by_route(lemma, route, ask, seconds).z3
        return found.status if found else ""

    plain = [term for term in hypotheses if term.op in ("=", "<", "<=") and IMPROVES not in symbols(term)]
    arithmetic = any(
        term.op == "sum" or (term.op == "apply" and term.data in (times, SHARE)) for term in subterms(plain)
    )
    return answer(hypotheses, VALUES) == "sat" and not (arithmetic and answer(plain, REAL_MEANING, GLANCE) == "unsat")


def _is_one_game(hypotheses: Sequence[Term], ask: Ask) -> bool:
    """Whether two games that both fit must be the same."""
    plain = [term for term in hypotheses if all(symbol.body is None for symbol in symbols(term))]
    variables = variables_of(RESOURCES, *plain)
    twins = {v: Symbol(f"{v.data.name}′", v.sort, "variable")() for v in (*variables, BUDGET, coefficient)}
    copy = [_renamed(term, twins) for term in (*plain, *map(law, variables))]
    same = [
        twins[RESOURCES] == RESOURCES,
        twins[BUDGET] == BUDGET,
        forall(lambda r: twins[coefficient](r) == coefficient(r)),
    ]
    answer = by_route(Lemma(name="one game", given=[*plain, *copy], goal=all_of(*same)), ABSTRACTION, ask).z3
    return bool(answer and answer.status == "unsat")


def _renamed(term: Term, twins: dict[Term, Term]) -> Term:
    """B and a are constants, which substitution leaves alone."""
    done = {constant: twins[constant] for constant in (BUDGET, coefficient)}
    for part in subterms([term]):
        done.setdefault(part, node(part.op, part.sort, tuple(done[arg] for arg in part.args), part.data))
    return substituted(done[term], {v: twin for v, twin in twins.items() if v in v.free})


def overall(scopes: Sequence[Scope]) -> Scope:
    """The one word for a claim whose parts differ. The report lists them all."""
    order: tuple[Scope, ...] = ("tested", "bounded", "unbounded", "instance")
    return min(scopes, key=order.index)
