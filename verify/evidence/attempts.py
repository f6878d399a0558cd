"""Deciding one lemma: the routes to a proof and the searches for a game take turns, cheap ones first."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice

from proofs.logic.nodes import subterms
from proofs.logic.processes import processes_in
from proofs.logic.statements import Algebra, Induction, Lemma, Statement
from proofs.logic.terms import RESOURCES
from proofs.model.game import ALPHA, BUDGET, EPSILON, coefficient
from verify.evidence.proving.cores import put_pruned
from verify.evidence.proving.routes import Route, main_routes, other_routes
from verify.evidence.proving.sums import has_sums
from verify.evidence.refuting.accepting import accepted
from verify.evidence.refuting.runs import find_run
from verify.evidence.refuting.sampling import Sampler
from verify.evidence.refuting.search import SmallGames, small_games
from verify.evidence.replay import plain
from verify.kernel.answers import Ask, Asked, put
from verify.kernel.counterexamples import Counterexample, denial
from verify.kernel.evaluation import Model
from verify.kernel.irrational import whole_query
from verify.kernel.verdicts import Evidence

GLANCE = 1.5  # seconds for a first try of a query that may well never end
QUICK_SAMPLE, LONG_SAMPLE = 2_500, 40_000  # as `Sampler` counts its work
_SECOND_TURN, _SEARCH = 8.0, 3.0  # seconds for another try of such a query, and for a search of small games
_SMALL_ARGUMENT = 200  # formulas
_SECOND_TURNS, _MOST_SLOW_SEARCHES = 3, 2

Tell = Callable[[str], None]  # hears what is being tried
_Attempt = Callable[[], Evidence | None]


class Attempts:
    """`cited` are proved statements that the search may try. A model that needs a missing resource may be refused."""

    def __init__(
        self, lemma: Lemma, ask: Ask, tell: Tell, cited: Sequence[Statement] = (), *, may_stray: bool = True
    ) -> None:
        self.lemma, self.ask, self.tell, self.cited, self.may_stray = lemma, ask, tell, cited, may_stray
        self.last: Asked | None = None  # of the main route
        self._main_size = 0
        self._routes: list[str] = []
        self._searches: list[SmallGames] = []
        self._timed_out: dict[str, _Attempt] = {}
        self._remarks: list[str] = []
        self._has_given_up = False  # on a query that had all the time
        self._small_games = small_games(denial(lemma))

    @cached_property
    def _sampler(self) -> Sampler:
        return Sampler(denial(self.lemma))

    # The order

    def decide(self, *, expect_model: bool) -> Evidence:
        turns = self._for_a_model() if expect_model else self._for_a_proof()
        return next(filter(None, turns), None) or Evidence(asked=self.last, note=self._account())

    def _for_a_proof(self) -> Iterator[Evidence | None]:
        yield from map(self.by_main_route, main_routes(self.lemma))
        yield self.by_sampling(QUICK_SAMPLE)
        if self._has_given_up:
            return
        yield self._by_whole_query()
        others = self.by_other_routes()
        is_small = self._main_size <= _SMALL_ARGUMENT  # then the other routes are quick too
        if is_small or self._has_routes_of_its_own():
            yield from islice(others, 1)
        yield from self.by_small_games(2)
        yield self.by_sampling(2 * QUICK_SAMPLE)
        yield from others if is_small else islice(others, 2)
        yield self.by_sampling(LONG_SAMPLE)
        yield from self.by_small_games(4)
        yield from others
        yield from self._by_all_that_is_left()

    def _has_routes_of_its_own(self) -> bool:
        """The main route knows little of sums, witnesses and cited theorems, so its failure says little."""
        return has_sums(self.lemma) or bool(self.cited) or any(t.op == "every" for t in subterms([self.lemma.goal]))

    def _for_a_model(self) -> Iterator[Evidence | None]:
        yield self.by_sampling(QUICK_SAMPLE)
        yield self._by_whole_query()
        yield from self.by_small_games(3)
        yield from map(self.by_main_route, main_routes(self.lemma))
        yield from self.by_small_games(6)
        yield self.by_sampling(LONG_SAMPLE)
        yield from self.by_small_games(None)
        yield from self.by_other_routes()
        yield from self._by_all_that_is_left()

    def _by_all_that_is_left(self) -> Iterator[Evidence | None]:
        yield self._by_runs()
        yield from self.by_small_games(None)
        yield from self._again()

    def _again(self) -> Iterator[Evidence | None]:
        """Sampling has found nothing, so the lemma is more likely true, and the routes go first."""
        searches = set(map(str, self._searches))
        open_attempts = sorted(self._timed_out, key=lambda what: what in searches)
        return (self._timed_out[what]() for what in open_attempts[:_SECOND_TURNS])

    # Proofs

    def by_main_route(self, route: Route) -> Evidence | None:
        """A linear query gets all the time."""
        return self._by_route(route, is_main=True)

    def by_other_routes(self) -> Iterator[Evidence | None]:
        return (self._by_route(route, is_main=False) for route in other_routes(self.lemma, self.cited))

    def _by_route(self, route: Route, *, is_main: bool) -> Evidence | None:
        what = f"the route “{route.name}”"
        self.tell(what)
        self._routes.append(route.name)
        argument = route.argue(self.lemma, self.cited).argument
        query = argument.query(relaxed=route.relaxed)
        if is_main:
            self._main_size = len(query.assertions)

        def attempt(seconds: float | None) -> Evidence | None:
            self.tell(what)
            asked = put_pruned(argument, query, self.ask, seconds, is_likely=is_main)
            self._note(what, asked, partial(attempt, None if is_main else _SECOND_TURN) if seconds else None)
            if is_main:
                self.last = asked
            return Evidence(asked=asked, route=route.name) if asked.z3.status in ("unsat", "error") else None

        return attempt(None if is_main and query.is_linear else GLANCE)

    def _note(self, what: str, asked: Asked, again: _Attempt | None) -> None:
        self._timed_out.pop(what, None)
        if asked.z3.status == "unknown" and again:
            self._timed_out[what] = again
        elif asked.z3.status == "unknown":
            self._has_given_up = True
            self._remarks.append(f"z3 gave up on {what} ({asked.z3.reason}).")

    # Models

    def _accept(self, model: Model) -> Evidence | None:
        return self._with(accepted(self.lemma, model))

    def _with(self, found: Counterexample | None) -> Evidence | None:
        if found and found.strayed and not self.may_stray:
            self._remarks.append("A model reads an index that is no resource; guard it, as with r < RESOURCES.")
            return None
        return Evidence(counterexample=found) if found else None

    def by_sampling(self, work: int) -> Evidence | None:
        if processes_in(self.lemma.formula):
            return None
        self.tell("sampled games")
        models = (replace(world.model, values=values) for world, values in self._sampler.models(work))
        return next(filter(None, map(self._accept, islice(models, 20))), None)

    def by_small_games(self, count: int | None) -> Iterator[Evidence | None]:
        """Each search is larger than the last, so they end once a few have timed out."""
        for search in islice(self._small_games, count):
            if sum(str(each) in self._timed_out for each in self._searches) >= _MOST_SLOW_SEARCHES:
                return
            yield self._by_search(search)

    def _by_search(self, search: SmallGames) -> Evidence | None:
        self._searches.append(search)

        def attempt(seconds: float | None) -> Evidence | None:
            self.tell(str(search))
            asked = put(search.query, self.ask, seconds)
            self._note(str(search), asked, partial(attempt, _SECOND_TURN))
            if asked.z3.status == "error":
                return Evidence(asked=asked)
            models = search.models(asked.z3.model) if asked.z3.status == "sat" else ()
            return next(filter(None, map(self._accept, models)), None)

        return attempt(_SEARCH if search.query.is_linear else GLANCE)

    def _by_runs(self) -> Evidence | None:
        if not processes_in(self.lemma.formula):
            return None
        search = find_run(self.lemma, self.ask, self.tell)
        self._remarks.append(str(search))
        return self._with(search.found)

    def _by_whole_query(self) -> Evidence | None:
        """For a lemma about numbers. A rational model is evaluated like any other."""
        query = whole_query(self.lemma)
        if query is None:
            return None
        what = "the lemma as real arithmetic"

        def attempt(seconds: float | None) -> Evidence | None:
            self.tell(what)
            asked = put(query, self.ask, seconds)
            self._note(what, asked, partial(attempt, _SECOND_TURN))
            if asked.z3.status != "sat":
                return None
            try:
                return self._accept(self._rational_model(asked))
            except ValueError:
                is_irrational = any("?" in text for text in asked.z3.model.values())
                whole = [name for unknown, name in query.constants.items() if unknown.sort == "Int"]
                are_whole = all(asked.z3.model.get(name, "0").removeprefix("-").isdigit() for name in whole)
                return Evidence(asked=asked) if is_irrational and are_whole else None

        return attempt(GLANCE)

    def _rational_model(self, asked: Asked) -> Model:
        """Raises ValueError if a value is irrational, or a fraction where it should be whole."""
        values = {unknown: plain(asked.query.value(unknown, asked.z3.model)) for unknown in asked.query.constants}
        m = values.get(RESOURCES, 1)
        if m > 10**4:
            raise ValueError
        return Model(
            coefficients=[values.get(coefficient(r), 0) for r in range(1, m + 1)],
            budget=values.get(BUDGET, 1),
            alpha=values.get(ALPHA, 1),
            epsilon=values.get(EPSILON, 0),
            values={
                variable: values.get(variable, False if variable.sort == "Bool" else 1)
                for variable in self.lemma.variables
                if variable.data.kind != "parameter"
            },
        )

    # What to tell the author if nothing worked

    def _account(self) -> str:
        sentences = [f"no proof by the routes {', '.join(f'“{name}”' for name in self._routes)}."]
        sampler = self._sampler
        if sampler.games:
            sizes = f"up to {sampler.most_resources} resources and {sampler.most_players} players"
            sentences.append(f"No counterexample in {sampler.games} sampled games with {sizes}.")
        if finished := [search for search in self._searches if str(search) not in self._timed_out]:
            most = max(len(search.resources) for search in finished)
            sentences.append(f"z3 found none in {len(finished)} searches of small games, with up to {most} resources.")
        elif not self._searches and not processes_in(self.lemma.formula):
            sentences.append("z3 could not search small games for it.")
        if self._timed_out:
            sentences.append(f"Timed out: {'; '.join(self._timed_out)}.")
        return " ".join([*sentences, *dict.fromkeys(self._remarks), self._next_step()])

    def _next_step(self) -> str:
        lemma = self.lemma
        if processes_in(lemma.formula):
            return "A statement about all runs needs an Always, an Ends or a Finds, as the conclusion or in using="
        if any(term.op == "every" for term in subterms([lemma.goal])):
            return 'Name a witness with at=, or cite a theorem that gives one, as in using=[theorem("existence")]'
        if isinstance(lemma, Induction):
            return "State something stronger, so that the step has more to assume, or pass a lemma with using="
        if isinstance(lemma, Algebra):
            return "Split it into steps with fewer unknowns, and pass those with using="
        if has_sums(lemma):
            return (
                "Prove a bound on one resource's term as a Lemma, and pass it as using=[bound().for_every(r)], "
                "or state the sum as an Induction"
            )
        if self._timed_out:
            return "Prove the arithmetic as an Algebra and pass it with using=, or allow more time with --timeout"
        return "Name the resources that matter with at=, or prove a step first and pass it with using="
