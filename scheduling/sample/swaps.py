"""Accounts for the sample nurse's colleagues, swaps at each stage, and an open shift."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils.text import slugify

from scheduling.models import Contract, Nurse, User
from scheduling.models.swaps import Swap
from scheduling.planning.board import Board, boards_of
from scheduling.planning.offers import shortages, swaps_for
from scheduling.services import open_shifts, swaps

_NOTICE = timedelta(3)  # so that nothing lapses while somebody looks around
_WITHOUT_ACCOUNT = 2


def add(users: dict[str, User]) -> None:
    if not (hers := Contract.objects.filter(nurse__user=users["nurse"]).first()):
        return
    _open_accounts(hers, password_hash=users["nurse"].password)
    board = boards_of(hers.ward)[0]
    _offer_a_shift(board, hers.nurse, by=users["head"])
    taken = set()
    for step, offer in zip((_asked_of_her, _asked_by_her), _swaps_of(board, hers), strict=False):
        step(offer)
        taken |= {offer.giver_id, offer.taker_id}
    others = hers.ward.contracts.exclude(nurse__in=taken).exclude(nurse__user=None)
    offers = (offer for other in others for offer in _swaps_of(board, other))
    if between_others := next((offer for offer in offers if offer.taker_id not in taken), None):
        swap = _ask(between_others, "I have a course that day.")
        assert swap.taker.user is not None
        swaps.accept(swap=swap, by=swap.taker.user)


def _open_accounts(hers: Contract, *, password_hash: str) -> None:
    """Each signs in with her first name, and the same password as `nurse`."""
    staff = Nurse.objects.filter(contracts__ward=hers.ward, user=None).order_by("staff_number")
    for nurse in list(staff)[:-_WITHOUT_ACCOUNT]:
        username = slugify(nurse.name.split()[0])
        nurse.user = User.objects.create(username=username, name=nurse.name, password=password_hash)
        nurse.save(update_fields=["user"])


def _swaps_of(board: Board, contract: Contract) -> Iterator[Swap]:
    """At most one for each of her shifts, each with another colleague who can sign in."""
    earliest = contract.ward.today() + _NOTICE
    colleagues = set(
        contract.ward.contracts.exclude(nurse__user=None).values_list("nurse", flat=True)
    )
    row = board.plan.layout.rows[contract.nurse_id]
    for column, day in enumerate(board.plan.dates):
        if day >= earliest and board.is_movable(row, column):
            for offer in swaps_for(board, contract.nurse, day):
                if (
                    offer.return_day
                    and offer.return_day >= earliest
                    and offer.taker_id in colleagues
                ):
                    colleagues.remove(offer.taker_id)
                    yield offer
                    break


def _asked_by_her(offer: Swap) -> None:
    _ask(offer, "")


def _asked_of_her(offer: Swap) -> None:
    assert offer.giver and offer.return_day and offer.return_shift_type  # noqa: PT018
    turned = Swap(period=offer.period, giver=offer.taker, taker=offer.giver)
    turned.day, turned.shift_type = offer.return_day, offer.return_shift_type
    turned.return_day, turned.return_shift_type = offer.day, offer.shift_type
    _ask(turned, "It is my daughter’s school play.")


def _ask(offer: Swap, note: str) -> Swap:
    contract = Contract.objects.get(ward=offer.period.ward, nurse=offer.giver_id)
    return swaps.ask(contract=contract, day=offer.day, keys=[offer.key], note=note)[0]


def _offer_a_shift(board: Board, nurse: Nurse, *, by: User) -> None:
    """The latest short shift that she could take."""
    ward = board.version.ward
    for short in reversed(shortages(board)):
        row, day = board.plan.layout.rows[nurse.pk], board.plan.layout.day(short.day)
        is_free = not (board.shift_of(row, day) or board.plan.is_away[row, day] or short.need.who)
        if is_free and not board.effect({(nurse.pk, short.day): short.shift.pk}).blockers:
            open_shifts.offer(ward=ward, keys=[short.key], by=by)
            return
