"""The provers' answers so far, a line each, so that an interrupted run can resume."""

import json
import os
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path

from solver import InputError
from verify.kernel.answers import Answer
from verify.kernel.smtlib import digest
from verify.provers.workers import versions
from verify.side_jobs import side_job

_LOSS = "the journal is not kept, so --resume will ask again"


class Journal:
    """An answer is reused only for the same text and the same versions, and only if it was `sat` or `unsat`."""

    def __init__(self, folder: Path, *, resume: bool) -> None:
        self.path, self.reused = folder / "journal.jsonl", 0
        self._versions = versions()
        self._earlier: dict[str, Answer] = {}
        self._writable, lines = False, []
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:  # before any work, so there is no verdict to lose
            raise InputError(f"cannot write to {folder}: {error.strerror}") from None
        with side_job(_LOSS):
            lines = self.path.read_bytes().splitlines() if resume and self.path.is_file() else []
            self.path.touch()
            self._writable = True
        for line in lines:
            with suppress(ValueError, TypeError, KeyError):  # a power cut can tear a line; that query is asked again
                entry = json.loads(line)
                self._earlier[entry["key"]] = Answer(**entry["answer"])

    def recall(self, prover: str, text: str) -> Answer | None:
        if (answer := self._earlier.get(self._key(prover, text))) is None:
            return None
        self.reused += 1
        return answer if answer.version else replace(answer, version=self._versions[prover])  # the key vouches for it

    def record(self, prover: str, text: str, answer: Answer) -> None:
        """After one failure it keeps quiet, and the run goes on without it."""
        if self._writable and answer.status in ("sat", "unsat"):
            line = json.dumps({"key": self._key(prover, text), "answer": asdict(answer)}) + "\n"
            self._writable = False
            with side_job(_LOSS):
                with open(self.path, "ab") as file:
                    file.write(line.encode())
                self._writable = True

    def discard(self) -> None:
        with suppress(OSError):
            os.remove(self.path)

    def _key(self, prover: str, text: str) -> str:
        return digest(f"{prover}\n{json.dumps(self._versions)}\n{text}")
