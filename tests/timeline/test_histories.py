"""Random histories on two wards that share nurses, checked against `model` after every step.

WARDROSTER_HISTORY_MINUTES=60 plays new ones for an hour, from WARDROSTER_HISTORY_SEED.
"""

from collections import Counter
from contextlib import contextmanager, suppress
from copy import deepcopy
from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise, product

from django.db import transaction
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
)

from scheduling.models import Leave, Nurse
from scheduling.planning.swaps.offers import swaps_for
from scheduling.planning.swaps.swappable import swappable_roster
from scheduling.refusals import Refused
from scheduling.services.billing import closing
from scheduling.services.leave import entering
from scheduling.services.rosters import publishing, repairs, withdrawing
from scheduling.services.swaps import swapping
from scheduling.services.wards import shifts, spells
from tests import cast
from tests.billing import pay
from tests.timeline import facts
from tests.timeline.model import DAY, Model, at, monday, on, week
from tests.timeline.playing import play_on
from tests.timeline.site import WARDS, Site

START = datetime(2027, 1, 24, 9, tzinfo=UTC)
DAYS = [date(2027, 1, 25) + n * DAY for n in range(21)]
NURSES = "Ada", "Bea", "Cat", "Dee"

nurses, wards, days = (st.sampled_from(each) for each in (NURSES, WARDS, DAYS))
weeks, contracts = st.sampled_from(DAYS[::7]), st.sampled_from(["37.5", "22.5", "15", "30"])
rosters = st.lists(st.text("EELN...", min_size=7, max_size=7), min_size=4, max_size=4)
where = nurses, wards, days
any_fact = st.one_of(
    st.builds(facts.Change, *where, contracts | st.sampled_from(["Band 5", "Band 6"])),
    st.builds(facts.Change, *where, st.sampled_from([(), (0, 1, 2), (3, 4, 5, 6)])),
    st.builds(facts.End, *where),
    st.builds(facts.TimeOff, *where, st.sampled_from(["AL", "SK"]), st.integers(0, 6), st.none()),
    st.builds(
        facts.TimeOff, *where, st.just("AL"), st.just(0), st.sampled_from([(0, 12), (12, 24)])
    ),
    st.builds(
        facts.Recorded,
        *where,
        st.sampled_from(["worked", "worked", "sick", "absent"]),
        st.sampled_from("ELN"),
        st.integers(0, 2),
    ),
)


