"""The head nurse offers a gap to those who may legally take it, and the first to claim has it."""

from collections import defaultdict
from collections.abc import Collection

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.models import Nurse, User, Ward
from scheduling.models.audit import Area
from scheduling.models.messages import Topic
from scheduling.models.swaps import Lapse, OpenShift, Swap
from scheduling.planning.swaps.offers import claims_on, places_left, shortages
from scheduling.planning.swaps.swappable import SwappableRoster, swappable_roster, swappable_rosters
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.locking import holding
from scheduling.services.messages import inbox
from scheduling.services.rosters import publishing
from scheduling.services.swaps import lapsing, news, swapping


def offer(*, ward: Ward, keys: Collection[str], by: User) -> dict[OpenShift, list[Nurse]]:
    """`keys` are those of shortages. Returns the new open shifts, with who is asked for each."""
    found: dict[OpenShift, list[Nurse]] = {}
    with holding(ward):
        for swappable in swappable_rosters(ward):
            lapsing.end_outdated(swappable)
            made = [
                swappable.version.period.open_shifts.create(
                    need=shortage.need,
                    day=shortage.day,
                    shift_type=shortage.shift,
                    times=swappable.times(shortage.shift, shortage.day),
                    starts_at=swappable.start(shortage.day, shortage.shift),
                    aim=shortage.aim,
                    offered_by=by,
                )
                for shortage in shortages(swappable)
                if shortage.key in keys
            ]
            found |= who_may_claim(swappable, made)
        if not found:
            raise Stale(_("That shift is on offer already, has begun, or is no longer short."))
        for open_shift in found:
            what = _("Offered {shift} as an open shift").format(shift=open_shift)
            audit.record(Area.ROSTERS, what, ward=ward, by=by)
        _announce(ward, found)
    return found


def who_may_claim(
    swappable: SwappableRoster, offers: list[OpenShift]
) -> dict[OpenShift, list[Nurse]]:
    """Among those who can sign in."""
    ids = swappable.inputs.layout.nurse_ids
    nurses = list(Nurse.objects.filter(pk__in=ids, user__is_active=True).select_related("user"))
    found: dict[OpenShift, list[Nurse]] = {open_shift: [] for open_shift in offers}
    for possible in claims_on(swappable, offers, nurses):
        assert possible.open_shift is not None
        found[possible.open_shift].append(possible.taker)
    return found


def open_to(nurse: Nurse, ward: Ward) -> list[OpenShift]:
    """A shift that is short in two ways, such as of nurses and of seniors, is listed once."""
    coming = OpenShift.objects.filter(closed_at=None, starts_at__gt=timezone.now())
    found: list[OpenShift] = []
    for period in ward.periods.filter(pk__in=coming.values("period")):
        if not ward.contracts.filter(nurse=nurse).between(period.first_day, period.last_day):
            continue
        swappable = swappable_roster(period)
        offers = [open_shift for open_shift, left in places_left(swappable).items() if left]
        hers = [c.open_shift for c in claims_on(swappable, offers, [nurse]) if c.open_shift]
        # She takes the place that fewest others could.
        hers.sort(key=lambda o: -len(demand.nurses) if (demand := swappable.demand_of(o)) else 0)
        found += {(o.day, o.shift_type_id): o for o in hers}.values()
    return sorted(found, key=lambda open_shift: open_shift.starts_at)


def claim(*, open_shift: OpenShift, by: User) -> Swap:
    """Her claim holds the place while it waits for approval, if the ward asks for that."""
    period, nurse = open_shift.period, by.nurse
    with publishing.changing_with_staff(period.ward):
        open_shift.refresh_from_db(fields=["closed_at"])
        hers = Swap.objects.filter(period=period, taker=nurse, giver=None, day=open_shift.day)
        if hers.live().exists():
            raise Stale(_("You have a claim for that day already. It is waiting for approval."))
        swappable = swappable_roster(period)
        if not places_left(swappable).get(open_shift):
            if hers.filter(open_shift=open_shift, state=Swap.State.DONE).exists():
                raise Stale(_("You have claimed this shift already."))
            raise Stale(
                _("Sorry, {shift} has been taken or is no longer open.").format(shift=open_shift)
            )
        if not (possible := claims_on(swappable, [open_shift], [nurse])):
            text = _("You cannot take {shift}: it does not fit your shifts or the ward’s rules.")
            raise Refused(text.format(shift=open_shift))
        swapping.agree(possible[0], swappable, by=by)
    return possible[0]


def take_back(*, open_shift: OpenShift, by: User) -> None:
    ward = open_shift.period.ward
    with holding(ward):
        still_open = OpenShift.objects.filter(pk=open_shift.pk, closed_at=None)
        if not still_open.update(closed_at=timezone.now()):
            raise Stale(_("{shift} has been taken or is no longer open.").format(shift=open_shift))
        for waiting in Swap.objects.filter(open_shift=open_shift).live().shown():
            news.lapse(waiting, Lapse.CLOSED)
        what = _("Took back the open shift {shift}").format(shift=open_shift)
        audit.record(Area.ROSTERS, what, ward=ward, by=by)


def _announce(ward: Ward, asked: dict[OpenShift, list[Nurse]]) -> None:
    """One message each, however many shifts."""
    lines: dict[Nurse, dict[str, None]] = defaultdict(dict)
    for open_shift, nurses in asked.items():
        for nurse in nurses:
            lines[nurse][f"{open_shift}, {open_shift.times}"] = None
    alike = defaultdict(list)
    for nurse, hers in lines.items():
        alike[tuple(hers)].append(nurse)
    for shifts, nurses in alike.items():
        subject = ngettext("Open shift: {first}", "{number} open shifts", len(shifts))
        inbox.tell(
            to=[nurse.user for nurse in nurses],
            path=reverse("my-swaps", args=[ward.slug]),
            topic=Topic.OPEN_SHIFT,
            subject=subject.format(first=shifts[0], number=len(shifts)),
            text="\n".join(
                [_("Open on {ward}, for the first to claim:").format(ward=ward), *shifts]
            ),
        )
