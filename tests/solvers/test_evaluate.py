"""Rosters small enough to judge by eye. A row is a word: . off, E early, L late, N night."""

import numpy as np
import pytest

from solvers import (
    HARD,
    OFF,
    SHORTFALL,
    Cover,
    Groups,
    InvalidProblem,
    Pattern,
    Problem,
    Run,
    Stability,
    Total,
    at_least,
    at_most,
    evaluate,
)
from solvers.rules import UNLISTED

E, L, N = WORK = (1, 2, 3)
MINUTES = (0, 450, 480, 600)


def shifts(rows):
    return np.array([[".ELN".index(letter) for letter in row] for row in rows.split()])


def judge(rows, *rules, before="", after=""):
    roster = shifts(rows)
    shape = (*roster.shape, 4)
    problem = Problem(
        allowed=np.ones(shape, dtype=bool),
        cost=np.zeros(shape, dtype=int),
        rules=rules,
        before=shifts(before),
        after=shifts(after),
    )
    return evaluate(problem, roster)


def places(judged):
    return [(found.nurse, found.days, found.units) for found in judged.violations]


def test_cells_cost_what_they_say_and_a_forbidden_one_is_a_hard_violation():
    allowed = np.array([[[True, True], [True, False]]])
    judged = evaluate(Problem(allowed=allowed, cost=np.array([[[5, -2], [7, 11]]])), [[1, 1]])
    assert judged.rank == (1, 0, 9)
    assert not judged.legal
    assert [(found.rule, found.nurse, found.days) for found in judged.violations] == [
        (None, 0, (1,))
    ]


@pytest.mark.parametrize("roster", [[[0]], [[0, 2]], [[0, -1]], [[0, 0], [0, 0]]])
def test_a_roster_that_does_not_fit_is_refused(roster):
    problem = Problem(allowed=np.ones((1, 2, 2), dtype=bool), cost=np.zeros((1, 2, 2), dtype=int))
    with pytest.raises(InvalidProblem, match="roster"):
        evaluate(problem, roster)


class TestCover:
    def test_shifts_of_the_eve_count_but_not_before_the_first_day(self):
        roster, wanted = np.array([[N, OFF], [N, E]]), (at_least(9, 1),)
        for day, count in (0, 0), (1, 3):
            rule = Cover(nurses=(0, 1), days=(day,), shifts=(E,), eve_shifts=(N,), bounds=wanted)
            shape = (2, 2, N + 1)
            problem = Problem(
                allowed=np.ones(shape, bool), cost=np.zeros(shape, int), rules=(rule,)
            )
            assert evaluate(problem, roster).score == 9 - count

    def test_each_tier_is_counted_apart(self):
        bounds = (at_least(2), at_least(3, SHORTFALL), at_least(4, 10), at_most(1))
        rule = Cover(nurses=(0, 1, 2), days=(0,), shifts=(E,), bounds=bounds)
        judged = judge("E L .", rule)
        assert judged.rank == (1, 2, 30)
        assert places(judged) == [(None, (0,), 1), (None, (0,), 2), (None, (0,), 3)]
        assert {found.value for found in judged.violations} == {1}

    def test_only_the_listed_nurses_days_and_shifts_count(self):
        rule = Cover(nurses=(0, 2), days=(0, 2), shifts=(E, N), bounds=(at_most(0, 1),))
        assert judge("EEN EEE LEN", rule).score == 3

    @pytest.mark.parametrize(("rows", "legal"), [("E E", True), (". E", False), ("E .", True)])
    def test_a_negative_weight_ties_a_student_to_her_mentor(self, rows, legal):
        rule = Cover(nurses=(1, 0), weights=(-1, 1), days=(0,), shifts=(E,), bounds=(at_least(0),))
        assert judge(rows, rule).legal == legal

    def test_a_skill_that_nobody_has_is_all_shortfall(self):
        rule = Cover(nurses=(), days=(0,), shifts=(E,), bounds=(at_least(2, SHORTFALL),))
        assert judge("E E", rule).rank == (0, 2, 0)


class TestTotal:
    def test_each_nurse_is_summed_alone_from_the_base(self):
        bounds = (at_least(1000, 1), at_most(1100, 2))
        rule = Total(nurses=(0, 1), days=(0, 1), weights=(MINUTES,), base=100, bounds=bounds)
        judged = judge("E.N LNN", rule)
        assert [(found.nurse, found.value) for found in judged.violations] == [(0, 550), (1, 1180)]
        assert judged.score == 450 + 2 * 80

    def test_weight_rows_follow_the_order_of_the_listed_days(self):
        weights = ((0, 0, 0, 540), MINUTES)
        rule = Total(nurses=(0,), days=(2, 0), weights=weights, bounds=(at_most(0, 1),))
        assert judge("ELN", rule).score == 540 + 450

    def test_stacked_bounds_make_a_convex_price(self):
        bounds = (at_most(1, 10), at_most(2, 10))
        rule = Total(nurses=(0,), days=(0, 1, 2), weights=((0, 0, 0, 1),), bounds=bounds)
        assert [judge(row, rule).score for row in ("N..", "NN.", "NNN")] == [0, 10, 30]

    def test_with_no_days_only_the_base_counts(self):
        rule = Total(nurses=(0,), days=(), weights=(MINUTES,), base=7, bounds=(at_most(5, 1),))
        assert judge("E", rule).score == 2


