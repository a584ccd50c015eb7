"""A nurse's spells on a ward: ending one, taking her back, and moving her to another ward."""

from datetime import date
from decimal import Decimal

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Contract, User, Ward
from scheduling.models.audit import Area
from scheduling.models.messages import Topic
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.leave import leavers
from scheduling.services.locking import changing
from scheduling.services.messages import inbox
from scheduling.services.wards import history, terms
from scheduling.timeline import Post, reach
from scheduling.timeline.terms import post_of
from scheduling.words import full_date


def end(*, contract: Contract, by: User | None, last_day: date | None) -> None:
    """With no date, she stays after all."""
    with terms.changing_post(contract) as post:
        set_dates(post, post.contract.first_day, last_day, by=by)
        text = _("Last day: {day}") if last_day else _("No end date")
        terms.report(post, text.format(day=full_date(last_day or date.max)))


def take_back(
    *, contract: Contract, by: User | None, first_day: date, weekly_hours: Decimal | None = None
) -> None:
    """Her earlier spell keeps its dates, terms, leave and pay."""
    with terms.changing_post(contract) as post:
        start_again(post, first_day, None, by=by)
        if weekly_hours is not None and weekly_hours != post.hours.on(first_day):
            history.store(post, "weekly_hours", post.hours.changed(weekly_hours, first_day))
        terms.report(post_of(contract), _("Back from {day}").format(day=full_date(first_day)))


@transaction.atomic
def move(
    *,
    contract: Contract,
    by: User | None,
    to: Ward,
    first_day: date,
    weekly_hours: Decimal | None = None,
) -> Contract:
    """Her last day here is the day before. Returns her contract there, which has her terms."""
    with changing(to, with_nurses=[contract.nurse_id]), terms.changing_post(contract) as post:
        if not (post.contract.first_day < first_day and post.holds(first_day - DAY)):
            text = _("{nurse} is not on this ward on the day before that. Check the date.")
            raise Refused(text.format(nurse=contract), field="first_day")
        last, then = post.spells[-1].last_day, post.terms.on(first_day)
        values = {fact: getattr(then, fact) for fact in history.FACTS if fact != "grade"}
        values["weekly_hours"] = then.weekly_hours if weekly_hours is None else weekly_hours
        ends = last if first_day <= last < date.max else None
        if there := post.person.posts.get(to.pk):
            if there.spells[-1].last_day >= first_day:
                text = _("{nurse} is on that ward already. End her contract here instead.")
                raise Refused(text.format(nurse=contract), field="to")
            start_again(there, first_day, ends, by=None)
            for fact, value in values.items():
                history.store(there, fact, history.read(there, fact).changed(value, first_day))
            made = there.contract
        else:
            made = to.contracts.create(
                nurse=contract.nurse, first_day=first_day, last_day=ends, **values
            )
        set_dates(post, post.contract.first_day, first_day - DAY, by=by)
        what = _("Moves from {old} to {new} on {day}")
        what = what.format(old=post.ward, new=to, day=full_date(first_day))
        audit.record(Area.STAFF, what, ward=post.ward, nurse=contract.nurse)
        terms.report(post_of(made), what)
        inbox.tell(
            to=[head for head in to.heads.all() if head != by],
            topic=Topic.STAFF,
            subject=_("{nurse} joins {ward} on {day}").format(
                nurse="{nurse}", ward=to, day=full_date(first_day)
            ),
            about=contract.nurse,
            path=reverse("nurse", args=[made.pk]),
        )
    return made


def remove_earlier(*, contract: Contract, by: User | None, day: date) -> None:
    """For a spell that never was. `day` is its first."""
    with terms.changing_post(contract) as post:
        if contract.former_spells.filter(first_day=day).delete()[0]:
            what = _("Removed the spell from {day}").format(day=full_date(day))
            audit.record(Area.STAFF, what, ward=post.ward, nurse=post.person.nurse, by=by)


def set_dates(post: Post, first_day: date, last_day: date | None, *, by: User | None) -> None:
    """Of her latest spell, inside `changing_post`."""
    contract, (was_first, was_last), last = post.contract, post.spells[-1], last_day or date.max
    if last < first_day:
        raise Refused(_("Choose an end date on or after the start date."), field="last_day")
    if post.spells[1:] and first_day <= post.spells[-2].last_day:
        text = _("Her earlier spell ended on {day}. Choose a later start, or remove that spell.")
        raise Refused(text.format(day=full_date(post.spells[-2].last_day)), field="first_day")
    if first_day < was_first:
        _refuse_anothers_time(post, by, first_day, was_first - DAY)
    if was_last < min(last, post.ward.today()):
        _refuse_anothers_time(post, by, was_last + DAY, last)
    contract.first_day, contract.last_day = first_day, last_day
    contract.save(update_fields=["first_day", "last_day"])
    leavers.settle_requests(contract)


def start_again(post: Post, first_day: date, last_day: date | None, *, by: User | None) -> None:
    """Inside `changing_post`."""
    contract = post.contract
    if contract.last_day is None or first_day <= contract.last_day:
        text = _("{nurse} is still on the staff then. Choose a day after her last.")
        raise Refused(text.format(nurse=contract), field="first_day")
    if last_day and last_day < first_day:
        raise Refused(_("Choose an end date on or after the start date."), field="last_day")
    _refuse_anothers_time(post, by, first_day, last_day or date.max)
    contract.former_spells.create(first_day=contract.first_day, last_day=contract.last_day)
    contract.first_day, contract.last_day = first_day, last_day
    contract.save(update_fields=["first_day", "last_day"])


def _refuse_anothers_time(post: Post, by: User | None, first: date, last: date) -> None:
    """More time on the ward is more of her leave to read."""
    if reach.out_of_reach(post.person, post.ward, by, first, last):
        text = _(
            "{nurse} is on another ward then. Ask its head nurse to move her, "
            "or ask someone who is a head nurse of both wards."
        )
        raise Refused(text.format(nurse=post.contract))
