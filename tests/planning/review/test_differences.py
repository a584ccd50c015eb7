from datetime import time

from scheduling.planning.review.differences import differences, retimed
from scheduling.planning.review.snapshots import draft_snapshot, version_snapshot
from scheduling.services.wards.shifts import save_shift_type
from tests import cast
from tests.planning.judging import february, nurses, publish, review


def test_every_changed_cell_is_listed_by_day_even_for_new_staff(ward):
    nurses(ward, "Bea", "Cat")
    version = publish(ward, february(1), Bea="EE.", Cat="LLN")
    cast.nurse(ward, "Ann")
    draft = draft_snapshot(review(version.period, Ann=".E.", Bea="E..", Cat="NLN"))
    assert [
        (d.day.day, d.nurse.name, d.before and d.before["code"], d.after and d.after["code"])
        for d in differences(version_snapshot(version), draft)
    ] == [(1, "Cat", "L", "N"), (2, "Ann", None, "E"), (2, "Bea", "E", None)]


def test_a_shift_lost_to_leave_is_told_from_a_day_off(ward):
    ann = cast.nurse(ward, "Ann")
    version = publish(ward, february(1), Ann="EE")
    [draft] = cast.leave(ann, february(1))
    found = differences(version_snapshot(version), draft_snapshot(review(draft.period)))
    assert [change.is_away for change in found] == [True, False]


def test_new_clock_times_are_a_difference_of_their_own(ward):
    cast.nurse(ward, "Ann")
    version, early = publish(ward, february(1), Ann="E"), cast.shift(ward, "E")
    early.starts = time(6)
    save_shift_type(shift=early)
    charts = version_snapshot(version), draft_snapshot(review(version.period, Ann="E"))
    assert differences(*charts) == []
    assert [(old["times"], new["times"]) for old, new in retimed(*charts)] == [
        ("07:00–15:00", "06:00–15:00")
    ]
