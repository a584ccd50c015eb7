from datetime import timedelta

from django.urls import reverse

from scheduling.planning.swaps.offers import shortages, swaps_for
from scheduling.planning.swaps.swappable import swappable_roster
from scheduling.services.swaps import open_shifts, swapping
from tests.cast import FEBRUARY
from tests.views.roles import NURSES

ACCESS = [
    (NURSES, "my-swaps swap-shift accept-swap decline-swap withdraw-swap claim-shift"),
    ({"head"}, "swaps approve-swap refuse-swap offer-shifts take-back-shift keep-swaps"),
]
TUESDAY, SATURDAY = FEBRUARY + timedelta(1), FEBRUARY + timedelta(5)


def furnish(world, named):
    """Ann offers Bea her Tuesday, and Saturday's Early is open."""
    swappable = swappable_roster(world.live)
    offers = swaps_for(swappable, world.ann.nurse, TUESDAY)
    keys = [o.key for o in offers if o.taker == world.bea.nurse and not o.return_day]
    [world.swap] = swapping.ask(contract=world.ann, day=TUESDAY, keys=keys, note=named("Note"))
    keys = [shortage.key for shortage in shortages(swappable) if shortage.day == SATURDAY]
    [world.open_shift] = open_shifts.offer(ward=world.ward, keys=keys, by=world.head)


def url(world, name):
    if name == "swap-shift":
        return reverse(name, args=[world.ward.slug, TUESDAY])
    if name in ("claim-shift", "take-back-shift"):
        return reverse(name, args=[world.ward.slug, world.open_shift.pk])
    if name.endswith("-swap"):
        return reverse(name, args=[world.ward.slug, world.swap.pk])
    return None
