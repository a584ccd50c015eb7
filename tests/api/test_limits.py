"""The API takes what the page for the same job takes, and its schema says so.

The fields are found from the schema, so a new one fails here until it has its page's field.
"""

from datetime import date, timedelta
from decimal import Decimal
from functools import cache

import pytest
from django import forms
from django.db import transaction
from drf_spectacular.generators import SchemaGenerator
from rest_framework import serializers

from scheduling.api.fields import Id, Own, Shape
from scheduling.forms import (
    accounts,
    billing,
    cover,
    day_plans,
    edits,
    holidays,
    leave,
    rules,
    runs,
    staff,
    terms,
    wards,
)
from scheduling.forms.wishes import TapForm, WishSettingsForm
from scheduling.models import Contract, CoverLevel, Nurse, Skill, Ward, WardRule
from tests import cast, spreadsheets
from tests.api.caller import Caller
from tests.views.browsing import Visitor

pytestmark = pytest.mark.each_database

# The forms that do each request's job. A field is paired by its name, or else through RENAMED.
PAGES = {
    "Ward": [wards.SettingsForm, wards.WishPolicyForm, WishSettingsForm],
    "NewWard": [accounts.NewWardForm, wards.TemplateForm],
    "AddedHoliday": [holidays.HolidayForm],
    "RemovedHoliday": [holidays.DayForm],
    "Shift": [wards.ShiftTypeForm],
    "Nurse": [staff.NurseForm, terms.HoursForm],
    "Cover": [cover.NeedForm],
    "WeeklyCover": [cover.DatedLevelForm],
    "CoverDates": [cover.DatedLevelForm],
    "Rule": [rules.RuleForm],
    "Period": [wards.PeriodForm],
    "Wish": [TapForm],
    "Leave": [leave.LeaveForm],
    "LeaveAsked": [leave.RequestForm],
    "Answer": [leave.AnswerForm],
    "NewRun": [runs.GenerateForm],
    "Revision": [edits.EditForm],
    "Edit": [edits.EditForm],
    "Publish": [edits.EditForm],
    "ClosedMonth": [],
    "Group": [day_plans.NameForm],
    "Members": [day_plans.MoveForm],
    "Role": [day_plans.RoleForm],
    "ShiftSet": [day_plans.ShiftSetForm],
}
RENAMED = {
    ("Cover", "skill"): staff.NurseForm.base_fields["grade"],  # a new name adds one
    ("Cover", "role"): day_plans.RoleForm.base_fields["name"],
    ("Cover", "starts"): wards.ShiftTypeForm.base_fields["starts"],
    ("Cover", "ends"): wards.ShiftTypeForm.base_fields["ends"],
    ("Rule", "skill"): staff.NurseForm.base_fields["grade"],
    ("Rule", "group"): staff.NurseForm.base_fields["group"],
    ("Edit", "day"): billing.DayForm.base_fields["day"],
    ("Wish", "day"): billing.DayForm.base_fields["day"],
    ("ClosedMonth", "month"): billing.DayForm.base_fields["day"],
}
# Those that a field alone does not judge, or that no page has a box for. Tests below send them.
APART = {
    "Ward": "time_zone holiday_region holiday_counting if_published aims",
    "AddedHoliday": "if_published",
    "RemovedHoliday": "if_published",
    "NewWard": "time_zone",
    "Nurse": "skills",
    "Cover": "grades weekly",
    "WeeklyCover": "weekday",
    "Rule": "kind values who except_nurses",
    "Members": "nurses",
    "Member": "nurse first_day last_day",  # only ever read
    "ShiftSet": "shifts",
    "Wish": "ranking",
    "NewRun": "time_limit",
}


@cache
def _components():
    return SchemaGenerator().get_schema(public=True)["components"]["schemas"]


def _shapes(shape=Shape):
    for kind in shape.__subclasses__():
        yield kind.__name__.removesuffix("Serializer"), kind
        yield from _shapes(kind)


