"""Dates, hours and lists as a ward says them."""

from collections.abc import Iterable
from datetime import date

from django.utils.formats import date_format
from django.utils.text import get_text_list
from django.utils.translation import gettext as _


def short_day(day: date) -> str:
    return date_format(day, _("D j M"))


def short_range(first: date, last: date) -> str:
    if first == last:
        return short_day(first)
    return _("{first} to {last}").format(first=short_day(first), last=short_day(last))


def long_range(first: date, last: date) -> str:
    start = "j F Y" if first.year != last.year else "j F" if first.month != last.month else "j"
    return f"{date_format(first, start)} – {date_format(last, 'j F Y')}"


def hours(minutes: float) -> str:
    return f"{minutes / 60:.2f}".rstrip("0").rstrip(".")


def all_of(things: Iterable[object]) -> str:
    return str(get_text_list([str(thing) for thing in things], _("and")))


def any_of(things: Iterable[object]) -> str:
    return str(get_text_list([str(thing) for thing in things], _("or")))
