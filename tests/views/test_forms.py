"""What holds for every form: refusals that help, and stale pages."""

from datetime import date

import pytest
from django.urls import reverse

from scheduling.models import LeaveKind
from scheduling.planning.rules import KINDS
from tests import cast
from tests.views.browsing import Visitor

SHIFT = {"name": "Mid", "code": "M", "starts": "10:00", "ends": "14:00"}
NURSE = {"name": "Dee", "staff_number": "99"}
REFUSED = [
    ("add-shift", SHIFT | {"name": ""}, "name", "Fill in “Name”"),
    ("add-shift", SHIFT | {"code": "e"}, "code", "Choose another"),
    ("add-shift", SHIFT | {"code": "al"}, "code", "Choose another"),
    ("add-shift", SHIFT | {"code": "-"}, "code", "letters or digits"),
    ("add-shift", SHIFT | {"code": "ßß"}, "code", "up to three"),
    ("add-shift", SHIFT | {"break_minutes": "240"}, "break_minutes", "shorter than the shift"),
    ("add-shift", SHIFT | {"break_starts": "13:45"}, "break_starts", "inside the shift"),
    ("add-nurse", NURSE | {"staff_number": "0001"}, "staff_number", "Ann has that staff number"),
    ("add-nurse", NURSE | {"last_day": "2026-01-01"}, "last_day", "on or after the start"),
    ("add-nurse", NURSE | {"first_day": "0027-01-01"}, "first_day", "Check the year"),
    ("add-nurse", NURSE | {"weekly_hours": "375"}, "weekly_hours", "84"),
    ("add-nurse", NURSE | {"skills": "s" * 41}, "skills", "with commas between"),
    ("nurse", {"staff_number": "0002"}, "staff_number", "Bea has that staff number"),
    ("change-leave", {"last_day": "2027-02-01"}, "last_day", "on or after the first"),
    ("change-leave", {"last_day": "2072-02-08"}, "last_day", "Check the year"),
    ("change-cover", {"minimum_2": "3", "preferred_2": "2"}, "preferred_2", "Raise it"),
    ("change-cover", {"minimum_2": "3", "maximum_2": "2"}, "maximum_2", "below the 3 needed"),
    ("change-cover", {"patients_4": "20"}, "patients_4", "one nurse looks after"),
    ("add-cover", {"minimum_0": "1"}, None, "Change that instead"),
    (
        "add-cover-dates",
        {"first_day": "2027-03-02", "last_day": "2027-03-01", "minimum": "1"},
        "last_day",
        "on or after the first",
    ),
    ("rule", {"number": "15"}, "number", "14"),
    ("rule", {"first_day": "2027-03-02", "last_day": "2027-03-01"}, "last_day", "on or after"),
    ("add-period", {"first_day": "2027-02-14"}, "first_day", "overlap the period 8 – 14 February"),
    ("add-period", {"last_day": "2027-02-14"}, "last_day", "on or after the first"),
    ("add-period", {"last_day": "2027-08-16"}, "last_day", "up to 26 weeks"),
    ("change-period", {"last_day": "2027-02-20"}, None, "Discard them"),
    ("settings", {"needs_approval": "on"}, "needs_approval", "two head nurses"),
    ("settings", {"weekend_days": ["0", "1", "2", "3"]}, "weekend_days", "at most three"),
    ("add-holiday", {"day": "2027-02-30", "name": "Leap"}, "day", "valid date"),
    ("regenerate", {"first_day": "2027-03-01"}, "last_day", "inside the period"),
]
BUTTONS = {"add-period": "Start collecting", "regenerate": "Regenerate"}


def test_a_refused_form_keeps_what_was_typed_and_links_to_the_field_at_fault(world, as_head):
    for name, typed, field, advice in REFUSED:
        button = BUTTONS.get(name, "Save")
        page = as_head.go(world.urls[name]).press(button, **typed)
        assert advice in page.errors, (name, typed)
        kept = page.values(button)
        assert all(kept[key] in (value, [value]) for key, value in typed.items()), (name, typed)
        if field:
            assert f"#id_{field}" in [link["href"] for link in page.links], (name, typed)
            assert f'id="id_{field}"' in page.html


