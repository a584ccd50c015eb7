"""Changes to a nurse's hours, working days, grade and skills, each from a date.

With no date, a change holds from her first shift that has not begun. It lasts until her next one.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Contract, Period, Skill, User
from scheduling.models.audit import Area
from scheduling.models.messages import Topic
from scheduling.refusals import Refused, Stale
from scheduling.services import audit
from scheduling.services.locking import changing
from scheduling.services.messages import inbox
from scheduling.services.swaps import lapsing
from scheduling.services.wards import history
from scheduling.timeline import Post, reach
from scheduling.timeline.beginning import first_open_day
from scheduling.timeline.terms import post_of
from scheduling.words import full_date, hours


@contextmanager
def changing_post(contract: Contract) -> Iterator[Post]:
    """Gives her post as it is stored. Afterwards `contract` is read again."""
    with transaction.atomic():
        with changing(contract.ward, with_nurses=[contract.nurse_id]):
            if not Contract.objects.filter(pk=contract.pk).exists():
                raise Stale(_("Someone has removed this nurse from the ward."))
            yield post_of(contract)
        hers = Period.objects.filter(ward__contracts__nurse=contract.nurse_id)
        lapsing.end_outdated_among(hers)
    ward = contract.ward
    contract.refresh_from_db()
    contract.ward = ward


def usual_day(post: Post) -> date:
    """When a change that has no date begins."""
    day = first_open_day(post.ward, post.staff)
    return max(post.nearest(day), day)


def change(
    *, contract: Contract, by: User | None, since: date | None = None, **values: Any
) -> None:
    """`values` has any of `history.FACTS`."""
    with changing_post(contract) as post:
        day = since or usual_day(post)
        if "grade" in values:
            refuse_out_of_reach(post, by, day)
        elif since and since > post.spells[-1].last_day:
            text = _("{nurse} has left the ward by then. Choose an earlier date, or take her back.")
            raise Refused(text.format(nurse=contract), field="since")
        said = []
        for fact, value in values.items():
            then = history.read(post, fact)
            history.store(post, fact, then.changed(value, day))
            said += [f"{label_of(fact)}: {describe(fact, value)}"] * (then.on(day) != value)
        if said:
            what = _("From {day}. {changes}").format(day=full_date(day), changes="; ".join(said))
            report(post, what)


def cancel(*, contract: Contract, by: User | None, day: date) -> None:
    """Takes back every change of her terms that begins on that day."""
    with changing_post(contract) as post:
        for fact in history.FACTS:
            if day in (values := history.read(post, fact)).changes:
                if fact == "grade":
                    refuse_out_of_reach(post, by, day)
                history.store(post, fact, values.without(day))
        report(post, _("The change from {day} is taken back").format(day=full_date(day)))


def set_skill(
    *,
    contract: Contract,
    by: User | None,
    skill: Skill,
    since: date | None = None,
    until: date | None = None,
) -> None:
    """Adds, renews or ends it. `until` is the last day on which it counts."""
    if since and until and until < since:
        raise Refused(_("Choose a last day on or after the first."), field="until")
    with changing_post(contract) as post:
        day, last = since or usual_day(post), until or date.max
        refuse_out_of_reach(post, by, min(day, until + DAY) if until else day)
        history.set_skill(post, skill, since=day, until=last)
        text = _("Skill {skill}, until {day}") if until else _("Skill {skill}, with no end")
        report(post, text.format(skill=skill, day=full_date(last)))


def refuse_out_of_reach(post: Post, by: User | None, day: date) -> None:
    """Her grade, skills and name hold on every ward."""
    until = max(post.nearest(day), day)
    if reach.has_moved_on(post, by) or reach.out_of_reach(post.person, post.ward, by, day, until):
        text = _("{nurse} is on another ward by then. Ask its head nurse, or an administrator.")
        raise Refused(text.format(nurse=post.contract))


def report(post: Post, what: str) -> None:
    nurse, ward = post.person.nurse, post.ward
    audit.record(Area.STAFF, what, ward=ward, nurse=nurse)
    if post.spells[-1].last_day >= ward.today():
        inbox.tell(
            to=[nurse.user],
            topic=Topic.STAFF,
            subject=_("Your terms on {ward} have changed").format(ward=ward),
            text=what,
            path=reverse("my-record", args=[ward.slug]),
        )


def label_of(fact: str) -> str:
    return {
        "weekly_hours": _("Contract hours a week"),
        "working_days": _("Working days"),
        "group": _("Contract group"),
        "gives_cover": _("Counts towards cover"),
        "grade": _("Grade"),
    }[fact]


def describe(fact: str, value: Any) -> str:
    if fact == "weekly_hours":
        return hours(float(value) * 60)
    if fact == "working_days":
        return ", ".join(str(WEEKDAYS_ABBR[day]) for day in value) or _("any")
    if fact == "gives_cover":
        return _("yes") if value else _("no")
    return str(value or "–")
