"""A ward, its calendar and its shifts."""

from collections.abc import Iterable
from copy import copy
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from typing import NamedTuple
from uuid import uuid4
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import Q
from django.db.models.functions import Upper
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.dated import DAY
from scheduling.models import regions
from scheduling.models.dating import WithFormerValues
from scheduling.models.holiday_calendar import Counting, HolidayCalendar
from scheduling.models.people import User

MINUTE = timedelta(minutes=1)


def saturday_and_sunday() -> list[int]:
    return [5, 6]


class Ward(WithFormerValues):
    FACTS = {name: (name,) for name in ("time_zone", "first_weekday", "weekend_days")}

    class WishPolicy(models.TextChoices):
        HISTORY = "history", _("Whoever missed out lately goes first")
        RECENT = "recent", _("Whoever missed out in the last two periods goes first")
        EQUAL = "equal", _("Everyone is equal")
        PRIORITY = "priority", _("By the ward’s priority order")

    class Aim(models.TextChoices):
        COVER = "cover", _("Preferred cover")
        WISHES = "wishes", _("Wishes")
        PATTERNS = "patterns", _("Comfortable patterns")
        SHARES = "shares", _("Fair shares")

    name = models.CharField(_("name"), unique=True, **limits.WARD_NAME)
    slug = models.SlugField(max_length=90, unique=True)
    heads = models.ManyToManyField(User, related_name="headed_wards", blank=True)
    time_zone = models.CharField(_("time zone"), max_length=64, default="UTC")
    weekend_days = models.JSONField(default=saturday_and_sunday)  # Monday is 0
    first_weekday = models.PositiveSmallIntegerField(default=0)
    holiday_region = models.CharField(max_length=40, blank=True)  # "GB" or "GB/ENG"
    # A head nurse was shown the country's regions, so its having none is no oversight.
    holiday_region_is_confirmed = models.BooleanField(default=False)
    holiday_counting = models.CharField(max_length=10, choices=Counting, default=Counting.BOTH)
    # Leaves out customary days, and the old date of a holiday that the law moves off a weekend.
    official_holidays_only = models.BooleanField(default=False)
    wish_policy = models.CharField(max_length=12, choices=WishPolicy, default=WishPolicy.HISTORY)
    star_allowance = models.PositiveSmallIntegerField(default=3)  # for each nurse and period
    firm_allowance = models.PositiveSmallIntegerField(default=0)  # that a nurse marks herself
    aims = models.JSONField(default=list)  # every `Aim`, in order. Empty weighs them together.
    # Counted back from a period's first day. With no `opens_days_ahead`, periods are added by hand.
    opens_days_ahead = models.PositiveSmallIntegerField(null=True)
    closes_days_ahead = models.PositiveSmallIntegerField(default=14)
    # The first day of the last period that was added by the clock, so a removed one stays removed.
    last_opened = models.DateField(null=True)
    needs_approval = models.BooleanField(
        _("A second head nurse must approve each roster before it is published"), default=False
    )
    approves_legal_swaps = models.BooleanField(
        _("Swaps and open shifts that break no rule need no approval"), default=False
    )
    cost_centre = models.CharField(_("cost centre"), blank=True, **limits.COST_CENTRE)
    most_on_leave = models.PositiveSmallIntegerField(null=True)  # planned leave, on any one day
    # [[last day, rules], ...]: the musts that fixed nurses' days in rosters that have been worked.
    # A rule has no dates unless it is given some, and must not change the hours that were due then.
    former_day_rules = models.JSONField(default=list)
    # The cache version, replaced whenever anything that planning reads changes: services/locking.py
    stamp = models.UUIDField(default=uuid4)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.CheckConstraint(condition=Q(first_weekday__lte=6), name="ward_first_weekday"),
            models.CheckConstraint(
                condition=Q(opens_days_ahead__gt=models.F("closes_days_ahead")),
                name="ward_opens_before_it_closes",
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("ward", args=[self.slug])

    @property
    def zone(self) -> ZoneInfo:
        """That of the coming shifts."""
        return self.zone_on(timezone.now().date() + DAY) if self.former else self.zone_on(date.max)

    def zone_on(self, day: date) -> ZoneInfo:
        is_dated = "time_zone" in self.former
        return ZoneInfo(self.dated("time_zone").on(day) if is_dated else self.time_zone)

    def today(self) -> date:
        return timezone.localdate(timezone=self.zone)

    def instant(self, day: date, clock: time = time.min) -> datetime:
        """In UTC, because Python subtracts two times in one zone by the clock on the wall."""
        return datetime.combine(day, clock, self.zone_on(day)).astimezone(UTC)

    def week_of(self, day: date) -> date:
        """A new first weekday starts on that weekday, so the week before it is cut short."""
        return day - timedelta((day.weekday() - self.dated("first_weekday").on(day)) % 7)

    def is_weekend(self, day: date) -> bool:
        return day.weekday() in self.dated("weekend_days").on(day)

    @property
    def holiday_country(self) -> str:
        return regions.country_of(self.holiday_region)

    @property
    def holiday_region_name(self) -> str:
        return regions.name_of(self.holiday_region) if self.holiday_region else ""

    @property
    def should_choose_region(self) -> bool:
        if (
            self.holiday_region_is_confirmed
            or not self.holiday_region
            or "/" in self.holiday_region
        ):
            return False
        return regions.differ_within(self.holiday_country, self.today().year)

    def holiday_calendar(self) -> HolidayCalendar:
        """Two queries, or none where both kinds of row were prefetched."""
        own, choices = list(self.own_holidays.all()), list(self.holiday_choices.all())
        return replace(self._regional_calendar(), own=own, choices=choices)

    def _regional_calendar(self) -> HolidayCalendar:
        return HolidayCalendar(
            self.holiday_region, self.holiday_counting, self.official_holidays_only
        )

    def public_holidays(self, years: Iterable[int]) -> dict[date, str]:
        """The region's, without the days that the ward has added or removed."""
        calendar = self._regional_calendar()
        found: dict[date, str] = {}
        for year in years:
            found |= calendar.between(date(year, 1, 1), date(year, 12, 31))
        return found

    def holidays_between(self, first: date, last: date) -> dict[date, str]:
        return self.holiday_calendar().between(first, last)


class Holiday(models.Model):
    """A public holiday that the ward keeps beside those of its region."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="own_holidays")
    day = models.DateField(_("date"))
    name = models.CharField(_("name"), **limits.HOLIDAY_NAME)
    every_year = models.BooleanField(default=False)  # on this date, from this year on

    class Meta:
        ordering = ["day"]
        constraints = [models.UniqueConstraint(fields=["ward", "day"], name="one_holiday_a_day")]

    def __str__(self) -> str:
        return self.name


class HolidayChoice(models.Model):
    """The ward keeps, or does not keep, a day of its calendar, whatever its settings say."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="holiday_choices")
    day = models.DateField()
    name = models.TextField()  # by which it is found in later years, as Easter moves
    is_kept = models.BooleanField()
    every_year = models.BooleanField(default=False)  # from this year on

    class Meta:
        ordering = ["day"]
        constraints = [
            models.UniqueConstraint(
                fields=["ward", "day", "every_year"], name="one_holiday_choice_a_day"
            )
        ]

    def __str__(self) -> str:
        return self.name


OneOff = tuple[str, str, int]
"""A duty's own start, end and unpaid minutes, such as ("09:00", "13:00", 0)."""


class ShiftTimes(NamedTuple):
    """One shift on one date, as real instants."""

    starts_at: datetime
    ends_at: datetime
    break_starts_at: datetime | None
    break_minutes: int

    @property
    def paid_minutes(self) -> int:
        return (self.ends_at - self.starts_at) // MINUTE - self.break_minutes

    def overlaps(self, start: datetime, end: datetime) -> bool:
        return self.starts_at < end and start < self.ends_at


class ShiftType(WithFormerValues):
    FACTS = {"times": ("starts", "ends", "break_minutes", "break_starts")}

    class Colour(models.TextChoices):
        AMBER = "amber", _("Amber")
        SKY = "sky", _("Light blue")
        NAVY = "navy", _("Navy")
        GREEN = "green", _("Green")
        ROSE = "rose", _("Rose")
        VIOLET = "violet", _("Violet")
        PLUM = "plum", _("Plum")
        SAND = "sand", _("Sand")

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="shift_types")
    code = models.CharField(_("code"), **limits.CODE)
    name = models.CharField(_("name"), **limits.SHIFT_NAME)
    starts = models.TimeField(_("starts"))
    ends = models.TimeField(_("ends"))  # at or before `starts` means the next day
    break_minutes = models.PositiveSmallIntegerField(_("unpaid break, in minutes"), default=0)
    break_starts = models.TimeField(_("break starts"), null=True, blank=True)
    is_night = models.BooleanField(_("This is a night shift"), default=False)
    gives_cover = models.BooleanField(_("Nurses on this shift count as cover"), default=True)
    colour = models.CharField(_("colour"), max_length=10, choices=Colour, default=Colour.AMBER)
    retired = models.BooleanField(default=False)
    # Makes it on-call. This percentage counts as work, and the rest is held as `break_minutes`.
    on_call_share = models.PositiveSmallIntegerField(null=True, blank=True)
    can_be_wished = models.BooleanField(default=False)  # though it is not cover

    class Meta:
        ordering = ["-gives_cover", "is_night", "starts", "code"]
        constraints = [
            models.UniqueConstraint(
                "ward", Upper("code"), condition=Q(retired=False), name="one_shift_per_code"
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def times(self) -> str:
        return f"{self.starts:%H:%M}–{self.ends:%H:%M}"

    def minutes_in(self, clock: time) -> int:
        """How far into the shift the clock shows this time, on a day with no clock change."""
        return ((clock.hour - self.starts.hour) * 60 + clock.minute - self.starts.minute) % 1440

    @property
    def length(self) -> int:
        return self.minutes_in(self.ends) or 1440

    @property
    def paid_minutes(self) -> int:
        return self.length - self.break_minutes

    @property
    def is_on_call(self) -> bool:
        return self.on_call_share is not None

    @property
    def is_standby(self) -> bool:
        """On-call that is not wholly work. It is neither a day worked nor an end to her rest."""
        return self.on_call_share is not None and self.on_call_share < 100

    @property
    def is_ranked(self) -> bool:
        """Whether nurses can wish for it."""
        return (self.gives_cover or self.can_be_wished) and not self.retired

    def set_unpaid_share(self) -> None:
        if self.on_call_share is not None:
            self.break_starts = None
            self.break_minutes = round(self.length * (100 - self.on_call_share) / 100)

    def one_off(self, own: OneOff) -> "ShiftType":
        """With those times. It is for reading, and must not be saved."""
        then = copy(self)
        then.ward, then.former, then.break_starts = self.ward, {}, None
        then.starts, then.ends = time.fromisoformat(own[0]), time.fromisoformat(own[1])
        then.break_minutes = own[2]
        then.set_unpaid_share()
        return then

    @property
    def runs_past_midnight(self) -> bool:
        return self.length > (self.minutes_in(time.min) or 1440)

    @property
    def times_since(self) -> date | None:
        """When its latest times begin, if it has had others."""
        return max(self.dated("times").changes, default=None)

    def as_on(self, day: date) -> "ShiftType":
        """With the times of that date. It is for reading, and must not be saved."""
        if not self.former:
            return self
        then = copy(self)
        then.ward = self.ward
        then.set_dated("times", self.dated("times").between(day, day))
        return then

    def on(self, day: date) -> ShiftTimes:
        if self.former:
            return self.as_on(day).on(day)
        zone = self.ward.zone_on(day)

        def after(minutes: int) -> datetime:
            wall = datetime.combine(day, self.starts, zone) + timedelta(minutes=minutes)
            return wall.astimezone(UTC)

        rest = None
        if self.break_minutes:
            midway = self.paid_minutes // 2
            rest = after(
                midway if self.break_starts is None else self.minutes_in(self.break_starts)
            )
        # A short shift can fall, in part or whole, into the hour that the clocks skip.
        start = after(0)
        end = max(after(self.length), start)
        length = (end - start) // timedelta(minutes=1)
        unpaid = min(self.break_minutes, length)
        if self.is_on_call and length != self.length:  # The hour of a clock change has its share.
            unpaid = round(length * self.break_minutes / self.length)
        return ShiftTimes(start, end, rest, unpaid)
