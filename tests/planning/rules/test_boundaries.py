"""Rules with a memory, against published periods on either side and on another ward."""

from random import Random

import pytest

from tests import cast
from tests.planning.judging import (
    best,
    broken,
    february,
    publish,
    review,
    said,
    second_ward,
)

# kind, values, the published week, a row that keeps the rule, one that breaks it, the breach
BEFORE = [
    ("most_hours_in_seven_days", {"hours": 30}, ".EEEE..", ".E", "E",
     "works 37.5 hours in the seven days to Mon 1 Feb; the most is 30 hours"),
    ("least_rest", {"hours": 11}, "......N", "N", "E",
     "has no rest between shifts (Mon 1 Feb); the least is 11 hours"),
    ("no_back_to_back", {}, "......N", "L", "E", "works two shifts back to back (Mon 1 Feb)"),
    # Her only rest that week can begin on Saturday at 23:00, so it must last to Monday at 10:00.
    ("weekly_rest", {"hours": 35}, "EEEEEL.", "L", "E",
     "misses the weekly rest of 35 hours (Mon 1 Feb)"),
    ("rest_after_nights", {"number": 2}, ".....N.", ".E", "E",
     "is back too soon after nights (Sat 30 Jan to Mon 1 Feb)"),
    ("most_days_in_a_row", {"number": 3}, ".....EE", "E", "EE",
     "works 4 days in a row (Sat 30 Jan to Tue 2 Feb); the most is 3"),
    ("least_days_in_a_row", {"number": 3}, "......E", "EE", "E",
     "works too short a run (Sun 31 Jan to Mon 1 Feb); the least is 3 days"),
    ("most_nights_in_a_row", {"number": 2}, ".....NN", ".N", "N",
     "works 3 nights in a row (Sat 30 Jan to Mon 1 Feb); the most is 2"),
    ("least_nights_in_a_row", {"number": 2}, "......N", "N", ".",
     "works too short a run of nights (Sun 31 Jan); the least is 2"),
    ("most_days_off_in_a_row", {"number": 6}, "E......", "E", ".E",
     "has 7 days off in a row (Tue 26 Jan to Mon 1 Feb); the most is 6"),
    ("least_days_off_in_a_row", {"number": 3}, ".....E.", "..E", ".E",
     "has too short a break (Sun 31 Jan to Mon 1 Feb); the least is 3 days"),
    ("no_lone_shift", {}, "......E", "E", ".", "works a single day on Sun 31 Jan"),
    ("no_lone_day_off", {}, ".....E.", ".", "E", "has a single day off on Sun 31 Jan"),
    ("forward_rotation", {}, "......L", "L", "E",
     "rotates backwards: Late then Early (Sun 31 Jan to Mon 1 Feb)"),
    ("forbidden_sequence", {"sequence": ["N", "-", "E"]}, ".....N.", "L", "E",
     "works the sequence N - E (Sat 30 Jan to Mon 1 Feb)"),
    ("no_two_weekends_running", {}, ".....E.", "EEEEE", "......E",
     "works two weekends running (Sat 6 Feb to Sun 7 Feb)"),
    ("most_hours_in_days", {"hours": 30, "days": 8}, "EEEE...", ".E", "E",
     "works 37.5 hours in 25 January – 1 February 2027; the most is 30 hours"),
    ("most_shifts_in_days", {"shifts": ["N"], "most": 3, "days": 5}, "...NNN.", ".N", "N",
     "works Night 4 times in 28 January – 1 February 2027; the most is 3"),
    ("most_hours_by_calendar", {"hours": 30, "span": "year"}, "EEE....", "E", "EE",
     "works 37.5 hours in 1 January – 31 December 2027; the most is 30 hours"),
    ("most_hours_by_calendar", {"hours": 15, "span": "month"}, "EEE....", "EE", "EEE",
     "works 22.5 hours in 1 – 28 February 2027; the most is 15 hours"),
    ("shifts_by_calendar", {"shifts": ["N"], "least": 0, "most": 3, "span": "year"}, "NN.....",
     "N", "NN", "works Night 4 times in 1 January – 31 December 2027; the most is 3"),
    ("average_hours", {"hours": 30, "weeks": 2}, "EEEEE..", "EEE", "EEEE",
     "averages 33.75 hours a week in 25 January – 7 February 2027; the most is 30 hours"),
    ("free_sundays", {"number": 51}, "......E", ".....E.", "......E",
     "works 2 Sundays in 1 January – 31 December 2027, which leaves fewer than 51 Sundays free"),
    ("free_weekends", {"number": 1, "weeks": 2}, ".....E.", "EEEEE", "......E",
     "has fewer than 1 weekend free in 2 weeks, around Sat 6 Feb to Sun 7 Feb"),
    ("hours_after_nights", {"hours": 48, "number": 2}, "....NN.", ".E", "L",
     "has less than 48 hours of rest after nights (Mon 1 Feb)"),
    ("repaid_rest", {"hours": 17, "repaid": 20, "days": 2}, ".....EE", "L", "E",
     "has a shortened rest that is not repaid in time "
     "(Early then Early then Early, from Sat 30 Jan)"),
    ("sunday_in_lieu", {"days": 3}, "......E", "EE", "EEE",
     "has no day off in lieu of a Sunday in 31 January – 3 February 2027"),
]  # fmt: skip
AFTER = [
    ("most_hours_in_seven_days", {"hours": 30}, "..EEEE.", ".....E.", "......E",
     "works 37.5 hours in the seven days from Sun 7 Feb; the most is 30 hours"),
    ("least_rest", {"hours": 11}, "E......", "......E", "......L",
     "has only 8 hours’ rest between shifts (Sun 7 Feb); the least is 11 hours"),
    ("no_back_to_back", {}, "E......", "......L", "......N",
     "works two shifts back to back (Sun 7 Feb)"),
    # Next week's only rest can end on Monday at 23:00, so must begin by Sunday 11:00.
    ("weekly_rest", {"hours": 36}, "NNNNNNN", ".....N.", "......E",
     "misses the weekly rest of 36 hours (Sun 7 Feb)"),
    ("rest_after_nights", {"number": 2}, ".E.....", ".....N.", "......N",
     "is back too soon after nights (Sun 7 Feb to Tue 9 Feb)"),
    ("most_days_in_a_row", {"number": 3}, "EE.....", "......E", ".....EE",
     "works 4 days in a row (Sat 6 Feb to Tue 9 Feb); the most is 3"),
    ("least_days_in_a_row", {"number": 3}, "E......", ".....EE", "......E",
     "works too short a run (Sun 7 Feb to Mon 8 Feb); the least is 3 days"),
    ("most_nights_in_a_row", {"number": 2}, "NN.....", ".....N.", "......N",
     "works 3 nights in a row (Sun 7 Feb to Tue 9 Feb); the most is 2"),
    ("least_nights_in_a_row", {"number": 2}, "N......", "......N", ".",
     "works too short a run of nights (Mon 8 Feb); the least is 2"),
    ("most_days_off_in_a_row", {"number": 6}, "......E", "......E", ".....E.",
     "has 7 days off in a row (Sun 7 Feb to Sat 13 Feb); the most is 6"),
    ("least_days_off_in_a_row", {"number": 3}, ".E.....", "....E..", ".....E.",
     "has too short a break (Sun 7 Feb to Mon 8 Feb); the least is 3 days"),
    ("no_lone_shift", {}, ".EE....", ".....EE", "......E", "works a single day on Sun 7 Feb"),
    ("no_lone_day_off", {}, "E......", "......E", ".....E.", "has a single day off on Sun 7 Feb"),
    ("forward_rotation", {}, "L......", "......L", "......N",
     "rotates backwards: Night then Late (Sun 7 Feb to Mon 8 Feb)"),
    ("forbidden_sequence", {"sequence": ["N", "-", "E"]}, ".E.....", "......L", "......N",
     "works the sequence N - E (Sun 7 Feb to Tue 9 Feb)"),
    ("no_two_weekends_running", {}, "......E", "EEEEE", ".....E.",
     "works two weekends running (Sat 6 Feb to Sun 7 Feb)"),
    ("most_hours_in_days", {"hours": 30, "days": 8}, "...EEEE", ".....E.", "......E",
     "works 37.5 hours in 7 – 14 February 2027; the most is 30 hours"),
    ("most_shifts_in_days", {"shifts": ["N"], "most": 3, "days": 5}, ".NNN...", ".....N", "......N",
     "works Night 4 times in 7 – 11 February 2027; the most is 3"),
    ("most_hours_by_calendar", {"hours": 30, "span": "month"}, "EEE....", "E", "EE",
     "works 37.5 hours in 1 – 28 February 2027; the most is 30 hours"),
    ("average_hours", {"hours": 30, "weeks": 2}, "EEEEE..", "EEE", "EEEE",
     "averages 33.75 hours a week in 1 – 14 February 2027; the most is 30 hours"),
    ("free_weekends", {"number": 1, "weeks": 2}, ".....E.", "EEEEE", "......E",
     "has fewer than 1 weekend free in 2 weeks, around Sat 6 Feb to Sun 7 Feb"),
    ("hours_after_nights", {"hours": 48, "number": 2}, ".E.....", "....NN.", ".....NN",
     "has less than 48 hours of rest after nights (Sat 6 Feb to Tue 9 Feb)"),
    ("repaid_rest", {"hours": 17, "repaid": 20, "days": 2}, "EE.....", ".....E.", "......E",
     "has a shortened rest that is not repaid in time "
     "(Early then Early then Early, from Sun 7 Feb)"),
    ("sunday_in_lieu", {"days": 3}, "EEE....", ".....E.", "......E",
     "has no day off in lieu of a Sunday in 7 – 10 February 2027"),
]  # fmt: skip
ELSEWHERE = [
    ("least_rest", {"hours": 11}, ".L.....", "..L", "..E",
     "has only 8 hours’ rest between shifts (Wed 3 Feb); the least is 11 hours"),
    ("most_hours_a_week", {"hours": 30}, "EEE....", "...E", "...EE",
     "works 37.5 hours in the week of Mon 1 Feb; the most is 30 hours"),
    ("days_off_per_week", {"number": 2}, "EEE....", "...EE", "...EEE",
     "has 1 day off in the week of Mon 1 Feb; the least is 2 days off"),
    ("most_days_in_a_row", {"number": 3}, ".EE....", "E", "E..E",
     "works 4 days in a row (Mon 1 Feb to Thu 4 Feb); the most is 3"),
    ("most_nights_in_a_row", {"number": 2}, ".NN....", "L", "N",
     "works 3 nights in a row (Mon 1 Feb); the most is 2"),
    ("rest_after_nights", {"number": 2}, "N......", ".N..E", "..E",
     "is back too soon after nights (Wed 3 Feb)"),
    ("rest_after_nights", {"number": 2}, "....E..", ".N", "..N",
     "is back too soon after nights (Wed 3 Feb)"),
    ("weekly_rest", {"hours": 35}, "EEL....", "...LL.N", "....EEE",
     "misses the weekly rest of 35 hours (Wed 3 Feb to Mon 8 Feb)"),
    ("most_weekends", {"number": 1}, ".....E.", "......E", "............E",
     "works 2 weekends; the most is 1 weekend"),
    ("no_lone_shift", {}, "E......", "", "E",
     "has a shift on Mon 1 Feb, but works on another ward that day"),
]  # fmt: skip
# Where a period starts on Sunday 31 January or ends on Saturday 6 February.
MID_WEEK = [
    ("most_hours_a_week", {"hours": 15}, "EE....", ".", "E",
     "works 22.5 hours in the week of Mon 25 Jan; the most is 15 hours"),
    ("days_off_per_week", {"number": 1}, "EEEEEE", ".", "E",
     "has 0 days off in the week of Mon 25 Jan; the least is 1 day off"),
    ("whole_weekends", {}, ".....E", "E", ".", "has a split weekend (Sat 30 Jan to Sun 31 Jan)"),
]  # fmt: skip


