"""A ward and its settings."""

from itertools import count
from typing import Any

from django.db import transaction
from django.utils.text import slugify
from django.utils.translation import gettext as _

from scheduling.models import User, Ward
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing, lock_hospital
from scheduling.services.wards import holidays
from scheduling.services.wards.holidays import add_holiday, remove_holiday

__all__ = ["add_holiday", "change_settings", "create_ward", "remove_holiday"]


def _check_name(name: str, *, apart_from: int | None = None) -> None:
    lock_hospital()
    if Ward.objects.filter(name__iexact=name).exclude(pk=apart_from or 0).exists():
        raise Refused(_("A ward already has that name. Choose another."), field="name")


@transaction.atomic
def create_ward(*, name: str, head: User | None = None, slug: str = "") -> Ward:
    _check_name(name)
    base = slug or slugify(name)[:80] or "ward"
    slugs = (base if number == 1 else f"{base}-{number}" for number in count(1))
    free = next(slug for slug in slugs if not Ward.objects.filter(slug=slug).exists())
    ward = Ward.objects.create(name=name, slug=free)
    audit.record(Area.RULES, _("Added the ward"), ward=ward)
    if head:
        ward.heads.add(head)
        audit.record(Area.ROLES, _("Made {name} a head nurse").format(name=head), ward=ward)
    return ward


def change_settings(*, ward: Ward, **settings: Any) -> None:
    with changing(ward):
        _check_name(settings.get("name", ward.name), apart_from=ward.pk)
        if settings.get("needs_approval") and ward.heads.filter(is_active=True).count() < 2:
            raise Refused(
                _("Approval needs two head nurses. Ask an administrator to add a second one."),
                field="needs_approval",
            )
        if chosen := {name: settings.pop(name) for name in holidays.SETTINGS if name in settings}:
            holidays.choose(ward=ward, **chosen)
        was = Ward.objects.get(pk=ward.pk)
        for name, value in settings.items():
            setattr(ward, name, value)
        ward.save(update_fields=list(settings))
        if changes := audit.changes(was, ward, settings):
            audit.record(
                Area.RULES, _("Changed settings. {changes}").format(changes=changes), ward=ward
            )
