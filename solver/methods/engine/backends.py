"""The engines that decide a model. No other module of this package imports one, and this one only when asked."""

import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from importlib.util import find_spec
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from solver.game import Game
from solver.methods.engine.model import BATCH, Constraints

T = TypeVar("T")
Watch = Callable[[], None]  # raises if the time is up

_POLL = 0.1  # seconds
_QUICK_FOR_Z3 = 60  # players·resources; such a game is solved before CP-SAT has loaded
_FITS_CPSAT = 10**7  # players
_OLDEST_OR_TOOLS = (9, 12)


class Undecided(Exception):
    """The engine cannot tell."""


class Engine(NamedTuple):
    """`solve` gives the values of the wanted variables, or None if there are none. Sums must stay below 2^bits."""

    solve: Callable[[Constraints, Sequence[int], Watch], list[int] | None]
    bits: int


def engine_for(game: Game) -> Engine:
    """CP-SAT where it is the faster one and works, and otherwise z3."""
    suits_cpsat = game.players * game.resources > _QUICK_FOR_Z3 and game.players <= _FITS_CPSAT
    if not suits_cpsat or not find_spec("ortools"):
        return Z3
    if fault := _fault_of_or_tools():
        warnings.warn(f"OR-Tools cannot be used ({fault}), so z3 searches, which may be slower", stacklevel=4)
        return Z3
    return CPSAT


@cache
def _fault_of_or_tools() -> str | None:
    """Why the installed OR-Tools is of no use. It is tried on a tiny model, by the calls of a real search."""
    model = Constraints(lambda: None)
    model.equal({model.integer(0, 9): 1}, 7)
    model.hints[0] = 1
    try:
        from ortools import __version__ as version

        if tuple(int(part) for part in version.split(".")[:2]) < _OLDEST_OR_TOOLS:
            return f"version {version} is older than {_OLDEST_OR_TOOLS[0]}.{_OLDEST_OR_TOOLS[1]}"
        return None if _by_cpsat(model, [0], lambda: None) == [7] else "it gives a wrong answer"
    except Exception as error:  # a mismatch with protobuf or numpy raises errors of many kinds
        first_line = str(error).strip().partition("\n")[0]
        return f"{type(error).__name__}: {first_line[:200]}"


def _by_z3(model: Constraints, wanted: Sequence[int], watch: Watch) -> list[int] | None:
    import z3

    context = z3.Context()  # a fresh one, so that no answer depends on earlier games
    engine = z3.SimpleSolver(ctx=context)
    engine.set("ctrl_c", False, "arith.solver", 2, "relevancy", 0)
    commands = _smtlib(model)
    while batch := "\n".join(islice(commands, BATCH)):
        engine.from_string(batch)
        watch()
    status = _awaited(engine.check, context.interrupt, watch)
    if status == z3.unsat:
        return None
    if status != z3.sat:
        raise Undecided(f"z3 cannot tell: {engine.reason_unknown()}")
    values = engine.model()
    return [values.eval(z3.Int(f"v{v}", context), model_completion=True).as_long() for v in wanted]


def _smtlib(model: Constraints) -> Iterator[str]:
    def numeral(value: int) -> str:
        return str(Decimal(value)) if value >= 0 else f"(- {Decimal(-value)})"

    def term(v: int, coefficient: int) -> str:
        return f"(* {numeral(coefficient)} {f'(ite v{v} 1 0)' if v in model.flags else f'v{v}'})"

    for v, (least, most, amount) in enumerate(model.variables):
        if v in model.flags:
            yield f"(declare-const v{v} Bool)"
        else:
            yield f"(declare-const v{v} {'Real' if amount else 'Int'})"
            yield f"(assert (<= {numeral(least)} v{v} {numeral(most)}))"
    for terms, bound, when in model.constraints:
        unless = " ".join(f"(not v{literal})" if literal >= 0 else f"v{~literal}" for literal in when)
        total = " ".join(term(v, coefficient) for v, coefficient in terms.items())
        yield f"(assert (or {unless} (<= (+ 0 {total}) {numeral(bound)})))"


def _by_cpsat(model: Constraints, wanted: Sequence[int], watch: Watch) -> list[int] | None:
    from ortools.sat.python import cp_model

    theirs = cp_model.CpModel()
    variables = [theirs.new_int_var(least, most, "") for least, most, _ in _in_time(model.variables, watch)]
    for terms, bound, when in _in_time(model.constraints, watch):
        constraint = theirs.proto.constraints.add()  # several times faster than building expressions
        constraint.enforcement_literal.extend(when)
        constraint.linear.vars.extend(list(terms))
        constraint.linear.coeffs.extend(list(terms.values()))
        constraint.linear.domain.extend([cp_model.INT_MIN, bound])
    for v, value in _in_time(model.hints.items(), watch):
        theirs.add_hint(variables[v], value)
    engine = cp_model.CpSolver()
    engine.parameters.num_workers = 1  # so that a run repeats
    engine.parameters.catch_sigint_signal = False
    # The model is asked several times, so preparing it does not pay. The groups' sums share variables, and need an LP.
    engine.parameters.cp_model_presolve = False
    engine.parameters.cp_model_probing_level = engine.parameters.symmetry_level = 0
    engine.parameters.linearization_level = 2
    status = _awaited(lambda: engine.solve(theirs), engine.stop_search, watch)
    if status == cp_model.INFEASIBLE:
        return None
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        raise Undecided(f"CP-SAT cannot tell: {engine.status_name(status)} {theirs.validate()}")
    return [engine.value(variables[v]) for v in wanted]


def _in_time(items: Iterable[T], watch: Watch) -> Iterator[T]:
    for number, item in enumerate(items, 1):
        if number % BATCH == 0:
            watch()
        yield item


def _awaited(work: Callable[[], Any], interrupt: Callable[[], None], watch: Watch) -> Any:
    """The work runs in a thread, so that this one can hear signals, show progress and watch the time."""
    results: list[Any] = []
    done = threading.Event()

    def run() -> None:
        try:
            results.append(work())
        except Exception as error:
            results.append(error)
        finally:
            done.set()

    threading.Thread(target=run, daemon=True).start()
    try:
        while not done.wait(_POLL):
            watch()
    finally:
        while not done.is_set():
            interrupt()
            done.wait(_POLL)
    if isinstance(results[0], Exception):
        raise results[0]
    return results[0]


Z3, CPSAT = Engine(_by_z3, 256), Engine(_by_cpsat, 57)