def _cases(table, first_day, days, published_from):
    return [
        pytest.param(first_day, days, published_from, *row, id=f"{row[0]} {published_from}")
        for row in table
    ]


@pytest.mark.parametrize(
    (
        "first_day",
        "days",
        "published_from",
        "kind",
        "values",
        "published",
        "keeps",
        "breaks",
        "breach",
    ),
    _cases(BEFORE, 1, 7, -6)
    + _cases(AFTER, 1, 7, 8)
    + _cases(ELSEWHERE, 1, 14, 1)
    + _cases(MID_WEEK, 0, 7, -6),
)
def test_a_rule_sees_what_is_published(
    ward, first_day, days, published_from, kind, values, published, keeps, breaks, breach
):
    ann = cast.nurse(ward, "Ann")
    there = second_ward(ann) if published_from == first_day else ward
    publish(there, february(published_from), Ann=published)
    cast.rule(ward, kind, **values)
    period = cast.period(ward, february(first_day), days)
    assert broken(period, Ann=keeps) == []
    assert broken(period, Ann=breaks) == [f"Ann {breach}"]


def test_a_week_and_a_weekend_reach_into_the_next_period(ward):
    cast.nurse(ward, "Ann")
    publish(ward, february(7), Ann="E")
    cast.rule(ward, "most_hours_a_week", hours=15)
    cast.rule(ward, "days_off_per_week", number=5)
    cast.rule(ward, "whole_weekends")
    period = cast.period(ward, days=6)
    assert broken(period, Ann=".....E") == []
    assert broken(period, Ann="EE") == [
        "Ann works 22.5 hours in the week of Mon 1 Feb; the most is 15 hours",
        "Ann has 4 days off in the week of Mon 1 Feb; the least is 5 days off",
        "Ann has a split weekend (Sat 6 Feb to Sun 7 Feb)",
    ]


