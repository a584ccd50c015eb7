"""The worker's side of a run: claim it, solve it while keeping its row alive, store the end."""

import logging
import threading
import time
from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any, TypeVar

from django.db import DatabaseError, InterfaceError, connection, transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Assignment, DayPlan, Run
from scheduling.models.runs import Outcome
from scheduling.models.wards import OneOff
from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.problem.layout import Layout
from scheduling.planning.review.assignment_matrix import StoredCells, stored_cells
from scheduling.planning.review.conflicts import name_conflict, name_source
from scheduling.services.rosters import drafts, runs
from scheduling.timeline import Staff, Timeline
from solvers import Problem, Progress, Status, UnsupportedRule, formats, solve

logger = logging.getLogger(__name__)

Value = TypeVar("Value")

_SECONDS_BETWEEN_BEATS = 0.4
_LEAST_SECONDS_ON_RESUME = 2
_SECONDS_BETWEEN_POINTS = 0.1

shutting_down = threading.Event()
"""Set when the worker is told to exit. Runs under way go back to waiting, with their best."""

interrupted = threading.Event()
"""Set by Ctrl-C on the command line. Runs under way end as if stopped from the page."""


def execute(run_id: int) -> None:
    """Safe to call any number of times: only the call that claims the row does anything."""
    run = Run.objects.filter(pk=run_id, state=Run.State.WAITING).first()
    if run is None or not Run.objects.filter(
        pk=run_id, state=Run.State.WAITING, attempt=run.attempt
    ).update(state=Run.State.RUNNING, attempt=F("attempt") + 1, heartbeat=timezone.now()):
        return
    run.refresh_from_db()
    attempt = _Attempt(run)
    try:
        attempt.work()
    except (DatabaseError, InterfaceError):
        raise  # The sweep resumes the run when the database is back.
    except Exception:
        logger.exception("Run %s failed", run_id)
        message = _("Something went wrong while solving. Try again; the log has the details.")
        attempt.row.update(state=Run.State.FAILED, message=message)


