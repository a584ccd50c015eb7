"""A large hospital under load, on PostgreSQL and Redis and in the embedded mode.

It makes and drops databases of its own on the server given, and starts a Redis of its own.
Building the hospitals takes minutes, so their backups are kept in --keep and used again.
"""

import argparse
import json
import sys
import time
from pathlib import Path
from statistics import median

from benchmarks.load.browser import Browser
from benchmarks.load.installation import Installation, installed

TRIALS = ("build", "pages", "wishes", "queue", "embedded")
ROUNDS, WARM_UPS = 27, 6


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    add = parser.add_argument
    add("--postgres", required=True, metavar="URL", help="such as postgres://USER@HOST/postgres")
    add("--wards", type=int, default=40, help="of 30 nurses each (default: 40)")
    add("--nurses", type=int, default=200, help="how many save wishes at once (default: 200)")
    add("--seconds", type=int, default=60, help="for how long they do (default: 60)")
    add("--pauses", type=int, nargs="+", default=[6, 3], help="mean s between taps (default: 6 3)")
    add("--only", nargs="+", choices=TRIALS, default=TRIALS)
    add("--keep", type=Path, default="build/load", metavar="DIR", help="default: build/load")
    options = parser.parse_args()
    options.keep.mkdir(parents=True, exist_ok=True)
    whole = _backup_of(options.wards, options)
    tenth = _backup_of(max(options.wards // 10, 1), options)
    if {"pages", "wishes", "queue"} & set(options.only):
        print("\nOn PostgreSQL and Redis, with two workers", flush=True)
        with installed(options.postgres) as site:
            _restore(site, whole)
            site.serve(workers=2)
            if "pages" in options.only:
                _compare_pages(site, tenth, options.postgres)
            if "wishes" in options.only:
                _save_wishes(site, options)
            if "queue" in options.only:
                print(site.trial("queue"), flush=True)
    if "embedded" in options.only:
        print("\nEmbedded", flush=True)
        with installed(None) as site:
            _restore(site, whole)
            site.serve()
            _save_wishes(site, options)


def _save_wishes(site: Installation, options: argparse.Namespace) -> None:
    for pause in options.pauses:
        print(site.trial("wishes", options.nurses, options.seconds, pause), flush=True)


def _backup_of(wards: int, options: argparse.Namespace) -> Path:
    file: Path = options.keep.resolve() / f"{wards}-wards.backup"
    if not file.exists():
        with installed(options.postgres) as site:
            site.command("migrate")
            print(site.trial("hospital", wards), flush=True)
            began = time.perf_counter()
            site.command("backup", file)
            size, seconds = file.stat().st_size / 2**20, time.perf_counter() - began
            print(f"Backed up in {seconds:.0f} s, to {size:.0f} MB.", flush=True)
    return file


def _restore(site: Installation, file: Path) -> None:
    began = time.perf_counter()
    site.command("restore", file)
    print(f"Restored {file.stem} in {time.perf_counter() - began:.0f} s.", flush=True)


def _compare_pages(large: Installation, tenth: Path, postgres: str) -> None:
    """The two sites are asked in turn, so that a machine whose speed drifts slows both alike."""
    with installed(postgres) as small:
        _restore(small, tenth)
        small.serve(workers=0)
        pages = {site: json.loads(site.trial("pages")) for site in (small, large)}
        print("\n| Page | A tenth | The whole | Ratio |\n| --- | --- | --- | --- |")
        for name in pages[small]:
            asked = [(Browser(s.port, pages[s][name][0]), pages[s][name][1]) for s in pages]
            rounds = [[browser.get(path) for browser, path in asked] for _ in range(ROUNDS)]
            if failed := {answer.status for pair in rounds for answer in pair} - {200}:
                sys.exit(f"{name} answered {failed}")
            few, many = (median(r[side].milliseconds for r in rounds[WARM_UPS:]) for side in (0, 1))
            print(f"| {name} | {few:.0f} ms | {many:.0f} ms | {many / few:.2f} |", flush=True)


if __name__ == "__main__":
    main()
