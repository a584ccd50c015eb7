"""The hospital's sign-in against Microsoft Entra ID's answers, and its ways of failing."""

import json
import os
import subprocess
import sys

import pytest
from django.urls import reverse

from nsp_web.logs import JsonLines
from scheduling.models import Nurse, User
from scheduling.models.audit import AuditEntry
from scheduling.services.accounts import users
from tests import cast
from tests.accounts import entra as microsoft
from tests.accounts.entra import CLIENT, PERSONAL, SECRET, TENANT
from tests.views.browsing import Page, Visitor

ANN = {"sub": "pairwise-1", "name": "Ann Quill", "email": "Ann.Quill@example.org"}
HEAD = {"sub": "pairwise-2", "name": "H. Varga", "email": "head@example.org", "xms_edov": True}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with microsoft.running(tmp_path_factory.mktemp("entra")) as running:
        yield running


@pytest.fixture
def entra(server, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    settings.OIDC_NAME, settings.OIDC_CA_FILE = "Trust", str(server.authority)
    server.instead.clear()
    point_at(settings, server.issuer())
    return server


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann Quill", email="ann.quill@example.org")


@pytest.fixture
def logged(caplog):
    """The last line about the sign-in, as it is written out."""

    def last():
        lines = [JsonLines().format(r) for r in caplog.records if r.name.endswith("sign_in")]
        assert "quill" not in "".join(lines).lower()
        return json.loads(lines[-1])

    return last


def point_at(settings, issuer, secret=SECRET):
    app = {"provider_id": "hospital", "name": "Trust", "client_id": CLIENT, "secret": secret}
    app["settings"] = {"server_url": issuer, "oauth_pkce_enabled": True}
    settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [app]}}


def sign_in(entra, claims, visitor=None, query=""):
    visitor = visitor or Visitor()
    answer = visitor.client.get(reverse("openid_connect_login", args=["hospital"]) + query)
    if answer.status_code != 302:
        return Page(answer)
    return visitor.go(entra.authorise(answer["Location"], claims))


def name_domains(administrator, names):
    return Visitor(administrator).open("hospital").click("Mail domains").press(names=names)


def has_account(contract):
    return Nurse.objects.get(pk=contract.nurse_id).user is not None


def test_a_verified_domain_owner_gets_her_account(entra, ann):
    for _ in range(2):
        assert sign_in(entra, ANN | {"xms_edov": True}).url == "/wards/ward-7/me/"
    assert AuditEntry.objects.latest("pk").what == "Signed in by the hospital’s sign-in"


@pytest.mark.parametrize("claims", [{}, {"xms_edov": False}, {"xms_edov": "false"}])
def test_an_address_that_nobody_vouches_for_gets_none_until_its_domain_is_named(
    entra, ann, administrator, logged, claims
):
    page = sign_in(entra, ANN | claims)
    assert (page.status, logged()["reason"]) == (403, "unverified")
    assert "an administrator to check the mail domains" in page.text
    assert (
        "example.net, example.org" in name_domains(administrator, "@Example.ORG;example.net").text
    )
    assert sign_in(entra, ANN | claims).url == "/wards/ward-7/me/"


@pytest.mark.parametrize(
    ("claims", "reason"),
    [
        ({"idp": "https://sts.windows.net/bbbbcccc-1111-dddd-2222-eeee3333ffff/"}, "guest"),
        ({"idp": "live.com"}, "guest"),
        ({"acct": 1}, "guest"),
        ({"email_verified": False}, "unverified"),
        ({"email": "ann.quill@wards.example.org"}, "unverified"),
        ({"email": "ann.quill@notexample.org"}, "unverified"),
        ({"email": None, "preferred_username": ANN["email"], "xms_edov": True}, "no_address"),
        ({"email": "other.quill@example.org"}, "not_on_staff"),
        ({"email": "head@example.org"}, "has_account"),
    ],
)
def test_a_named_domain_lets_nobody_else_in(entra, ann, administrator, logged, claims, reason):
    name_domains(administrator, "example.org")
    assert (sign_in(entra, ANN | claims).status, logged()["reason"]) == (403, reason)
    assert not has_account(ann)


