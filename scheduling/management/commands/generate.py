import json
import signal
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

import solvers
from scheduling.management.wards import ward_named
from scheduling.models import Run
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.rosters import periods, runs, solving
from scheduling.tasks import solve_run


class Command(BaseCommand):
    help = "Generates a draft for a ward's open period. It needs no worker, and leaves wishes open."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--ward", required=True, metavar="SLUG")
        parser.add_argument("--method", default="auto", choices=list(solvers.METHODS))
        parser.add_argument("--time-limit", type=float, metavar="SECONDS")
        parser.add_argument("--json", action="store_true", dest="as_json")

    def handle(
        self, *, ward: str, method: str, time_limit: float | None, as_json: bool, **_: Any
    ) -> None:
        period = periods.open_period(ward_named(ward))
        if period is None:
            raise CommandError("That ward has no open period. Open one on its Rosters page.")
        if method not in ("exact", "bilevel"):  # These two have no kernels to compile.
            solvers.warm_up()
        try:
            run = runs.generate(
                period=period, by=None, method=method, time_limit=time_limit, send=False
            )
        except Refused as refusal:
            raise CommandError(str(refusal)) from None
        _solve_here(run)
        run.refresh_from_db()
        figures = _figures(run)
        lines = (f"{name}: {value}" for name, value in figures.items())
        self.stdout.write(json.dumps(figures) if as_json else "\n".join(lines))
        if run.draft is None:
            raise CommandError("\n- ".join([run.message, *run.conflict]))
        if not as_json:
            self.stdout.write(f"Saved as {run.draft} of {period}.")


def _solve_here(run: Run) -> None:
    """Ctrl-C and SIGTERM end the search and keep its best roster."""
    usual = {
        number: signal.signal(number, lambda *_: solving.interrupted.set())
        for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        solve_run.apply((run.pk,), throw=True)
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)


def _figures(run: Run) -> dict[str, Any]:
    """The stored draft is judged afresh, so these are not the solver's word for it."""
    outcome = run.outcomes[0] if run.outcomes else {}
    judged = review_of(run.draft).evaluation if run.draft else None
    return {
        "status": outcome.get("status", run.state),
        "score": judged and judged.score,
        "bound": outcome.get("bound"),
        "shortfall": judged and judged.shortfall,
        "hard_violations": judged and judged.hard_violations,
        "seconds": outcome.get("seconds"),
    }