class TestRun:
    @pytest.mark.parametrize(
        ("before", "row", "after", "span", "found"),
        [
            ("", "EL.EL", "", None, []),
            ("", "ELNE.", "", None, [((0, 1, 2, 3), 2)]),
            ("EE", "E.EEE", "", None, [((-2, -1, 0), 1), ((2, 3, 4), 1)]),
            ("EEE", ".E...", "EEE", None, []),
            ("", "....E", "EE", None, [((4, 5, 6), 1)]),
            ("", "EEE..", "", (3, 4), []),
            ("", "EEE..", "", (2, 4), [((0, 1, 2), 1)]),
            ("", "..EEE", "", (0, 1), []),
        ],
    )
    def test_a_long_run_counts_if_it_has_a_day_in_the_span(self, before, row, after, span, found):
        rule = Run(nurses=(0,), shifts=WORK, bounds=(at_most(2, 1),), span=span)
        judged = judge(row, rule, before=before, after=after)
        assert places(judged) == [(0, *each) for each in found]

    @pytest.mark.parametrize(
        ("before", "row", "after", "span", "found"),
        [
            ("", ".E...", "", None, [((1,), 2)]),
            ("", ".EEE.", "", None, []),
            ("", "E...E", "", None, []),
            (".", "E..EE", ".", None, [((0,), 2), ((3, 4), 1)]),
            (".E", ".....", "E.", None, [((-1,), 2), ((5,), 2)]),
            (".E.", ".....", ".E.", None, []),
            ("E", "E....", "", None, []),
            ("", ".E...", "", (2, 4), [((1,), 2)]),
            ("", ".E...", "", (3, 4), []),
        ],
    )
    def test_a_short_run_counts_if_both_ends_are_known(self, before, row, after, span, found):
        rule = Run(nurses=(0,), shifts=WORK, bounds=(at_least(3, 1),), span=span)
        judged = judge(row, rule, before=before, after=after)
        assert places(judged) == [(0, *each) for each in found]

    def test_runs_of_days_off_name_the_right_nurse(self):
        rule = Run(nurses=(2, 1), shifts=(OFF,), bounds=(at_least(2),))
        assert places(judge("E.E EEE E.E", rule)) == [(2, (1,), 1)]


class TestPattern:
    def test_overlapping_matches_each_count(self):
        rule = Pattern(nurses=(0,), steps=((N,), (N,), (N,)), price=5)
        assert judge("NNNN.", rule).score == 10

    def test_a_step_may_hold_several_shifts(self):
        rule = Pattern(nurses=(0, 1), steps=((N,), (E, L)))
        assert places(judge("NE.NL N.ENN", rule)) == [(0, (0, 1), 1), (0, (3, 4), 1)]

    def test_a_match_may_cross_an_edge_but_not_lie_outside(self):
        rule = Pattern(nurses=(0,), steps=((N,), (E,)), price=SHORTFALL)
        judged = judge("E.N", rule, before="NEN", after="ENE")
        assert places(judged) == [(0, (-1, 0), 1), (0, (2, 3), 1)]
        assert judged.rank == (0, 2, 0)

    def test_unknown_days_are_not_days_off(self):
        rule = Pattern(nurses=(0,), steps=((OFF,), (E,), (OFF,)))
        assert judge("E..E", rule).legal

    @pytest.mark.parametrize(("starts", "score"), [((-1, 2), 2), ((1,), 1), ((-5, 3), 0), ((), 0)])
    def test_starts_pick_the_days(self, starts, score):
        rule = Pattern(nurses=(0,), steps=((E,), (E,)), price=1, starts=starts)
        assert judge("EEEE", rule, before="E").score == score


class TestGroups:
    def test_a_weekend_counts_once_however_much_of_it_is_worked(self):
        weekends = tuple(
            tuple((day, shift) for day in days for shift in WORK) for days in ((0, 1), (3, 4))
        )
        rule = Groups(nurses=(0, 1, 2), groups=weekends, base=1, bounds=(at_most(1, 1),))
        judged = judge("EN... .E.L. ..E..", rule)
        assert places(judged) == [(0, (0, 1, 3, 4), 1), (1, (0, 1, 3, 4), 2)]

    def test_overlapping_groups_all_count_and_an_empty_one_never_does(self):
        groups = (((0, E),), ((0, E), (1, L)), (), ((1, N),))
        rule = Groups(nurses=(0,), groups=groups, bounds=(at_least(4, 1),))
        assert judge("EL", rule).score == 2


class TestStability:
    EARLY_THEN_LATE = (UNLISTED, 0, 1, UNLISTED)
    NO_LIST = (UNLISTED,) * 4

    def pairs(self, rows, lists, priority, early_places=1, price=1):
        rule = Stability(
            ranks=tuple((ranks,) for ranks in lists),
            priority=priority,
            places=((2, early_places, 2, 2),),
            price=price,
        )
        return [(found.nurse, found.value) for found in judge(rows, rule).violations]

    @pytest.mark.parametrize(
        ("priority", "pairs"), [((1, 2), [(0, E)]), ((2, 1), []), ((1, 1), [])]
    )
    def test_she_has_a_claim_only_on_a_nurse_who_comes_later(self, priority, pairs):
        assert self.pairs("L E", [self.EARLY_THEN_LATE] * 2, priority) == pairs

    def test_she_has_a_claim_on_a_free_place(self):
        assert self.pairs("L E", [self.EARLY_THEN_LATE] * 2, (2, 1), early_places=2) == [(0, E)]

    def test_a_holder_who_did_not_list_the_shift_comes_last(self):
        assert self.pairs("L E", [self.EARLY_THEN_LATE, self.NO_LIST], (2, 1)) == [(0, E)]

    def test_something_off_her_list_pairs_with_every_entry(self):
        lists = [self.EARLY_THEN_LATE] * 2
        assert self.pairs("N E", lists, (2, 1), price=HARD) == [(0, E), (0, L)]

    def test_a_tie_makes_no_pair(self):
        assert self.pairs("L", [(UNLISTED, 0, 0, UNLISTED)], (1,)) == []
