"""Takes back a period that was published by mistake. Its versions stay, to be read."""

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Nurse, Period, User
from scheduling.models.audit import Area
from scheduling.models.messages import Notice, Topic
from scheduling.models.runs import ACTIVE
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.messages import inbox
from scheduling.services.rosters.publishing import changing_with_staff
from scheduling.services.swaps import lapsing


def withdraw(*, period: Period, by: User | None) -> None:
    """Its dates are free again. Wishes, leave and what is recorded under Worked stay."""
    ward = period.ward
    with changing_with_staff(ward):
        period.refresh_from_db()
        if period.is_withdrawn:
            return  # the button was pressed twice
        if not period.is_published:
            raise Refused(_("This period is not published. Remove it instead."))
        if period.runs.filter(state__in=ACTIVE).exists():
            raise Refused(_("A roster is being generated. Wait until it has finished."))
        told = list(
            Nurse.objects.filter(records__roster__period=period).distinct().select_related("user")
        )
        period.state = Period.State.WITHDRAWN
        period.save(update_fields=["state"])
        period.rosters.filter(is_current=True).update(is_current=False)
        period.rosters.filter(version=None).update(discarded=True)
        Notice.objects.filter(version__period=period, seen_at=None).update(seen_at=timezone.now())
        lapsing.end_outdated_in(period)
        audit.record(Area.ROSTERS, _("Withdrew {period}").format(period=period), ward=ward, by=by)
        subject = _("The roster for {period} is withdrawn, {ward}")
        inbox.tell(
            to=(nurse.user for nurse in told),
            topic=Topic.CHANGE,
            subject=subject.format(period=period, ward=ward),
            text=_("None of its shifts holds. You are told when a new roster is published."),
            path=reverse("my-shifts", args=[ward.slug]),
        )
