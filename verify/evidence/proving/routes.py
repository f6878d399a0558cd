"""The ways to argue for a lemma. Each gives a query to the same kernel; they differ in what they tell the prover."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from proofs.logic.statements import Algebra, Induction, Lemma, Statement
from proofs.logic.terms import RESOURCES, Symbol
from proofs.model.closed_forms import CLOSED_FORMS
from proofs.model.facts import FACTS
from proofs.model.game import SETTING
from proofs.model.sum_facts import SUM_FACTS
from verify.evidence.proving import advice
from verify.evidence.proving.instances import ARITHMETIC, MEASURES, Instances, Options
from verify.evidence.proving.sums import has_sums, sums_over_a_change
from verify.evidence.proving.trail import Trail
from verify.kernel.argument import Argument
from verify.kernel.lowering import LONGEST_EXPANSION

_LIBRARY = (*FACTS, *SUM_FACTS, *CLOSED_FORMS.values())
_SMALL = 6  # up to this fixed m, writing the game out is the first choice
_USUAL = Options()


@dataclass(frozen=True)
class Route:
    """`options` are for `Instances`, `guess` adds to the author's advice, and the rest is for `Argument`."""

    name: str
    options: Options = _USUAL
    revealed: tuple[Symbol, ...] = ()
    fixing: bool = False
    induction: bool = False
    relaxed: bool = False
    guess: Callable[[Lemma, tuple[Statement, ...]], advice.Advice] = advice.nothing

    def argue(self, lemma: Lemma, cited: Sequence[Statement] = (), wanted: Collection[str] | None = None) -> Trail:
        argument = Argument(lemma, revealed=self.revealed, fixing=self.fixing, by_induction=self.induction)
        trail, given = Trail(argument, wanted), advice.of_author(lemma).joined(self.guess(lemma, tuple(cited)))
        Instances(trail, _usable(lemma), given, self.options)
        return trail


_EVERYTHING = (*MEASURES, *ARITHMETIC)

OWN_INSTANCES = Route("its own instances", Options(shallow=True))
ABSTRACTION = Route("abstraction", fixing=True)
SIZES = Route("abstraction, without comparing costs", Options(comparing=False), fixing=True)
NOTHING_FIXED = Route("abstraction, with no value filled in")
MORE_INSTANCES = Route("more instances", Options(thorough=True), fixing=True)
REAL_PRODUCTS = Route("real products", Options(exact=True), fixing=True)
ALL_AT_ONCE = Route("more instances and real products", Options(thorough=True, exact=True), fixing=True)
SUMS = Route("sums, term by term", Options(exact=True, sums=True), fixing=True)
SUMS_AND_MORE = Route("sums, and more instances", Options(exact=True, thorough=True, sums=True), fixing=True)
FIXED_SIZE = Route("fixed size", revealed=MEASURES, fixing=True)
REAL_ARITHMETIC = Route("real arithmetic", Options(exact=True), revealed=_EVERYTHING, fixing=True, relaxed=True)
EXACT_ARITHMETIC = Route("exact arithmetic", Options(exact=True), revealed=_EVERYTHING, fixing=True)
INDUCTION = Route("induction", Options(exact=True), revealed=_EVERYTHING, induction=True)
CITATIONS = Route("cited theorems", fixing=True, guess=advice.citations)
CITATIONS_AND_MORE = Route(
    "cited theorems, and more instances", Options(thorough=True), fixing=True, guess=advice.citations
)
CITATIONS_AND_SUMS = Route(
    "cited theorems, and sums", Options(exact=True, sums=True), fixing=True, guess=advice.citations
)
CHOICES = Route("a player's best choice", fixing=True, guess=advice.best_choices)
WITNESSES = Route("likely witnesses", Options(thorough=True), fixing=True, guess=advice.likely_witnesses)
WITNESSES_AND_SUMS = Route(
    "likely witnesses, and sums", Options(exact=True, sums=True), fixing=True, guess=advice.likely_witnesses
)
SOLVED_GAME = Route(
    "a witness in a fixed game", Options(exact=True), revealed=_EVERYTHING, fixing=True, guess=advice.likely_witnesses
)
EVERY_PROFILE = Route("every profile as a witness", revealed=MEASURES, fixing=True, guess=advice.every_profile)
ROUTES = {route.name: route for route in list(vars().values()) if isinstance(route, Route)}


@cache
def _usable(lemma: Lemma) -> frozenset[Statement]:
    """A fact rests only on those before it, and the other kinds of lemma on none."""
    setting = frozenset(SETTING.values())
    if type(lemma) is not Lemma:
        return setting
    if lemma in _LIBRARY:
        return setting.union(_LIBRARY[: _LIBRARY.index(lemma)])
    return setting.union(_LIBRARY)


def main_routes(lemma: Lemma) -> list[Route]:
    """Those that prove most lemmas of this kind."""
    if isinstance(lemma, Induction):
        return [INDUCTION]
    if isinstance(lemma, Algebra):
        return [REAL_ARITHMETIC]
    m = advice.fixed_value(lemma, RESOURCES)
    if m is not None and m <= _SMALL:
        return [FIXED_SIZE]
    main = ABSTRACTION if m is None else NOTHING_FIXED
    return [OWN_INSTANCES, main] if lemma.instances else [main]


def other_routes(lemma: Lemma, cited: Sequence[Statement] = ()) -> Iterator[Route]:
    """The likeliest first."""
    if isinstance(lemma, Algebra):
        yield EXACT_ARITHMETIC
    if type(lemma) is not Lemma:
        return
    m, with_sums = advice.fixed_value(lemma, RESOURCES), has_sums(lemma)
    is_written_out = m is not None and m <= LONGEST_EXPANSION
    if advice.citations(lemma, tuple(cited)).using:
        yield from (CITATIONS, CITATIONS_AND_MORE, CITATIONS_AND_SUMS) if with_sums else (CITATIONS, CITATIONS_AND_MORE)
    if advice.best_choices(lemma, ()).using:
        yield CHOICES
    if advice.likely_witnesses(lemma, ()).at:
        yield from (SOLVED_GAME, WITNESSES) if is_written_out else (WITNESSES, WITNESSES_AND_SUMS)
    if advice.every_profile(lemma, ()).at:
        yield EVERY_PROFILE
    if m is not None and m <= _SMALL:
        yield from (NOTHING_FIXED, EXACT_ARITHMETIC, REAL_ARITHMETIC)
    elif is_written_out:
        yield from (FIXED_SIZE, EXACT_ARITHMETIC)
    elif with_sums and sums_over_a_change(lemma):
        yield from (REAL_PRODUCTS, SUMS, SUMS_AND_MORE, ALL_AT_ONCE)
    elif with_sums:
        yield from (SUMS, MORE_INSTANCES, SUMS_AND_MORE, REAL_PRODUCTS, INDUCTION, ALL_AT_ONCE)
    else:
        yield from (MORE_INSTANCES, REAL_PRODUCTS, INDUCTION, ALL_AT_ONCE)
