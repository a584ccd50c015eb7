"""A correction reaches into the past, so it is tried first, to show what it would alter."""

from collections.abc import Callable
from datetime import date

from django.db import transaction

from scheduling.billing.alterations import Alteration, Figures, alterations
from scheduling.models import Ward


def make_unless_it_alters(
    *, ward: Ward, nurses: list[int] | None, since: date, act: Callable[[], object]
) -> list[Alteration]:
    """If there is anything to return, nothing has been saved. With no `nurses`, it is for all."""
    ids = nurses or list(ward.contracts.values_list("nurse", flat=True))
    before = Figures(ward, ids, since)
    with transaction.atomic():
        act()
        found = alterations(before, Figures(ward, ids, since))
        transaction.set_rollback(bool(found))
    return found
