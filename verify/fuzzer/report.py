"""The result of a fuzzing run, as JSON, JUnit and text."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from textwrap import shorten
from typing import Any

from solver.files.storage import StrPath, write_file
from verify.arguments import location
from verify.reports.junit import JUnitCase, junit


def profile_text(answer: dict[str, Any]) -> str:
    """The profile of an answer in fuzz.json, in words."""
    key = "group_loads" if "group_loads" in answer else "loads"
    return f"{key} {json.dumps(answer[key])}"


@dataclass(frozen=True, repr=False)
class FuzzReport:
    """What a fuzzing run found. It is true only if games were tested and none failed, so it can be asserted.

    `document` is the content of fuzz.json, which docs/formats.md specifies. Printing the report gives it in words.

    >>> from solver import best_equilibrium
    >>> from verify import fuzz
    >>> untested = fuzz(best_equilibrium, games=0, seed=1)
    >>> untested, bool(untested)
    (<FuzzReport undecided: 0 games with seed 1>, False)
    """

    document: dict[str, Any]

    @property
    def passed(self) -> bool:
        """Whether games were tested and none failed."""
        return bool(self.document["status"] == "holds")

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        report, failure = self.document, self.document["failure"]
        summary = f"{report['status']}: {report['games'] + report['replayed']} games with seed {report['seed']}"
        if failure:
            summary += f"; {failure['kind']} on {shorten(json.dumps(failure['game']), 200, placeholder=' ...')}"
        return f"<FuzzReport {summary}>"

    def write(self, folder: StrPath) -> None:
        """Write fuzz.json and junit.xml into the folder."""
        root = location(folder, "folder")
        write_file(root / "junit.xml", junit("equicert fuzz", self._cases()))
        write_file(root / "fuzz.json", json.dumps(self.document, indent=1) + "\n")

    def _cases(self) -> Iterator[JUnitCase]:
        failure = self.document["failure"]
        for name, games in self.document["properties"].items():
            if failure and failure["property"] == name:
                yield JUnitCase("fuzz", name, 0, failure["message"], str(self))
            elif games:
                yield JUnitCase("fuzz", name, 0, "", "")
        if self.document["status"] == "undecided":
            yield JUnitCase("fuzz", "games", 0, "undecided: no game was tested", "")

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _lines(self) -> Iterator[str]:
        report, failure = self.document, self.document["failure"]
        yield f"Seed {report['seed']}. Games drawn: {report['games']}; replayed from the corpus: {report['replayed']}."
        if used := report.get("versions"):
            yield f"The seed repeats this run with {', '.join(map(' '.join, used.items()))}."
        for name, count in report["shares"].items():
            yield f"  {100 * count // report['games']:3}% {name} ({count})"
        for title, counts in report["coverage"].items():
            yield f"{title}: " + ", ".join(f"{name}: {count}" for name, count in counts.items())
        if failure is None:
            yield "No failure. This is testing, not a proof." if self.passed else "Undecided: no game was tested."
            return
        yield f"FAILED ({failure['kind']}) on {json.dumps(failure['game'])}"
        yield f"{failure['message'][:1].upper()}{failure['message'][1:]}."
        if right := failure["right_answer"]:
            yield f"The right answer: {profile_text(right)} reach α = {right['alpha']}."
        if failure["saved"]:
            yield f"The game is saved as {failure['saved']}, and every later run replays it first."
