from datetime import date
from functools import partial
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required
from scheduling.dated import DAY
from scheduling.forms.base import values_of
from scheduling.forms.staff import NurseForm
from scheduling.models import Contract, User, Ward
from scheduling.services.accounts import invitations
from scheduling.services.wards import staff, terms
from scheduling.timeline import Post, Staff, reach
from scheduling.timeline.hours import steps_of
from scheduling.timeline.terms import SKILL_NOTICE, post_of
from scheduling.views.accounts import own_links
from scheduling.views.accounts.joining import link_page
from scheduling.views.corrections import carefully
from scheduling.views.form_pages import confirm_page, done, form_page, posted
from scheduling.views.wards.life_events import events_of


@head_nurse_required
def listing(request: Request, ward: Ward) -> HttpResponse:
    today = ward.today()
    posts = Staff.of(ward).on(ward)
    context = {
        "rows": [
            (
                post.contract,
                post.terms.on(day),
                next((d for d in post.hours.changes if d > day), None),
            )
            for post in posts
            if post.spells[-1].last_day >= today
            for day in [post.nearest(today)]
        ],
        "left": [post.contract for post in posts if post.spells[-1].last_day < today],
        "today": today,
    }
    return render(request, "wards/staff.html", context)


@head_nurse_required
def add(request: Request, ward: Ward) -> HttpResponse:
    back = reverse("staff", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        contract = staff.save_nurse(ward=ward, by=request.user, **typed)
        to = request.path if "another" in request.POST else back
        return done(request, _("{name} is added.").format(name=contract), to)

    latest = ward.contracts.order_by("pk").last()
    hours = latest.weekly_hours if latest else 37.5
    initial = {"weekly_hours": hours, "first_day": ward.today(), "gives_cover": True}
    form = NurseForm(posted(request), ward=ward, initial=initial, is_new=True)
    return form_page(request, form, save, title=_("Add a nurse"), back=back, offer_another=True)


@head_nurse_required
def change(request: Request, contract: Contract) -> HttpResponse:
    ward, nurse = contract.ward, contract.nurse
    back = reverse("staff", args=[ward.slug])

    def save(typed: dict[str, Any]) -> HttpResponse:
        return carefully(
            request,
            partial(
                staff.save_nurse,
                ward=ward,
                by=request.user,
                contract=contract,
                is_from_shown=True,
                **typed,
            ),
            ward=ward,
            since=_first_altered(contract, typed),
            nurses=[nurse.pk],
            said=_("{name} is saved.").format(name=typed["name"]),
            back=back,
        )

    post = post_of(contract)
    shown = reach.shown_terms(post)
    initial = (
        values_of(nurse, NurseForm) | values_of(contract, NurseForm) | values_of(shown, NurseForm)
    )
    initial["skills"] = ", ".join(shown.skill_names)
    return form_page(
        request,
        NurseForm(posted(request), ward=ward, initial=initial),
        save,
        page="wards/nurse.html",
        title=str(nurse),
        back=back,
        remove=reverse("remove-nurse", args=[contract.pk]),
        **_life_of(post, request.user),
    )


def _first_altered(contract: Contract, typed: dict[str, Any]) -> date | None:
    days = [typed["grade_from"], typed["hours_from"]]
    if typed["first_day"] != contract.first_day:
        days += typed["first_day"], contract.first_day
    if typed["last_day"] != contract.last_day:
        days += (last + DAY for last in (typed["last_day"], contract.last_day) if last)
    return min(filter(None, days), default=None)


def _life_of(post: Post, by: User) -> dict[str, Any]:
    today, is_ours = post.ward.today(), not reach.has_moved_on(post, by)
    has_left = post.spells[-1].last_day < today
    now = reach.shown_terms(post) if has_left else post.terms.on(post.nearest(today))
    ends = {
        skill: last
        for skill, (_first, last) in sorted(post.person.skill_spells, key=lambda s: s[1])
        if is_ours
    }
    steps = steps_of(post)
    return {
        "contract": post.contract,
        "terms": now,
        "working_days": terms.describe("working_days", now.working_days),
        "skills": [
            (skill, last if (last := ends.get(skill)) != date.max else None)
            for skill in sorted(now.skills, key=str)
        ],
        "soon": today + SKILL_NOTICE,
        "balance": steps[-1].balance if steps else 0,
        "events": events_of(post),
        "has_left": has_left,
        "is_ours": is_ours,
        "has_other_wards": Ward.objects.exclude(pk=post.ward_id).exists(),
    }


@head_nurse_required
@require_POST
def invite(request: Request, contract: Contract) -> HttpResponse:
    post = post_of(contract)
    terms.refuse_out_of_reach(post, request.user, post.nearest(contract.ward.today()))
    token = invitations.invite(by=request.user, nurse=contract.nurse)
    title = _("Invite {name}").format(name=contract)
    page = link_page(request, token, title=title, back=reverse("staff", args=[contract.ward.slug]))
    return own_links.mark(page, by=request.user)


@head_nurse_required
def remove(request: Request, contract: Contract) -> HttpResponse:
    return confirm_page(
        request,
        lambda: staff.remove_nurse(contract=contract),
        then=reverse("staff", args=[contract.ward.slug]),
        title=_("Remove {name}?").format(name=contract),
        intro=_(
            "Their wishes, rules and draft shifts go too. "
            "For someone who is leaving, set an end date instead."
        ),
    )
