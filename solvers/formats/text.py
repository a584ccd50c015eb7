"""Bytes to text, however an editor saved them, and the limits that every format shares."""

import json
from pathlib import Path
from typing import Final

LARGEST_NUMBER: Final = 10**9  # so that a price times a count stays inside 64 bits
MOST_CELLS: Final = 50_000_000  # so that a mistyped size is an error, not an exhausted machine


class FormatError(ValueError):
    """A file cannot be read. The message gives the place and the cause."""


def read_text(path: Path) -> str:
    try:
        data = path.read_bytes()
    except OSError as error:
        raise FormatError(f"cannot be opened: {error.strerror}") from None
    # This tells UTF-8, -16 and -32 apart, with or without a byte-order mark, in any text that
    # starts with an ASCII character.
    encoding = json.detect_encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise FormatError(f"line {line}: this is not Unicode text; save it as UTF-8") from None
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    if not text.strip():
        raise FormatError("the file is empty")
    return text
