"""What is stated, as parts of report.json: the setting, a conclusion, and the definitions and processes in it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from proofs.logic.claims import Claim, Obligation, statements_in
from proofs.logic.computations import Computation
from proofs.logic.nodes import subterms
from proofs.logic.notation import WIDTH, Notation, range_of
from proofs.logic.processes import AboutRuns, Process, Step
from proofs.logic.statements import Example, Statement
from proofs.logic.tables import CaseTable
from proofs.logic.terms import RESOURCES, Symbol, Term, all_of, conjuncts, variables_of, without_parameters
from proofs.logic.vocabulary import law
from proofs.model.game import ALPHA, EPSILON, SETTING
from verify.kernel.hypotheses import VOCABULARY

Document = dict[str, Any]
Stated = Statement | Example | Computation


def setting() -> list[Document]:
    """All that is assumed of every game."""
    ranges = Statement(name="the ranges of m, α and ε", goal=all_of(*map(law, (RESOURCES, ALPHA, EPSILON))))
    return [stated(statement) for statement in (ranges, *SETTING.values())]


def concluded_by(claim: Claim) -> Iterator[tuple[Obligation, Stated]]:
    """Each part of the conclusion with what it states. A table states several lemmas."""
    for part in claim.concluded:
        if isinstance(part, CaseTable):
            yield from ((part, lemma) for lemma in statements_in([part]))
        else:
            yield part, part


def terms_of(part: Stated) -> list[Term]:
    if isinstance(part, Computation):
        return []
    return [*part.given, part.goal] if isinstance(part, Statement) else list(part.given)


def stated(part: Stated) -> Document:
    """With a line for each hypothesis and each conjunct."""
    if isinstance(part, Computation):
        goal = f"{part.goal}, in a sample" if part.sampled else part.goal
        return {"name": str(part.name), "for_all": {}, "given": [], "goal": goal}
    written = Notation(terms_of(part))
    given = [written.lines(term) for term in conjuncts(*part.given)]
    ranges = {written(v): range_of(v) for v in without_parameters(variables_of(*terms_of(part)))}
    if isinstance(part, Example):
        values = "".join(f",\nwith some {name} ({kind})" for name, kind in ranges.items())
        return {"name": str(part.name), "for_all": {}, "given": given, "goal": f"some game fits these{values}"}
    return {"name": str(part.name), "for_all": ranges, "given": given, "goal": written.lines(part.goal)}


def _behind(term: Term) -> Sequence[Term]:
    if isinstance(term.data, AboutRuns):
        return (*term.args, *term.data.process.terms)
    if term.is_abbreviation:
        return (*term.args, term.data.body)
    return term.args


def symbols_behind(terms: Iterable[Term]) -> list[Symbol]:
    """Every abbreviation and predicate that the terms mention, down to the game itself, each after those it uses."""
    symbols = dict.fromkeys(term.data for term in subterms(terms, _behind) if term.op == "apply")
    return [symbol for symbol in symbols if (symbol.body is not None or symbol.meaning) and not symbol.sign]


def definition(symbol: Symbol) -> Document:
    """`own` is false for the definitions of the game, which all claims share."""
    head = symbol(*symbol.parameters)
    written = Notation([head] if symbol.body is None else [head, symbol.body])
    meaning = symbol.meaning if symbol.body is None else written.lines(symbol.body)
    if isinstance(symbol, AboutRuns):
        meaning = "\n".join([meaning, *process_lines(symbol.process)])
    return {"name": written(head), "meaning": meaning, "own": symbol not in VOCABULARY}


def roles(process: Process) -> Document:
    written = Notation([*process.state, *process.fixed, *process.terms])
    steps = [step for step in (process.first, *process.steps) if step is not process.first or process.chosen(step)]
    return {
        "name": str(process.name),
        "state": [written(variable) for variable in process.state],
        "fixed": [written(variable) for variable in process.own_fixed],
        "steps": [{"name": str(s.name), "chooses": [written(v) for v in process.chosen(s)]} for s in steps],
    }


def process_lines(process: Process) -> list[str]:
    written = Notation([*process.state, *process.fixed, *process.terms])

    def declared(label: str, variables: Sequence[Term]) -> list[str]:
        return [f"{label}: {', '.join(f'{written(v)} ({range_of(v)})' for v in variables)}"] if variables else []

    def indented(label: str, term: Term) -> list[str]:
        first, *rest = written.lines(term, WIDTH - len(label)).split("\n")
        return [label + first, *(" " * len(label) + line for line in rest)]

    def told(step: Step) -> list[str]:
        lines = ["start:" if step is process.first else f"step “{step.name}”:"]
        lines += declared("  chooses", process.chosen(step))
        lines += [line for term in conjuncts(step.when) for line in indented("  if ", term)]
        return lines + [line for v, value in step.values.items() for line in indented(f"  {written(v)} := ", value)]

    lines = [*declared("state", process.state), *declared("fixed", process.own_fixed)]
    return lines + [line for step in (process.first, *process.steps) for line in told(step)]
