"""Accounts for the sample nurse's colleagues, swaps at each stage, and an open shift."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils.text import slugify

from scheduling.models import Contract, CoverLevel, Nurse, User
from scheduling.models.swaps import Cells, Swap
from scheduling.planning.swaps.offers import shortages, swaps_for
from scheduling.planning.swaps.swappable import SwappableRoster, swappable_roster
from scheduling.services.swaps import open_shifts, swapping
from scheduling.services.wards import cover
from solvers import OFF

_NOTICE = timedelta(3)  # so that nothing lapses while somebody looks around
_WITHOUT_ACCOUNT = 2


def add(users: dict[str, User]) -> None:
    if not (hers := Contract.objects.filter(nurse__user=users["nurse"]).first()):
        return
    _open_accounts(hers, password_hash=users["nurse"].password)
    period = swapping.published_period(hers.ward, hers.ward.today())
    claim = _offer_a_shift(swappable_roster(period), hers.nurse, by=users["head"])
    swappable = swappable_roster(period)
    for harmless in _swaps_of(swappable, hers):
        cells = harmless.after
        if cells.keys().isdisjoint(claim) and not swappable.effect(cells | claim).blockers:
            swapping.approve(swap=_accept(_ask(harmless)), by=users["head"])
            break
    swappable, busy = swappable_roster(period), {hers.nurse_id}
    for step in (_ask_of_her, _ask):
        if offer := next((o for o in _swaps_of(swappable, hers) if o.taker_id not in busy), None):
            step(offer)
            busy.add(offer.taker_id)
    others = hers.ward.contracts.exclude(nurse__in=busy).exclude(nurse__user=None)
    offers = (offer for other in others for offer in _swaps_of(swappable, other))
    if between_others := next((offer for offer in offers if offer.taker_id not in busy), None):
        _accept(_ask(between_others, "I have a course that day."))


def _open_accounts(hers: Contract, *, password_hash: str) -> None:
    """Each signs in with her first name, and the same password as `nurse`."""
    staff = Nurse.objects.filter(contracts__ward=hers.ward, user=None).order_by("staff_number")
    for nurse in list(staff)[:-_WITHOUT_ACCOUNT]:
        username = slugify(nurse.name.split()[0])
        nurse.user = User.objects.create(username=username, name=nurse.name, password=password_hash)
        nurse.save(update_fields=["user"])


def _swaps_of(swappable: SwappableRoster, contract: Contract) -> Iterator[Swap]:
    """Of days that she has not asked about, with colleagues who can sign in."""
    earliest, nurse = contract.ward.today() + _NOTICE, contract.nurse
    colleagues = set(Nurse.objects.exclude(user=None).values_list("pk", flat=True))
    asked = {day for swap in Swap.objects.all() for pk, day in swap.after if pk == nurse.pk}
    free = [day for day in swappable.inputs.dates if day >= earliest and day not in asked]
    for day in free:
        if swappable.is_movable(
            swappable.inputs.layout.rows[nurse.pk], swappable.inputs.layout.day(day)
        ):
            offers = swaps_for(swappable, nurse, day)
            yield from (o for o in offers if o.return_day in free and o.taker_id in colleagues)


def _ask(offer: Swap, note: str = "") -> Swap:
    contract = offer.period.ward.contracts.get(nurse=offer.giver)
    return swapping.ask(contract=contract, day=offer.day, keys=[offer.key], note=note)[0]


def _ask_of_her(offer: Swap) -> Swap:
    assert offer.return_day is not None
    turned = Swap(
        period=offer.period,
        giver=offer.taker,
        taker=offer.giver,
        day=offer.return_day,
        shift_type=offer.return_shift_type,
        return_day=offer.day,
        return_shift_type=offer.shift_type,
    )
    return _ask(turned, "It is my daughter’s school play.")


def _accept(swap: Swap) -> Swap:
    return swapping.accept(swap=swap, by=User.objects.get(nurse=swap.taker))


def _offer_a_shift(swappable: SwappableRoster, nurse: Nurse, *, by: User) -> Cells:
    """Asks for one more nurse on the last shift that she could take, and returns that cell."""
    inputs, row = swappable.inputs, swappable.inputs.layout.rows[nurse.pk]
    for demand in sorted(swappable.review.compiled.demands, key=lambda demand: -demand.day):
        need, day = demand.need, inputs.dates[demand.day]
        is_free = swappable.review.matrix.choices[row, demand.day] == OFF
        if need.who or not is_free or day < inputs.ward.today() + _NOTICE:
            continue
        claim: Cells = {(nurse.pk, day): need.shift_type_id}
        if not swappable.effect(claim).blockers:
            numbers = {"minimum": demand.least, "preferred": swappable.on_duty(demand) + 1}
            cover.add_dated_level(level=CoverLevel(need_id=need.pk, first_day=day, **numbers))
            keys = [
                short.key
                for short in shortages(swappable_roster(inputs.period))
                if short.day == day
            ]
            open_shifts.offer(ward=inputs.ward, keys=keys, by=by)
            return claim
    return {}
