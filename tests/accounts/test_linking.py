"""A nurse's account is hers: no head nurse takes it, and an administrator can take it back."""

import pytest
from django.urls import reverse

from scheduling.models import Invitation, Nurse, User
from scheduling.models.messages import Notice
from scheduling.refusals import Refused
from scheduling.services.accounts import invitations, tokens
from scheduling.services.messages import calendars, inbox
from tests import cast
from tests.swaps import trading
from tests.views.browsing import Visitor

REFUSAL = "cannot accept the invitation of a nurse on her own ward"
ACCOUNT = {"username": "ann", "password": cast.PASSWORD}


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann", email="ann@example.org").nurse


@pytest.fixture
def link(ward, ann, as_head):
    return as_head.open("staff", ward.slug).press("Invite").invitation


def account_of(nurse):
    return Nurse.objects.get(pk=nurse.pk).user


def test_whoever_made_the_link_cannot_accept_it(ann, head, link):
    assert REFUSAL in (page := Visitor(head).go(link)).text
    assert "Add it" not in page.text
    with pytest.raises(Refused, match=REFUSAL):
        invitations.accept(invitation=Invitation.objects.get(), user=head)
    assert account_of(ann) is None
    assert Visitor().go(link).press("Create", **ACCOUNT).url == "/wards/ward-7/me/"


def test_nor_can_a_head_nurse_of_any_ward_of_hers(ward, ann, link, outsider):
    deputy = cast.account("deputy")
    ward.heads.add(deputy)
    outsider.headed_wards.get().contracts.create(nurse=ann, weekly_hours=8, first_day=cast.FEBRUARY)
    for user in (deputy, outsider):
        assert REFUSAL in Visitor(user).go(link).text


def test_a_head_nurse_can_be_a_nurse_on_another_ward(ann, link, outsider):
    Visitor(outsider).go(link).press("Add it")
    assert account_of(ann) == outsider


def test_signing_out_does_not_make_the_link_hers(ann, as_head, link, administrator):
    as_head.open("account_logout").press("Sign")
    page = as_head.go(link)
    assert (page.status, "Open this link on another device" in page.text) == (403, True)
    assert "Head: A nurse’s invitation was opened" in Visitor(administrator).open("sign-ins").text
    assert Visitor().go(link).status == 200


def test_an_address_on_the_staff_list_gets_no_link_for_a_new_password(
    ward, as_head, mailoutbox, settings
):
    settings.MAIL_IS_SET_UP = True
    bea = cast.nurse(ward, "Bea", signs_in=True)
    assert "is saved" in as_head.open("nurse", bea.pk).press(email="mine@example.org").text
    assert account_of(bea.nurse).email == "bea@example.org"
    Visitor(csrf=False).client.post(
        reverse("account_reset_password"), {"email": "mine@example.org"}
    )
    assert not mailoutbox
    assert not bea.nurse.user.inbox.exists()


def test_an_administrator_links_a_head_nurse_who_is_that_nurse(ann, head, link, administrator):
    page = Visitor(administrator).open("person", head.pk).click("Link to a nurse")
    assert "Linked to an account by an administrator" in page.press("Link", nurse=ann.pk).text
    assert Visitor(head).open("my-hours", "ward-7").status == 200
    assert Visitor().go(link).status == 404
    assert "valid choice" in page.press("Link", nurse=ann.pk).errors


def test_unlinking_ends_all_that_the_link_gave(ward, ann, link, as_head, administrator):
    wrong = Visitor()
    wrong.go(link).press("Create", **ACCOUNT | {"username": "wrong"})
    user = account_of(ann)
    bea = cast.nurse(ward, "Bea", signs_in=True)
    cast.publishing.publish(draft=cast.draft(cast.period(ward), Ann="E"), by=cast.head_of(ward))
    inbox.mark_read(user=user, ids=user.inbox.values_list("pk", flat=True))
    assert Notice.objects.get(nurse=ann).seen_at
    feed, secret = (
        calendars.feed_of(user).token,
        tokens.issue(user=user, name="Mine", read_only=True, days=9),
    )

    def reads_pay():
        url = reverse("api:index") + "billing/totals/?since=2026-01-01&until=2026-01-02"
        return Visitor().client.get(url, headers={"Authorization": f"Bearer {secret}"}).status_code

    assert reads_pay() == 200
    page = Visitor(administrator).open("person", user.pk)
    assert "Invited to make an account 11 Jan 2027, 09:00 · Head" in page.text
    assert "not on any roster" in page.click("Unlink from this nurse").press("Unlink").text

    assert (wrong.open("my-hours", ward.slug).status, reads_pay()) == (403, 403)
    assert (calendars.find(feed), user.inbox.count(), bea.nurse.user.inbox.count()) == (None, 0, 1)
    assert Notice.objects.get(nurse=ann).seen_at is None
    again = as_head.open("staff", ward.slug).press("Invite").invitation
    assert Visitor().go(again).press("Create", **ACCOUNT).url == "/wards/ward-7/me/"
    assert account_of(ann).email == "ann@example.org"


@pytest.fixture
def taken(ann, head, clock):
    """As release 0.1.0 left it when the head nurse accepted her own link."""
    invitation = invitations.find(invitations.invite(by=head, nurse=ann))
    Invitation.objects.update(used_at=invitation.expires_at)
    Nurse.objects.filter(pk=ann.pk).update(user=head)


def test_a_head_nurse_who_took_one_is_pointed_out_and_keeps_only_her_own_messages(
    ward, ann, head, taken, administrator
):
    bea = cast.nurse(ward, "Bea", signs_in=True)
    cast.publishing.publish(draft=cast.draft(cast.period(ward), Bea="E"), by=head)
    trading.accept(trading.ask(bea, 1, "Ann"))
    assert head.inbox.count() == 3  # the roster, Bea's request, and that it waits for approval
    page = Visitor(administrator).open("hospital")
    assert "Head Made the invitation for Ann, and accepted it." in page.text
    Visitor(administrator).open("unlink-nurse", head.pk).press("Unlink")
    assert [str(message)[:18] for message in head.inbox.all()] == ["To approve for Bea"]
    assert User.objects.get(pk=head.pk).email == "head@example.org"
    assert "Accounts to check" not in Visitor(administrator).open("hospital").text


def test_or_is_confirmed_to_be_that_nurse(ann, head, taken, administrator):
    Visitor(administrator).open("person", head.pk).press("It is the same person")
    assert "Accounts to check" not in Visitor(administrator).open("hospital").text
    assert account_of(ann) == head
