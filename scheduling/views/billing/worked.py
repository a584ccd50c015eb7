"""The head nurse records what really happened."""

from datetime import date
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required, sees_cost
from scheduling.billing.days import teams_on
from scheduling.billing.facts import currency
from scheduling.billing.months import month_end, month_of
from scheduling.dated import DAY
from scheduling.forms.base import values_of
from scheduling.forms.billing import DayForm
from scheduling.forms.worked import AttendanceForm, BookingForm, CallOutForm
from scheduling.models import Nurse, Ward
from scheduling.models.billing import ClosedMonth
from scheduling.models.wards import ShiftTimes
from scheduling.models.worked import Attendance, Booking, TimedShift
from scheduling.services.billing import worked
from scheduling.timeline import Timeline
from scheduling.views.form_pages import confirm_page, done, form_page, posted
from scheduling.words import short_day

_TIMES = "starts", "ends", "break_minutes"

_MOST_SLOTS = 100


def asked_day(request: Request, ward: Ward) -> date:
    form = DayForm(request.GET)
    day: date = form.cleaned_data["day"] if form.is_valid() else ward.today()
    return day


def _day_url(ward: Ward, day: date) -> str:
    return f"{reverse('worked', args=[ward.slug])}?day={day}"


def _closed_note(day: date) -> str:
    month = ClosedMonth.objects.filter(first_day=month_of(day)).defer("basis").first()
    text = _("{month} is closed, so a change is billed as an adjustment in the next open month.")
    return text.format(month=month) if month else ""


def _differences(row: TimedShift, usual: ShiftTimes) -> dict[str, Any]:
    """The form shows only what was not as usual."""
    starts, ends = (moment.astimezone(row.ward.zone_on(row.day)).time() for moment in row.times[:2])
    usual_break = worked.break_within(usual, row.starts_at, row.ends_at)
    return {
        "starts": starts if row.starts_at != usual.starts_at else None,
        "ends": ends if row.ends_at != usual.ends_at else None,
        "break_minutes": row.break_minutes if row.break_minutes != usual_break else None,
    }


@head_nurse_required
def day_page(request: Request, ward: Ward) -> HttpResponse:
    day = asked_day(request, ward)
    timezone.activate(ward.zone_on(day))  # until the guard's own `override` ends
    teams, others = teams_on(ward, day)
    month = {"ward": ward, "day__range": (month_of(day), month_end(day))}
    recorded = [
        *Attendance.objects.filter(**month).select_related("nurse", "shift_type", "ward"),
        *Booking.objects.filter(**month).select_related("shift_type", "ward"),
    ]
    context = {
        "form": DayForm(request.GET if "day" in request.GET else {"day": day}),
        "day": day,
        "before": day - DAY,
        "after": day + DAY,
        "teams": teams,
        "others": others,
        "recorded": sorted(recorded, key=lambda row: row.starts_at, reverse=True),
        "closed_note": _closed_note(day),
        "currency": currency(),
        "sees_cost": sees_cost(request.user),
    }
    return render(request, "billing/worked.html", context)


def _warn_of_her_other_duty(request: Request, ward: Ward, nurse: Nurse, day: date) -> None:
    timeline = Timeline.of(nurse.pk, day, day)
    text = _("{nurse} still has {shift} that day. If she will not do it, record that too.")
    for duty in timeline.duties_on(ward):
        if not (duty.record or duty.void):
            shift = timeline.staff.shift_types[duty.shift_type_id]
            messages.warning(request, text.format(nurse=nurse, shift=shift))


def _asked_slot(request: Request) -> int:
    return next((slot for slot in range(_MOST_SLOTS) if str(slot) == request.GET.get("slot")), 0)


def _asked_nurse(request: Request, ward: Ward) -> Nurse | None:
    staff = Nurse.objects.filter(contracts__ward=ward)
    return next((nurse for nurse in staff if str(nurse.pk) == request.GET.get("nurse")), None)


