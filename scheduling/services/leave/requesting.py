"""A nurse asks for leave, and a head nurse of her ward decides."""

from datetime import date, time, timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling import limits
from scheduling.models import Contract, LeaveKind, Nurse, Roster, User
from scheduling.models.audit import Area
from scheduling.models.leave import LeaveRequest
from scheduling.models.messages import Topic
from scheduling.planning.leave.balances import balances_over
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.leave import entering
from scheduling.services.locking import changing
from scheduling.services.messages import inbox
from scheduling.words import number, short_range

State = LeaveRequest.State
LONGEST_NOTE = limits.LEAVE_NOTE["max_length"]
_AFTERWARDS = timedelta(weeks=4)  # how late unplanned leave can be reported


@transaction.atomic
def ask(
    *,
    contract: Contract,
    kind: LeaveKind,
    first_day: date,
    last_day: date,
    note: str = "",
    starts: time | None = None,
    ends: time | None = None,
    is_half_day: bool = False,
) -> LeaveRequest:
    """Planning does not read requests, so this holds the nurse and not the ward."""
    nurse, ward = contract.nurse, contract.ward
    Nurse.objects.select_for_update(no_key=True).get(pk=nurse.pk)
    entering.check_dates(first_day, last_day)
    _check_she_may_ask(contract, kind, first_day, last_day)
    request = LeaveRequest(
        ward=ward, nurse=nurse, kind=kind, first_day=first_day, last_day=last_day
    )
    request.starts, request.ends, request.is_half_day = starts, ends, is_half_day
    entering.check_part(request)
    _refuse_overlap(request)
    _refuse_over_allowance(request)
    request.note = _short(note, "note")
    request.save()
    _record(request, _("Asked for {leave}"), by=nurse.user)
    _tell_heads(request, _("{nurse} asks for leave: {days}"))
    return request


@transaction.atomic
def approve(*, request: LeaveRequest, by: User, answer: str = "") -> list[Roster]:
    """Returns the ward's drafts in which she is taken off published shifts."""
    with changing(request.ward, with_nurses=[request.nurse_id]):
        _take_up(request, by=by)
        entry = request.as_leave()
        drafts = entering.save_leave(
            ward=request.ward, leave=entry, by=by, tell_her=False, is_asked=True
        )
        request.leave = entry
        _close(request, State.APPROVED, by=by, answer=answer)
    _record(request, _("Approved the request for {leave}"), by=by)
    _tell_her(request, _("Your leave is approved: {days}"))
    return drafts


@transaction.atomic
def decline(*, request: LeaveRequest, by: User, answer: str = "") -> None:
    _take_up(request, by=by)
    _close(request, State.DECLINED, by=by, answer=answer)
    _record(request, _("Declined the request for {leave}"), by=by)
    _tell_her(request, _("Your leave is declined: {days}"))


@transaction.atomic
def withdraw(*, request: LeaveRequest, by: User) -> None:
    """She can also give back approved leave, until it begins or a published roster counts on it."""
    with changing(request.ward, with_nurses=[request.nurse_id]):
        _lock(request)
        if request.state == State.WITHDRAWN:
            return  # the button was pressed twice
        if refusal := why_it_stays(request):
            raise Refused(refusal)
        entry, request.leave = request.leave, None
        _close(request, State.WITHDRAWN, by=by, answer=request.answer)
        if entry:
            entry.delete()
    _record(request, _("Withdrew the request for {leave}"), by=by)
    _tell_heads(request, _("{nurse} no longer wants leave: {days}"))


def why_it_stays(request: LeaveRequest) -> str:
    """Empty if she can withdraw it."""
    if request.is_waiting:
        return ""
    if (entry := request.leave) is None:
        return _already_decided(request)
    if entry.first_day <= request.ward.today():
        return _("This leave has begun. Ask your head nurse to change it.")
    published = Roster.objects.filter(
        is_current=True,
        records__nurse=entry.nurse_id,
        period__first_day__lte=entry.last_day,
        period__last_day__gte=entry.first_day,
    )
    if published.exists():
        return _("The roster for those days is published. Ask your head nurse to change it.")
    return ""


