"""The secret address of a nurse's calendar feed."""

import secrets

from scheduling.models import User
from scheduling.models.calendars import Feed


def _new_token() -> str:
    return secrets.token_urlsafe(24)


def feed_of(user: User) -> Feed:
    """She has an address from the first time she looks, until she revokes it."""
    return Feed.objects.get_or_create(user=user, defaults={"token": _new_token})[0]


def renew(*, user: User) -> Feed:
    return Feed.objects.update_or_create(user=user, defaults={"token": _new_token()})[0]


def revoke(*, user: User) -> None:
    Feed.objects.filter(user=user).update(token="")


def find(token: str) -> Feed | None:
    live = Feed.objects.exclude(token="").filter(user__is_active=True)
    return live.select_related("user").filter(token=token).first()
