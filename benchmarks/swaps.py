"""Swapping on the sample ward `large`: 120 nurses, 8 shifts, 6 weeks.

Times are the server's: Django's test client, with no network and no browser.
Usage: python -m benchmarks.swaps
"""

import benchmarks.scratch  # noqa: F401

# isort: split
import gc
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from statistics import median

from django.test import Client
from django.urls import reverse

from benchmarks.wards import heading, row
from scheduling.models import User, Ward
from scheduling.planning.swaps.offers import swaps_for
from scheduling.planning.swaps.swappable import swappable_rosters
from scheduling.sample import hospital, wards
from scheduling.services.swaps import swapping

_SWAPS = 10
_times: dict[str, list[float]] = defaultdict(list)


@contextmanager
def timing(label: str) -> Iterator[None]:
    began = time.perf_counter()
    yield
    _times[label].append(1000 * (time.perf_counter() - began))


def main() -> None:
    hospital.load(password="", samples=[wards.GENERAL, wards.LARGE])
    ward, head = Ward.objects.get(slug="large"), User.objects.get(username="head")
    client, counts = Client(headers={"host": "localhost"}), []
    gc.freeze()  # as nsp_web/wsgi.py does
    for contract in ward.contracts.select_related("nurse")[:: 120 // _SWAPS]:
        nurse = contract.nurse
        nurse.user = User.objects.create(username=f"n{nurse.pk}")
        nurse.save()
        client.force_login(nurse.user)
        shifts = nurse.assignments.filter(
            roster__is_current=True, day__gt=ward.today() + timedelta(1)
        )
        day = shifts.earliest("day").day
        for label in ("Offers for a shift, first after a new version", "Offers for a shift"):
            with timing(label):
                page = client.get(reverse("swap-shift", args=[ward.slug, day]))
            if page.status_code != 200:
                raise SystemExit(f"{label} answered {page.status_code}")
        offers = swaps_for(swappable_rosters(ward)[0], nurse, day)
        counts.append(len(offers))
        # A colleague with no account, so that the head nurse answers for her.
        if key := next((offer.key for offer in offers if not offer.taker.user_id), None):
            with timing("Asking"):
                [swap] = swapping.ask(contract=contract, day=day, keys=[key])
            with timing("Approving, which publishes"):
                swapping.approve(swap=swap, by=head)
            if swap.version is None:
                raise SystemExit(f"An offered swap was not carried out: {swap.lapse}")
    heading("On `large`", "Median", "Slowest")
    for label, times in _times.items():
        row(label, f"{median(times):.0f} ms", f"{max(times):.0f} ms")
    print(f"\nLegal offers for a shift: {min(counts)} to {max(counts)}.")


if __name__ == "__main__":
    main()
