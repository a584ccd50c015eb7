"""What a ward has stored, and blank tables to fill in."""

from datetime import date, timedelta

from scheduling.files import ward_tables
from scheduling.files.reading import wishes
from scheduling.files.reading.staff import Details
from scheduling.files.tables import Table
from scheduling.models import Contract, Leave, Nurse, Roster, Ward, Wish
from scheduling.models.imports import Kind


def stored(ward: Ward, kind: Kind) -> Table:
    """Staff, wishes or leave."""
    if kind == Kind.STAFF:
        staff = ward.contracts.select_related("nurse__grade").prefetch_related("nurse__skills")
        return ward_tables.staff_table(map(Details.of, staff))
    if kind == Kind.LEAVE:
        leave = Leave.objects.filter(nurse__contracts__ward=ward).select_related("nurse", "kind")
        return ward_tables.leave_table(leave)
    asked = Wish.objects.filter(contract__ward=ward).select_related("contract__nurse")
    return ward_tables.wishes_table(ward, asked)


def roster_codes(roster: Roster, *, with_leave: bool = True) -> dict[Nurse, dict[date, str]]:
    """In order of name. Codes and leave are today's, since those are what an import knows."""
    first, last = roster.period.first_day, roster.period.last_day
    staff = Contract.objects.filter(ward=roster.ward).between(first, last)
    ids = roster.records.values("nurse") if roster.version else staff.values("nurse")
    nurses = Nurse.objects.filter(pk__in=ids)
    codes: dict[int, dict[date, str]] = {nurse.pk: {} for nurse in nurses}
    leave = Leave.objects.filter(nurse__in=ids, first_day__lte=last, last_day__gte=first)
    for entry in leave.select_related("kind") if with_leave else ():
        codes[entry.nurse_id] |= dict.fromkeys(entry.days_between(first, last), entry.kind.code)
    shifts = roster.assignments.filter(nurse__in=ids, shift_type__isnull=False)
    for nurse_id, day, code in shifts.values_list("nurse", "day", "shift_type__code"):
        codes[nurse_id][day] = code
    return {nurse: codes[nurse.pk] for nurse in nurses}


def template(ward: Ward, kind: Kind) -> Table:
    """With the ward's nurses filled in, where that saves typing. As it is, it imports nothing."""
    first = ward.today().replace(day=1)
    nurses = [c.nurse for c in Contract.objects.filter(ward=ward).between(first).select_related()]
    if kind == Kind.ROSTER:
        month = (first + timedelta(step) for step in range(31))
        days = [day for day in month if day.month == first.month]
        return ward_tables.roster_table(days, {nurse: {} for nurse in nurses})
    if kind == Kind.WISHES:
        rows = [[nurse.staff_number, nurse.name, wishes.USUAL, "", ""] for nurse in nurses]
        return ward_tables.wishes_table(ward, [])._replace(rows=rows)
    return ward_tables.staff_table([]) if kind == Kind.STAFF else ward_tables.leave_table([])
