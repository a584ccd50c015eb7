"""The head nurse offers gaps as open shifts, and takes them back."""

from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from scheduling.access import Request, head_nurse_required
from scheduling.models import Ward
from scheduling.services.swaps import open_shifts
from scheduling.views.swaps.answers import answer, open_shift_on


@head_nurse_required
@require_POST
def offer(request: Request, ward: Ward) -> HttpResponse:
    def act() -> str:
        keys = request.POST.get("shortages", "").split()
        asked = open_shifts.offer(ward=ward, keys=keys, by=request.user)
        if not (told := len({nurse for nurses in asked.values() for nurse in nurses})):
            return _("On offer, but nobody may take it as the roster stands.")
        text = ngettext(
            "On offer. The one nurse who may take it is told.",
            "On offer. The {number} nurses who may take it are told.",
            told,
        )
        return text.format(number=told)

    return answer(request, act, "swaps", ward)


@head_nurse_required
@require_POST
def take_back(request: Request, ward: Ward, open_shift_id: int) -> HttpResponse:
    open_shift = open_shift_on(ward, open_shift_id)

    def act() -> str:
        open_shifts.take_back(open_shift=open_shift, by=request.user)
        return _("{shift} is no longer on offer.").format(shift=open_shift)

    return answer(request, act, "swaps", ward)
