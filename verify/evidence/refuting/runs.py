"""Looking for a real run that breaks a statement about a process: to a bad state, round a cycle, or too long.

First all runs of some sampled games are explored, breadth first. Then the process is unrolled for z3, as mypyvy and
Apalache do. That finds runs in rare games, and shorter ones than the sampling did.
"""

import time
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice, product
from typing import Any

from proofs.logic.processes import AboutRuns, Process, Step, processes_in
from proofs.logic.statements import Statement
from proofs.logic.terms import (
    FALSE,
    TRUE,
    Symbol,
    Term,
    all_of,
    any_of,
    conjuncts,
    rebuilt,
    substituted,
    unfolded,
    variables_of,
    without_parameters,
)
from proofs.logic.vocabulary import forall, law
from verify.evidence.refuting.accepting import accepted
from verify.evidence.refuting.sampling import Sampler, is_true
from verify.evidence.refuting.search import SmallGames, alphas_for, sizes_for
from verify.evidence.replay import World
from verify.kernel.answers import Ask
from verify.kernel.counterexamples import Counterexample, denial
from verify.kernel.evaluation import Model, Run, TakenStep, Unevaluable, Values, denied

LONGEST_RUN, LONGEST_UNROLLED = 16, 5  # steps
_ALWAYS_UNROLLED = 1
_MOST_STATES, _MOST_CHOICES = 150, 600  # in one game, and of one step
_WORK = 40_000
_SECONDS = 10.0  # after which no longer runs are unrolled

_Key = tuple[Any, ...]  # a state's values
_Path = list[tuple[TakenStep, Values]]  # each move, with the state after it


@dataclass
class RunSearch:
    """`found` is the shortest run that was seen. The other fields say how far the search went."""

    found: Counterexample | None = None
    games: int = 0
    unrolled: int | None = None  # z3 has ruled out runs of up to so many steps, in games of up to `resources`
    resources: int = 0
    timed_out: list[str] = field(default_factory=list)

    @property
    def limit(self) -> int:
        """The greatest number of steps that is still worth a look."""
        return LONGEST_RUN if self.found is None else len(self.found.model.moves) - 2

    def __str__(self) -> str:
        text = f"No run that breaks it was found in {self.games} sampled games, with up to {LONGEST_RUN} steps"
        if self.unrolled is not None:
            text += f", and z3 finds none of up to {self.unrolled} steps with up to {self.resources} resources"
        return text + "".join(f"; it timed out on {each}" for each in self.timed_out) + "."


def find_run(statement: Statement, ask: Ask, tell: Callable[[str], None]) -> RunSearch:
    search = RunSearch()
    for process in processes_in(statement.formula):
        tell(f"runs of “{process.name}” in sampled games")
        _sample(statement, process, search)
        _unroll(statement, process, search, ask, tell)
    return search


# By exploring


def _sample(statement: Statement, process: Process, search: RunSearch) -> None:
    formulas = denial(statement)
    of_the_state = [f for f in formulas if processes_in(f) or not f.free.isdisjoint(process.state)]
    of_the_game = [f for f in formulas if f not in set(of_the_state)]
    sampler = Sampler(conjuncts(*of_the_game, *map(law, process.fixed)), process.fixed, also_reading=process.terms)
    last_game = None
    for world, values in sampler.models(_WORK):
        later = without_parameters(variables_of(*of_the_state))
        later = [v for v in later if v not in values and v not in set(process.state)]
        if world is not last_game:
            search.games, last_game = search.games + 1, world
        for path in _Runs(process, world, values, search.limit).paths():
            if len(path) - 1 > search.limit:
                continue
            known = {**values, **path[-1][1]}
            at_the_end = World(world.game, known, **_tolerances(world))
            at_the_end.run = Run(process, [state for _, state in path])
            for more in islice(sampler.completions(at_the_end, {}, later, of_the_state), 1):
                model = replace(world.model, values=values | more, process=process, moves=[move for move, _ in path])
                search.found = accepted(statement, model) or search.found
            world.work += at_the_end.work
        work = _WORK if search.found is None else _WORK // 4
        if search.limit < 0 or sampler.work + world.work > work:
            return


def _tolerances(world: World) -> dict[str, Any]:
    return {"alpha": world.model.alpha, "epsilon": world.model.epsilon, "curves": world.model.curves}


