"""A head nurse reaches a nurse's data only for the time that the nurse is on her ward."""

from collections.abc import Callable
from copy import copy
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from scheduling.dated import DAY
from scheduling.models import Contract, Leave, User, Ward
from scheduling.models.staff import FormerSpell
from scheduling.timeline.terms import Person, Post, Staff, Terms


def leave_of(ward: Ward) -> QuerySet[Leave]:
    """The entries with a day in a spell there. Pass them through `cut` before showing them."""
    ends_later = Q(last_day=None) | Q(last_day__gte=OuterRef("first_day"))
    overlap = Q(ends_later, first_day__lte=OuterRef("last_day"))
    latest = Contract.objects.filter(overlap, ward=ward, nurse=OuterRef("nurse"))
    earlier = FormerSpell.objects.filter(
        overlap, contract__ward=ward, contract__nurse=OuterRef("nurse")
    )
    return Leave.objects.filter(Exists(latest) | Exists(earlier)).select_related("nurse", "kind")


def cut(entries: list[Leave], ward: Ward, by: User | None = None) -> list[Leave]:
    """Copies without the days at either end on which she is only on other wards.

    An entry stays whole if `by` reaches all of it.
    """
    people, found = Staff({entry.nurse_id for entry in entries}).people, []
    is_reached = _reached_by(by) if by else lambda _post: False
    for entry in entries:
        person, shown = people[entry.nurse_id], copy(entry)
        apart = wards_apart(person, ward, entry.first_day, entry.last_day)
        ours = person.posts[ward.pk].within(entry.first_day, entry.last_day)
        if ours and not all(map(is_reached, apart)):
            if wards_apart(person, ward, entry.first_day, ours[0].first_day):
                shown.first_day = ours[0].first_day
            if wards_apart(person, ward, ours[-1].last_day, entry.last_day):
                shown.last_day = ours[-1].last_day
        found.append(shown)
    return found


def wards_apart(person: Person, ward: Ward, first: date, last: date) -> list[Post]:
    """Her posts that have a day among those dates on which she is not on this ward."""
    here = person.posts.get(ward.pk)

    def is_covered(start: date, end: date) -> bool:
        ours = here.within(start, end) if here else []
        return sum((spell.last_day - spell.first_day + DAY for spell in ours), -DAY) == end - start

    return [
        post
        for post in person.posts.values()
        if not all(is_covered(*spell) for spell in post.within(first, last))
    ]


def out_of_reach(
    person: Person, ward: Ward, by: User | None, first: date, last: date = date.max
) -> bool:
    """Whether she spends any of those dates only on wards that `by` does not head.

    With no user, the caller is the command line, which may do anything.
    """
    apart = wards_apart(person, ward, first, last)
    return bool(by and apart) and not all(map(_reached_by(by), apart))


def _reached_by(by: User | None) -> Callable[[Post], bool]:
    if by is None or by.is_administrator:
        return lambda _post: True
    headed = set(by.headed_wards.values_list("pk", flat=True))
    return lambda post: post.ward_id in headed


def has_moved_on(post: Post, by: User | None) -> bool:
    """She has left the ward, and her details are now another head nurse's to see and change."""
    last = post.spells[-1].last_day
    return last < post.ward.today() and out_of_reach(post.person, post.ward, by, last + DAY)


def shown_day(post: Post) -> date:
    """The date whose terms lists, files and the API give: that of her next shifts there.

    It is tomorrow at the earliest, so that a change which has just been made always shows.
    """
    tomorrow = post.ward.today() + DAY
    return max(post.nearest(tomorrow), tomorrow)


def shown_terms(post: Post) -> Terms:
    """A nurse who has gone to another ward has the grade and skills that she left with."""
    day, last = shown_day(post), post.spells[-1].last_day
    terms = post.terms.on(day)
    if last < day and wards_apart(post.person, post.ward, last + DAY, date.max):
        then = post.terms.on(last)
        return terms._replace(grade=then.grade, skills=then.skills)
    return terms
