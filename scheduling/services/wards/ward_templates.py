"""Starting points for a new ward: its shifts and rules."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import time
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.models import CoverLevel, CoverNeed, ShiftType, Strength, Ward, WardRule
from scheduling.planning.rules import KINDS
from scheduling.refusals import Refused
from scheduling.services.locking import changing

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

RuleLine = tuple[str, str, dict[str, Any]]
"""Kind, strength and values, with shifts given by their codes."""

_MUST, _SHOULD = Strength.MUST, Strength.NORMAL


@dataclass(frozen=True)
class WardTemplate:
    title: "StrOrPromise"
    about: "StrOrPromise"
    shifts: Sequence[dict[str, Any]]
    rules: Sequence[RuleLine]
    cover: dict[str, tuple[int, int | None]] = field(default_factory=dict)  # code -> least, most
    wish_policy: str = Ward.WishPolicy.HISTORY


def shift_line(
    code: str, name: "StrOrPromise", starts: str, ends: str, rest: int, colour: str, **more: bool
) -> dict[str, Any]:
    clock = {"starts": time.fromisoformat(starts), "ends": time.fromisoformat(ends)}
    return {"code": code, "name": name, "break_minutes": rest, "colour": colour, **clock, **more}


_EIGHTS = [
    shift_line("E", _("Early"), "07:00", "15:00", 30, "amber"),
    shift_line("L", _("Late"), "15:00", "23:00", 30, "sky"),
    shift_line("N", _("Night"), "23:00", "07:00", 30, "navy", is_night=True),
]
_TWELVES = [
    shift_line("D", _("Day"), "07:00", "19:00", 60, "amber"),
    shift_line("N", _("Night"), "19:00", "07:00", 60, "navy", is_night=True),
]


def _first_rules(*, tolerance: int, days: int, nights: int) -> list[RuleLine]:
    return [
        ("contract_hours", _MUST, {"hours": tolerance}),
        ("least_rest", _MUST, {"hours": 11}),
        ("no_night_before_leave", _MUST, {}),
        ("most_days_in_a_row", _MUST, {"number": days}),
        ("most_nights_in_a_row", _MUST, {"number": nights}),
        ("rest_after_nights", _SHOULD, {"number": 2}),
        ("whole_weekends", Strength.LOW, {}),
        ("fair_nights", _SHOULD, {"margin": 1}),
        ("fair_weekends", _SHOULD, {"margin": 1}),
    ]


TEMPLATES = {
    "three-8": WardTemplate(
        _("Three 8-hour shifts"),
        _("Early, Late and Night, with 11 hours’ rest and at most 6 days in a row."),
        _EIGHTS,
        [*_first_rules(tolerance=8, days=6, nights=4), ("no_lone_shift", Strength.LOW, {})],
    ),
    "two-12": WardTemplate(
        _("Two 12-hour shifts"),
        _("Day and Night, with 11 hours’ rest and at most 4 days in a row."),
        _TWELVES,
        _first_rules(tolerance=12, days=4, nights=4),
    ),
    "even-load": WardTemplate(
        _("Three shifts, the same load for all"),
        _(
            "Exact numbers on each shift, no back-to-back shifts, "
            "and everyone within one shift of the average."
        ),
        _EIGHTS,
        [("no_back_to_back", _MUST, {}), ("even_load", _MUST, {"margin": 1})],
        cover=dict.fromkeys("ELN", (8, 8)),
        wish_policy=Ward.WishPolicy.EQUAL,
    ),
    "fixed-teams": WardTemplate(
        _("Three shifts, each nurse kept on one"),
        _(
            "Keep each nurse on one kind of shift for a two-week period, "
            "in teams of a set size, with four days off."
        ),
        _EIGHTS,
        [
            ("one_kind_of_shift", _MUST, {}),
            ("days_off_per_period", _MUST, {"least": 4, "most": 4}),
            ("days_off_per_week", _MUST, {"number": 1}),
            ("least_rest", _MUST, {"hours": 11}),
            *(
                ("team_size", _MUST, {"team": code, "size": size, "days_off": 4})
                for code, size in [("E", 12), ("L", 10), ("N", 8)]
            ),
        ],
        cover={"E": (8, None), "L": (6, None), "N": (5, None)},
        wish_policy=Ward.WishPolicy.RECENT,
    ),
    "by-priority": WardTemplate(
        _("Three shifts, wishes by priority"),
        _(
            "Wishes go by the ward’s order. Forward rotation, at most two nights in a row, "
            "and a mix of shifts in each two-week period."
        ),
        _EIGHTS,
        [
            ("forward_rotation", _MUST, {}),
            ("most_nights_in_a_row", _MUST, {"number": 2}),
            ("days_off_per_period", _SHOULD, {"least": 2, "most": 6}),
            *(
                ("shifts_per_period", _SHOULD, {"shifts": [code], "least": 2, "most": most})
                for code, most in [("E", 8), ("L", 6), ("N", 4)]
            ),
        ],
        cover={"E": (4, 5), "L": (3, 4), "N": (3, 4)},
        wish_policy=Ward.WishPolicy.PRIORITY,
    ),
}


def apply_template(*, ward: Ward, template: WardTemplate, time_zone: str) -> None:
    with changing(ward):
        if ward.shift_types.filter(retired=False).exists():
            raise Refused(gettext("This ward has shifts already. Change them under Shifts."))
        ward.time_zone, ward.wish_policy = time_zone, template.wish_policy
        ward.save(update_fields=["time_zone", "wish_policy"])
        for line in template.shifts:
            shift = ShiftType(ward=ward, **line | {"name": str(line["name"])})
            shift.set_unpaid_share()
            shift.save()
            if shift.gives_cover:
                need = CoverNeed.objects.create(ward=ward, shift_type=shift)
                least, most = template.cover.get(shift.code, (0, None))
                CoverLevel.objects.bulk_create(
                    CoverLevel(need=need, weekday=day, minimum=least, maximum=most)
                    for day in range(7)
                )
        stated = set(ward.rules.values_list("kind", flat=True))
        WardRule.objects.bulk_create(
            rule_from(ward, line) for line in template.rules if line[0] not in stated
        )


def rule_from(ward: Ward, line: RuleLine, **scope: Any) -> WardRule:
    kind, strength, values = line
    ids = dict(ward.shift_types.filter(retired=False).values_list("code", "pk"))
    values = dict(values)
    for parameter in KINDS[kind].parameters:
        if parameter.type == "shift":
            values[parameter.name] = ids[values[parameter.name]]
        elif parameter.type in ("shifts", "sequence"):
            values[parameter.name] = [ids.get(code, code) for code in values[parameter.name]]
    return WardRule(ward=ward, kind=kind, strength=strength, values=values, **scope)