class _Attempt:
    """Solving happens on a second thread. This one alone touches the database."""

    def __init__(self, run: Run) -> None:
        self.run = run
        # Matches nothing once the sweep has given the run to another worker.
        self.row = Run.objects.filter(pk=run.pk, attempt=run.attempt, state=Run.State.RUNNING)
        self.stop = threading.Event()
        self.began = time.monotonic() - run.seconds
        self.stored_best = run.best

    def work(self) -> None:
        run = self.run
        problem = formats.loads(run.problem)
        for index, method in enumerate(run.methods):
            if index == len(run.outcomes):
                if index and self.stop.is_set():
                    break
                run.outcomes.append(Outcome(method=method, seconds=0, progress=[]))
            if "status" not in run.outcomes[index]:
                self._solve(problem, run.outcomes[index])
            if shutting_down.is_set():
                # Not the run's fault, so it does not use up one of its attempts.
                self._beat()
                self.row.update(state=Run.State.WAITING, attempt=run.attempt - 1)
                runs.nudge(run.pk)
                return
        if run.kind != Run.Kind.COMPARE and run.best is None:
            self._explain(problem, run.outcomes[0])
        self._finish()

    def _solve(self, problem: Problem, outcome: Outcome) -> None:
        run, spent = self.run, outcome["seconds"]
        keeps_roster = run.kind != Run.Kind.COMPARE

        def on_progress(best: Progress) -> None:
            point = [round(spent + best.seconds, 2), best.shortfall, best.score]
            points = outcome["progress"]
            crowded = len(points) > 1 and point[0] - points[-2][0] < _SECONDS_BETWEEN_POINTS
            outcome["progress"] = [*(points[:-1] if crowded else points), point]
            outcome["seconds"] = point[0]
            if keeps_roster:
                run.best = best.roster.tolist()

        call = partial(
            solve,
            problem,
            method=outcome["method"],
            time_limit=max(run.time_limit - spent, min(run.time_limit, _LEAST_SECONDS_ON_RESUME)),
            seed=run.pk,
            start=run.best or run.start,
            on_progress=on_progress,
            should_stop=self.stop.is_set,
        )
        try:
            result = self._attend(call)
        except UnsupportedRule as refusal:
            rule = name_source(compiled_for(run.period), refusal.rule.source)
            text = _("The method {method} cannot honour “{rule}”. Choose another method.")
            outcome["status"] = "refused"
            outcome["refusal"] = text.format(method=outcome["method"], rule=rule)
            run.best = None
            return
        outcome["seconds"] = round(spent + result.seconds, 2)
        if not shutting_down.is_set():
            outcome["status"], outcome["bound"] = result.status, result.bound
            outcome["shortfall"], outcome["score"] = result.shortfall, result.score

    def _attend(self, call: Callable[[], Value]) -> Value:
        with ThreadPoolExecutor(1) as pool:
            future = pool.submit(call)
            try:
                while not future.done():
                    self._beat_or_reconnect()
                    wait([future], _SECONDS_BETWEEN_BEATS)
            except BaseException:
                self.stop.set()
                raise
            return future.result()

    def _beat_or_reconnect(self) -> None:
        try:
            self._beat()
        except (DatabaseError, InterfaceError):
            logger.warning("Run %s lost the database, and carries on", self.run.pk)
            with suppress(DatabaseError):
                connection.close()

    def _beat(self) -> None:
        run, best = self.run, self.run.best
        news: dict[str, Any] = {} if best is self.stored_best else {"best": best}
        seconds = time.monotonic() - self.began
        self.row.update(heartbeat=timezone.now(), seconds=seconds, outcomes=run.outcomes, **news)
        self.stored_best = best
        is_wanted = self.row.filter(stop_requested=False).exists()
        if not is_wanted or shutting_down.is_set() or interrupted.is_set():
            self.stop.set()

    def _explain(self, problem: Problem, outcome: Outcome) -> None:
        run = self.run
        if outcome["status"] == Status.INFEASIBLE:
            compiled = compiled_for(run.period)
            if compiled.inputs.layout == Layout.from_json(run.layout):
                run.conflict = self._attend(
                    partial(name_conflict, compiled, problem, self.stop.is_set)
                )
            run.message = (
                _("These cannot all hold together. Change any one of them, or make it a should.")
                if run.conflict
                else _(
                    "The must-rules and pins contradict each other, but the search for which "
                    "ones did not finish. Try again, or turn the latest must-rules into shoulds."
                )
            )
        elif "refusal" in outcome:
            run.message = outcome["refusal"]
        elif self.stop.is_set():
            run.message = _("Stopped before a roster was found.")
        else:
            run.message = _(
                "Nothing was found in time. That does not mean there is no roster: "
                "try again with more time."
            )

    @transaction.atomic
    def _finish(self) -> None:
        run = self.run
        self._beat()
        ending = {"state": Run.State.FINISHED, "message": run.message, "conflict": run.conflict}
        if self.row.update(**ending) and run.kind == Run.Kind.GENERATE and run.best:
            keep_as_draft(run)
        facts = {"run": run.pk, "kind": run.kind, "attempt": run.attempt}
        logger.info(
            "Run finished", extra={"facts": facts | {"status": run.outcomes[-1].get("status")}}
        )


def keep_as_draft(run: Run) -> None:
    assert run.best is not None
    layout = Layout.from_json(run.layout)
    parent = stored_cells(run.parent) if run.parent else StoredCells({}, set(), frozenset())
    one_offs: dict[tuple[int, date], dict[int, OneOff]] = defaultdict(dict)
    for nurse_id, when, shift_id, times in parent.one_offs:
        one_offs[nurse_id, when][shift_id] = times
    # The run saw what is recorded under Worked. The draft keeps what its parent had there.
    records = Timeline(Staff(layout.nurse_ids), run.period.first_day, run.period.last_day).records
    recorded = {
        (row.nurse_id, row.day)
        for row in records
        if row.ward_id == run.period.ward_id and not row.is_call_out
    }
    own = run.parent.assignments.all() if run.parent and recorded else ()
    cells = [cell for cell in own if (cell.nurse_id, cell.day) in recorded]
    roles = {None, *run.ward.roles.values_list("pk", flat=True)}
    for nurse_id, row in zip(layout.nurse_ids, run.best, strict=True):
        for day, choice in enumerate(row):
            cell, plan_id = (nurse_id, layout.date(day)), layout.plan_id[choice]
            if isinstance(plan_id, str) and DayPlan.of(plan_id).role_id not in roles:
                plan_id = DayPlan.of(plan_id)._replace(role_id=None).id  # removed meanwhile
            is_kept = cell in parent.pins and layout.nearest(
                parent.plans.get(cell)
            ) == layout.choices.get(plan_id)
            if cell not in recorded:
                cells += Assignment.of_plan(
                    *cell, plan_id, pinned=is_kept, one_offs=one_offs.get(cell)
                )
    run.draft = drafts.create_draft(
        period=run.period,
        by=run.started_by,
        note=run.title,
        cells=cells,
        parent=run.parent,
        basis=run.basis,
    )
    run.save(update_fields=["draft"])
