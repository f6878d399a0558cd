"""The error that refuses bad input, and how its message shows the value."""


class InputError(ValueError):
    """Bad input. The message names the field and the cause."""


def quoted(value: object) -> str:
    """A user's value, short enough for a message."""
    try:
        text = " ".join(line.strip() for line in repr(value).splitlines())
    except (ValueError, RecursionError):
        return f"a huge {type(value).__name__}"
    return text if len(text) <= 40 else text[:37] + "..."