def _writable():
    """(request, name, field, its schema) of all that a program can send."""
    shapes, seen = dict(_shapes()), set()
    for component, schema in _components().items():
        request = component.removeprefix("Patched").removesuffix("Request")
        if component.endswith("Request") and request not in seen:
            seen.add(request)
            for name, described in schema["properties"].items():
                yield request, name, shapes[request]().fields[name], described


def _paired():
    for request, name, field, described in _writable():
        # A tick has no limits, and an id is judged by whose it is: see test_access.py.
        is_plain = isinstance(field, serializers.BooleanField | Id | Own)
        if not (is_plain or name in APART.get(request, "").split()):
            boxes = (form.base_fields.get(name) for form in PAGES.get(request, []))
            box = RENAMED.get((request, name)) or next(filter(None, boxes), None)
            assert box, f"Add the page's field for {request}.{name} to PAGES or RENAMED"
            yield f"{request}.{name}", field, box, described


def _edges(field, box):
    """Values on and just past every limit that either door has, and some far past."""
    both = [getattr(each, end, None) for each in (field, box) for end in ("min_value", "max_value")]
    ends = [end for end in both if end is not None]
    choices = [*getattr(field, "choices", ()), *dict(getattr(box, "choices", ()))]
    match field:
        case serializers.ListField():
            return [[edge] for edge in _edges(field.child, box)]
        case serializers.IntegerField():
            near = [end + step for end in ends + choices for step in (-1, 0, 1)]
            return [*near, -1, 1.5, 40000, 2**31, 2**63, "NaN"]
        case serializers.DecimalField():
            near = [Decimal(end) + Decimal(step) / 100 for end in ends for step in (-1, 0, 1)]
            return [*map(str, near), "1.001", "1e30", "NaN", "Infinity"]
        case serializers.DateField():
            ends = date(1950, 1, 1), date(2099, 12, 31)
            near = [str(end + timedelta(step)) for end in ends for step in (-1, 0, 1)]
            return [*near, "0001-01-01", "9999-12-31", "2027-02-30"]
        case serializers.TimeField():
            return ["00:00", "23:59", "07:30:00", "24:00", "07:60", "07:30:30"]
        case serializers.ChoiceField():
            return [*filter(None, choices), "unheard-of", "\0"]
        case serializers.CharField():
            end = "@example.org" if isinstance(field, serializers.EmailField) else ""
            longest = [each.max_length or 10**4 for each in (field, box)]
            texts = [end.rjust(length + step, "a") for length in longest for step in (0, 1)]
            return [*texts, f"a\0{end}"]
    raise AssertionError(f"Say which values try a {type(field).__name__}")


def _takes(judge, value):
    try:
        judge(value)
    except (forms.ValidationError, serializers.ValidationError):
        return False
    return True


def test_the_api_and_the_pages_take_the_same_values_in_every_field():
    differences = {}
    for name, field, box, _described in _paired():
        verdicts = set()
        for value in _edges(field, box):
            typed = list(map(str, value)) if isinstance(value, list) else str(value)
            verdicts.add(by_page := _takes(box.clean, typed))
            if _takes(field.run_validation, value) != by_page:
                differences.setdefault(name, []).append(value)
        assert verdicts == {True, False}, name
    assert differences == {}


def test_the_schema_states_every_limit():
    for name, field, box, described in _paired():
        if isinstance(box, forms.DecimalField):
            assert f"From {box.min_value} to {box.max_value}." in described["description"], name
        elif isinstance(box, forms.IntegerField):
            assert (described["minimum"], described["maximum"]) == (box.min_value, box.max_value)
        elif isinstance(box, forms.DateField):
            assert "From 1950-01-01 to 2099-12-31." in described["description"], name
        elif isinstance(field, serializers.CharField):
            assert described["maxLength"] == box.max_length, name


