from datetime import timedelta

from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret

from scheduling.models.audit import AuditEntry
from scheduling.services import audit
from scheduling.services.accounts import invitations, users
from tests import cast
from tests.views.browsing import Visitor


def sign_in(name, password=cast.PASSWORD):
    return Visitor().open("account_login").press("Sign in", login=name, password=password)


def trail():
    entries = AuditEntry.objects.filter(area="sign_ins").order_by("pk")
    return [(entry.by and entry.by.username, entry.what, entry.failures) for entry in entries]


def test_each_way_in_is_written_down(head, administrator):
    sign_in("Head@example.org")
    token = invitations.invite(by=administrator, account=head)
    Visitor().open("join", token).press(password="another long one")
    Visitor().open("join", token)
    assert trail() == [
        ("head", "Signed in with a password", 0),
        ("head", "Signed in by a link", 0),
        (None, "A link was used, out of date or unknown", 1),
    ]


def test_a_password_is_no_sign_in_while_the_second_step_is_owed(head):
    TOTP.activate(head, generate_totp_secret())
    sign_in("head").press("Sign In", code="no code")
    assert trail() == [("head", "Wrong code at the second step", 1)]


def test_failures_are_counted_and_what_was_typed_is_not_kept(head, administrator, clock):
    for name in ("my secret", "guess@example.org", "eve", "head", "HEAD@example.org"):
        sign_in(name, "typed")
    sign_in("head")
    sign_in("head", "typed")
    clock.shift(timedelta(1))
    sign_in("eve")
    users.set_roles(user=head, is_administrator=False, wards=[], is_active=False)
    sign_in("head")
    assert trail() == [
        (None, "No account has the name that was typed", 3),
        ("head", "Wrong password", 2),
        ("head", "Signed in with a password", 0),
        ("head", "Wrong password", 1),
        (None, "No account has the name that was typed", 1),
        ("head", "The account is switched off", 1),
    ]


def test_a_stranger_cannot_fill_the_table(hospital):
    for number in range(12):
        Visitor().open("join", f"guess{number}")
    assert [failures for _by, _what, failures in trail()] == [12]


def test_administrators_read_them_apart_from_the_rest(ward, as_head, administrator):
    sign_in("head", "typed"), sign_in("head", "typed"), sign_in("administrator")
    audit.record("backups", "Made a backup", ward=ward)
    changes = Visitor(administrator).open("audit")
    assert ("Made a backup" in changes.text, "Wrong password" in changes.text) == (True, False)
    assert "Wrong password" in changes.press("Show", area="sign_ins").text

    page = changes.click("Sign-ins")
    assert "Head: Wrong password 11 Jan 2027, 09:00 · 2 times" in page.text
    assert "Signed in with" not in page.press("Show", outcome="failed").text
    assert "Wrong password" not in page.press("Show", outcome="worked").text
    assert "Wrong password" not in page.press("Show", words="administrator").text
    for query in ("", "?area=sign_ins", "?area=backups"):
        hers = as_head.open("ward-audit", ward.slug, query=query).text
        assert ("Made a backup" in hers, "Wrong password" in hers) == (False, False)
