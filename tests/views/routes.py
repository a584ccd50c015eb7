"""Every address, who may use it, and a ward that has one of everything for it to point at.

`ACCESS` is written from the roles' jobs, not from the code. Each module of `areas/` has its
part of it, and may have `furnish(world, named)` to add its things, and `url(world, name)` to say
where one of its addresses points.
"""

from datetime import timedelta

from django.urls import URLResolver, get_resolver, reverse

from scheduling.models import CoverLevel, Run
from scheduling.planning.review.judging import review_of
from scheduling.services.accounts import invitations
from scheduling.services.rosters import drafts, runs
from scheduling.services.wards import cover, ward_settings
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY
from tests.views.areas import (
    accounts,
    billing,
    day_plans,
    imports,
    leave,
    messages,
    nurses,
    operations,
    swaps,
    terms,
)

AREAS = [accounts, billing, imports, leave, messages, nurses, operations, swaps, terms, day_plans]
_ROSTERING = (
    {"head"},
    """ward ward-template settings add-holiday remove-holiday fairness priority
    holidays choose-holidays keep-holiday-day remove-holiday-day
    shifts add-shift shift remove-shift staff add-nurse nurse invite-nurse remove-nurse
    cover add-cover change-cover remove-cover add-cover-dates remove-cover-dates
    rules rule-catalogue add-rule rule remove-rule
    add-period period change-period remove-period period-wishes close-wishes reopen-wishes
    current-version blank-draft compare-methods
    draft edit cell gap findings regenerate publish discard restore repair why-not
    version copy compare fairness-charts print run stop-run apply-run""",
)
ACCESS = {
    name: allowed
    for allowed, names in [_ROSTERING, *(line for area in AREAS for line in area.ACCESS)]
    for name in names.split()
}


def _hooks(name):
    return [getattr(area, name) for area in AREAS if hasattr(area, name)]


def patterns(resolver=None, parameters=()):
    """(pattern, names of its parameters) for all but django-allauth's own pages.

    The API, which takes tokens, has a walk of its own in `tests/api`.
    """
    for entry in (resolver or get_resolver()).url_patterns:
        names = (*parameters, *entry.pattern.converters)
        if isinstance(entry, URLResolver):
            if entry.namespace != "api":
                yield from patterns(entry, names)
        elif not entry.callback.__module__.startswith("allauth."):
            yield entry, names


class World:
    """Every name that a user can type is passed through `named`."""

    def __init__(self, ward, head, *, named=str):
        self.ward, self.head = ward, head
        self.ann = cast.nurse(ward, "Ann", signs_in=True)
        self.bea = cast.nurse(ward, "Bea", signs_in=True)
        self.cat = cast.nurse(
            ward, named("Cat"), grade=named("G"), skills=[named("S")], group=named("P")
        )
        self.need = cast.cover(ward, "E", 1)
        cast.cover(ward, "L", 1, skill=named("S"), weekdays=[0])
        self.rule = cast.rule(ward, "most_days_in_a_row", "low", number=2)
        cast.rule(ward, "keep_apart", scope={"nurse": self.bea.nurse}, others=[self.cat.nurse_id])
        self.level = CoverLevel(need=self.need, first_day=FEBRUARY, minimum=1)
        cover.add_dated_level(level=self.level)
        ward_settings.add_holiday(ward=ward, day=FEBRUARY + timedelta(8), name=named("Fair day"))
        cast.leave(self.bea, FEBRUARY + timedelta(6), days=2, code="SK")
        wishing.set_usual(contract=self.ann, ranking=cast.ranking(ward, "L", "."))
        self.live, self.open = cast.period(ward), cast.period(ward, FEBRUARY + timedelta(7))
        rows = {"Ann": "EEE.", "Bea": "...EE", named("Cat"): "L"}
        self.version = cast.published(self.live, **rows)
        self.draft = cast.draft(self.open, **rows)
        drafts.copy(roster=self.draft, by=head)
        self.run = runs.compare(period=self.open, by=head, methods=["exact"], time_limit=5)
        Run.objects.update(state=Run.State.FINISHED)
        self.token = invitations.invite(by=head, nurse=self.cat.nurse)
        for furnish in _hooks("furnish"):
            furnish(self, named)
        self.find_urls()

    def find_urls(self):
        self.urls = {entry.name: self._url(entry.name, names) for entry, names in patterns()}

    def _url(self, name, parameters):
        if own := next(filter(None, (url(self, name) for url in _hooks("url"))), None):
            return own
        values = {
            "ward": lambda: self.ward.slug,
            "period": lambda: (
                (self.live if name in ("current-version", "ward-roster") else self.open).pk
            ),
            "draft": lambda: self.draft.pk,
            "roster": lambda: self.draft.pk,
            "version": lambda: self.version.pk,
            "run": lambda: self.run.pk,
            "contract": lambda: self.cat.pk,
            "shift": lambda: cast.shift(self.ward, "N").pk,
            "need": lambda: self.need.pk,
            "level": lambda: self.level.pk,
            "rule": lambda: self.rule.pk,
            "holiday": lambda: self.ward.own_holidays.get().pk,
            "leave_id": lambda: self.bea.nurse.leave.get().pk,
            "user_id": lambda: self.head.pk,
            "token": lambda: self.token,
            "key": lambda: review_of(self.draft).gaps[0].key,
            "kind": lambda: "keep_apart",
            "action": lambda: "set",
            "weekday": lambda: 2,
            "day": lambda: "2027-02-10",
        }
        url = reverse(name, kwargs={parameter: values[parameter]() for parameter in parameters})
        return f"{url}?cells={self.ann.nurse_id}:2027-02-08" if name == "cell" else url

    def user_for(self, name, administrator):
        people = {"head": self.head, "nurse": self.ann.nurse.user, "administrator": administrator}
        return next(user for role, user in people.items() if role in ACCESS[name])
