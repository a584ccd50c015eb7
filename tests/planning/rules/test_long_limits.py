"""Limits that reach far outside a period, exceptions, packs, and the compliance report."""

from datetime import date

import pytest

from scheduling.models import Strength
from scheduling.planning.review import compliance
from scheduling.planning.review.tiring import tiring_stretches
from scheduling.planning.rules.packs import PACKS
from scheduling.services.rosters import editing
from scheduling.services.wards import packs, rules, ward_settings
from tests import cast
from tests.billing import pay
from tests.planning.judging import (
    add_shift,
    best,
    broken,
    february,
    nurses,
    publish,
    review,
    said,
    second_ward,
)

SIX = "EEEEEE."  # 45 hours


def test_an_average_reaches_back_seventeen_weeks_and_to_another_ward(ward, ann):
    publish(ward, february(1 - 16 * 7), Ann="EEEEE.." * 16)  # 600 of the 637.5 hours allowed
    cast.rule(ward, "average_hours", hours=37.5, weeks=17)
    period = cast.period(ward)
    assert broken(period, Ann="EEEEE") == []
    publish(second_ward(ann), february(-1), Ann="E")
    assert broken(period, Ann="EEEE") == []
    assert broken(period, Ann="EEEEE") == [
        "Ann averages 37.95 hours a week in 12 October 2026 – 7 February 2027; "
        "the most is 37.5 hours"
    ]


@pytest.mark.parametrize("code", ["AL", "SK"])
def test_leave_does_not_lower_an_average(ward, ann, code):
    cast.leave(ann, february(-6), 7, code=code)
    publish(ward, february(-13), Ann=SIX + "." * 7)
    cast.rule(ward, "average_hours", hours=37.5, weeks=3)
    period = cast.period(ward)
    assert broken(period, Ann="EEEE") == []
    cast.rule(ward, "average_hours", hours=37.5, weeks=17)
    assert set(broken(period, Ann="EEEEE")) == {
        "Ann averages 41.25 hours a week in 18 January – 7 February 2027; the most is 37.5 hours"
    }


def test_only_a_nurse_whose_past_is_a_third_nights_is_a_night_worker(ward):
    nurses(ward, "Ann", "Bea")
    publish(ward, february(-6), Ann="EEEENN.", Bea="EEEEEN.")
    cast.rule(ward, "night_workers_hours", hours=37.5, weeks=2)
    found = broken(cast.period(ward), Ann="LLLLL", Bea="LLLLL")
    assert [sentence[:40] for sentence in found] == ["Ann, a night worker, averages 41.25 hour"]


def test_a_holiday_before_the_period_is_repaid_in_it(ward, ann):
    ward_settings.add_holiday(ward=ward, day=february(-1), name="Feast")
    publish(ward, february(-6), Ann=".....E.")
    cast.rule(ward, "holiday_in_lieu", days=3)
    period = cast.period(ward)
    assert (broken(period, Ann="E"), len(broken(period, Ann="EE"))) == ([], 1)


def test_a_rotation_carries_on_into_the_next_period(ward, ann, bea):
    weeks = {str(ann.nurse_id): 1, str(bea.nurse_id): 2}
    pattern = {"sequence": [*"EEEEE--LLLLL--"], "origin": "2027-01-25", "weeks": weeks}
    cast.rule(ward, "rotating_pattern", **pattern)
    assert best(cast.period(ward)) == {"Ann": "LLLLL..", "Bea": "EEEEE.."}


def test_one_breach_of_a_rolling_window_is_one_finding_and_one_override(ward, ann, head):
    cast.rule(ward, "most_hours_in_seven_days", hours=15)
    draft = cast.draft(cast.period(ward, days=28), Ann="......EEE...........EEE")
    first, second = editing.review_of(draft).broken
    assert len(first.parts) == 5
    effect = editing.override(draft=draft, revision=0, key=first.key, reason="Asked", by=head)
    assert said(effect.after.broken) == [second.sentence]


def test_one_nurse_has_a_looser_limit_than_the_ward(ward, ann, bea):
    wards = cast.rule(ward, "most_days_in_a_row", number=3)
    rules.add_exception(rule=wards, token=f"nurse:{ann.nurse_id}")
    cast.rule(ward, "most_days_in_a_row", number=5, scope={"nurse": ann.nurse})
    period = cast.period(ward)
    assert [each[:11] for each in broken(period, Ann="EEEEE", Bea="EEEE")] == ["Bea works 4"]
    assert [each[:11] for each in broken(period, Ann=SIX)] == ["Ann works 6"]


def test_an_opt_out_holds_between_its_dates(ward, ann):
    rule = cast.rule(ward, "most_hours_a_week", hours=40)
    rules.add_exception(rule=rule, token=f"nurse:{ann.nurse_id}", last_day=february(7))
    assert broken(cast.period(ward, days=14), Ann=SIX * 2) == [
        "Ann works 45 hours in the week of Mon 8 Feb; the most is 40 hours"
    ]


