"""A time limit on a Python call. It leaves the alarm clock alone, which pytest-timeout or the callee may be using."""

import ctypes
import math
import signal
import threading
import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

_AGAIN_SECONDS = 0.25  # if the callee swallows the interruption


class Overrun(BaseException):
    """Not an Exception, so that the code under test does not swallow it."""


def within(seconds: float, call: Callable[[], T]) -> T:
    """The call's result, or Overrun. Only a signal can also break into a blocked call, and it needs the main thread."""
    by_signal = hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()
    deadline = time.monotonic() + seconds
    result = (_by_signal if by_signal else _by_exception)(seconds, call)
    if time.monotonic() > deadline:
        raise Overrun
    return result


def _by_signal(seconds: float, call: Callable[[], T]) -> T:
    caller, due = threading.get_ident(), time.monotonic() + seconds

    def ring(*_: object) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + _AGAIN_SECONDS / 2
            raise Overrun

    def timed() -> T:
        nonlocal due
        try:
            return call()
        finally:
            due = math.inf

    handler = signal.signal(signal.SIGVTALRM, ring)
    # The watching thread cannot run while one long operation holds the interpreter, but a processor timer does.
    timer = signal.setitimer(signal.ITIMER_VIRTUAL, seconds, _AGAIN_SECONDS)
    try:
        return _watched(seconds, timed, lambda: signal.pthread_kill(caller, signal.SIGVTALRM))
    finally:
        due = math.inf
        signal.setitimer(signal.ITIMER_VIRTUAL, *timer)
        signal.signal(signal.SIGVTALRM, signal.SIG_IGN if handler is None else handler)


def _by_exception(seconds: float, call: Callable[[], T]) -> T:
    caller, error = ctypes.c_ulong(threading.get_ident()), ctypes.py_object(Overrun)
    return _watched(seconds, call, lambda: ctypes.pythonapi.PyThreadState_SetAsyncExc(caller, error))


def _watched(seconds: float, call: Callable[[], T], interrupt: Callable[[], object]) -> T:
    running = threading.Lock()  # a bare lock, since releasing it is one step, which nothing can interrupt

    def watch() -> None:
        wait = seconds
        while not running.acquire(timeout=wait):
            interrupt()
            wait = _AGAIN_SECONDS

    watcher = threading.Thread(target=watch, daemon=True)
    try:
        with running:
            watcher.start()
            return call()
    finally:
        if watcher.ident:
            watcher.join()
