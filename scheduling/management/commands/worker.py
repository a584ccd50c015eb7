from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand, CommandError

from nsp_web import processes
from scheduling.management import serving


class Command(BaseCommand):
    help = "Runs solves and chores until stopped. Start as many as you like, on any machines."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--solves", type=int, default=serving.SOLVES_AT_ONCE, help="How many run at once."
        )

    def handle(self, *, solves: int, **_: Any) -> None:
        if solves < 1:
            raise CommandError("Choose --solves of 1 or more.")
        serving.keep_running(processes.workers(solves))
