"""Gathering the evidence for one task: the routes to a proof and the searches for a game take turns."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from fractions import Fraction
from itertools import islice
from typing import Protocol

from proofs.logic.computations import Computation
from proofs.logic.nodes import BINDERS, subterms
from proofs.logic.statements import Algebra, Lemma
from proofs.logic.terms import RESOURCES, Term
from proofs.model.game import ALPHA, BUDGET, coefficient, quotient
from solver import Game
from verify.evidence.hints import Hint
from verify.evidence.replay import STRAYED, World
from verify.evidence.routes import ROUTES, Route, routes
from verify.evidence.search import Model, Search, from_hint, searches
from verify.evidence.trail import KEY_LENGTH
from verify.kernel.argument import LONGEST_EXPANSION
from verify.kernel.smtlib import Answer, Query, operands
from verify.kernel.tasks import Task
from verify.kernel.verdicts import Evidence

GLANCE = 1.5  # seconds for a first try of a query that may well never end
ADVICE = (
    "no route proves it, and no small game refutes it. Name the resources that matter with at=, "
    "prove the arithmetic as an Algebra and pass it with using=, or state a stronger Induction"
)


class Ask(Protocol):
    def __call__(self, prover: str, text: str, seconds: float | None = None) -> Answer: ...


def gather(task: Task, ask: Ask, hint: Hint | None = None) -> Evidence:
    statement = task.statement
    if isinstance(statement, Computation):
        return _computed(statement)
    evidence = (hint and follow(statement, hint, ask)) or decide(
        statement, ask, expect_model=task.role in ("cover", "control")
    )[0]
    if task.example and evidence.model and STRAYED in evidence.model["values"]:
        return Evidence(note=f"its model reads {STRAYED}; guard that index, as with r < RESOURCES")
    if evidence.query and evidence.z3 and evidence.z3.status in ("sat", "unsat"):
        hopeless = "N" in evidence.query.logic and "I" in evidence.query.logic
        evidence = replace(evidence, cvc5=ask("cvc5", evidence.query.text(), GLANCE if hopeless else None))
    return evidence


def follow(lemma: Lemma, hint: Hint, ask: Ask) -> Evidence | None:
    """None if the hint no longer leads anywhere."""
    if "route" not in hint:
        found = from_hint([*lemma.given, ~lemma.goal], hint)
        return found and _confirmed(*found, ask)
    route = ROUTES[hint["route"]]
    core, also = _keys(hint.get("core", "")), _keys(hint.get("also", ""))
    trail = route.argue(lemma, core | also if "also" in hint else None)
    only = {formula for formula in trail.argument.formulas if trail.key(formula) in core} if core else None
    query = trail.argument.query(only=only, relaxed=route.relaxed)
    answer = ask("z3", query.text())
    return Evidence(query=query, z3=answer, route=route.name) if answer.status == "unsat" else None


def _keys(text: str) -> set[str]:
    return {text[start : start + KEY_LENGTH] for start in range(0, len(text), KEY_LENGTH)}


def _computed(computation: Computation) -> Evidence:
    agrees, text = computation.outcome
    if agrees is None:
        return Evidence(note=f"the computation has no result: {text}")
    return Evidence(computed=agrees, model=None if agrees else {"values": {"computed": text}})


def decide(lemma: Lemma, ask: Ask, *, expect_model: bool) -> tuple[Evidence, Hint | None]:
    """The main route has all the time. Each later attempt gets a glance, and those left open a second turn."""
    ways = list(routes(lemma))
    main, others = ways[: 1 + ways[0].shallow], ways[1 + ways[0].shallow :]
    games = searches([*lemma.given, ~lemma.goal])

    def attempts() -> Iterator[tuple[Route | Search, float | None]]:
        def turns(these: Iterable[Route | Search]) -> Iterator[tuple[Route | Search, float | None]]:
            return (
                (each, None if isinstance(each, Search) and "N" not in each.query.logic else GLANCE) for each in these
            )

        yield from turns(islice(games, 3 * (expect_model and not isinstance(lemma, Algebra))))
        yield from ((route, None) for route in main)
        yield from turns(islice(games, None if expect_model else 2))
        yield from turns(others)
        yield from turns(games)
        yield from ((each, 10 * GLANCE) for each in postponed[:3])

    postponed: list[Route | Search] = []
    last = Evidence()
    for attempt, seconds in attempts():
        found, hint = (
            (by_route(lemma, attempt, ask, seconds), None)
            if isinstance(attempt, Route)
            else _by_search(attempt, ask, seconds)
        )
        assert found.z3
        if found.route and found.z3.status == "unsat":
            return found, {"route": found.route}
        if found.model is not None or found.z3.status == "error":
            return found, hint
        if found.z3.status == "unknown" and seconds is None:
            return replace(found, note=f"z3 gave up ({found.z3.reason})"), None
        postponed += [attempt] * (found.z3.status == "unknown")
        last = found if attempt is main[-1] else last
    return replace(last, note=ADVICE), None


def by_route(lemma: Lemma, route: Route, ask: Ask, seconds: float | None = None) -> Evidence:
    query = route.argue(lemma).argument.query(relaxed=route.relaxed)
    evidence = Evidence(query=query, z3=(answer := ask("z3", query.text(), seconds)), route=route.name)
    if answer.status != "sat" or not route.exact or not isinstance(lemma, Algebra):
        return evidence
    unknowns = [term for term in subterms(query.assertions, operands) if term.op in ("apply", "at", *BINDERS)]
    shown = {term: answer.model.get(query.constants.get(term.data, ""), "0") for term in unknowns if not term.args}
    numbers = all(_is_number(term, query) for term in unknowns)
    if not numbers or any(term.sort == "Int" and not text.lstrip("-").isdigit() for term, text in shown.items()):
        return evidence
    # Nothing is abstracted, so a model is real. Rational ones are evaluated again; others are shown rounded.
    if not any("?" in text for text in shown.values()):
        values = {v: text == "True" if v.sort == "Bool" else Fraction(text) for v, text in shown.items()}
        world = World(Game(1, [0], values.get(BUDGET, 1)), dict.fromkeys(lemma.variables, 0) | {ALPHA: 1} | values)
        if RESOURCES in lemma.formula.free or not all(map(world, [*lemma.given, ~lemma.goal])):
            return evidence
    visible = {*lemma.variables, BUDGET} - {RESOURCES}
    return replace(evidence, model={"values": {v.data.name: text for v, text in shown.items() if v in visible}})


def _is_number(term: Term, query: Query) -> bool:
    """A plain unknown, a quotient, or a coefficient in a game so small that the query says all about their order."""
    if term.op != "at":
        return term.op == "apply" and (not term.args or term.data is quotient)
    equations = (each.args for each in query.assertions if each.op == "=")
    m = next((size.data for left, size in equations if left is RESOURCES and size.op == "const"), 0)
    return (
        term.args[0] is coefficient and term.args[1].op == "const" and 1 <= term.args[1].data <= m <= LONGEST_EXPANSION
    )


def _by_search(search: Search, ask: Ask, seconds: float | None) -> tuple[Evidence, Hint | None]:
    answer = ask("z3", search.query.text(), seconds)
    for model in search.models(answer.model) if answer.status == "sat" else ():
        if found := _confirmed(search, model, ask):
            return found, search.hint(model)
    return Evidence(query=search.query, z3=answer), None


def _confirmed(search: Search, model: Model, ask: Ask) -> Evidence | None:
    if world := search.replayed(model):
        pinned = search.pinned(model)
        if (answer := ask("z3", pinned.text())).status != "unsat":
            return Evidence(query=pinned, z3=answer, model=world.document())
    return None
