"""A nurse asks, her colleague accepts, the ward approves, and the swap is a new version.

`accept` and `approve` judge it again. If it can no longer be done it lapses, which is a result
and not a refusal: read `swap.state` afterwards.
"""

from collections.abc import Collection
from datetime import date

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Contract, Nurse, Period, Roster, User, Ward
from scheduling.models.audit import Area
from scheduling.models.swaps import Lapse, Swap
from scheduling.planning.review.judging import review_of
from scheduling.planning.swaps.offers import swaps_for
from scheduling.planning.swaps.swappable import SwappableRoster, swappable_roster
from scheduling.planning.swaps.undoing import swaps_undone
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.locking import holding
from scheduling.services.rosters import drafts, editing, publishing
from scheduling.services.swaps import news
from scheduling.words import short_day

State = Swap.State
MOST_ASKED = 10  # for one shift at a time


def published_period(ward: Ward, day: date) -> Period:
    periods = ward.periods.filter(first_day__lte=day, last_day__gte=day)
    if period := periods.filter(state=Period.State.PUBLISHED).first():
        return period
    text = _("No roster is published for {day}. Choose one of your coming shifts.")
    raise Refused(text.format(day=short_day(day)))


def asked_for(contract: Contract, day: date) -> list[Swap]:
    hers = Swap.objects.filter(period__ward=contract.ward, giver=contract.nurse, day=day)
    return list(hers.live().shown())


def ask(*, contract: Contract, day: date, keys: Collection[str], note: str = "") -> list[Swap]:
    """`keys` are those of offers for her shift. The first to go through ends the others."""
    with holding(contract.ward):
        swappable = swappable_roster(published_period(contract.ward, day))
        offers = {offer.key: offer for offer in swaps_for(swappable, contract.nurse, day)}
        if not offers.keys() >= set(keys):
            text = _("One of those is no longer possible. Choose from the ones shown now.")
            raise Stale(text, field="offers")
        already = {swap.key for swap in asked_for(contract, day)}
        if len(already.union(keys)) > MOST_ASKED:
            text = _(
                "You can have {number} requests for one shift. Choose fewer, or withdraw some."
            )
            raise Refused(text.format(number=MOST_ASKED), field="offers")
        made = [offer for key, offer in offers.items() if key in keys and key not in already]
        for swap in made:
            swap.note, swap.taker = note, Nurse.objects.get(pk=swap.taker_id)
            news.move(swap, State.ASKED, by=contract.nurse.user)
    return made


def accept(*, swap: Swap, by: User) -> Swap:
    with publishing.changing_with_staff(swap.period.ward):
        _read_afresh(swap)
        if swap.taker.user != by:
            raise Refused(_("Only the colleague who was asked can accept this."))
        if swap.state != State.ASKED:
            raise Stale(_("You have accepted this already. It is waiting for approval."))
        agree(swap, swappable_roster(swap.period), by=by)
    return swap


def agree(swap: Swap, swappable: SwappableRoster, *, by: User) -> None:
    """The nurses want it. Call it inside `publishing.changing_with_staff`."""
    if Ward.objects.filter(pk=swap.period.ward_id, approves_legal_swaps=True).exists():
        _carry_out(swap, swappable, approver=None)
    elif why := swappable.lapses([swap])[0]:
        news.lapse(swap, why)
    else:
        news.move(swap, State.AGREED, by=by)


def decline(*, swap: Swap, by: User) -> Swap:
    """She may also change her mind while it waits for approval."""
    with holding(swap.period.ward):
        _read_afresh(swap)
        if swap.giver is None or swap.taker.user != by:
            raise Refused(_("Only the colleague who was asked can decline this."))
        news.move(swap, State.DECLINED, by=by)
    return swap


def withdraw(*, swap: Swap, by: User) -> Swap:
    with holding(swap.period.ward):
        _read_afresh(swap)
        if (swap.giver or swap.taker).user != by:
            raise Refused(_("Only the nurse who asked for this can withdraw it."))
        news.move(swap, State.WITHDRAWN, by=by)
    return swap


def approve(*, swap: Swap, by: User) -> Swap:
    """For a colleague who cannot sign in, approving also says that she has agreed."""
    ward = swap.period.ward
    with publishing.changing_with_staff(ward):
        _read_afresh(swap)
        if swap.state == State.ASKED and swap.taker_signs_in:
            text = _("{nurse} has not accepted yet. You can approve it once she has.")
            raise Refused(text.format(nurse=swap.taker))
        is_her_own = by in (swap.taker.user, swap.giver and swap.giver.user)
        if is_her_own and Ward.objects.filter(pk=ward.pk, needs_approval=True).exists():
            raise Refused(_("This changes your own shifts, so another head nurse must approve it."))
        _carry_out(swap, swappable_roster(swap.period), approver=by)
    return swap


def refuse(*, swap: Swap, by: User, reason: str = "") -> Swap:
    with holding(swap.period.ward):
        _read_afresh(swap)
        swap.decided_by, swap.reason = by, reason
        news.move(swap, State.REFUSED, by=by)
        _audit(_("Did not approve: {swap}"), swap, by)
    return swap


def keep_in_draft(*, draft: Roster, by: User, revision: int | None = None) -> None:
    """Brings in the swaps made since the draft was begun, as one edit."""
    with transaction.atomic():
        drafts.lock(draft, revision=revision)
        undone = swaps_undone(draft, review_of(draft))
        cells = {cell: shift for cells in undone.values() for cell, shift in cells.items()}
        summary = _("Brought in the swaps made since")
        editing.set_each(draft=draft, revision=draft.revision, shifts=cells, summary=summary, by=by)


def _read_afresh(swap: Swap) -> None:
    period = swap.period
    swap.refresh_from_db(from_queryset=Swap.objects.shown())
    swap.period = period
    if not swap.is_live:
        text = _("This request is no longer open. {state}. {why}")
        raise Stale(
            text.format(state=swap.get_state_display(), why=swap.get_lapse_display()).strip()
        )


def _carry_out(swap: Swap, swappable: SwappableRoster, *, approver: User | None) -> None:
    why = swappable.lapses([swap])[0]
    # Offers are screened for speed. What is published is also judged whole, as a draft is.
    if why or swappable.effect(swap.after).blockers:
        news.lapse(swap, why or Lapse.ILLEGAL)
        return
    swap.decided_by = approver
    swap.version = drafts.create_draft(
        period=swap.period, by=approver, note=str(swap), parent=swappable.version
    )
    news.move(swap, State.DONE, by=approver)
    _audit(
        _("Approved: {swap}") if approver else _("Approved automatically: {swap}"), swap, approver
    )
    publishing.publish_swap(
        draft=swap.version,
        review=swappable.to_publish(swap),
        by=approver,
        replacing=swappable.version,
    )


def _audit(what: str, swap: Swap, by: User | None) -> None:
    for nurse in filter(None, (swap.giver, swap.taker)):
        audit.record(
            Area.ROSTERS, what.format(swap=swap), ward=swap.period.ward, nurse=nurse, by=by
        )
