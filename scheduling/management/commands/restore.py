from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from scheduling.files import encryption
from scheduling.management import passphrases, serving
from scheduling.refusals import Refused
from scheduling.services.operations import backups


class Command(BaseCommand):
    help = "Brings a backup back, into a new data folder or an empty database of either kind."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        passphrases.add_arguments(parser)

    def handle(self, *, file: Path, passphrase_file: Path | None, **_: Any) -> None:
        try:
            passphrase = ""
            if encryption.is_encrypted(file):
                passphrase = passphrases.given(passphrase_file) or passphrases.ask(file)
            with serving.sole_use_of_folder():
                made_at = backups.restore(path=file, passphrase=passphrase)
        except Refused as refusal:
            raise CommandError(str(refusal)) from None
        self.stdout.write(f"Restored the backup of {made_at} into {settings.DATA_PLACE}.")
