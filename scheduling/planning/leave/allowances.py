"""How much leave a nurse is given in one leave year, with the arithmetic."""

from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import LeaveKind, Ward
from scheduling.timeline import Person, Terms
from scheduling.words import long_range, number

Unit = LeaveKind.Unit
FULL_TIME_DAYS = 5


class Line(NamedTuple):
    words: str
    amount: float


def days_a_week(terms: Terms, kind: LeaveKind) -> float:
    """Her fixed days. If she has none, a full week is five, and part time is less in proportion."""
    if terms.cycle.days_a_week <= FULL_TIME_DAYS:
        return terms.cycle.days_a_week
    return FULL_TIME_DAYS * min(float(terms.weekly_hours / kind.full_week), 1)


def is_elsewhere(person: Person, ward: Ward | None, day: date) -> bool:
    """Whether she is only on other wards than that one."""
    wards = [post.ward_id for post in person.posts_on(day)]
    return bool(ward and wards and ward.pk not in wards)


def entitlement(
    person: Person, kind: LeaveKind, year: int, seen_from: Ward | None = None
) -> list[Line]:
    """`kind` is as it was in that year, and has a limit. Her time on other wards is one sum."""
    first, last = kind.year_span(year)
    steps = {_served(person, years): Decimal(amount) for years, amount in kind.with_service}

    def full(day: date) -> Decimal:
        reached = [amount for since, amount in sorted(steps.items()) if since <= day]
        return reached[-1] if reached else Decimal(kind.a_year or 0)

    if not kind.is_pro_rata:
        is_raised = full(first) != kind.a_year
        words = _("The allowance for her years of service") if is_raised else _("The allowance")
        return [Line(words, float(full(first)))]
    cuts = {first, *steps}
    for post in person.posts.values():
        cuts.update(*((start, end + DAY) for start, end, _terms in post.stretches(first, last)))
    starts = sorted(day for day in cuts if first <= day <= last)

    def terms(day: date) -> tuple[Decimal, float, bool]:
        return full(day), _part(person, kind, day), is_elsewhere(person, seen_from, day)

    runs = [(next(days), *key) for key, days in groupby(starts, terms)]
    ends, length = [*(start - DAY for start, *_rest in runs[1:]), last], (last - first).days + 1
    text = _("{dates}: {full} a year × {part}% of full time × {days} of {length} days")
    lines, elsewhere = [], 0.0
    for (start, whole, part, is_apart), end in zip(runs, ends, strict=True):
        days = (end - start).days + 1
        amount = float(whole) * part * days / length
        if is_apart:
            elsewhere += amount
        elif part:
            parts = {"full": number(whole), "part": number(100 * part), "days": days}
            lines.append(
                Line(text.format(dates=long_range(start, end), length=length, **parts), amount)
            )
    return lines + [Line(_("Earned on other wards"), elsewhere)] * bool(elsewhere)


def _part(person: Person, kind: LeaveKind, day: date) -> float:
    """In calendar days a part-timer's week is seven too, so her contract makes no difference."""
    terms = [post.terms.on(day) for post in person.posts_on(day)]
    if kind.unit == Unit.HOURS:
        return float(sum(each.weekly_hours for each in terms) / kind.full_week)
    if kind.unit == Unit.WORKING_DAYS:
        return min(sum(days_a_week(each, kind) for each in terms) / FULL_TIME_DAYS, 1)
    return float(bool(terms))


def _served(person: Person, years: int) -> date:
    """The day on which she has been on any ward for that many years, breaks left out."""
    spells = sorted(spell for post in person.posts.values() for spell in post.spells)
    if not spells:
        return date.max
    start, until = spells[0]
    day = date(start.year + years, start.month, 1) + (start.day - 1) * DAY
    for first, last in spells[1:]:
        if until < day and (first - until).days > 1:
            day += first - until - DAY
        until = max(until, last)
    return day
