"""Compiling Coq files in one folder: in the order of their imports, several at once, and before a deadline."""

import json
import re
import sys
import time
from collections.abc import Collection
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from verify.provers.processes import LineProcess

ROOT = "Equicert"  # the logical name of the folder

_REQUIRE = re.compile(rf"^From {ROOT} Require(?: Import| Export)?((?:\s+\w+)+)\s*\.", re.MULTILINE)
_LONGEST_REASON = 600

# A LineProcess never outlives its owner. This relay makes one of coqc, which reads no request and may print nothing.
_RELAY = """
import json, subprocess
command, folder, log = json.loads(input())
with open(log, "wb") as output:
    print(subprocess.call(command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=output), flush=True)
"""


def imports(source: str) -> set[str]:
    """The modules of the same folder that a file requires.

    An import that is written in another way is missed. Its file is then absent, and the build fails.
    """
    return {name for names in _REQUIRE.findall(source) for name in names.split()}


class Outcome(NamedTuple):
    """What one run of the compiler printed, and why it failed, if it did."""

    output: str
    failure: str | None


class Builder:
    """Runs `coqc`, the path of coqc or of rocq, in `folder`. All calls together have `timeout` seconds."""

    def __init__(self, coqc: str, folder: Path, *, timeout: float, jobs: int) -> None:
        self.folder, self.timeout, self.jobs = folder, timeout, jobs
        self._compiler = [coqc, "compile"] if Path(coqc).stem.lower() == "rocq" else [coqc]
        self._deadline = time.monotonic() + timeout

    def version(self) -> Outcome:
        """What the compiler says of its version."""
        with ExitStack() as cleanup:
            return self._run(self._start(cleanup), "coqc", ["--print-version"])

    def build(self, modules: Collection[str]) -> dict[str, str | None]:
        """For each of the folder's `modules`: None if it compiled, or why not. Other imports must be built already."""
        texts = {name: (self.folder / f"{name}.v").read_text(encoding="utf-8") for name in modules}
        waiting = {name: imports(text).intersection(modules) for name, text in texts.items()}
        failures: dict[str, str | None] = {}
        running: dict[Future[Outcome], tuple[str, LineProcess]] = {}
        # The processes end first, which frees the threads that wait for them.
        with ThreadPoolExecutor(self.jobs) as threads, ExitStack() as cleanup:
            while True:
                ready = next((name for name, needs in waiting.items() if needs <= failures.keys()), None)
                if ready and len(running) < self.jobs:
                    failed_imports = [name for name in sorted(waiting.pop(ready)) if failures[name]]
                    if failed_imports:
                        failures[ready] = failures[failed_imports[0]]
                        continue
                    process = self._start(cleanup)
                    arguments = ["-q", "-noglob", "-Q", ".", ROOT, f"{ready}.v"]
                    running[threads.submit(self._run, process, f"{ready}.v", arguments)] = ready, process
                elif running:
                    for future in wait(running, return_when=FIRST_COMPLETED).done:
                        name, process = running.pop(future)
                        process.end()
                        failures[name] = future.result().failure
                else:
                    return failures | {name: f"{name}.v: its imports go round in a circle" for name in waiting}

    @staticmethod
    def _start(cleanup: ExitStack) -> LineProcess:
        process = LineProcess([sys.executable, "-I", "-S", "-c", _RELAY], once=True)
        cleanup.callback(process.end)
        return process

    def _run(self, process: LineProcess, subject: str, arguments: list[str]) -> Outcome:
        log = self.folder / f"{subject}.log"
        request = json.dumps([[*self._compiler, *arguments], str(self.folder), str(log)])
        try:
            status = int(process.ask(request, max(0, self._deadline - time.monotonic())))
        except TimeoutError:
            return Outcome("", f"{subject}: not finished within the time limit of {self.timeout:g} s")
        except EOFError as error:
            return Outcome("", f"{subject}: Coq could not be run: {error}")
        output = log.read_text(encoding="utf-8", errors="replace")
        return Outcome(output, f"{subject}: {_complaint(output, status)}" if status else None)


def _complaint(output: str, status: int) -> str:
    """Coq's last message on one line. Its middle, which lists the hypotheses in sight, is cut if it is long."""
    last = re.split(r'(?m)^File "[^"\n]*", ', output)[-1]
    text, half = " ".join(last.split()), _LONGEST_REASON // 2
    if len(text) > _LONGEST_REASON:
        text = f"{text[:half]} … {text[-half:]}"
    return text or f"Coq ended with status {status}"
