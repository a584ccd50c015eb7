from django.urls import reverse

from tests.views.roles import NURSES

ACCESS = [
    (NURSES | {"head"}, "ward-roster-now ward-roster"),
    (
        NURSES,
        """my-shifts my-record my-wishes usual-week rank-usual rank-weekday wish-calendar
        tap-day send-wishes copy-wishes clear-wishes rank-day my-result firm-wishes""",
    ),
    (
        {"head"},
        """wish-settings remind wish-calendar-for tap-day-for send-wishes-for copy-wishes-for
        clear-wishes-for rank-day-for usual-week-for rank-usual-for rank-weekday-for
        firm-wishes-for""",
    ),
]


def url(world, name):
    if name == "my-result":
        return reverse(name, args=[world.live.pk])
    if name.endswith("-for") and name in ACCESS[-1][1].split():
        more = {"rank-day-for": ["2027-02-10"], "rank-weekday-for": [2]}.get(name, [])
        return reverse(name, args=[world.open.pk, world.cat.pk, *more])
    return None
