"""A roster for the wall. Like the nurses' own view, it hides wishes and why anyone is away."""

from collections.abc import Iterator
from math import ceil

from django.http import HttpResponse
from django.shortcuts import render

from scheduling.access import Request, head_nurse_required
from scheduling.models import Period, Roster
from scheduling.planning.review.snapshots import RosterSnapshot
from scheduling.planning.review.standing import snapshot_of
from scheduling.views.rosters.grid import Grid

_DAYS_ACROSS = {"A4": 35, "A3": 56}  # what stays legible on each paper, landscape


@head_nurse_required
def print_view(request: Request, roster: Roster) -> HttpResponse:
    paper = "A3" if request.GET.get("paper") == "A3" else "A4"
    snapshot, _broken = snapshot_of(roster)
    grids = [Grid(sheet, is_for_nurses=True) for sheet in _sheets(snapshot, _DAYS_ACROSS[paper])]
    context = {
        "roster": roster,
        "grids": grids,
        "papers": _DAYS_ACROSS,
        "paper": paper,
        "ink": "black" if request.GET.get("ink") == "black" else "colour",
    }
    return render(request, "rosters/grid/print.html", context)


def _sheets(snapshot: RosterSnapshot, most_days: int) -> Iterator[RosterSnapshot]:
    """As few sheets across as fit, of even width, cut between whole weeks."""
    dates = snapshot.period.dates
    width = 7 * ceil(len(dates) / ceil(len(dates) / most_days) / 7)
    for first in range(0, len(dates), width):
        days = slice(first, first + width)
        part = Period(first_day=dates[days][0], last_day=dates[days][-1])
        yield RosterSnapshot(
            part, snapshot.stored, snapshot.records, [row[days] for row in snapshot.worked_ids]
        )
