"""Nurses open their wishes and tap days, pausing between taps, while a roster is generated."""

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

from benchmarks.load.browser import Answer
from benchmarks.load.sessions import browser_of
from scheduling.models import Contract, Period, Run
from scheduling.models.runs import ACTIVE
from scheduling.models.wishes import Ranking
from scheduling.planning.wishes.rankings import choice_names
from scheduling.services.rosters import runs

ARRIVING_SECONDS = 45


class Tapper:
    def __init__(self, contract: Contract, period: Period) -> None:
        assert contract.nurse.user
        self._contract, self._period = contract, period
        self._browser, self._random = browser_of(contract.nurse.user), Random(contract.pk)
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

    def tap_until(self, end: float, pause: int) -> None:
        time.sleep(self._random.uniform(0, ARRIVING_SECONDS))
        self.answers.append(self._browser.get(reverse("wish-calendar", args=[self._period.pk])))
        while time.monotonic() < end:
            time.sleep(pause * self._random.uniform(1 / 3, 5 / 3))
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


def _wait_until(run: Run, state: str) -> None:
    while run.state != state:
        if run.state not in ACTIVE:
            sys.exit(f"The solve is {run.state}.")
        time.sleep(0.2)
        run.refresh_from_db()


def main(nurses: int, seconds: int, pause: int) -> None:
    solved, *periods = Period.objects.filter(state=Period.State.COLLECTING).order_by("pk")
    staff = [(c, period) for period in periods for c in period.ward.contracts.order_by("pk")]
    tappers = [Tapper(contract, period) for contract, period in staff[:nurses]]
    limit = seconds + ARRIVING_SECONDS + 30
    run = runs.generate(period=solved, by=solved.ward.heads.get(), time_limit=limit)
    _wait_until(run, Run.State.RUNNING)
    end = time.monotonic() + ARRIVING_SECONDS + seconds
    with ThreadPoolExecutor(len(tappers)) as pool:
        list(pool.map(lambda tapper: tapper.tap_until(end, pause), tappers))
    run.refresh_from_db()
    if run.state != Run.State.RUNNING:
        sys.exit(f"The solve did not last: it is {run.state}.")
    runs.stop(run=run)
    _wait_until(run, Run.State.FINISHED)
    answers = [answer for tapper in tappers for answer in tapper.answers]
    times = [answer.milliseconds for answer in answers]
    percentiles = quantiles(times, n=100)
    print(
        f"{len(tappers)} nurses, tapping every {pause} s, made {len(answers)} requests: "
        f"{sum(answer.status != 200 for answer in answers)} errors, "
        f"{sum(tapper.lost() for tapper in tappers)} lost writes; median {percentiles[49]:.0f} ms, "
        f"95% under {percentiles[94]:.0f} ms, slowest {max(times):.0f} ms."
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