@head_nurse_required
def record(request: Request, ward: Ward) -> HttpResponse:
    day, nurse = asked_day(request, ward), _asked_nurse(request, ward)
    slot = min(_asked_slot(request), 1)
    back = _day_url(ward, day)
    if nurse is None:
        return redirect(back)

    def save(typed: dict[str, Any]) -> HttpResponse:
        if worked.record(ward=ward, nurse=nurse, day=day, slot=slot, **typed).outcome != "worked":
            _warn_of_her_other_duty(request, ward, nurse, day)
        return done(request, _("Recorded for {nurse}.").format(nurse=nurse), back)

    row = Attendance.objects.filter(ward=ward, nurse=nurse, day=day, slot=slot).first()
    rostered = worked.planned(ward, nurse, day, slot)
    initial: dict[str, Any] = {"outcome": "worked", "shift_type": rostered and rostered[0]}
    if row:
        usual = worked.usual_times(rostered, row.shift_type, day)
        initial = values_of(row, AttendanceForm) | _differences(row, usual)
    forgetting = reverse("forget-worked", args=[ward.slug])
    intro = _("No shift is published for this day.")
    if rostered:
        starts, ends = (moment.astimezone(ward.zone_on(day)) for moment in rostered[1][:2])
        intro = _("Rostered: {0}, {1:%H:%M}–{2:%H:%M}.").format(rostered[0], starts, ends)
    return form_page(
        request,
        AttendanceForm(posted(request), ward=ward, initial=initial),
        save,
        title=f"{nurse}, {short_day(day)} {day.year}",
        intro=f"{intro} {_closed_note(day)}",
        back=back,
        remove=row and f"{forgetting}?nurse={nurse.pk}&day={day}" + f"&slot={slot}" * slot,
    )


@head_nurse_required
def call_out(request: Request, ward: Ward) -> HttpResponse:
    day, nurse = asked_day(request, ward), _asked_nurse(request, ward)
    back = _day_url(ward, day)
    if nurse is None:
        return redirect(back)

    def save(typed: dict[str, Any]) -> HttpResponse:
        worked.record_call_out(ward=ward, nurse=nurse, day=day, **typed)
        return done(request, _("Recorded for {nurse}.").format(nurse=nurse), back)

    title = _("A call-out of {nurse}, on call from {day}").format(nurse=nurse, day=short_day(day))
    intro = f"{_('It counts as work, and her rest starts again when it ends.')} {_closed_note(day)}"
    return form_page(
        request, CallOutForm(posted(request)), save, title=title, intro=intro, back=back
    )


@head_nurse_required
def forget(request: Request, ward: Ward) -> HttpResponse:
    day, nurse = asked_day(request, ward), _asked_nurse(request, ward)
    if nurse is None:
        return redirect(_day_url(ward, day))
    text = _("{nurse} will be billed as rostered on {day}.")
    return confirm_page(
        request,
        lambda: worked.forget(ward=ward, nurse=nurse, day=day, slot=_asked_slot(request)),
        then=_day_url(ward, day),
        title=_("Remove this record?"),
        intro=f"{text.format(nurse=nurse, day=short_day(day))} {_closed_note(day)}",
    )


@head_nurse_required
def booking(request: Request, ward: Ward, booking_id: int | None = None) -> HttpResponse:
    if booking_id is None:
        row = Booking(ward=ward, day=asked_day(request, ward))
        initial: dict[str, Any] = {"day": row.day}
    else:
        row = get_object_or_404(Booking, ward=ward, pk=booking_id)
        initial = values_of(row, BookingForm) | _differences(row, row.shift_type.on(row.day))
    form = BookingForm(posted(request), ward=ward, initial=initial, is_new=not row.pk)
    if row.pk and not sees_cost(request.user):
        del form.initial["hourly"]
        form.fields["hourly"].required = False
        form.fields["hourly"].help_text = _("Leave it empty to keep the rate that was entered.")

    def save(typed: dict[str, Any]) -> HttpResponse:
        typed["hourly"] = typed["hourly"] or row.hourly
        for name in typed.keys() - _TIMES:
            setattr(row, name, typed[name])
        worked.save_booking(booking=row, **{name: typed[name] for name in _TIMES})
        return done(request, _("Recorded for {nurse}.").format(nurse=row), _day_url(ward, row.day))

    intro = _("If this covers a rostered nurse, also record that the nurse did not work.")
    return form_page(
        request,
        form,
        save,
        title=_("Bank or agency cover"),
        intro=f"{intro} {_closed_note(row.day)}",
        back=_day_url(ward, row.day),
        remove=row.pk and reverse("remove-booking", args=[ward.slug, row.pk]),
    )


@head_nurse_required
def remove_booking(request: Request, ward: Ward, booking_id: int) -> HttpResponse:
    row = get_object_or_404(Booking, ward=ward, pk=booking_id)
    return confirm_page(
        request,
        lambda: worked.remove_booking(booking=row),
        then=_day_url(ward, row.day),
        title=_("Remove this cover?"),
        intro=f"{row}: {row.shift_type}, {short_day(row.day)}. {_closed_note(row.day)}",
    )
