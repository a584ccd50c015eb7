import os
import secrets
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.contrib.auth.hashers import make_password
from django.core.management import BaseCommand, CommandError
from django.db import connection

from scheduling.management import serving
from scheduling.models import Hospital, User
from scheduling.sample import hospital, people


class Command(BaseCommand):
    help = "Loads a made-up sample hospital and serves it."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        serving.add_arguments(parser)
        parser.add_argument("--no-serve", action="store_true", help="Only load the data.")

    def handle(self, *, host: str, port: int, no_serve: bool, **_: Any) -> None:
        if _holds_real_data():
            raise CommandError(
                f"There is a real installation in {settings.DATA_PLACE}, and the demo will not "
                "touch it. Set WARDROSTER_DATA to a new folder, with no DATABASE_URL."
            )
        chosen = os.environ.get("DEMO_PASSWORD")
        password = chosen or secrets.token_hex(6)

        def announce(place: str) -> None:
            self.stdout.write(
                f"The sample hospital is at {place}\n"
                "Sign in as nurse, head or admin, or as a colleague by first name, such as grace.\n"
                f"Password: {'the one in DEMO_PASSWORD' if chosen else password}"
            )
            self.stdout.flush()

        if no_serve:
            self._load(password)
            announce(settings.DATA_PLACE)
            return
        with serving.sole_use_of_folder() as lock:
            serving.check_port(host, port)
            self._load(password)
            serving.serve(host, port, announce=announce, lock=lock)

    def _load(self, password: str) -> None:
        """A sample that is there already keeps what was done to it, and gets the new password."""
        serving.migrate(self.stdout.write)
        if Hospital.objects.exists():
            accounts = User.objects.filter(username__in=[*hospital.USERS, *people.FIRST_NAMES])
            accounts.update(password=make_password(password))
        else:
            self.stdout.write("Loading the sample hospital. Everyone in it is made up.")
            self.stdout.flush()
            hospital.load(password=password)


def _holds_real_data() -> bool:
    """Asked before migrating, so that a real database is not even upgraded."""
    has_tables = Hospital._meta.db_table in connection.introspection.table_names()
    return has_tables and Hospital.objects.filter(is_sample=False).exists()
