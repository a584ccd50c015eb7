"""Nurses open their wishes and tap days, each every 1 to 5 s, while a roster is generated."""

import benchmarks.load.inside  # noqa: F401

# isort: split
import json
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from random import Random
from statistics import quantiles

from django.urls import reverse

from benchmarks.load.browser import Answer, Browser
from scheduling.models import Contract, Period, Run
from scheduling.models.wishes import Ranking
from scheduling.planning.rankings import choice_names
from scheduling.services import runs

ARRIVING_SECONDS = 15
PAUSE_SECONDS = 1, 5


class Tapper:
    def __init__(self, contract: Contract, period: Period) -> None:
        assert contract.nurse.user
        self._contract, self._period = contract, period
        self._browser, self._random = Browser(contract.nurse.user), Random(contract.pk)
        self._brushes = list(choice_names(period.ward.shift_types.all()))
        away = {
            day
            for leave in contract.nurse.leave.all()
            for day in leave.days_between(period.first_day, period.last_day)
        }
        self._days = [day for day in period.dates if day not in away]
        self._expected = self._stored()
        self.answers: list[Answer] = []

    def _stored(self) -> dict[date | None, Ranking]:
        return dict(self._contract.wishes.exclude(day=None).values_list("day", "ranking"))

    def tap_until(self, end: float) -> None:
        time.sleep(self._random.uniform(0, ARRIVING_SECONDS))
        self.answers.append(self._browser.get(reverse("wish-calendar", args=[self._period.pk])))
        while time.monotonic() < end:
            time.sleep(self._random.uniform(*PAUSE_SECONDS))
            self._tap()

    def _tap(self) -> None:
        day = self._random.choice(self._days)
        brush = self._random.choice([b for b in self._brushes if self._expected.get(day) != {b: 1}])
        form = {  # as static/js/wish_days.js and outbox.js send it
            "day": day,
            "ranking": json.dumps({brush: 1}),
            "seen": json.dumps({str(day): self._expected.get(day, {})}),
            "outbox": "benchmark",
            "number": time.time_ns() // 10**6,
        }
        path = reverse("tap-day", args=[self._period.pk])
        self.answers.append(self._browser.post(path, form, Accept="application/json"))
        if self.answers[-1].status == 200:
            self._expected[day] = {brush: 1}

    def lost(self) -> int:
        stored = self._stored()
        return sum(stored.get(day) != ranking for day, ranking in self._expected.items())


def _start_solve(period: Period, seconds: int) -> Run:
    run = runs.generate(period=period, by=period.ward.heads.get(), time_limit=seconds)
    while run.state != Run.State.RUNNING:
        time.sleep(0.2)
        run.refresh_from_db()
    return run


def main(nurses: int, seconds: int) -> None:
    solved, *periods = Period.objects.filter(state=Period.State.COLLECTING).order_by("pk")
    staff = [(c, period) for period in periods for c in period.ward.contracts.order_by("pk")]
    tappers = [Tapper(contract, period) for contract, period in staff[:nurses]]
    run = _start_solve(solved, seconds + ARRIVING_SECONDS + 30)
    end = time.monotonic() + ARRIVING_SECONDS + seconds
    with ThreadPoolExecutor(len(tappers)) as pool:
        list(pool.map(lambda tapper: tapper.tap_until(end), tappers))
    run.refresh_from_db()
    if run.state != Run.State.RUNNING:
        sys.exit(f"The solve did not last: it is {run.state}.")
    runs.stop(run=run)
    answers = [answer for tapper in tappers for answer in tapper.answers]
    times = [answer.milliseconds for answer in answers]
    percentiles = quantiles(times, n=100)
    print(
        f"{len(tappers)} nurses made {len(answers)} requests during a solve: "
        f"{sum(answer.status != 200 for answer in answers)} errors, "
        f"{sum(tapper.lost() for tapper in tappers)} lost writes; median {percentiles[49]:.0f} ms, "
        f"95% under {percentiles[94]:.0f} ms, slowest {max(times):.0f} ms."
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
