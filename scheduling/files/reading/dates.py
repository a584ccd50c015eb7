"""Dates however they are spelt, and whether a file puts the day or the month first."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.files.reading.calendar_words import month_of, weekdays_of
from scheduling.files.reading.report import Question, Report
from scheduling.files.reading.sheets import Place
from scheduling.files.reading.spelling import fold

DAY_FIRST, MONTH_FIRST = "day-first", "month-first"
YEARS = range(1950, 2100)
_SERIAL_ZERO = date(1899, 12, 30)
_CLOCK = re.compile(r"[ t,]+\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[+-]\d\d:?\d\d)?$")
_FILLERS = frozenset(("st", "nd", "rd", "th", "er", "of", "de", "the", *"年月日"))
_RANGE = re.compile(r" ?[-–—/] ?| (?:to|until|till|bis|au) ")
_LEAP_YEAR = 2000


class Spelt(NamedTuple):
    """A date as far as it is written. `is_open` means that the day and month may be swapped."""

    day: int
    month: int | None = None
    year: int | None = None
    weekdays: frozenset[int] = frozenset()
    is_open: bool = False

    def read(self, order: str) -> "Spelt | None":
        """With the order settled. None if there is no such day."""
        day, month = self.day, self.month
        if self.is_open and order == MONTH_FIRST:
            day, month = month or 0, day
        try:
            date(self.year or _LEAP_YEAR, 1 if month is None else month, day)
        except ValueError:
            return None
        return Spelt(day, month, self.year, self.weekdays)

    @property
    def date(self) -> date | None:
        return date(self.year, self.month, self.day) if self.year and self.month else None


@lru_cache(maxsize=2**12)
def spelt(text: str) -> Spelt | None:
    if len(text) > 50:
        return None
    found = _parts(_CLOCK.sub("", fold(text)))
    if found is None or (found.year is not None and found.year not in YEARS):
        return None
    return found if found.read(DAY_FIRST) or found.read(MONTH_FIRST) else None


def _parts(text: str) -> Spelt | None:
    if serial := re.fullmatch(r"([0-9]{5})([.,][0-9]+)?", text):
        day = _SERIAL_ZERO + timedelta(int(serial[1]))
        return Spelt(day.day, day.month, day.year)
    if packed := re.fullmatch(r"([0-9]{4})([0-9]{2})([0-9]{2})", text):
        if int(packed[1]) in YEARS and int(packed[2]) <= 12:
            return Spelt(int(packed[3]), int(packed[2]), int(packed[1]))
        return Spelt(int(text[:2]), int(text[2:4]), int(text[4:]), is_open=True)
    if re.search(r"[^\w\s,./'‐–-]", re.sub(r"\(([^\W\d]+)\.?\)", r" \1", text)):
        return None
    numbers = re.findall("[0-9]+", re.sub(r"^([0-9]+)[.,]0$", r"\1", text))
    names = re.findall(r"[^\W0-9_]+", re.sub("(?<=[0-9])(st|nd|rd|th|er)\\b", "", text))
    names = [name for name in names if name not in _FILLERS or name == "th"]
    month = next(filter(month_of, reversed(names)), None)
    if month:
        names.remove(month)
    weekdays = weekdays_of(names[0]) if names else frozenset()
    if len(names) > bool(weekdays) or any(len(number) not in (1, 2, 4) for number in numbers):
        return None
    if month:
        return _with_month(numbers, month_of(month), weekdays)
    match numbers:
        case [day] if len(day) <= 2:
            return Spelt(int(day), weekdays=weekdays)
        case [year, middle, last] if len(year) == 4:
            return Spelt(int(last), int(middle), int(year), weekdays)
        case [one, other]:
            return Spelt(int(one), int(other), None, weekdays, is_open=True)
        case [one, other, year] if len(year) > 1:
            return Spelt(int(one), int(other), full_year(year), weekdays, is_open=True)
    return None


def _with_month(numbers: list[str], month: int | None, weekdays: frozenset[int]) -> Spelt | None:
    match numbers:
        case [day]:
            return Spelt(int(day), month, None, weekdays)
        case [year, day] if len(year) == 4:
            return Spelt(int(day), month, int(year), weekdays)
        case [day, year] if len(year) > 1:
            return Spelt(int(day), month, full_year(year), weekdays)
    return None


def full_year(digits: str) -> int:
    return int(digits) if len(digits) > 2 else int(digits) + (2000 if int(digits) < 60 else 1900)


def is_date(text: str) -> bool:
    return bool((found := spelt(text)) and found.year)


def ends_of(text: str) -> list[str]:
    """Both days of a range such as "15-19 March 2027", each written whole. Else just the text."""
    if is_date(text) or len(text) > 100:
        return [text]
    for mark in _RANGE.finditer(text):
        first, last = text[: mark.start()], text[mark.end() :]
        if is_date(last) and (whole := _completed(first, last)):
            return [whole, last]
    if both := re.fullmatch(r"([^\W\d]+\.? )(\d\d?) ?[-–—] ?(\d\d?)(,? \d{4})", text):
        return [both[1] + day + both[4] for day in (both[2], both[3])]
    return [text]


def _completed(first: str, last: str) -> str | None:
    """The first day of a range takes what it lacks from the last."""
    start = spelt(first)
    if start is None or start.year:
        return start and first
    rest = re.search(r"\W\d+$" if start.month else r"(?<=^\d)\D.*|(?<=^\d\d)\D.*", last)
    whole = first.rstrip(".") + rest[0] if rest else ""
    return whole if is_date(whole) else None


def settle_order(
    cells: Iterable[tuple[Place, str]], report: Report, *, stated: str | None = None
) -> str | None:
    """One date that can be read only one way settles the file, whatever the ward said before."""
    proofs: dict[str, tuple[Place, str]] = {}
    doubt = None
    for place, text in cells:
        if not ((found := spelt(text)) and found.is_open) or found.day == found.month:
            continue
        orders = [order for order in (DAY_FIRST, MONTH_FIRST) if _fits(found.read(order))]
        if len(orders) == 1:
            proofs.setdefault(orders[0], (place, text))
        elif orders:
            doubt = doubt or (place, text, found)
    if len(proofs) == 2:
        (place, text), (other_place, other) = proofs[MONTH_FIRST], proofs[DAY_FIRST]
        message = _(
            "“{text}” has the month first, but “{other}” in {where} has the day first. "
            "Write every date the same way."
        )
        report.problem(place, message, text=text, other=other, where=other_place)
        return None
    if proofs or not doubt:
        return next(iter(proofs), DAY_FIRST)
    return stated or _ask_order(*doubt, report)


def _fits(found: Spelt | None) -> bool:
    if found and found.weekdays and found.date:
        return found.date.weekday() in found.weekdays
    return found is not None


def _ask_order(place: Place, text: str, found: Spelt, report: Report) -> str | None:
    one, other = found.day, found.month or 0
    choices = {
        DAY_FIRST: _("Day first, as in {date}").format(date=_day_and_month(one, other)),
        MONTH_FIRST: _("Month first, as in {date}").format(date=_day_and_month(other, one)),
    }
    question = _("Is “{text}” day first or month first?").format(text=text)
    return report.ask(Question("date-order", question, choices, place, _("The order of dates")))


def _day_and_month(day: int, month: int) -> str:
    return date_format(date(_LEAP_YEAR, month, day), "j F")


def read_date(text: str, place: Place, order: str | None, report: Report) -> date | None:
    """None with a problem noted, or while the order is not settled."""
    found = spelt(text)
    if found and found.year and found.is_open and order is None:
        return None
    found = found and found.read(order or DAY_FIRST)
    if not text:
        report.problem(place, _("The date is missing. Fill it in, like 2027-01-28."))
    elif not (found and found.date):
        message = _("“{text}” is not a whole date from 1950 to 2099. Write it like 2027-01-28.")
        report.problem(place, message, text=text)
    elif not _fits(found):
        message = _("“{text}” has the wrong weekday for its date. Correct one of them.")
        report.problem(place, message, text=text)
    else:
        return found.date
    return None
