"""Reads the facts of some nurses and dates, and answers from them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from django.db.models import Max, Min

from scheduling.dated import DAY, days_from
from scheduling.models import Leave, LeaveKind, Period, Record, Roster, Ward
from scheduling.models.worked import Attendance
from scheduling.timeline import published
from scheduling.timeline.absences import Absence, LeaveByDay, instants_of
from scheduling.timeline.duties import Duty, Void, of_record, without_overlaps
from scheduling.timeline.published import Place, Planned, Version
from scheduling.timeline.terms import Post, Staff, in_minutes, only

_REACH = 2 * DAY  # a shift of 24 hours, and staying late after it
_EARLIEST, _LATEST = date.min + 2 * _REACH, date.max - 2 * _REACH


class Row(NamedTuple):
    """What a current version holds for one nurse."""

    minutes: int
    nights: int
    weekend_shifts: int
    holiday_shifts: int
    missed: dict[str, int | None]
    unknown: list[str]


class Timeline:
    """The duties and absences of `staff` on all their wards, with both dates included.

    With a `draft`, as it would be if that were published, and with `more_leave` as if that held.
    With `changes_only`, it leaves out the shifts of days that nothing has touched since they were
    published. That makes years as quick to read as weeks.
    """

    def __init__(
        self,
        staff: Staff,
        first: date,
        last: date,
        *,
        draft: Roster | None = None,
        more_leave: Iterable[Leave] = (),
        changes_only: bool = False,
    ) -> None:
        self.staff, self.first, self.last = staff, max(first, _EARLIEST), min(last, _LATEST)
        self._draft, self._more_leave, self._changes_only = draft, list(more_leave), changes_only
        self._around = self.first - _REACH, self.last + _REACH  # what can overlap those dates

    @classmethod
    def of(cls, nurse_id: int, first: date, last: date) -> "Timeline":
        return cls(Staff([nurse_id]), first, last)

    @cached_property
    def duties(self) -> dict[int, list[Duty]]:
        """By nurse, in the order that they start. Void ones are among them."""
        found, recorded, void_of = defaultdict(list), self._recorded, self._void
        for place, planned in self._planned.items():
            if place not in recorded:
                nurse_id, ward_id, day, slot = place
                void = void_of(nurse_id, ward_id, day, planned)
                duty = nurse_id, ward_id, day, planned[0], planned[1], planned, None, void, slot
                found[nurse_id].append(Duty._make(duty))
        for place, row in recorded.items():
            found[row.nurse_id].append(of_record(row, self._planned.get(place)))
        first, last = self.first, self.last
        for nurse_id, hers in found.items():
            hers.sort(key=attrgetter("times.starts_at", "ward_id"))
            found[nurse_id] = [d for d in without_overlaps(hers) if first <= d.day <= last]
        return found

    @property
    def records(self) -> list[Attendance]:
        """What is recorded under Worked, which can be had without reading any roster."""
        return [row for row in self._recorded.values() if self.first <= row.day <= self.last]

    def duty(self, nurse_id: int, ward: Ward, day: date, slot: int = 0) -> Duty | None:
        hers, place = self.duties[nurse_id], (ward.pk, day, slot)
        return next((duty for duty in hers if (duty.ward_id, duty.day, duty.slot) == place), None)

    def duties_on(self, ward: Ward) -> Iterator[Duty]:
        return (duty for hers in self.duties.values() for duty in hers if duty.ward_id == ward.pk)

    @cached_property
    def leave(self) -> LeaveByDay:
        first, last = self._around
        rows = Leave.objects.filter(first_day__lte=last, last_day__gte=first).defer(
            "missed_minutes"
        )
        entries = list(only(rows, self.staff.nurses).select_related("kind"))
        return LeaveByDay([*entries, *self._more_leave], first, last)

    @cached_property
    def absences(self) -> list[Absence]:
        """For each ward that she is on that day. One on a day off is worth nothing."""
        found = [
            Absence(*place[:3], self.sickness, row.sick_minutes, None)
            for place, row in self._recorded.items()
            if row.sick_minutes
        ]
        people, sick = self.staff.people, {absence[:3] for absence in found}
        for (nurse_id, day), entry in self.leave.whole.items():
            for post in people[nurse_id].posts_on(day):
                record = self._recorded.get((nurse_id, post.ward_id, day, 0))
                if record is None or record.outcome == Attendance.Outcome.ABSENT:
                    found.append(self._day_of(entry, post, day))
        for (nurse_id, day), entries in self.leave.parts.items():
            for entry in entries:
                parts = self._part_of(entry, people[nurse_id].posts_on(day))
                found += [part for part in parts if part[:3] not in sick]
        return [absence for absence in found if self.first <= absence.day <= self.last]

    @cached_property
    def sickness(self) -> LeaveKind | None:
        """The kind that sickness recorded under Worked counts as."""
        return LeaveKind.objects.filter(is_planned=False).first()

    @cached_property
    def versions(self) -> dict[int, Version]:
        """The current ones that have a day in or beside the dates, in order."""
        wards = None if self.staff.nurses is None else self.staff.wards.keys()
        return published.current_versions(*self._around, wards)

    @cached_property
    def rows(self) -> dict[tuple[int, int], Row]:
        """By version and nurse."""
        records = only(Record.objects.filter(roster__in=self.versions), self.staff.nurses)
        fields = "roster", "nurse", "worked_minutes", *Row._fields[1:]
        return {row[:2]: Row(*row[2:]) for row in records.values_list(*fields)}

    def version_on(self, ward_id: int, day: date) -> Version | None:
        return self._version_by_day.get((ward_id, day))

    @cached_property
    def _version_by_day(self) -> dict[tuple[int, date], Version]:
        versions = self.versions.values()
        return {(v.ward_id, day): v for v in versions for day in days_from(v.first_day, v.last_day)}

    @cached_property
    def _recorded(self) -> dict[Place, Attendance]:
        rows = only(Attendance.objects.filter(day__range=self._around), self.staff.nurses)
        return {(row.nurse_id, row.ward_id, row.day, row.slot): row for row in rows}

    @cached_property
    def _planned(self) -> dict[Place, Planned]:
        if self._changes_only:
            return published.some_shifts(self.versions, self._touched_days())
        found = published.all_shifts(self.versions, *self._around, self.staff.nurses)
        return published.with_draft(found, self._draft, *self._around) if self._draft else found

    def _touched_days(self) -> dict[int, set[date] | None]:
        """By nurse: the days whose published shift may not stand, or None if that could be any."""
        odd = [(pk, day) for pk, _, day, _ in self._recorded]
        odd += published.overlapping(self.versions, self.staff.nurses)
        cells = {(pk, day + step * DAY) for pk, day in odd for step in range(-2, 3)}
        cells.update(self.leave.whole, self.leave.near)
        people, found = self.staff.people, defaultdict(set)
        for (version_id, pk), row in self.rows.items():
            version = self.versions[version_id]
            post, days = people[pk].posts.get(version.ward_id), version[3:]
            if not (post and post.within(*days) == [days]):
                cells.update((pk, day) for day in days_from(*days))
            missed = ((pk, date.fromisoformat(day)) for day in row.missed)
            cells.difference_update(cell for cell in missed if cell not in self.leave.parts)
        for pk, day in cells:
            found[pk].add(day)
        return {**found, **{pk: None for pk, person in people.items() if len(person.posts) > 1}}

    def _void(self, nurse_id: int, ward_id: int, day: date, planned: Planned) -> Void | None:
        post = self.staff.people[nurse_id].posts.get(ward_id)
        if not (post and post.holds(day)):
            return Void.NOT_JOINED if post and day < post.spells[0].first_day else Void.HAD_LEFT
        leave = self.leave
        if (nurse_id, day) in leave.whole or (nurse_id, day) in leave.near:
            return Void.ON_LEAVE if leave.barring(nurse_id, post.ward, day, planned.times) else None
        return None

    def _planned_on(self, cell: tuple[int, int, date]) -> list[Planned]:
        return [each for slot in (0, 1) if (each := self._planned.get((*cell, slot)))]

    def _day_of(self, entry: Leave, post: Post, day: date) -> Absence:
        """The shift that the latest version with her present gave her, or her contract's share."""
        place = entry.nurse_id, post.ward_id, day
        if planned := self._planned_on(place):
            recorded = (*place, 1) in self._recorded  # Her second duty is then accounted for.
            minutes = sum(each.times.paid_minutes for each in planned[: 2 - recorded])
            return Absence(*place, entry.kind, minutes, entry)
        version = self.version_on(post.ward_id, day)
        if version and (row := self.rows.get((version.pk, entry.nurse_id))):
            missed = row.missed.get(str(day), 0)
            if missed is not None and str(day) not in row.unknown:
                return Absence(*place, entry.kind, missed, entry)
        terms = post.terms.on(day)
        share = terms.cycle.whole_minutes(in_minutes(terms.weekly_hours), day)
        return Absence(*place, entry.kind, share, entry, is_share=True)

    def _to_halve(self, day: Absence) -> Absence:
        """Without on-call at home, and with a duty of her pair that a new version took out."""
        if not (planned := self._planned_on(day[:3])):
            return day
        version, types = self.version_on(day.ward_id, day.day), self.staff.shift_types
        row = version and self.rows.get((version.pk, day.nurse_id))
        work = (each for each in planned if not types[each.shift_type_id].is_standby)
        noted = row.missed.get(str(day.day)) if row else None
        return day._replace(minutes=noted or sum(each.times.paid_minutes for each in work))

    def _part_of(self, entry: Leave, posts: list[Post]) -> list[Absence]:
        """Hours count once: on the ward whose shift they bar, or else where she works most."""
        day = entry.first_day
        wholes = [self._day_of(entry, post, day) for post in posts]
        if entry.is_half_day:
            wholes = [self._to_halve(each) for each in wholes]
            is_second = entry.minutes_of_day.start > 0  # so that two halves make the day
            return [each._replace(minutes=(each.minutes + is_second) // 2) for each in wholes]

        def weight(index: int) -> tuple[bool, int]:
            hours, planned = (
                instants_of(entry, posts[index].ward),
                self._planned_on(wholes[index][:3]),
            )
            return any(each.times.overlaps(*hours) for each in planned), wholes[index].minutes

        chosen = sorted(range(len(posts)), key=weight, reverse=True)[:1]
        minutes = len(entry.minutes_of_day)
        return [wholes[index]._replace(minutes=minutes, is_share=False) for index in chosen]


def extent() -> list[date]:
    """Dates among which are the first and the last that hold any duty or absence."""
    spans = [
        Period.objects.aggregate(Min("first_day"), Max("last_day")),
        Leave.objects.aggregate(Min("first_day"), Max("last_day")),
        Attendance.objects.aggregate(Min("day"), Max("day")),
    ]
    return [day for span in spans for day in span.values() if day]
