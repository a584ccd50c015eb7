"""Roles, second duties, and cover by a set of shifts or by the clock."""

from collections import Counter

import pytest

from scheduling.models import CoverLevel, CoverNeed
from scheduling.planning.review.by_hour import by_hour
from scheduling.planning.review.candidates import candidates
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.wards.cover import save_need
from scheduling.services.wishes import wishing
from tests import cast
from tests.billing import pay
from tests.planning.judging import add_shift, broken, february, nurses, publish, review, said

MONDAY = {"weekdays": [0]}


def gaps(period, **rows):
    return said(review(period, **rows).gaps)


def generated(period):
    return cast.rows_of(cast.generated(period).draft)


def on_call(ward, share=25):
    add_shift(ward, "B", "On call", 20, 6, on_call_share=share)
    cast.pair(ward, "B", "E")


def test_one_nurse_cannot_fill_two_roles(ward):
    ann = cast.nurse(ward, "Ann", skills=["Charge", "IV"])
    for role in ("Charge", "IV"):
        cast.cover(ward, "E", 1, role=role, skill=role, **MONDAY)
    cast.cover(ward, "E", 1, **MONDAY)
    period = cast.period(ward, days=1)
    assert gaps(period, Ann="E/CH") == ["Early, Mon 1 Feb is one nurse short (IV)"]
    assert len(gaps(period, Ann="E")) == 2
    cast.nurse(ward, "Bea", skills=["IV"])
    assert generated(period) == {ann.nurse.name: "E/CH", "Bea": "E/IV"}


def test_a_role_is_shared_evenly_and_last_periods_count(ward):
    nurses(ward, "Ann", "Bea", hours="52.5")
    cast.cover(ward, "E", 2)
    cast.cover(ward, "E", 1, role="Charge")
    cast.published(cast.period(ward, february(-1), 2), Ann="E/CH E/CH", Bea="EE")
    rows = generated(cast.period(ward, days=4))
    assert {name: row.count("CH") for name, row in rows.items()} == {"Ann": 1, "Bea": 3}


def test_a_long_day_counts_towards_the_morning_and_the_evening(ward, period):
    add_shift(ward, "D", "Long day", 7, 23, break_minutes=60)
    cast.clock_cover(ward, 7, 15, 1, **MONDAY)
    cast.clock_cover(ward, 15, 23, 2, **MONDAY)
    assert gaps(period, Ann="D", Bea="L") == []
    assert gaps(period, Ann="E", Bea="L") == ["15:00–23:00, Mon 1 Feb is one nurse short"]
    monday = by_hour(review(period, Ann="D", Bea="L"))[0]
    assert [(monday.on_duty[4 * hour], monday.needed[4 * hour]) for hour in (6, 7, 15, 23)] == [
        (0, 0),
        (1, 1),
        (2, 2),
        (0, 0),
    ]


def test_last_night_covers_the_morning_in_the_period_and_across_its_edge(ward, ann, bea):
    add_shift(ward, "F", "Dawn", 5, 13)
    cast.clock_cover(ward, 5, 7, 1, weekdays=[0, 1])
    publish(ward, february(0), Bea="N")
    period = cast.period(ward)
    assert gaps(period, Ann="N") == gaps(period, Ann=".F") == []
    assert by_hour(review(period))[0].needed[4 * 6] == 1
    assert by_hour(review(cast.period(ward, february(15))))[0].needed[4 * 6] == 0
    assert gaps(period) == ["05:00–07:00, Tue 2 Feb is one nurse short"]
    cast.leave(bea, february(0), code="SK")
    assert gaps(period, Ann="N") == ["05:00–07:00, Mon 1 Feb is one nurse short"]


def test_cover_for_a_set_takes_any_of_its_shifts_and_agency_staff(ward, period):
    need = CoverNeed(ward=ward, shift_set=cast.shift_set(ward, "Days", "EL"))
    save_need(need=need, grades=[], weekly=[CoverLevel(weekday=0, minimum=2)])
    assert gaps(period, Ann="E", Bea="L") == []
    assert gaps(period, Ann="E", Bea="N") == ["Days, Mon 1 Feb is one nurse short"]
    pay.book(ward, february(1), "L", 30)
    assert gaps(period, Ann="E", Bea="N") == []


