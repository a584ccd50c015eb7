from decimal import Decimal

import pytest
from django.urls import reverse

from scheduling.models import User
from scheduling.models.audit import AuditEntry
from tests import cast
from tests.billing import pay
from tests.views.browsing import Visitor
from tests.views.routes import ACCESS, World


@pytest.fixture
def hidden(administrator):
    Visitor(administrator).open("hospital").click("Who sees cost").press(to_heads=False)
    assert AuditEntry.objects.latest("pk").what == "Hid cost from head nurses"


def test_no_page_or_export_of_a_head_nurse_then_has_an_amount(ward, head, administrator):
    world, visitor = World(ward, head), Visitor(head)
    pay.rate(20)
    for contract in ward.contracts.all():
        pay.change(contract, grade="Band 5")
    pay.book(ward, cast.FEBRUARY, "E", "43.21")
    urls = {name: url for name, url in world.urls.items() if "head" in ACCESS[name]}
    urls["worked"] = reverse("worked", args=[ward.slug]) + "?day=2027-02-01"

    def with_amounts():
        pages = {name: visitor.client.get(url, follow=True).content for name, url in urls.items()}
        signs = "£".encode(), b"43.21", b"/cost/"
        is_text = {name: not page.startswith(b"PK") for name, page in pages.items()}
        return {n for n, page in pages.items() if is_text[n] and any(s in page for s in signs)}

    assert with_amounts() >= {"draft", "draft-cost", "publish", "worked"}
    Visitor(administrator).open("who-sees-cost").press(to_heads=False)
    assert with_amounts() == set()


def test_an_edit_asks_for_no_cost_and_its_address_is_closed(ward, ann, head, hidden):
    draft, client = cast.draft(cast.period(ward), Ann="EE"), Visitor(head, csrf=False).client
    sent = {"revision": 0, "cells": f"{ann.nurse_id}:2027-02-01"}
    url = reverse("edit", args=[draft.pk, "set"])
    assert "cost" not in client.post(url, sent, headers={"Accept": "application/json"}).json()[
        "html"
    ].replace("costs no wish", "")
    assert client.get(reverse("draft-cost", args=[draft.pk])).status_code == 403
    User.objects.filter(pk=head.pk).update(is_administrator=True)
    assert "Costs £150.00" in Visitor(head).open("draft-cost", draft.pk).text


def test_she_changes_agency_cover_without_seeing_its_rate(ward, head, hidden):
    booking = pay.book(ward, cast.FEBRUARY, "E", "43.21")
    for typed, rate in [("", "43.21"), ("50", "50")]:
        page = Visitor(head).open("change-booking", ward.slug, booking.pk)
        assert "43.21" not in page.html
        page.press(name="Sam", hourly=typed)
        booking.refresh_from_db()
        assert (booking.name, booking.hourly) == ("Sam", Decimal(rate))
