"""Asking for a solve, and stopping one. `solving` is the worker's side."""

from collections.abc import Collection, Sequence
from datetime import date

from celery import current_app
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Period, Roster, Run, User
from scheduling.models.runs import ACTIVE, LONGEST_RUN
from scheduling.planning.problem import subproblems
from scheduling.planning.problem.compiling import compiled_for
from scheduling.planning.review.assignment_matrix import empty_matrix
from scheduling.planning.review.judging import Review, review_of
from scheduling.planning.review.suggestions import wished_choices
from scheduling.refusals import Refused, Stale
from scheduling.services.rosters import drafts, periods
from scheduling.services.rosters.editing import Cell, index_of
from scheduling.services.rosters.fingerprints import fingerprints_of
from scheduling.words import short_day
from solvers import METHODS, formats

SUGGESTION_SECONDS = 3
MOST_NURSES = 500
MOST_SUGGESTIONS = 3  # of one ward, at once
_SECONDS_PER_CELL = 1 / 170


def usual_seconds(period: Period) -> int:
    """Ten seconds for an ordinary ward, and more for a larger, longer or richer one."""
    inputs = compiled_for(period).inputs
    seconds = len(inputs.nurses) * len(inputs.days) * _SECONDS_PER_CELL
    steps = (30,) if inputs.plans.richer else (10, 30)
    return next((step for step in steps if seconds <= step), 120)


def nudge(run_id: int) -> None:
    """Tells a worker once the row is there to be seen. If the broker is down, the sweep will."""
    subproblem = "scheduling.tasks.solve_run"
    transaction.on_commit(
        lambda: current_app.send_task(subproblem, [run_id], retry=False), robust=True
    )


@transaction.atomic
def generate(
    *,
    period: Period,
    by: User | None,
    method: str = "auto",
    time_limit: float | None = None,
    close_wishes: bool = False,
    send: bool = True,
) -> Run:
    periods.begin_drafting(period=period, close=close_wishes)
    review = _blank_review(period)
    run = Run(kind=Run.Kind.GENERATE, title=_("Generated"), methods=[method])
    return _queue(run, review, subproblems.regenerating(review), by, time_limit, send=send)


@transaction.atomic
def regenerate(
    *,
    draft: Roster,
    by: User,
    nurse_ids: Collection[int] | None = None,
    days: Collection[date] | None = None,
    method: str = "auto",
    time_limit: float | None = None,
) -> Run:
    """A new draft that keeps this one's pins, and all but the chosen nurses and days."""
    drafts.lock(draft)
    review = review_of(draft)
    layout = review.compiled.inputs.layout
    if not layout.rows.keys() >= set(nurse_ids or ()):
        raise Stale(_("One of those nurses is no longer in this roster. Choose again."))
    subproblem = subproblems.regenerating(
        review,
        nurses=None if nurse_ids is None else {layout.rows[pk] for pk in nurse_ids},
        days=None if days is None else set(map(layout.day, days)),
    )
    whole = nurse_ids is None and days is None
    title = _("Regenerated from {draft}") if whole else _("Partly regenerated from {draft}")
    run = Run(
        kind=Run.Kind.GENERATE, title=title.format(draft=draft), methods=[method], parent=draft
    )
    return _queue(run, review, subproblem, by, time_limit)


@transaction.atomic
def try_aims(
    *, draft: Roster, aims: Sequence[str], by: User, time_limit: float | None = None
) -> Run:
    """A new draft from this one, as another order of aims would make it. The ward keeps its own."""
    drafts.lock(draft)
    review, title = review_of(draft, aims=aims), _("{draft} with another order of aims")
    run = Run(kind=Run.Kind.GENERATE, methods=["auto"], parent=draft, aims=list(aims))
    run.title = title.format(draft=draft)
    return _queue(run, review, subproblems.regenerating(review), by, time_limit)


@transaction.atomic
def compare(*, period: Period, by: User, methods: Sequence[str], time_limit: float) -> Run:
    review = _blank_review(period)
    run = Run(kind=Run.Kind.COMPARE, title=_("Methods compared"), methods=list(methods))
    return _queue(run, review, subproblems.regenerating(review), by, time_limit)


@transaction.atomic
def repair(*, draft: Roster, revision: int, by: User, gap_key: str = "") -> Run:
    """Looks for the fewest changes that fill one gap, or all of them."""
    drafts.lock(draft, revision=revision)
    review = review_of(draft)
    gaps = [gap for gap in review.gaps if gap_key in ("", gap.key)]
    if not gaps:
        raise Stale(_("There is no such gap any more. Reload the page."))
    title = (
        _("Fix for “{gap}”").format(gap=gaps[0].sentence) if gap_key else _("Repair of the gaps")
    )
    return _suggest(draft, review, subproblems.repairing(review, gaps), by, title)


