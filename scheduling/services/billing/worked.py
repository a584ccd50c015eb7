"""Recording what really happened: other hours, sickness, and bank or agency cover."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.billing.tariff import paid_spans
from scheduling.dated import DAY
from scheduling.models import Nurse, ShiftType, Ward
from scheduling.models.audit import Area
from scheduling.models.wards import MINUTE, ShiftTimes
from scheduling.models.worked import FIRST_CALL_OUT, Attendance, Booking
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.billing import double_booking
from scheduling.services.locking import changing, lock_hospital, touch
from scheduling.timeline import Timeline
from scheduling.words import hours, short_day

Outcome = Attendance.Outcome
_MOST_EXTRA = timedelta(hours=13)  # more than that on top of a shift is a slip of the finger
_MOST_EARLY = timedelta(hours=6)  # for a start on the evening before


def planned(
    ward: Ward, nurse: Nurse, day: date, slot: int = 0
) -> tuple[ShiftType, ShiftTimes] | None:
    timeline = Timeline.of(nurse.pk, day, day)
    if not ((duty := timeline.duty(nurse.pk, ward, day, slot)) and duty.planned):
        return None
    return timeline.staff.shift_types[duty.planned.shift_type_id], duty.planned.times


def usual_times(
    rostered: tuple[ShiftType, ShiftTimes] | None, shift_type: ShiftType, day: date
) -> ShiftTimes:
    """A published shift has the times that it was published with."""
    return rostered[1] if rostered and rostered[0] == shift_type else shift_type.on(day)


@contextmanager
def _changing_day(ward: Ward, nurse: Nurse, day: date, slot: int) -> Iterator[None]:
    """Her other wards plan around what is recorded here."""
    with changing(ward, with_nurses=[nurse.pk]):
        yield
        double_booking.refuse_for_day(ward=ward, nurse=nurse, day=day, slot=slot)


def record(
    *,
    ward: Ward,
    nurse: Nurse,
    day: date,
    outcome: str,
    shift_type: ShiftType | None = None,
    starts: time | None = None,
    ends: time | None = None,
    break_minutes: int | None = None,
    note: str = "",
    slot: int = 0,
) -> Attendance:
    """Whatever is left out is as rostered. `slot` is 1 for the second duty of her day."""
    with _changing_day(ward, nurse, day, slot):
        if not ward.contracts.between(day, day).filter(nurse=nurse).exists():
            text = _("{nurse} is not on this ward’s staff on that date. Check the date.")
            raise Refused(text.format(nurse=nurse))
        rostered = planned(ward, nurse, day, slot)
        shift_type = shift_type or (rostered[0] if rostered else None)
        if shift_type is None:
            raise Refused(
                _("Choose the shift: none is published for that day."), field="shift_type"
            )
        usual = usual_times(rostered, shift_type, day)
        place = {"ward": ward, "nurse": nurse, "day": day, "slot": slot}
        row = Attendance.objects.filter(**place).first() or Attendance(**place)
        row.outcome, row.shift_type, row.note, row.times = outcome, shift_type, note, usual
        if row.has_worked:
            row.times = _times(ward.zone_on(day), usual, starts, ends, break_minutes)
            if shift_type.is_standby:  # The same share counts as work, however long it was.
                length = (row.ends_at - row.starts_at) // MINUTE
                unpaid = round(length * (100 - (shift_type.on_call_share or 0)) / 100)
                row.break_starts_at, row.break_minutes = row.starts_at, unpaid
        missed = usual.paid_minutes - row.has_worked * row.times.paid_minutes
        if outcome == Outcome.WENT_SICK and missed <= 0:
            raise Refused(_("Type the time of leaving, before the shift’s end."), field="ends")
        row.sick_minutes = missed if outcome in (Outcome.SICK, Outcome.WENT_SICK) else 0
        row.save()
        what = _("{shift}, {day}: recorded {hours} hours worked").format(
            shift=shift_type, day=_dated(day), hours=hours(row.has_worked * row.times.paid_minutes)
        )
        audit.record(Area.ROSTERS, what, ward=ward, nurse=nurse)
    return row


def record_call_out(
    *, ward: Ward, nurse: Nurse, day: date, starts: time, ends: time, note: str = ""
) -> Attendance:
    """During her on-call of that day. It is all work, and her rest starts again when it ends."""
    with changing(ward, with_nurses=[nurse.pk]):
        timeline = Timeline.of(nurse.pk, day, day)
        hers, types = list(timeline.duties_on(ward)), timeline.staff.shift_types
        on_call = (d for d in hers if types[d.shift_type_id].is_standby and not d.is_call_out)
        if (duty := next((each for each in on_call if not each.void), None)) is None:
            raise Refused(_("{nurse} is not on call that day. Check the date.").format(nurse=nurse))
        moments = (ward.instant(day + step * DAY, starts) for step in (0, 1))
        start = next((m for m in moments if duty.times.starts_at <= m < duty.times.ends_at), None)
        if start is None:
            raise Refused(_("Choose a start during her on-call."), field="starts")
        end = next(m for n in (0, 1, 2) if (m := ward.instant(day + n * DAY, ends)) > start)
        if end - start > _MOST_EXTRA:
            raise Refused(_("That is over 13 hours. Check both times."), field="ends")
        slot = max(FIRST_CALL_OUT, *(each.slot + 1 for each in hers))
        row = Attendance(
            ward=ward, nurse=nurse, day=day, slot=slot, outcome=Outcome.WORKED, note=note
        )
        row.shift_type_id, row.times = duty.shift_type_id, ShiftTimes(start, end, None, 0)
        row.save()
        double_booking.refuse_for_day(ward=ward, nurse=nurse, day=day, slot=slot)
        text = _("{day}: recorded a call-out of {hours} hours")
        what = text.format(day=_dated(day), hours=hours(row.times.paid_minutes))
        audit.record(Area.ROSTERS, what, ward=ward, nurse=nurse)
    return row


def forget(*, ward: Ward, nurse: Nurse, day: date, slot: int = 0) -> None:
    """The day is billed as rostered again."""
    with _changing_day(ward, nurse, day, slot):
        row = Attendance.objects.filter(ward=ward, nurse=nurse, day=day, slot=slot).first()
        if row is None:
            return
        row.delete()
        what = _("{day}: put back to what was rostered").format(day=_dated(day))
        audit.record(Area.ROSTERS, what, ward=ward, nurse=nurse)


@transaction.atomic
def save_booking(
    *,
    booking: Booking,
    starts: time | None = None,
    ends: time | None = None,
    break_minutes: int | None = None,
) -> Booking:
    """Whatever is left out is as its shift type has it."""
    touch(booking.ward)  # She counts towards its cover.
    lock_hospital()
    if booking.pk and not Booking.objects.filter(pk=booking.pk).exists():
        raise Stale(_("Someone has removed this. Add it again if it still holds."))
    usual = booking.shift_type.on(booking.day)
    booking.times = _times(booking.ward.zone_on(booking.day), usual, starts, ends, break_minutes)
    at_once = Booking.objects.filter(
        ward=booking.ward,
        name__iexact=booking.name,
        starts_at__lt=booking.ends_at,
        ends_at__gt=booking.starts_at,
    )
    if at_once.exclude(pk=booking.pk or 0).exists():
        text = _("{name} is already recorded at that time. For a second person, type another name.")
        raise Refused(text.format(name=booking.name), field="name")
    booking.save()
    _audit_booking(_("{shift}, {day}: recorded {source} cover at {rate} an hour"), booking)
    return booking


@transaction.atomic
def remove_booking(*, booking: Booking) -> None:
    touch(booking.ward)
    _audit_booking(_("{shift}, {day}: removed {source} cover at {rate} an hour"), booking)
    booking.delete()


def _audit_booking(text: str, booking: Booking) -> None:
    what = text.format(
        shift=booking.shift_type,
        day=_dated(booking.day),
        source=booking.get_source_display().lower(),
        rate=f"{booking.hourly:.2f}",
    )
    audit.record(Area.RATES, what, ward=booking.ward)


def _dated(day: date) -> str:
    return f"{short_day(day)} {day.year}"


def _times(
    zone: ZoneInfo, usual: ShiftTimes, starts: time | None, ends: time | None, unpaid: int | None
) -> ShiftTimes:
    """A clock time means the moment nearest the usual one, so no date need be typed."""

    def instant(day: date, clock: time) -> datetime:
        return datetime.combine(day, clock, zone).astimezone(UTC)

    def moments(clock: time | None, near: datetime) -> list[datetime]:
        local = near.astimezone(zone)
        if clock is None or clock == local.time():
            return [near]
        days = (local.date() + step * DAY for step in (-1, 0, 1))
        found = (instant(day, clock.replace(fold=fold)) for day in days for fold in (0, 1))
        return sorted(found, key=lambda moment: abs(moment - near))

    longest = usual.ends_at - usual.starts_at + _MOST_EXTRA
    midnight = instant(usual.starts_at.astimezone(zone).date(), time.min)
    earliest = min(midnight, usual.starts_at - _MOST_EARLY)
    spans = [
        (start, end)
        for start in moments(starts, usual.starts_at)
        for end in moments(ends, usual.ends_at)
        if timedelta() < end - start <= longest
        and earliest <= start <= usual.ends_at
        and usual.starts_at <= end
    ]
    if not spans:
        text = _("Those times do not fit this shift. Check them, or choose another shift.")
        raise Refused(text, field="ends")
    start, end = spans[0]
    (_start, rest), _after = paid_spans(usual)
    if unpaid is None:
        unpaid = break_within(usual, start, end)
    if unpaid * MINUTE >= end - start:
        raise Refused(_("Make the break shorter than the time worked."), field="break_minutes")
    if not usual.break_minutes:
        rest = start + ((end - start) // MINUTE - unpaid) // 2 * MINUTE
    return ShiftTimes(start, end, rest if unpaid else None, unpaid)


def break_within(usual: ShiftTimes, start: datetime, end: datetime) -> int:
    """The minutes of the usual break that fall between these times."""
    (_start, rest), (back, _end) = paid_spans(usual)
    return max((min(back, end) - max(rest, start)) // MINUTE, 0)
