"""What the operations do. Their rules are the services', which have tests of their own."""

from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import Grade, LeaveKind, Run
from scheduling.models.audit import AuditEntry
from scheduling.models.rates import Rate
from scheduling.planning.rules import KINDS
from scheduling.services.rosters import runs
from tests import cast
from tests.api.caller import Caller
from tests.cast import FEBRUARY

pytestmark = pytest.mark.each_database

NURSE = {"name": "Dee", "staff_number": "007", "weekly_hours": "30", "first_day": "2027-01-01"}


def test_a_patch_changes_what_it_names_and_keeps_the_rest(api, at, head):
    made = api.post(f"{at}staff/", **NURSE, grade="Band 5", skills=["IV"], email="d@example.org")
    assert (made["staff_number"], made["skills"], made["grade"]) == ("007", ["IV"], "Band 5")
    changed = api.patch(f"{at}staff/{made['id']}/", weekly_hours="22.5")
    assert changed == made | {"weekly_hours": "22.50"}
    assert AuditEntry.objects.latest("pk").by == head
    assert api.send("delete", f"{at}staff/{made['id']}/").status_code == 204
    assert api.rows(f"{at}staff/") == []


@pytest.mark.parametrize(
    "subject",
    ["shifts", "staff", "cover", "rules", "periods", "leave", "groups", "roles", "shift-sets"],
)
def test_whatever_is_read_can_be_sent_back_unchanged(world, api, at, subject):
    cast.rule(world.ward, "never_shifts", shifts=["N"], scope={"group": "P"})
    rows = api.rows(f"{at}{subject}/")
    assert rows
    for row in rows:
        assert api.patch(f"{at}{subject}/{row['id']}/", **row) == row
    assert api.patch(at, **api.get(at)) == api.get(at)


def test_every_kind_of_rule_can_be_stated_from_its_description(world, api, at):
    early, late = cast.shift(world.ward, "E").pk, cast.shift(world.ward, "L").pk
    examples = {
        "shift": early,
        "shifts": [early, late],
        "weekdays": [0, 6],
        "nurses": [world.bea.nurse_id],
        "sequence": [late, "-", early, "*", "?", world.shift_set.token, "-"],
        "date": "2027-02-01",
        "time": "07:30",
        "calendar": "year",
        "weeks": {str(world.bea.nurse_id): 2},
    }
    kinds = api.rows("rule-kinds/")
    assert [kind["kind"] for kind in kinds] == list(KINDS)
    for kind in kinds:
        values = {b["name"]: examples.get(b["type"], max(b["least"], 2)) for b in kind["blanks"]}
        if "weeks" in values and "sequence" in values:
            values["sequence"] = values["sequence"] * 2
        assert api.post(f"{at}rules/", kind=kind["kind"], values=values)["values"] == values


def test_errors_have_one_shape_and_name_their_field(world, api, at):
    misspelt = api.error(400, "post", f"{at}staff/", **NURSE, skils=["IV"])
    assert misspelt["message"] == "skils: There is no such field. Check its spelling."
    weekly = [{"weekday": 0, "minimum": 1}, {"weekday": 9, "minimum": 1}]
    nested = api.error(400, "patch", f"{at}cover/{world.need.pk}/", weekly=weekly)
    assert list(nested["fields"]) == ["weekly.1.weekday"]
    long = api.error(409, "post", f"{at}periods/", first_day="2028-01-01", last_day="2028-12-31")
    assert (long["code"], list(long["fields"])) == ("refused", ["last_day"])
    slow = api.error(400, "post", f"{at}runs/", period=world.open.pk, time_limit=601)
    assert "600" in slow["message"]
    assert "time_zone" in api.error(400, "patch", at, time_zone="Mars/Olympus")["fields"]
    assert api.error(404, "get", "nothing/here")["code"] == "not_found"
    assert api.error(405, "put", at)["code"] == "method_not_allowed"
    assert Caller(None).error(401, "get", "")["code"] == "not_authenticated"
    for body, more, status in [
        ("{", {}, 400),
        ("[" * 99999, {}, 400),
        ("{}", {"CONTENT_LENGTH": "99999999"}, 413),
    ]:
        response = api.client.post(f"/api/v1/{at}staff/", body, "application/json", **more)
        assert (response.status_code, len(response.json()["error"])) == (status, 3)


def test_lists_are_paged_and_filtered_with_no_more_queries_for_more_rows(world, api, at):
    def queries():
        with CaptureQueriesContext(connection) as captured:
            for subject in ("staff", "rules", "wishes", "leave", "rosters", "assignments", "cover"):
                api.get(f"{at}{subject}/")
        return len(captured)

    api.get("")
    few = queries()
    for name in ("Dee", "Eve", "Fay"):
        contract = cast.nurse(world.ward, name, skills=["IV"], grade="Band 6")
        cast.leave(contract, FEBRUARY.replace(day=20))
        cast.rule(world.ward, "least_rest", hours=11, scope={"nurse": contract.nurse})
        api.post(f"{at}wishes/", nurse=contract.nurse_id, ranking={"off": 1})
    cast.published(world.open, Dee="EEE", Eve="LLL")
    assert queries() == few
    first = api.get(f"{at}staff/", skill="iv", page_size=2)
    assert (first["count"], [row["name"] for row in first["results"]]) == (3, ["Dee", "Eve"])
    assert [row["name"] for row in api.rows(first["next"])] == ["Fay"]
    shifts = api.rows(f"{at}assignments/", since="2027-02-10", until="2027-02-10")
    assert [(row["name"], row["code"], row["starts_at"]) for row in shifts] == [
        ("Dee", "E", "2027-02-10T07:00:00Z"),
        ("Eve", "L", "2027-02-10T15:00:00Z"),
    ]


