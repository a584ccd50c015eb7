"""Firm wishes, and the order of a ward's aims."""

import pytest

from scheduling.models import Run, Ward
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.rosters import publishing
from scheduling.services.wards import ward_settings
from scheduling.services.wishes import wishing
from tests import cast
from tests.planning.judging import best, february, review, said
from tests.views.browsing import Visitor


def ask(contract, period, code, *days, firm=False, by_head=True):
    dates, ranking = list(map(february, days)), cast.ranking(contract.ward, code)
    wishing.set_days(contract=contract, period=period, days=dates, ranking=ranking)
    marks = dict.fromkeys(dates, firm)
    wishing.set_firm(contract=contract, period=period, firm=marks, by_head=by_head)


@pytest.mark.parametrize("aims", [[], ["cover", "patterns", "shares", "wishes"]])
def test_it_outranks_every_should_and_the_preferred_number(ward, ann, aims):
    ward_settings.change_settings(ward=ward, aims=aims)
    need = cast.cover(ward, "E", 0, preferred=1)
    type(need).objects.update(preferred_strength="must")
    cast.rule(ward, "no_lone_day_off", "high")
    cast.rule(ward, "no_lone_shift", "high")
    cast.rule(ward, "fixed_pattern", "high", sequence=["E"], origin="2027-02-01")
    period = cast.period(ward, days=3)
    ask(ann, period, ".", 2)
    assert best(period) == {"Ann": "EEE"}
    ask(ann, period, ".", 2, firm=True)
    assert best(period) == {"Ann": "E.E"}


def test_it_gives_way_to_minimum_cover_and_she_is_told_why(ward, head):
    ann, period = cast.nurse(ward, "Ann", signs_in=True), cast.period(ward, days=1)
    cast.cover(ward, "E", 1)
    ask(ann, period, ".", 1, firm=True)
    draft = cast.generated(period).draft
    assert "firm: 0 of 1" in Visitor(head).go(draft.get_absolute_url()).text
    publishing.publish(draft=draft, by=head)
    page = Visitor(ann.nurse.user).open("my-result", period.pk)
    assert "Firm Not met" in page.text
    assert "had none to spare" in page.text


def test_a_nurse_marks_them_within_the_allowance_and_her_head_nurse_any(ward):
    ann, period = cast.nurse(ward, "Ann", signs_in=True), cast.period(ward)
    her = Visitor(ann.nurse.user)
    assert "Firm wishes" not in her.open("wish-calendar", period.pk).text
    with pytest.raises(Refused, match="only the head nurse"):
        ask(ann, period, ".", 1, 2, 3, firm=True, by_head=False)
    ward_settings.change_settings(ward=ward, firm_allowance=1)
    ask(ann, period, ".", 1, firm=True)
    form = her.open("wish-calendar", period.pk).click("Firm wishes")
    days = [str(february(day)) for day in (1, 2, 3)]
    assert "one wish firm" in form.press(days=days).errors
    form.press(days=days[:2])
    assert ann.wishes.filter(firm=True).count() == 2
    wishing.set_days(
        contract=ann, period=period, days=[february(1)], ranking=cast.ranking(ward, "N")
    )
    assert [wish.day for wish in ann.wishes.filter(firm=True)] == [february(2)]


def test_what_she_asked_for_herself_is_not_listed_as_bent(ward, ann, bea):
    cast.rule(ward, "no_lone_day_off", "normal")
    period = cast.period(ward)
    ask(ann, period, ".", 2)
    found = review(period, Ann="E.EEE", Bea="E.EEE")
    assert said(found.bent) == ["Bea has a single day off on Tue 2 Feb"]


@pytest.mark.parametrize(("button", "is_kept"), [("Keep this order", True), ("Leave it", False)])
def test_another_order_is_seen_before_it_is_kept(
    ward, ann, as_head, suggestions_by_proof, button, is_kept
):
    cast.cover(ward, "E", 0, preferred=1)
    cast.rule(ward, "no_lone_day_off", "high")
    period = cast.period(ward, days=4)
    ask(ann, period, ".", 2)
    draft, order = cast.draft(period, Ann="EEEE"), ["wishes", "cover", "shares", "patterns"]
    form = as_head.open("aims", draft.pk)
    assert "a place of its own" in form.press("See what", aim_0="wishes").errors
    form.press("See what", **{f"aim_{place}": aim for place, aim in enumerate(order)})
    run = cast.finished(Run.objects.get())
    page = as_head.go(run.get_absolute_url())
    assert "Wishes not met 1 better 0" in page.text
    assert Ward.objects.get().aims == []
    page.press(button)
    assert Ward.objects.get().aims == (order if is_kept else [])
    assert review_of(draft).records[0].wishes_met == 0


def test_the_first_aim_wins_a_straight_choice(ward, ann):
    cast.cover(ward, "E", 0, preferred=1)
    period = cast.period(ward, days=2)
    ask(ann, period, ".", 1)
    for aims, first_day in [(["cover", "wishes"], "E"), (["wishes", "cover"], ".")]:
        ward_settings.change_settings(ward=ward, aims=[*aims, "patterns", "shares"])
        assert best(period)["Ann"][0] == first_day
