from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from scheduling.management import passphrases
from scheduling.refusals import Refused
from scheduling.services.operations import backups


class Command(BaseCommand):
    help = "Saves everything to one file. The site can stay in use."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="An earlier backup of that name is replaced.")
        parser.add_argument(
            "--encrypt",
            action="store_true",
            help="Asks for a passphrase if none is given. So does a name that ends in .age.",
        )
        passphrases.add_arguments(parser)

    def handle(self, *, file: Path, encrypt: bool, passphrase_file: Path | None, **_: Any) -> None:
        try:
            passphrase = passphrases.given(passphrase_file) or None
            if passphrase is None and (encrypt or file.suffix == ".age"):
                passphrase = passphrases.ask(file, twice=True)
            backups.save(to=file, passphrase=passphrase)
        except Refused as refusal:
            raise CommandError(str(refusal)) from None
        advice = (
            "It is encrypted. Keep the passphrase elsewhere: nothing opens the file without it."
            if passphrase
            else "Keep it as safe as a password."
        )
        self.stdout.write(f"Saved {settings.DATA_PLACE} to {file}. {advice}")
