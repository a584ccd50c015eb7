from datetime import date, time
from decimal import Decimal

from django.urls import reverse

from scheduling.models.rates import PayTerms, Premium
from scheduling.models.worked import Booking
from scheduling.services.billing import rates, worked
from tests import cast
from tests.views.roles import NURSES

ACCESS = [
    (
        {"administrator"},
        """hours billing billing-months close-month rates currency cost-centres
        add-rate change-rate remove-rate add-premium change-premium remove-premium
        add-terms change-terms remove-terms""",
    ),
    (
        {"head"},
        "worked record-worked forget-worked add-booking change-booking remove-booking draft-cost",
    ),
    (NURSES, "my-hours"),
]


def furnish(world, named):
    ward, day = world.ward, cast.FEBRUARY
    booking = Booking(ward=ward, day=day, shift_type=cast.shift(ward, "N"), source="bank")
    booking.name, booking.hourly = named("Bank"), Decimal(30)
    world.pay = {
        "rate": rates.save_rate(grade=named("G"), first_day=date(2027, 1, 1), hourly=Decimal(20)),
        "premium": rates.save_premium(premium=Premium(name=named("Extra"), percent=Decimal(5))),
        "terms": rates.save_terms(terms=PayTerms(first_day=day)),
        "booking": worked.save_booking(booking=booking),
    }
    rates.set_cost_centres(centres={ward: named("C")})
    nurse = world.cat.nurse
    worked.record(ward=ward, nurse=nurse, day=day, outcome="worked", ends=time(22), note=named("N"))


def url(world, name):
    action, _dash, thing = name.partition("-")
    slug, day = world.ward.slug, f"day={cast.FEBRUARY}"
    if action in ("change", "remove") and thing in world.pay:
        return reverse(name, args=[slug] * (thing == "booking") + [world.pay[thing].pk])
    if name in ("worked", "record-worked", "forget-worked", "my-hours"):
        return f"{reverse(name, args=[slug])}?{day}&nurse={world.cat.nurse_id}"
    return {
        "billing": f"{reverse('billing')}?first=2027-02-01&last=2027-02-28&by=shift",
        "close-month": reverse("close-month", args=[2027, 1]),
    }.get(name)
