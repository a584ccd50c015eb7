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
    text = data.decode(json.detect_encoding(data), "replace")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    for number, line in enumerate(text.split("\n"), 1):
        # A code page cannot be guessed, but in a comment it does no harm.
        if "\N{REPLACEMENT CHARACTER}" in line and not line.lstrip().startswith("#"):
            raise FormatError(f"line {number}: this is not Unicode text; save it as UTF-8")
    if not text.strip():
        raise FormatError("the file is empty")
    return text
