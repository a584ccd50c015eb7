"""Leave as employers count it. Every value is worked out by hand."""

from datetime import date, time
from decimal import Decimal

import pytest

from scheduling.models import Leave, LeaveKind
from scheduling.refusals import Refused
from scheduling.services.leave import entering, kinds, requesting
from scheduling.services.wards import spells, terms, ward_settings
from tests import cast
from tests.billing import pay
from tests.timeline.asking import at_nine, billed, broken, feb, leave_balance
from tests.views.browsing import Visitor

LAST_YEAR = date(2026, 3, 2)


def annual(**values):
    kind = LeaveKind.objects.get(code="AL")
    vars(kind).update(values)
    return kinds.save_kind(kind=kind)


def part(contract, day, starts, ends, *, is_half_day=False):
    leave = Leave(nurse=contract.nurse, kind=LeaveKind.objects.get(code="AL"))
    leave.first_day = leave.last_day = day
    leave.starts, leave.ends, leave.is_half_day = time(starts), time(ends), is_half_day
    return entering.save_leave(ward=contract.ward, leave=leave, by=cast.head_of(contract.ward))


@pytest.mark.parametrize(
    ("unit", "full_time", "three_days", "any_days"),
    [("calendar", 7, 7, 7), ("working", 5, 3, 3), ("hours", 37.5, 22.5, 22.5)],
)
def test_a_week_costs_a_week_in_each_unit(ward, ann, unit, full_time, three_days, any_days):
    annual(unit=unit)
    fixed = cast.nurse(ward, "Cat", hours="22.5", working_days=[0, 1, 2])
    free = cast.nurse(ward, "Dee", hours="22.5")
    for contract in ann, fixed, free:
        cast.leave(contract, feb(1), 7)
    booked = [leave_balance(contract).booked for contract in (ann, fixed, free)]
    assert booked == [full_time, three_days, any_days]


@pytest.mark.parametrize(("unit", "cost"), [("calendar", 3), ("working", 2), ("hours", 15)])
def test_leave_on_a_published_roster_costs_its_shifts_even_after_a_new_version(
    ward, ann, unit, cost
):
    annual(unit=unit)
    pay.publish(ward, feb(1), Ann="EE.EEE.")
    cast.leave(ann, feb(2), 3)
    assert leave_balance(ann).booked == cost
    pay.publish(ward, feb(1), Ann="E...EE.")
    assert leave_balance(ann).booked == cost


def test_part_of_a_day_bars_only_the_shifts_that_it_overlaps(period, ann):
    part(ann, feb(3), 0, 12, is_half_day=True)
    part(ann, feb(5), 15, 17)
    rows = ".N", "..E", "..L", "..N", "....E", "....L", "....N"
    assert [row for row in rows if broken(period, Ann=row)] == [".N", "..E", "....L"]


@pytest.mark.parametrize(
    ("unit", "cost"), [("working", Decimal("0.9")), ("hours", Decimal("6.75"))]
)
def test_a_half_day_and_some_hours_cost_that_much(ward, unit, cost):
    annual(unit=unit)
    cat = cast.nurse(ward, "Cat", grade="Band 5", working_days=range(5))
    part(cat, feb(3), 12, 0, is_half_day=True)
    part(cat, feb(4), 9, 12)
    assert leave_balance(cat).booked == cost
    assert billed(cat)[1] == 6.75


def test_a_nurse_asks_for_a_half_day_and_it_is_approved(ward, as_head):
    ann = cast.nurse(ward, "Ann", signs_in=True)
    form = Visitor(ann.nurse.user).open("ask-for-leave", ward.slug)
    assert (
        "for one date"
        in form.press("Send", first_day=feb(3), last_day=feb(4), part="morning").errors
    )
    form.press("Send", first_day=feb(3), part="morning")
    as_head.open("leave-request", ward.slug, ann.nurse.leave_requests.get().pk).press("Approve")
    assert (Leave.objects.get().clock, leave_balance(ann).booked) == ("morning", 0.5)


def test_the_allowance_follows_her_contract_and_her_time_on_the_staff(ward, head):
    annual(unit="hours", hours_a_year=Decimal("182.5"), is_pro_rata=True)
    cat = cast.nurse(ward, "Cat", first_day=date(2027, 3, 1))
    terms.change(contract=cat, by=head, since=date(2027, 7, 1), weekly_hours=Decimal(15))
    spells.end(contract=cat, by=head, last_day=date(2027, 10, 8))
    balance = leave_balance(cat)
    # Half an hour a day for 122 days, then two fifths of that for 100.
    assert [round(line.amount, 6) for line in balance.given] == [61, 20]
    assert balance.allowance == 81
    assert "182.5 a year × 40% of full time × 100 of 365 days" in balance.given[1].words


