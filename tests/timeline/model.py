"""The timeline as the manual states it, in plain loops. It imports nothing of the product.

Wards and nurses are names. The clock is UTC, a week's roster starts on Monday, and every shift has
a break of half an hour in its middle.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, time, timedelta
from fractions import Fraction

DAY, SLOT = timedelta(1), timedelta(minutes=30)
RATES = {"Band 5": 20, "Band 6": 30}
HOURS = {"E": (7, 15), "L": (15, 23), "N": (23, 31)}


def at(day, hour):
    return datetime.combine(day, time(), UTC) + timedelta(hours=hour)


def monday(day):
    return day - timedelta(day.weekday())


def week(first):
    return [first + timedelta(n) for n in range(7)]


def on(steps, day):
    return steps[max(since for since in steps if since <= day)]


@dataclass(frozen=True)
class Shift:
    code: str
    starts: datetime
    ends: datetime

    @property
    def minutes(self):
        return (self.ends - self.starts) // timedelta(minutes=1) - 30

    def overlaps(self, starts, ends):
        return self.starts < ends and starts < self.ends


@dataclass
class Away:
    nurse: str
    code: str  # AL or SK
    first: date
    last: date
    half: tuple[int, int] | None = None  # the hours of a half day
    night: date | None = None  # the eve whose night it took

    def holds(self, day):
        return self.first <= day <= self.last


@dataclass
class Version:
    shifts: dict  # by (nurse, day)
    present: set  # (nurse, day)
    unknown: dict  # by nurse, for everyone on it: the days of which it says nothing


@dataclass
class Model:
    now: datetime
    spells: dict = field(default_factory=dict)  # by (nurse, ward), as are the next two
    hours: dict = field(default_factory=dict)
    weekdays: dict = field(default_factory=dict)
    grades: dict = field(default_factory=dict)
    times: dict = field(default_factory=dict)  # by (ward, code)
    versions: dict = field(default_factory=dict)  # by (ward, Monday), oldest first
    leave: list = field(default_factory=list)
    records: dict = field(default_factory=dict)  # by (nurse, ward, day): (outcome, shift)

    def works_on(self, nurse, ward, day):
        return any(a <= day <= b for a, b in self.spells.get((nurse, ward), ()))

    def usual(self, ward, code, day):
        starts, ends = on({date.min: HOURS[code]} | self.times.get((ward, code), {}), day)
        return Shift(code, at(day, starts), at(day, ends))

    def planned(self, nurse, ward, day):
        versions = self.versions.get((ward, monday(day)))
        return versions and versions[-1].shifts.get((nurse, day))

    def leave_on(self, nurse, day):
        """Whole days hide halves, and sickness hides leave."""
        hers = [e for e in self.leave if e.nurse == nurse and e.holds(day)]
        whole = sorted((e for e in hers if not e.half), key=lambda e: e.code != "SK")
        return whole[:1] or hers

    def is_barred(self, nurse, day, shift):
        for entry in (e for e in self.leave if e.nurse == nurse):
            if entry.half:
                if shift.overlaps(*(at(entry.first, hour) for hour in entry.half)):
                    return True
            elif entry.holds(day) or (day == entry.night and shift.ends > at(entry.first, 0)):
                return True
        return False

    def worked(self, nurse):
        """By (ward, day), in order. What is recorded stands, then whatever starts first."""
        found = {
            (ward, day): shift
            for (who, ward, day), (outcome, shift) in self.records.items()
            if who == nurse and outcome == "worked"
        }
        published = [
            (shift.starts, ward, day, shift)
            for (ward, _first), versions in self.versions.items()
            for (who, day), shift in versions[-1].shifts.items()
            if who == nurse and (nurse, ward, day) not in self.records
            if self.works_on(nurse, ward, day) and not self.is_barred(nurse, day, shift)
        ]
        for _starts, ward, day, shift in sorted(published, key=lambda each: each[:2]):
            if not any(other.overlaps(shift.starts, shift.ends) for other in found.values()):
                found[ward, day] = shift
        return dict(sorted(found.items(), key=lambda item: item[1].starts))

    def publish(self, ward, first, shifts, *, is_by_hand):
        older, days = self.versions.setdefault((ward, first), []), week(first)
        staff = [
            n
            for n in self.grades
            if any(self.works_on(n, ward, day) or (n, ward, day) in self.records for day in days)
        ]
        present = {
            (nurse, day)
            for nurse in staff
            for day in days
            if self.works_on(nurse, ward, day) and not self.leave_on(nurse, day)
            if self.records.get((nurse, ward, day), ["worked"])[0] == "worked"
        }
        unknown = {nurse: older[-1].unknown.get(nurse, days) if older else [] for nurse in staff}
        if is_by_hand:
            for nurse in {nurse for nurse, day in shifts if day in unknown[nurse]}:
                unknown[nurse] = [day for day in unknown[nurse] if day < self.now.date()]
        older.append(Version(shifts, present, unknown))

    def share(self, nurse, ward, day):
        weekdays = on(self.weekdays[nurse, ward], day) or range(7)
        weekly = Fraction(on(self.hours[nurse, ward], day)) * 60
        return weekly / len(weekdays) * (day.weekday() in weekdays)

    def worth(self, nurse, ward, day):
        """Of a day away: what the latest version that counted on her gave her, else her share."""
        for version in reversed(self.versions.get((ward, monday(day)), ())):
            if shift := version.shifts.get((nurse, day)):
                return shift.minutes
            if day in version.unknown.get(nurse, [day]):
                break
            if (nurse, day) in version.present:
                return 0
        return self.share(nurse, ward, day)

    def absent(self, nurse, ward, day):
        outcome, shift = self.records.get((nurse, ward, day), ("", None))
        entries = self.leave_on(nurse, day) if self.works_on(nurse, ward, day) else []
        sick = shift.minutes if outcome == "sick" else 0
        if not entries or (outcome in ("sick", "worked") and not entries[0].half):
            return sick
        part = sum(Fraction(1, 2) if entry.half else 1 for entry in entries)
        return sick or part * self.worth(nurse, ward, day)

    def balance(self, nurse, ward):
        worked, total = self.worked(nurse), 0
        for (where, first), versions in self.versions.items():
            if where == ward:
                unknown = versions[-1].unknown.get(nurse, week(first))
                days = [day for day in week(first) if day not in unknown]
                due = sum(self.share(nurse, ward, d) for d in days if self.works_on(nurse, ward, d))
                due -= sum(self.absent(nurse, ward, day) for day in days)
                total += sum(worked[ward, d].minutes for d in week(first) if (ward, d) in worked)
                total -= max(due, 0)
        return total

    def pay(self, nurse):
        """By (ward, day), with half as much again past 37.5 hours in a week."""
        found, so_far = {}, Counter()
        for (ward, day), shift in self.worked(nurse).items():
            slots = [shift.starts + n * SLOT for n in range((shift.ends - shift.starts) // SLOT)]
            del slots[8]
            found[ward, day] = 0
            for slot in slots:
                so_far[monday(day)] += 30
                rate = Fraction(RATES[on(self.grades[nurse], slot.date())], 2)
                found[ward, day] += rate * (Fraction(3, 2) if so_far[monday(day)] > 2250 else 1)
        return found
