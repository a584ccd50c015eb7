"""What really happened, where it differs from the published roster."""

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Nurse
from scheduling.models.wards import ShiftTimes, ShiftType, Ward
from scheduling.words import clock_times

FIRST_CALL_OUT = 2


class TimedShift(models.Model):
    ward = models.ForeignKey(Ward, models.CASCADE, related_name="+")
    day = models.DateField()
    shift_type = models.ForeignKey(ShiftType, models.PROTECT, related_name="+")
    starts_at = models.DateTimeField()
    ends_at = models.DateTimeField()
    break_starts_at = models.DateTimeField(null=True)
    break_minutes = models.PositiveSmallIntegerField(default=0)
    note = models.CharField(max_length=200, blank=True)

    class Meta:
        abstract = True
        indexes = [models.Index(fields=["day"])]
        constraints = [
            models.CheckConstraint(
                condition=Q(ends_at__gte=F("starts_at")), name="%(class)s_ends_after_it_starts"
            )
        ]

    @property
    def times(self) -> ShiftTimes:
        return ShiftTimes(self.starts_at, self.ends_at, self.break_starts_at, self.break_minutes)

    @times.setter
    def times(self, times: ShiftTimes) -> None:
        self.starts_at, self.ends_at, self.break_starts_at, self.break_minutes = times

    @property
    def clock(self) -> str:
        return clock_times(self.times, self.ward.zone_on(self.day))


class Attendance(TimedShift):
    """A nurse's duty on a ward. It outlasts new versions of the roster, and is billed instead.

    If she did not work, the times are those of the shift that she missed.
    """

    class Outcome(models.TextChoices):
        WORKED = "worked", _("Worked other hours")
        WENT_SICK = "went sick", _("Went home sick")
        SICK = "sick", _("Sick")
        ABSENT = "absent", _("Did not work")

    AT_WORK = Outcome.WORKED, Outcome.WENT_SICK

    nurse = models.ForeignKey(Nurse, models.PROTECT, related_name="attendances")
    outcome = models.CharField(max_length=10, choices=Outcome)
    sick_minutes = models.PositiveSmallIntegerField(default=0)
    # That of the published duty whose place it takes, or from FIRST_CALL_OUT for a call-out.
    slot = models.PositiveSmallIntegerField(default=0)

    class Meta(TimedShift.Meta):
        constraints = [
            *TimedShift.Meta.constraints,
            models.UniqueConstraint(
                fields=["nurse", "day", "ward", "slot"], name="one_attendance_a_slot"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.nurse_id} on {self.day}"

    @property
    def is_call_out(self) -> bool:
        return self.slot >= FIRST_CALL_OUT

    @property
    def has_worked(self) -> bool:
        return self.outcome in self.AT_WORK


class Booking(TimedShift):
    """A shift worked by bank or agency staff, at their own rate."""

    class Source(models.TextChoices):
        BANK = "bank", _("Bank")
        AGENCY = "agency", _("Agency")

    source = models.CharField(max_length=10, choices=Source)
    name = models.CharField(max_length=120)
    hourly = models.DecimalField(max_digits=12, decimal_places=4)
    earns_premiums = models.BooleanField(default=False)

    class Meta(TimedShift.Meta):
        constraints = [
            *TimedShift.Meta.constraints,
            models.CheckConstraint(condition=Q(hourly__gt=0), name="booking_has_a_rate"),
        ]

    def __str__(self) -> str:
        return self.name
