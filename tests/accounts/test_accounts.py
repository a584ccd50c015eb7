from datetime import timedelta

import pytest

from scheduling.models import Hospital, Invitation, User
from scheduling.services.accounts import invitations, users
from tests import cast
from tests.cast import PASSWORD
from tests.views.browsing import Visitor

FOUNDER = {"hospital": "St Anne’s", "name": "Ada", "username": "ada", "password": PASSWORD}
JOINER = {"name": "Kim Lee", "username": "kim", "password": PASSWORD}


def signs_in(login, password=PASSWORD):
    page = Visitor().open("account_login").press("Sign in", login=login, password=password)
    return page.response.wsgi_request.user.is_authenticated


def link(**roles):
    return f"/join/{invitations.invite(**roles)}/"


def test_a_first_visit_creates_the_administrator_with_the_printed_code(db):
    page = Visitor().go("/wards/any/").press("Create", token="guessed", **FOUNDER)
    assert "That is not the set-up code" in page.errors
    assert not Hospital.objects.exists()

    page = page.press("Create", token=f" {users.setup_token()} ", password=PASSWORD)
    assert page.url == "/hospital/"
    assert "St Anne’s" in page.text
    assert User.objects.get().is_administrator


def test_the_code_works_once_even_from_a_page_opened_earlier(db):
    first, second = (Visitor().open("setup", query=f"?token={users.setup_token()}") for _ in "ab")
    first.press("Create", **FOUNDER)
    assert second.press("Create", **FOUNDER | {"username": "eve"}).url.startswith("/accounts/login")
    assert User.objects.count() == 1


def test_the_health_check_answers_before_set_up(db):
    assert Visitor().open("healthz").html == "ok\n"


@pytest.mark.parametrize("login", ["head", "HEAD", "head@example.org", "Head@Example.ORG"])
def test_sign_in_takes_a_user_name_or_an_address_in_any_case(head, login):
    assert signs_in(login)


def test_an_invited_nurse_joins_once(ward, as_head):
    ann = cast.nurse(ward, "Ann", email="Ann@Example.org")
    url = as_head.open("staff", ward.slug).press("Invite").invitation
    assert url.split("/")[-2] not in str(list(Invitation.objects.values()))
    page, late = Visitor().go(url), Visitor().go(url)

    assert page.press("Create", username="ann", password=PASSWORD).url == "/wards/ward-7/me/"
    assert User.objects.get(username="ann").nurse == ann.nurse
    assert signs_in("ann@example.org")
    assert "no longer works" in late.press("Create", **JOINER).text
    assert not User.objects.filter(username="kim")


def test_a_new_link_replaces_the_nurses_last(ward, head):
    nurse = cast.nurse(ward, "Ann").nurse
    old, new = link(by=head, nurse=nurse), link(by=head, nurse=nurse)
    assert (Visitor().go(old).status, Visitor().go(new).status) == (404, 200)


def test_an_invitation_lasts_two_weeks_and_a_password_link_a_day(administrator, head, clock):
    urls = link(by=administrator, as_administrator=True), link(by=administrator, account=head)
    for hours, statuses in [(23, [200, 200]), (2, [200, 404]), (13 * 24, [404, 404])]:
        clock.shift(timedelta(hours=hours))
        assert [Visitor().go(url).status for url in urls] == statuses


@pytest.mark.parametrize(
    ("typed", "advice"),
    [
        ({"username": "HEAD"}, "That user name is taken"),
        ({"username": "\N{FULLWIDTH LATIN SMALL LETTER H}ead"}, "That user name is taken"),
        ({"username": "head@example.org"}, "without an @"),
        ({"username": "kim lee"}, "no spaces"),
        ({"email": "HEAD@example.org"}, "An account already has that address"),
        ({"email": "k" * 250 + "@example.org"}, "at most 254"),
        ({"password": "password"}, "too common"),
        ({"name": " "}, "Fill in “Your full name”"),
    ],
)
def test_a_refused_account_leaves_the_link_usable(ward, head, administrator, typed, advice):
    url = link(by=administrator, head_of=ward)
    assert advice in Visitor().go(url).press("Create", **JOINER | typed).errors
    assert Visitor().go(url).press("Create", **JOINER).url == "/wards/ward-7/"


def test_one_account_gathers_several_roles(ward, head, administrator):
    ann = Visitor(cast.nurse(ward, "Ann", signs_in=True).nurse.user)
    page = Visitor(administrator).open("invite")
    assert "Choose a ward" in page.press("Make").errors
    ann.go(page.press("Make", head_of=ward.pk, as_administrator="on").invitation).press("Add it")
    pages = ann.open("my-shifts", ward.slug), ann.open("staff", ward.slug), ann.open("hours")
    assert [page.status for page in pages] == [200, 200, 200]


def test_one_account_cannot_be_two_nurses(ward, head):
    ann = Visitor(cast.nurse(ward, "Ann", signs_in=True).nurse.user)
    url = link(by=head, nurse=cast.nurse(ward, "Bea").nurse)
    assert "belongs to another nurse" in ann.go(url).press("Add it").errors
    assert Visitor().go(url).status == 200


def test_a_password_link_works_once_and_signs_out_the_old_sessions(ward, head, administrator):
    elsewhere = Visitor(head)
    url = Visitor(administrator).open("person", head.pk).press("Make a link").invitation
    assert Visitor().go(url).press(password="another long phrase").url == "/wards/ward-7/"
    assert signs_in("head", "another long phrase")
    assert not signs_in("head")
    assert elsewhere.open("ward", ward.slug).url.startswith("/accounts/login/")
    assert Visitor().go(url).status == 404


def test_taking_a_role_or_an_account_away_holds_at_once(ward, as_head, head, administrator):
    admin = Visitor(administrator)
    admin.open("person", head.pk).press(wards=False)
    assert as_head.open("ward", ward.slug).status == 403
    admin.open("person", head.pk).press(is_active=False)
    assert as_head.open("home").url.startswith("/accounts/login/")
    assert not signs_in("head")


@pytest.mark.parametrize("role", ["is_administrator", "is_active"])
def test_the_last_administrator_stays(administrator, role):
    page = Visitor(administrator).open("person", administrator.pk).press(**{role: False})
    assert "needs an administrator" in page.errors
    assert User.objects.filter(is_administrator=True, is_active=True)


def test_losing_a_role_withdraws_the_links_made_with_it(ward, head, administrator):
    def works_after(**roles):
        users.set_roles(user=head, is_active=True, **roles)
        return [Visitor().go(url).status == 200 for url in urls]

    urls = link(by=head, as_administrator=True), link(by=head, nurse=cast.nurse(ward, "Ann").nurse)
    assert works_after(is_administrator=True, wards=[ward]) == [True, True]
    assert works_after(is_administrator=False, wards=[ward]) == [False, True]
    assert works_after(is_administrator=False, wards=[]) == [False, False]
