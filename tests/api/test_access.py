"""Every operation of the schema, by every role. `ACCESS` comes from their jobs, not the code."""

import re

import pytest
from django.db import transaction
from django.test import Client

from scheduling.api import urls
from scheduling.models import LeaveKind, Wish
from scheduling.models.billing import ClosedMonth
from scheduling.services.leave import requesting
from scheduling.services.wishes import wishing
from tests import cast
from tests.api.caller import Caller
from tests.cast import FEBRUARY

NURSES, HEAD, ADMINISTRATOR = {"nurse", "colleague"}, {"head"}, {"administrator"}
SIGNED_IN = NURSES | HEAD | ADMINISTRATOR | {"outsider"}
_ALL = "list retrieve create partial_update destroy"
_LINES = [
    (SIGNED_IN, "", "index"),
    (SIGNED_IN, "wards rule_kinds leave_kinds", "list"),
    (SIGNED_IN, "leave_kinds", "retrieve"),
    (NURSES | HEAD | ADMINISTRATOR, "wards", "retrieve"),
    (ADMINISTRATOR, "wards", "create"),
    (HEAD, "wards", "partial_update"),
    (ADMINISTRATOR, "billing_closed_months", "list retrieve create"),
    (ADMINISTRATOR | NURSES, "billing_lines billing_totals", "list"),
    (HEAD, "staff cover rules groups roles shift_sets", _ALL),
    (HEAD, "groups", "join_create leave_create"),
    (HEAD, "pairs", "list retrieve create destroy"),
    (HEAD, "cover_dates", "list retrieve create destroy"),
    (HEAD | NURSES, "holidays", "retrieve"),
    (HEAD, "holidays", "regions_retrieve add_create remove_create"),
    (HEAD, "runs", "list retrieve create stop_create"),
    (HEAD, "shifts periods leave", "create partial_update destroy"),
    (HEAD | NURSES, "shifts periods rosters assignments", "list retrieve"),
    (HEAD, "periods", "close_wishes_create reopen_wishes_create"),
    (NURSES, "periods", "send_wishes_create"),
    (HEAD, "rosters", "destroy review_retrieve copy_create edit_create"),
    (HEAD, "rosters", "ask_approval_create publish_create"),
    (HEAD | NURSES, "wishes leave leave_requests", "list"),
    (HEAD | NURSES, "wishes", "create"),
    # The rows that the walk names are the nurse's own.
    (HEAD | {"nurse"}, "wishes leave leave_requests", "retrieve"),
    (HEAD | {"nurse"}, "wishes", "destroy"),
    (NURSES, "leave_requests", "create"),
    ({"nurse"}, "leave_requests", "withdraw_create"),
    (HEAD, "leave_requests", "approve_create decline_create"),
]
ACCESS = {
    f"{subject}_{action}".strip("_"): roles
    for roles, subjects, actions in _LINES
    for subject in subjects.split(" ")
    for action in actions.split()
}


@pytest.fixture(scope="module")
def operations():
    from drf_spectacular.generators import SchemaGenerator

    paths = SchemaGenerator().get_schema(public=True)["paths"]
    return {op["operationId"]: (m, path) for path, ops in paths.items() for m, op in ops.items()}


@pytest.fixture
def ids(world):
    cast.leave(world.ann, FEBRUARY.replace(day=25))
    return {
        "shifts": cast.shift(world.ward, "N").pk,
        "staff": world.cat.nurse_id,
        "cover": world.need.pk,
        "cover-dates": world.level.pk,
        "rules": world.rule.pk,
        "groups": world.group.pk,
        "roles": world.role.pk,
        "shift-sets": world.shift_set.pk,
        "pairs": world.pair.pk,
        "periods": world.open.pk,
        "wishes": world.ann.wishes.earliest("pk").pk,
        "leave": world.ann.nurse.leave.get().pk,
        "leave-requests": world.leave_request.pk,
        "leave-kinds": LeaveKind.objects.first().pk,
        "runs": world.run.pk,
        "rosters": world.version.pk,
        "assignments": world.version.assignments.first().pk,
        "closed-months": ClosedMonth.objects.get_or_create(first_day="2020-01-01")[0].pk,
    }


def _url(path, ward, ids):
    path = re.sub(r"([\w-]+)/\{id\}", lambda m: f"{m[1]}/{ids[m[1]]}", path)
    return path.replace("{ward}", ward.slug) + "?since=2026-01-01&until=2026-01-31"


def _is_let_in(caller, method, url):
    with transaction.atomic():
        response = caller.send(method, url)
        transaction.set_rollback(True)
    assert response.status_code in (200, 201, 204, 400, 401, 403, 404, 409), url
    return response.status_code not in (401, 403, 404)


def test_every_route_is_in_the_schema_and_known_here(operations):
    routed = [route for route in urls._v1 if route.name not in ("schema", "docs", "nowhere")]
    methods = [m for route in routed for m in route.callback.actions if m != "head"]
    assert len(methods) == len(operations)
    assert sorted(operations) == sorted(ACCESS)