class Histories(RuleBasedStateMachine):
    def __init__(self, clock, done):
        super().__init__()
        self.clock, self.done, self.closed = clock, done, {}
        clock.move_to(START)
        self.savepoint = transaction.savepoint()
        self.site, self.model = Site(), Model(START)

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)

    @contextmanager
    def step(self, name):
        """What is refused changes nothing, which the invariants then check."""
        with suppress(Refused), transaction.atomic():
            yield
            self.done[name] += 1

    @contextmanager
    def trial(self):
        """Gives a copy of the model. Nothing that is done inside stays."""
        with suppress(Refused), transaction.atomic():
            yield deepcopy(self.model)
            transaction.set_rollback(True)

    def check_unaltered_before(self, since):
        for was, now in zip(self.answers, self.site.answers(), strict=True):
            earlier = [key for key in was | now if key[2] < since]
            assert [now.get(key) for key in earlier] == [was.get(key) for key in earlier]

    @initialize(rows=st.lists(rosters, min_size=4, max_size=4), some=st.lists(any_fact, min_size=4))
    def begin(self, rows, some):
        for nurse, ward in ("Ada", "Ash"), ("Ada", "Oak"), ("Bea", "Ash"), ("Cat", "Oak"):
            self._hire(nurse, ward, date(2026, 1, 5), "37.5")
        for (first, ward), hers in zip(product(DAYS[:14:7], WARDS), rows, strict=True):
            self.publish(ward, first, hers)
        self.answers = self.site.answers()
        self.enter(some[:8])

    @rule(nurse=nurses, ward=wards, day=days, hours=contracts)
    def hire_or_take_back(self, nurse, ward, day, hours):
        if (nurse, ward) not in self.model.spells:
            with self.step("hire"):
                self._hire(nurse, ward, day, hours)
                self.check_unaltered_before(day)
            return
        with self.step("return"):
            contract = self.site.contract(nurse, ward)
            spells.take_back(
                contract=contract, by=self.site.by, first_day=day, weekly_hours=Decimal(hours)
            )
            self.model.spells[nurse, ward].append((day, date.max))
            if on(self.model.hours[nurse, ward], day) != hours:
                self.model.hours[nurse, ward][day] = hours
            self.check_unaltered_before(day)

    def _hire(self, nurse, ward, day, hours):
        details = {"staff_number": nurse, "first_day": day, "grade": "Band 5", "hours": hours}
        is_new = nurse not in self.model.grades
        cast.nurse(self.site.wards[ward], nurse, signs_in=is_new, **details)
        self.model.grades.setdefault(nurse, {date.min: "Band 5"})
        self.model.spells[nurse, ward] = [(day, date.max)]
        self.model.hours[nurse, ward] = {date.min: hours}
        self.model.weekdays[nurse, ward] = {date.min: ()}

    @rule(nurse=nurses, ward=wards, day=days)
    def move(self, nurse, ward, day):
        model, to = self.model, WARDS[ward == WARDS[0]]
        if (nurse, ward) in model.spells:
            with self.step("move"):
                contract, there = self.site.contract(nurse, ward), self.site.wards[to]
                spells.move(contract=contract, by=self.site.by, to=there, first_day=day)
                first, last = model.spells[nurse, ward].pop()
                model.spells[nurse, ward].append((first, day - DAY))
                spell = day, last if last >= day else date.max
                model.spells.setdefault((nurse, to), []).append(spell)
                for steps in model.hours, model.weekdays:
                    since = day if (nurse, to) in steps else date.min
                    steps.setdefault((nurse, to), {})[since] = on(steps[nurse, ward], day)
                self.check_unaltered_before(day)

    @rule(some=st.lists(any_fact, min_size=1, max_size=2))
    def enter(self, some):
        for fact in (fact for fact in some if fact.is_possible(self.model)):
            with self.step(type(fact).__name__):
                since, _undo = fact.enter(self.site, self.model)
                self.check_unaltered_before(since)
                self.answers = self.site.answers()

    @rule(some=st.lists(any_fact, min_size=3, max_size=5))
    def enter_several(self, some):
        self.enter(some)

    @rule(fact=any_fact)
    def enter_and_remove(self, fact):
        if fact.is_possible(self.model):
            with self.trial() as model:
                if undo := fact.enter(self.site, model)[1]:
                    undo()
                    assert self.site.answers() == self.answers
                    self.done["enter and remove"] += 1

    @rule(one=any_fact, other=any_fact)
    def enter_in_either_order(self, one, other):
        other, found = type(other)(**vars(other) | {"nurse": one.nurse}), []
        if one.is_possible(self.model) and other.is_possible(self.model):
            for order in (one, other), (other, one):
                with self.trial() as model:
                    for fact in order:
                        fact.enter(self.site, model)
                    found.append(self.site.answers())
        if len(found) == 2 and (one.subject is None or one.subject != other.subject):
            assert found[0] == found[1]
            self.done["either order"] += 1

    @rule(pick=st.integers(0, 20))
    def remove_leave(self, pick):
        if entries := list(Leave.objects.order_by("pk")):
            with self.step("remove leave"):
                leave = entries[pick % len(entries)]
                ward = leave.nurse.contracts.first().ward
                entering.remove_leave(ward=ward, leave=leave, by=self.site.by)
                del self.model.leave[pick % len(entries)]

    @rule(ward=wards, first=weeks, rows=rosters)
    def publish(self, ward, first, rows):
        model, place, free = self.model, self.site.wards[ward], {}
        for nurse, row in zip(NURSES, rows, strict=True):
            if (nurse, ward) in model.spells:
                cells = zip(week(first), row, strict=True)
                free[nurse] = "".join(
                    c if self._is_free(nurse, ward, d, c) else "." for d, c in cells
                )
        with self.step("publish"):
            period = place.periods.filter(first_day=first).first() or cast.period(place, first)
            self._note(publishing.publish(draft=cast.draft(period, **free), by=self.site.by))

    def _is_free(self, nurse, ward, day, code):
        if code == "." or not self.model.works_on(nurse, ward, day):
            return False
        shift, elsewhere = self.model.usual(ward, code, day), self.model.worked(nurse).items()
        return not self.model.is_barred(nurse, day, shift) and not any(
            (when == day or other.overlaps(shift.starts, shift.ends)) and where != ward
            for (where, when), other in elsewhere
        )

    def _note(self, version, *, is_swap=False):
        """Who has which shift is read from the version. Its times are the model's own."""
        model, ward, first = self.model, version.ward.name, version.period.first_day
        older, found = model.versions.get((ward, first)), {}
        theirs = {(d, s.code): s for (_n, d), s in older[-1].shifts.items()} if older else {}
        for nurse, row in cast.rows_of(version).items():
            for day, code in zip(week(first), row, strict=True):
                if code != ".":
                    old, new = model.planned(nurse, ward, day), model.usual(ward, code, day)
                    is_kept = old and old.code == code and (is_swap or day < model.now.date())
                    new = theirs.get((day, code), new) if is_swap else new
                    found[nurse, day] = old if is_kept else new
        model.publish(ward, first, found, is_by_hand=not is_swap)

    @rule(ward=wards)
    def repair(self, ward):
        for trouble in repairs.troubles(self.site.wards[ward])[:1]:
            with self.step("repair"):
                draft = repairs.start(version=trouble.version, by=self.site.by)
                self._note(publishing.publish(draft=draft, by=self.site.by))

    @rule(ward=wards, first=weeks)
    def withdraw(self, ward, first):
        if (ward, first) in self.model.versions:
            with self.step("withdraw"):
                withdrawing.withdraw(period=self.site.version(ward, first).period, by=self.site.by)
                del self.model.versions[ward, first]

    @rule(nurse=nurses, pick=st.integers(0, 20))
    def swap(self, nurse, pick):
        model = self.model
        hers = [
            p for p in model.worked(nurse) if p[1] > model.now.date() if model.planned(nurse, *p)
        ]
        if not hers:
            return
        with self.step("swap"):
            ward, day = hers[pick % len(hers)]
            contract, period = (
                self.site.contract(nurse, ward),
                self.site.version(ward, monday(day)).period,
            )
            if not (offers := swaps_for(swappable_roster(period), contract.nurse, day)):
                raise Refused("Nobody can take it.")
            [swap] = swapping.ask(contract=contract, day=day, keys=[offers[pick % len(offers)].key])
            swapping.approve(swap=swapping.accept(swap=swap, by=swap.taker.user), by=self.site.by)
            self._note(self.site.version(ward, monday(day)), is_swap=True)
            assert (ward, day) in model.worked(swap.taker.name)

    @rule(ward=wards, since=days, hours=st.sampled_from([(7, 15), (7, 16), (6, 14)]))
    def retime(self, ward, since, hours):
        model, early = self.model, cast.shift(self.site.wards[ward], "E")
        with self.step("retime"):
            early.starts, early.ends = (at(since, hour).time() for hour in hours)
            shifts.save_shift_type(shift=early, since=since)
            steps = model.times.setdefault((ward, "E"), {})
            steps[since] = hours
            until = min((day for day in steps if day > since), default=date.max)
            for (where, first), versions in model.versions.items():
                was = versions[-1].shifts
                now = {
                    (nurse, day): model.usual(ward, "E", day)
                    for (nurse, day), shift in was.items()
                    if shift.code == "E" and since <= day < until
                }
                if where == ward and since < model.now.date() and was | now != was:
                    self._republish(ward, first, was | now)
            self.check_unaltered_before(since - DAY)

    def _republish(self, ward, first, cells):
        staff = {n for n in NURSES for day in week(first) if self.model.works_on(n, ward, day)}
        if staff:
            staff |= {n for n, w, day in self.model.records if w == ward and day in week(first)}
            cells = {cell: shift for cell, shift in cells.items() if cell[0] in staff}
            self.model.publish(ward, first, cells, is_by_hand=False)

    @rule()
    def close_a_month(self):
        for first, last in [pay.JANUARY, pay.FEBRUARY][len(self.closed) :][:1]:
            with self.step("close"):
                closing.close_month(month=first, by=self.site.by)
                self.closed[first, last] = pay.exported(first, last)

    @rule(hours=st.integers(1, 100))
    def let_days_pass(self, hours):
        self.model.now += timedelta(hours=hours)
        self.clock.move_to(self.model.now)
        assert self.site.answers() == self.answers
        self.done["days pass"] += 1

    @invariant()
    def every_part_agrees_with_the_model(self):
        site, model = self.site, self.model
        self.answers = _accounts, bill, grid = site.answers()
        self.done["checks"] += 1
        for nurse in Nurse.objects.values_list("name", flat=True):
            worked, events = model.worked(nurse), site.feed(nurse)
            assert all(one[2] <= later[1] for one, later in pairwise(events))
            assert events == [(ward, s.starts, s.ends) for (ward, _day), s in worked.items()]
            coming = {place: s for place, s in worked.items() if s.ends > model.now}
            if (page := site.page(nurse)) is not None:
                assert page == [(*p, f"{s.starts:%H:%M}–{s.ends:%H:%M}") for p, s in coming.items()]
            assert {key[1:]: code for key, code in grid.items() if key[0] == nurse} == {
                (ward, day): s.code
                for (ward, day), s in worked.items()
                if (ward, monday(day)) in model.versions
            }
            self._check_hours_and_pay(nurse, worked, bill)
        for month, export in self.closed.items():
            assert pay.exported(*month) == export

    def _check_hours_and_pay(self, nurse, worked, bill):
        def billed(measure):
            return {k[1:3]: value for k, value in bill.items() if (k[0], k[3]) == (nurse, measure)}

        model, leave = self.model, billed("leave_minutes")
        assert billed("minutes") == {place: shift.minutes for place, shift in worked.items()}
        assert billed("amount") == model.pay(nurse)
        for ward in (ward for ward in WARDS if (nurse, ward) in model.spells):
            # Each day's leave and each period's hours are rounded to the minute.
            assert abs(self.site.balance(nurse, ward) - model.balance(nurse, ward)) < 3
            for day in (DAYS[0] + n * DAY for n in range(28)):
                assert abs(leave.get((ward, day), 0) - model.absent(nurse, ward, day)) <= 1, day


def test_whatever_happens_every_part_agrees(db, clock):
    done = Counter()
    play_on(lambda: Histories(clock, done), done, examples=2, steps=15)
    assert done["checks"] > 15
    assert len(done) > 6, done
