"""Sets of rules from working-time law and advice. docs/law.md has their sources and limits."""

from typing import TYPE_CHECKING, Any, NamedTuple

from django.utils.translation import gettext_lazy as _

from scheduling.models import ShiftType, Strength, Ward, WardRule

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

_NIGHTS = "nights"  # stands for the ward's night shifts


class Pack(NamedTuple):
    key: str
    title: "StrOrPromise"
    strength: Strength
    lines: list[tuple[str, str, dict[str, Any]]]  # clause, kind, values

    def rules_for(self, ward: Ward) -> list[WardRule]:
        """Unsaved."""
        nights = [
            s.pk for s in ward.shift_types.filter(is_night=True, retired=False) if not s.is_standby
        ]
        return [
            WardRule(
                ward=ward,
                kind=kind,
                values=values | ({"shifts": nights} if "shifts" in values else {}),
                strength=self.strength,
                pack=self.key,
                clause=clause,
            )
            for clause, kind, values in self.lines
            if nights or "shifts" not in values
        ]


_EU, _UK, _DE = "Directive 2003/88/EC, Art.", "Working Time Regulations 1998, reg.", "ArbZG §"
_JP, _NORDIC = "Japanese Nursing Association guideline", "Nordic working-hours recommendations"
_FINNISH = "Finnish Institute of Occupational Health"
PACKS = {
    pack.key: pack
    for pack in [
        Pack(
            "eu",
            _("European Union"),
            Strength.MUST,
            [
                (f"{_EU} 3", "least_rest", {"hours": 11}),
                (f"{_EU} 5", "weekly_rest", {"hours": 35}),
                (f"{_EU} 6 and 16", "average_hours", {"hours": 48, "weeks": 17}),
                (f"{_EU} 8", "night_workers_hours", {"hours": 48, "weeks": 17}),
            ],
        ),
        Pack(
            "uk",
            _("United Kingdom"),
            Strength.MUST,
            [
                (f"{_UK} 4", "average_hours", {"hours": 48, "weeks": 17}),
                (f"{_UK} 6", "night_workers_hours", {"hours": 48, "weeks": 17}),
                (f"{_UK} 10", "least_rest", {"hours": 11}),
                (f"{_UK} 11", "weekly_rest", {"hours": 24}),
                (f"{_UK} 12", "break_in_long_shift", {"hours": 6, "minutes": 20}),
            ],
        ),
        Pack(
            "germany",
            _("Germany, for hospitals"),
            Strength.MUST,
            [
                (f"{_DE} 3", "longest_shift", {"hours": 10, "on_site": 24}),
                (f"{_DE} 3", "average_hours", {"hours": 48, "weeks": 24}),
                (f"{_DE} 4", "break_in_long_shift", {"hours": 6, "minutes": 30}),
                (f"{_DE} 4", "break_in_long_shift", {"hours": 9, "minutes": 45}),
                (f"{_DE} 5", "least_rest", {"hours": 10}),
                (f"{_DE} 5", "repaid_rest", {"hours": 11, "repaid": 12, "days": 7}),
                (f"{_DE} 6", "night_workers_hours", {"hours": 48, "weeks": 4}),
                (f"{_DE} 11", "free_sundays", {"number": 15}),
                (f"{_DE} 11", "sunday_in_lieu", {"days": 13}),
                (f"{_DE} 11", "holiday_in_lieu", {"days": 55}),
            ],
        ),
        Pack(
            "japan",
            _("Japan’s guideline for nurses"),
            Strength.HIGH,
            [
                (_JP, "least_rest", {"hours": 11}),
                (_JP, "longest_shift", {"hours": 13, "on_site": 13}),
                (
                    _JP,
                    "shifts_by_calendar",
                    {"shifts": _NIGHTS, "least": 0, "most": 8, "span": "month"},
                ),
                (_JP, "most_nights_in_a_row", {"number": 2}),
                (_JP, "most_days_in_a_row", {"number": 5}),
                (_JP, "hours_after_nights", {"hours": 24, "number": 1}),
                (_JP, "hours_after_nights", {"hours": 48, "number": 2}),
                (_JP, "earliest_start", {"time": "07:00"}),
            ],
        ),
        Pack(
            "less-tiring",
            _("Less tiring rosters"),
            Strength.NORMAL,
            [
                (_NORDIC, "most_nights_in_a_row", {"number": 3}),
                (_NORDIC, "least_rest", {"hours": 11.25}),
                (_NORDIC, "most_hours_in_seven_days", {"hours": 48}),
                (_FINNISH, "most_days_in_a_row", {"number": 5}),
                (_FINNISH, "longest_shift", {"hours": 12, "on_site": 24}),
            ],
        ),
    ]
}


def rules_out(rule: WardRule, shift: ShiftType) -> bool:
    """Whether nobody could work that shift at all under it."""
    values = rule.values
    if shift.is_standby:
        return False
    match rule.kind:
        case "longest_shift":
            return bool(
                shift.paid_minutes > 60 * values["hours"] or shift.length > 60 * values["on_site"]
            )
        case "break_in_long_shift":
            is_long = shift.paid_minutes > 60 * values["hours"] and not shift.is_on_call
            return bool(is_long and shift.break_minutes < values["minutes"])
        case "earliest_start":
            return bool(not shift.is_night and f"{shift.starts:%H:%M}" < values["time"])
    return False
