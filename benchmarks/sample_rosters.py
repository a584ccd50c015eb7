"""Generates the sample hospital's published rosters again.

Usage: python -m benchmarks.sample_rosters [SLUG...]
"""

import benchmarks.scratch  # noqa: F401

# isort: split
import sys

import solvers
from scheduling.models import Period, Roster, User, Ward
from scheduling.sample import hospital, worked
from scheduling.services.rosters import runs, solving
from scheduling.services.wards import rules, ward_settings


def fit_for_any_dates(ward: Ward) -> None:
    """The rosters are loaded onto other dates, so they may not lean on a holiday's lower cover,
    and must have an hour to spare for a clock change."""
    ward_settings.change_settings(ward=ward, holiday_region="", time_zone="UTC")
    for rule in ward.rules.filter(values__has_key="hours"):
        rule.values["hours"] += 1 if rule.kind.endswith("rest") else -1
        rules.save_rule(rule=rule)


def generated(period: Period, index: int, by: User) -> Roster:
    if sys.argv[1:] and period.ward.slug not in sys.argv:
        return worked.draft(period, index, by)
    if index == 0:
        fit_for_any_dates(period.ward)
    run = runs.generate(period=period, by=by, send=False)
    solving.execute(run.pk)
    run.refresh_from_db()
    if run.draft is None:
        raise SystemExit(f"{period.ward}, {period}: {run.message} {run.conflict}")
    outcome = run.outcomes[0]
    print(f"{period.ward}, {period}: shortfall {outcome['shortfall']}, score {outcome['score']}")
    worked.write(run.draft, index)
    return run.draft


if __name__ == "__main__":
    solvers.warm_up()
    hospital.load(password="", draft=generated)
