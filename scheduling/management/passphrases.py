"""Where a backup's passphrase comes from: a file, the environment or a prompt, in that order."""

import os
import sys
from argparse import SUPPRESS, ArgumentParser, ArgumentTypeError
from getpass import getpass
from pathlib import Path

from scheduling.refusals import Refused

VARIABLE = "BACKUP_PASSPHRASE"
_WAYS = f"Name a file that holds it with --passphrase-file, set {VARIABLE}, or use a terminal."


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--passphrase-file",
        type=Path,
        metavar="FILE",
        help=f"Its first line is the passphrase. Without it, {VARIABLE} is used if it is set.",
    )
    # Or argparse would take it as short for the above, and quote the passphrase as a file's name.
    parser.add_argument("--passphrase", type=_refuse, help=SUPPRESS)


def _refuse(_typed: str) -> None:
    raise ArgumentTypeError(f"Others can read a command line, so it takes no passphrase. {_WAYS}")


def given(file: Path | None) -> str:
    """Empty if there is none without asking."""
    if file is None:
        return _checked(os.environ.get(VARIABLE, ""))
    try:
        with file.open(encoding="utf-8-sig", errors="surrogateescape") as lines:
            first = lines.readline().removesuffix("\n")
    except OSError as error:
        raise Refused(f"Cannot read the passphrase file: {error.strerror}.") from None
    if not first:
        raise Refused(f"{file} has no passphrase. Put one on its first line.")
    return _checked(first)


def ask(path: Path, *, twice: bool = False) -> str:
    if not (sys.stdin and sys.stdin.isatty()):
        raise Refused(f"{path} needs a passphrase. {_WAYS}")
    try:
        typed = getpass(f"Passphrase for {path}: ")
        if typed and twice and getpass("The same again: ") != typed:
            raise Refused("The two passphrases differ. Try again.")
    except (EOFError, UnicodeError):
        typed = ""
    if not typed:
        raise Refused("No passphrase was typed. Try again.")
    return _checked(typed)


def _checked(passphrase: str) -> str:
    try:
        is_text = b"\0" not in passphrase.encode()  # UTF-16, as PowerShell writes, is full of them
    except UnicodeError:
        is_text = False
    if not is_text:
        raise Refused("The passphrase is not UTF-8 text. Save or set it again as UTF-8.")
    return passphrase
