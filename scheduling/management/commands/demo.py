import os
import secrets
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, call_command
from django.db import connection

from scheduling.management import serving
from scheduling.models import Hospital, User
from scheduling.sample import hospital


class Command(BaseCommand):
    help = "Loads a made-up sample hospital and serves it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        serving.add_arguments(parser)
        parser.add_argument("--no-serve", action="store_true", help="Only load the data.")

    def handle(self, *, host: str, port: int, no_serve: bool, **_: Any) -> None:
        if _holds_real_data():
            where = (
                "The database in DATABASE_URL"
                if os.environ.get("DATABASE_URL")
                else settings.DATA_DIR
            )
            raise CommandError(
                f"{where} holds a real installation, and the demo will not touch it. "
                "Set WARDROSTER_DATA to a new folder, with no DATABASE_URL."
            )
        if not no_serve:
            serving.check_port(host, port)
        call_command("migrate", verbosity=0)
        chosen = os.environ.get("DEMO_PASSWORD")
        password = chosen or secrets.token_hex(6)
        if Hospital.objects.exists():
            for user in User.objects.filter(username__in=list(hospital.USERS)):
                user.set_password(password)
                user.save(update_fields=["password"])
        else:
            self.stdout.write("Loading the sample hospital. Everyone in it is made up.")
            hospital.load(password=password)

        def announce(address: str) -> None:
            self.stdout.write(f"The sample hospital is at {address}")
            self.stdout.write("Sign in as nurse, head or admin.")
            self.stdout.write(f"Password: {'the one in DEMO_PASSWORD' if chosen else password}")
            self.stdout.flush()

        if no_serve:
            announce(str(settings.DATA_DIR))
        else:
            serving.serve(host, port, announce=announce)


def _holds_real_data() -> bool:
    """Asked before migrating, so that a real database is not even upgraded."""
    has_tables = Hospital._meta.db_table in connection.introspection.table_names()
    return has_tables and Hospital.objects.filter(is_sample=False).exists()
