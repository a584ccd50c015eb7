"""Twelve periods in a row on the sample general ward, under each way of settling wishes.

Every nurse makes the same wishes in every period. Each roster is generated and published as the
pages would, so history builds up. Usage: python -m benchmarks.fairness [--seconds S]
"""

import benchmarks.scratch  # noqa: F401

# isort: split
import argparse
from statistics import fmean

from django.db import transaction

import solvers
from scheduling.models import Ward
from scheduling.planning.fairness.standings import standings
from scheduling.sample import hospital, people
from scheduling.sample.wards import GENERAL
from scheduling.services.accounts import users
from scheduling.services.rosters import publishing, runs, solving
from scheduling.services.wards import ward_settings

PERIODS = 12
POLICIES = [Ward.WishPolicy.EQUAL, Ward.WishPolicy.RECENT, Ward.WishPolicy.HISTORY]


def shares_met(policy: str, seconds: float, wishes_seed: int) -> tuple[list[float], int]:
    """Each nurse's share of wishes met over all the periods, and their total shortfall."""
    users.found_hospital(name="Benchmark", is_sample=True)
    head = users.create_account(name="", username="head", email="", password="")
    ward, contracts, monday = hospital.set_up_ward(
        GENERAL, people.identities(), head=head, periods=PERIODS
    )
    ward_settings.change_settings(ward=ward, wish_policy=policy)
    shortfall = 0
    for index in range(PERIODS):
        period = hospital.open_period(ward, GENERAL, contracts, monday, index, seed=wishes_seed)
        run = runs.generate(period=period, by=head, time_limit=seconds, send=False)
        solving.execute(run.pk)
        run.refresh_from_db()
        if run.draft is None:
            raise SystemExit(f"{period}: {run.message} {run.conflict}")
        shortfall += run.outcomes[0]["shortfall"]
        publishing.publish(draft=run.draft, by=head)
    return [standing.share_met or 0 for standing in standings(ward)], shortfall


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=5, help="for each period")
    parser.add_argument("--wishes-seed", type=int, default=0)
    parser.add_argument("--policies", nargs="+", default=POLICIES, choices=Ward.WishPolicy.values)
    options = parser.parse_args()
    solvers.warm_up()
    print("| Policy | Worst served | Mean | Best served | Gap, in points | Shortfall |")
    print("| --- | --- | --- | --- | --- | --- |")
    for policy in options.policies:
        with transaction.atomic():
            shares, shortfall = shares_met(policy, options.seconds, options.wishes_seed)
            transaction.set_rollback(True)
        low, high = min(shares), max(shares)
        figures = f"{low:.1%} | {fmean(shares):.1%} | {high:.1%} | {100 * (high - low):.1f}"
        print(f"| {policy} | {figures} | {shortfall} |", flush=True)


if __name__ == "__main__":
    main()
