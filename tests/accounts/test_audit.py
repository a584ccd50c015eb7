from decimal import Decimal

import pytest

from scheduling.models.audit import Area, AuditEntry
from scheduling.services import audit
from scheduling.services.accounts import users
from scheduling.services.rosters import editing
from scheduling.services.wards import rules, staff, ward_settings
from tests import cast
from tests.views.browsing import Visitor

pytestmark = pytest.mark.each_database


def _last():
    return AuditEntry.objects.latest("pk")


def test_a_change_in_the_pages_names_who_made_it(world, as_head):
    as_head.go(world.urls["remove-rule"]).press("Remove")
    assert (_last().by, _last().ward, _last().area) == (world.head, world.ward, Area.RULES)
    assert "Removed the rule “Everyone: work at most 2 days in a row”" in (
        as_head.open("settings", world.ward.slug).click("Audit trail").text
    )


def test_entries_say_what_was_and_what_is(world, administrator):
    world.rule.values = {"number": 4}
    rules.save_rule(rule=world.rule)
    assert "at most 2 days in a row” [Should (low)] to “Everyone: work at most 4" in _last().what

    staff.save_nurse(
        ward=world.ward,
        by=world.head,
        contract=world.ann,
        staff_number=world.ann.nurse.staff_number,
        name="Ann Newname",
        weekly_hours=Decimal("30.00"),
        first_day=world.ann.first_day,
    )
    assert _last().what == ("Contract hours a week: 37.5 → 30; Name, staff number or email changed")

    ward_settings.change_settings(ward=world.ward, time_zone="Europe/Oslo", name=world.ward.name)
    assert _last().what == "Changed settings. Time zone: Europe/London → Europe/Oslo"

    cells = [(world.ann.nurse_id, world.open.first_day)]
    shift = cast.shift(world.ward, "L").pk
    editing.set_shift(draft=world.draft, revision=0, cells=cells, shift_id=shift, by=world.head)
    assert _last().what == "Draft 1 of 8 – 14 February 2027: Ann Newname on Mon 8 Feb to Late"

    before = _last().pk
    users.set_roles(user=world.head, is_administrator=True, wards=[], is_active=False)
    assert [entry.what for entry in AuditEntry.objects.filter(pk__gt=before).order_by("pk")] == [
        "Removed Head as head nurse",
        "Made Head an administrator",
        "Switched Head off",
    ]


def test_a_head_nurse_reads_her_wards_part_and_no_rates(ward, as_head, outsider, administrator):
    other = outsider.headed_wards.get()
    audit.record(Area.RULES, "Entry-ours", ward=ward)
    audit.record(Area.RULES, "Entry-theirs", ward=other)
    audit.record(Area.RATES, "Entry-pay", ward=ward)

    def entries(page):
        return {word for word in page.text.split() if word.startswith("Entry-")}

    assert entries(as_head.open("ward-audit", ward.slug, query=f"?ward={other.slug}")) == {
        "Entry-ours"
    }
    assert not entries(as_head.open("ward-audit", ward.slug, query="?area=rates"))
    everything = Visitor(administrator).open("audit")
    assert len(entries(everything)) == 3
    assert entries(everything.press("Show", ward=ward.slug, area="rates")) == {"Entry-pay"}
    assert entries(everything.press("Show", words="THEIRS")) == {"Entry-theirs"}
    assert not entries(everything.press("Show", first="2027-01-12"))


def test_a_long_trail_comes_in_pages_that_keep_the_search(administrator):
    for number in range(60):
        audit.record(Area.LEAVE, f"Entry {number}.")
    audit.record(Area.RULES, "Another")
    second = Visitor(administrator).open("audit", query="?area=leave").click("Next")
    assert "Entry 9." in second.text
    assert "Entry 10." not in second.text
