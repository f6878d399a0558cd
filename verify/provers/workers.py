"""Asking z3 or cvc5. Only text crosses to the worker process, which is ended if it overruns."""

import atexit
import json
import os
import sys
import threading
import time
from importlib import metadata
from pathlib import Path

from verify.kernel.answers import Answer
from verify.provers.processes import LineProcess

WORKER = [sys.executable, "-P", str(Path(__file__).with_name("answering.py"))]
GRACE_SECONDS = 5.0  # for the worker to start, and for the prover to honour its own limit


class Workers:
    """As many prover processes as there are threads asking."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[LineProcess] = []
        self._alive: set[LineProcess] = set()
        self._ended = False

    def ask(self, prover: str, text: str, timeout: float) -> Answer:
        with self._lock:
            if self._ended:
                return Answer("error", "the run was stopped")
            try:
                worker = self._idle.pop() if self._idle else LineProcess(WORKER)
            except OSError as error:
                return Answer("error", f"{prover}: cannot start a process: {error.strerror}")
            self._alive.add(worker)
        request = json.dumps({"prover": prover, "text": text, "milliseconds": max(1, round(timeout * 1000))})
        start = time.monotonic()
        try:
            reply = json.loads(worker.ask(request, timeout + GRACE_SECONDS))
        except (TimeoutError, EOFError, ValueError) as error:
            worker.end()
            with self._lock:
                self._alive.discard(worker)
            reply = {
                "status": "unknown" if isinstance(error, TimeoutError) else "error",
                "reason": f"{prover}: {error}",
            }
        else:
            with self._lock:
                self._idle.append(worker)
        if "version" not in reply:  # the prover failed before it could say
            reply["version"] = versions()[prover.split()[0]]
        return Answer(**reply, seconds=time.monotonic() - start)

    def end(self) -> None:
        with self._lock:
            self._ended = True
            while self._alive:
                self._alive.pop().end()


# By process id. A fork inherits its parent's workers without the threads that serve them, so it needs its own.
_SHARED: dict[int, Workers] = {}


def _shared() -> Workers:
    return _SHARED.setdefault(os.getpid(), Workers())


atexit.register(lambda: _shared().end())


def ask(prover: str, text: str, timeout: float) -> Answer:
    """A plain function of plain values, so that any executor can run it."""
    return _shared().ask(prover, text, timeout)


def versions() -> dict[str, str]:
    def version(package: str) -> str:
        try:
            return metadata.version(package)
        except metadata.PackageNotFoundError:
            return "missing"

    return {name.removesuffix("-solver"): version(name) for name in ("equicert", "z3-solver", "cvc5", "sympy")}
