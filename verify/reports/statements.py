"""The setting, the definitions and the conclusions as plain text: `certify --list --conclusions`.

It holds nothing that depends on a prover or a machine, so it can be committed, and compared with a later one.
"""

import textwrap
from collections.abc import Iterator, Sequence

from proofs.logic.claims import Claim
from proofs.logic.processes import AboutRuns
from proofs.logic.terms import Symbol
from verify.kernel.hypotheses import VOCABULARY
from verify.reports.formulas import (
    Document,
    concluded_by,
    definition,
    process_lines,
    setting,
    stated,
    symbols_behind,
    terms_of,
)

_WIDTH = 116
NOTATION = (
    "Resources are numbered from 1 to m, cheapest first, and ∀, ∃, Σ and max range over them unless they say "
    "otherwise. a(r) is the coefficient of the resource r, and B the budget. Costs are linear unless a name ends in "
    "_on_curves. A statement covers every game, every α and ε, and all values of its variables that its hypotheses "
    "allow. Nothing is assumed of a load, a coefficient or a curve at an index that is no resource, or of a quotient "
    "by 0. f[α := 2] is f with 2 in place of α."
)


def statements_text(claims: Sequence[Claim]) -> str:
    used = {claim: symbols_behind(t for _, part in concluded_by(claim) for t in terms_of(part)) for claim in claims}
    shared = dict.fromkeys(symbol for symbols in used.values() for symbol in symbols if symbol in VOCABULARY)
    lines = ["# The setting", "", *textwrap.wrap(NOTATION, _WIDTH)]
    lines += [line for statement in setting() for line in _statement(statement)]
    lines += ["", "", "# The definitions of the game"]
    lines += _definitions(sorted(shared, key=lambda symbol: symbol.name))
    for claim, symbols in used.items():
        lines += ["", "", f"# {claim.id}", "", *textwrap.wrap(str(claim.statement), _WIDTH)]
        lines += [line for step in claim.trusts for line in textwrap.wrap(f"It trusts: {step}", _WIDTH)]
        lines += [line for _, part in concluded_by(claim) for line in _statement(stated(part))]
        if own := [symbol for symbol in symbols if symbol not in VOCABULARY]:
            lines += ["", "where", *_definitions(own)]
    return "\n".join(lines) + "\n"


def _hanging(label: str, text: str) -> list[str]:
    first, *rest = text.split("\n")
    return [label + first, *(" " * len(label) + line for line in rest)]


def _statement(document: Document) -> Iterator[str]:
    yield ""
    yield from textwrap.wrap(document["name"], _WIDTH)
    if ranges := ", ".join(f"{name} ({kind})" for name, kind in document["for_all"].items()):
        yield from _hanging("  for    ", textwrap.fill(ranges, _WIDTH - 9))
    for hypothesis in document["given"]:
        yield from _hanging("  given  ", hypothesis)
    yield from _hanging("  then   ", document["goal"])


def _definitions(symbols: Sequence[Symbol]) -> Iterator[str]:
    """A process is written once, after all the predicates on its runs."""
    for symbol in symbols:
        document = definition(symbol)
        name, meaning = document["name"], symbol.meaning or document["meaning"]
        sign = "means" if symbol.body is None else ":="
        yield ""
        if "\n" in meaning or len(name) + len(meaning) + 8 > _WIDTH:
            yield from (f"  {name} {sign}", *_hanging("      ", meaning))
        else:
            yield f"  {name} {sign} {meaning}"
    for process in dict.fromkeys(symbol.process for symbol in symbols if isinstance(symbol, AboutRuns)):
        yield from ("", f"  the process “{process.name}”")
        for line in process_lines(process):
            yield from textwrap.wrap(line, _WIDTH, initial_indent="      ", subsequent_indent="          ")