def test_every_kind_of_rule_is_added_and_changed_through_its_form(ward, as_head):
    ann, bea = cast.nurse(ward, "Ann").nurse_id, cast.nurse(ward, "Bea", group="Bank").nurse_id
    early, late, night = (cast.shift(ward, code).pk for code in "ELN")
    answers = {  # typed, stored
        "count": ("3", 3),
        "days": ("2", 2),
        "hours": ("36.5", 36.5),
        "shift": (late, late),
        "shifts": ([early, night, night], [early, night]),
        "weekdays": ([0, 6], [0, 6]),
        "nurses": ([ann], [ann]),
        "sequence": ("n, – * ?", [night, "-", "*", "?"]),
        "date": ("2027-01-04", "2027-01-04"),
        "time": ("07:30", "07:30"),
        "calendar": ("year", "year"),
        "weeks": (2, {str(bea): 2}),
    }
    offered = [link["href"] for link in as_head.open("rule-catalogue", ward.slug).links]
    for key, kind in KINDS.items():
        url = reverse("add-rule", args=[ward.slug, key])
        assert url in offered
        typed = {blank.name: answers[blank.type][0] for blank in kind.parameters}
        stored = {blank.name: answers[blank.type][1] for blank in kind.parameters}
        for blank in (b for b in kind.parameters if b.type == "hours" and b.most < 36.5):
            typed[blank.name], stored[blank.name] = "12.5", 12.5
        if key == "rotating_pattern":
            typed |= {f"week_of_{bea}": typed.pop("weeks"), "sequence": ["E", "-"] * 7}
            stored["sequence"] = [early, "-"] * 7
        assert "Saved. Bea: " in as_head.go(url).press(who=f"nurse:{bea}", **typed).text, key
        rule = ward.rules.get(kind=key)
        assert (rule.values, rule.strength, rule.nurse_id) == (stored, "must", bea)
        as_head.open("rule", rule.pk).press(strength="low", who="group:Bank", last_day="2027-02-03")
        rule.refresh_from_db()
        assert (rule.values, rule.strength, rule.nurse_id) == (stored, "low", None)
        assert (rule.group, rule.last_day) == ("Bank", date(2027, 2, 3))
    assert as_head.open("draft", cast.draft(cast.period(ward), Bea="NEL").pk).status == 200


@pytest.mark.parametrize(
    ("kind", "typed", "advice"),
    [
        ("forbidden_sequence", {"sequence": "N X"}, "“X” is not a shift’s code"),
        ("forbidden_sequence", {"sequence": "N"}, "Give 2 to 7 days"),
        ("days_off_per_period", {"least": 5, "most": 4}, "cannot be lower"),
        ("least_rest", {"hours": "inf"}, "Enter a number"),
        ("repaid_rest", {"hours": 11, "repaid": 15}, "at most 3 hours more"),
        ("never_shifts", {}, "Make a choice"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused(ward, as_head, kind, typed, advice):
    assert advice in as_head.open("add-rule", ward.slug, kind).press(**typed).errors
    assert not ward.rules.exists()


def _changes(world):
    """A page, somebody's change to it, and how that change is told."""
    other = LeaveKind.objects.get(code="OL").pk
    return [
        ("shift", {"ends": "06:30"}, "Ends: 06:30"),
        ("nurse", {"weekly_hours": "30"}, "Contract hours a week: 30"),
        ("change-leave", {"kind": other}, "Kind: Other leave"),
        ("change-cover", {"minimum_2": "4"}, "Minimum, Wednesday: 4"),
        ("rule", {"who": f"nurse:{world.ann.nurse_id}"}, "Applies to: Ann"),
        ("change-period", {"wishes_due": "2027-01-20"}, "Ask for wishes by: 2027-01-20"),
        ("settings", {"weekend_days": [4, 5]}, "Weekend days: Friday, Saturday"),
        ("fairness", {"wish_policy": "equal"}, "When wishes compete: Everyone is equal."),
        ("priority", {str(world.bea.pk): 3}, "Bea: 3"),
        ("person", {"is_administrator": "on"}, "Administrator: yes"),
    ]


def test_a_stale_page_is_refused_once_with_what_changed(world, administrator):
    for name, change, told in _changes(world):
        visitor = Visitor(world.user_for(name, administrator))
        stale = visitor.go(world.urls[name])
        visitor.go(world.urls[name]).press(**change)
        refused = stale.press()
        assert f"It now has {told}" in refused.errors, name
        assert visitor.go(world.urls[name]).values()["seen"] != stale.values()["seen"]
        assert refused.press().errors == "", name
        assert visitor.go(world.urls[name]).values()["seen"] == stale.values()["seen"]


def test_saving_unchanged_or_pressing_save_twice_is_no_false_alarm(world, administrator):
    for name, change, _told in _changes(world):
        page = Visitor(world.user_for(name, administrator)).go(world.urls[name])
        answers = page.press(), page.press(**change), page.press(**change)
        assert [answer.errors for answer in answers] == ["", "", ""], name
