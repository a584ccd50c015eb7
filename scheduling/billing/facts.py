"""What pricing knows of the hospital whatever the dates, read in a fixed number of queries."""

from datetime import date
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from scheduling.billing.tariff import Calendar, Tariff
from scheduling.dated import DAY, Dated
from scheduling.models import Hospital, LeaveKind, ShiftType, Ward
from scheduling.timeline import Nurses, Staff


def currency() -> str:
    return Hospital.objects.values_list("currency", flat=True).first() or ""


class Facts:
    def __init__(self, nurses: Nurses = None) -> None:
        self.nurses, self.staff = nurses, Staff(nurses)
        self.people = self.staff.people
        self.currency = currency()
        self.tariff = Tariff()
        wards = Ward.objects.prefetch_related("own_holidays", "holiday_choices")
        self.wards = {ward.pk: ward for ward in wards}
        shifts = list(ShiftType.objects.only("name", "on_call_share"))
        self.shift_names = {shift.pk: shift.name for shift in shifts}
        self.standby_shifts = {shift.pk for shift in shifts if shift.is_standby}
        kinds = list(LeaveKind.objects.all())
        self.leave_names = {0: _("Sickness")} | {kind.pk: kind.name for kind in kinds}
        self.sickness = next((kind.pk for kind in kinds if not kind.is_planned), 0)

    def calendars(self, first: date, last: date) -> dict[int, Dated[Calendar]]:
        """By ward. They reach a day further each way, as a shift may."""
        found = {}
        for pk, ward in self.wards.items():
            holidays = frozenset(ward.holidays_between(first - DAY, last + 2 * DAY))
            changes, zones = ward.dated("time_zone").between(first, last)
            found[pk] = Dated(changes, [Calendar(ZoneInfo(zone), holidays) for zone in zones])
        return found
