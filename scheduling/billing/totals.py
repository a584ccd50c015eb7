"""Sums of lines."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from django.utils.translation import gettext as _

from scheduling.billing.lines import Kind, Line
from scheduling.billing.prices import ZERO, Share

By = Literal["nurse", "ward", "grade", "cost_centre", "premium", "leave"]


@dataclass(slots=True)
class Totals:
    shifts: int = 0  # that were worked
    planned_minutes: int = 0
    minutes: int = 0
    overtime_minutes: int = 0
    leave_minutes: int = 0
    unpriced: int = 0  # lines with no rate
    priced: Decimal = ZERO  # the sum of the others

    @property
    def amount(self) -> Decimal | None:
        """None if any line has no rate, since a part would pass for the whole."""
        return None if self.unpriced else self.priced

    @property
    def difference(self) -> int:
        return self.minutes - self.planned_minutes

    def add(self, line: Line) -> None:
        price = line.price
        self.shifts += price.minutes > 0 and line.day == line.worked_on
        self.planned_minutes += line.planned_minutes
        self.minutes += price.minutes
        self.overtime_minutes += price.overtime_minutes
        self.leave_minutes += line.leave_minutes
        if price.amount is None:
            self.unpriced += 1
        else:
            self.priced += price.amount

    def add_share(self, share: Share, line: Line) -> None:
        self.shifts += not line.is_adjustment
        self.minutes += share.minutes
        self.priced += share.amount


@dataclass(slots=True)
class Group:
    """`selects` is the field of `Selection`, and its value, that gives this group's lines."""

    selects: tuple[str, int | str] = ("", "")
    label: str = ""
    detail: str = ""
    totals: Totals = field(default_factory=Totals)


class Grouping:
    def __init__(self, by: By) -> None:
        self.by = by
        self._groups: dict[tuple[str, int | str], Group] = defaultdict(Group)

    def add(self, line: Line) -> None:
        match self.by:
            case "nurse" if line.nurse_id is None:
                self._to("kind", line.kind, str(Kind(line.kind).label)).add(line)
            case "nurse":
                self._to("nurse", line.nurse_id or 0, line.name, line.staff_number).add(line)
            case "ward":
                self._to("ward", line.ward_id, line.ward_name, line.cost_centre).add(line)
            case "grade":
                self._to("grade", line.grade, line.grade).add(line)
            case "cost_centre":
                self._to("cost_centre", line.cost_centre, line.cost_centre).add(line)
            case "leave" if line.is_leave:
                self._to("leave", line.shift, line.shift).add(line)
            case "premium" if line.price.missing:
                self._to("premium", "", "").add(line)
            case "premium":
                for share in line.price.shares:
                    self._to("premium", share.name, share.name).add_share(share, line)

    def _to(self, name: str, value: int | str, label: str, detail: str = "") -> Totals:
        group = self._groups[name, value]
        group.selects, group.label, group.detail = (name, value), label, detail  # the latest
        return group.totals

    def groups(self) -> list[Group]:
        """By name, after basic pay, bank and agency."""
        found = sorted(
            self._groups.values(), key=lambda g: (g.selects[0] != "kind", g.label.casefold())
        )
        for group in found:
            group.label = group.label or nameless(self.by)
        return found


def nameless(by: str) -> str:
    words = {"grade": _("No grade"), "cost_centre": _("No cost centre"), "premium": _("Basic pay")}
    return words.get(by, "")


def total(lines: Iterable[Line]) -> Totals:
    totals = Totals()
    for line in lines:
        totals.add(line)
    return totals


def totals_by(lines: Iterable[Line], by: By) -> list[Group]:
    grouping = Grouping(by)
    for line in lines:
        grouping.add(line)
    return grouping.groups()
