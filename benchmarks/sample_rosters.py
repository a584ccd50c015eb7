"""Generates the sample hospital's published rosters again: python -m benchmarks.sample_rosters"""

import benchmarks.scratch  # noqa: F401

# isort: split
import solvers
from scheduling.models import Period, Roster, User
from scheduling.sample import hospital, worked
from scheduling.services import runs, solving


def generated(period: Period, index: int, by: User) -> Roster:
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
