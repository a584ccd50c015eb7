"""Changes to a ward's public holidays, and what they do to days already published or paid."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from enum import StrEnum
from typing import NamedTuple

from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling import limits
from scheduling.models import Holiday, Roster, Ward, regions
from scheduling.models.audit import Area
from scheduling.models.billing import ClosedMonth
from scheduling.models.holiday_calendar import BETWEEN_NAMES, CalendarDay, Counting, State
from scheduling.models.worked import Attendance, Booking
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing

SETTINGS = ("holiday_region", "holiday_counting", "official_holidays_only")


class IfPublished(StrEnum):
    """What to do where a change reaches days that are published, recorded or paid."""

    REFUSE = "refuse"
    KEEP = "keep"  # those days stay as they are, and the rest changes
    CHANGE = "change"


class Reached(NamedTuple):
    day: date
    name: str
    is_gained: bool
    is_closed: bool


class ReachesPublished(Refused):
    def __init__(self, days: list[Reached]) -> None:
        text = _(
            "This changes days that are already published or paid: {days}. "
            "Say whether to change them or to keep them as they are."
        )
        super().__init__(text.format(days=_listed(days)), field="if_published")
        self.days = days


def choose(
    *,
    ward: Ward,
    holiday_region: str | None = None,
    holiday_counting: str | None = None,
    official_holidays_only: bool | None = None,
    is_confirmed: bool = False,
    if_published: IfPublished = IfPublished.CHANGE,
) -> None:
    """What is left out stays. `is_confirmed` says that she was shown the country's regions."""
    if holiday_region and not regions.is_known(holiday_region):
        text = _("No public holidays are known for “{code}”. Give a code such as GB or GB/ENG.")
        raise Refused(text.format(code=holiday_region), field="holiday_region")
    if holiday_counting not in (None, *Counting):
        raise Refused(_("Choose actual, substitute or both."), field="holiday_counting")
    given = zip(SETTINGS, (holiday_region, holiday_counting, official_holidays_only), strict=True)
    values = {name: value for name, value in given if value is not None}
    with _changing(ward, if_published) as stored:
        was, old_region = _described(stored), stored.holiday_region
        if is_confirmed or holiday_region not in (None, old_region):
            values["holiday_region_is_confirmed"] = is_confirmed
        if regions.country_of(old_region) != regions.country_of(
            old_region if holiday_region is None else holiday_region
        ):
            # What she chose of one country's days says nothing of another's.
            values.setdefault("official_holidays_only", False)
            own = stored.own_holidays.values("name")
            stored.holiday_choices.filter(every_year=True).exclude(name__in=own).delete()
        for name, value in values.items():
            setattr(stored, name, value)
        stored.save(update_fields=list(values))
        if (now := _described(stored)) != was:
            _record(ward, _("Changed the public holidays: {was} → {now}").format(was=was, now=now))
    for name, value in values.items():
        setattr(ward, name, value)


def add_holiday(
    *,
    ward: Ward,
    day: date,
    name: str,
    every_year: bool = False,
    if_published: IfPublished = IfPublished.CHANGE,
) -> None:
    """A day of the ward's own. Every year means on that date, from that year on."""
    with _changing(ward, if_published):
        ward.own_holidays.update_or_create(
            day=day, defaults={"name": name, "every_year": every_year}
        )
        ward.holiday_choices.filter(day=day, every_year=False).delete()
        if not _counts(ward, day):  # one of that name was removed for every year
            _set(ward, _found(ward, day), is_kept=True, every_year=every_year)
        _record_day(ward, name, day, is_kept=True, every_year=every_year)


def remove_holiday(*, holiday: Holiday, if_published: IfPublished = IfPublished.CHANGE) -> None:
    """Only the ward's own entry: a holiday of the region on the same date stays."""
    ward = holiday.ward
    with _changing(ward, if_published):
        _record_day(ward, holiday.name, holiday.day, is_kept=False, every_year=holiday.every_year)
        holiday.delete()


def keep_day(
    *,
    ward: Ward,
    day: date,
    every_year: bool = False,
    if_published: IfPublished = IfPublished.CHANGE,
) -> None:
    """Brings back a day that was removed, or takes up one that the year's list offers."""
    with _changing(ward, if_published):
        found = _found(ward, day)
        _set(ward, found, is_kept=True, every_year=every_year)
        _record_day(ward, found.name, day, is_kept=True, every_year=every_year)


