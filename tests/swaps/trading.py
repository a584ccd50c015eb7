"""Short ways to ask for swaps and open shifts. Days are those of February 2027, from Monday 1."""

from datetime import date

from scheduling.planning.swaps.offers import shortages, swaps_for
from scheduling.planning.swaps.swappable import swappable_roster
from scheduling.services.rosters import publishing
from scheduling.services.swaps import open_shifts, swapping
from tests import cast


def feb(day):
    return date(2027, 2, day)


def _offers(contract, day):
    swappable = swappable_roster(swapping.published_period(contract.ward, feb(day)))
    return swaps_for(swappable, contract.nurse, feb(day))


def offered(contract, day):
    """As "Bea 3" for a swap with her 3rd, and as "Bea" for a give-away."""
    return [_named(offer) for offer in _offers(contract, day)]


def _named(offer):
    return f"{offer.taker} {offer.return_day.day}" if offer.return_day else offer.taker.name


def key(contract, day, named):
    return next(offer.key for offer in _offers(contract, day) if _named(offer) == named)


def ask(contract, day, named, **more):
    return swapping.ask(contract=contract, day=feb(day), keys=[key(contract, day, named)], **more)[
        0
    ]


def accept(swap):
    return swapping.accept(swap=swap, by=swap.taker.user)


def agreed(contract, day, named):
    return accept(ask(contract, day, named))


def done(contract, day, named):
    return swapping.approve(swap=agreed(contract, day, named), by=cast.head_of(contract.ward))


def offer(period, day):
    """Opens whatever is short on that day."""
    keys = [short.key for short in shortages(swappable_roster(period)) if short.day == feb(day)]
    return list(open_shifts.offer(ward=period.ward, keys=keys, by=cast.head_of(period.ward)))


def claim(open_shift, contract):
    return open_shifts.claim(open_shift=open_shift, by=contract.nurse.user)


def rows(period):
    return cast.rows_of(publishing.current_version(period))


def state(swap):
    swap.refresh_from_db()
    return f"{swap.state} {swap.lapse}".strip()


def told(user):
    """Subjects about swaps and open shifts, oldest first."""
    inbox = user.inbox.filter(topic__in=["swap", "open shift"]).order_by("pk")
    return [message.subject.replace("{nurse}", str(message.about)) for message in inbox]
