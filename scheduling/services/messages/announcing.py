"""Tells nurses what a new version means for them, and keeps track of who has yet to see it."""

from collections import defaultdict
from datetime import date, datetime, timedelta
from typing import NamedTuple

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import DayPlan, Nurse, Period, Roster
from scheduling.models.messages import Message, Notice, Topic
from scheduling.models.plans import PlanId
from scheduling.services.messages import inbox
from scheduling.words import clock_times, short_day


class _Shift(NamedTuple):
    plan_id: PlanId
    times: str


Shifts = dict[date, tuple[_Shift, str]]  # with its name, whose change alone is no news


class Unseen(NamedTuple):
    nurse: Nurse
    since: datetime | None
    is_change: bool  # and not just the roster as it was first published
    can_sign_in: bool


def published(version: Roster, *, replacing: Roster | None) -> None:
    """A period that is over, such as an imported one, is news to nobody."""
    period = version.period
    if period.last_day < period.ward.today() - timedelta(1):  # its last night may still be on
        return
    now, before = _shifts(version), _shifts(replacing) if replacing else {}
    on_roster = set(version.records.values_list("nurse", flat=True))
    notices, path = [], reverse("my-shifts", args=[period.ward.slug])
    for nurse in Nurse.objects.filter(pk__in=on_roster | before.keys()).select_related("user"):
        hers = now.get(nurse.pk, {})
        if replacing is None:
            message = _first_version(period, hers)
        elif lines := _changes(before.get(nurse.pk, {}), hers):
            message = _changed(period, lines)
        else:
            continue
        notices.append(notice := Notice(version=version, nurse=nurse))
        if nurse.user and nurse.user.is_active:
            message.to, message.path, notice.message = nurse.user, path, message
    inbox.deliver(notice.message for notice in notices if notice.message)
    Notice.objects.bulk_create(notices)


def _shifts(version: Roster) -> dict[int, Shifts]:
    assert version.snapshot is not None
    shown, zone_on = version.snapshot["shifts"], version.ward.zone_on
    found: dict[int, Shifts] = defaultdict(dict)
    rows = version.assignments.order_by("day", "slot").values_list(
        "nurse", "day", "shift_type", "role", "starts_at", "ends_at"
    )
    for nurse_id, day, shift_id, role_id, *instants in rows:
        times, plan = clock_times(instants, zone_on(day)), DayPlan(shift_id, role_id)
        duty = (
            _Shift(plan.id, times),
            f"{(shown.get(str(plan.id)) or shown[str(shift_id)])['name']} {times}",
        )
        if first := found[nurse_id].get(day):
            duty = (
                _Shift(f"{first[0].plan_id}+{shift_id}", first[0].times + times),
                f"{first[1]} + {duty[1]}",
            )
        found[nurse_id][day] = duty
    return found


def _first_version(period: Period, shifts: Shifts) -> Message:
    lines = [f"{short_day(day)}: {words}" for day, (_shift, words) in shifts.items()]
    return Message(
        topic=Topic.ROSTER,
        subject=_("The roster for {period} is published, {ward}").format(
            period=period, ward=period.ward
        ),
        text="\n".join(lines) or _("You have no shifts in it."),
    )


def _changes(before: Shifts, after: Shifts) -> list[str]:
    lines, off = [], (None, _("off"))
    for day in sorted(before.keys() | after.keys()):
        (old, was), (new, now) = before.get(day, off), after.get(day, off)
        if old != new:
            text = _("{day} is now {now}, was {was}.")
            lines.append(text.format(day=short_day(day), now=now, was=was))
    return lines


def _changed(period: Period, lines: list[str]) -> Message:
    subject = ngettext(
        "One of your days has changed, {ward}",
        "{number} of your days have changed, {ward}",
        len(lines),
    )
    return Message(
        topic=Topic.CHANGE,
        subject=subject.format(number=len(lines), ward=period.ward),
        text="\n".join(lines),
    )


def unseen(period: Period) -> list[Unseen]:
    """Each nurse once, with her earliest change that she has not seen."""
    notices = Notice.objects.filter(version__period=period, seen_at=None)
    found: dict[int, Unseen] = {}
    for notice in (
        notices.select_related("nurse__user", "version")
        .defer("version__snapshot")
        .order_by("nurse__name", "version__version")
    ):
        nurse, version = notice.nurse, notice.version
        if nurse.pk not in found or not found[nurse.pk].is_change:
            can_sign_in = bool(nurse.user and nurse.user.is_active)
            found[nurse.pk] = Unseen(nurse, version.published_at, version.version != 1, can_sign_in)
    return list(found.values())


def mark_told(*, version: Roster, nurse: Nurse) -> None:
    """A head nurse has told her of `version` in person. A later change is still news."""
    Notice.objects.filter(
        version__period=version.period_id,
        version__version__lte=version.version,
        nurse=nurse,
        seen_at=None,
    ).update(seen_at=timezone.now())


def note_visit(*, nurse: Nurse) -> None:
    """Looking at her shifts is seeing a new roster. A change is easily missed, so it is not."""
    new = Notice.objects.filter(nurse=nurse, seen_at=None, version__version=1)
    if new.exists():  # most visits then take no write lock
        new.update(seen_at=timezone.now())
