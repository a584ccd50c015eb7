from argparse import ArgumentParser
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from scheduling.billing.lines import Selection
from scheduling.management import serving
from scheduling.models import Ward
from scheduling.refusals import Refused
from scheduling.services.billing import exports


class Command(BaseCommand):
    help = "Writes one line for each shift or adjustment. Both dates are included."
    requires_system_checks = ()

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--from", required=True, metavar="DATE", dest="first")
        parser.add_argument("--to", required=True, metavar="DATE", dest="last")
        parser.add_argument(
            "--output", required=True, metavar="FILE", help="XLSX if it ends in .xlsx, else CSV."
        )
        parser.add_argument("--ward", metavar="SLUG", help="By default, every ward.")
        parser.add_argument(
            "--leave", action="store_true", help="A CSV of leave hours instead of shifts."
        )

    def handle(
        self, *, first: str, last: str, output: str, ward: str | None, leave: bool, **_: Any
    ) -> None:
        start, end, path = _date("--from", first), _date("--to", last), Path(output)
        if end < start:
            raise CommandError("Choose a --to date on or after the --from date.")
        if path.suffix.lower() in (".xls", ".ods"):
            raise CommandError("Give an --output that ends in .csv or .xlsx.")
        form = "xlsx" if path.suffix.lower() == ".xlsx" else "leave" if leave else "csv"
        serving.check_migrated()
        try:
            # Whole before the file is opened, so that a refusal leaves an earlier one as it was.
            content = exports.export(first=start, last=end, form=form, selection=_selection(ward))
            path.write_bytes(content)
        except Refused as refusal:
            raise CommandError(str(refusal)) from None
        except OSError as error:
            raise CommandError(
                f"Cannot write {path}: {error.strerror}. Choose another --output."
            ) from None
        if path.is_file():  # and not a pipe, which the message could spoil
            self.stdout.write(f"Wrote {path}.")


def _date(option: str, typed: str) -> date:
    try:
        return date.fromisoformat(str(typed))
    except ValueError:
        raise CommandError(
            f"{option} {typed} is not a date. Write it as YYYY-MM-DD, such as 2027-01-31."
        ) from None


def _selection(slug: str | None) -> Selection:
    wards = dict(Ward.objects.values_list("slug", "pk"))
    if slug is not None and slug not in wards:
        raise CommandError(
            f"There is no ward {slug!r}. The wards are: {', '.join(wards) or 'none'}."
        )
    return Selection(ward=wards.get(slug or ""))
