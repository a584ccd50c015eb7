"""Random histories of roles, second duties, one-off times and call-outs, against a plain model.

Like `test_histories`, it plays new ones for WARDROSTER_HISTORY_MINUTES.
"""

from collections import Counter
from contextlib import contextmanager, suppress
from datetime import time, timedelta
from fractions import Fraction
from typing import NamedTuple

from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule

from scheduling.models import Leave
from scheduling.planning.review.standing import snapshot_of
from scheduling.refusals import Refused
from scheduling.services.billing import worked
from scheduling.services.leave import entering
from scheduling.services.rosters import detailing, drafts, publishing
from scheduling.services.wards import spells
from tests import cast
from tests.billing import pay
from tests.planning.judging import add_shift
from tests.timeline.model import at, week
from tests.timeline.playing import play_on
from tests.timeline.site import Site
from tests.timeline.test_histories import START

DAYS, NURSES, WARD = week(cast.FEBRUARY), ("Ada", "Bea"), "Ash"
PLANS = [".", "E", "E/IC", "E+B", "E/IC+B", "E+T", "B", "N"]
nurses, days, plans = (st.sampled_from(each) for each in (NURSES, DAYS, PLANS))


class Duty(NamedTuple):
    """Hours from midnight, paid minutes, and those of them that earn half as much again."""

    code: str
    starts: int
    ends: int
    minutes: int
    at_night: int = 0


USUAL = {
    "E": Duty("E", 7, 15, 450),
    "T": Duty("T", 17, 21, 240),
    "B": Duty("B", 20, 30, 150),  # on call at home, of which a quarter is work
    "N": Duty("N", 23, 31, 450, 390),
}


