"""Hours, and yes or no."""

import re
from decimal import ROUND_HALF_UP, Decimal

from scheduling.files.reading.spelling import fold, phrases, words

_UNIT = r"(?:h|hrs?|hours?|std|stunden|heures?|horas?|uur|ore)\.?"
_WEEKLY = re.compile(r" ?(/ ?(w|wk|week|woche)|p/?w|(per|a) week)$")
_CLOCK = re.compile(rf"(\d+) ?(?::|{_UNIT}) ?([0-5]\d) ?(?::00|m|mins?|{_UNIT})?")
_NUMBER = re.compile(rf"(\+?\d*[.,]?\d+(?:e[+-]?\d{{1,2}})?)[.,]? ?(?:{_UNIT})?")
_YES = phrases("yes, y, true, 1, x, ja, j, wahr, oui, vrai, si, sim")
_NO = phrases("no, n, false, 0, nein, falsch, non, faux, nee, nao")
_CENT = Decimal("0.01")
_MOST_DAYS = Decimal("3.5")


def number(text: str) -> Decimal | None:
    """No amount here reaches a thousand, so a comma is always a decimal one."""
    found = _NUMBER.fullmatch(fold(text)) if len(text) < 30 else None
    return Decimal(found[1].replace(",", ".")) if found else None


def hours(text: str) -> Decimal | None:
    text = _WEEKLY.sub("", fold(text.replace("½", ".5").replace(" .5", ".5")))
    clock = _CLOCK.fullmatch(text) if len(text) < 30 else None
    found = Decimal(clock[1]) + Decimal(clock[2]) / 60 if clock else number(text)
    if found is None or found > 10**6:
        return None
    if not clock and found < _MOST_DAYS and found != to_hundredths(found):
        return None  # 1.5625 is 37:30 that has lost its format, or else a slip
    return to_hundredths(found)


def to_hundredths(amount: Decimal) -> Decimal:
    return amount.quantize(_CENT, ROUND_HALF_UP)


def share(text: str) -> Decimal | None:
    """Of full time: 0.8, 80% or 80."""
    found = number(text.removesuffix("%").strip())
    if found is None or found > 200:
        return None
    return found / 100 if text.endswith("%") or found > 2 else found


def yes_or_no(text: str) -> bool | None:
    if words(text) in _YES or text in ("✓", "✔", "*", "★"):
        return True
    return False if words(text) in _NO else None
