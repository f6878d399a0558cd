"""Take each part of each built-in proof away in turn, and see which claim goes red: python -m tools.audit."""

import argparse
import random
import sys
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from proofs.catalogue import CLAIMS
from proofs.logic.claims import Claim, statements_in
from proofs.logic.rules import Rule
from proofs.logic.statements import Lemma, Statement
from solver import InputError
from tools.mutants import UNUSED, Mutant, mutants, remaker
from verify.evidence.gathering import Search
from verify.evidence.hints import Hints
from verify.kernel.answers import Answer, Ask
from verify.kernel.tasks import Outline, Task
from verify.kernel.verdicts import Check
from verify.run.selection import Selection
from verify.run.session import Job, Session

NOT_NEEDED, WEAKER = "not needed", "green, with a weaker conclusion"


class Finding(NamedTuple):
    part: str
    outcome: str  # refuted, undecided, refused, or one of the two above
    where: str


def _written(outline: Outline) -> list[Statement]:
    derived = {part for rule in outline.statements if isinstance(rule, Rule) for part in rule.parts}
    return [each for each in outline.statements if isinstance(each, Rule) or each not in derived]


def _content(lemma: Lemma) -> object:
    return tuple(lemma.given), lemma.goal, tuple(instance.formula for instance in lemma.instances)


def _changed(old: Statement, new: Statement) -> Iterator[Lemma]:
    """The lemmas that the kernel would ask for and that differ from the proved ones."""
    before, after = ([*getattr(each, "parts", [each])] for each in (old, new))
    known = {_content(lemma) for lemma in before if isinstance(lemma, Lemma)}
    return (lemma for lemma in after if isinstance(lemma, Lemma) and _content(lemma) not in known)


def _within(seconds: float, ask: Ask) -> Ask:
    left = seconds

    def limited(prover: str, text: str, seconds: float | None = None) -> Answer:
        nonlocal left
        answer = ask(prover, text, min(seconds or left, left)) if left > 0 else Answer("unknown", "out of time")
        left -= answer.seconds
        return answer

    return limited


def examine(mutant: Mutant, outlines: Sequence[Outline], seconds: float, ask: Ask) -> tuple[str, str]:
    anew, outcome = remaker(mutant), (NOT_NEEDED, "")
    for outline in outlines:
        claim, concluded = outline.claim.id, statements_in(outline.claim.concluded)
        for old in _written(outline):
            try:
                new = anew(old)
                for task in (Task("proof", lemma) for lemma in _changed(old, new)):
                    check = Check(task, Search(_within(seconds, ask), Hints()).gather(task))
                    if not check.proved:
                        return check.status, f"{claim}: {task.name}"
            except InputError as error:
                return "refused", f"{claim}: {error}"
            if old in concluded and new.formula is not old.formula:
                outcome = WEAKER, f"{claim}: {old.name}"
    return outcome


def audit(claims: Sequence[Claim] = CLAIMS, *, only: str = "", sample: int = 0, seconds: float = 5) -> list[Finding]:
    selection = Selection(claims, (), None)
    outlines = [*map(selection.outline, selection.claims)]
    named = {
        f"{outline.claim.id}: {statement.name}: {mutant.change}": mutant
        for outline in outlines
        if outline.claim in claims
        for statement in _written(outline)
        for mutant in mutants(statement)
    }
    parts = [name for name in named if only in name]
    parts = random.Random(1).sample(parts, min(sample, len(parts))) if sample else parts
    with Session() as session:
        results = session.each([Job("audit", part, partial(examine, named[part], outlines, seconds)) for part in parts])
    return [Finding(part, *found) for part, (found, _) in zip(parts, results, strict=True)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", default="", help="only the parts whose names contain this")
    parser.add_argument("--sample", type=int, default=0, help="only this many, always the same ones")
    parser.add_argument("--seconds", type=float, default=5, help="the provers' time for each lemma")
    start, findings = time.monotonic(), audit(**vars(parser.parse_args()))
    for finding in findings:
        print(finding.part, "    " + " in ".join(filter(None, [finding.outcome, finding.where])), sep="\n")
    counts = ", ".join(f"{count} {outcome}" for outcome, count in Counter(f.outcome for f in findings).most_common())
    print(f"\n{len(findings)} parts in {time.monotonic() - start:.0f} s: {counts}.")
    # The use of a lemma may only be there for speed.
    if idle := [each.part for each in findings if each.outcome == NOT_NEEDED and UNUSED not in each.part]:
        sys.exit(f"delete what is not needed: {'; '.join(idle)}")
    sys.exit(0 if findings else "no part has such a name")


if __name__ == "__main__":
    main()
