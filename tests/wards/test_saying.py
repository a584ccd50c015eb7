"""Groups, sets, roles and exceptions, through the pages, the API and files."""

from datetime import date

from scheduling.timeline.terms import post_of
from tests import cast, spreadsheets
from tests.api.caller import Caller
from tests.planning.judging import broken, february


def groups_on(contract, *days):
    return [sorted(map(str, post_of(contract).groups.on(february(day)))) for day in days]


def test_a_team_is_moved_in_bulk_for_a_month(ward, ann, bea, as_head):
    days = cast.group(ward, "Days", ann, bea)
    page = as_head.open("staff", ward.slug).click("Teams").click("Add a group").press(name="Nights")
    nights = ward.staff_groups.get(name="Nights")
    move = {"contracts": [ann.pk, bea.pk], "into": nights.pk, "out_of": days.pk}
    page.press("Move", **move, since="2027-02-01", until="2027-02-28")
    assert groups_on(bea, 0, 1, 28, 29) == [["Days"], ["Nights"], ["Nights"], ["Days"]]


def test_what_a_rule_names_cannot_be_removed(ward, ann, as_head):
    team, days = cast.group(ward, "Days", ann), cast.shift_set(ward, "By day", "EL")
    cast.rule(ward, "only_shifts", shifts=[days.token], scope={"who": [team.token]})
    for name, row in ("remove-group", team), ("remove-shift-set", days):
        assert "A rule names" in as_head.open(name, row.pk).press("Remove").text
        assert type(row).objects.exists()


def test_a_sequence_is_picked_and_a_typed_choice_of_two_is_refused(ward, as_head):
    days = cast.shift_set(ward, "Days", "EL")
    form = as_head.open("add-rule", ward.slug, "forbidden_sequence")
    assert "Each day takes one entry" in form.press(sequence="E,L N").errors
    assert "Day 2 is empty" in form.press(sequence=["N", "", "E"]).errors
    form.press(sequence=f"n - {days.token}")
    typed = ward.rules.get().values
    ward.rules.all().delete()
    form.press(sequence=["N", "-", days.token, ""])
    rule = ward.rules.get()
    assert rule.values == typed == {"sequence": [cast.shift(ward, "N").pk, "-", days.token]}
    as_head.open("rule", rule.pk).press(strength="low")
    assert ward.rules.get(strength="low").values == rule.values


def test_a_ward_that_uses_none_of_it_sees_no_extra_field(ward, ann, as_head):
    need, rule = cast.cover(ward, "E", 1), cast.rule(ward, "no_lone_shift")
    pages = [("change-cover", need.pk), ("rule", rule.pk), ("shift", need.shift_type_id)]
    for name, argument in [*pages, ("shifts", ward.slug), ("wish-settings", ward.slug)]:
        page = as_head.open(name, argument)
        assert not [attrs for tag, attrs in page.tags if tag == "details" and "open" in attrs], name
        assert not {"role", "staff_group", "shift_set"} & {a.get("name") for _t, a in page.tags}


def test_the_api_states_cover_by_the_clock_roles_exceptions_and_firm_wishes(ward, period, head):
    api, at, early = Caller(head), f"wards/{ward.slug}/", cast.shift(ward, "E").pk
    ann, bea = (each.nurse_id for each in ward.contracts.order_by("pk"))
    monday = [{"weekday": 0, "minimum": 1, "preferred": 2}]
    clock = {"starts": "09:00", "ends": "17:00", "preferred_strength": "high"}
    made = api.post(f"{at}cover/", **clock, weekly=monday)
    assert (made["shift"], made["preferred_strength"]) == (None, "high")
    assert api.patch(f"{at}cover/{made['id']}/", **made) == made
    assert "ends" in api.error(400, "post", f"{at}cover/", starts="09:00", weekly=monday)["fields"]
    assert api.post(f"{at}cover/", shift=early, role="Triage", weekly=monday)["role"] == "Triage"
    average = {"kind": "average_hours", "values": {"hours": 30, "weeks": 4}, "strength": "must"}
    assert api.post(f"{at}rules/", **average, except_nurses=[ann])["except_nurses"] == [ann]
    assert list(api.error(400, "post", f"{at}rules/", **average, except_nurses=[0])["fields"]) == [
        "except_nurses.0"
    ]
    assert [each[:12] for each in broken(period, Ann="EEEEE", Bea="EEEEE")] == ["Bea averages"]
    wish = {"nurse": bea, "day": "2027-02-02", "ranking": {"off": 1}}
    assert api.post(f"{at}wishes/", **wish, firm=True)["firm"] is True
    team = api.post(f"{at}groups/", name="Days")
    joined = api.post(f"{at}groups/{team['id']}/join/", nurses=[ann], since="2027-02-01")
    assert joined["members"] == [{"nurse": ann, "first_day": "2027-02-01", "last_day": None}]
    draft, role = cast.draft(period), api.rows(f"{at}roles/")[0]["id"]
    cell = {"nurse": ann, "day": "2027-02-01", "shift": early, "role": role}
    api.post(f"{at}rosters/{draft.pk}/edit/", **cell, revision=0)
    assert cast.rows_of(draft)["Ann"].startswith("E/TR .")


def test_teams_and_firm_wishes_come_from_files(ward):
    staff = [
        ["Name", "Staff number", "Weekly hours", "Start date", "Team"],
        ["Ann", "1", "30", date(2020, 1, 1), "Nights; leaders"],
        ["Bea", "2", "30", date(2020, 1, 1), "nights"],
    ]
    spreadsheets.load(ward, "staff", spreadsheets.text(staff))
    ann, bea = ward.contracts.order_by("pk")
    assert groups_on(ann, 1) + groups_on(bea, 1) == [["Nights", "leaders"], ["Nights"]]
    assert spreadsheets.load(ward, "staff", spreadsheets.text(staff)).plan.unchanged == 2
    cast.period(ward)
    wishes = [["Name", "Date", "Wish", "Firm"], ["Ann", february(2), "Off", "x"]]
    wishes.append(["Ann", february(3), "E", ""])
    spreadsheets.load(ward, "wishes", spreadsheets.text(wishes))
    assert list(ann.wishes.order_by("day").values_list("firm", flat=True)) == [True, False]
