"""Whether the hospital's sign-in vouches that an email address belongs to whoever signed in."""

from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Hospital
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.accounts.admitting import Bar

Claims = Mapping[str, Any]

# Anyone can make a tenant behind these and give its users any address. The last is the tenant
# of all personal Microsoft accounts.
_SHARED_TENANTS = {"common", "organizations", "consumers", "9188040d-6c67-4c5b-b112-36a304b66dad"}


def issuer() -> str:
    """Empty if the hospital has no sign-in of its own."""
    providers = getattr(settings, "SOCIALACCOUNT_PROVIDERS", {})
    apps = providers.get("openid_connect", {}).get("APPS", [])
    return str(apps[0]["settings"]["server_url"]) if apps else ""


def is_multi_tenant(address: str) -> bool:
    return not _SHARED_TENANTS.isdisjoint(urlsplit(address).path.lower().split("/"))


def why_no_domains() -> str:
    """Empty if an administrator may name some."""
    if not issuer():
        return _("Your hospital has no sign-in of its own here. Ask IT to set OIDC_ISSUER.")
    if is_multi_tenant(issuer()):
        return _(
            "This sign-in is shared with other organisations, so it can vouch for no domain. "
            "Ask IT to put your hospital’s tenant ID in OIDC_ISSUER."
        )
    return ""


def domains() -> list[str]:
    """Trust that was given to one issuer does not pass to the next."""
    hospital = Hospital.objects.get()
    is_in_force = hospital.vouching_issuer == issuer() and not why_no_domains()
    return list(hospital.vouched_domains) if is_in_force else []


@transaction.atomic
def name_domains(*, names: Iterable[str]) -> None:
    if refusal := why_no_domains():
        raise Refused(refusal)
    named = sorted({name.lower() for name in names})
    if named != domains():
        Hospital.objects.update(vouched_domains=named, vouching_issuer=issuer())
        text = _("Set the mail domains that the hospital’s sign-in vouches for: {domains}")
        audit.record(Area.ROLES, text.format(domains=", ".join(named) or _("none")))


def claims_of(stored: Claims) -> tuple[Claims, Claims]:
    """The ID token's and UserInfo's, from the `extra_data` that django-allauth keeps."""
    return stored.get("id_token") or {}, stored.get("userinfo") or {}


def stated(stored: Claims, claim: str) -> str:
    """What the provider says of her, verified or not."""
    id_token, userinfo = claims_of(stored)
    return _text(userinfo, claim) or _text(id_token, claim)


def vouched_address(stored: Claims) -> str | Bar:
    """A claim vouches only for the address that stands beside it."""
    id_token, userinfo = claims_of(stored)
    for claims, proof in [
        (userinfo, "email_verified"),
        (id_token, "email_verified"),
        (id_token, "xms_edov"),  # Microsoft Entra ID's "email domain owner verified"
    ]:
        if _text(claims, "email") and _is_true(claims.get(proof)):
            return _text(claims, "email")
    if not (address := stated(stored, "email")):
        return Bar.NO_ADDRESS
    if _is_guest(id_token):
        return Bar.GUEST
    # A provider that does check addresses, and has not passed this one, is not overruled.
    is_denied = any(claims.get("email_verified") is not None for claims in (id_token, userinfo))
    is_ours = bool(id_token) and not is_multi_tenant(_text(id_token, "iss"))
    if is_ours and not is_denied and address.rpartition("@")[2].lower() in domains():
        return address
    return Bar.UNVERIFIED


def _is_guest(id_token: Claims) -> bool:
    """Her address is whatever her own organisation says. Entra ID names that one in `idp`."""
    home = _text(id_token, "idp")
    is_from_elsewhere = home != id_token.get("iss") and _text(id_token, "tid") not in home
    return _is_true(id_token.get("acct")) or (bool(home) and is_from_elsewhere)


def _text(claims: Claims, name: str) -> str:
    value = claims.get(name)
    return value if isinstance(value, str) else ""


def _is_true(value: object) -> bool:
    return str(value).lower() in ("true", "1")