def test_a_rule_for_a_team_follows_her_membership_by_the_day(ward, ann, bea):
    team = cast.group(ward, "Night team", ann, since=february(3), until=february(4))
    rule = cast.rule(ward, "only_shifts", shifts=["N"], scope={"who": [team.token]})
    found = review(cast.period(ward), Ann="EEEEE", Bea="EEEEE")
    assert [(f.nurses, f.violation.days) for f in found.broken] == [((0,), (2,)), ((0,), (3,))]
    assert found.compiled.wording.sentence(rule) == "Night team: work only Night"


def test_a_set_stands_wherever_a_shift_does(ward, ann):
    days = cast.shift_set(ward, "Days", "EL").token
    cast.rule(ward, "forbidden_sequence", sequence=["N", "-", days])
    cast.rule(ward, "shifts_per_period", shifts=[days], least=0, most=2)
    period = cast.period(ward)
    assert broken(period, Ann="ELN.N") == []
    assert sorted(broken(period, Ann="ELN.L")) == [
        "Ann works Days 3 times; the most is 2",
        "Ann works the sequence N - [Days] (Wed 3 Feb to Fri 5 Feb)",
    ]


@pytest.mark.parametrize(
    ("key", "row", "kinds"),
    [
        ("eu", "LE", {"least_rest"}),
        ("eu", "EEEEEEE", {"weekly_rest", "average_hours", "night_workers_hours"}),
        ("uk", "LE", {"least_rest"}),
        ("germany", "LE", {"least_rest"}),
        ("japan", "NNN", {"most_nights_in_a_row"}),
        ("less-tiring", "NNNNNN", {"most_nights_in_a_row", "most_days_in_a_row"}),
    ],
)
def test_a_pack_allows_an_ordinary_week_and_finds_a_bad_one(ward, ann, key, row, kinds):
    added = packs.take_up(ward=ward, pack=PACKS[key])
    assert len(added) == len(PACKS[key].lines)
    assert all(rule.clause for rule in added)
    assert packs.take_up(ward=ward, pack=PACKS[key]) == []
    period = cast.period(ward)
    assert review(period, Ann="EELNN..").findings == []
    found = review(period, Ann=row)
    assert {found.compiled.rules[finding.source].kind for finding in found.findings} == kinds


def test_a_pack_says_which_shift_a_rule_would_rule_out(ward, as_head):
    add_shift(ward, "D", "Long day", 7, 19, break_minutes=60)
    page = as_head.open("pack", ward.slug, "germany")
    assert "It would rule out Long day" in page.text
    page.press("Add these rules")
    assert ward.rules.filter(strength=Strength.MUST).count() == len(PACKS["germany"].lines) - 1
    assert not ward.rules.filter(kind="longest_shift").exists()


def test_the_report_judges_what_was_worked_across_periods(ward, ann, as_head):
    publish(ward, date(2026, 12, 21), Ann="......E")
    publish(ward, date(2026, 12, 28), Ann="E......")
    packs.take_up(ward=ward, pack=PACKS["uk"])
    dates = date(2026, 12, 20), date(2027, 1, 5)
    assert not any(verdict.breaches for verdict in compliance.verdicts(ward, *dates))
    pay.record(ann, date(2026, 12, 27), ends="21:00")
    page = as_head.open("compliance", ward.slug).press("Judge", first=dates[0], last=dates[1])
    assert "1 breach" in page.text
    assert "Ann has only 10 hours’ rest between shifts (Sun 27 Dec to Mon 28 Dec)" in page.text
    assert "before today" in page.press("Judge", last="2027-01-11").errors


def test_the_report_blames_nobody_for_days_with_no_roster(ward, ann):
    publish(ward, date(2026, 12, 21), Ann="EE.E..E")
    cast.rule(ward, "no_lone_shift")
    cast.rule(ward, "most_days_off_in_a_row", number=2)
    cast.rule(ward, "fixed_pattern", sequence=[*"EE-E--E"], origin="2026-12-21")
    verdicts = compliance.verdicts(ward, date(2026, 12, 1), date(2027, 1, 5))
    assert [each for verdict in verdicts for each in said(verdict.breaches)] == [
        "Ann works a single day on Thu 24 Dec"
    ]


def test_tiring_stretches_are_found_with_no_rule_at_all(ward, ann):
    publish(ward, february(-6), Ann=".....NN")
    found = tiring_stretches(review(cast.period(ward, days=14), Ann="NN..LEEEEE.EE"), 0)
    assert [stretch.why for stretch in found] == [
        "6 days in a row (Fri 5 Feb to Wed 10 Feb)",
        "4 nights in a row (Sat 30 Jan to Tue 2 Feb)",
        "8 hours’ rest (Fri 5 Feb to Sat 6 Feb)",
    ]
