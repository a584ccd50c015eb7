"""A ward's staff, roster, wishes and leave as tables, in the one form that always reads back."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from scheduling.files.reading import leave, staff_columns, wishes
from scheduling.files.reading.columns import NAME, NUMBER, Field
from scheduling.files.reading.staff import Details
from scheduling.files.tables import Cell, Table
from scheduling.models import Leave, Nurse, Ward, Wish
from scheduling.models.wishes import DAY_OFF, Ranking

Codes = Mapping[Nurse, Mapping[date, str]]
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")


def _table(name: str, fields: Sequence[Field], rows: Iterable[Sequence[Cell]]) -> Table:
    wide = (NAME, staff_columns.EMAIL, staff_columns.SKILLS, staff_columns.COVER, wishes.WISH)
    widths = [26 if field in wide else 15 for field in fields]
    return Table(name, [field.key for field in fields], list(rows), widths)


def plain(hours: Decimal) -> Decimal:
    """37.5 and 30, not 37.50 and 3E+1."""
    return Decimal(f"{hours.normalize():f}")


def staff_table(staff: Iterable[Details]) -> Table:
    """It has a column of teams only if somebody is in one."""
    staff = sorted(staff, key=lambda each: each.staff_number)
    has_teams = any(each.teams for each in staff)
    rows: Iterable[list[Cell]] = (
        [
            each.staff_number,
            each.name,
            each.email,
            plain(each.weekly_hours),
            ", ".join(each.skills),
            each.grade,
            each.first_day,
            each.last_day,
            each.group,
            "yes" if each.gives_cover else "no",
            *[", ".join(each.teams)] * has_teams,
        ]
        for each in staff
    )
    return _table("Staff", (*staff_columns.WRITTEN, *[staff_columns.TEAMS] * has_teams), rows)


def roster_table(days: Sequence[date], codes: Codes) -> Table:
    rows = [
        [nurse.staff_number, nurse.name, *(codes[nurse].get(day, "") for day in days)]
        for nurse in sorted(codes, key=lambda nurse: nurse.staff_number)
    ]
    header = [NUMBER.key, NAME.key, *(day.isoformat() for day in days)]
    return Table("Roster", header, rows, [15, 26, *[11] * len(days)])


def leave_table(entries: Iterable[Leave]) -> Table:
    rows: Iterable[list[Cell]] = (
        [each.nurse.staff_number, each.nurse.name, each.kind.code, each.first_day, each.last_day]
        for each in sorted(entries, key=lambda each: (each.nurse.staff_number, each.first_day))
    )
    return _table("Leave", leave.WRITTEN, rows)


def wish_codes(ward: Ward) -> dict[str, str]:
    """What can be ranked today, by its key."""
    shifts = (shift for shift in ward.shift_types.all() if shift.is_ranked)
    return {DAY_OFF: "Day off"} | {str(shift.pk): shift.code for shift in shifts}


def written(ranking: Ranking, codes: Mapping[str, str]) -> str:
    places = sorted({ranking[key] for key in codes if key in ranking})
    tiers = ([code for key, code in codes.items() if ranking.get(key) == p] for p in places)
    return " > ".join(" = ".join(tier) for tier in tiers)


def wishes_table(ward: Ward, entries: Iterable[Wish]) -> Table:
    def order(wish: Wish) -> tuple[str, date, int]:
        weekday = -1 if wish.weekday is None else wish.weekday
        return wish.contract.nurse.staff_number, wish.day or date.min, weekday

    codes, rows = wish_codes(ward), list[list[Cell]]()
    entries = sorted(entries, key=order)
    has_firm = any(wish.firm for wish in entries)
    for wish in entries:
        nurse = wish.contract.nurse
        when = wish.day or (wishes.USUAL if wish.weekday is None else _WEEKDAYS[wish.weekday])
        if text := written(wish.ranking, codes):
            rows.append([nurse.staff_number, nurse.name, when, text, "yes" if wish.starred else ""])
            rows[-1] += ["yes" if wish.firm else ""] * has_firm
    return _table("Wishes", (*wishes.WRITTEN, *[wishes.FIRM] * has_firm), rows)