def test_the_allowance_rises_with_service_and_a_break_does_not_count(ward, head, clock):
    clock.move_to(at_nine(LAST_YEAR))
    annual(unit="working", days_a_year=27, is_pro_rata=True, with_service=[[5, "29"]])
    cat, dee = (cast.nurse(ward, name, first_day=date(2022, 1, 1)) for name in ("Cat", "Dee"))
    spells.end(contract=dee, by=head, last_day=date(2022, 12, 31))
    spells.take_back(contract=dee, by=head, first_day=date(2023, 3, 15))  # 73 days later
    assert [leave_balance(cat, year=year).allowance for year in (2026, 2027)] == [27, 29]
    assert leave_balance(dee).allowance == Decimal("28.6")


def test_days_are_carried_over_up_to_a_limit_and_then_expire(ward, clock):
    clock.move_to(at_nine(LAST_YEAR))
    annual(days_a_year=30, most_carried=Decimal(5), carried_months=3)
    clock.move_to(at_nine(feb(1)))
    cat = cast.nurse(ward, "Cat", first_day=date(2026, 1, 1), signs_in=True)
    cast.leave(cat, date(2026, 6, 1), 21)
    cast.leave(cat, feb(1), 2)
    balance = leave_balance(cat)
    assert (balance.allowance, balance.expiring, balance.expires) == (35, 3, date(2027, 3, 31))
    june = {"first_day": date(2027, 6, 1), "last_day": date(2027, 7, 1)}
    with pytest.raises(Refused, match="you have 30 left"):
        requesting.ask(contract=cat, kind=balance.kind, **june)
    clock.move_to(at_nine(date(2027, 4, 1)))
    page = Visitor(cat.nurse.user).open("my-leave", ward.slug).text
    for words in (
        "30 of 32 days left",
        "Carried over from 2026 5",
        "Not taken by 31 March 2027 −3",
    ):
        assert words in page.replace("-", "−")


def test_a_new_allowance_leaves_last_year_as_it_was(ann, clock):
    clock.move_to(at_nine(LAST_YEAR))
    annual(days_a_year=30)
    clock.move_to(at_nine(feb(1)))
    cast.leave(ann, date(2026, 6, 1), 7)
    annual(unit="hours", days_a_year=None, hours_a_year=Decimal(200))
    last, this = leave_balance(ann, year=2026), leave_balance(ann)
    assert (last.allowance, last.booked, this.allowance) == (30, 7, 200)


def test_the_year_planner_and_the_nurse_see_which_weeks_are_full(ward, ann, bea, as_head):
    ward_settings.change_settings(ward=ward, most_on_leave=2)
    cat = cast.nurse(ward, "Cat", signs_in=True)
    cast.leave(ann, feb(1), 10)
    cast.leave(bea, feb(5), 3)
    cast.leave(bea, feb(11), 2)  # in Ann's second week, but not on her days
    cast.leave(cat, feb(9), code="SK")
    plan = as_head.open("leave", ward.slug).click("Year planner").response.context["plan"]
    assert [(week.first_day, week.away) for week in plan.weeks if week.away] == [
        (feb(1), 2),
        (feb(8), 1),
    ]
    assert [[cell.booked for cell in cells[5:7]] for _her, cells in plan.rows] == [
        [7, 3],
        [3, 2],
        [0, 0],
    ]
    hers = Visitor(cat.nurse.user).open("ask-for-leave", ward.slug)
    assert [week.first_day for week in hers.response.context["full_weeks"]] == [feb(1)]
    assert "Bea" not in hers.text


def test_she_is_told_when_leave_takes_more_hours_than_it_counts(ward, ann, as_head):
    pay.publish(ward, feb(1), Ann="L.NN...")
    form = as_head.open("add-leave", ward.slug)
    page = form.press(nurse=ann.nurse_id, first_day=feb(1), part="afternoon")
    assert "counts as 3.75 hours of leave, and takes 7.5 hours of published shifts" in page.text
    page = form.press(nurse=ann.nurse_id, first_day=feb(4))
    assert "also loses the night of Wed 3 Feb" in page.text
