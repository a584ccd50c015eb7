"""A backup under a passphrase, in the age format, so that the `age` program can open it too.

pyrage takes a passphrase only for bytes that are whole in memory, and holds about three times
their size. In return, no plain text reaches a disk.
"""

from pathlib import Path
from typing import IO

import pyrage

from scheduling.refusals import Refused

_START = b"age-encryption.org/v1\n-> scrypt "


def starts_encrypted(file: IO[bytes]) -> bool:
    start = file.read(len(_START))
    file.seek(0)
    return start == _START


def is_encrypted(path: Path) -> bool:
    try:
        if not path.is_file():  # a pipe can be read only once
            return False
        with path.open("rb") as file:
            return starts_encrypted(file)
    except OSError:
        return False


def encrypt(plain: bytes, passphrase: str) -> bytes:
    encrypted: bytes = pyrage.passphrase.encrypt(plain, passphrase)
    return encrypted


def decrypt(encrypted: bytes, passphrase: str, *, path: Path) -> bytes:
    """Returns nothing until every byte has been checked."""
    if not passphrase:
        raise Refused(f"{path} is encrypted. Give its passphrase.")
    try:
        plain: bytes = pyrage.passphrase.decrypt(encrypted, passphrase)
    except pyrage.DecryptError as error:
        # pyrage has one class for every cause, so only its words tell them apart.
        if str(error) == "Decryption failed":
            raise Refused(
                f"That passphrase does not open {path}. Check it. "
                "If it is right, the file is damaged: copy it again."
            ) from None
        if str(error).startswith("Excessive work"):
            raise Refused(
                f"{path} was encrypted on a far faster machine, or is damaged. "
                "Open it with `age --decrypt`, and restore the ZIP file that gives."
            ) from None
        raise Refused(
            f"{path} is damaged: it was cut short or altered. "
            "Copy it again, or use an earlier backup."
        ) from None
    return plain