def _status(caller, method, path, body):
    with transaction.atomic():
        status = caller.send(method, path, body).status_code
        transaction.set_rollback(True)
    return status


def _page_takes(visitor, url, **typed):
    with transaction.atomic():
        errors = visitor.go(url).press(**typed).errors
        transaction.set_rollback(True)
    return not errors


@pytest.mark.parametrize(("stars", "status"), [(30, 200), (31, 400), (40000, 400), (2**63, 400)])
def test_the_stars_of_a_ward_stop_at_thirty(ward, api, at, stars, status):
    assert api.send("patch", at, {"star_allowance": stars}).status_code == status
    ward.refresh_from_db()
    assert ward.star_allowance == (stars if status == 200 else 3)


def test_what_a_field_alone_does_not_judge_has_the_same_limits(world, api, at):
    page, skills = Visitor(world.head), [f"Skill {number}" for number in range(51)]
    for names, is_taken in [(skills[:50], True), (skills, False), (["s" * 41], False)]:
        status = _status(api, "patch", f"{at}staff/{world.cat.nurse_id}/", {"skills": names})
        assert status == (200 if is_taken else 400)
        assert _page_takes(page, world.urls["nurse"], skills=", ".join(names)) == is_taken
    for name, value in [
        ("weekend_days", [0, 1, 2, 3]),
        ("weekend_days", []),
        ("time_zone", "Mars"),
    ]:
        assert name in api.error(400, "patch", at, **{name: value})["fields"]
        assert not _page_takes(page, world.urls["settings"], **{name: value})
    for name in ("holiday_region", "holiday_counting", "if_published"):
        assert name in api.error(400, "patch", at, **{name: "GB/XX"})["fields"]
    for place, is_taken in [(0, False), (99, True), (100, False), (2**63, False)]:
        wish = {"nurse": world.ann.nurse_id, "ranking": {"off": place}}
        assert _status(api, "post", f"{at}wishes/", wish) == (201 if is_taken else 400)
        assert TapForm({"ranking": f'{{"off": {place}}}'}, days=[]).is_valid() == is_taken
    menu = [seconds for seconds, _ in runs.SolveForm.base_fields["time_limit"].choices if seconds]
    seconds = dict(_shapes())["NewRun"]().fields["time_limit"]
    assert all(_takes(seconds.run_validation, each) for each in menu)
    assert not any(_takes(seconds.run_validation, each) for each in (0, max(menu) + 1, "NaN"))


def test_the_numbers_of_a_rule_stop_where_the_list_of_kinds_says(ward, api, at):
    for kind in api.rows("rule-kinds/"):
        for blank in (b for b in kind["blanks"] if b["type"] in ("count", "days", "hours")):
            least, most, name = blank["least"], blank["most"], blank["name"]
            for value in (least - 1, most, most + 1):
                sent = {"kind": kind["kind"], "values": {name: value}}
                with transaction.atomic():
                    answer = api.send("post", f"{at}rules/", sent).json()
                    transaction.set_rollback(True)
                at_fault = answer.get("error", {}).get("fields", {})
                assert (f"values.{name}" in at_fault) == (value != most), sent


def test_an_odd_id_in_a_filter_or_an_address_is_refused(world, administrator):
    callers, found = [Caller(world.head), Caller(administrator)], {}
    for path, operations in SchemaGenerator().get_schema(public=True)["paths"].items():
        caller = callers["billing" in path]
        path = path.replace("{ward}", world.ward.slug)
        if "{id}" in path:
            method = next(iter(operations))
            assert caller.send(method, path.replace("{id}", str(2**63))).status_code == 404, path
            continue
        month = {"since": "2027-02-01", "until": "2027-02-02"}
        for parameter in operations.get("get", {}).get("parameters", []):
            name, schema = parameter["name"], parameter["schema"]
            if parameter["in"] == "query" and name not in ("page", "page_size"):
                odd = {"integer": 2**63, "string": "a\0"}.get(schema["type"])
                if odd is not None:
                    answer = caller.send("get", path, month | {name: odd}).json()
                    found[path, name] = list(answer.get("error", {}).get("fields", []))
    assert len(found) > 30
    assert found == {(path, name): [name] for path, name in found}


