"""Times the pages that people open most, one request at a time. Prints each page's median in ms."""

import benchmarks.load.inside  # noqa: F401

# isort: split
import sys
from statistics import median

from django.urls import reverse

from benchmarks.load.browser import Browser
from scheduling.models import Period, User, Ward
from scheduling.sample import worked
from scheduling.sample.wards import ICU

WARM_UPS, REQUESTS = 6, 21


def _pages() -> dict[str, tuple[Browser, str]]:
    ward = Ward.objects.get(slug="ward-1")
    head_nurse = ward.heads.get()
    head, administrator = Browser(head_nurse), Browser(User.objects.get(username="admin"))
    nurse = Browser(User.objects.filter(nurse__contracts__ward=ward).earliest("pk"))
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
        "Billing, the whole hospital": (administrator, reverse("billing")),
    }


def main() -> None:
    for name, (browser, path) in _pages().items():
        answers = [browser.get(path) for _ in range(WARM_UPS + REQUESTS)][WARM_UPS:]
        if failed := {answer.status for answer in answers} - {200}:
            sys.exit(f"{path} answered {failed}")
        print(name, median(answer.milliseconds for answer in answers))


if __name__ == "__main__":
    main()
