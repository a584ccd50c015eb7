"""Packs of rules from law and advice, and the report on what was really worked."""

from datetime import timedelta
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.access import Request, head_nurse_required
from scheduling.dated import DAY
from scheduling.forms.rules import DatesForm, PackForm
from scheduling.forms.wards import explained
from scheduling.models import Ward
from scheduling.planning.review import compliance
from scheduling.planning.rules.packs import PACKS
from scheduling.planning.rules.wording import Wording
from scheduling.services.wards import packs
from scheduling.views.form_pages import done, form_page, posted
from scheduling.words import all_of


@head_nurse_required
def pack(request: Request, ward: Ward, key: str) -> HttpResponse:
    if key not in PACKS:
        raise Http404
    back, wording, offers = (
        reverse("rules", args=[ward.slug]),
        Wording(ward),
        packs.offers(ward, PACKS[key]),
    )

    def save(typed: dict[str, Any]) -> HttpResponse:
        packs.take_up(ward=ward, pack=PACKS[key], **typed)
        return done(
            request, _("The rules are added. Open one to change it, or to add an opt-out."), back
        )

    def hint(offer: packs.Offer) -> str:
        if offer.is_taken:
            return _("{clause}. The ward has it already.").format(clause=offer.rule.clause)
        text = _("{clause}. It would rule out {shifts}.") if offer.barred else "{clause}"
        return text.format(clause=offer.rule.clause, shifts=all_of(offer.barred))

    choices = [
        (n, explained(wording.what(offer.rule), hint(offer))) for n, offer in enumerate(offers)
    ]
    ticked = [n for n, offer in enumerate(offers) if not (offer.is_taken or offer.barred)]
    intro = _(
        "Each is added as a “{strength}”. A pack is a starting point, and not legal advice: "
        "check it against your own law and agreements."
    )
    return form_page(
        request,
        PackForm(posted(request), choices=choices, initial={"only": ticked}),
        save,
        title=PACKS[key].title,
        intro=intro.format(strength=PACKS[key].strength.label),
        button=_("Add these rules"),
        back=back,
    )


@head_nurse_required
def report(request: Request, ward: Ward) -> HttpResponse:
    today = ward.today()
    asked = request.GET or {"first": today - timedelta(weeks=4), "last": today - DAY}
    form = DatesForm(asked, today=today, longest=compliance.LONGEST)
    verdicts = compliance.verdicts(ward, **form.cleaned_data) if form.is_valid() else None
    context = {
        "form": form,
        "verdicts": verdicts and sorted(verdicts, key=lambda verdict: -len(verdict.breaches)),
        "total": sum(len(verdict.breaches) for verdict in verdicts or ()),
    }
    return render(request, "wards/compliance.html", context)
