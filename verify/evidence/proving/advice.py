"""Guessing what an author would pass as `using` and `at`: instances of cited theorems, and witnesses for `there_is`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cache
from itertools import islice, permutations, product
from typing import Any, NamedTuple

from proofs.logic.nodes import subterms
from proofs.logic.statements import Instance, Lemma, Statement
from proofs.logic.terms import (
    RESOURCES,
    Term,
    conjuncts,
    if_else,
    lift,
    new_variable,
    opened,
    symbols_in,
    variables_of,
    without_parameters,
)
from proofs.logic.vocabulary import law, table
from proofs.model import choices, facts
from proofs.model.game import ALPHA, ARRIVE, BUDGET, LINEAR, MOVE, PLAYERS, SWAP, TIED, TOP
from proofs.model.sized import vector
from proofs.theorems import existentials
from solver import Game, best_equilibrium, social_optimum
from verify.evidence.refuting.sampling import Sampler, equations, is_true, numbers_beside
from verify.evidence.replay import World
from verify.kernel.evaluation import asserted, denied, load_vectors

_MOST_INSTANCES = 12  # of one cited statement
_MOST_CANDIDATES, _MOST_WITNESSES, _MOST_PROFILES = 600, 4, 130
_SAMPLES, _WORK = 40, 6000

_NOBODY = vector().load


class Advice(NamedTuple):
    using: tuple[Instance, ...] = ()
    at: tuple[Term | tuple[Term, ...], ...] = ()

    def joined(self, other: Advice) -> Advice:
        return Advice(self.using + other.using, self.at + other.at)


def of_author(lemma: Lemma) -> Advice:
    at = (tuple(map(lift, each)) if isinstance(each, tuple) else lift(each) for each in lemma.at)
    return Advice(lemma.instances, tuple(at))


def nothing(_lemma: Lemma, _cited: tuple[Statement, ...]) -> Advice:
    return Advice()


def fixed_value(lemma: Lemma, unknown: Term) -> Any:
    """The number that a premise equates it with, or None."""
    pairs = equations(conjuncts(*lemma.given))
    return next((right.data for left, right in pairs if left is unknown and right.op == "const"), None)


class _Terms:
    """The lemma's own terms, by what they could stand for."""

    def __init__(self, lemma: Lemma) -> None:
        own = without_parameters(lemma.variables)
        parts = [term for term in subterms([*lemma.given, lemma.goal]) if term.free <= set(lemma.variables)]
        self.profiles = [variable for variable in own if variable.sort == "Loads"]
        self.resources = [variable for variable in own if variable.data.kind == "resource"]
        self.reals = [variable for variable in own if variable.sort == "Real"]
        integers = [variable for variable in own if variable.sort == "Int" and variable.data.kind != "resource"]
        sizes = [right for left, right in equations(subterms([*lemma.given, lemma.goal])) if left.data is PLAYERS]
        sizes = [size for size in sizes if size.sort == "Int" and size.free <= set(lemma.variables)]
        self.counts = list(dict.fromkeys([*sizes, *integers, *map(PLAYERS, self.profiles)]))
        self.integers = [term for term in parts if term.sort == "Int"]
        factors = (
            arg
            for term in subterms([*lemma.given, lemma.goal])
            if term.op == "apply"
            for usual, arg in zip((*term.data.parameters, *term.data.implicit), term.args, strict=True)
            if usual is ALPHA and arg.free <= set(lemma.variables)
        )
        self.alphas = list(dict.fromkeys(factors)) or [ALPHA]


# Cited theorems


@cache
def citations(lemma: Lemma, cited: tuple[Statement, ...]) -> Advice:
    """The `cited` statements at the lemma's own terms, and likewise those that it uses with no values."""
    terms = _Terms(lemma)
    bare = [each.statement for each in lemma.instances if not (each.values or each.names or each.over)]
    statements = dict.fromkeys([*cited, *bare])
    known = {each.formula for each in lemma.instances}
    guessed = [each for statement in statements for each in _instances(statement, terms)]
    if chained := _chained(guessed, statements, terms):
        return Advice(using=(*chained, *guessed))
    return Advice(using=tuple(each for each in guessed if each.formula not in known))


