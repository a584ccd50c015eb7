"""What becomes of an imported roster."""

from datetime import date, timedelta

import pytest

from scheduling.models import Leave, Period, Roster, Ward
from scheduling.models.messages import Message
from scheduling.planning.fairness.history import read_history
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.rosters import publishing
from scheduling.services.wishes import deadlines
from tests import cast
from tests.cast import FEBRUARY
from tests.spreadsheets import attempt, chart, doubts, load, preview, text

DECEMBER, THIS_WEEK = date(2026, 12, 7), date(2027, 1, 11)


@pytest.fixture
def ann(ward):
    cast.nurse(ward, "Bea", signs_in=True)
    return cast.nurse(ward, "Ann", signs_in=True)


def roster(first, **rows):
    days = [first + timedelta(step) for step in range(max(map(len, rows.values())))]
    return text(chart(["name", *days], body=rows))


def test_a_past_roster_feeds_history_and_the_rules_at_its_edge(ward, ann):
    cast.rule(ward, "least_rest", hours=11)
    cast.rule(ward, "most_days_in_a_row", number=2)  # which it breaks
    load(ward, "roster", roster(THIS_WEEK - timedelta(7), Ann="EEEEENN", Bea="AAAAAAA"))

    assert read_history(ward).balance == {ann.nurse_id: 2 * 450, ann.nurse_id - 1: 0}
    draft = cast.draft(cast.period(ward, THIS_WEEK), Ann="E")
    assert any("rest" in finding.sentence for finding in review_of(draft).broken)


def test_nobody_is_told_of_any_import(ward, ann, mailoutbox):
    for first in (DECEMBER, THIS_WEEK, FEBRUARY):
        load(ward, "roster", roster(first, Ann="EE..AA.", Bea="..LL..."))
    load(ward, "roster", roster(DECEMBER, Ann="NN"))
    deadlines.keep()
    assert [period.is_published for period in Period.objects.all()] == [True, True, False]
    assert (Message.objects.count(), mailoutbox) == (0, [])


def test_a_correction_is_a_new_version_that_leaves_the_rest_alone(ward, ann):
    load(ward, "roster", roster(DECEMBER, Ann="EEE..LL", Bea="NN....."))
    found = load(ward, "roster", roster(DECEMBER, Ann="EL."))
    assert found.plan.changes[0].detail == "Tue 8 Dec E → L; Wed 9 Dec E → off"
    version = publishing.current_version(Period.objects.get())
    assert (version.version, cast.rows_of(version)) == (2, {"Ann": "EL...LL", "Bea": "NN....."})


def test_a_change_to_a_live_roster_is_one_draft_to_publish(ward, ann):
    version = cast.published(cast.period(ward), Ann="EE", Bea="LL")
    for _twice in range(2):
        load(ward, "roster", roster(FEBRUARY, Ann="EN"))
    draft = Roster.objects.get(version=None)
    assert publishing.current_version(version.period) == version
    assert cast.rows_of(draft) == {"Ann": "EN.....", "Bea": "LL....."}
    assert publishing.publish(draft=draft, by=cast.head_of(ward)).version == 2


def test_an_import_does_not_get_round_approval(ward, ann):
    load(ward, "roster", roster(DECEMBER, Ann="EE"))
    Ward.objects.update(needs_approval=True)
    ward.refresh_from_db()
    load(ward, "roster", roster(DECEMBER, Ann="NN"))
    load(ward, "roster", roster(THIS_WEEK, Ann="NN"))
    assert [each.version for each in Roster.objects.order_by("pk")] == [1, None, None]


def test_days_are_shared_out_among_periods_and_a_long_file_is_cut_into_months(ward, ann):
    cast.period(ward, date(2026, 8, 3))
    load(ward, "roster", roster(date(2026, 1, 15), Ann="E." * 105))
    starts = [f"{period.first_day:%d/%m}" for period in Period.objects.all()]
    assert starts == ["15/01", *(f"01/0{month}" for month in range(2, 9)), "03/08", "10/08"]
    assert ann.nurse.assignments.published().count() == 105


def test_shifts_outside_her_contract_are_never_dropped(ward, ann):
    cat = cast.nurse(
        ward, "Cat", first_day=DECEMBER + timedelta(2), last_day=DECEMBER + timedelta(4)
    )
    assert "Cat left on 11 Dec 2026" in doubts(
        attempt(ward, "roster", roster(DECEMBER, Cat=".....E"))
    )
    early = roster(DECEMBER, Cat=".EE")
    assert "but starts on 9 Dec 2026" in doubts(attempt(ward, "roster", early))
    load(ward, "roster", early, {"start-dates": "move"})
    cat.refresh_from_db()
    assert (cat.first_day, cat.nurse.assignments.count()) == (DECEMBER + timedelta(1), 2)


def test_a_nurse_of_two_wards_is_not_double_booked(ward, head, ann):
    other = cast.ward("Ward 8", head, template="two-12")
    cast.nurse(other, "Ann", staff_number=ann.nurse.staff_number)
    cast.published(cast.period(other, DECEMBER), Ann=".D")
    said = doubts(attempt(ward, "roster", roster(DECEMBER, Ann="EL")))
    assert said.startswith("Row 2, column C (C2): Ann has a shift on Ward 8 then")


def test_leave_that_is_stored_stays(ward, ann):
    cast.leave(ann, FEBRUARY, 2, code="SK")
    found = load(ward, "roster", roster(FEBRUARY, Ann="EAAA"))
    assert len(found.report.warnings) == 2
    spells = Leave.objects.values_list("kind__code", "first_day__day", "last_day__day")
    assert list(spells) == [("SK", 1, 2), ("AL", 3, 4)]


def test_a_failure_part_of_the_way_leaves_nothing(ward, ann, monkeypatch):
    def refuse(**_arguments):
        raise Refused("No")

    monkeypatch.setattr(publishing, "record_worked_roster", refuse)
    with pytest.raises(Refused):
        attempt(ward, "roster", roster(DECEMBER, Ann="EAX"), {"code:x": "E"})
    assert [Leave.objects.count(), Period.objects.count(), ward.import_answers.count()] == [0, 0, 0]


def test_a_person_is_remembered_for_this_ward_even_if_her_number_changes(ward, head, ann):
    content = roster(FEBRUARY, Annie="E")
    load(ward, "roster", content, {"person:annie": ann.nurse.staff_number})
    ann.nurse.staff_number = "77"
    ann.nurse.save()
    assert load(ward, "roster", content).plan.unchanged == 1
    other = cast.ward("Ward 8", head)
    cast.nurse(other, "Ann", staff_number="77")
    assert "Who is “Annie”?" in doubts(preview(other, "roster", content))
