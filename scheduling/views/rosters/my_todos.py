"""What awaits a nurse on any of her wards: requests, open shifts, deadlines, new rosters."""

from collections.abc import Iterator
from datetime import UTC, date, datetime
from typing import NamedTuple

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import Contract, Period, Record, Reply, Ward
from scheduling.models.swaps import Swap
from scheduling.services.swaps import open_shifts
from scheduling.timeline import Person
from scheduling.words import full_date, short_day

_NEVER = datetime.max.replace(tzinfo=UTC)


class Todo(NamedTuple):
    title: str
    detail: str
    url: str
    ward: Ward
    needs_her: bool = True


def todos(contracts: list[Contract]) -> list[Todo]:
    return [
        *(todo for contract in contracts for todo in _requests(contract)),
        *(todo for contract in contracts for todo in _open_shifts(contract)),
        *_deadlines(contracts),
        *_new_rosters(contracts),
    ]


def _requests(contract: Contract) -> Iterator[Todo]:
    ward = contract.ward
    asked = Swap.objects.filter(period__ward=ward, taker=contract.nurse, state=Swap.State.ASKED)
    for swap in asked.waiting().shown():
        if not swap.return_day:
            title, detail = _("{nurse} asks you to take a shift"), "{shift}, {day}"
        elif swap.return_day == swap.day:
            title, detail = _("{nurse} asks you to swap"), _("{shift} for your {yours}, {day}")
        else:
            title = _("{nurse} asks you to swap")
            detail = _("{shift}, {day} for your {yours}, {your_day}")
        detail = detail.format(
            shift=swap.name,
            day=short_day(swap.day),
            yours=swap.return_name,
            your_day=short_day(swap.return_day or swap.day),
        )
        url = reverse("my-swaps", args=[ward.slug])
        yield Todo(title.format(nurse=swap.giver), detail, url, ward)


def _open_shifts(contract: Contract) -> Iterator[Todo]:
    if shifts := open_shifts.open_to(contract.nurse, contract.ward):
        title = ngettext(
            "You can take an open shift", "You can take {number} open shifts", len(shifts)
        )
        first = _("The first is {shift}").format(shift=shifts[0]) if shifts[1:] else str(shifts[0])
        url = reverse("my-swaps", args=[contract.ward.slug])
        yield Todo(title.format(number=len(shifts)), first, url, contract.ward)


def _deadlines(contracts: list[Contract]) -> Iterator[Todo]:
    """The periods that take her wishes, the soonest to close first; else the next to open."""
    by_ward = {contract.ward_id: contract for contract in contracts}
    replies = Reply.objects.filter(period=OuterRef("pk"), contract__in=contracts)
    collecting = Period.objects.filter(ward__in=by_ward, state=Period.State.COLLECTING)
    hers = [
        period
        for period in collecting.select_related("ward").annotate(is_sent=Exists(replies))
        if period.last_day >= period.ward.today()
        and any(map(by_ward[period.ward_id].employed_on, period.dates))
    ]
    now = sorted((p for p in hers if p.is_open), key=lambda p: p.closes_at or _NEVER)
    later = sorted((p for p in hers if p.opens_later), key=lambda p: p.wishes_open or date.min)
    for period in now or later[:1]:
        if period.opens_later and period.wishes_open:
            title = _("Wishes open on {day}").format(day=short_day(period.wishes_open))
        elif period.is_sent and period.deadline:
            title = _("Wishes sent, and open until {deadline}").format(deadline=period.deadline)
        elif period.is_sent:
            title = _("Wishes sent")
        elif period.deadline:
            title = _("Enter your wishes by {deadline}").format(deadline=period.deadline)
        else:
            title = _("Enter your wishes")
        url = reverse("wish-calendar", args=[period.pk])
        needs_her = period.is_open and not period.is_sent
        yield Todo(title, str(period), url, period.ward, needs_her)


def _new_rosters(contracts: list[Contract]) -> Iterator[Todo]:
    """Those that have yet to begin."""
    for contract in contracts:
        ward = contract.ward
        hers = Record.objects.filter(nurse=contract.nurse, roster__is_current=True)
        coming = ward.periods.filter(
            pk__in=hers.values("roster__period"), first_day__gt=ward.today()
        )
        for period in coming.defer("closed_wishes"):
            title, url = (
                _("New roster: how your wishes fared"),
                reverse("my-result", args=[period.pk]),
            )
            yield Todo(title, str(period), url, ward, needs_her=False)


def expiring_skills(person: Person) -> list[Todo]:
    soon = {each: post.ward for post in person.posts.values() for each in post.expiring()}
    return [
        Todo(
            _("Your skill {skill} expires on {day}").format(skill=skill, day=full_date(last)),
            _("Tell your head nurse when you have renewed it."),
            reverse("my-record", args=[ward.slug]),
            ward,
        )
        for (skill, last), ward in soon.items()
    ]
