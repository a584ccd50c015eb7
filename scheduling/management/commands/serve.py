from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from scheduling.management import serving
from scheduling.models import Hospital
from scheduling.services.accounts.users import setup_token


class Command(BaseCommand):
    help = "Brings the database up to date, then runs the site and its workers until stopped."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        serving.add_arguments(parser)
        parser.add_argument(
            "--web-only", action="store_true", help="Leave out `migrate`, `worker` and `beat`."
        )

    def handle(self, *, host: str, port: int, web_only: bool, **_: Any) -> None:
        if web_only:
            serving.check_port(host, port)
            serving.check_migrated()
            serving.serve(host, port, announce=self._announce, lock=None)
            return
        with serving.sole_use_of_folder() as lock:
            serving.check_port(host, port)
            serving.migrate(self.stdout.write)
            serving.serve(host, port, announce=self._announce, lock=lock)

    def _announce(self, address: str) -> None:
        lines = [f"Wardroster is at {address}/ with its data in {settings.DATA_PLACE}"]
        if not Hospital.objects.exists():
            lines.append(f"Create the administrator at {address}/setup/?token={setup_token()}")
            lines.append(f"Set-up code: {setup_token()}")
        self.stdout.write("\n".join(lines))
        self.stdout.flush()
