"""A large hospital under load, on PostgreSQL and Redis and in the embedded mode.

It makes and drops databases of its own on the server given, and starts a Redis of its own.
Building the hospitals takes minutes, so their backups are kept in --keep and used again.
"""

import argparse
import time
from pathlib import Path

from benchmarks.load.installation import Installation, installed

TRIALS = ("build", "pages", "wishes", "queue", "embedded")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description=__doc__)
    add = parser.add_argument
    add("--postgres", required=True, metavar="URL", help="such as postgres://USER@HOST/postgres")
    add("--wards", type=int, default=40, help="of 30 nurses each (default: 40)")
    add("--nurses", type=int, default=200, help="how many save wishes at once (default: 200)")
    add("--seconds", type=int, default=60, help="for how long they do (default: 60)")
    add("--only", nargs="+", choices=TRIALS, default=TRIALS)
    add("--keep", type=Path, default="build/load", metavar="DIR", help="default: build/load")
    options = parser.parse_args()
    options.keep.mkdir(parents=True, exist_ok=True)
    whole = _backup_of(options.wards, options)
    tenth = _backup_of(max(options.wards // 10, 1), options)
    if "pages" in options.only:
        _compare_pages(whole, tenth, options.postgres)
    crowd = ("wishes", options.nurses, options.seconds)
    if {"wishes", "queue"} & set(options.only):
        print("\nOn PostgreSQL and Redis, with two workers", flush=True)
        with installed(options.postgres) as site:
            _restore(site, whole)
            site.serve(workers=2)
            if "wishes" in options.only:
                print(site.trial(*crowd), flush=True)
            if "queue" in options.only:
                print(site.trial("queue"), flush=True)
    if "embedded" in options.only:
        print("\nEmbedded", flush=True)
        with installed(None) as site:
            _restore(site, whole)
            site.serve()
            print(site.trial(*crowd), flush=True)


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


def _compare_pages(whole: Path, tenth: Path, postgres: str) -> None:
    timings = []
    for file in (tenth, whole):
        with installed(postgres) as site:
            _restore(site, file)
            site.serve(workers=0)
            lines = (line.rsplit(" ", 1) for line in site.trial("pages").splitlines())
            timings.append({page: float(milliseconds) for page, milliseconds in lines})
    print("\n| Page | A tenth | The whole | Ratio |\n| --- | --- | --- | --- |")
    for page, few in timings[0].items():
        many = timings[1][page]
        print(f"| {page} | {few:.0f} ms | {many:.0f} ms | {many / few:.2f} |", flush=True)


if __name__ == "__main__":
    main()
