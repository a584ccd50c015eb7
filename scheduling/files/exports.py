"""What a ward has stored, and blank tables to fill in."""

from datetime import date, timedelta

from scheduling.files import ward_tables
from scheduling.files.reading import wishes
from scheduling.files.reading.staff import Details
from scheduling.files.tables import Table
from scheduling.models import Contract, DayPlan, Nurse, Roster, Ward, Wish
from scheduling.models.imports import Kind
from scheduling.planning.problem.day_plans import DayPlans
from scheduling.planning.review.assignment_matrix import stored_cells
from scheduling.timeline import Staff, Timeline, reach


def stored(ward: Ward, kind: Kind) -> Table:
    """Staff, wishes, or leave of whole days."""
    if kind == Kind.STAFF:
        return ward_tables.staff_table(map(Details.of, Staff.of(ward).on(ward)))
    if kind == Kind.LEAVE:
        return ward_tables.leave_table(
            reach.cut(list(reach.leave_of(ward).filter(starts=None)), ward)
        )
    asked = Wish.objects.filter(contract__ward=ward).select_related("contract__nurse")
    return ward_tables.wishes_table(ward, asked)


def roster_codes(roster: Roster, *, with_leave: bool = True) -> dict[Nurse, dict[date, str]]:
    """In order of name. Codes and leave are today's, since those are what an import knows."""
    first, last = roster.period.first_day, roster.period.last_day
    staff = Contract.objects.filter(ward=roster.ward).between(first, last)
    ids = roster.records.values("nurse") if roster.version else staff.values("nurse")
    timeline = Timeline(Staff([row["nurse"] for row in ids]), first, last)
    people, ward = timeline.staff.people, roster.ward
    codes: dict[int, dict[date, str]] = {pk: {} for pk in people}
    for (pk, day), entry in timeline.leave.whole.items() if with_leave else ():
        if first <= day <= last and people[pk].posts[ward.pk].holds(day):
            codes[pk][day] = entry.kind.code
    duties = timeline.duties_on(ward) if roster.is_current else ()
    void = {(d.nurse_id, d.day, d.shift_type_id) for d in duties if d.void and not d.record}
    plans = DayPlans(ward)
    for (nurse_id, day), plan_id in stored_cells(roster).plans.items():
        plan = DayPlan.of(plan_id)
        left = [pk for pk in plan.shift_ids if (nurse_id, day, pk) not in void]
        if left and nurse_id in codes:
            codes[nurse_id][day] = plans.code(
                plan_id if len(left) == len(plan.shift_ids) else left[0]
            )
    return {person.nurse: codes[pk] for pk, person in people.items()}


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
