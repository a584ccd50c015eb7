"""Roles, second duties, one-off times and notes: from the planner to every reader."""

from datetime import date, time

import pytest
from django.urls import reverse
from icalendar import Calendar

from scheduling.files import exports
from scheduling.files.calendar import feed
from scheduling.models import Leave, LeaveKind
from scheduling.planning.review.judging import review_of
from scheduling.services.billing import worked
from scheduling.services.leave import entering
from scheduling.services.rosters import drafts, publishing, runs
from tests import cast, spreadsheets
from tests.billing import pay
from tests.planning.judging import add_shift, february, said, second_ward
from tests.swaps import trading
from tests.timeline import asking
from tests.views.browsing import Visitor


@pytest.fixture
def ann(ward):
    add_shift(ward, "B", "On call", 20, 6, on_call_share=25)
    cast.pair(ward, "E", "B")
    cast.cover(ward, "E", 1, role="In charge", weekdays=[0])
    pay.rate(20)
    return cast.nurse(ward, "Ann", signs_in=True, grade="Band 5")


@pytest.fixture
def bea(ward):
    return cast.nurse(ward, "Bea", signs_in=True, grade="Band 5")


def edit(draft, action, contract, *days, **sent):
    """The refusal, if there is one."""
    draft.refresh_from_db()
    sent["cells"] = " ".join(f"{contract.nurse_id}:{february(day)}" for day in days)
    client = Visitor(cast.head_of(draft.ward), csrf=False).client
    url, json = reverse("edit", args=[draft.pk, action]), {"Accept": "application/json"}
    answer = client.post(url, sent | {"revision": draft.revision}, headers=json)
    draft.refresh_from_db()
    return "" if answer.status_code == 200 else str(answer.json())


def events(contract):
    calendar = Calendar.from_ical(feed(contract.nurse, namespace=contract.ward.stamp))
    return [(str(e["summary"]), f"{e.start:%d %H}-{e.end:%H}") for e in calendar.walk("vevent")]


def test_a_role_and_a_second_duty_are_given_taken_and_undone(ward, period, ann):
    draft, role = cast.draft(period, Ann="EL"), ward.roles.get().pk
    on_call = cast.shift(ward, "B").pk
    edit(draft, "role", ann, 1, 2, part=role)
    edit(draft, "second", ann, 1, part=on_call)
    assert cast.rows_of(draft)["Ann"].startswith("E/IC+B L .")
    assert "cannot go beside that" in edit(draft, "second", ann, 2, part=on_call)
    edit(draft, "role", ann, 1, part=role)
    assert cast.rows_of(draft)["Ann"].startswith("E+B L")
    edit(draft, "undo", ann)
    assert cast.rows_of(draft)["Ann"].startswith("E/IC+B L")


def test_they_reach_her_phone_her_calendar_the_print_and_the_bill(period, ann, bea, head, as_head):
    pay.premium("Night", 50, "20:00", "06:00")
    version = publishing.publish(draft=cast.draft(period, Ann="E/IC+B", Bea="E"), by=head)
    assert [(name.split(",")[0], times) for name, times in events(ann)] == [
        ("Early (In charge)", "01 07-15"),
        ("On call", "01 20-06"),
    ]
    assert "Ann (In charge)" in Visitor(bea.nurse.user).open("my-shifts", ann.ward.slug).text
    assert "E /IC +B" in as_head.open("print", version.pk).text
    assert "Ann (In charge)" in as_head.open("by-shift", version.pk).text
    assert "Early (In charge) 07:00–15:00 + On call 20:00–06:00" in ann.nurse.user.inbox.last().text
    assert sorted(pay.amounts(february(1))) == ["150.00", "150.00", "50.00"]


