"""`scope_of` says how much a conclusion covers. It is said of the weakest piece, and only when it is shown.

    tested         a computation that only samples
    bounded        z3 proves that the hypotheses bound a size
    undetermined   neither a bound nor its absence was shown
    unbounded      the hypotheses allow games far beyond every number that they mention
    instance       it is about numbers alone, or z3 proves that the hypotheses allow just one game

The *sizes* are m, the top load of each profile in the hypotheses, and each whole parameter of a process. A
profile that is said to have m players grows with m, and its size is that number.

For `unbounded`, two things must be so. z3 must find the hypotheses satisfiable at huge sizes, although it sees the game
only through some proved facts. And for m and for each profile there must be a concrete game, which is evaluated
exactly, in which that is large. A time-out gives `undetermined`, and never another word.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Literal, Protocol

from proofs.logic.claims import Obligation
from proofs.logic.computations import Computation
from proofs.logic.nodes import subterms
from proofs.logic.processes import AboutRuns, Process
from proofs.logic.statements import Example, Lemma
from proofs.logic.tables import CaseTable
from proofs.logic.terms import (
    COMPARISONS,
    FALSE,
    RESOURCES,
    TRUE,
    Symbol,
    Term,
    all_of,
    any_of,
    conjuncts,
    free_in,
    node,
    substituted,
    symbols_of,
    unfolded,
    variables_of,
)
from proofs.logic.vocabulary import forall, law
from proofs.model.game import (
    BUDGET,
    IMPROVES,
    MOVE,
    PLAYERS,
    SHARE,
    SWAP,
    TOP,
    coefficient,
    curve,
    times,
)
from verify.kernel.answers import Asked
from verify.kernel.counterexamples import Counterexample
from verify.kernel.evaluation import asserted
from verify.kernel.hypotheses import Piece, inside_abbreviations, is_authors_abbreviation, pieces
from verify.kernel.identity import of_statement

Scope = Literal["tested", "bounded", "undetermined", "unbounded", "instance"]

WEAKEST_FIRST: tuple[Scope, ...] = ("tested", "bounded", "undetermined", "unbounded", "instance")
_OF_GAMES = frozenset([RESOURCES.data, BUDGET.data, coefficient.data, curve, times, SHARE, IMPROVES])
_LEAST_LARGE, _MOST_LARGE = 8, 20


class Oracle(Protocol):
    """The search's answers to questions about hypotheses."""

    def argue(self, lemma: Lemma, *, thorough: bool = False) -> Asked:
        """What z3 says to an argument for the lemma."""

    def counterexample(self, lemma: Lemma) -> Counterexample | None: ...

    def is_impossible(self, formulas: Sequence[Term]) -> bool:
        """Whether z3 proves that they never hold together."""


def weakest(scopes: Iterable[Scope]) -> Scope:
    return min(scopes, key=WEAKEST_FIRST.index, default="undetermined")


def scope_of(part: Obligation, oracle: Oracle) -> Scope:
    if isinstance(part, Computation):
        return "tested" if part.sampled else "instance"
    if isinstance(part, Example):
        return "instance"
    given, goal = ((*part.given, part.whenever), TRUE) if isinstance(part, CaseTable) else (part.given, part.goal)
    if not any(map(_is_about_games, [*given, goal])):
        return "instance"
    scopes: list[Scope] = []
    runs = runs_in(*given, goal)
    for inner, built in dict.fromkeys((piece.hypotheses, _built_sizes(given, piece)) for piece in pieces(goal)):
        hypotheses = conjuncts(*restrictions([*given, *inner], runs), *map(_can_step, runs))
        scope = _scope_under(hypotheses, [*_sizes(hypotheses, runs), *built], oracle)
        if scope == "bounded" and all(curve not in symbols_of(term) for term in (*given, goal)):
            one_game: dict[str, Scope] = {"unsat": "instance", "sat": "bounded"}
            scope = one_game.get(_status(oracle, _is_one_game(hypotheses)), "undetermined")
        if scope == "unbounded" and any(_may_stop_growing(run.data.process) for run in runs):
            scope = "undetermined"
        if scope == "unbounded" or not oracle.is_impossible(hypotheses):
            scopes.append(scope)  # a piece whose hypotheses are never true covers nothing, and gets a warning
    return weakest(scopes)