def remove_day(
    *,
    ward: Ward,
    day: date,
    every_year: bool = False,
    if_published: IfPublished = IfPublished.CHANGE,
) -> None:
    """Makes it an ordinary day. Every year means from that year on, wherever the holiday falls."""
    with _changing(ward, if_published):
        name = _found(ward, day).name
        own = ward.own_holidays.filter(day=day)
        (own if every_year else own.filter(every_year=False)).delete()
        if found := _on(ward, day):
            _set(ward, found, is_kept=False, every_year=every_year)
        _record_day(ward, name, day, is_kept=False, every_year=every_year)


def _on(ward: Ward, day: date) -> CalendarDay | None:
    return Ward.objects.get(pk=ward.pk).holiday_calendar().on(day)


def _counts(ward: Ward, day: date) -> bool:
    found = _on(ward, day)
    return found is not None and found.state == State.COUNTS


def _found(ward: Ward, day: date) -> CalendarDay:
    if found := _on(ward, day):
        return found
    text = _("The ward’s list has no holiday on {day}. Check the date, or add one with a name.")
    raise Refused(text.format(day=day), field="day")


def _set(ward: Ward, found: CalendarDay, *, is_kept: bool, every_year: bool) -> None:
    choices, name = ward.holiday_choices, BETWEEN_NAMES.join(found.holidays)
    choices.filter(day=found.day, every_year=False).delete()
    if every_year:
        choices.filter(name=name, day__year__gte=found.day.year).delete()
        choices.update_or_create(
            day=found.day, every_year=True, defaults={"name": name, "is_kept": is_kept}
        )
    if _counts(ward, found.day) != is_kept:
        choices.create(day=found.day, name=name, is_kept=is_kept)


@contextmanager
def _changing(ward: Ward, if_published: IfPublished) -> Iterator[Ward]:
    """Gives the ward as it is stored, so that a refusal leaves the caller's as it was."""
    with changing(ward):
        stored = Ward.objects.get(pk=ward.pk)
        if if_published == IfPublished.CHANGE or not (days := _published_days(stored)):
            yield stored
            return
        before = stored.holidays_between(min(days), max(days))
        yield stored
        after = stored.holidays_between(min(days), max(days))
        closed = set(ClosedMonth.objects.values_list("first_day", flat=True))
        reached = [
            Reached(day, (before | after)[day], day in after, day.replace(day=1) in closed)
            for day in sorted((before.keys() ^ after.keys()) & days)
        ]
        if reached and if_published == IfPublished.REFUSE:
            raise ReachesPublished(reached)
        if reached:
            _put_back(stored, reached)


def _published_days(ward: Ward) -> set[date]:
    """With the morning on which a last night shift ends, since that earns the day's premium."""
    versions = Roster.objects.filter(period__ward=ward, is_current=True).select_related("period")
    days = {day for version in versions.defer("snapshot") for day in version.period.dates}
    ends = list(versions.annotate(end=Max("assignments__ends_at")).values_list("end", flat=True))
    for recorded in (Attendance.objects.filter(ward=ward), Booking.objects.filter(ward=ward)):
        for day, end in recorded.values_list("day", "ends_at"):
            days.add(day)
            ends.append(end)
    return days | {timezone.localdate(end, ward.zone) for end in ends if end}


def _put_back(ward: Ward, reached: list[Reached]) -> None:
    for day, name, is_gained, _is_closed in reached:
        if found := _on(ward, day):
            _set(ward, found, is_kept=not is_gained, every_year=False)
        else:
            ward.holiday_choices.filter(day=day, every_year=False).delete()
            ward.own_holidays.create(day=day, name=name[: limits.HOLIDAY_NAME["max_length"]])
    _record(ward, _("Kept these days as they were: {days}").format(days=_listed(reached)))


def _listed(days: list[Reached]) -> str:
    return ", ".join(reached.day.isoformat() for reached in days)


def _described(ward: Ward) -> str:
    if not ward.holiday_region:
        return _("no country")
    place = regions.name_of(ward.holiday_region)
    text = _("{place} ({days}, official list only)")
    text = text if ward.official_holidays_only else _("{place} ({days})")
    return text.format(place=place, days=Counting(ward.holiday_counting).label)


def _record_day(ward: Ward, name: str, day: date, *, is_kept: bool, every_year: bool) -> None:
    text = {
        (True, False): _("Added the holiday {name} on {day}"),
        (True, True): _("Added the holiday {name} on {day}, and in every later year"),
        (False, False): _("Removed the holiday {name} on {day}"),
        (False, True): _("Removed the holiday {name} on {day}, and in every later year"),
    }[is_kept, every_year]
    _record(ward, text.format(name=name, day=day))


def _record(ward: Ward, what: str) -> None:
    audit.record(Area.RULES, what, ward=ward)
