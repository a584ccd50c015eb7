"""Two wards with one head nurse, and what each part of the product says of them."""

from collections import Counter
from datetime import date

from django.test import Client
from django.urls import reverse
from icalendar import Calendar

from scheduling.files.calendar import feed
from scheduling.models import Nurse, Roster, Ward
from scheduling.planning.review.standing import snapshot_of
from scheduling.services.accounts import users
from scheduling.timeline import Staff
from scheduling.timeline.hours import Hours
from tests import cast
from tests.billing import pay
from tests.timeline.model import RATES

WARDS = "Ash", "Oak"
BILLED = date(2027, 1, 1), date(2027, 4, 30)


class Site:
    def __init__(self):
        users.found_hospital(name="Test Hospital")
        self.by, self.clients = cast.account("head", is_administrator=True), {}
        for name in WARDS:
            cast.ward(name, self.by)
        for grade, hourly in RATES.items():
            pay.rate(hourly, grade=grade)
        pay.terms(overtime="fixed")

    @property
    def wards(self):
        """Read afresh, as by each request."""
        return {ward.name: ward for ward in Ward.objects.all()}

    def contract(self, nurse, ward):
        return self.wards[ward].contracts.get(nurse__name=nurse)

    def version(self, ward, first):
        current = Roster.objects.filter(is_current=True, period__first_day=first)
        return current.get(period__ward__name=ward)

    def grid(self):
        found = {}
        for version in Roster.objects.filter(is_current=True):
            shown, _broken = snapshot_of(version)
            for record, row in zip(shown.records, shown.worked_ids, strict=True):
                for day, pk in zip(version.period.dates, row, strict=True):
                    if pk:
                        place = record.nurse.name, version.ward.name, day
                        found[place] = shown.stored["shifts"][str(pk)]["code"]
        return found

    def page(self, name):
        nurse = Nurse.objects.get(name=name)
        client, hers = Client(), max(nurse.contracts.all(), key=lambda c: c.last_day or date.max)
        if hers.last_day and hers.last_day < hers.ward.today():
            return None  # A leaver has no pages.
        client.force_login(nurse.user)
        page = client.get(reverse("my-shifts", args=[hers.ward.slug]))
        shifts = [*page.context["soon"], *page.context["later"]]
        return [(s.ward.name, s.duty.day, s.times) for s in shifts if not s.is_away]

    def feed(self, name):
        ward = self.wards[WARDS[0]]
        calendar = Calendar.from_ical(feed(Nurse.objects.get(name=name), namespace=ward.stamp))
        return [(e["location"], e.start, e.end) for e in calendar.walk("vevent")]

    def accounts(self):
        """By nurse, ward and the period's last day."""
        return {
            (hours.staff.people[pk].nurse.name, name, account.version.last_day): account[1:]
            for name, ward in self.wards.items()
            for hours in [Hours(ward, Staff.of(ward))]
            for (_period, pk), account in hours.accounts.items()
        }

    def balance(self, nurse, ward):
        contract = self.contract(nurse, ward)
        return Hours(contract.ward, Staff([contract.nurse_id])).balances().get(contract.nurse_id, 0)

    def bill(self):
        """By nurse, ward, day and measure, with later months' adjustments added in."""
        sums = Counter()
        for line in pay.lines(*BILLED):
            for measure in "minutes", "leave_minutes", "amount":
                sums[line.name, line.ward_name, line.worked_on, measure] += getattr(line, measure)
        return {key: value for key, value in sums.items() if value}

    def answers(self):
        return self.accounts(), self.bill(), self.grid()
