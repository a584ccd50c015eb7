from tests.views.roles import NURSES

ACCESS = [
    (NURSES | {"head"}, "ward-roster-now ward-roster"),
    (
        NURSES,
        """my-shifts my-record my-wishes usual-week rank-usual rank-weekday wish-calendar
        tap-day send-wishes rank-day""",
    ),
]
