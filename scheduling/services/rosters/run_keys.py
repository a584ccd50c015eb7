"""A request that is sent again under the same key gets the run that it started before."""

from collections.abc import Callable

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Run, User
from scheduling.models.tokens import RunKey
from scheduling.refusals import Refused


@transaction.atomic
def start_once(*, by: User, key: str, asked: dict[str, object], start: Callable[[], Run]) -> Run:
    # Of two at once, the second waits here and then finds the first one's key.
    User.objects.select_for_update(no_key=True).get(pk=by.pk)
    known = RunKey.objects.filter(user=by, key=key).first()
    if known is None:
        return RunKey.objects.create(user=by, key=key, asked=asked, run=start()).run
    if known.asked != asked:
        raise Refused(_("That Idempotency-Key was used for a different request. Use a new one."))
    return known.run