def test_each_role_may_do_its_own_operations_and_no_others(
    world, ids, operations, outsider, administrator
):
    users = {
        "anonymous": None,
        "nurse": world.ann.nurse.user,
        "colleague": world.bea.nurse.user,
        "head": world.head,
        "outsider": outsider,
        "administrator": administrator,
    }
    callers = {role: Caller(user) for role, user in users.items()}
    found = {
        name: {r for r, c in callers.items() if _is_let_in(c, method, _url(path, world.ward, ids))}
        for name, (method, path) in operations.items()
    }
    assert found == ACCESS


def test_a_row_cannot_be_reached_through_ones_own_ward(ids, operations, outsider):
    caller, own = Caller(outsider), outsider.headed_wards.get()
    for method, path in operations.values():
        if "{ward}" in path and "{id}" in path:
            assert not _is_let_in(caller, method, _url(path, own, ids)), path


def test_a_token_that_only_reads_writes_nothing(world, ids, operations):
    caller = Caller(world.head, read_only=True)
    for name, (method, path) in operations.items():
        expected = method == "get" and "head" in ACCESS[name]
        assert _is_let_in(caller, method, _url(path, world.ward, ids)) == expected, name


def test_filters_show_a_nurse_nothing_of_a_colleague_or_a_draft(world, at):
    bea, caller = world.bea, Caller(world.ann.nurse.user)
    wishing.set_usual(contract=bea, ranking=cast.ranking(world.ward, "N"))
    days = {"first_day": FEBRUARY.replace(day=20), "last_day": FEBRUARY.replace(day=20)}
    requesting.ask(contract=bea, kind=LeaveKind.objects.first(), **days)
    for subject in ("wishes", "leave", "leave-requests"):
        assert Caller(world.head).rows(f"{at}{subject}/", nurse=bea.nurse_id)
        assert not caller.rows(f"{at}{subject}/", nurse=bea.nurse_id)
        assert {row["nurse"] for row in caller.rows(f"{at}{subject}/")} <= {world.ann.nurse_id}
    assert not caller.rows(f"{at}rosters/", is_draft=True)
    assert not caller.rows(f"{at}assignments/", roster=world.draft.pk)
    caller.error(404, "get", f"{at}rosters/{world.draft.pk}/")
    caller.error(404, "get", f"{at}assignments/{world.draft.assignments.first().pk}/")
    month = {"since": "2027-02-01", "until": "2027-02-28"}
    caller.error(403, "get", "billing/lines/", nurse=bea.nurse_id, **month)
    caller.error(403, "post", f"{at}wishes/", nurse=world.cat.nurse_id, ranking={"off": 1})


def test_ids_of_another_ward_are_refused_in_bodies_and_find_nothing_in_filters(
    world, outsider, api, at
):
    other = outsider.headed_wards.get()
    zoe, shift = cast.nurse(other, "Zoe").nurse_id, cast.shift(other, "E").pk
    period = cast.period(other)
    theirs = cast.draft(period, Zoe="E")
    days, kind = {"first_day": "2027-02-09", "last_day": "2027-02-09"}, LeaveKind.objects.first().pk
    for subject, field, body in [
        ("leave", "nurse", {"nurse": zoe, "kind": kind, **days}),
        ("cover", "shift", {"shift": shift, "weekly": []}),
        ("cover-dates", "cover", {"cover": other.cover_needs.first().pk, "minimum": 1, **days}),
        ("rules", "nurse", {"kind": "least_rest", "values": {"hours": 11}, "nurse": zoe}),
        ("rules", "values.others", {"kind": "keep_apart", "values": {"others": [zoe]}}),
        ("rules", "values.shifts", {"kind": "never_shifts", "values": {"shifts": [shift]}}),
        ("wishes", "ranking", {"nurse": world.cat.nurse_id, "ranking": {shift: 1}}),
        ("runs", "period", {"period": period.pk}),
    ]:
        assert field in api.error(400, "post", f"{at}{subject}/", **body)["fields"], subject
    api.error(403, "post", f"{at}wishes/", nurse=zoe, ranking={"off": 1})
    assert not Wish.objects.filter(contract__nurse=zoe)
    edit, cell = f"{at}rosters/{world.draft.pk}/edit/", {"revision": 0, "day": "2027-02-08"}
    api.error(409, "post", edit, nurse=zoe, shift=None, **cell)
    api.error(409, "post", edit, nurse=world.ann.nurse_id, shift=shift, **cell)
    assert not api.rows(f"{at}assignments/", roster=theirs.pk)
    assert not api.rows(f"{at}rosters/", period=period.pk)
    assert [row["slug"] for row in api.rows("wards/")] == [world.ward.slug]


def test_a_session_reads_freely_and_writes_only_with_its_csrf_token(ward, head, at):
    client = Client(enforce_csrf_checks=True)
    client.force_login(head)
    assert client.get("/api/v1/").json()["head_nurse_of"] == [ward.slug]
    refused = client.patch(f"/api/v1/{at}", {"name": "Other"}, "application/json")
    assert (refused.status_code, refused.json()["error"]["code"]) == (403, "permission_denied")
