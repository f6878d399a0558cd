"""What a check of one game yields: a failure, or counts of what the game reached."""

from collections import Counter

Tally = Counter[tuple[str, str]]  # by group and name


class Failure(Exception):
    """A property is false of a game. `details` go into the JSON report."""

    def __init__(self, check: str, message: str, **details: object) -> None:
        super().__init__(message)
        self.check, self.message, self.details = check, message, details


def expect(check: str, what: str, found: object, wanted: object) -> None:
    if found != wanted:
        raise Failure(check, f"{what} is {found}, but must be {wanted}")
