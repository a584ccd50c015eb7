import re
from datetime import UTC, date, datetime, timedelta

import pytest
from django.apps import apps
from django.conf import settings
from django.db import transaction
from django.urls import reverse

from scheduling.models import Leave, LeaveKind, User, Ward, WardRule, Wish
from scheduling.services.wishes import wishing
from tests import cast
from tests.views.browsing import Page, Visitor
from tests.views.roles import EVERYONE
from tests.views.routes import ACCESS, World, patterns

# Her own export says when it was made and she signed in, and lists the exports before it.
_EXPORTED = re.compile(r'"(exported_at|last_login)": "[^"]*"|"changes_(made|about_her)": \[.*?\]')


def test_every_view_declares_its_access_and_is_known_here():
    entries = [entry for entry, _parameters in patterns()]
    assert [entry.name for entry in entries if not hasattr(entry.callback, "access")] == []
    assert sorted(entry.name for entry in entries) == sorted(ACCESS)


def _verdict(response):
    if response.status_code == 403:
        return "forbidden"
    if response.get("Location", "").startswith(reverse("account_login")):
        return "sign in"
    return "allowed" if response.status_code in (200, 302, 405, 409) else response.status_code


@pytest.mark.parametrize("role", sorted(EVERYONE))
def test_each_role_reaches_its_own_pages_and_no_others(role, world, outsider, administrator):
    users = {
        "anonymous": None,
        "nurse": world.ann.nurse.user,
        "colleague": world.bea.nurse.user,
        "head": world.head,
        "outsider": outsider,
        "administrator": administrator,
    }
    client = Visitor(users[role], csrf=False).client
    refusal = "sign in" if role == "anonymous" else "forbidden"
    found, expected = {}, {}
    for name, url in world.urls.items():
        for method in ("get", "post"):
            with transaction.atomic():
                verdict = _verdict(getattr(client, method)(url))
                transaction.set_rollback(True)
            found[name, method] = verdict
            expected[name, method] = "allowed" if role in ACCESS[name] else refusal
    assert found == expected


def test_no_post_is_accepted_without_its_csrf_token(world):
    client = Visitor(world.head).client
    for url in world.urls.values():
        response = client.post(url)
        assert response.status_code == 403
        assert "403_csrf.html" in [template.name for template in response.templates]


@pytest.mark.each_database
def test_pages_keep_to_a_strict_policy_and_show_typed_text_as_text(ward, head, administrator):
    def named(name):
        return f'"><mark-up>{name}{{0}}%s'

    Ward.objects.update(name=named("Ward"))
    User.objects.update(name=named("User"))
    ward.shift_types.filter(code="E").update(name=named("Early"))
    world, with_typed_text = World(ward, head, named=named), set()
    visitors = {user: Visitor(user) for user in (head, administrator, world.ann.nurse.user)}
    for name, url in world.urls.items():
        page = visitors[world.user_for(name, administrator)].go(url)
        policy = page.response["Content-Security-Policy"]
        assert "default-src 'self'" in policy
        assert "unsafe" not in policy
        if not page.response["Content-Type"].startswith("text/html"):
            assert page.response["X-Content-Type-Options"] == "nosniff", name
            continue
        for tag, attrs in page.tags:
            assert tag not in ("mark-up", "style"), name
            assert tag != "script" or attrs["src"].startswith("/static/"), name
            assert not [a for a in attrs if a == "style" or a.startswith(("on", "hx-on"))], name
        if named("S") in page.text:
            with_typed_text.add(name)
    assert {"add-nurse", "staff", "cover", "draft"} <= with_typed_text  # the first in a help text


def test_the_defaults_are_safe():
    from nsp_web import settings as shipped  # pytest-django turns debug off in the live ones

    assert not shipped.DEBUG
    assert "*" not in shipped.ALLOWED_HOSTS
    assert len(settings.SECRET_KEY) >= 40


def test_nobody_can_sign_up_uninvited(hospital):
    visitor = Visitor(csrf=False)
    typed = {"username": "eve", "email": "eve@example.org", "password1": cast.PASSWORD}
    visitor.client.post(reverse("account_signup"), typed)
    assert not User.objects.exists()


def _nurse_pages(world):
    visitor = Visitor(world.ann.nurse.user)
    # An absent colleague drops out of the offers to swap; test_swap_pages checks that is all.
    names = [n for n in world.urls if "nurse" in ACCESS[n] and n != "swap-shift"]
    pages = {name: visitor.go(world.urls[name]) for name in names}
    return {
        name: (_EXPORTED.sub("", page.text), [attrs for tag, attrs in page.tags if tag == "td"])
        for name, page in pages.items()
    }


def test_a_nurses_pages_say_nothing_of_drafts_or_a_colleagues_wishes_and_leave(world):
    _nurse_pages(world)  # she reads her messages
    before = _nurse_pages(world)
    cast.draft(world.live, Ann="NNNN")
    cast.draft(world.open, Ann="NNNN")
    cast.leave(world.bea, date(2027, 2, 4), code="SK")
    wishing.set_usual(contract=world.bea, ranking=cast.ranking(world.ward, "N"))
    assert _nurse_pages(world) == before


def test_on_the_wards_roster_a_sick_colleague_looks_like_one_who_is_off(world):
    def bea_on_sunday(page):
        row = page.html.partition(f'id="nurse-{world.bea.nurse_id}"')[2].partition("</tr>")[0]
        return row.split("<td")[6:8]  # Saturday, off, and Sunday, sick

    saturday, sunday = bea_on_sunday(Visitor(world.ann.nurse.user).go(world.urls["ward-roster"]))
    assert saturday.strip() == sunday.strip()
    assert "SK" in bea_on_sunday(Visitor(world.head).go(world.urls["version"]))[1]