class DutyHistories(RuleBasedStateMachine):
    def __init__(self, clock, done):
        super().__init__()
        clock.move_to(START)
        self.done, self.savepoint, self.site = done, transaction.savepoint(), Site()
        self.plans, self.own_times, self.calls = {}, set(), {}  # by (nurse, day)
        self.sick, self.absent, self.last_days = [], set(), {}
        ward = self.site.wards[WARD]
        add_shift(ward, "T", "Twilight", 17, 21)
        add_shift(ward, "B", "On call", 20, 6, on_call_share=25)
        for second in "TB":
            cast.pair(ward, "E", second)
        cast.cover(ward, "E", 0, role="In charge")
        pay.terms(cast.FEBRUARY)  # no overtime
        pay.premium("Night", 50, "22:00", "06:00")
        for name in NURSES:
            cast.nurse(ward, name, grade="Band 5", signs_in=True)
        self.period = cast.period(ward)

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    @contextmanager
    def step(self, name, nurse, day):
        with suppress(Refused), transaction.atomic():
            contract = self.site.contract(nurse, WARD)
            yield {"ward": contract.ward, "nurse": contract.nurse, "day": day}
            self.done[name] += 1

    @contextmanager
    def next_version(self, name, nurse, day):
        with self.step(name, nurse, day) as place:
            draft = drafts.copy(roster=self.site.version(WARD, DAYS[0]), by=self.site.by)
            yield {"draft": draft, "revision": 0, "by": self.site.by}, (place["nurse"].pk, day)

    def publish(self, draft):
        publishing.record_worked_roster(draft=draft, by=self.site.by)

    def is_plain(self, nurse, day):
        """Nothing has happened to that day, so a new version can change it."""
        return self.is_there(nurse, day) and (nurse, day) not in self.absent | self.calls.keys()

    def is_there(self, nurse, day):
        return (nurse, day) not in self.sick and day <= self.last_days.get(nurse, day)

    def duties(self, nurse, day):
        """Those that stand, then any call-out."""
        cell, found = (nurse, day), []
        codes = self.plans[cell].replace("/IC", "").strip(".").split("+")
        for slot, code in enumerate(filter(None, codes)):
            if self.is_there(*cell) and not (slot == 0 and cell in self.absent):
                duty = (
                    Duty("E", 9, 13, 240) if code == "E" and cell in self.own_times else USUAL[code]
                )
                if code == "B" and cell in self.calls:
                    duty = duty._replace(minutes=150 - self.calls[cell].minutes // 4)
                found.append(duty)
        return [*found, self.calls[cell]] if cell in self.calls else found

    @initialize(cells=st.lists(plans, min_size=14, max_size=14))
    def begin(self, cells):
        rows = dict(zip(NURSES, (cells[:7], cells[7:]), strict=True))
        cast.published(self.period, **{name: " ".join(row) for name, row in rows.items()})
        self.plans = {(n, d): p for n, row in rows.items() for d, p in zip(DAYS, row, strict=True)}

    @rule(nurse=nurses, day=days, plan=plans)
    def change(self, nurse, day, plan):
        if self.is_plain(nurse, day):
            with self.next_version("change", nurse, day) as (on, cell):
                detailing.paste(**on, codes={cell: plan.strip(".")})
                self.publish(on["draft"])
                self.plans[nurse, day] = plan
                self.own_times -= set() if "E" in plan else {(nurse, day)}

    @rule(nurse=nurses, day=days)
    def give_one_off_times(self, nurse, day):
        if self.is_plain(nurse, day):
            with self.next_version("one-off", nurse, day) as (on, cell):
                early = cast.shift(self.site.wards[WARD], "E").pk
                detailing.set_one_off(
                    **on, cell=cell, shift_id=early, starts=time(9), ends=time(13)
                )
                self.publish(on["draft"])
                self.own_times.add((nurse, day))

    @rule(pick=st.integers(0, 20), hours=st.integers(1, 3))
    def call_out(self, pick, hours):
        cells = [c for c, plan in self.plans.items() if "B" in plan and c not in self.calls]
        if cells:
            with self.step("call-out", *(cell := cells[pick % len(cells)])) as place:
                worked.record_call_out(**place, starts=time(1), ends=time(1 + hours))
                self.calls[cell] = Duty("B", 25, 25 + hours, 60 * hours, 60 * hours)

    @rule(nurse=nurses, day=days)
    def miss_her_first_duty_or_forget_that(self, nurse, day):
        with self.step("absent", nurse, day) as place:
            if (nurse, day) in self.absent:
                worked.forget(**place)
            else:
                worked.record(**place, outcome="absent")
            self.absent ^= {(nurse, day)}

    @rule(nurse=nurses, day=days)
    def fall_sick_or_take_that_back(self, nurse, day):
        with self.step("sick", nurse, day) as place:
            if (nurse, day) in self.sick:
                leave = Leave.objects.get(nurse=place["nurse"], first_day=day)
                entering.remove_leave(ward=place["ward"], leave=leave, by=self.site.by)
                self.sick.remove((nurse, day))
            else:
                cast.leave(self.site.contract(nurse, WARD), day, code="SK")
                self.sick.append((nurse, day))

    @rule(day=st.sampled_from([*DAYS[3:], DAYS[-1] + timedelta(30)]))
    def move_beas_last_day(self, day):
        with self.step("end", "Bea", day):
            spells.end(contract=self.site.contract("Bea", WARD), by=self.site.by, last_day=day)
            self.last_days["Bea"] = day

    @invariant()
    def every_part_agrees_with_the_model(self):
        site, bill = self.site, self.site.bill()
        shown, _broken = snapshot_of(site.version(WARD, DAYS[0]))
        for record, row in zip(shown.records, shown.worked_ids, strict=True):
            nurse = record.nurse.name
            hers = {day: self.duties(nurse, day) for day in DAYS}
            times = [(at(d, e.starts), at(d, e.ends)) for d in DAYS for e in hers[d]]
            assert [event[1:] for event in site.feed(nurse)] == times
            assert [each[2] for each in site.page(nurse)] == [f"{a:%R}–{b:%R}" for a, b in times]
            assert record.worked_minutes == sum(e.minutes for d in DAYS for e in hers[d])
            for (day, duties), plan in zip(hers.items(), row, strict=True):
                cell = shown.stored["shifts"].get(str(plan), {})
                codes = [duty.code for duty in duties if duty.starts < 24]
                assert list(filter(None, [cell.get("code"), cell.get("second")])) == codes
                assert ("role" in cell) == ("E" in codes and "/" in self.plans[nurse, day])
                assert bill.get((nurse, WARD, day, "minutes"), 0) == sum(d.minutes for d in duties)
                amount = sum(Fraction(2 * d.minutes + d.at_night, 6) for d in duties)
                assert bill.get((nurse, WARD, day, "amount"), 0) == amount
        self.done["checks"] += 1


def test_whatever_duties_she_has_every_part_agrees(db, clock):
    done = Counter()
    play_on(lambda: DutyHistories(clock, done), done, examples=2, steps=20)
    assert done["checks"] > 20
    assert len(done) > 5, done