@pytest.mark.parametrize("claims", [{"acct": 0}, {"idp": f"https://sts.windows.net/{TENANT}/"}])
def test_a_member_is_not_taken_for_a_guest(entra, ann, administrator, claims):
    name_domains(administrator, "example.org")
    assert sign_in(entra, ANN | claims).status == 200


@pytest.mark.parametrize(
    ("tenant", "home", "reason"),
    [
        ("common", TENANT, "issuer"),
        ("organizations", TENANT, "issuer"),
        ("consumers", PERSONAL, "unverified"),
        (PERSONAL, PERSONAL, "unverified"),
    ],
)
def test_a_multi_tenant_issuer_vouches_for_no_domain(
    entra, ann, administrator, settings, logged, tenant, home, reason
):
    name_domains(administrator, "example.org")
    point_at(settings, entra.issuer(tenant))
    sign_in(entra, ANN | {"tid": home})
    assert (has_account(ann), logged()["reason"]) == (False, reason)
    assert "shared with other organisations" in Visitor(administrator).open("mail-domains").text


def test_domains_do_not_pass_to_another_issuer(entra, ann, administrator, settings):
    name_domains(administrator, "example.org")
    point_at(settings, entra.issuer("another"))
    assert sign_in(entra, ANN | {"tid": "another"}).status == 403


@pytest.mark.parametrize(
    "typed", ["ann@example.org", "*.example.org", "https://example.org", "org"]
)
def test_what_is_no_domain_is_refused(entra, administrator, typed):
    assert f"“{typed}” is not a mail domain" in name_domains(administrator, typed).errors


def test_the_tokens_proof_does_not_cover_another_address_in_userinfo(entra, ann):
    entra.instead["userinfo"] = 200, ANN
    assert sign_in(entra, ANN | {"email": "eve@example.net", "xms_edov": True}).status == 403
    assert sign_in(entra, ANN | {"sub": "someone else", "xms_edov": True}).status == 502
    assert not has_account(ann)


def test_a_private_authority_is_trusted_only_when_named(entra, ann, settings, logged):
    settings.OIDC_CA_FILE = ""
    page = sign_in(entra, ANN)
    assert (page.status, logged()["reason"], logged()["step"]) == (502, "certificate", "discovery")
    assert "OIDC_CA_FILE" in page.text


def test_a_file_with_no_certificate_stops_start_up(tmp_path):
    named = {"OIDC_CA_FILE": __file__, "WARDROSTER_DATA": str(tmp_path)}
    start = [sys.executable, "-c", "import nsp_web.settings"]
    ended = subprocess.run(start, env=os.environ | named, capture_output=True, text=True)
    assert "OIDC_CA_FILE must name a readable file" in ended.stderr


@pytest.mark.parametrize("step", ["discovery", "token", "userinfo"])
def test_a_provider_that_hangs_is_given_up_on(entra, ann, settings, logged, step):
    settings.SOCIALACCOUNT_REQUESTS_TIMEOUT, entra.instead[step] = 0.5, None
    page = sign_in(entra, ANN)
    assert (page.status, logged()["reason"]) == (502, "timeout")
    assert "did not answer in time" in page.text


@pytest.mark.parametrize("step", ["discovery", "token", "userinfo"])
@pytest.mark.parametrize("answer", [(200, {"a": 1}), (200, [1]), (200, "<html>"), (503, "Quill")])
def test_an_answer_that_makes_no_sense_gets_a_plain_page(entra, ann, logged, step, answer):
    entra.instead[step] = answer
    page = sign_in(entra, ANN)
    assert (page.status, "sign in with your Wardroster password" in page.text) == (502, True)
    assert logged().get("status", 200) == answer[0]


