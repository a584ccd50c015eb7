"""Digests of the facts that price a month, so that only what has changed is priced again.

There is one for the hospital, one for each ward and one for each nurse. Each covers just what
holds in that month: a pay rise next year changes none of them. **Whatever `pricing` reads to work
out minutes or an amount must be in one.** A fact that release 0.1.0 lacked is added only where it
is used, so that the digests which that release stored still match.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from hashlib import blake2b
from typing import Any

from scheduling.billing.facts import Facts
from scheduling.billing.months import month_end, months_between
from scheduling.billing.pricing import LOOK_BACK
from scheduling.dated import DAY, Dated
from scheduling.models import Leave, Roster
from scheduling.models.worked import Attendance, Booking
from scheduling.timeline import Person
from scheduling.timeline.terms import in_minutes, only
from scheduling.timeline.working_days import SEVENTHS

Fingerprints = dict[str, str]
_HOSPITAL = "hospital"
_TIMES = "starts_at", "ends_at", "break_starts_at", "break_minutes"


def fingerprints_by_month(facts: Facts, months: Sequence[date]) -> dict[date, Fingerprints]:
    """`months` are in order."""
    found: dict[date, dict[str, list[Any]]] = {month: defaultdict(list) for month in months}
    start, end = months[0] - LOOK_BACK, month_end(months[-1])
    for owner, first, last, fact in _events(facts, start, end):
        for month in months_between(max(first, start), min(last, end) + LOOK_BACK):
            if month in found:
                found[month][owner].append(fact)
    for month, parts in found.items():
        first, last = month - LOOK_BACK, month_end(month) + 2 * DAY
        parts[_HOSPITAL] += _tariff(facts, first, last)
        for pk, calendars in facts.calendars(month, month_end(month)).items():
            (zone, holidays), *later = calendars.values
            weeks = facts.wards[pk].dated("first_weekday").between(month, month_end(month))
            parts[f"w{pk}"] += zone.key, sorted(holidays), weeks.values[0]
            if later or weeks.changes:
                parts[f"w{pk}"] += calendars.changes, [each.zone.key for each in later], weeks
        for pk, person in facts.people.items():
            parts[f"n{pk}"] += _standing(person, first, last)
    return {
        month: {
            owner: blake2b(repr(part).encode(), digest_size=8).hexdigest()
            for owner, part in parts.items()
        }
        for month, parts in found.items()
    }


def changed_nurses(facts: Facts, then: Fingerprints, now: Fingerprints) -> set[int] | None:
    """None if nothing has changed. An empty set leaves bank and agency shifts to look at."""
    changed = {owner for owner, digest in now.items() if then.get(owner) != digest}
    if not changed:
        return None
    return {
        pk
        for pk, person in facts.people.items()
        if changed & {_HOSPITAL, f"n{pk}", *(f"w{post.ward_id}" for post in person.posts.values())}
    }


def _events(facts: Facts, first: date, last: date) -> Iterable[tuple[str, date, date, str]]:
    """Whose each is, its first and last day, and the fact."""
    versions = Roster.objects.filter(
        is_current=True, period__first_day__lte=last, period__last_day__gte=first
    ).values_list("period__ward", "period__first_day", "period__last_day", "pk")
    bookings = Booking.objects.filter(day__range=(first, last)).values_list(
        "ward", "day", "day", "pk", "hourly", "earns_premiums", *_TIMES
    )
    leave = only(Leave.objects.filter(first_day__lte=last, last_day__gte=first), facts.nurses)
    parts = only(
        Leave.objects.filter(first_day__range=(first, last + DAY)).exclude(starts=None),
        facts.nurses,
    )
    nights = only(Leave.objects.filter(lost_night__range=(first, last)), facts.nurses)
    recorded = only(Attendance.objects.filter(day__range=(first, last)), facts.nurses)
    sources: list[tuple[str, Any]] = [
        ("w", versions),
        ("w", bookings),
        ("n", leave.values_list("nurse", "first_day", "last_day", "kind", "missed_minutes")),
        ("n", nights.values_list("nurse", "lost_night", "lost_night")),
        (
            "n",
            recorded.values_list("nurse", "day", "day", "ward", "outcome", "sick_minutes", *_TIMES),
        ),
    ]
    for prefix, rows in sources:
        for row in rows.order_by("pk"):
            yield f"{prefix}{row[0]}", row[1], row[2], repr(row)
    for row in parts.order_by("pk").values_list(
        "nurse", "first_day", "starts", "ends", "is_half_day"
    ):
        yield f"n{row[0]}", row[1] - DAY, row[1] + DAY, repr(row)  # it can bar a night beside it


def _tariff(facts: Facts, first: date, last: date) -> list[Any]:
    tariff = facts.tariff
    rates = ((grade, steps.between(first, last)) for grade, steps in sorted(tariff.rates.items()))
    terms = tariff.terms.between(first, last)
    return [
        facts.sickness,
        [(grade, steps) for grade, steps in rates if steps.values != [None]],
        terms.changes,
        [(t.premiums_add_up, t.overtime, t.full_week, t.overtime_percent) for t in terms.values],
        [
            (
                (p.percent, p.starts, p.ends, p.weekdays, p.on_holidays),
                (max(p.first_day or first, first), min(p.last_day or last, last)),
            )
            for p in tariff.premiums
            if p.holds_between(first, last)
        ],
    ]


def _standing(person: Person, first: date, last: date) -> list[Any]:
    found: list[Any] = [person.grade_names.between(first, last)]
    for post in person.posts.values():
        changes, hours = post.hours.between(first, last)
        minutes = Dated(changes, list(map(in_minutes, hours)))
        found += ((post.ward_id, *spell, minutes) for spell in post.within(first, last))
        cycles = [(start, terms.cycle) for start, _end, terms in post.stretches(first, last)]
        if any(cycle != SEVENTHS for _start, cycle in cycles):
            found += cycles
    return found
