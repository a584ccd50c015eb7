"""One case for each kind of rule, worked by hand.

Ann and Bea each owe 37.5 hours a week. Ann has leave on Monday 15 February, and Wednesday 3 and
Thursday 4 are public holidays. One nurse is needed each night. A case's period starts on Monday 1
February and is as long as its rows, which are Ann's.
"""

from typing import NamedTuple


class Case(NamedTuple):
    values: dict
    reads: str
    keeps: str
    breaks: str
    breach: str
    bea: str = ""


CASES = {
    "contract_hours": Case(
        {"hours": 1}, "Work contract hours over the period, give or take 1 hour",
        "EEEEE..", "EEEE...", "Ann works 30 hours; the least is 36.5",
    ),
    "most_hours_a_week": Case(
        {"hours": 30}, "Work at most 30 hours in a week",
        "...EEEEEEEE...", "EEEE...EEEEE..",
        "Ann works 37.5 hours in the week of Mon 8 Feb; the most is 30 hours",
    ),
    "most_hours_in_seven_days": Case(
        {"hours": 30}, "Work at most 30 hours in any seven days",
        "...EEEE...E...", "...EEEE..E....",
        "Ann works 37.5 hours in the seven days from Thu 4 Feb; the most is 30 hours",
    ),
    "shifts_per_period": Case(
        {"shifts": ["L", "N"], "least": 2, "most": 3},
        "Work Late or Night 2 to 3 times in a period",
        "EELN...", "EEL....", "Ann works Late or Night once; the least is 2",
    ),
    "days_off_per_period": Case(
        {"least": 2, "most": 2}, "Have exactly 2 days off in a period",
        "EEEEE..", "EEEEEE.", "Ann has 1 day off; the least is 2",
    ),
    "days_off_per_week": Case(
        {"number": 2}, "Have at least 2 days off in each week",
        "..EEEEEEEEEE..", "...EEEEEEEEEE.",
        "Ann has 1 day off in the week of Mon 8 Feb; the least is 2 days off",
    ),
    # Seven nights between two nurses: 3.5 each, so 3 or 4.
    "even_load": Case(
        {"margin": 1}, "Work the average number of shifts, give or take 1",
        "NNNN...", "NNNNN..", "Ann works 5 shifts; the most is 4",
    ),
    "least_rest": Case(
        {"hours": 11}, "Rest at least 11 hours between shifts",
        "ELN.E..", "LE.....",
        "Ann has only 8 hours’ rest between shifts (Mon 1 Feb to Tue 2 Feb); the least is 11 hours",
    ),
    "no_back_to_back": Case(
        {}, "Never go straight from one shift into the next",
        "NLE....", "NE.....", "Ann works two shifts back to back (Mon 1 Feb to Tue 2 Feb)",
    ),
    # From Wednesday 15:00 to Friday 07:00 is 40 hours; from 23:00 it is 32.
    "weekly_rest": Case(
        {"hours": 35}, "Have one unbroken rest of 35 hours every week",
        "EEE.EEE", "EEL.EEE", "Ann misses the weekly rest of 35 hours (Mon 1 Feb to Sun 7 Feb)",
    ),
    "rest_after_nights": Case(
        {"number": 2}, "Have 2 days off after the last night of a run",
        "NN..E..", "NN.E...", "Ann is back too soon after nights (Tue 2 Feb to Thu 4 Feb)",
    ),
    "no_night_before_leave": Case(
        {}, "Never work a night on the day before leave",
        "............NL", ".............N", "Ann works the night of Sun 14 Feb, just before leave",
    ),
    "most_days_in_a_row": Case(
        {"number": 3}, "Work at most 3 days in a row",
        "EEL.EEL", ".EELN..", "Ann works 4 days in a row (Tue 2 Feb to Fri 5 Feb); the most is 3",
    ),
    "least_days_in_a_row": Case(
        {"number": 3}, "Work at least 3 days in a row",
        "E.EEE.E", ".EE....",
        "Ann works too short a run (Tue 2 Feb to Wed 3 Feb); the least is 3 days",
    ),
    "most_nights_in_a_row": Case(
        {"number": 1}, "Work at most 1 night in a row",
        "EN.N...", "ENN....", "Ann works 2 nights in a row (Tue 2 Feb to Wed 3 Feb); the most is 1",
    ),
    "least_nights_in_a_row": Case(
        {"number": 2}, "Work nights in runs of at least 2",
        "ENN....", "EN.....", "Ann works too short a run of nights (Tue 2 Feb); the least is 2",
    ),
    "most_days_off_in_a_row": Case(
        {"number": 2}, "Have at most 2 days off in a row, leave aside",
        "..E..E.", "E...E..", "Ann has 3 days off in a row (Tue 2 Feb to Thu 4 Feb); the most is 2",
    ),
    "least_days_off_in_a_row": Case(
        {"number": 3}, "Have days off in runs of at least 3",
        ".E...E.", "E..E...",
        "Ann has too short a break (Tue 2 Feb to Wed 3 Feb); the least is 3 days",
    ),
    "no_lone_shift": Case(
        {}, "Never work a single day between days off",
        ".EL....", "..E....", "Ann works a single day on Wed 3 Feb",
    ),
    "no_lone_day_off": Case(
        {}, "Never have a single day off between shifts",
        "E..E...", "E.E....", "Ann has a single day off on Tue 2 Feb",
    ),
    "forward_rotation": Case(
        {}, "Never start a shift earlier than on the day before",
        "EELN.E.", "NL.....", "Ann rotates backwards: Night then Late (Mon 1 Feb to Tue 2 Feb)",
    ),
    "forbidden_sequence": Case(
        {"sequence": ["N", "-", "?", "*"]}, "Never work the sequence N - ? *",
        "N.E....", "N..L...", "Ann works the sequence N - ? * (Mon 1 Feb to Thu 4 Feb)",
    ),
    "most_weekends": Case(
        {"number": 1}, "Work at most 1 weekend in a period",
        ".....EE....N..", "......E.....E.", "Ann works 2 weekends; the most is 1 weekend",
    ),
    "whole_weekends": Case(
        {}, "Work all of a weekend or none of it",
        ".....EL", "......E", "Ann has a split weekend (Sat 6 Feb to Sun 7 Feb)",
    ),
    "no_two_weekends_running": Case(
        {}, "Never work two weekends running",
        ".....E.............E.", ".....E.......E.......",
        "Ann works two weekends running (Sat 6 Feb to Sun 14 Feb)",
    ),
    "never_shifts": Case(
        {"shifts": ["L", "N"]}, "Never work Late or Night",
        "EE.....", "EN.....", "Ann does not work Late or Night, but has Night on Tue 2 Feb",
    ),
    "only_shifts": Case(
        {"shifts": ["E"]}, "Work only Early",
        "EE.....", "EL.....", "Ann works only Early, but has Late on Tue 2 Feb",
    ),
    "never_weekdays": Case(
        {"weekdays": [2]}, "Never work on Wednesday",
        "EE.EEEE", "..E....", "Ann does not work on Wednesday, but has a shift on Wed 3 Feb",
    ),
    "only_weekdays": Case(
        {"weekdays": [0, 1]}, "Work only on Monday or Tuesday",
        "EN.....", "E...E..", "Ann works only on Monday or Tuesday, but has a shift on Fri 5 Feb",
    ),
    "never_shifts_on_weekdays": Case(
        {"shifts": ["N"], "weekdays": [4]}, "Never work Night on Friday",
        "N...L..", "....N..", "Ann does not work Night on Friday, but has Night on Fri 5 Feb",
    ),
    "fixed_pattern": Case(
        {"sequence": ["E", "*", "-"], "origin": "2027-01-31"},
        "Repeat the pattern E * -, counted from 31 January 2027",
        "L.EN.EE", "L.LN.EE", "Ann is off the fixed pattern on Wed 3 Feb",
    ),
    "keep_apart": Case(
        {"others": ["Bea"]}, "Never share a shift with Bea",
        "LE.....", "LL.....", "Ann and Bea share Late on Tue 2 Feb", bea="EL",
    ),
    "with_mentor": Case(
        {"mentors": ["Bea"]}, "Work only on a shift with Bea",
        "E......", "EE.....", "Ann has no mentor on Early, Tue 2 Feb", bea="EL",
    ),
    "one_kind_of_shift": Case(
        {}, "Keep to one kind of shift for the whole period",
        "LL..LL.", "LL..NN.", "Ann works 2 kinds of shift",
    ),
    "team_size": Case(
        {"team": "E", "size": 1, "days_off": 2},
        "Make up the Early team of 1, each with 2 days off",
        "EEEEE..", "LLLLL..", "The Early team is not 1 strong",
    ),
    "fair_nights": Case(
        {"margin": 0}, "Work a fair share of nights, and at most 0 more",
        "NNNN...", "NNNNN..", "Ann works 5 nights; a fair share allows 4",
    ),
    "fair_weekends": Case(
        {"margin": 0}, "Work a fair share of weekend shifts, and at most 0 more",
        "....NN.", ".....NN", "Ann works 2 weekend shifts; a fair share allows 1",
    ),
    "fair_holidays": Case(
        {"margin": 0}, "Work a fair share of public holidays, and at most 0 more",
        "NNN....", "..NN...", "Ann works 2 public holidays; a fair share allows 1",
    ),
    "fair_share": Case(
        {"shifts": ["N"], "margin": 0}, "Work a fair share of Night, and at most 0 more",
        "NNNN...", "NNNNN..", "Ann works Night 5 times; a fair share allows 4",
    ),
    "target_shifts": Case(
        {"shifts": ["N"], "number": 4}, "Work Night as near as can be to 4 times in a period",
        "NNNN...", "NNN....", "Ann works Night 3 times; the target is 4",
    ),
    # Half a shift either way: 26.25 to 33.75 hours.
    "target_hours": Case(
        {"hours": 30}, "Work as near as whole shifts allow to 30 hours in a period",
        "EEEE...", "EEEEE..", "Ann works 37.5 hours; the most is 33.75",
    ),
    "most_hours_in_days": Case(
        {"hours": 30, "days": 10}, "Work at most 30 hours in any 10 days",
        "EEEE......E...", "EEEE.....E....",
        "Ann works 37.5 hours in 1 – 10 February 2027; the most is 30 hours",
    ),
    "most_shifts_in_days": Case(
        {"shifts": ["N"], "most": 3, "days": 5}, "Work Night at most 3 times in any 5 days",
        "NNN..N.", "NNN.N..", "Ann works Night 4 times in 1 – 5 February 2027; the most is 3",
    ),
    "most_hours_by_calendar": Case(
        {"hours": 30, "span": "month"}, "Work at most 30 hours in a calendar month",
        "EEEE...", "EEEEE..", "Ann works 37.5 hours in 1 – 28 February 2027; the most is 30 hours",
    ),
    "shifts_by_calendar": Case(
        {"shifts": ["N"], "least": 0, "most": 3, "span": "month"},
        "Work Night at most 3 times in a calendar month",
        "NNN....", "NNNN...", "Ann works Night 4 times in 1 – 28 February 2027; the most is 3",
    ),
    # Nine shifts in two weeks are 67.5 hours.
    "average_hours": Case(
        {"hours": 30, "weeks": 2}, "Average at most 30 hours a week over any 2 weeks",
        "EEEEE..EEE....", "EEEEE..EEEE...",
        "Ann averages 33.75 hours a week in 1 – 14 February 2027; the most is 30 hours",
    ),
    "night_workers_hours": Case(
        {"hours": 30, "weeks": 2},
        "As a night worker, average at most 30 hours a week over any 2 weeks",
        "NNNNN..NNN....", "NNNNN..NNNN...",
        "Ann, a night worker, averages 33.75 hours a week in 1 – 14 February 2027; "
        "the most is 30 hours",
    ),
    # 2027 has 52 Sundays.
    "free_sundays": Case(
        {"number": 51}, "Have at least 51 Sundays free in a calendar year",
        "......E.....E.", "......E......E",
        "Ann works 2 Sundays in 1 January – 31 December 2027, "
        "which leaves fewer than 51 Sundays free",
    ),
    "free_weekends": Case(
        {"number": 1, "weeks": 2}, "Have at least 1 weekend free in any 2 weeks",
        ".....EE.......", ".....E......E.",
        "Ann has fewer than 1 weekend free in 2 weeks, around Sat 6 Feb to Sun 14 Feb",
    ),
    "longest_shift": Case(
        {"hours": 7, "on_site": 24}, "Work at most 7 hours in a day, within 24 hours",
        ".......", ".E.....", "Ann has too long a day on Tue 2 Feb (Early)",
    ),
    "break_in_long_shift": Case(
        {"hours": 6, "minutes": 45}, "Have a break of 45 minutes when work passes 6 hours",
        ".......", ".E.....", "Ann has under 45 minutes of break on Tue 2 Feb (Early)",
    ),
    "earliest_start": Case(
        {"time": "08:00"}, "Never start by day before 08:00",
        "LN.....", "LE.....", "Ann starts before 08:00 on Tue 2 Feb (Early)",
    ),
    # The second night ends on Wednesday at 07:00.
    "hours_after_nights": Case(
        {"hours": 48, "number": 2}, "Rest at least 48 hours after a run of 2 nights or more",
        "NN..EN.L", "NN.L....",
        "Ann has less than 48 hours of rest after nights (Mon 1 Feb to Thu 4 Feb)",
    ),
    # Between two Earlies there are 16 hours, and from an Early to a Late 24.
    "repaid_rest": Case(
        {"hours": 17, "repaid": 20, "days": 2},
        "Follow a rest under 17 hours with one of 20 hours within 2 days, and before the next",
        "EEL....", "EEE....",
        "Ann has a shortened rest that is not repaid in time "
        "(Early then Early then Early, from Mon 1 Feb)",
    ),
    "sunday_in_lieu": Case(
        {"days": 3}, "For a Sunday worked, have a working day off within 3 days",
        "......EEE.....", "......EEEE....",
        "Ann has no day off in lieu of a Sunday in 7 – 10 February 2027",
    ),
    # Thursday is a holiday too, so only Friday can repay Wednesday.
    "holiday_in_lieu": Case(
        {"days": 2}, "For a weekday holiday worked, have a working day off within 2 days",
        "..E..E.", "..E.E..",
        "Ann has no day off in lieu of a public holiday in 3 – 5 February 2027",
    ),
    "rotating_pattern": Case(
        {"sequence": [*"EEEEE--LLL----"], "origin": "2027-02-01", "weeks": {"Ann": 2}},
        "Rotate through the pattern E E E E E - - L L L - - - -, from 1 February 2027 "
        "with Ann on week 2",
        "LLL....EEEEE..", "LLL....EEEE...", "Ann is off the rotating pattern on Fri 12 Feb",
    ),
}  # fmt: skip
