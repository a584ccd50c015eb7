"""The ward that a command is run on."""

from django.conf import settings
from django.core.management import CommandError
from django.db import connection

from scheduling.management import serving
from scheduling.models import Ward


def ward_named(slug: str) -> Ward:
    if Ward._meta.db_table not in connection.introspection.table_names():
        raise CommandError(
            f"There is no installation in {settings.DATA_PLACE}. "
            "Set WARDROSTER_DATA to its folder, or run `wardroster demo` first."
        )
    serving.check_migrated()
    wards = {ward.slug: ward for ward in Ward.objects.all()}
    if slug not in wards:
        raise CommandError(
            f"There is no ward {slug!r}. The wards are: {', '.join(wards) or 'none'}."
        )
    return wards[slug]
