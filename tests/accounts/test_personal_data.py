import json
from datetime import date
from decimal import Decimal

import pytest
from django.apps import apps
from django.urls import reverse

from scheduling.billing import ledger
from scheduling.billing.totals import total
from scheduling.models import Grade, LeaveKind, Nurse, Roster
from scheduling.models.audit import AuditEntry
from scheduling.models.rates import Rate
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.accounts import anonymising, invitations, tokens, users
from scheduling.services.billing import closing
from scheduling.services.leave import requesting
from scheduling.services.messages import calendars
from scheduling.services.rosters import editing, publishing
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY
from tests.views.browsing import Visitor

pytestmark = pytest.mark.each_database

NAME, LONGER = "Zoë Quill", "Mary Zoë Quill"


@pytest.fixture
def zoe(ward, head, administrator, clock):
    """She has left her name in all the places that the product writes one, and a closed month."""
    contract = cast.nurse(ward, NAME, staff_number="Q-77", email="zq@example.org", grade="Band 5")
    nurse, mary = contract.nurse, cast.nurse(ward, LONGER, grade="Band 5")
    Rate.objects.create(grade=Grade.objects.get(), first_day=date(2020, 1, 1), hourly=Decimal(20))
    invitation = invitations.find(invitations.invite(by=head, nurse=nurse))
    details = {"username": "zquill", "email": "zq@example.org", "password": cast.PASSWORD}
    nurse.user = invitations.join(invitation=invitation, name=NAME, **details)
    calendars.feed_of(nurse.user)
    tokens.issue(user=nurse.user, name="Mine", read_only=True, days=300)
    wishing.set_usual(contract=contract, ranking=cast.ranking(ward, "E"))
    days = {"first_day": date(2027, 2, 20), "last_day": date(2027, 2, 20)}
    kind = LeaveKind.objects.first()
    asked = requesting.ask(contract=contract, kind=kind, note="My quill operation", **days)
    requesting.approve(request=asked, by=head)
    cast.rule(ward, "most_days_in_a_row", number=1, scope={"nurse": nurse})
    cast.rule(ward, "most_days_in_a_row", "low", number=1, scope={"nurse": mary.nurse})
    draft = cast.draft(cast.period(ward), **{NAME: "E", LONGER: "LL"})
    cells, early = [(nurse.pk, date(2027, 2, 2))], cast.shift(ward, "E").pk
    editing.set_shift(draft=draft, revision=0, cells=cells, shift_id=early, by=head)
    key = review_of(draft).broken[0].key
    editing.override(draft=draft, revision=1, key=key, reason="zoë quill agreed", by=head)
    publishing.publish(draft=draft, by=head)
    cast.leave(contract, date(2027, 2, 2), code="SK")  # makes a draft named after her
    cast.draft(draft.period, **{NAME: "NNNNN"})
    clock.move_to(date(2027, 3, 10))
    closing.close_month(month=FEBRUARY, by=administrator)
    return nurse


def _everything():
    rows = (list(model._base_manager.values_list()) for model in apps.get_models())
    return "\n".join(map(str, rows))


def _billed():
    return [total(ledger.lines(date(2027, month, 1), date(2027, month, 28))) for month in (2, 3)]


def test_she_downloads_what_is_held_about_her_and_nothing_else(zoe, administrator):
    response = Visitor(zoe.user).client.get(reverse("my-data"))
    held, text = json.loads(response.content), response.content.decode()
    assert (held["nurse"]["staff_number"], held["account"]["username"]) == ("Q-77", "zquill")
    assert [(shift["day"], shift["shift"]) for shift in held["shifts"]] == [
        ("2027-02-01", "Early"),
        ("2027-02-02", "Early"),
    ]
    assert held["leave_requests"][0]["note"] == "My quill operation"
    assert held["pay"][0]["amount"] == "150.00"
    for secret in ("Mary", zoe.user.password, zoe.user.feed.token, zoe.user.tokens.get().digest):
        assert secret not in text
    assert AuditEntry.objects.latest("pk").area == "exports"
    page = Visitor(administrator).open("personal-data").press("Search", words="Q-77")
    theirs = next(link["href"] for link in page.links if link["label"] == "Download")
    assert json.loads(page.response.client.get(theirs).content)["shifts"] == held["shifts"]


def test_a_leaver_goes_from_every_table_and_no_total_changes(zoe, ward, administrator):
    visitor = Visitor(administrator)
    assert "still on the staff of Ward 7" in visitor.open("anonymise", "nurse", zoe.pk).text
    zoe.contracts.update(last_day=date(2027, 2, 28))
    billed = _billed()
    assert billed[0].amount == 450  # three shifts of 7.5 hours at 20; on the fourth she was sick

    page = visitor.open("personal-data").click("Anonymise")
    assert page.press("Anonymise").errors
    assert "Nobody." in page.press("Anonymise", understood="on").text

    left = _everything().replace(LONGER, "").casefold()
    assert [trace for trace in ("zoë", "quill", "q-77", "zq@") if trace in left] == []
    assert _billed() == billed
    snapshot = Roster.objects.get(is_current=True).snapshot
    assert snapshot["bent"][0].startswith(LONGER)
    assert snapshot["overridden"][0][1] == f"Former nurse {zoe.pk} agreed"
    assert not Nurse.objects.get(pk=zoe.pk).user.is_active


def test_a_head_nurse_is_anonymised_once_switched_off(zoe, head, ward, administrator):
    head.name = "Hilda Varga"
    head.save()
    with pytest.raises(Refused, match="Switch the account off"):
        anonymising.anonymise(nurse=None, user=head)
    users.set_roles(user=head, is_administrator=False, wards=[ward], is_active=False)
    anonymising.anonymise(nurse=None, user=head)
    assert "Varga" not in _everything()
    assert str(Roster.objects.get(is_current=True).published_by) == f"Former colleague {head.pk}"
