"""The planner at scale: on the sample ward `teams`, and on the largest ward that is allowed.

Times are the server's, and sizes are before compression. Usage: python -m benchmarks.planner
"""

import benchmarks.scratch  # noqa: F401

# isort: split
import gc
import time
from collections.abc import Callable
from dataclasses import replace
from statistics import median

from django.test import Client
from django.urls import reverse

from benchmarks.wards import heading, row
from scheduling.models import Assignment, Roster, User
from scheduling.sample import hospital, people
from scheduling.sample.teams import TEAMS
from scheduling.sample.wards import GENERAL, Need, Staffing
from scheduling.services.locking import changing
from scheduling.services.rosters import drafts

_LARGEST = replace(
    GENERAL,
    slug="largest",
    name="Largest",
    weeks=26,
    staff=[Staffing(100, "37.5", "Band 6", ("Senior",)), Staffing(400, "37.5", "Band 5")],
    cover=[Need("E", (110, 120), (90, 100)), Need("L", (90, 100), (90, 100))],
    own_rules=[],
    published=1,
)
_CYCLE = "EEELL..EELLL..EENNN...ELLL.."  # Each nurse starts on her own day of it.


def _largest(head: User) -> Roster:
    numbers = ((f"L{n}", f"{name} {n}") for n, (_number, name) in enumerate(people.identities()))
    ward, contracts, monday = hospital.set_up_ward(_LARGEST, numbers, head=head, periods=1)
    period = hospital.open_period(ward, _LARGEST, contracts, monday, 0, seed=0)
    shifts = dict(ward.shift_types.values_list("code", "pk"))
    away = {
        (leave.nurse_id, day)
        for contract in contracts
        for leave in contract.nurse.leave.all()
        for day in leave.days_between(period.first_day, period.last_day)
    }
    cells = [
        Assignment(nurse_id=contract.nurse_id, day=day, shift_type_id=shifts[code])
        for place, contract in enumerate(contracts)
        for number, day in enumerate(period.dates)
        if (code := _CYCLE[(place + number) % len(_CYCLE)]) != "."
        if (contract.nurse_id, day) not in away
    ]
    return drafts.create_draft(period=period, by=head, note="A cycle", cells=cells)


def _measure(draft: Roster, head: User, repeats: int) -> None:
    client = Client(headers={"host": "localhost"})
    client.force_login(head)
    cells = iter(draft.assignments.order_by("day", "nurse").values_list("nurse", "day")[::53])

    def page() -> bytes:
        response = client.get(draft.get_absolute_url())
        assert response.status_code == 200
        return response.content

    def edit() -> bytes:
        sent = {"revision": draft.revision, "cells": "{}:{}".format(*next(cells)), "shift": ""}
        url = reverse("edit", args=[draft.pk, "set"])
        response = client.post(url, sent, headers={"accept": "application/json"})
        draft.revision = response.json()["revision"]
        return response.content

    def outdate() -> None:
        with changing(draft.ward):
            pass

    def timed(label: str, request: Callable[[], bytes], before: Callable[[], object] = int) -> None:
        times, sizes = [], []
        for _ in range(repeats):
            before()
            began = time.perf_counter()
            sizes.append(len(request()))
            times.append(1000 * (time.perf_counter() - began))
        figures = f"{median(times):.0f} ms", f"{max(times):.0f} ms", f"{max(sizes) / 1000:.0f} kB"
        row(draft.ward.slug, label, *figures)

    page()
    gc.freeze()  # as nsp_web/wsgi.py does
    timed("Page", page)
    timed("Page, first after a change to the ward", page, outdate)
    timed("One edit", edit)


def main() -> None:
    hospital.load(password="", samples=[TEAMS])
    head = User.objects.get(username="head")
    heading("Ward", "Request", "Median", "Slowest", "Largest")
    _measure(drafts.copy(roster=Roster.objects.get(is_current=True), by=head), head, 20)
    _measure(_largest(head), head, 5)


if __name__ == "__main__":
    main()