def test_a_period_with_only_drafts_has_no_roster_for_nurses(world):
    assert Visitor(world.ann.nurse.user).open("ward-roster", world.open.pk).status == 404


def test_a_nurse_keeps_the_ward_to_the_end_of_her_last_day_and_then_loses_it(world, clock):
    clock.move_to(datetime(2027, 1, 10, 3, tzinfo=UTC))  # the evening of the 9th in New York
    Ward.objects.update(time_zone="America/New_York")
    world.ward.contracts.filter(pk=world.ann.pk).update(last_day=date(2027, 1, 9))
    nurse = Visitor(world.ann.nurse.user)
    assert nurse.go(world.urls["ward-roster"]).status == 200
    clock.shift(timedelta(1))
    assert nurse.go(world.urls["ward-roster"]).status == 403


def test_ids_of_another_ward_are_refused_in_forms(world, outsider, as_head):
    other = outsider.headed_wards.get()
    zoe, shift = cast.nurse(other, "Zoe").nurse_id, cast.shift(other, "E").pk
    need, slug, day = other.cover_needs.first().pk, world.ward.slug, "2027-02-09"
    kind, rules = LeaveKind.objects.first().pk, WardRule.objects.count()
    for page, button, typed in [
        (as_head.open("add-leave", slug), "Save", {"nurse": zoe, "kind": kind, "first_day": day}),
        (as_head.open("add-cover", slug), "Save", {"shift_type": shift}),
        (as_head.open("add-cover-dates", slug), "Save", {"need": need, "first_day": day}),
        (as_head.open("add-rule", slug, "keep_apart"), "Save", {"others": zoe}),
        (as_head.open("add-rule", slug, "never_shifts"), "Save", {"shifts": shift}),
        (as_head.open("add-rule", slug, "team_size"), "Save", {"team": shift}),
        (as_head.open("add-rule", slug, "least_rest"), "Save", {"who": f"nurse:{zoe}"}),
        (as_head.go(world.urls["change-booking"]), "Save", {"shift_type": shift}),
        (as_head.go(world.urls["regenerate"]), "Regenerate", {"nurses": zoe}),
    ]:
        assert "Select a valid choice" in page.press(button, **typed).errors, page.url
    assert WardRule.objects.count() == rules


def test_ids_of_another_ward_are_refused_in_edits_taps_and_addresses(world, outsider):
    other = outsider.headed_wards.get()
    zoe, shift = cast.nurse(other, "Zoe"), cast.shift(other, "E").pk
    cast.leave(zoe, cast.FEBRUARY)
    client, before = Visitor(world.head, csrf=False).client, cast.rows_of(world.draft)
    ours, theirs = f"{world.ann.nurse_id}:2027-02-08", f"{zoe.nurse_id}:2027-02-08"
    for action, sent in [
        ("set", {"cells": theirs}),
        ("set", {"cells": ours, "shift": shift}),
        ("fill", {"cells": ours, "shift": shift}),
        ("pin", {"cells": theirs}),
        ("swap", {"cells": ours, "other": theirs}),
    ]:
        url = reverse("edit", args=[world.draft.pk, action])
        assert client.post(url, {"revision": 0, **sent}).status_code == 409
    assert cast.rows_of(world.draft) == before

    for name in ("change-leave", "remove-leave"):
        url = reverse(name, args=[world.ward.slug, Leave.objects.get(nurse=zoe.nurse).pk])
        assert client.post(url).status_code == 404
    client.post(world.urls["priority"], {zoe.pk: 1})
    assert other.contracts.get().priority is None
    theirs = cast.draft(cast.period(other), Zoe="E")
    assert "Zoe" not in Page(client.get(world.urls["compare"], {"with": theirs.pk})).text

    tap = {"day": "2027-02-09", "brush": shift}
    nurse = Visitor(world.ann.nurse.user, csrf=False).client
    assert nurse.post(world.urls["tap-day"], tap).status_code == 409
    assert not Wish.objects.exclude(day=None)


def test_nothing_of_another_ward_is_reached_through_ones_own(world, outsider):
    """Every address that has a ward and an id, tried by a head nurse and a nurse of another."""
    other = outsider.headed_wards.get()
    zoe = cast.nurse(other, "Zoe", signs_in=True).nurse.user
    ours = f"/wards/{world.ward.slug}/"
    tried = {
        name: url.replace(ours, f"/wards/{other.slug}/")
        for name, url in world.urls.items()
        if url.startswith(ours) and re.search(r"/\d+/|nurse=", url.removeprefix(ours[:-1]))
    }
    del tried["rank-weekday"]  # its number is a day of the week
    assert {"change-booking", "approve-swap", "claim-shift", "import-preview"} <= tried.keys()
    clients = {user: Visitor(user, csrf=False).client for user in (outsider, zoe)}
    before = _everything()
    for name, url in tried.items():
        client = clients[outsider if "head" in ACCESS[name] else zoe]
        for answer in (client.get(url, follow=True), client.post(url, follow=True)):
            assert answer.status_code in (200, 403, 404, 405, 409), name
            assert not re.search(r"\b(Ann|Bea|Cat|Bank|Fair day)\b", Page(answer).text), name
        assert _everything() == before, name


def _everything():
    models = apps.get_app_config("scheduling").get_models()
    return {model: list(model._base_manager.order_by("pk").values_list()) for model in models}