def test_a_weekend_across_two_periods_counts_in_the_one_published_first(ward):
    cast.nurse(ward, "Ann")
    publish(ward, february(-1), Ann="E")
    cast.rule(ward, "most_weekends", number=1)
    assert broken(cast.period(ward, february(0), 8), Ann="E.....EE") == []


def test_a_draft_next_door_binds_nobody(ward):
    cast.nurse(ward, "Ann")
    cast.draft(cast.period(ward, february(-6)), Ann="......N")
    cast.rule(ward, "least_rest", hours=11)
    assert broken(cast.period(ward), Ann="E") == []


NOT_MONDAYS = ("never_weekdays", {"weekdays": [0]})
EARLY_MONDAYS = ("fixed_pattern", {"sequence": [*"E??????"], "origin": "2027-02-01"})


@pytest.mark.parametrize(
    ("published", "leave", "rules"),
    [
        ("EEEEEEE", None, [("most_days_in_a_row", {"number": 3})]),
        ("EEEEEEE", None, [("most_hours_in_seven_days", {"hours": 20})]),
        ("EEEEEEE", None, [("weekly_rest", {"hours": 72})]),
        ("......E", 1, [("no_lone_shift", {})]),
        (
            "......N",
            None,
            [
                ("least_days_in_a_row", {"number": 3}),
                ("least_rest", {"hours": 11}),
                ("most_nights_in_a_row", {"number": 2}),
            ],
        ),
        ("......E", 2, [("least_days_in_a_row", {"number": 3})]),
        ("......E", None, [("no_lone_shift", {}), NOT_MONDAYS]),
        (".......", None, [("most_days_off_in_a_row", {"number": 3}), NOT_MONDAYS]),
        (".....NN", None, [("forbidden_sequence", {"sequence": [*"NN?"]})]),
        ("......N", 1, [("forbidden_sequence", {"sequence": [*"N-"]})]),
        ("......N", None, [("least_rest", {"hours": 11}), EARLY_MONDAYS]),
        (".....N.", None, [("rest_after_nights", {"number": 2}), EARLY_MONDAYS]),
        ("EEEEEEE", None, [("most_days_in_a_row", {"number": 5}), EARLY_MONDAYS]),
        ("EEEEE.E", None, [("most_hours_in_seven_days", {"hours": 40}), ("no_lone_shift", {})]),
        (
            "EEEEEEN",
            None,
            [("most_days_in_a_row", {"number": 5}), ("least_nights_in_a_row", {"number": 2})],
        ),
    ],
)
@pytest.mark.parametrize("side", ["before", "after"])
def test_what_is_published_never_makes_a_period_impossible(ward, published, leave, rules, side):
    ann = cast.nurse(ward, "Ann")
    if side == "before":
        publish(ward, february(-6), Ann=published)
    else:
        publish(ward, february(8), Ann=published[::-1])
    if leave:
        cast.leave(ann, february(leave if side == "before" else 8 - leave))
    for kind, values in rules:
        cast.rule(ward, kind, **values)
    period = cast.period(ward)
    assert broken(period, **best(period)) == []