def _is_about_games(term: Term) -> bool:
    """As against numbers alone."""

    def parts(each: Term) -> Sequence[Term]:
        if isinstance(each.data, AboutRuns):  # each has m as an argument, whether or not its process mentions m
            return [*(arg for arg in each.args if arg is not RESOURCES), *each.data.process.terms]
        return (*each.args, each.data.body) if each.is_abbreviation else each.args

    for part in subterms([term], parts):
        if part.sort == "Loads" or (part.op == "apply" and (part.data in _OF_GAMES or part.data.kind == "resource")):
            return True
    return False


# Processes


def _at_its_arguments(run: Term, term: Term) -> Term:
    return substituted(term, dict(zip(run.data.implicit, run.args[len(run.data.parameters) :], strict=True)))


def runs_in(*terms: Term) -> list[Term]:
    return [term for term in subterms(terms, inside_abbreviations) if isinstance(term.data, AboutRuns)]


def restrictions(hypotheses: Sequence[Term], runs: Sequence[Term]) -> list[Term]:
    """That a state is reachable, or that a run has stopped there, does not restrict the game."""
    stopped = {term for run in runs for term in asserted(_at_its_arguments(run, run.data.process.stopped))}
    reached = {run for run in runs if run.data is run.data.process.reachable.data}
    spelled_out = (asserted(unfolded(t)) if is_authors_abbreviation(t) else [t] for t in conjuncts(*hypotheses))
    return [term for terms in spelled_out for term in terms if term not in stopped | reached]


@cache
def _some_step_is_possible(process: Process) -> Term:
    """In some state, which need not be the one that a statement speaks of."""
    guard = any_of(*(step.when for step in process.steps))
    others = [*process.state, *process.choices(guard)]
    return substituted(guard, {v: Symbol(v.data.name, v.sort, v.data.kind)() for v in others})


def _can_step(run: Term) -> Term:
    """A statement on a process covers only the sizes at which that can take a step."""
    return _at_its_arguments(run, _some_step_is_possible(run.data.process))


def _mention_a_size_parameter(terms: Iterable[Term], process: Process) -> bool:
    mentioned = set(process.fixed) & set(variables_of(*terms))
    return any(v.data.kind == "variable" and v.sort in ("Int", "Loads") for v in mentioned)


def _has_a_counter(process: Process) -> bool:
    """A guard compares numbers of the state with nothing but constants, as in k < 3."""
    numbers = {variable for variable in process.state if variable.sort != "Loads"}
    parts = subterms([step.when for step in process.steps], inside_abbreviations)
    return any(part.op in COMPARISONS and part.free and part.free <= numbers for part in parts)


def _changes_only_by(changes: Sequence[Symbol], process: Process, profile: Term) -> bool:
    def is_rearranged(term: Term) -> bool:
        return term is profile or (term.data in changes and is_rearranged(term.args[0]))

    return all(is_rearranged(step.values.get(profile, profile)) for step in process.steps)


def _keeps_its_players(process: Process, profile: Term) -> bool:
    return _changes_only_by([MOVE, SWAP], process, profile)


def _may_stop_growing(process: Process) -> bool:
    """Players arrive, and no parameter says how many, or a counter may end that sooner. Only runs could tell."""
    profiles = [variable for variable in process.state if variable.sort == "Loads"]
    if all(_keeps_its_players(process, each) for each in profiles):
        return False
    start_and_guards = [*process.first.terms, *(step.when for step in process.steps)]
    return _has_a_counter(process) or not _mention_a_size_parameter(start_and_guards, process)


def _sizes(hypotheses: Sequence[Term], runs: Sequence[Term]) -> list[Term]:
    tied_to_m = {side for term in hypotheses if term.op == "=" and RESOURCES in set(term.args) for side in term.args}
    sizes = [RESOURCES]
    for profile in (variable for variable in variables_of(*hypotheses) if variable.sort == "Loads"):
        sizes.append(PLAYERS(profile) if PLAYERS(profile) in tied_to_m else TOP(profile))
    for run in runs:
        process, fixed = run.data.process, run.args[len(run.data.parameters) :]
        sizes += [arg for arg in fixed if arg.is_variable and arg.sort == "Int" and arg.data.kind == "variable"]
        sizes += [TOP(arg) for arg in fixed if arg.is_variable and arg.sort == "Loads"]
        starts = {variable: start for variable, start in process.first.values.items() if variable.sort == "Loads"}
        if not _mention_a_size_parameter(starts.values(), process):
            for variable, start in starts.items():
                if _changes_only_by([SWAP], process, variable):
                    sizes.append(TOP(_at_its_arguments(run, start)))
                elif _keeps_its_players(process, variable):
                    sizes.append(PLAYERS(_at_its_arguments(run, start)))
    return list(dict.fromkeys(sizes))