def _check_she_may_ask(contract: Contract, kind: LeaveKind, first: date, last: date) -> None:
    today = contract.ward.today()
    if kind.retired:
        raise Refused(_("That kind of leave is no longer offered. Choose another."), field="kind")
    if kind.is_planned and first < today:
        raise Refused(_("That day has passed. Choose today or later."), field="first_day")
    if first < today - _AFTERWARDS:
        text = _("That is over four weeks ago. Ask your head nurse to enter it.")
        raise Refused(text, field="first_day")
    for field, day in {"first_day": first, "last_day": last}.items():
        if not contract.employed_on(day):
            text = _("You are not on this ward’s staff on that day. Choose another.")
            raise Refused(text, field=field)


def _refuse_overlap(request: LeaveRequest) -> None:
    if entry := entering.in_the_way(request):
        text = _("You already have leave on {days}. Choose other dates.")
        days = short_range(entry.first_day, entry.last_day)
        raise Refused(text.format(days=days), field="first_day")
    for other in request.nurse.leave_requests.filter(state=State.WAITING):
        if other.overlaps(request):
            text = _(
                "You have already asked for {days}. Choose other dates, or withdraw that first."
            )
            raise Refused(text.format(days=_days(other)), field="first_day")


def _refuse_over_allowance(request: LeaveRequest) -> None:
    hers = request.nurse, request.kind, request.first_day, request.last_day
    for after in balances_over(*hers, asking=request):
        if after.excess and (asked := after.asked_by.get(None)):
            text = ngettext(
                "That is {amount}, and you have {left} left to ask for in {year}. "
                "Choose another kind, or speak to your head nurse.",
                "That is {amount}, and you have {left} left to ask for in {year}. "
                "Choose fewer days, or speak to your head nurse.",
                request.length,
            )
            left = number(max(asked - after.excess, 0))
            words = {"amount": after.said(asked), "left": left, "year": after.year_name}
            raise Refused(text.format(**words), field="last_day")


def _lock(request: LeaveRequest) -> None:
    request.refresh_from_db(from_queryset=LeaveRequest.objects.select_for_update(no_key=True))


def _take_up(request: LeaveRequest, *, by: User) -> None:
    _lock(request)
    if not request.is_waiting:
        raise Stale(_already_decided(request))
    others = request.ward.heads.filter(is_active=True).exclude(pk=by.pk)
    if request.nurse.user_id == by.pk and others.exists():
        raise Refused(_("This is your own request. Ask another head nurse to decide it."))


def _already_decided(request: LeaveRequest) -> str:
    texts: dict[str, str] = {
        State.APPROVED: _("{who} has already approved this request."),
        State.DECLINED: _("{who} has already declined this request."),
        State.WITHDRAWN: _("{who} has withdrawn this request."),
        State.CANCELLED: _("This leave was approved, and has since been removed."),
        State.LAPSED: _("This request has lapsed, as she will not be on the staff then."),
    }
    return texts[request.state].format(who=request.decided_by)


def _close(request: LeaveRequest, state: str, *, by: User, answer: str) -> None:
    request.answer = _short(answer, "answer")
    request.state, request.decided_by, request.decided_at = state, by, timezone.now()
    request.save()


def _short(text: str, field: str) -> str:
    if len(text) > LONGEST_NOTE:
        raise Refused(_("Keep it to {number} letters.").format(number=LONGEST_NOTE), field=field)
    return text.strip()


def _days(request: LeaveRequest) -> str:
    return ", ".join(
        filter(None, [short_range(request.first_day, request.last_day), request.clock])
    )


def _record(request: LeaveRequest, what: str, *, by: User | None) -> None:
    what = what.format(leave=request)
    audit.record(Area.LEAVE, what, ward=request.ward, nurse=request.nurse, by=by)


# Neither says the kind of leave nor quotes a note: a message can go by mail.
def _tell_heads(request: LeaveRequest, subject: str) -> None:
    inbox.tell(
        to=request.ward.heads.exclude(nurse=request.nurse),
        topic=Topic.LEAVE,
        subject=subject.replace("{days}", _days(request)),
        about=request.nurse,
        path=reverse("leave-request", args=[request.ward.slug, request.pk]),
    )


def _tell_her(request: LeaveRequest, subject: str) -> None:
    inbox.tell(
        to=[request.nurse.user],
        topic=Topic.LEAVE,
        subject=subject.format(days=_days(request)),
        text=_("There is a note with it on your leave page.") if request.answer else "",
        path=reverse("my-leave", args=[request.ward.slug]),
    )
