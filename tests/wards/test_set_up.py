from datetime import date, time

import pytest

from scheduling.models import Nurse, Run, Ward
from scheduling.services.wards import shifts
from scheduling.services.wards.ward_templates import TEMPLATES
from tests import cast
from tests.cast import PASSWORD
from tests.views.browsing import Visitor


def test_the_checklist_leads_from_an_empty_ward_to_hours_in_a_file(administrator):
    admin, head, nurse = Visitor(administrator), Visitor(), Visitor()

    def start(step):
        page = head.open("ward", "oak-ward")
        assert page.text.count("Done") == step
        return page.click("Start")

    url = admin.open("home").click("Add a ward").press("Add", name="Oak Ward").invitation
    head.go(url).press("Create", name="Hal", username="hal", password=PASSWORD)
    start(0).press("Use this", template="two-12", time_zone="Europe/Paris")
    page = start(1).click("Add a nurse")
    page = page.press("Save and add", name="Ann", staff_number="1", weekly_hours="22")
    page = page.press(name="Bea", staff_number="2", grade="Band 5", skills="IV; iv, Senior")
    assert "Band 5 IV, Senior 22" in page.text
    nurse.go(page.press("Invite").invitation).press("Create", username="ann", password=PASSWORD)
    start(2).click("Day").press(minimum_0=1, minimum_1=1, minimum_3=1, minimum_4=1)
    start(3).press("Start collecting", first_day="2027-02-01", last_day="2027-02-07")
    calendar = nurse.open("home").click("Enter your wishes")
    calendar.press("1 Feb").press("2").press("Send my wishes")  # off on Monday and Tuesday

    page = start(4)
    assert "1 of 2 nurses have answered" in page.text
    assert "Waiting to start" in page.press("Generate", method="exact", time_limit=120).text
    planner = head.go(cast.finished(Run.objects.get()).get_absolute_url())
    assert "Every shift covered" in planner.text
    assert "You have no coming shifts" in nurse.open("home").text
    start(5).click("Review").click("Publish").press("Publish")

    assert "The way to the first roster" not in head.open("ward", "oak-ward").text
    assert "Thu 4 Feb, Day 07:00–19:00" in nurse.open("home").text
    file = admin.open("hours").press("Download", first="2027-02-01", last="2027-02-07")
    assert file.html.splitlines()[1:] == [
        "1,Ann,,Oak Ward,2,22.00",
        "2,Bea,Band 5,Oak Ward,2,22.00",
    ]


@pytest.mark.parametrize("key", TEMPLATES)
def test_a_ward_whose_shifts_were_all_removed_can_start_again_from_any_template(key, ward, as_head):
    cast.rule(ward, "least_rest", hours=9)
    for shift in ward.shift_types.all():
        shifts.remove_shift_type(shift=shift)
    page = as_head.open("shifts", ward.slug).click("Start from a template")
    page.press("Use this", template=key)
    assert ward.shift_types.filter(retired=False).count() == (2 if key == "two-12" else 3)
    assert as_head.open("rules", ward.slug).text.count("between shifts") == 1
    assert "has shifts already" in page.press("Use this", template=key).errors


def test_wards_whose_names_differ_only_in_signs_get_their_own_addresses(administrator):
    page = Visitor(administrator).open("add-ward")
    urls = [page.press("Add", name=name, is_mine="on").url for name in ("A&E", "AE", "病棟")]
    assert urls == ["/wards/ae/", "/wards/ae-2/", "/wards/ward/"]
    assert "already has that name" in page.press("Add", name="a&e").errors


def test_a_shift_is_added_changed_and_retired(ward, as_head):
    page = as_head.open("add-shift", ward.slug)
    page = page.press(name="On call", code="oc", starts="08:00", ends="08:00", break_minutes=60)
    assert "08:00–08:00 · 23 paid hours" in page.text
    assert "On call" in as_head.open("cover", ward.slug).text
    page = page.click("On call").press(ends="20.30")
    assert cast.shift(ward, "OC").ends == time(20, 30)
    page.click("On call").click("Remove").press("Remove")
    assert ward.shift_types.get(code="OC").retired
    assert "On call" not in as_head.open("cover", ward.slug).text


def test_cover_is_set_by_weekday_holiday_date_skill_and_patients(ward, as_head):
    cast.nurse(ward, "Ann", skills=["Senior"])
    page = as_head.open("cover", ward.slug).click("Early")
    page = page.press(minimum_0=2, preferred_0=3, minimum_7=1, patients_1=9, patients_per_nurse=4)
    assert "Early 2–3 3 0 0 0 0 0 1" in page.text
    senior = Nurse.objects.get().skills.get().pk
    page = page.click("Add by skill").press(skill=senior, minimum_6=1, maximum_6=2)
    assert "Early: Senior 0 0 0 0 0 0 1 max 2 as usual" in page.text
    page = page.click("Different on").press(first_day="2027-02-02", minimum=5)
    assert "Early: 5 Tue 2 Feb 2027" in page.text
    page = page.click("Remove").press("Remove").click("Early: Senior").click("Remove")
    assert "Tue 2 Feb" not in page.press("Remove").text
    assert ward.cover_needs.count() == 3


def test_settings_are_saved(ward, as_head):
    typed = {"first_weekday": 6, "weekend_days": [5, 4]}
    as_head.open("settings", ward.slug).press(**typed)
    assert Ward.objects.values_list(*typed).get() == (6, [4, 5])


def test_the_priority_order_can_be_taken_from_seniority(ward, as_head):
    for name, year in [("Ann", 2020), ("Bea", 2001), ("Cat", 2020)]:
        cast.nurse(ward, name, first_day=date(year, 1, 1))
    page = as_head.open("fairness", ward.slug).press(wish_policy="priority")
    assert page.click("Fill in by seniority").press().errors == ""
    assert list(ward.contracts.values_list("priority", flat=True)) == [2, 1, 2]


def test_a_nurse_is_shared_only_by_someone_who_manages_her(ward, as_head, head, outsider):
    other = outsider.headed_wards.get()
    zoe = cast.nurse(other, "Zoe", grade="Band 6", staff_number="77").nurse
    page = as_head.open("add-nurse", ward.slug).press(name="Somebody", staff_number="77")
    assert "head nurse of both wards" in page.errors
    assert "Zoe" not in page.text
    other.heads.add(head)
    assert "To share, type that name" in page.press().errors
    page.press(name="zoe")
    assert Nurse.objects.values_list("name", "grade__name").get() == ("Zoe", "Band 6")
    assert zoe.contracts.count() == 2


def test_what_a_rule_or_a_published_roster_names_stays_on_file(world, as_head):
    def removing(name, thing):
        return as_head.open(name, thing.pk).press("Remove").errors

    dee = cast.nurse(world.ward, "Dee")
    cast.draft(world.open, Dee="EE")
    mentor = cast.rule(world.ward, "with_mentor", mentors=[dee.nurse_id])
    cast.rule(world.ward, "forbidden_sequence", sequence=["N", "-", "E"])
    assert "Set an end date" in removing("remove-nurse", world.ann)
    assert "A rule names Dee" in removing("remove-nurse", dee)
    assert "A rule names Night" in removing("remove-shift", cast.shift(world.ward, "N"))
    assert "stays on file" in removing("remove-period", world.live)
    assert removing("remove-rule", mentor) == removing("remove-nurse", dee) == ""
    assert not Nurse.objects.filter(name="Dee")