def test_a_wrong_secret_is_logged_and_shown_to_administrators(
    entra, ann, administrator, settings, logged
):
    point_at(settings, entra.issuer(), secret="expired")
    sign_in(entra, ANN)
    facts = {"step": "token", "status": 401, "error": "invalid_client", "aadsts": 7000215}
    assert facts.items() <= logged().items()
    assert "OIDC_CLIENT_SECRET" in Visitor(administrator).open("sign-ins").text


def test_a_refusal_is_logged_without_the_name_in_it(entra, ann, logged):
    text = "AADSTS50105: The signed in user 'ann.quill@example.org' is not assigned to a role."
    assert sign_in(entra, {"error": "access_denied", "error_description": text}).status == 401
    assert (logged()["error"], logged()["aadsts"]) == ("access_denied", 50105)


def _give_ann(as_head, ann, email):
    assert "is saved" in as_head.open("nurse", ann.pk).press(email=email).text


def test_a_head_nurse_gains_nothing_by_putting_her_address_on_a_nurses_row(
    entra, ann, as_head, logged
):
    _give_ann(as_head, ann, HEAD["email"])
    assert (sign_in(entra, HEAD).status, logged()["reason"]) == (403, "has_account")

    as_head = Visitor(csrf=False)
    as_head.open("account_login").press("Sign in", login="head", password=cast.PASSWORD)
    for action, email in [("add", "h@example.net"), ("primary", "h@example.net")]:
        as_head.client.post(reverse("account_email"), {f"action_{action}": "", "email": email})
    as_head.client.post(reverse("account_email"), {"action_remove": "", "email": HEAD["email"]})
    assert (sign_in(entra, HEAD).status, logged()["reason"]) == (403, "head_nurse")


def test_nor_by_unlinking_her_own_sign_in_first(entra, ann, logged):
    as_head, hers = Visitor(), HEAD | {"email": "varga@example.org"}
    as_head.open("account_login").press("Sign in", login="head", password=cast.PASSWORD)
    sign_in(entra, hers, as_head, "?process=connect").press("Unlink")
    _give_ann(as_head, ann, hers["email"])
    assert (sign_in(entra, hers).status, logged()["reason"]) == (403, "head_nurse")


def test_nor_by_an_address_that_wardroster_has_never_seen(entra, ann, head, as_head, logged):
    User.objects.filter(pk=head.pk).update(name="Hilda Varga")
    _give_ann(as_head, ann, "varga@example.org")
    hers = HEAD | {"email": "varga@example.org", "name": "VARGA, Hilda (Ward 7)"}
    assert (sign_in(entra, hers).status, logged()["reason"]) == (403, "head_nurse")


def test_one_who_gets_through_is_pointed_out_and_can_be_unlinked(
    entra, ann, as_head, administrator
):
    _give_ann(as_head, ann, "varga@example.org")
    impostor = Visitor()
    sign_in(entra, HEAD | {"email": "varga@example.org"}, impostor)
    admin = Visitor(administrator)
    assert "Accounts to check" not in admin.open("hospital").text
    _give_ann(as_head, ann, ANN["email"])
    assert "Signs in as varga@example.org, which is not" in admin.open("hospital").text

    page = admin.open("hospital").click("Ann Quill")
    assert "Signs in as H. Varga, varga@example.org." in page.text
    assert "email changed 11 Jan 2027, 09:00 · Head" in page.text
    page.click("Unlink from the hospital").press("Unlink").click("Unlink from this").press("Unlink")
    assert impostor.open("home").url.startswith(reverse("account_login"))
    assert sign_in(entra, HEAD | {"email": "varga@example.org"}).status == 403
    assert sign_in(entra, ANN | {"xms_edov": True}).url == "/wards/ward-7/me/"


def test_an_administrator_cannot_unlink_her_only_way_in(entra, ann):
    her = Visitor()
    sign_in(entra, ANN | {"xms_edov": True}, her)
    user = Nurse.objects.get().user
    users.set_roles(user=user, is_administrator=True, wards=[], is_active=True)
    assert "no way to sign in" in her.open("unlink-sign-in", user.pk).press("Unlink").errors