class _Runs:
    """The states that a process reaches in one game, with the moves between them."""

    def __init__(self, process: Process, world: World, fixed: Values, limit: int) -> None:
        self.process, self.world, self.fixed = process, world, fixed
        self.shortest: dict[_Key, _Path] = {}
        self.edges: dict[_Key, dict[_Key, tuple[TakenStep, Values]]] = {}
        pending: deque[_Key] = deque()
        for move, state in self._moves(process.first, {}):
            self._reach(state, [(move, state)], pending)
        while pending and len(self.shortest) < _MOST_STATES:
            path = self.shortest[key := pending.popleft()]
            if len(path) <= limit:
                for move, state in (each for step in process.steps for each in self._moves(step, path[-1][1])):
                    self.edges[key].setdefault(self._key(state), (move, state))
                    self._reach(state, [*path, (move, state)], pending)

    def _key(self, state: Values) -> _Key:
        return tuple(state[variable] for variable in self.process.state)

    def _reach(self, state: Values, path: _Path, pending: deque[_Key]) -> None:
        if (key := self._key(state)) not in self.shortest:
            self.shortest[key], self.edges[key] = path, {}
            pending.append(key)

    def _moves(self, step: Step, state: Values) -> Iterator[tuple[TakenStep, Values]]:
        chosen = self.process.chosen(step)
        for values in islice(product(*map(self._choices, chosen)), _MOST_CHOICES):
            choices = dict(zip(chosen, values, strict=True))
            known = {**self.fixed, **state, **choices}
            self.world.work += 1
            if is_true(self.world, step.when, known):
                try:
                    yield TakenStep(step, choices), {**state, **self.world.after(step, known)}
                except Unevaluable:
                    continue

    def _choices(self, variable: Term) -> Sequence[Any]:
        if variable.data.kind == "resource":
            return self.world.resources
        if variable.sort in ("Loads", "Table"):
            return list(islice(product(range(3), repeat=len(self.world.resources)), 27))
        return [False, True] if variable.sort == "Bool" else [0, 1, 2, 3, -1]

    def paths(self) -> list[_Path]:
        """The shortest to each state, the shortest that ends in a cycle, and the longest ones; short ones first."""
        lassos = [path + cycle for key, path in self.shortest.items() if (cycle := self._cycle(key))]
        others = [min(lassos, key=len)] if lassos else self._longest()
        return sorted([*self.shortest.values(), *others], key=len)

    def _cycle(self, start: _Key) -> _Path:
        ways: dict[_Key, _Path] = {start: []}
        pending = deque([start])
        while pending:
            key = pending.popleft()
            for following, edge in self.edges[key].items():
                if following == start:
                    return [*ways[key], edge]
                if following not in ways:
                    ways[following] = [*ways[key], edge]
                    pending.append(following)
        return []

    def _longest(self) -> list[_Path]:
        """Without a cycle: one run of each length that occurs."""
        level = {key: path for key, path in self.shortest.items() if len(path) == 1}
        found = []
        while level := {to: [*path, edge] for key, path in level.items() for to, edge in self.edges[key].items()}:
            found.append(next(iter(level.values())))
        return found


# By unrolling


def _unroll(statement: Statement, process: Process, search: RunSearch, ask: Ask, tell: Callable[[str], None]) -> None:
    sizes = [m for m in sorted(sizes_for(denial(statement))) if m <= 4] or sizes_for(denial(statement))[:1]
    deadline = time.monotonic() + _SECONDS
    for steps in range(LONGEST_UNROLLED + 1):
        if steps > search.limit:
            return
        unrolled = _Unrolled(statement, process, steps)
        for alpha, m in product(_alphas(unrolled.formulas), sizes):
            games = SmallGames(unrolled.formulas, m, steps + 1 if m > 2 else 6, alpha)
            what = f"runs of {steps} steps with {m} resources"
            tell(what)
            if time.monotonic() > deadline and steps > _ALWAYS_UNROLLED:
                return
            try:
                answer = ask("z3", games.query.text(), _SECONDS)
            except Unevaluable:
                return
            for model in games.models(answer.model) if answer.status == "sat" else ():
                if found := accepted(statement, unrolled.with_its_run(model)):
                    search.found = found
                    return
            if answer.status not in ("sat", "unsat"):
                search.timed_out.append(what)
                return
        if sizes:
            search.unrolled, search.resources = steps, max(sizes)


