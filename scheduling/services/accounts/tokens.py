"""API tokens. A secret is long and random, so a fast hash keeps it safe."""

import secrets
from datetime import timedelta
from hashlib import sha256

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import User
from scheduling.models.audit import Area
from scheduling.models.tokens import ApiToken
from scheduling.refusals import Refused
from scheduling.services import audit

MOST_TOKENS = 20
_PREFIX = "wr_"  # so that a scanner for leaked secrets can know one
_USE_NOTED_EVERY = timedelta(minutes=5)


def _digest(secret: str) -> str:
    return sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def issue(*, user: User, name: str, read_only: bool, days: int) -> str:
    """Returns the secret, which is not stored."""
    if user.tokens.count() >= MOST_TOKENS:
        raise Refused(_("You can have {most} tokens. Revoke one first.").format(most=MOST_TOKENS))
    secret, expires_at = _PREFIX + secrets.token_urlsafe(32), timezone.now() + timedelta(days)
    user.tokens.create(
        name=name, digest=_digest(secret), read_only=read_only, expires_at=expires_at
    )
    audit.record(Area.ROLES, _("Made the API token “{name}”").format(name=name), by=user)
    return secret


@transaction.atomic
def revoke(*, token: ApiToken) -> None:
    token.delete()
    audit.record(Area.ROLES, _("Revoked the API token “{name}”").format(name=token))


def use(secret: str) -> ApiToken | None:
    now = timezone.now()
    live = ApiToken.objects.filter(expires_at__gt=now, user__is_active=True)
    token = live.select_related("user").filter(digest=_digest(secret)).first()
    if token and (token.last_used_at is None or token.last_used_at < now - _USE_NOTED_EVERY):
        ApiToken.objects.filter(pk=token.pk).update(last_used_at=now)
    return token
