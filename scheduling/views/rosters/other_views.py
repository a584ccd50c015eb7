"""A roster seen other ways than by nurse, and the later rows of a large one."""

from collections import defaultdict
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from scheduling.access import Request, head_nurse_required
from scheduling.models import DayPlan, Roster
from scheduling.planning.review.by_hour import STEP, Day, by_hour
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.standing import snapshot_of
from scheduling.views.rosters import planner, versions
from scheduling.views.rosters.grid import Grid

_WEEK = 7


@head_nurse_required
def rows(request: Request, roster: Roster) -> HttpResponse:
    start = request.GET.get("start", "")
    look = versions.look_at(request, roster) if roster.version else planner.look_at(request, roster)
    context = look.context(int(start) if start.isdecimal() and len(start) < 6 else 0)
    return render(request, "rosters/grid/rows.html", context)


@head_nurse_required
def by_shift(request: Request, roster: Roster) -> HttpResponse:
    snapshot, _broken = snapshot_of(roster)
    grid, names = Grid(snapshot), defaultdict(list)
    own = {(pk, when): text for pk, when, text in snapshot.stored.get("one_offs", ())}
    for record, row in zip(snapshot.records, snapshot.worked_ids, strict=True):
        for day, plan_id in enumerate(row):
            plan = DayPlan.of(plan_id) if plan_id else None
            times = own.get((record.nurse.pk, str(grid.columns[day].day)), "")
            for pk in plan.shift_ids if plan else ():
                code = (
                    grid.shifts[str(plan_id)].get("role") if plan and pk == plan.shift_id else None
                )
                role = snapshot.stored.get("roles", {}).get(code or "", "")
                names[str(pk), day].append((not role, role, str(record.nurse), times))
    columns, used = list(enumerate(grid.columns)), {key for key, _day in names}
    weeks = [
        (
            [column for _day, column in week],
            [
                (shown, [sorted(names[key, day]) for day, _column in week])
                for key, shown in grid.shifts.items()
                if key in used
            ],
        )
        for first in range(0, len(columns), _WEEK)
        for week in [columns[first : first + _WEEK]]
    ]
    return render(request, "rosters/by_shift.html", {"roster": roster, "weeks": weeks})


@head_nurse_required
def hourly(request: Request, roster: Roster) -> HttpResponse:
    days = by_hour(review_of(roster))
    top = max(1, *(max(*day.on_duty, *day.needed) for day in days))
    context = {"roster": roster, "top": top, "days": [_drawn(day, top) for day in days]}
    return render(request, "rosters/by_hour.html", context)


def _drawn(day: Day, top: int) -> dict[str, Any]:
    """Paths in a box that is 24 hours wide and `top` nurses high."""
    width = 24 / len(day.on_duty)

    def line(counts: list[int]) -> str:
        turns = (n for n in range(len(counts)) if not n or counts[n] != counts[n - 1])
        return "".join(f"H{n * width:.2f}V{top - counts[n]}" for n in turns) + "H24"

    short = [
        n for n, (have, need) in enumerate(zip(day.on_duty, day.needed, strict=True)) if have < need
    ]
    gaps = (
        f"M{n * width:.2f} {top - day.needed[n]}h{width:.2f}V{top - day.on_duty[n]}h{-width:.2f}z"
        for n in short
    )
    return {
        "date": day.date,
        "on_duty": f"M0 {top}{line(day.on_duty)}V{top}z",
        "needed": f"M0 {top}{line(day.needed)}" if any(day.needed) else "",
        "gaps": "".join(gaps),
        "short_minutes": len(short) * STEP,
        "fewest": min(day.on_duty),
        "most": max(day.on_duty),
    }