@transaction.atomic
def why_not(*, draft: Roster, revision: int, cell: Cell, by: User) -> Run:
    """Looks for the fewest changes that grant her wish, or for the rules that forbid it."""
    drafts.lock(draft, revision=revision)
    review = review_of(draft)
    inputs, (nurse, day) = review.compiled.inputs, index_of(review, cell)
    choices = wished_choices(inputs, nurse, day)
    if not choices or inputs.is_away[nurse, day]:
        raise Refused(_("There is no wish that could be granted on that day."))
    title = _("Wish of {nurse} for {day}").format(nurse=inputs.name(nurse), day=short_day(cell[1]))
    return _suggest(draft, review, subproblems.granting(review, nurse, day, choices), by, title)


def stop(*, run: Run) -> None:
    """A worker sees the flag within a second, and keeps the best roster so far."""
    rows = Run.objects.filter(pk=run.pk)
    rows.filter(state__in=ACTIVE).update(stop_requested=True)
    rows.filter(state=Run.State.WAITING, best__isnull=True).update(
        state=Run.State.FINISHED, message=_("Stopped before it started.")
    )


def ahead_of(run: Run) -> int:
    if run.state != Run.State.WAITING:
        return 0
    return Run.objects.filter(state__in=ACTIVE, pk__lt=run.pk).count()


def _blank_review(period: Period) -> Review:
    staff = period.ward.contracts.between(period.first_day, period.last_day).count()
    if staff > MOST_NURSES:
        text = _(
            "A roster is generated for up to {most} nurses, and this has {staff}. Split the ward."
        )
        raise Refused(text.format(most=MOST_NURSES, staff=staff))
    compiled = compiled_for(period)
    if not compiled.inputs.open_shifts:
        raise Refused(_("The ward has no shifts yet. Set them up first."))
    return Review(compiled, empty_matrix(compiled.inputs))


def _suggest(
    draft: Roster, review: Review, subproblem: subproblems.Subproblem, by: User, title: str
) -> Run:
    for earlier in draft.runs.filter(kind=Run.Kind.SUGGEST, state__in=ACTIVE, started_by=by):
        stop(run=earlier)
    run = Run(kind=Run.Kind.SUGGEST, title=title[:200], methods=["auto"], parent=draft)
    return _queue(run, review, subproblem, by, SUGGESTION_SECONDS)


def _asks(run: Run) -> tuple[object, ...]:
    return run.kind, run.parent_id, run.methods, run.time_limit, run.problem


def _leave_room_for_other_wards(run: Run) -> None:
    """The queue is first come, first served, so a ward may have only so much in it."""
    own = Run.objects.filter(
        period__ward=run.period.ward_id, state__in=ACTIVE, stop_requested=False
    )
    if run.kind == Run.Kind.SUGGEST:
        if own.filter(kind=Run.Kind.SUGGEST).count() >= MOST_SUGGESTIONS:
            raise Refused(_("The ward has several searches under way. Try again in a moment."))
    elif other := own.exclude(kind=Run.Kind.SUGGEST).values_list("period", flat=True).first():
        text = _("A ward generates one roster at a time. Wait for {period} to finish, or stop it.")
        raise Refused(text.format(period=Period.objects.get(pk=other)))


def _queue(
    run: Run,
    review: Review,
    subproblem: subproblems.Subproblem,
    by: User | None,
    time_limit: float | None,
    *,
    send: bool = True,
) -> Run:
    inputs = review.compiled.inputs
    run.period = Period.objects.select_for_update(no_key=True).get(pk=inputs.period.pk)
    run.time_limit = usual_seconds(run.period) if time_limit is None else time_limit
    if unknown := set(run.methods) - set(METHODS):
        text = _("There is no method {unknown}. Choose one of {methods}.")
        raise Refused(text.format(unknown=min(unknown), methods=", ".join(METHODS)))
    if not 0 < run.total_seconds <= LONGEST_RUN:
        text = _("Choose a time above zero and up to {seconds} seconds in all.")
        raise Refused(text.format(seconds=LONGEST_RUN), field="time_limit")
    run.problem, run.layout = formats.dumps(subproblem.problem), inputs.layout.to_json()
    if send and run.kind != Run.Kind.SUGGEST:
        busy = run.period.runs.filter(state__in=ACTIVE).exclude(kind=Run.Kind.SUGGEST).first()
        if busy and not busy.stop_requested and _asks(busy) == _asks(run):
            return busy  # the button was pressed twice
        if busy:
            raise Refused(_("This period is being worked on. Wait for that to finish, or stop it."))
    if send:
        _leave_room_for_other_wards(run)
    run.started_by, run.heartbeat = by, timezone.now()
    run.parent_revision = run.parent.revision if run.parent else 0
    run.basis = fingerprints_of(inputs)
    run.start = None if subproblem.start is None else subproblem.start.tolist()
    run.save()
    if send:
        nudge(run.pk)
    return run
