"""The figures are those of Tables 1 to 3 in Okoro and others, for staff 1 to 30."""

import json

import pytest

from benchmarks.papers import INSTANCES
from solvers.history import day_off_satisfaction, day_off_weight, shift_satisfaction, shift_weight

# fmt: off
TABLE_1 = [  # good, normal, bad, weight
    (2, 0, 0, 4), (2, 0, 0, 4), (1, 0, 1, 16), (1, 1, 0, 8), (2, 0, 0, 4),
    (1, 0, 1, 16), (1, 1, 0, 8), (2, 0, 0, 4), (2, 0, 0, 4), (1, 1, 0, 8),
    (1, 0, 1, 16), (1, 0, 1, 16), (2, 0, 0, 4), (2, 0, 0, 4), (2, 0, 0, 4),
    (1, 1, 0, 8), (1, 0, 1, 16), (1, 1, 0, 8), (1, 1, 0, 8), (1, 0, 1, 16),
    (2, 0, 0, 4), (2, 0, 0, 4), (1, 0, 1, 16), (1, 0, 1, 16), (1, 1, 0, 8),
    (1, 1, 0, 8), (1, 0, 1, 16), (1, 1, 0, 8), (1, 0, 1, 16), (2, 0, 0, 4),
]
TABLE_3 = [  # good, bad, weight; of the two rows printed for staff 21, the first
    (8, 0, 4), (7, 1, 5.6569), (5, 3, 11.3137), (8, 0, 4), (7, 1, 5.6569),
    (6, 2, 8), (8, 0, 4), (8, 0, 4), (8, 0, 4), (7, 1, 5.6569),
    (6, 2, 8), (3, 5, 22.6274), (7, 1, 5.6569), (7, 1, 5.6569), (7, 1, 5.6569),
    (7, 1, 5.6569), (8, 0, 4), (8, 0, 4), (7, 1, 5.6569), (8, 0, 4),
    (8, 0, 4), (8, 0, 4), (7, 1, 5.6569), (8, 0, 4), (6, 2, 8),
    (3, 5, 22.6274), (8, 0, 4), (3, 5, 22.6274), (8, 0, 4), (8, 0, 4),
]
# fmt: on


def test_table_1_is_reproduced():
    assert [shift_weight(*row[:3]) for row in TABLE_1] == [row[3] for row in TABLE_1]


def test_table_3_is_reproduced():
    assert [round(day_off_weight(*row[:2]), 4) for row in TABLE_3] == [row[2] for row in TABLE_3]


@pytest.mark.parametrize(
    ("staff", "ranks", "scores"),
    [(3, (1, 2, 3), [32, 16, 0]), (29, (2, 3, 3), [16, 0, 0]), (30, (1, 2, 1), [8, 4, 8])],
)
def test_satisfaction_matches_table_2_ties_included(staff, ranks, scores):
    weight = shift_weight(*TABLE_1[staff - 1][:3])
    assert [shift_satisfaction(weight, rank) for rank in ranks] == scores


def test_only_a_wanted_day_off_scores():
    assert day_off_satisfaction(4, wanted=True) == 8
    assert day_off_satisfaction(4, wanted=False) == 0


def test_the_constants_can_be_changed():
    assert shift_weight(1, 1, 1, base=3, exponents=(0, 1, 2)) == 27
    assert day_off_weight(2, 2, days_off=8, base=3) == 3
    assert shift_satisfaction(5, 1, alpha=3) == 15


def test_values_with_no_meaning_are_refused():
    with pytest.raises(ValueError, match="days_off"):
        day_off_weight(0, 0, days_off=0)
    with pytest.raises(ValueError, match="start at 1"):
        shift_satisfaction(4, 0)


def test_the_bundled_instance_holds_the_weights_of_its_history():
    for nurse in json.loads((INSTANCES / "history-30x14.json").read_text())["staff"]:
        assert shift_weight(*nurse["past_shifts"]) == nurse["shift_weight"]
        assert round(day_off_weight(*nurse["past_days_off"]), 2) == nurse["day_off_weight"]
