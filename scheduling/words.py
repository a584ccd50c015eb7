"""Dates, hours and lists as a ward says them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, tzinfo
from decimal import Decimal
from typing import Any

from django.utils import translation
from django.utils.formats import date_format, get_format
from django.utils.text import get_text_list
from django.utils.translation import gettext as _

_locale: ContextVar[str | None] = ContextVar("locale", default=None)
_MONTH_NAME = re.compile(r"(?<!\\)[FEN]")


@contextmanager
def dates_in(locale: str | None) -> Iterator[None]:
    """Dates are written as in that locale, or with None, as the hospital writes them."""
    token = _locale.set(locale)
    try:
        yield
    finally:
        _locale.reset(token)


def local_date(day: date, pattern: str) -> str:
    if locale := _locale.get():
        with translation.override(locale):
            return date_format(day, pattern)
    return date_format(day, pattern)


def _pattern(name: str, usual: str) -> str:
    locale = _locale.get()
    return str(get_format(name, locale)).replace("N", "F") if locale else usual


def short_day(day: date) -> str:
    month_day = _MONTH_NAME.sub("M", _pattern("MONTH_DAY_FORMAT", "j F"))
    return local_date(day, f"D {month_day}")


def long_day(day: date) -> str:
    return local_date(day, f"l {_pattern('MONTH_DAY_FORMAT', 'j F')}")


def full_date(day: date) -> str:
    return local_date(day, _pattern("DATE_FORMAT", "j F Y"))


def short_range(first: date, last: date) -> str:
    if first == last:
        return short_day(first)
    return _("{first} to {last}").format(first=short_day(first), last=short_day(last))


def long_range(first: date, last: date) -> str:
    whole = _pattern("DATE_FORMAT", "j F Y")
    if first == last:
        return local_date(last, whole)
    month_day = _pattern("MONTH_DAY_FORMAT", "j F" if first.month != last.month else "j")
    start = whole if first.year != last.year else month_day
    return f"{local_date(first, start)} – {local_date(last, whole)}"


def clock_times(instants: Sequence[Any], zone: tzinfo) -> str:
    """The first two, with a dash between them."""
    return "–".join(f"{instant.astimezone(zone):%H:%M}" for instant in instants[:2])


def number(value: float | Decimal) -> str:
    """To two places, without zeros at the end."""
    return f"{value:z.2f}".rstrip("0").rstrip(".")


def hours(minutes: float) -> str:
    return number(minutes / 60)


def all_of(things: Iterable[object]) -> str:
    return str(get_text_list([str(thing) for thing in things], _("and")))


def any_of(things: Iterable[object]) -> str:
    return str(get_text_list([str(thing) for thing in things], _("or")))
