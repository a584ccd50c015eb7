"""The sample hospital: loading it, generating each ward, and working in the planner of `large`.

Page times are the server's: Django's test client, with no network and no browser.
Usage: python -m benchmarks.wards [--runs N] [--only generate|planner] [--problems FOLDER]
"""

import benchmarks.scratch  # noqa: F401

# isort: split
import argparse
import gc
import time
from collections.abc import Callable
from datetime import timedelta
from functools import partial
from pathlib import Path
from statistics import median

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

import solvers
from scheduling.models import LeaveKind, Roster, Run, User, Ward
from scheduling.planning.review import aims
from scheduling.planning.review.judging import review_of
from scheduling.planning.review.snapshots import draft_snapshot
from scheduling.planning.review.suggestions import effect_of_run
from scheduling.sample import hospital
from scheduling.services.leave import entering
from scheduling.services.locking import changing
from scheduling.services.rosters import drafts, periods, runs, solving

_REPEATS = 20
_ABSENCES = 5


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def heading(*titles: str) -> None:
    print()
    row(*titles)
    row(*["---"] * len(titles))


def solved(run: Run) -> Run:
    solving.execute(run.pk)
    run.refresh_from_db()
    return run


def generating(repeats: int) -> None:
    figures = "Shortfall", "Broken", "Score", "Firm wishes missed", "Below preferred"
    heading("Ward", "Limit", "First roster", "No shortfall", *figures)
    for ward in Ward.objects.order_by("pk"):
        period = periods.open_period(ward)
        assert period is not None
        done = [solved(runs.generate(period=period, by=None, send=False)) for _ in range(repeats)]
        if any(run.draft is None for run in done):
            row(ward.slug, "no roster in some runs")
            continue
        reviews = [review_of(run.draft) for run in done if run.draft]
        judged = [review.evaluation for review in reviews]
        curves = [run.outcomes[0]["progress"] for run in done]
        covered = [
            next((t for t, short, _ in curve if not short), float("inf")) for curve in curves
        ]
        row(
            ward.slug,
            f"{done[0].time_limit:g} s",
            f"{max(curve[0][0] for curve in curves):.1f} s",
            f"{max(covered):.1f} s",
            max(evaluation.shortfall for evaluation in judged),
            max(evaluation.hard_violations for evaluation in judged),
            max(evaluation.score for evaluation in judged),
            max(made - met for met, made in (draft_snapshot(review).firm for review in reviews)),
            max(aims.figures(review)[0].value for review in reviews),
        )


def timed(
    label: str, request: Callable[[], int], before: Callable[[], None] = lambda: None
) -> None:
    times = []
    for _ in range(_REPEATS):
        before()
        with CaptureQueriesContext(connection) as queries:
            began = time.perf_counter()
            status = request()
            times.append(1000 * (time.perf_counter() - began))
        if status != 200:
            raise SystemExit(f"{label} answered {status}")
    row(label, f"{median(times):.0f} ms", f"{max(times):.0f} ms", len(queries))


def planning(ward: Ward, head: User) -> None:
    version = Roster.objects.filter(period__ward=ward, is_current=True).latest("period__first_day")
    draft = drafts.copy(roster=version, by=head)
    client = Client(headers={"host": "localhost"})
    client.force_login(head)
    shifts = draft.assignments.order_by("day", "nurse").values_list("nurse", "day")
    cells = iter(f"{nurse}:{day}" for nurse, day in shifts[::97])

    def page() -> int:
        return client.get(draft.get_absolute_url()).status_code

    def outdate() -> None:
        with changing(ward):
            pass

    def clear_a_cell() -> int:
        sent = {"revision": draft.revision, "cells": next(cells), "shift": ""}
        url = reverse("edit", args=[draft.pk, "set"])
        return client.post(url, sent, headers={"accept": "application/json"}).status_code

    heading("On `large`", "Median", "Slowest", "Queries")
    page()
    gc.freeze()  # as nsp_web/wsgi.py does; and a web process never loads the solvers' objects
    timed("Planner page", page)
    timed("Planner page, first after a change to the ward", page, outdate)
    timed("One edit", clear_a_cell, partial(draft.refresh_from_db, fields=["revision"]))
    heading("Absence", "Gaps", "Repair", "Shifts changed", "Gaps left")
    repairing(version, head)


def repairing(version: Roster, head: User) -> None:
    """Three days' sickness, for each of the first few nurses whose absence leaves a gap."""
    ward, sick = version.ward, LeaveKind.objects.get(is_planned=False)
    first = ward.today() + timedelta(3)
    found = 0
    for shift in version.assignments.filter(day=first).order_by("nurse"):
        days = {"first_day": first, "last_day": first + timedelta(2)}
        if shift.nurse.leave.filter(first_day__lte=days["last_day"], last_day__gte=first).exists():
            continue
        draft = entering.add_leave(ward=ward, nurse=shift.nurse, kind=sick, by=head, **days)[0]
        if gaps := review_of(draft).gaps:
            began = time.perf_counter()
            effect = effect_of_run(solved(runs.repair(draft=draft, revision=0, by=head)))
            seconds = time.perf_counter() - began
            outcome = (len(effect.cells), len(effect.after.gaps)) if effect else ("none", len(gaps))
            row(shift.nurse.staff_number, len(gaps), f"{seconds:.1f} s", *outcome)
            found += 1
        entering.remove_leave(ward=ward, leave=shift.nurse.leave.get(kind=sick))
        if found == _ABSENCES:
            return


def write_problems(folder: Path) -> None:
    """What the Generate button would solve, as files for `benchmarks.nrp`."""
    folder.mkdir(parents=True, exist_ok=True)
    for ward in Ward.objects.all():
        period = periods.open_period(ward)
        assert period is not None
        run = runs.generate(period=period, by=None, send=False)
        (folder / f"{ward.slug}.json").write_text(run.problem)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="per ward; the worst is shown")
    parser.add_argument("--only", choices=["generate", "planner"])
    parser.add_argument("--problems", type=Path, help="only write each ward's problem there")
    options = parser.parse_args()
    began = time.perf_counter()
    hospital.load(password="")
    print(f"The sample hospital loads in {time.perf_counter() - began:.1f} s.")
    if options.problems:
        write_problems(options.problems)
        return
    solvers.warm_up()
    if options.only != "planner":
        generating(options.runs)
    if options.only != "generate":
        planning(Ward.objects.get(slug="large"), User.objects.get(username="head"))


if __name__ == "__main__":
    main()
