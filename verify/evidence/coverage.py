"""How much a part of a claim covers: the answers that its scope needs, and warnings if it covers nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from proofs.logic.claims import Obligation
from proofs.logic.notation import Notation
from proofs.logic.processes import Process, processes_in
from proofs.logic.statements import Induction, Lemma, Statement, brief
from proofs.logic.terms import FALSE, RESOURCES, TRUE, Term, all_of, conjuncts, lift, substituted, variables_of
from proofs.model import facts
from verify.evidence.attempts import GLANCE
from verify.evidence.gathering import Search
from verify.evidence.proving import routes
from verify.evidence.proving.sums import has_sums
from verify.evidence.refuting.accepting import accepted
from verify.evidence.refuting.games import grown
from verify.kernel.answers import Asked, put
from verify.kernel.counterexamples import Counterexample
from verify.kernel.evaluation import Model, asserted
from verify.kernel.hypotheses import alternatives_denied, pieces
from verify.kernel.scope import Scope, restrictions, runs_in, scope_of
from verify.kernel.smtlib import Query
from verify.kernel.verdicts import Evidence

_SEARCHES = 7  # of small games, for one large game


class Coverage(NamedTuple):
    scope: Scope
    warnings: tuple[str, ...]
    facts: frozenset[Statement]  # that these rest on


@lru_cache(maxsize=1000)
def _query(given: tuple[Term, ...], goal: Term, route: routes.Route) -> Query:
    """Many parts of a claim have the same hypotheses."""
    profiles = [variable for variable in variables_of(*given) if variable.sort == "Loads"]
    tops = [fact(x=x) for x in profiles for fact in (facts.TOP_OF_PLAYERS, facts.TOP_ATTAINED)]
    return route.argue(Lemma(name="scope", given=given, goal=goal, using=tops, at=[1, RESOURCES])).argument.query()


class Questions:
    """Serves as the kernel's oracle."""

    def __init__(self, search: Search) -> None:
        self.search, self.facts = search, set[Statement]()
        self._models: list[Model] = []

    def argue(self, lemma: Lemma, *, thorough: bool = False) -> Asked:
        """By the first route that proves it, or else by the last."""
        ways = [routes.SIZES if lemma.goal is FALSE else routes.NOTHING_FIXED]
        if thorough:
            ways += [routes.SUMS] if has_sums(lemma) else [routes.ABSTRACTION, routes.REAL_PRODUCTS]
            ways.append(routes.MORE_INSTANCES)
        for route in ways:
            query = _query(tuple(lemma.given), lemma.goal, route)
            asked = put(query, self.search.ask, None if route is ways[0] and query.is_linear else GLANCE)
            if asked.z3.status == "unsat":
                self.facts |= query.facts
                break
        return asked

    def _is_proved(self, lemma: Lemma, *, thorough: bool) -> bool:
        return self.argue(lemma, thorough=thorough).z3.status == "unsat"

    def counterexample(self, lemma: Lemma) -> Counterexample | None:
        """A game with many resources is best found by adding some to a small one."""
        if found := next(filter(None, (accepted(lemma, model) for model in self._models[-1:])), None):
            return found  # the last game may be large in this size too
        evidence = self.search.quick_model(lemma) or self._grown(lemma)
        evidence = evidence or self.search.quick_model(lemma, searches=_SEARCHES, sampling=False)
        if evidence is None or evidence.counterexample is None:
            return None
        self._models.append(evidence.counterexample.model)
        return evidence.counterexample

    def _grown(self, lemma: Lemma) -> Evidence | None:
        *hypotheses, last = lemma.given
        if last.op != "<=" or last.args[0].op != "const" or last.args[1] is not RESOURCES:
            return None
        for least in (3, 4):
            small = replace(lemma, given=[*hypotheses, RESOURCES >= least])
            evidence = Search(self.search.ask).quick_model(small, searches=3)
            if evidence and evidence.counterexample:
                for model in grown(evidence.counterexample.model, int(last.args[0].data)):
                    if found := accepted(lemma, model):
                        return self.search.remembered(lemma, Evidence(counterexample=found))
        return None

    def is_impossible(self, formulas: Sequence[Term]) -> bool:
        """Only if z3 proves it. A concrete model settles the matter sooner."""
        if not conjuncts(*formulas):
            return False
        lemma = Lemma(name="these never hold together", given=conjuncts(*formulas), goal=FALSE)
        evidence = self.search.quick_model(lemma)
        if evidence and evidence.counterexample:
            return False
        if self._is_proved(lemma, thorough=False):
            return True
        evidence = self.search.quick_model(lemma, searches=2, sampling=False)
        return not (evidence and evidence.counterexample) and self._is_proved(lemma, thorough=True)


def coverage_of(part: Obligation, search: Search) -> Coverage:
    questions = Questions(search)
    scope = scope_of(part, questions)
    statements = [part] if isinstance(part, Statement) else []
    warnings = [warning for statement in statements for warning in _warnings(statement, questions)]
    return Coverage(scope, tuple(dict.fromkeys(warnings)), frozenset(questions.facts))


def _warnings(statement: Statement, questions: Questions) -> Iterator[str]:
    name, given = f"In “{statement.name}”,", statement.given
    if statement.goal is TRUE:
        yield f"{name} the goal is true as it is written, so it says nothing."
    for hypotheses in _hypotheses(statement):
        if questions.is_impossible([*given, *hypotheses]):
            whole = all_of(*hypotheses)
            yield f"{name} this hypothesis is never true: {brief(Notation([whole])(whole))}."
    for process in processes_in(statement.goal):
        if questions.is_impossible([*given, _can_start(process)]):
            yield f"{name} the process “{process.name}” can take no step from its start."


def _hypotheses(statement: Statement) -> list[tuple[Term, ...]]:
    """Those inside the goal. The premises have a cover, and the phases of a process are reached by cases that do."""
    found: list[tuple[Term, ...]] = []
    runs = runs_in(statement.goal)
    for piece in pieces(statement.goal):
        own = tuple(term for term in restrictions(piece.hypotheses, runs) if not processes_in(term))
        found.append(own)
        suspects = denials = alternatives_denied(piece.claimed)  # "not (P and Q)" says "if P then not Q"
        if piece.claimed.op == "or":  # and so does "not P or not Q"
            suspects = [~term for term in piece.claimed.args if _is_written_as_a_denial(term)]
        # That all of the denials never hold together is the claim itself.
        found += [(*own, term) for term in suspects if not set(denials) <= {*own, *asserted(term)}]
    if isinstance(statement, Induction) and statement.on is RESOURCES:  # its base speaks of no resources at all
        found = [each for each in found if all(substituted(term, {RESOURCES: lift(0)}) is not TRUE for term in each)]
    return [each for each in dict.fromkeys(found) if each]


def _is_written_as_a_denial(term: Term) -> bool:
    """`there_is` is stored as a denial, but its author meant a claim."""
    return term.op == "not" and term.args[0].op != "every" and not processes_in(term)


def _can_start(process: Process) -> Term:
    return process.first.after(~process.stopped)
