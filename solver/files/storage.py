"""Bytes on disk: reading text as people save it, and writing files whole or not at all."""

import codecs
import os
import sys
from contextlib import suppress

from solver.errors import InputError
from solver.limits import MAX_FILE_BYTES

StrPath = str | os.PathLike[str]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(path: StrPath) -> bytes:
    """The content of a file, or of standard input for "-", if it is within the limit."""
    try:
        if path == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"the file is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")
    return data


def decoded(data: bytes, encoding: str | None = None) -> str:
    """The text in a file's content, with plain newlines."""
    return _decode(data, encoding).lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _decode(data: bytes, encoding: str | None) -> str:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is a workbook in the old .xls format, or one with a password; save it as .xlsx or CSV")
    encoding = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    # UTF-16 without a mark: every other byte of ASCII text is zero. A stray zero byte is not enough.
    if not encoding and data.count(0) > len(data) // 16:
        encoding = "utf-16-be" if data[::2].count(0) > data[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"encoding: {encoding!r} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        # Text that is UTF-8 but for a stray byte would have all its other accents garbled.
        if not encoding and data.decode(errors="ignore").isascii():
            with suppress(UnicodeDecodeError):
                text = data.decode("cp1252")
                import warnings

                # Numbers read alike in every code page; only names could come out wrong.
                warnings.warn(f"line {line} is not UTF-8; read as Windows-1252 (--encoding sets another)", stacklevel=1)
                return text
        remedy = "mend that line, or name the encoding with --encoding"
        raise InputError(f"line {line} is not valid {encoding or 'UTF-8'}; {remedy}") from None


def write_file(path: StrPath, content: str | bytes) -> None:
    """Write beside the target, then rename, so that a reader never sees half a file."""
    data = content.encode() if isinstance(content, str) else content
    target = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(target), f".{os.urandom(6).hex()}.tmp")
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a pipe or a device cannot be replaced
            with open(path, "wb") as file:
                file.write(data)
            return
        os.makedirs(os.path.dirname(target), exist_ok=True)
        with open(temporary, "xb") as file:
            file.write(data)
        os.replace(temporary, target)
    except OSError as error:
        raise InputError(f"cannot write {os.fspath(path)}: {error.strerror}") from None
    finally:
        with suppress(OSError):
            os.remove(temporary)
