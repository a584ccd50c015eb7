from datetime import date
from decimal import Decimal

from django.urls import reverse

from scheduling.services.wards import hours_balance, terms

ACCESS = [
    (
        {"head"},
        """change-hours promote set-skill end-contract take-back move-nurse cancel-change
        remove-spell hours-balance remove-adjustment withdraw-period repair-version leave-year""",
    ),
]
_LATER = date(2027, 6, 7)


def furnish(world, named):
    hers = {"contract": world.cat, "by": world.head}
    terms.change(**hers, since=_LATER, weekly_hours=Decimal(30), group=named("Q"))
    world.adjustment = hours_balance.adjust(**hers, hours=Decimal(2), reason=named("Course"))


def url(world, name):
    arguments = {
        "cancel-change": [world.cat.pk, _LATER],
        "remove-adjustment": [world.cat.pk, world.adjustment.pk],
        "withdraw-period": [world.live.pk],
    }
    return reverse(name, args=arguments[name]) if name in arguments else None
