"""Sets up a made-up ward, then takes it from wishes to a published roster and its cost.

    WARDROSTER_TOKEN=wr_... python examples/whole_loop.py http://127.0.0.1:8000

Run it against the demo, with a token of `admin` that can write. It needs only Python.
"""

import json
import os
import sys
import time
from datetime import date, timedelta
from typing import Any
from urllib.error import HTTPError
from urllib.request import Request, urlopen
from uuid import uuid4

ROOT = f"{sys.argv[1].rstrip('/')}/api/v1/"
TOKEN = os.environ["WARDROSTER_TOKEN"]


def call(url: str, body: dict[str, Any] | None = None, method: str = "", key: str = "") -> Any:
    headers = {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json"}
    request = Request(
        url if url.startswith(ROOT) else ROOT + url,
        None if body is None else json.dumps(body, default=str).encode(),
        headers | ({"Idempotency-Key": key} if key else {}),
        method=method or None,
    )
    try:
        with urlopen(request) as response:
            return json.load(response)
    except HTTPError as refusal:
        sys.exit(f"{url}: {json.load(refusal)['error']['message']}")


def every(url: str) -> list[Any]:
    rows = []
    while url:
        page = call(url)
        rows, url = rows + page["results"], page["next"]
    return rows


def set_up_ward() -> tuple[str, list[int]]:
    """Returns the ward's address and its nurses' ids."""
    tag = uuid4().hex[:6]
    new = {"name": f"Example {tag}", "time_zone": "Europe/London", "is_mine": True}
    ward = f"wards/{call('wards/', new)['slug']}/"
    for code, name, starts, ends in [
        ("E", "Early", "07:00", "15:00"),
        ("L", "Late", "14:00", "22:00"),
    ]:
        call(f"{ward}shifts/", {"code": code, "name": name, "starts": starts, "ends": ends})
    for cover in every(f"{ward}cover/"):
        weekly = [{"weekday": weekday, "minimum": 1, "maximum": 1} for weekday in range(7)]
        call(f"{ward}cover/{cover['id']}/", {"weekly": weekly}, "PATCH")
    call(f"{ward}rules/", {"kind": "least_rest", "values": {"hours": 11}})
    terms = {"grade": "Band 5", "weekly_hours": "32", "first_day": date.today()}  # noqa: DTZ011
    people = ({"name": f"Nurse {n}", "staff_number": f"{tag}-{n}"} for n in range(1, 5))
    return ward, [call(f"{ward}staff/", person | terms)["id"] for person in people]


def main() -> None:
    ward, nurses = set_up_ward()
    first = date.today() + timedelta(14)  # noqa: DTZ011
    last = first + timedelta(6)
    period = call(f"{ward}periods/", {"first_day": first, "last_day": last})["id"]

    call(f"{ward}wishes/", {"nurse": nurses[0], "day": first, "ranking": {"off": 1}})
    kind = every("leave-kinds/")[0]["id"]
    call(f"{ward}leave/", {"nurse": nurses[1], "kind": kind, "first_day": last, "last_day": last})

    # With the key, asking again after a lost answer cannot start a second run.
    asked = {"period": period, "time_limit": 2, "close_wishes": True}
    run = call(f"{ward}runs/", asked, key=str(uuid4()))
    while run["state"] in ("waiting", "running"):
        time.sleep(0.5)
        run = call(f"{ward}runs/{run['id']}/")
    if run["draft"] is None:
        sys.exit(run["message"])

    roster = f"{ward}rosters/{run['draft']}/"
    review = call(f"{roster}review/")
    print(f"{len(review['gaps'])} gaps, and {review['share_of_wishes_met']:.0%} of wishes met")
    version = call(f"{roster}publish/", {"revision": call(roster)["revision"]})["version"]
    print(f"Version {version} has {len(every(f'{ward}assignments/?page_size=10'))} shifts")

    [total] = every(f"billing/totals/?since={first}&until={last}&ward={ward.split('/')[1]}")
    print(f"{total['minutes'] / 60:g} hours cost {total['amount']}")


if __name__ == "__main__":
    main()