def test_they_go_out_to_a_file_and_come_back(ward, period, head):
    draft = cast.draft(period, Ann="E/IC+B B E+B", Bea="L")
    codes = exports.roster_codes(draft)
    rows = [[nurse.name, *(hers.get(d, "") for d in period.dates)] for nurse, hers in codes.items()]
    assert rows[0][:4] == ["Ann", "E/IC+B", "B", "E+B"]
    rows[0][3] = "b + e"
    drafts.set_discarded(draft=draft, discarded=True)
    spreadsheets.load(ward, "roster", spreadsheets.text([["Name", *period.dates], *rows]))
    assert cast.rows_of(period.rosters.latest("pk")) == cast.rows_of(draft)
    assert period.rosters.count() == 2


def test_a_swap_moves_the_whole_day_and_keeps_the_role_covered(period, ann, bea):
    cast.published(period, Ann="E/IC+B", Bea="..L")
    swap = trading.done(ann, 1, "Bea 3")
    assert str(swap).startswith("Swap of Early (In charge) + On call, Mon 1 Feb")
    assert trading.rows(period) == {"Ann": "..L....", "Bea": "E/IC+B . . . . . ."}


def test_an_open_role_is_claimed_by_one_who_is_on_the_shift(period, ann, bea, head):
    cast.published(period, Ann="E")
    [offer] = trading.offer(period, 1)
    swap = trading.claim(offer, ann)
    if swap.state != "done":
        trading.swapping.approve(swap=swap, by=head)
    assert trading.rows(period)["Ann"].startswith("E/IC .")


def test_one_off_times_count_for_rest_hours_and_pay_and_survive(ward, period, ann, head):
    cast.rule(ward, "least_rest", hours=11)
    draft, early = cast.draft(period, Ann="E/IC L E"), cast.shift(ward, "E").pk
    assert "8 hours’ rest" in review_of(draft).broken[0].sentence
    assert "and at which it ends" in edit(draft, "times", ann, 3, part=early, starts="10:00")
    assert edit(draft, "times", ann, 3, part=early, starts="10:00", ends="14:00") == ""
    assert (said(review_of(draft).broken), review_of(draft).records[0].worked_minutes) == ([], 1140)
    again = cast.finished(runs.regenerate(draft=draft, by=head, time_limit=1)).draft
    assert again.assignments.get(nurse=ann.nurse, day=february(3)).one_off == ["10:00", "14:00", 0]
    version = publishing.publish(draft=draft, by=head)
    assert (events(ann)[-1][1], pay.amounts(february(3))) == ("03 10-14", ["80.00"])
    later = drafts.copy(roster=version, by=head)
    edit(later, "times", ann, 3, part=early)
    assert len(review_of(later).broken) == 1


def test_a_note_is_read_by_those_it_concerns(period, ann, bea, head, as_head):
    draft = cast.draft(period, Ann="E/IC", Bea="E")
    edit(draft, "note", ann, 1, text="Appraisal <at> 2")
    edit(draft, "day-note", ann, 1, text="Fire drill")
    version = publishing.publish(draft=draft, by=head)
    for name, argument in ("my-shifts", ann.ward.slug), ("ward-roster", period.pk):
        hers, beas = (Visitor(c.nurse.user).open(name, argument) for c in (ann, bea))
        assert "Appraisal <at> 2" in hers.text
        assert "Fire drill" in beas.text
        assert "Appraisal" not in beas.html
    assert "Fire drill" in as_head.open("print", version.pk).text


def test_pasting_passes_over_leave_and_refuses_an_unknown_code(period, ann):
    cast.leave(ann, february(3))
    draft = cast.draft(period, Ann="LL.LL")
    assert "“Q” is not a shift’s code" in edit(draft, "paste", ann, 1, 2, codes="E\tQ")
    assert edit(draft, "paste", ann, 1, 2, 3, 4, 5, codes="e/ic\t\tE\tAL\tE + B") == ""
    assert cast.rows_of(draft)["Ann"] == "E/IC . . L E+B . ."