def _alphas(formulas: Sequence[Term]) -> list[Any]:
    """The two least, at which most moves improve."""
    return sorted(alphas_for(formulas))[:2]


class _Unrolled:
    """Formulas that say that a run of so many steps breaks the statement. Its last state is the statement's own."""

    def __init__(self, statement: Statement, process: Process, steps: int) -> None:
        self.process, self.steps = process, steps
        copies = [{v: _copy(v, moment) for v in process.state} for moment in range(steps)]
        self.states = [*copies, {variable: variable for variable in process.state}]
        self.options = [[process.first], *[list(process.steps)] * steps]
        self.taken = [Symbol(f"step{moment}", "Int", "variable")() for moment in range(steps + 1)]
        self.choices = [
            {v: _copy(v, moment) for step in options for v in process.chosen(step)}
            for moment, options in enumerate(self.options)
        ]
        self.loops = any_of(*(_same(earlier, self.states[-1]) for earlier in copies))
        broken = any_of(*(all_of(*self._on_this_run(denied(part))) for part in self._settled_parts(statement.goal)))
        premises = self._on_this_run(conjuncts(*map(law, statement.variables), *statement.given))
        self.formulas = conjuncts(*premises, *map(self._transition, range(steps + 1)), broken)
        self.own = {*statement.variables, *process.fixed}

    def _settled_parts(self, goal: Term) -> list[Term]:
        """No run shows that nothing with some properties exists."""
        return [part for part in conjuncts(goal) if not (part.op == "not" and part.args[0].op == "every")]

    def _transition(self, moment: int) -> Term:
        before = self.states[moment - 1] if moment else {}
        ways = []
        for number, step in enumerate(self.options[moment]):
            known = {**before, **self.choices[moment]}
            after = {**before, **{v: substituted(value, known) for v, value in step.values.items()}}
            ways.append(
                all_of(self.taken[moment] == number, substituted(step.when, known), _same(after, self.states[moment]))
            )
        return any_of(*ways)

    def _on_this_run(self, formulas: Sequence[Term]) -> list[Term]:
        return [self._replaced(formula) for formula in formulas]

    def _replaced(self, term: Term) -> Term:
        """With what this run shows in place of each predicate on runs."""
        if isinstance(term.data, AboutRuns) and term.data.process is self.process:
            if term.data is self.process.reachable.data:
                return TRUE if term is self.process.reachable else FALSE
            return ~self.loops & (term.args[0] >= self.steps if term.data is self.process.ends_within else TRUE)
        if not processes_in(term):
            return term
        if term.is_abbreviation:
            return self._replaced(unfolded(term))
        return rebuilt(term, self._on_this_run(term.args)) if term.op in ("not", "and", "or", "=>") else term

    def with_its_run(self, model: Model) -> Model:
        """A variable that no formula kept may have any value."""

        def value(variable: Term) -> Any:
            if variable.sort in ("Loads", "Table"):
                return model.values.get(variable, (0,) * len(model.coefficients))
            return model.values.get(variable, False if variable.sort == "Bool" else 1)

        moves = []
        for options, taken, copies in zip(self.options, self.taken, self.choices, strict=True):
            step = options[model.values.get(taken, 0)]
            moves.append(TakenStep(step, {variable: value(copies[variable]) for variable in self.process.chosen(step)}))
        values = {v: value(v) for v in variables_of(*self.formulas, *self.own) if v in self.own}
        values = {variable: each for variable, each in values.items() if variable.data.kind != "parameter"}
        return replace(model, values=values, process=self.process, moves=moves)


def _copy(variable: Term, moment: int) -> Term:
    return Symbol(f"{variable.data.name}{moment}", variable.sort, variable.data.kind)()


def _same(one: dict[Term, Term], other: dict[Term, Term]) -> Term:
    def equal(left: Term, right: Term) -> Term:
        return forall(lambda r: left(r) == right(r)) if left.sort in ("Loads", "Table") else left == right

    return all_of(*(equal(one[variable], other[variable]) for variable in one))
