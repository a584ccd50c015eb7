"""Bursts of page loads and quiet spells on PostgreSQL. Fails unless what they use stays level.

A quiet spell outlasts the 30 s after which Granian ends idle threads, so each burst is served by
new ones. It makes and drops a database of its own, and starts a Redis of its own. A leak can use
up the server's connections, so give it a server that nothing else depends on.
"""

import argparse
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urlsplit

import psutil  # type: ignore[import-untyped]
import psycopg

from benchmarks.load.browser import Browser
from benchmarks.load.installation import Installation, installed

BROWSERS = 16  # Each loads one page. Heavier work would hide a leak, by running the collector.
# How far the last third's peak may pass the middle third's. The first third warms the caches.
# A pool grows only as far as a burst happens to need, so connections and files move a little.
SLACK = {"connections": 8, "files": 16, "megabytes": 20}

_PREPARE = """
from django.test import Client
from scheduling.sample import hospital, wards
hospital.load(password="not used", samples=[wards.GENERAL])
client = Client()
client.force_login(User.objects.get(username="head"))
roster = Roster.objects.filter(is_current=True).latest("period__first_day")
print(client.cookies["sessionid"].value, roster.get_absolute_url())
"""


class Reading(NamedTuple):
    failed: int  # pages of the burst
    connections: int
    files: int
    megabytes: int


def faults(readings: list[Reading]) -> list[str]:
    third = len(readings) // 3
    found = [f"{failed} pages failed."] if (failed := sum(r.failed for r in readings)) else []
    for name, slack in SLACK.items():
        middle, last = (
            max(getattr(reading, name) for reading in part)
            for part in (readings[-2 * third : -third], readings[-third:])
        )
        if last > middle + slack:
            found.append(f"The {name} rose from {middle} to {last}.")
    return found


def _wait_for_kernels(site: Installation) -> None:
    """A worker's first start compiles them, which takes memory."""
    with psycopg.connect(site.environment["DATABASE_URL"], autocommit=True) as database:
        for _ in range(900):
            if database.execute("SELECT 1 FROM scheduling_pulse WHERE kind = 'worker'").rowcount:
                return
            time.sleep(1)
    sys.exit("The worker did not start.")


def _burst(site: Installation, session: str, path: str) -> int:
    """Returns how many pages failed."""

    def fails(_: int) -> bool:
        return Browser(site.port, {"Cookie": f"sessionid={session}"}).get(path).status != 200

    with ThreadPoolExecutor(BROWSERS) as browsers:
        return sum(browsers.map(fails, range(BROWSERS)))


def _files_and_megabytes() -> tuple[int, int]:
    """Of every process started from here: the site, the workers, beat and Redis."""
    files = memory = 0
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            files += process.num_fds()
            memory += process.memory_info().rss
    return files, memory >> 20


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.soak", description=__doc__)
    add = parser.add_argument
    add("--postgres", required=True, metavar="URL", help="such as postgres://USER@HOST/postgres")
    add("--bursts", type=int, default=18, help="(default: 18)")
    add("--quiet", type=int, default=40, metavar="S", help="seconds between bursts (default: 40)")
    options = parser.parse_args()
    if options.bursts < 6 or options.quiet <= 30:
        parser.error("A leak shows only with 6 bursts or more, and over 30 s between them.")
    readings = []
    with (
        psycopg.connect(options.postgres, autocommit=True) as server,
        installed(options.postgres) as site,
    ):
        name = urlsplit(site.environment["DATABASE_URL"]).path.lstrip("/")
        site.command("migrate")
        session, path = site.command("shell", "--command", _PREPARE).split()[-2:]
        site.serve(workers=1)
        _wait_for_kernels(site)
        print("| Minute | Failed pages | Connections | Open files | Memory, MB |")
        print("| --- | --- | --- | --- | --- |")
        began = time.monotonic()
        for _ in range(options.bursts):
            time.sleep(options.quiet)
            failed = _burst(site, session, path)
            rows = server.execute("SELECT 1 FROM pg_stat_activity WHERE datname = %s", [name])
            readings.append(Reading(failed, rows.rowcount, *_files_and_megabytes()))
            cells = [f"{(time.monotonic() - began) / 60:.1f}", *map(str, readings[-1])]
            print(f"| {' | '.join(cells)} |", flush=True)
    if found := faults(readings):
        sys.exit(" ".join(["Not level.", *found]))
    print("Level.")


if __name__ == "__main__":
    main()
