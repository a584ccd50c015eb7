"""Moves a request on, and tells those whom that concerns.

The words name no nurse and no reason for an absence, since messages are kept and mailed.
"""

from collections.abc import Iterable

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Nurse, User, Ward
from scheduling.models.messages import Topic
from scheduling.models.swaps import Lapse, Swap
from scheduling.services import messages

State = Swap.State


def move(swap: Swap, state: Swap.State, *, by: User | None = None) -> None:
    """`by` did it, and so is not told."""
    swap.state, swap.changed_at = state, timezone.now()
    swap.save()
    headline, text = _news(swap)
    ward, subject = swap.period.ward, f"{headline}: {swap}"
    topic = Topic.SWAP if swap.giver_id else Topic.OPEN_SHIFT
    # She has only just asked, and knows it.
    nurses = [swap.taker] if state == State.ASKED else [swap.giver, swap.taker]
    tell_nurses(ward, nurses, topic=topic, subject=subject, text=text, but=by)
    if state == State.AGREED or (state == State.ASKED and not swap.taker_signs_in):
        subject = _("To approve: {swap}").format(swap=swap)
        tell_heads(ward, topic=topic, subject=subject)
    elif state == State.DONE and swap.decided_by is None:
        subject = _("Approved automatically: {swap}").format(swap=swap)
        tell_heads(ward, topic=topic, subject=subject)


def lapse(swap: Swap, why: Lapse) -> None:
    swap.lapse = why
    move(swap, State.LAPSED)


def _news(swap: Swap) -> tuple[str, str]:
    unchanged = _("Your shifts stay as they are.")
    news: dict[str, tuple[str, str]] = {
        State.ASKED: (_("A colleague asks you"), _("Open it to accept or decline.")),
        State.AGREED: (_("Accepted"), _("Nothing changes until the head nurse approves it.")),
        State.DONE: (_("Done"), _("It is in the published roster.")),
        State.DECLINED: (_("Declined"), unchanged),
        State.REFUSED: (_("Not approved"), f"{swap.reason}\n{unchanged}".strip()),
        State.WITHDRAWN: (_("Withdrawn"), unchanged),
        State.LAPSED: (_("Lapsed"), str(swap.get_lapse_display())),
        State.UNDONE: (_("Undone"), _("A newer roster replaces it. Check your shifts.")),
    }
    return news[swap.state]


def tell_nurses(
    ward: Ward,
    nurses: Iterable[Nurse | None],
    *,
    topic: Topic,
    subject: str,
    text: str,
    but: User | None = None,
) -> None:
    users = User.objects.filter(nurse__in=[nurse.pk for nurse in nurses if nurse])
    path = reverse("my-swaps", args=[ward.slug])
    to = [user for user in users if user != but]
    messages.tell(to=to, topic=topic, subject=subject, text=text, path=path)


def tell_heads(ward: Ward, *, topic: Topic, subject: str) -> None:
    path = reverse("swaps", args=[ward.slug])
    messages.tell(to=ward.heads.all(), topic=topic, subject=subject, text=ward.name, path=path)
