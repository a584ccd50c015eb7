"""Ends the requests and open shifts that a newer version, new leave or the clock has outdated."""

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Period
from scheduling.models.messages import Topic
from scheduling.models.swaps import Lapse, OpenShift, Swap
from scheduling.planning.swaps.swappable import SwappableRoster, has_staff, swappable_roster
from scheduling.services.locking import holding
from scheduling.services.swaps import news


def sweep() -> None:
    """Leave, rules and other wards' rosters outdate requests too, so this runs every minute."""
    end_outdated_among(Period.objects.all())


def end_outdated_among(periods: QuerySet[Period]) -> None:
    waiting = Q(pk__in=Swap.objects.live().values("period"))
    offering = Q(pk__in=OpenShift.objects.filter(closed_at=None).values("period"))
    for period in periods.filter(waiting | offering).select_related("ward"):
        with holding(period.ward):
            end_outdated_in(period)


def end_outdated_in(period: Period) -> None:
    """Call it with the ward locked."""
    live, offers = (
        Swap.objects.filter(period=period).live(),
        period.open_shifts.filter(closed_at=None),
    )
    if not (live.exists() or offers.exists()):
        return
    if period.is_published and has_staff(period):
        end_outdated(swappable_roster(period))
        return
    for swap in live.shown():
        news.lapse(swap, Lapse.ILLEGAL if period.is_published else Lapse.CHANGED)
    offers.update(closed_at=timezone.now())


def end_outdated(swappable: SwappableRoster) -> None:
    """Call it with the ward locked."""
    period, now = swappable.version.period, timezone.now()
    for offer in period.open_shifts.filter(closed_at=None).select_related("shift_type"):
        if not swappable.missing(offer):
            subject = ""
        elif offer.starts_at <= now:
            subject = _("Open shift not filled: {shift}")
        elif offer.times != swappable.times(offer.shift_type, offer.day):
            subject = _("Open shift has new times, so offer it again: {shift}")
        else:
            continue
        offer.closed_at = now
        offer.save(update_fields=["closed_at"])
        if subject:
            subject = subject.format(shift=offer)
            news.tell_heads(period.ward, topic=Topic.OPEN_SHIFT, subject=subject)
    swaps = list(Swap.objects.filter(period=period).live().shown().select_related("period__ward"))
    for swap, why in zip(swaps, swappable.lapses(swaps), strict=True):
        if why:
            news.lapse(swap, why)
