"""One day plan for each shift and role, against cover over those who could fill the roles.

No shift of the sample wards has two roles, so the second way needs only one line for each role,
and its matching afterwards cannot fail. Usage: python -m benchmarks.roles
"""

import benchmarks.scratch  # noqa: F401

# isort: split
import solvers
from benchmarks.wards import heading, row, solved
from scheduling.models import Ward
from scheduling.planning.problem.compiling import compiled_for
from scheduling.sample import hospital
from scheduling.sample.teams import TEAMS
from scheduling.sample.theatres import THEATRES
from scheduling.services.locking import changing
from scheduling.services.rosters import runs


def _generate(ward: Ward, way: str) -> None:
    period = ward.periods.latest("first_day")
    [outcome] = solved(runs.generate(period=period, by=None, time_limit=30, send=False)).outcomes
    covered = next((f"{t:.1f} s" for t, short, _score in outcome["progress"] if not short), "never")
    choices = compiled_for(period).inputs.shape[2]
    row(ward.slug, way, choices, covered, outcome["score"], outcome.get("bound"))


def main() -> None:
    hospital.load(password="", samples=[TEAMS, THEATRES])
    solvers.warm_up()
    heading("Ward", "Roles as", "Choices", "No shortfall", "Score", "Bound")
    for ward in Ward.objects.order_by("pk"):
        _generate(ward, "plans")
        with changing(ward):
            ward.cover_needs.update(role=None)
        _generate(ward, "cover")


if __name__ == "__main__":
    main()