def test_a_preferred_number_with_a_strength_is_a_finding_and_outweighs_a_wish(ward, ann, bea):
    need, period = cast.cover(ward, "E", 1, preferred=2, **MONDAY), cast.period(ward, days=2)
    off = {"ranking": cast.ranking(ward, "."), "starred": True}
    wishing.set_days(contract=bea, period=period, days=[february(1)], **off)
    assert generated(period)["Bea"][0] == "."
    need.preferred_strength = "high"
    save_need(need=need, grades=[], weekly=[CoverLevel(weekday=0, minimum=1, preferred=2)])
    assert generated(period)["Bea"][0] == "E"
    found = review(period, Ann="E")
    assert (found.gaps, said(found.bent)) == (
        [],
        ["Early, Mon 1 Feb is one below the preferred number"],
    )


def test_on_call_at_home_is_part_work_and_ends_no_rest(ward, ann):
    on_call(ward)
    cast.rule(ward, "least_rest", hours=11)
    cast.rule(ward, "most_days_in_a_row", number=2)
    found = review(cast.period(ward), Ann="E+B E B E")
    assert (found.broken, found.records[0].worked_minutes) == ([], 3 * 450 + 2 * 150)


def test_on_call_on_the_premises_is_all_work(ward, ann):
    on_call(ward, 100)
    cast.rule(ward, "least_rest", hours=11)
    found = review(cast.period(ward), Ann="E+B E")
    assert found.records[0].worked_minutes == 2 * 450 + 600
    assert "only 1 hour" in found.broken[0].sentence


def test_a_call_out_restarts_her_rest(ward, ann, as_head):
    on_call(ward)
    cast.rule(ward, "least_rest", hours=11)
    cast.published(cast.period(ward, february(0), 1), Ann="E+B")
    period = cast.period(ward)
    assert broken(period, Ann="E") == []
    form = as_head.open("worked", ward.slug, query="?day=2027-01-31").click("Call-out")
    assert "during her on-call" in form.press(starts="12:00", ends="13:00").errors
    form.press(starts="01:00", ends="03:00")
    assert "only 4 hours’ rest" in broken(period, Ann="E")[0]
    assert broken(period, Ann="L") == []


def test_on_call_is_covered_beside_a_shift_and_shared(ward, ann, bea):
    on_call(ward)
    cast.cover(ward, "E", 2)
    cast.cover(ward, "B", 1)
    rows = generated(cast.period(ward, days=4))
    assert [Counter(row.split()) for row in rows.values()] == [{"E": 2, "E+B": 2}] * 2


def test_a_double_shift_is_given_only_where_cover_needs_it(ward, ann, bea):
    cast.pair(ward, "E", "L")
    cast.cover(ward, "E", 1)
    cast.cover(ward, "L", 1)
    cast.leave(bea, february(2), code="SK")
    rows = generated(period := cast.period(ward, days=2))
    assert rows["Ann"] in ("E E+L", "L E+L")
    cast.rule(ward, "longest_shift", hours=12, on_site=24)
    assert broken(period, Ann="E+L") == ["Ann has too long a day on Mon 1 Feb (Early + Late)"]


def test_two_shifts_that_overlap_cannot_be_a_pair(ward):
    add_shift(ward, "M", "Middle", 12, 20)
    with pytest.raises(Refused, match="Early and Middle overlap"):
        cast.pair(ward, "E", "M")


def test_a_gap_in_a_role_is_offered_first_to_one_who_is_on_the_shift(ward, period):
    cast.cover(ward, "E", 1, maximum=1, **MONDAY)
    cast.cover(ward, "E", 1, role="Charge", **MONDAY)
    found = review(period, Bea="E")
    first = candidates(found, found.gaps[0])[0]
    assert (first.person.name, first.notes[0]) == ("Bea", "is on Early already")


def test_an_office_day_is_generated_for_a_wish_or_a_rule_and_never_otherwise(ward):
    add_shift(ward, "O", "Office", 9, 17, gives_cover=False, can_be_wished=True)
    ann, bea, _cat = nurses(ward, "Ann", "Bea", "Cat")
    cast.cover(ward, "E", 1)
    period = cast.period(ward, days=3)
    wishing.set_days(
        contract=ann, period=period, days=[february(2)], ranking=cast.ranking(ward, "O")
    )
    cast.rule(ward, "shifts_per_period", shifts=["O"], least=1, most=1, scope={"nurse": bea.nurse})
    rows = generated(period)
    assert (rows["Ann"][1], [row.count("O") for row in rows.values()]) == ("O", [1, 1, 0])


def test_twelve_shifts_among_seven_like_nurses_go_evenly(ward):
    nurses(ward, *"ABCDEFG")
    cast.cover(ward, "E", 2, maximum=2, weekdays=range(6))
    draft = cast.generated(cast.period(ward)).draft
    shifts = sorted(row.count("E") for row in cast.rows_of(draft).values())
    assert (shifts, review_of(draft).gaps) == ([1, 1, 2, 2, 2, 2, 2], [])
