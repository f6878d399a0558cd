"""A property, and what checking it on one game yields: a failure, or counts of what the game reached."""

from collections import Counter
from collections.abc import Callable
from typing import NamedTuple, TypeVar

from solver import Game
from verify.fuzzer.checks.interrupts import Overrun, within

T = TypeVar("T")
Tally = Counter[tuple[str, str]]  # by group and name


class Property(NamedTuple):
    """A named check, which raises Failure if it is false of a game.

    A slow one runs on every `period`-th drawn game only, and on every game of the corpus.
    """

    name: str
    check: Callable[[Game, Tally], None]
    applies: Callable[[Game], bool] = lambda _: True
    period: int = 1


class Failure(Exception):
    """A property is false of a game. `details` go into the JSON report."""

    def __init__(self, check: str, message: str, **details: object) -> None:
        super().__init__(message)
        self.check, self.message, self.details = check, message, details


def expect(check: str, what: str, found: object, wanted: object) -> None:
    """Raise a Failure of the kind `check` unless the two are equal."""
    if found != wanted:
        raise Failure(check, f"{what} is {found}, but must be {wanted}")


def attempted(seconds: float, call: Callable[[], T]) -> T:
    """The result of code under test. If it hangs or raises, that is a Failure too."""
    try:
        return within(seconds, call)
    except Failure:
        raise
    except Overrun:
        raise Failure("hang", f"there was no answer within {seconds:g} s") from None
    except (Exception, SystemExit) as error:
        raise Failure("crash", f"it raised {type(error).__name__}: {error}") from None
