"""Telling people. Call it in the transaction of what happened, so that both stand or neither."""

from collections.abc import Iterable

from scheduling.models import User
from scheduling.models.messages import Message, Topic


def tell(
    *, to: Iterable[User | None], topic: Topic, subject: str, text: str = "", path: str
) -> None:
    """A nurse with no account is None in `to`, and is passed over."""
    Message.objects.bulk_create(
        Message(to=user, topic=topic, subject=subject[:300], text=text, path=path)
        for user in set(to)
        if user and user.is_active
    )
