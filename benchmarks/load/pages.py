"""Prints, as JSON, the pages that people open most: each one's headers and path."""

import benchmarks.load.inside  # noqa: F401

# isort: split
import json

from django.urls import reverse

from benchmarks.load.sessions import headers_of
from scheduling.models import Period, User, Ward
from scheduling.sample import worked
from scheduling.sample.wards import ICU


def _pages() -> dict[str, tuple[dict[str, str], str]]:
    ward = Ward.objects.get(slug="ward-1")
    head_nurse = ward.heads.get()
    head, administrator = headers_of(head_nurse), headers_of(User.objects.get(username="admin"))
    nurse = headers_of(User.objects.filter(nurse__contracts__ward=ward).earliest("pk"))
    coming = ward.periods.get(state=Period.State.COLLECTING)
    live = ward.periods.filter(state=Period.State.PUBLISHED).latest("first_day")
    draft = worked.draft(coming, 0, head_nurse, like=ICU.slug)
    return {
        "A nurse's home": (nurse, reverse("my-shifts", args=[ward.slug])),
        "Her wishes": (nurse, reverse("wish-calendar", args=[coming.pk])),
        "Her record": (nurse, reverse("my-record", args=[ward.slug])),
        "Her hours": (nurse, reverse("my-hours", args=[ward.slug])),
        "Her swaps": (nurse, reverse("my-swaps", args=[ward.slug])),
        "Her leave": (nurse, reverse("my-leave", args=[ward.slug])),
        "The ward's roster": (nurse, reverse("ward-roster", args=[live.pk])),
        "A ward's periods": (head, reverse("ward", args=[ward.slug])),
        "The planner": (head, reverse("draft", args=[draft.pk])),
        "Staff": (head, reverse("staff", args=[ward.slug])),
        "Worked": (head, reverse("worked", args=[ward.slug])),
        "Fairness": (head, reverse("fairness", args=[ward.slug])),
        "Wards and people": (administrator, reverse("hospital")),
        "The audit trail": (administrator, reverse("audit")),
        "Billing, one ward": (administrator, f"{reverse('billing')}?ward={ward.pk}"),
        "Billing, the whole hospital": (administrator, reverse("billing")),
    }


if __name__ == "__main__":
    print(json.dumps(_pages()))
