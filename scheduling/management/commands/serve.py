from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command

from scheduling.management import serving
from scheduling.models import Hospital
from scheduling.services.accounts import setup_token


class Command(BaseCommand):
    help = "Brings the database up to date, then runs the site and its workers until stopped."

    def add_arguments(self, parser: ArgumentParser) -> None:
        serving.add_arguments(parser)
        parser.add_argument("--web-only", action="store_true", help="The workers run elsewhere.")

    def handle(self, *, host: str, port: int, web_only: bool, **_: Any) -> None:
        serving.check_port(host, port)
        call_command("migrate", verbosity=0)
        is_new = not Hospital.objects.exists()

        def announce(address: str) -> None:
            self.stdout.write(f"Wardroster is at {address}/ with its data in {settings.DATA_DIR}")
            if is_new:
                self.stdout.write(
                    f"Create the administrator at {address}/setup/?token={setup_token()}"
                )
                self.stdout.write(f"Set-up code: {setup_token()}")
            self.stdout.flush()

        serving.serve(host, port, announce=announce, web_only=web_only)
