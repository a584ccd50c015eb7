"""A line of billing: one shift, one day of leave, or an adjustment to either."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from django.db import models
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from scheduling.billing.prices import Price
from scheduling.models.worked import Attendance
from scheduling.refusals import Refused
from scheduling.timeline import Duty, Void

ON_LEAVE, HAD_LEFT = Void.ON_LEAVE.value, Void.HAD_LEFT.value
CALLED_IN = "called in"  # worked, with no published shift
CALLED_OUT = "called out"  # while on call
OUTCOMES = {
    "": "",
    ON_LEAVE: gettext_lazy("On leave"),
    HAD_LEFT: gettext_lazy("Had left"),
    Void.NOT_JOINED.value: gettext_lazy("Had not joined"),
    Void.ELSEWHERE.value: gettext_lazy("On another shift"),
    CALLED_IN: gettext_lazy("Called in"),
    CALLED_OUT: gettext_lazy("Called out"),
    **dict(Attendance.Outcome.choices),
}


def outcome_of(duty: Duty) -> str:
    """A key of OUTCOMES."""
    if duty.record is None:
        return duty.void.value if duty.void else ""
    if duty.is_call_out:
        return CALLED_OUT
    is_extra = not duty.planned_minutes and duty.record.outcome == Attendance.Outcome.WORKED
    return CALLED_IN if is_extra else duty.record.outcome


class Kind(models.TextChoices):
    SHIFT = "shift", gettext_lazy("Own staff")
    BANK = "bank", gettext_lazy("Bank")
    AGENCY = "agency", gettext_lazy("Agency")
    LEAVE = "leave", gettext_lazy("Leave")


class NoRate(Refused):
    pass


class Line(NamedTuple):
    """In an adjustment every number is the difference from what was billed before."""

    key: str  # the same in a shift's line and in its adjustments
    kind: str
    day: date  # when it is billed
    worked_on: date
    nurse_id: int | None  # None for bank and agency staff
    staff_number: str
    name: str
    grade: str
    ward_id: int
    ward_name: str
    cost_centre: str
    shift: str  # or the kind of leave
    outcome: str  # a key of OUTCOMES
    planned_minutes: int
    leave_minutes: int
    price: Price
    currency: str
    is_closed: bool = False

    @property
    def is_adjustment(self) -> bool:
        return self.day != self.worked_on

    @property
    def is_leave(self) -> bool:
        return self.kind == "leave"

    @property
    def minutes(self) -> int:
        return self.price.minutes

    @property
    def hours(self) -> Decimal:
        return in_hours(self.price.minutes)

    @property
    def amount(self) -> Decimal | None:
        return self.price.amount

    @property
    def note(self) -> str:
        return str(OUTCOMES[self.outcome])

    @property
    def problem(self) -> str:
        """Why it has no amount, and the fix."""
        if self.price.missing is None:
            return ""
        grade, day = self.price.missing
        if grade:
            text = _(
                "{nurse} is {grade} on {day}, which has no rate then. An administrator adds one "
                "under Rates. If the grade is wrong, correct it and its date on the Staff page."
            )
        else:
            text = _("{nurse} has no grade on {day}, and so no rate. Give one on the Staff page.")
        when = f"{date_format(day, 'j F Y')} ({day})"
        return text.format(nurse=self.name, grade=grade, day=when)


def in_hours(minutes: int) -> Decimal:
    """Two places where they are exact and otherwise four, so that a column adds up."""
    return (Decimal(minutes) / 60).quantize(Decimal("0.0001" if minutes % 3 else "0.01"))


order = attrgetter("day", "worked_on", "ward_name", "name", "key")


@dataclass(frozen=True, kw_only=True)
class Selection:
    """Which lines. None means any; an empty grade or cost centre means those that have none."""

    nurse: int | None = None
    ward: int | None = None
    grade: str | None = None
    cost_centre: str | None = None
    kind: str | None = None
    leave: str | None = None  # the name of a kind of leave
    premium: str | None = None  # cuts each line down to that share of it
    adjustments: bool = False  # and nothing else
    overtime: bool = False  # only shifts that have some

    def of(self, line: Line) -> Line | None:
        if (
            self.nurse not in (None, line.nurse_id)
            or self.ward not in (None, line.ward_id)
            or self.grade not in (None, line.grade)
            or self.cost_centre not in (None, line.cost_centre)
            or self.kind not in (None, line.kind)
            or (self.leave is not None and not (line.is_leave and line.shift == self.leave))
            or (self.adjustments and not line.is_adjustment)
            or (self.overtime and not line.price.overtime_minutes)
        ):
            return None
        if self.premium is None or line.price.missing:
            return line
        for share in line.price.shares:
            if share.name == self.premium:
                price = line.price._replace(
                    minutes=share.minutes, overtime_minutes=0, amount=share.amount, shares=(share,)
                )
                return line._replace(price=price, planned_minutes=0)
        return None


EVERYTHING = Selection()