def test_a_value_stored_beyond_a_limit_opens_and_blocks_no_other_change(world, api, at):
    page, nurse = Visitor(world.head), f"{at}staff/{world.cat.nurse_id}/"
    Ward.objects.update(star_allowance=32000)
    Contract.objects.update(first_day=date(1949, 1, 1))
    world.cat.nurse.skills.set(Skill.objects.create(name=f"Skill {n}") for n in range(51))
    CoverLevel.objects.filter(need=world.need, weekday=0).update(minimum=1000)
    WardRule.objects.filter(pk=world.rule.pk).update(values={"number": 15})

    assert api.patch(at, name="Oak")["star_allowance"] == 32000
    assert page.go(world.urls["wish-settings"]).press(closes_days_ahead=9).errors == ""
    assert Ward.objects.values_list("closes_days_ahead", "star_allowance").get() == (9, 32000)
    api.error(400, "patch", at, star_allowance=31999)
    assert "30" in page.go(world.urls["wish-settings"]).press(star_allowance=31999).errors

    api.patch(nurse, name="Kit")
    assert page.go(world.urls["nurse"]).press(group="Bank").errors == ""
    hers = api.get(nurse)
    assert (hers["name"], hers["group"]) == ("Kit", "Bank")
    assert (hers["first_day"], len(hers["skills"])) == ("1949-01-01", 51)

    assert page.go(world.urls["change-cover"]).press(minimum_1=2).errors == ""
    weekly = api.patch(f"{at}cover/{world.need.pk}/", strength="low")["weekly"]
    assert [level["minimum"] for level in weekly[:2]] == [1000, 2]

    assert page.go(world.urls["rule"]).press(strength="high").errors == ""
    rule = api.patch(f"{at}rules/{world.rule.pk}/", last_day="2027-06-01")
    assert (rule["strength"], rule["values"]) == ("high", {"number": 15})
    api.error(400, "post", f"{at}rules/", kind=rule["kind"], values=rule["values"])


def test_the_page_keeps_whole_a_skill_that_the_api_named_with_a_comma(ward, head, api, at):
    ann = cast.nurse(ward, "Ann")
    api.patch(f"{at}staff/{ann.nurse_id}/", skills=["IV, central", "IV"])
    page = Visitor(head).open("nurse", ann.pk)
    page.press(skills=f"Senior, {page.values()['skills'][0]}; Triage")
    names = Nurse.objects.get().skills.values_list("name", flat=True)
    assert list(names) == ["IV", "IV, central", "Senior", "Triage"]


def test_an_import_of_staff_has_the_same_limits(ward):
    fields, sound = dict(_shapes())["Nurse"]().fields, {"name": "Ann", "staff_number": "1"}
    sound |= {"weekly_hours": "30", "first_day": "2027-01-01"}
    sound |= {"email": "", "grade": "", "group": ""}
    header = ["name", "staff number", "weekly hours", "start date", "email", "grade", "group"]
    for name in sound:
        box = staff.NurseForm.base_fields[name]
        # A file's reader rounds hours, and takes NUL for a sign of its encoding.
        for value in (v for v in _edges(fields[name], box) if "\0" not in v and v != "1.001"):
            file = spreadsheets.text([header, (sound | {name: value}).values()])
            doubts = spreadsheets.doubts(spreadsheets.preview(ward, "staff", file))
            assert (not doubts) == _takes(box.clean, value), (name, value, doubts)


def test_a_name_is_one_line_as_on_a_page(api, at):
    assert api.send("patch", at, {"name": "Ash\r\nWard"}).json()["name"] == "Ash Ward"
