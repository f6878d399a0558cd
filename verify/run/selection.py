"""Which claims a run checks, and in what order."""

from collections import Counter
from collections.abc import Sequence
from difflib import get_close_matches
from graphlib import CycleError, TopologicalSorter
from itertools import takewhile
from typing import Any

from proofs.catalogue import CLAIMS, MAIN_THEOREMS
from proofs.logic.claims import Claim, statements_in
from proofs.logic.processes import processes_in
from proofs.logic.statements import Statement
from solver import InputError
from solver.errors import quoted
from verify.arguments import integer, members, refusal
from verify.kernel.hypotheses import VOCABULARY
from verify.kernel.identity import of_outlines, of_term
from verify.kernel.tasks import BASIS, Outline, outline
from verify.reports.formulas import concluded_by, symbols_behind, terms_of
from verify.run.session import TOO_DEEP


def _shard(pair: object) -> tuple[int, int]:
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise refusal("shard", "a pair such as (1, 4)", pair)
    index, count = (integer(number, "shard") for number in pair)
    if not 1 <= index <= count:
        raise InputError(f"shard: must be I/N with 1 ≤ I ≤ N, not {index}/{count}")
    return index, count


def _refuse_namesakes(claim: Claim) -> None:
    """A report could not tell two processes, or two definitions, of one name apart."""
    processes = processes_in(*(statement.formula for statement in statements_in(claim.concluded)))
    if repeated := [name for name, count in Counter(str(process.name) for process in processes).items() if count > 1]:
        raise InputError(f"“{min(repeated)}” speaks of two processes; give each a name of its own")
    meanings = {symbol.name: of_term(symbol(*symbol.parameters)) for symbol in VOCABULARY} | {"load": "an entry"}
    for symbol in symbols_behind(term for _, part in concluded_by(claim) for term in terms_of(part)):
        meaning = of_term(symbol(*symbol.parameters))
        if meanings.setdefault(symbol.name, meaning) != meaning:
            raise InputError(f"“{symbol.name}” has two definitions; give each a name that the game does not use")


class Selection:
    """`selected` is the whole run. `claims` is this shard's part of it, each claim after its premises.

    `as_needed` are the claims of general facts that nobody has asked for. Only the facts that get used are proved.
    """

    def __init__(self, claims: Sequence[Claim], only: Sequence[str] | None, shard: tuple[int, int] | None) -> None:
        if only is not None:
            only = [only] if isinstance(only, str) else members(only, "only", str)
        self.shard = None if shard is None else _shard(shard)
        self._known = {claim.id: claim for claim in CLAIMS}
        for claim in claims:
            if self._known.setdefault(claim.id, claim) is not claim:
                raise InputError(f"two claims have the id {claim.id!r}")
        self._concluded = {name: statements_in(claim.concluded) for name, claim in self._known.items()}
        self._outlines: dict[str, Outline] = {}
        wanted = [claim.id for name in only for claim in self._named(name)] if only else [c.id for c in claims]
        if not wanted:
            raise InputError("claims: there is none to check")
        index, count = self.shard or (1, 1)
        self.selected = self._with_premises(wanted)
        self.claims = self._with_premises([claim.id for claim in self.selected[index - 1 :: count]])
        if not self.claims:
            raise InputError(f"shard: {count} shards are too many for {len(self.selected)} claims")
        self.wanted = wanted
        asked_for = {*wanted, *(name for claim in self.claims for name in claim.premises)}
        is_whole = self.shard is not None  # every shard must state the same claims
        self.as_needed = [c for c in self.claims if c.id in BASIS and c.id not in asked_for and not is_whole]
        # This runs all computations, so that each shard has run them in the same order.
        self._formulas = None if self.shard is None else of_outlines(map(self.outline, self.selected))

    def cited(self, claim: Claim) -> list[Statement]:
        """The conclusions of the premises that it names."""
        return [statement for name in claim.premises if name not in BASIS for statement in self._concluded[name]]

    def document(self, checked: Sequence[str]) -> dict[str, Any]:
        """For the report. `main` has the claims that its reader will look for first."""
        built_in = {claim.id for claim in CLAIMS}
        main = [name for name in self.wanted if name not in built_in]
        main = main or [name for name in MAIN_THEOREMS if name in self.wanted] or self.wanted
        if self.shard is None:
            return {"selected": list(checked), "main": main, "shard": None}
        selected = [claim.id for claim in self.selected]
        return {"selected": selected, "main": main, "shard": list(self.shard), "formulas": self._formulas}

    def outline(self, claim: Claim) -> Outline:
        if claim.id not in self._outlines:
            self._outlines[claim.id] = self.outline_of_part(claim)
        return self._outlines[claim.id]

    def outline_of_part(self, claim: Claim) -> Outline:
        """Of a known claim, or of a part of one under its id. It may rest on the conclusions of those before that."""
        owners: dict[Statement, str] = {}
        for earlier in takewhile(lambda name: name != claim.id, self._known):
            for statement in self._concluded[earlier]:
                owners.setdefault(statement, earlier)
        try:
            _refuse_namesakes(claim)
            return outline(claim, owners)
        except InputError as error:
            raise InputError(f"{claim.id}: {error}") from None
        except RecursionError:
            raise InputError(f"{claim.id}: {TOO_DEEP}") from None

    def _named(self, name: str) -> list[Claim]:
        """The claim with this id, and those whose id continues it after a slash."""
        if found := [claim for key, claim in self._known.items() if key == name or key.startswith(f"{name}/")]:
            return found
        close = get_close_matches(name[:80], self._known, 1)
        hint = f"did you mean {close[0]!r}?" if close else "`equicert certify --list` shows them all"
        raise InputError(f"no claim has the id {quoted(name)}; {hint}")

    def _with_premises(self, wanted: Sequence[str]) -> list[Claim]:
        graph: dict[str, tuple[str, ...]] = {}
        pending = list(wanted)
        while pending:
            if (name := pending.pop()) not in graph:
                if name not in self._known:
                    raise InputError(f"premises: no claim has the id {quoted(name)}")
                graph[name] = self.outline(self._known[name]).premises
                pending += graph[name]
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            raise InputError(f"premises: these claims rest on each other: {' → '.join(error.args[1])}") from None
        ordered: dict[str, Claim] = {}

        def place(name: str) -> None:
            if name in graph and name not in ordered:
                for premise in graph[name]:
                    place(premise)
                ordered[name] = self._known[name]

        for name in self._known:
            place(name)
        return list(ordered.values())
