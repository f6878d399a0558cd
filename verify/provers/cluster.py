"""A Dask cluster as an executor."""

import queue
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from typing import Any

from solver import InputError
from verify.provers.executors import WatchedExecutor
from verify.provers.workers import versions
from verify.side_jobs import warn

CONNECT_SECONDS = 10
_WATCH_SECONDS = 0.5


@contextmanager
def dask_executor(address: str) -> Iterator[tuple[Executor | None, int | None]]:
    """The executor, and how many threads its workers have. Dask gives a lost worker's queries to another one.

    If Dask is installed but does not work, there is a warning and no executor, so the provers run on this machine.
    """
    if (client := _connect(address)) is None:
        yield None, None
        return
    try:
        try:
            found, threads = _within(3 * CONNECT_SECONDS, lambda: _survey(client))
        except Exception as error:
            raise InputError(f"scheduler: it has no worker with equicert installed: {error}") from None
        # Said before any work is done. A worker that joins later is told apart by the version in its answers.
        if other := [worker for worker, used in found.items() if used != versions()]:
            raise InputError(f"scheduler: the worker {other[0]} has {found[other[0]]}, not {versions()}")
        with _Cluster(client) as cluster:
            yield cluster, threads
    finally:
        with suppress(Exception):  # a lost scheduler cannot be told goodbye
            _within(CONNECT_SECONDS, client.close)


def _connect(address: str) -> Any:
    """A client, or None after a warning."""
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("scheduler: the address is empty")
    try:
        from distributed import Client

        try:
            return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"scheduler: cannot connect to {address}: {error}") from None
    except InputError:
        raise
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and error.name == "distributed":
            raise InputError('--scheduler needs Dask: in a clone, run pip install ".[dask]"') from None
        warn(f"Dask does not work ({type(error).__name__}: {error}); the provers run on this machine instead")
        return None


def _survey(client: Any) -> tuple[dict[str, dict[str, str]], int]:
    client.wait_for_workers(1)
    return client.run(versions), max(1, sum(client.nthreads().values()))


def _within(seconds: float, call: Callable[[], Any]) -> Any:
    """Most of Dask's calls take no time limit, and wait for ever on a machine that has gone silent."""
    outcomes: queue.SimpleQueue[tuple[Any, Exception | None]] = queue.SimpleQueue()

    def run() -> None:
        try:
            outcomes.put((call(), None))
        except Exception as error:
            outcomes.put((None, error))

    threading.Thread(target=run, daemon=True).start()
    try:
        result, error = outcomes.get(timeout=seconds)
    except queue.Empty:
        raise TimeoutError(f"no reply within {seconds:g} s") from None
    if error:
        raise error
    return result


class _Cluster(WatchedExecutor):
    """Dask keeps a query waiting for ever when it has no worker or no scheduler, so a thread keeps asking for both."""

    def __init__(self, client: Any) -> None:
        self._client, self._executor = client, client.get_executor(pure=False)
        self.last_seen, self._closed = time.monotonic(), threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """It cannot be cancelled: Dask would log a traceback if the scheduler is gone, and closing drops it anyway."""
        outcome: Future[Any] = Future()
        outcome.set_running_or_notify_cancel()

        def pass_on(remote: Future[Any]) -> None:
            try:
                outcome.set_result(remote.result())
            except Exception as error:
                outcome.set_exception(error)

        self._executor.submit(fn, *args, **kwargs).add_done_callback(pass_on)
        return outcome

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        self._closed.set()

    def _watch(self) -> None:
        while not self._closed.wait(_WATCH_SECONDS):
            with suppress(Exception):
                if self._client.nthreads():
                    self.last_seen = time.monotonic()
