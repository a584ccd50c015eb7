"""Which nurse, date and shift type each index of a problem stands for."""

import datetime
from dataclasses import asdict, dataclass
from functools import cached_property
from typing import Any

from solvers import OFF


@dataclass(frozen=True)
class Layout:
    """A cell's choice is OFF, a shift from 1, or last of all `away`: on leave or not on the ward.

    Away is a choice of its own so that a fortnight's leave is not fourteen days off in a row.
    """

    nurse_ids: list[int]
    shift_ids: list[int]
    first_day: datetime.date

    @property
    def away(self) -> int:
        return len(self.shift_ids) + 1

    @cached_property
    def rows(self) -> dict[int, int]:
        return {nurse_id: row for row, nurse_id in enumerate(self.nurse_ids)}

    @cached_property
    def choices(self) -> dict[int | None, int]:
        return {None: OFF} | {pk: choice for choice, pk in enumerate(self.shift_ids, 1)}

    @cached_property
    def shift_id(self) -> list[int | None]:
        """[choice] -> a shift type's id, or None when she does not work."""
        return [None, *self.shift_ids, None]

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
        )
