"""A ward's groups of people, and who is in each from when."""

from collections.abc import Collection
from datetime import date

from django.utils.translation import gettext as _

from scheduling import limits
from scheduling.dated import DAY
from scheduling.models import Contract, Membership, Period, StaffGroup, Ward
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing
from scheduling.services.swaps import lapsing
from scheduling.services.wards.labels import check_name, refuse_if_in_use
from scheduling.timeline import Staff
from scheduling.timeline.beginning import first_open_day, has_past
from scheduling.words import all_of, full_date

_Spell = tuple[date, date]


def save_group(*, group: StaffGroup) -> StaffGroup:
    with changing(group.ward):
        check_name(group, group.ward.staff_groups.all(), most=limits.MOST_GROUPS)
        group.save()
        audit.record(Area.STAFF, _("Named the group {group}").format(group=group), ward=group.ward)
    return group


def group_named(ward: Ward, name: str) -> StaffGroup:
    """It is added if the ward has none of that name."""
    same = (g for g in ward.staff_groups.all() if g.name.casefold() == name.casefold())
    return next(same, None) or save_group(group=StaffGroup(ward=ward, name=name))


def remove_group(*, group: StaffGroup) -> None:
    with changing(group.ward):
        refuse_if_in_use(group, group.ward.cover_needs.filter(staff_group=group))
        audit.record(
            Area.STAFF, _("Removed the group {group}").format(group=group), ward=group.ward
        )
        group.delete()


def move(
    *,
    ward: Ward,
    contracts: Collection[Contract],
    into: Collection[StaffGroup] = (),
    out_of: Collection[StaffGroup] = (),
    since: date | None = None,
    until: date | None = None,
) -> None:
    """For those dates only, so that after `until` each is where she would have been."""
    if not (into or out_of):
        raise Refused(_("Choose a group to join, or one to leave."), field="into")
    with changing(ward):
        first = since or _usual_day(ward)
        if until and until < first:
            raise Refused(_("Choose a last day on or after the first."), field="until")
        groups, spell = {*into, *out_of}, (first, until or date.max)
        rows = Membership.objects.filter(contract__in=contracts, group__in=groups)
        stored: dict[tuple[int, int], list[_Spell]] = {
            (contract.pk, group.pk): [] for contract in contracts for group in groups
        }
        for row in rows:
            stored[row.contract_id, row.group_id].append(
                (row.first_day or date.min, row.last_day or date.max)
            )
        rows.delete()
        joined = {group.pk for group in into}
        Membership.objects.bulk_create(
            Membership(
                contract_id=contract,
                group_id=group,
                first_day=start if start > date.min else None,
                last_day=end if end < date.max else None,
            )
            for (contract, group), spells in stored.items()
            for start, end in _overlaid(spells, spell, is_in=group in joined)
        )
        text = _("Moved {number} nurses into {into} and out of {out_of}, from {day} until {last}")
        what = text.format(
            number=len(contracts),
            into=all_of(into) or "–",
            out_of=all_of(group for group in out_of if group not in into) or "–",
            day=full_date(max(first, limits.FIRST_DATE)),
            last=full_date(until) if until else "–",
        )
        audit.record(Area.STAFF, what, ward=ward)
    lapsing.end_outdated_among(Period.objects.filter(ward=ward))


def _usual_day(ward: Ward) -> date:
    day = first_open_day(ward, Staff.of(ward, ward.today()))
    return day if has_past(ward, day) else date.min


def _overlaid(spells: list[_Spell], new: _Spell, *, is_in: bool) -> list[_Spell]:
    before = [(first, min(last, new[0] - DAY)) for first, last in spells if first < new[0]]
    after = [(max(first, new[1] + DAY), last) for first, last in spells if last > new[1]]
    found: list[_Spell] = []
    for first, last in sorted([*before, *[new] * is_in, *after]):
        is_joined = found and found[-1][1] + DAY == first
        found.append((found.pop()[0] if is_joined else first, last))
    return found
