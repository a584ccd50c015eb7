"""Every ward's head nurse presses Generate at the same moment."""

import benchmarks.load.inside  # noqa: F401

# isort: split
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from django.urls import reverse

from benchmarks.load.sessions import browser_of
from scheduling.models import Period, Roster, Run
from scheduling.models.runs import ACTIVE
from scheduling.planning.review.judging import review_of


def main() -> None:
    periods = list(Period.objects.exclude(state=Period.State.PUBLISHED))
    heads = {period: browser_of(period.ward.heads.get()) for period in periods}
    earlier = list(Roster.objects.filter(version=None).values_list("pk", flat=True))
    began = time.perf_counter()
    with ThreadPoolExecutor(len(periods)) as pool:
        answers = list(
            pool.map(lambda p: heads[p].post(reverse("period", args=[p.pk]), {}), periods)
        )
    queued = time.perf_counter() - began
    while Run.objects.filter(state__in=ACTIVE).exists():
        time.sleep(0.5)
    seconds = time.perf_counter() - began
    drafts = list(Roster.objects.filter(version=None).exclude(pk__in=earlier))
    each = Counter(draft.period_id for draft in drafts)
    reviews = [review_of(draft) for draft in drafts]
    print(
        f"{len(periods)} wards pressed Generate at once: "
        f"{sum(answer.status == 302 for answer in answers)} were queued, within {queued:.1f} s. "
        f"After {seconds:.0f} s, {sum(each[period.pk] == 1 for period in periods)} had exactly "
        f"one draft; {sum(bool(review.gaps) for review in reviews)} of those had a gap and "
        f"{sum(bool(review.broken) for review in reviews)} a broken must-rule."
    )


if __name__ == "__main__":
    main()