def _profiles_in(terms: Sequence[Term]) -> list[Term]:
    return [term for term in subterms(terms, inside_abbreviations) if term.sort == "Loads"]


def _built_sizes(given: Sequence[Term], piece: Piece) -> tuple[Term, ...]:
    """The top loads of a piece's profiles, if it builds them all from numbers.

    The profiles are those of what it claims. If that has none, they are those of its hypotheses.
    """
    terms = [piece.claimed] if _profiles_in([piece.claimed]) else [*given, *piece.hypotheses]
    profiles, free = _profiles_in(terms), free_in(terms)
    if any(profile.is_variable for profile in profiles):
        return ()
    return tuple(TOP(profile) for profile in profiles if profile.free <= free)


# The questions


def _impossible(formulas: Sequence[Term]) -> Lemma:
    return Lemma(name="these never hold together", given=formulas, goal=FALSE)


def _status(oracle: Oracle, lemma: Lemma, *, thorough: bool = False) -> str:
    """unsat if the lemma is proved, sat if the facts at hand allow it to be false, and otherwise unknown."""
    asked = oracle.argue(lemma, thorough=thorough)
    argued = asked.query.proves
    return asked.z3.status if argued and of_statement(argued) == of_statement(lemma) else "unknown"


def _scope_under(hypotheses: Sequence[Term], sizes: Sequence[Term], oracle: Oracle) -> Scope:
    """One of unbounded, bounded and undetermined."""
    if not hypotheses and len(sizes) == 1:
        return "unbounded"
    numbers = [abs(term.data) for term in subterms(hypotheses, inside_abbreviations) if term.op == "const"]
    greatest = int(max([2, *numbers]))
    huge = 10**6 * greatest**4  # beyond what a few sums and products of those numbers can come to
    large = min(max(2 * greatest + 2, _LEAST_LARGE), _MOST_LARGE)

    def stays_below(limit: int, *these: Term) -> Lemma:
        return _impossible([*hypotheses, *(size >= limit for size in these)])

    def has_a_large_game(size: Term) -> bool:
        question = stays_below(large, size)
        found = oracle.counterexample(question)
        return found is not None and found.statement is question and not found.strayed

    doubtful = []
    if _status(oracle, stays_below(huge, *sizes)) != "sat":  # they may still be huge one at a time
        doubtful = [size for size in sizes if _status(oracle, stays_below(huge, size)) != "sat"]
    if not doubtful:
        of_the_game = [size for size in sizes if size is RESOURCES or not size.is_variable]
        doubtful = [size for size in of_the_game if not has_a_large_game(size)]
    if not doubtful:
        return "unbounded"
    if any(_status(oracle, stays_below(huge, size), thorough=True) == "unsat" for size in doubtful):
        return "bounded"
    return "undetermined"


def _is_one_game(hypotheses: Sequence[Term]) -> Lemma:
    """Two games that both fit the hypotheses are the same. Hypotheses that hide B or a in a name are left out."""

    def hides_the_game(symbol: Symbol) -> bool:
        in_its_body = symbols_of(symbol.body) if symbol.body is not None else frozenset()
        return isinstance(symbol, AboutRuns) or not in_its_body.isdisjoint([BUDGET.data, coefficient.data])

    plain = [term for term in hypotheses if not any(map(hides_the_game, symbols_of(term)))]
    variables = variables_of(RESOURCES, *plain)
    twins = {v: Symbol(f"{v.data.name}′", v.sort, "variable")() for v in (*variables, BUDGET, coefficient)}
    of_the_twin = [_renamed(term, twins) for term in (*plain, *map(law, variables))]
    same_coefficients = forall(lambda r: twins[coefficient](r) == coefficient(r))
    same = all_of(twins[RESOURCES] == RESOURCES, twins[BUDGET] == BUDGET, same_coefficients)
    return Lemma(name="they allow one game", given=[*plain, *of_the_twin], goal=same)


def _renamed(term: Term, twins: dict[Term, Term]) -> Term:
    """B and a are constants, which substitution leaves alone. So they are replaced first."""
    done = {constant: twins[constant] for constant in (BUDGET, coefficient)}
    for part in subterms([term]):
        if part not in done:
            done[part] = node(part.op, part.sort, tuple(done[arg] for arg in part.args), part.data)
    return substituted(done[term], {variable: twin for variable, twin in twins.items() if variable.is_variable})
