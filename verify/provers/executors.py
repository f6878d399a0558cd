"""Asking the provers through an executor, which may fail or fall silent at any time."""

import threading
import time
from concurrent.futures import Executor, Future

from verify.kernel.answers import Answer
from verify.provers import workers

PATIENCE_SECONDS = 30.0
_POLL_SECONDS = 0.2


class WatchedExecutor(Executor):
    """One that can tell that it is lost before a query's time is up."""

    last_seen: float  # by time.monotonic(), when it last had a worker


class RemoteWorkers:
    """Serves as `Workers` does. Once the executor is lost, every query fails at once.

    It is lost when it has been idle for longer than any query may take. The clock restarts with every answer, since a
    query may have to queue behind the others.
    """

    def __init__(self, executor: Executor) -> None:
        self._executor, self._last_answer, self._fault = executor, time.monotonic(), ""

    def ask(self, prover: str, text: str, timeout: float) -> Answer:
        if self._fault:
            return Answer("error", self._fault)
        start, finished = time.monotonic(), threading.Event()
        try:
            future = self._executor.submit(workers.ask, prover, text, timeout)
            future.add_done_callback(lambda _: finished.set())
            while not finished.wait(_POLL_SECONDS):
                if fault := self._fault or self._silence(start, timeout):
                    self._fault = fault
                    _abandon(future)
                    return Answer("error", fault)
            self._last_answer = time.monotonic()
            return future.result()
        except Exception as error:
            return Answer("error", f"the executor failed: {type(error).__name__}: {error}"[:300])

    def end(self) -> None:
        self._fault = "the run was stopped"

    def _silence(self, start: float, timeout: float) -> str:
        now, longest = time.monotonic(), timeout + workers.GRACE_SECONDS + PATIENCE_SECONDS
        if isinstance(self._executor, WatchedExecutor) and now - self._executor.last_seen > PATIENCE_SECONDS:
            return f"the executor failed: it has had no worker within reach for {PATIENCE_SECONDS:g} s"
        if now - max(start, self._last_answer) > longest:
            return f"the executor failed: it has answered nothing for {longest:g} s"
        return ""


def _abandon(future: Future[Answer]) -> None:
    """On a thread, because cancelling talks to the executor, which may never reply."""
    threading.Thread(target=future.cancel, daemon=True).start()