def test_rows_are_filtered_grouped_and_sorted(ward, period, ann, bea, as_head):
    cat = cast.nurse(ward, "Cat")
    team = cast.group(ward, "Nights", bea, cat, since=date.min)
    cast.rule(ward, "never_shifts", shifts=["L"])
    page = as_head.go(cast.draft(period, Cat="L").get_absolute_url())

    def shown(**chosen):
        rows = page.press("Show", **chosen).response.context["page"].rows
        return [f"{heading}:{row.record.nurse}" for heading, row in rows]

    assert shown(only=team.token) == [":Bea", ":Cat"]
    assert shown(only="problems") == [":Cat"]
    assert shown(group="team", sort="problems") == ["Nights:Cat", ":Bea", "None:Ann"]


@pytest.mark.parametrize(("day", "minutes"), [(date(2027, 3, 27), 135), (date(2027, 10, 30), 165)])
def test_on_call_has_its_share_of_the_hour_of_a_clock_change(ward, ann, day, minutes):
    pay.publish(ward, day, Ann="B")
    assert [line.minutes for line in pay.lines(day)] == [minutes]


@pytest.mark.parametrize(("plan", "left", "minutes"), [("E+B", "B", 150), ("E+L", "L", 450)])
def test_a_half_day_is_worth_half_her_work_before_and_after_the_repair(
    ward, ann, head, plan, left, minutes
):
    cast.pair(ward, "E", "L")
    cast.published(period := cast.period(ward, days=1), Ann=plan)
    morning = {"starts": time(0), "ends": time(12), "is_half_day": True}
    days = dict.fromkeys(("first_day", "last_day"), february(1))
    leave = Leave(nurse=ann.nurse, kind=LeaveKind.objects.get(code="AL"), **days, **morning)
    entering.save_leave(ward=ward, leave=leave, by=head)
    expected = minutes / 60, (225 if left == "B" else 450) / 60
    for _version in range(3):
        assert asking.billed(ann)[:2] == expected
        assert asking.due_and_worked(ann)[0][1] == minutes / 60
        cast.published(period, Ann=left)


def test_a_role_is_refused_to_one_whom_its_cover_does_not_count(ward, period, ann):
    need = cast.cover(ward, "E", 1, role="Triage", skill="Triage")
    draft = cast.draft(period, Ann="E")
    assert "Ann cannot have Early (Triage)" in edit(draft, "role", ann, 1, part=need.role_id)


def test_a_pattern_allows_on_call_beside_its_shift_but_not_a_double(ward, period, ann):
    cast.pair(ward, "E", "L")
    cast.rule(
        ward,
        "fixed_pattern",
        sequence=[*"EE-----"],
        origin="2027-02-01",
        scope={"nurse": ann.nurse},
    )
    found = review_of(cast.draft(period, Ann="E/IC+B E+L"))
    assert said(found.broken) == ["Ann is off the fixed pattern on Tue 2 Feb"]


def test_sickness_for_one_duty_warns_of_the_other(ward, period, ann, as_head):
    cast.published(period, Ann="E+B")
    form = as_head.open("record-worked", ward.slug, query=f"?nurse={ann.nurse_id}&day=2027-02-01")
    assert "Ann still has On call that day" in form.press(outcome="sick").text


def test_her_pages_name_the_whole_day_and_show_a_note_on_a_day_off(ward, period, ann, head):
    draft = cast.draft(period, Ann="E/IC+B")
    edit(draft, "note", ann, 3, text="Course forms")
    publishing.publish(draft=draft, by=head)
    page = Visitor(ann.nurse.user).open("my-shifts", ward.slug)
    assert "Wed 3 Feb: Course forms" in page.text
    assert "Swap Early (In charge) + On call" in page.click("Swap Mon").text


def test_the_rest_that_is_named_is_the_one_that_is_short(ward, period, ann):
    cast.rule(ward, "least_rest", hours=20)
    cast.published(cast.period(second_ward(ann)), Ann=".E")
    version = cast.published(period, Ann="E+B")
    worked.record_call_out(
        ward=ward, nurse=ann.nurse, day=february(1), starts=time(1), ends=time(2)
    )
    [finding] = review_of(version).broken
    assert "only 16 hours’ rest" in finding.sentence