def test_weekly_rest_wins_over_a_lone_shift_that_is_published(ward):
    cast.nurse(ward, "Ann")
    publish(ward, february(-7), Ann="NNNNL.E")
    cast.rule(ward, "weekly_rest", hours=35)
    cast.rule(ward, "no_lone_shift")
    assert best(cast.period(ward, february(0)))["Ann"][0] == "."


def test_rest_wins_over_a_whole_weekend_that_was_begun(ward):
    cast.nurse(ward, "Ann")
    publish(ward, february(-6), Ann="EEEEEE")
    cast.rule(ward, "most_days_in_a_row", number=5)
    cast.rule(ward, "whole_weekends")
    period = cast.period(ward, february(0))
    assert broken(period, Ann=".") == []
    assert len(broken(period, Ann="E")) == 1


@pytest.mark.parametrize(
    ("first_day", "published", "row"), [(-6, "......E", "E......"), (8, "E......", "......E")]
)
def test_generating_lengthens_a_published_run_that_is_too_short(ward, first_day, published, row):
    cast.nurse(ward, "Ann", hours="0")
    publish(ward, february(first_day), Ann=published)
    cast.rule(ward, "no_lone_shift")
    cast.rule(ward, "only_shifts", shifts=["E"])
    assert best(cast.period(ward)) == {"Ann": row}


