"""Text as people type it, brought to one form."""

import re
import unicodedata
from contextlib import suppress
from functools import lru_cache

from scheduling.files.tables import from_text

_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\ufeff]")
_KEPT_AS_TEXT = re.compile(r"=\"(.*)\"|'(\d+)")  # two ways to keep leading zeros in a CSV file
_ACCENTS = re.compile("[\u0300-\u036f]")
_APOSTROPHES = str.maketrans(dict.fromkeys("’‘`´ʼʻ′", "'"))
_LETTERS = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"}
)
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})


def tidy(text: str) -> str:
    if text.isalnum() and text.isascii():
        return text
    if "Ã" in text or "â€" in text:
        with suppress(UnicodeError):  # UTF-8 that a spreadsheet once opened as Windows text
            text = text.encode("cp1252").decode()
    text = " ".join(_UNSEEN.sub("", unicodedata.normalize("NFC", text)).split())
    if kept := _KEPT_AS_TEXT.fullmatch(text):
        return kept[1] or kept[2] or ""
    return from_text(text)


def straight(text: str) -> str:
    """With the apostrophe of the keyboard."""
    return text.translate(_APOSTROPHES)


@lru_cache(maxsize=2**14)
def fold(text: str) -> str:
    """Without capitals, accents or full-width forms."""
    apart = unicodedata.normalize("NFKD", straight(text).casefold())
    return _ACCENTS.sub("", apart).translate(_LETTERS)


@lru_cache(maxsize=2**14)
def words(text: str) -> str:
    """Folded, with single spaces in place of punctuation."""
    kept = (c if unicodedata.category(c)[0] in "LNM" else " " for c in fold(text))
    return " ".join("".join(kept).split())


def name_keys(name: str) -> set[str]:
    """Two spellings are of one name if they share a key."""
    spellings = {fold(name), fold(name.casefold().translate(_UMLAUTS))}
    spellings |= {spelling.replace("'", "") for spelling in spellings}
    spellings |= {spelling.replace("-", "") for spelling in spellings}
    return {" ".join(sorted(words(spelling).split())) or name for spelling in spellings}


def share_a_word(one: str, other: str) -> bool:
    ours, theirs = (set(" ".join(name_keys(name)).split()) for name in (one, other))
    return bool(ours & theirs)


def has_digit(text: str) -> bool:
    return any(character.isdigit() for character in text)


def phrases(listed: str) -> frozenset[str]:
    """A vocabulary, from phrases with commas between them."""
    return frozenset(words(phrase) for phrase in listed.split(","))


def are_alike(one: str, other: str) -> bool:
    return bool(name_keys(one) & name_keys(tidy(other)))
