from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from scheduling.refusals import Refused
from scheduling.services import backups


class Command(BaseCommand):
    help = "Saves everything to one file. The site can stay in use."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="An earlier backup of that name is replaced.")

    def handle(self, *, file: Path, **_: Any) -> None:
        try:
            backups.save(to=file)
        except Refused as refusal:
            raise CommandError(str(refusal)) from None
        self.stdout.write(f"Saved {settings.DATA_PLACE} to {file}. Keep it as safe as a password.")