def test_a_rule_gives_way_only_where_it_has_to(ward):
    ann = cast.nurse(ward, "Ann")
    publish(ward, february(-6), Ann="......E")
    cast.leave(ann, february(1))
    cast.rule(ward, "least_days_in_a_row", number=3)
    assert broken(cast.period(ward), Ann=".E") == [
        "Ann works too short a run (Tue 2 Feb); the least is 3 days"
    ]


def test_leave_is_not_a_run_of_days_off(ward):
    cast.leave(cast.nurse(ward, "Ann"), february(2), 5)
    cast.rule(ward, "most_days_off_in_a_row", number=2)
    cast.rule(ward, "forbidden_sequence", sequence=[*"-----"])
    cast.rule(ward, "whole_weekends")
    judged = review(cast.period(ward), Ann="E.....E")
    assert said(judged.broken) == []


@pytest.mark.parametrize("seed", range(5))
def test_any_published_rows_leave_a_way_under_any_rules_with_a_memory(ward, seed):
    random = Random(seed)
    cast.nurse(ward, "Ann")
    for first_day in (-7, 14):
        publish(ward, february(first_day), Ann="".join(random.choices("EELNN..", k=7)))
    for kind, values, *_rows in [*random.sample(BEFORE, 7), MID_WEEK[-1]]:
        cast.rule(ward, kind, **values)
    period = cast.period(ward, february(0), 14)
    assert broken(period, **best(period)) == []
