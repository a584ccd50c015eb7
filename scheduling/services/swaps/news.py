"""Moves a request on, and tells those whom that concerns. No message says why a nurse is away."""

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Nurse, User, Ward
from scheduling.models.messages import Topic
from scheduling.models.swaps import Lapse, Swap
from scheduling.services.messages import inbox
from scheduling.words import short_day

State = Swap.State


def move(swap: Swap, state: Swap.State, *, by: User | None = None) -> None:
    """`by` did it, and so is not told."""
    swap.state, swap.changed_at = state, timezone.now()
    swap.save()
    ward, topic = swap.period.ward, Topic.SWAP if swap.giver else Topic.OPEN_SHIFT
    if state == State.UNDONE and max(day for _nurse, day in swap.after) < ward.today():
        return  # a correction of the past, such as an import, is news to nobody
    headline, advice = _news(swap)
    for nurse, other in ((swap.taker, swap.giver), (swap.giver, swap.taker)):
        if nurse and nurse.user != by:
            inbox.tell(
                to=[nurse.user],
                topic=topic,
                subject=f"{headline}: {swap}",
                text="\n".join([*_terms(swap, nurse), "", advice]),
                path=reverse("my-swaps", args=[ward.slug]),
                about=other,
            )
    if state == State.AGREED or (state == State.ASKED and not swap.taker_signs_in):
        headline = _("To approve for {nurse}")
    elif state == State.DONE and swap.decided_by is None:
        headline = _("Approved automatically for {nurse}")
    else:
        return
    tell_heads(ward, topic=topic, subject=f"{headline}: {swap}", about=swap.giver or swap.taker)


def lapse(swap: Swap, why: Lapse) -> None:
    swap.lapse = why
    move(swap, State.LAPSED)


def tell_heads(ward: Ward, *, topic: Topic, subject: str, about: Nurse | None = None) -> None:
    path = reverse("swaps", args=[ward.slug])
    inbox.tell(
        to=ward.heads.all(), topic=topic, subject=subject, text=ward.name, path=path, about=about
    )


def _news(swap: Swap) -> tuple[str, str]:
    unchanged = _("This changes none of your shifts.")
    news: dict[str, tuple[str, str]] = {
        State.ASKED: (_("{nurse} asks you"), _("Accept or decline it under Swaps.")),
        State.AGREED: (_("{nurse} accepts"), _("Nothing changes until the head nurse approves.")),
        State.DONE: (_("Approved"), _("It is in the published roster.")),
        State.DECLINED: (_("{nurse} declines"), unchanged),
        State.REFUSED: (_("Not approved"), f"{swap.reason}\n{unchanged}".strip()),
        State.WITHDRAWN: (_("{nurse} withdraws"), unchanged),
        State.LAPSED: (_("Lapsed"), str(swap.get_lapse_display())),
        State.UNDONE: (_("Undone"), _("A newer roster takes it back. Check your shifts.")),
    }
    return news[swap.state]


def _terms(swap: Swap, nurse: Nurse) -> list[str]:
    """What was asked, from her side."""
    shifts = [f"{swap.name}, {short_day(swap.day)}, {swap.times}"]
    if swap.giver is None:
        return shifts
    if swap.return_day:
        shifts.append(f"{swap.return_name}, {short_day(swap.return_day)}, {swap.return_times}")
    ways = [_("From {nurse} to you"), _("From you to {nurse}")]
    ways = ways if nurse == swap.taker else ways[::-1]
    return [f"{way}: {shift}" for way, shift in zip(ways, shifts, strict=False)]