def test_a_nurse_enters_wishes_and_asks_for_leave(world, api, at):
    hers, late = Caller(world.ann.nurse.user), str(cast.shift(world.ward, "L").pk)
    hers.post(f"{at}wishes/", day="2027-02-09", ranking={late: 1})
    wish = hers.post(f"{at}wishes/", day="2027-02-09", ranking={"off": 2, late: 7}, starred=True)
    assert (wish["ranking"], wish["starred"]) == ({"off": 1, late: 2}, True)
    assert api.rows(f"{at}wishes/", since="2027-02-09", nurse=world.ann.nurse_id) == [wish]
    api.post(f"{at}periods/{world.open.pk}/close-wishes/")
    assert "closed" in hers.error(409, "delete", f"{at}wishes/{wish['id']}/")["message"]

    days = {"first_day": "2027-03-01", "last_day": "2027-03-02"}
    asked = hers.post(f"{at}leave-requests/", kind=LeaveKind.objects.first().pk, **days)
    approved = api.post(f"{at}leave-requests/{asked['id']}/approve/", answer="Enjoy")
    assert hers.get(f"{at}leave/{approved['leave']}/").items() >= days.items()


def test_a_draft_is_edited_and_published_only_as_it_was_read(world, api, at):
    draft = api.post(f"{at}rosters/{world.version.pk}/copy/")
    here, cell = f"{at}rosters/{draft['id']}/", {"nurse": world.ann.nurse_id, "day": "2027-02-01"}
    assert api.post(f"{here}edit/", revision=0, shift=None, **cell)["revision"] == 1
    assert "Early, Mon 1 Feb is one nurse short" in api.get(f"{here}review/")["gaps"]
    assert api.error(409, "post", f"{here}publish/", revision=0, replacing=1)["code"] == "stale"
    assert api.error(409, "post", f"{here}publish/", revision=1)["code"] == "stale"
    for _ in range(2):
        assert api.post(f"{here}publish/", revision=1, replacing=1)["version"] == 2


def _start(caller, at, key, **body):
    return caller.send("post", f"{at}runs/", body, **{"Idempotency-Key": key})


def test_one_key_starts_one_run_even_after_it_has_ended(world, api, at):
    first = _start(api, at, "a", period=world.open.pk).json()
    runs.stop(run=Run.objects.get(pk=first["id"]))
    again = _start(api, at, "a", period=world.open.pk)
    assert (again.status_code, again.json()["id"]) == (202, first["id"])
    assert _start(api, at, "a", period=world.open.pk, time_limit=5).status_code == 409
    assert _start(api, at, "b", period=world.open.pk).json()["id"] != first["id"]


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_one_key_sent_four_times_at_once_starts_one_run(ward, head, at):
    cast.nurse(ward, "Ann")
    period, callers = cast.period(ward), [Caller(head) for _ in range(4)]

    def start(caller):
        try:
            return _start(caller, at, "a", period=period.pk).json()["id"]
        finally:
            connection.close()

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(start, callers)) == {Run.objects.get().pk}


def test_billing_gives_lines_and_totals_and_closes_a_month(ward, administrator, clock):
    ann = cast.nurse(ward, "Ann", grade="Band 5", signs_in=True)
    cast.nurse(ward, "Bea", grade="Band 5")
    cast.published(cast.period(ward), Ann="EE", Bea="L")
    caller, month = Caller(administrator), {"since": "2027-02-01", "until": "2027-02-28"}
    assert "no rate" in caller.error(409, "get", "billing/totals/", **month)["message"]
    Rate.objects.create(grade=Grade.objects.get(), first_day="2020-01-01", hourly=Decimal(20))
    # 7.5 paid hours at 20 an hour
    assert [
        (line["name"], line["hours"], line["amount"])
        for line in caller.rows("billing/lines/", **month)
    ] == [
        ("Ann", "7.50", "150.00"),
        ("Bea", "7.50", "150.00"),
        ("Ann", "7.50", "150.00"),
    ]
    assert [total["amount"] for total in caller.rows("billing/totals/", **month)] == ["450.00"]
    own = Caller(ann.nurse.user).rows("billing/totals/", by="nurse", ward=ward.slug, **month)
    assert [(total["name"], total["amount"]) for total in own] == [("Ann", "300.00")]
    caller.error(400, "get", "billing/lines/", since="2027-01-01", until="2027-12-31")
    clock.shift(cast.timedelta(25))
    assert caller.post("billing/closed-months/", month="2027-02-14")["month"] == "2027-02-01"
    assert all(line["is_closed"] for line in caller.rows("billing/lines/", **month))
