"""A ward's cover needs."""

from collections.abc import Iterable

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from scheduling.models import CoverLevel, CoverNeed, Grade
from scheduling.models.audit import Area
from scheduling.models.cover import PUBLIC_HOLIDAY
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing
from scheduling.words import long_range


def check_level(level: CoverLevel, *, field: str = "{}") -> None:
    """`field` turns a number's name into the name of the form field that holds it."""
    if level.preferred is not None and level.preferred < level.minimum:
        text = _("The preferred number cannot be below the minimum. Raise it or leave it empty.")
        raise Refused(text, field=field.format("preferred"))
    if level.patients and not level.need.patients_per_nurse:
        text = _("To count from patients, also say how many patients one nurse looks after.")
        raise Refused(text, field=field.format("patients"))
    if level.maximum is not None and level.maximum < level.wanted:
        text = _("The maximum cannot be below the {number} needed. Raise it or leave it empty.")
        raise Refused(text.format(number=level.wanted), field=field.format("maximum"))


def save_need(*, need: CoverNeed, grades: Iterable[Grade], weekly: list[CoverLevel]) -> CoverNeed:
    """`weekly` replaces the numbers for weekdays and public holidays; those for dates stay."""
    grades = set(grades)
    with changing(need.ward):
        _check_subject(need)
        same = (
            "shift_type",
            "shift_set",
            "starts",
            "ends",
            "skill",
            "role",
            "staff_group",
            "strength",
        )
        twins = need.ward.cover_needs.filter(**{name: getattr(need, name) for name in same})
        if any(set(twin.grades.all()) == grades for twin in twins.exclude(pk=need.pk or 0)):
            raise Refused(_("That shift already has cover for these nurses. Change that instead."))
        need.save()
        need.grades.set(grades)
        for level in weekly:
            level.need = need
            check_level(level, field=f"{{}}_{level.weekday}")
        need.levels.exclude(weekday=None).delete()
        CoverLevel.objects.bulk_create(weekly)
        names = {**WEEKDAYS_ABBR, PUBLIC_HOLIDAY: _("holidays")}
        numbers = ", ".join(f"{names[level.weekday or 0]} {level}" for level in weekly)
        _record(need, _("Set the cover for {need}: {numbers}"), numbers=numbers or 0)
    return need


def _check_subject(need: CoverNeed) -> None:
    if (need.starts is None) != (need.ends is None):
        raise Refused(_("Give the time at which it starts, and at which it ends."), field="ends")
    if sum(part is not None for part in (need.shift_type, need.shift_set, need.starts)) != 1:
        raise Refused(_("Give a shift, a set of shifts, or two times: one of the three."))


def remove_need(*, need: CoverNeed) -> None:
    with changing(need.ward):
        _record(need, _("Removed the cover for {need}"))
        need.delete()


def add_dated_level(*, level: CoverLevel) -> None:
    level.last_day = level.last_day or level.first_day
    if level.first_day and level.last_day and level.last_day < level.first_day:
        raise Refused(_("Choose a last day on or after the first."), field="last_day")
    check_level(level)
    with changing(level.need.ward):
        level.save()
        _record_dates(level, _("Set the cover for {need} to {level} for {dates}"))


def remove_level(*, level: CoverLevel) -> None:
    with changing(level.need.ward):
        _record_dates(level, _("Removed the cover of {level} for {need} for {dates}"))
        level.delete()


def _record(need: CoverNeed, text: str, **parameters: object) -> None:
    audit.record(Area.RULES, text.format(need=need, **parameters), ward=need.ward)


def _record_dates(level: CoverLevel, text: str) -> None:
    first, last = level.first_day, level.last_day
    dates = long_range(first, last) if first and last else _("a weekday")
    _record(level.need, text, level=level, dates=dates)
