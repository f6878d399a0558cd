"""The command line. Commands import what they need when they run, so that `solve` starts fast."""

import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Annotated, Any

import typer

from solver import InputError
from solver.errors import quoted
from verify.cli import fuzzing, profiles, proving, solving
from verify.cli.spelling import spell_out_what_streams_lack

__all__ = ["main"]

COMMANDS: dict[str, Callable[..., int]] = {
    "certify": proving.certify,
    "solve": solving.solve,
    "evaluate": profiles.evaluate,
    "check": solving.check,
    "fuzz": fuzzing.fuzz,
    "equilibria": profiles.equilibria,
    "hardest": proving.hardest,
    "export": profiles.export,
    "merge": proving.merge,
}


def main(arguments: list[str] | None = None) -> None:
    """Run the command in `arguments`, or in sys.argv, and exit with its status."""
    arguments = sys.argv[1:] if arguments is None else _words(arguments)
    spell_out_what_streams_lack()
    app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False)
    app.callback()(_options)
    for name, command in COMMANDS.items():
        app.command(name)(_guarded(command))
    app(args=arguments, prog_name="equicert")


def _words(arguments: object) -> list[str]:
    if not isinstance(arguments, list | tuple) or not all(isinstance(word, str | os.PathLike) for word in arguments):
        raise InputError(f"arguments: must be a list of words, as in sys.argv, not {quoted(arguments)}")
    return [*map(os.fspath, arguments)]


def _print_version(wanted: bool) -> None:
    if wanted:
        from verify.provers.workers import versions

        print(", ".join(f"{name} {version}" for name, version in versions().items()))
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the versions and exit.")
    ] = False,
) -> None:
    """Solve multi-leader congestion games with an adversary exactly, and machine-check their theory.

    Exit status: 0 holds or solved; 1 refuted, or no such equilibrium; 2 bad input; 3 undecided; 4 internal error.
    """


@contextmanager
def _exiting_on_signals() -> Iterator[None]:
    """Exiting unwinds, which removes temporary files. A signal that is ignored, as under nohup, stays so."""
    names = ("SIGTERM", "SIGHUP") if threading.current_thread() is threading.main_thread() else ()
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    heeded = [number for number in numbers if signal.getsignal(number) not in (signal.SIG_IGN, None)]
    previous = {number: signal.signal(number, lambda caught, _: sys.exit(128 + caught)) for number in heeded}
    try:
        yield
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


def _guarded(command: Callable[..., int]) -> Callable[..., None]:
    """Turn every way a command can end into its exit status."""

    @wraps(command)
    def run(**options: Any) -> None:
        try:
            with _exiting_on_signals(), warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: print(f"warning: {message}", file=sys.stderr)
                status = command(**options)
                sys.stdout.flush()
        except InputError as error:
            print(f"error: {error}", file=sys.stderr)
            status = 2
        except KeyboardInterrupt:
            print("interrupted", file=sys.stderr)
            status = 130
        except BrokenPipeError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            status = 141
        except Exception as error:
            if os.environ.get("EQUICERT_DEBUG"):
                sys.excepthook(type(error), error, error.__traceback__)
            print(f"internal error: {type(error).__name__}: {error} (EQUICERT_DEBUG=1 shows where)", file=sys.stderr)
            status = 4
        sys.exit(status)

    return run
