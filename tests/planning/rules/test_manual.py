"""The manual's examples are true. Day 1 is Monday 1 February; E is 07-15, L 15-23 and N 23-07."""

import re
from pathlib import Path

import pytest

from scheduling.planning.rules import KINDS, hours
from tests import cast
from tests.planning.judging import broken, february, publish, second_ward

DOCS = Path(__file__).parents[3] / "docs"
# Each is from docs/rules.md: the kind, its values, her days of leave, and rows that keep and break
# it. `before` is the week published before the period, and `elsewhere` her other ward's.
EXAMPLES = {
    "unpublished edge": ("least_days_in_a_row", {"number": 3}, [], "......E", ".....E.", {}),
    "run carried on": ("least_days_in_a_row", {"number": 3}, [], "EE", "E", {"before": "......E"}),
    "already over": ("most_days_in_a_row", {"number": 5}, [], ".E", "E", {"before": ".EEEEEE"}),
    "gives way to leave": ("least_days_in_a_row", {"number": 3}, [1], ".", None,
                           {"before": "......E"}),
    "other ward": ("least_rest", {"hours": 11}, [], "..E", ".E", {"elsewhere": "N......"}),
    "seven days": ("most_hours_in_seven_days", {"hours": 48}, [], "EE", "EEE",
                   {"before": "...EEEE"}),
    "least shrinks": ("shifts_per_period", {"shifts": ["N"], "least": 4, "most": 8},
                      range(1, 15), "." * 14 + "NN" + "." * 12, "." * 14 + "N" + "." * 13, {}),
    "days off shrink": ("days_off_per_period", {"least": 8, "most": 12}, range(1, 15),
                        "." * 14 + "E" * 10 + "." * 4, "." * 14 + "E" * 11 + "...", {}),
    "leave is off": ("days_off_per_week", {"number": 2}, [1], ".EEEEE.", ".EEEEEE", {}),
    "weekly rest": ("weekly_rest", {"hours": 35}, [], "L", "E", {"before": "EEEEEL."}),
    "after nights": ("rest_after_nights", {"number": 2}, [], "N..E", "N.E", {}),
    "leave ends days off": ("most_days_off_in_a_row", {"number": 3}, [4], ".......", None, {}),
    "leave lengthens": ("least_days_off_in_a_row", {"number": 2}, [3], "E..EEEE", "E..E.EE", {}),
    "rotation": ("forward_rotation", {}, [], "ELN.E", "LE", {}),
    "sequence": ("forbidden_sequence", {"sequence": ["N", "-", "E"]}, [], "N.L", "N.E", {}),
    "half on leave": ("whole_weekends", {}, [7], ".....E.", None, {}),
}  # fmt: skip


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_of_a_rule(ward, name):
    kind, values, leave, keeps, breaks, published = EXAMPLES[name]
    ann = cast.nurse(ward, "Ann")
    if "before" in published:
        publish(ward, february(-6), Ann=published["before"])
    if "elsewhere" in published:
        publish(second_ward(ann), february(1), Ann=published["elsewhere"])
    for day in leave:
        cast.leave(ann, february(day))
    cast.rule(ward, kind, **values)
    period = cast.period(ward, days=max(len(keeps), 7))
    assert broken(period, Ann=keeps) == []
    assert breaks is None or len(broken(period, Ann=breaks)) == 1


def test_the_example_of_adding_a_rule_is_right_across_periods_and_wards(ward, monkeypatch):
    [code] = re.findall(r"```python\n(.*?)```", (DOCS / "architecture.md").read_text(), re.DOTALL)
    exec(code, names := vars(hours).copy())
    monkeypatch.setitem(KINDS, "most_nights_a_week", names["most_nights_a_week"])
    ann = cast.nurse(ward, "Ann")
    publish(ward, february(1), Ann="N.")
    publish(second_ward(ann), february(1), Ann="...N...")
    cast.rule(ward, "most_nights_a_week", number=3)
    period = cast.period(ward, february(3))
    assert broken(period, Ann="..N..NN") == []
    assert broken(period, Ann="..NN") == [
        "Ann works 4 nights in the week of Mon 1 Feb; the most is 3 nights"
    ]


def test_the_example_of_a_weekend_that_straddles_two_periods(ward):
    cast.nurse(ward, "Ann")
    publish(ward, february(1), Ann=".....E")
    cast.rule(ward, "most_weekends", number=1)
    assert broken(cast.period(ward, february(7), 8), Ann="E.....EE") == []


def test_the_example_of_a_fixed_pattern(ward):
    cast.leave(cast.nurse(ward, "Ann"), february(2))
    cast.rule(ward, "fixed_pattern", sequence=list("EEE----"), origin="2027-02-01")
    period = cast.period(ward)
    assert broken(period, Ann="E.E") == []
    assert broken(period, Ann="E") == ["Ann is off the fixed pattern on Wed 3 Feb"]


def test_the_example_of_a_fair_share(ward):
    for name, weekly in {"Ann": "36", "Bea": "36", "Cat": "36", "Dee": "18"}.items():
        cast.nurse(ward, name, hours=weekly)
    cast.cover(ward, "N", 1)
    cast.rule(ward, "fair_nights", margin=1)
    period = cast.period(ward, days=28)
    assert broken(period, Ann="N" * 9, Dee="N" * 5) == []
    assert len(broken(period, Ann="N" * 10, Dee="N" * 6)) == 2