def _chained(guessed: Sequence[Instance], statements: Iterable[Statement], terms: _Terms) -> list[Instance]:
    """One theorem may say that a profile exists, and another start from such a profile."""
    takers = [each for each in statements if any(v.sort == "Loads" for v in variables_of(*each.given))]
    for giver in guessed if takers else ():
        found = existentials(giver.statement.goal)
        if giver.statement not in takers and found and [v.sort for v in found[-1].data] == ["Loads"]:
            name = new_variable(found[-1].data[0])
            further = copy(terms)
            further.profiles = [name]
            return [giver.giving(name), *(each for taker in takers for each in _instances(taker, further))]
    return []


def _instances(statement: Statement, terms: _Terms) -> Iterator[Instance]:
    def options(variable: Term) -> Sequence[Term]:
        if variable is ALPHA:
            return terms.alphas
        if variable.data.kind == "resource":
            return terms.resources or [lift(1)]
        by_sort = {"Loads": terms.profiles, "Int": terms.counts, "Real": terms.reals}
        return by_sort.get(variable.sort) or [variable]

    variables = [v for v in statement.variables if v is ALPHA or v.data.kind != "parameter"]
    for values in islice(product(*map(options, variables)), _MOST_INSTANCES):
        yield Instance(statement, dict(zip(variables, values, strict=True)))


# Witnesses


@cache
def best_choices(lemma: Lemma, _cited: tuple[Statement, ...]) -> Advice:
    """If the goal says that some resource has a property, the one that a player would choose is worth a try."""
    wanted = [term for part in asserted(lemma.goal) for term in denied(part) if term.op == "forall"]
    used, terms = symbols_in(wanted), _Terms(lemma)
    found = []
    for x in terms.profiles[:1]:
        if LINEAR.next_move in used:
            found.append(choices.CAN_DEVIATE(x=x))
        elif LINEAR.deviation_cost in used:
            found += [choices.CAN_RESPOND(x=x, source=r) for r in terms.resources[:2]]
        elif LINEAR.arrival_cost in used:
            found.append(choices.CAN_ARRIVE(x=x))
    named = (each.giving(*map(new_variable, existentials(each.statement.goal)[-1].data)) for each in found)
    return Advice(using=tuple(named))


def _wanted(lemma: Lemma) -> list[Term]:
    """The quantifiers over numbers or profiles for which the goal needs a witness."""
    return [term for part in asserted(lemma.goal) for term in denied(part) if term.op == "every"]


@cache
def likely_witnesses(lemma: Lemma, _cited: tuple[Statement, ...]) -> Advice:
    """Obvious candidates are tried in sampled games. A few that serve in all of those are put to the prover."""
    if not _wanted(lemma):
        return Advice()
    terms = _Terms(lemma)
    premises = conjuncts(*map(law, lemma.variables), *lemma.given)
    sampler = Sampler(premises, lemma.variables, also_reading=[lemma.goal])
    samples = [(world, dict(values)) for world, values in islice(sampler.models(_WORK), 0, 3 * _SAMPLES, 3)]
    chosen: list[tuple[Term, ...]] = []
    for quantifier in _wanted(lemma):
        options = [_candidates(variable, terms, lemma, samples) for variable in quantifier.data]
        chosen += _covering(quantifier, list(islice(product(*options), _MOST_CANDIDATES)), samples)
    tables = dict.fromkeys(term for values in chosen for term in values if term.op == "table" or term is _NOBODY)
    return Advice(using=tuple(fact for each in tables for fact in _on_its_players(each)), at=tuple(chosen))


def _candidates(variable: Term, terms: _Terms, lemma: Lemma, samples: Sequence[tuple[World, Any]]) -> list[Term]:
    ends = [lift(1), RESOURCES]
    if variable.sort == "Int":
        of_profiles = [measure(x) for x in terms.profiles for measure in (TOP, TIED, PLAYERS)]
        plain = list(dict.fromkeys([*terms.resources, *ends, lift(0), *terms.counts, *of_profiles, *terms.integers]))
        return [*plain, *(term + 1 for term in plain), *(term - 1 for term in plain)]
    if variable.sort == "Real":
        return [*terms.reals, ALPHA, BUDGET, lift(0), lift(1), lift(2), *(term + 1 for term in terms.reals)]
    if variable.sort != "Loads":
        return []
    resources = [*terms.resources, *ends]
    changed = [ARRIVE(x, r) for x in terms.profiles for r in resources]
    changed += [each(x, r, u) for each in (MOVE, SWAP) for x in terms.profiles for r, u in permutations(resources, 2)]
    built = [each for n in terms.counts for each in (_all_on_the_first(n), _one_each(n))]
    built += [_even(n) for n in (*terms.counts, lift(1))]
    return [*terms.profiles, _NOBODY, *changed, *built, *_solved(lemma, terms, samples)]


