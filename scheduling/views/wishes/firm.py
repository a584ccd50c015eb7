"""Choosing which of a nurse's wishes are firm."""

from typing import Any

from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.access import Request
from scheduling.forms.wishes import FirmForm
from scheduling.planning.wishes.answers import free_days
from scheduling.planning.wishes.rankings import choice_names, describe
from scheduling.services.wishes import wishing
from scheduling.views.form_pages import done, form_page, posted
from scheduling.views.wishes.editor import WishEditor
from scheduling.words import short_day


def choose(request: Request, editor: WishEditor) -> HttpResponse:
    contract, ward, back = editor.contract, editor.period.ward, editor.url("wish-calendar")
    names = choice_names(ward.shift_types.all())
    rows = contract.wishes.filter(day__in=free_days(contract, editor.period)).order_by("day")
    hers = {row.day: row for row in rows if row.day}
    wishes = {
        day: f"{short_day(day)}: {describe(row.ranking, names, left_out=False)}"
        for day, row in hers.items()
    }

    def save(typed: dict[str, Any]) -> HttpResponse:
        wishing.set_firm(firm={day: day in typed["days"] for day in hers}, **editor._asdict())
        return done(request, _("Saved."), back)

    intro = _("A firm wish gives way only to musts and minimum cover.")
    if not hers:
        intro = _("Give some days a wish first.")
    elif not editor.by_head:
        text = ngettext("You can choose one.", "You can choose {number}.", ward.firm_allowance)
        intro += " " + text.format(number=ward.firm_allowance)
    initial = {"days": [str(day) for day, row in hers.items() if row.firm]}
    title = (
        _("Firm wishes of {nurse}").format(nurse=contract) if editor.by_head else _("Firm wishes")
    )
    form = FirmForm(posted(request), wishes=wishes, initial=initial)
    return form_page(request, form, save, title=title, intro=intro, back=back)
