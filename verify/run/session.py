"""Jobs on threads, with their queries on the provers' processes."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from typing import Generic, NamedTuple, Self, TypeVar

from solver import InputError
from verify.kernel.answers import Answer, Ask
from verify.kernel.smtlib import digest
from verify.provers.executors import RemoteWorkers
from verify.provers.workers import Workers
from verify.run.journal import Journal

TOO_DEEP = "a formula is nested too deeply; total() sums flatly"

_Result = TypeVar("_Result")


class Job(NamedTuple, Generic[_Result]):
    claim: str
    name: str
    work: Callable[[Ask], _Result]


class _Stopped(Exception):
    pass


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Session:
    """Threads take turns at building formulas, whose caches are shared, and overlap only while a prover works."""

    def __init__(
        self,
        jobs: int | None = None,
        timeout: float = 60,
        executor: Executor | None = None,
        journal: Journal | None = None,
    ) -> None:
        jobs = jobs or cores()
        self.timeout, self.journal = timeout, journal
        self.turn, self.slots, self.stopped = threading.Lock(), threading.Semaphore(jobs), threading.Event()
        self.workers = Workers() if executor is None else RemoteWorkers(executor)
        self.threads = ThreadPoolExecutor(jobs + 1)
        self.answers: dict[tuple[str, str], Answer] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stopped.set()
        self.workers.end()
        self.threads.shutdown(cancel_futures=True)

    def each(
        self, jobs: Sequence[Job[_Result]], finished: Callable[[str], None] | None = None
    ) -> list[tuple[_Result, float]]:
        """Each result, with the seconds spent on it. `finished` hears the claim of each job that is done."""
        futures = {self.threads.submit(self._do, job.work): job for job in jobs}
        for future in as_completed(futures):
            job = futures[future]
            try:
                future.result()
            except InputError as error:
                raise InputError(f"{job.claim}: {job.name}: {error}") from None
            except RecursionError:
                raise InputError(f"{job.claim}: {job.name}: {TOO_DEEP}") from None
            if finished:
                finished(job.claim)
        return [future.result() for future in futures]

    def _do(self, work: Callable[[Ask], _Result]) -> tuple[_Result, float]:
        spent: list[float] = []

        def ask(prover: str, text: str, seconds: float | None = None) -> Answer:
            if (answer := self.answers.get(key := (prover, digest(text)))) is None:
                recalled = self.journal.recall(prover, text) if self.journal else None
                answer = recalled or self._ask(prover, text, min(self.timeout, seconds or self.timeout))
                spent.append(answer.seconds)
                if self.journal and not recalled:
                    self.journal.record(prover, text, answer)
                if answer.status in ("sat", "unsat"):  # a crash or a time-out costs this attempt only
                    self.answers[key] = answer
            return answer

        with self.turn:
            start = time.thread_time()
            return work(ask), time.thread_time() - start + sum(spent)

    def _ask(self, prover: str, text: str, seconds: float) -> Answer:
        self.turn.release()
        try:
            with self.slots:
                answer = self.workers.ask(prover, text, seconds)
            if self.stopped.is_set():
                raise _Stopped
            return answer
        finally:
            self.turn.acquire()
