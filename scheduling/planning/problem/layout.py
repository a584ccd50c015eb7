"""Which nurse, date and day plan each index of a problem stands for."""

import datetime
from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

from scheduling.models.plans import DayPlan, PlanId


@dataclass(frozen=True)
class Layout:
    """A cell's choice is OFF, a shift from 1, a richer plan, or last of all `away`.

    Away is on leave or not on the ward. It is a choice of its own so that a fortnight's leave is
    not fourteen days off in a row.
    """

    nurse_ids: list[int]
    shift_ids: list[int]
    first_day: datetime.date
    richer: list[str] = field(default_factory=list)  # ids of plans with a role or a second duty

    @property
    def away(self) -> int:
        return len(self.shift_ids) + len(self.richer) + 1

    @cached_property
    def rows(self) -> dict[int, int]:
        return {nurse_id: row for row, nurse_id in enumerate(self.nurse_ids)}

    @cached_property
    def plan_id(self) -> list[PlanId | None]:
        """[choice] -> a plan's id, or None when she does not work."""
        return [None, *self.shift_ids, *self.richer, None]

    @cached_property
    def choices(self) -> dict[PlanId | None, int]:
        return {plan_id: choice for choice, plan_id in enumerate(self.plan_id[:-1])}

    def nearest(self, plan_id: PlanId | None) -> int:
        """Its choice, without a role that cover no longer asks for, or a pair that never was."""
        if plan_id is None or plan_id in self.choices:
            return self.choices[plan_id]
        plan = DayPlan.of(plan_id)
        plainer = plan._replace(role_id=None), plan._replace(second_id=None), DayPlan(plan.shift_id)
        return next(self.choices[each.id] for each in plainer if each.id in self.choices)

    def date(self, day: int) -> datetime.date:
        return self.first_day + datetime.timedelta(day)

    def day(self, when: datetime.date) -> int:
        return (when - self.first_day).days

    def to_json(self) -> dict[str, Any]:
        return asdict(self) | {"first_day": self.first_day.isoformat()}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Layout":
        return cls(
            stored["nurse_ids"],
            stored["shift_ids"],
            datetime.date.fromisoformat(stored["first_day"]),
            stored.get("richer", []),
        )