def _all_on_the_first(players: Term) -> Term:
    return table(lambda r: if_else((r == 1) & (players >= 0), players, 0), "Loads")


def _one_each(players: Term) -> Term:
    return table(lambda r: if_else(r <= players, 1, 0), "Loads")


def _even(load: Term) -> Term:
    return table(lambda r: if_else(load >= 0, load, 0), "Loads")


def _on_its_players(profile: Term) -> list[Instance]:
    """Facts from which the number of players of a built profile follows."""
    from_nobody = [facts.PLAYERS_EVEN(x=_NOBODY, v=0), facts.PLAYERS_CHANGE(x=_NOBODY, y=profile, r=1)]
    return [*from_nobody, facts.PLAYERS_EVEN(x=profile, v=profile(1))]


def _solved(lemma: Lemma, terms: _Terms, samples: Sequence[tuple[World, Any]]) -> list[Term]:
    """With m and n fixed: the solver's own answers in the sampled games, and then every profile."""
    if fixed_value(lemma, RESOURCES) is None:
        return []
    found = []
    for players in _fixed_counts(lemma, terms):
        for world, _ in samples[:8] if players >= 1 else ():
            game = Game(players, world.game.coefficients, world.game.budget)
            found += [vector(*best_equilibrium(game).loads).load, vector(*social_optimum(game).loads).load]
    return list(
        dict.fromkeys([*found, *(values[0] for values in every_profile(lemma, ()).at if isinstance(values, tuple))])
    )


def _covering(
    quantifier: Term, candidates: Sequence[tuple[Term, ...]], samples: Sequence[tuple[World, Any]]
) -> list[tuple[Term, ...]]:
    """Greedily, the candidates that serve in the most samples. With no sample, the first few."""
    if not samples:
        return list(candidates[:_MOST_WITNESSES])
    serves = {}
    for values in candidates:
        wanted = ~opened(quantifier, values)
        serves[values] = {index for index, (world, known) in enumerate(samples) if is_true(world, wanted, known)}
        if len(serves[values]) == len(samples):
            return [values]
    chosen: list[tuple[Term, ...]] = []
    left = set(range(len(samples)))
    while serves and left and len(chosen) < _MOST_WITNESSES:
        chosen.append(max(serves, key=lambda values: len(serves[values] & left)))
        left -= serves.pop(chosen[-1])
    return [] if left else chosen


def _fixed_counts(lemma: Lemma, terms: _Terms) -> list[int]:
    """The numbers of players that the lemma may be about, if its premises leave only a few."""
    for count in terms.counts:
        value = count.data if count.op == "const" else fixed_value(lemma, count)
        if type(value) is int and value >= 0:
            return [value]
        if bounds := [bound for bound in numbers_beside(count, lemma.given) if 1 < bound <= _MOST_PROFILES]:
            return list(range(int(max(bounds)) + 1))
    return []


@cache
def every_profile(lemma: Lemma, _cited: tuple[Statement, ...]) -> Advice:
    """With m fixed and few players, all load vectors. If those are too many, the decreasing ones."""
    m = fixed_value(lemma, RESOURCES)
    if type(m) is not int or m < 1 or all([v.sort for v in each.data] != ["Loads"] for each in _wanted(lemma)):
        return Advice()
    counts = _fixed_counts(lemma, _Terms(lemma))
    vectors = list(islice((loads for n in counts for loads in load_vectors(n, m)), 50 * _MOST_PROFILES))
    if len(vectors) > _MOST_PROFILES:
        vectors = [loads for loads in vectors if list(loads) == sorted(loads, reverse=True)]
    return Advice(at=tuple((vector(*loads).load,) for loads in vectors[:_MOST_PROFILES]))
