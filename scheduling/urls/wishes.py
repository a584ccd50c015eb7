"""A nurse's wishes, and her head nurse's part in collecting them."""

from django.urls import path

from scheduling.access import View
from scheduling.views.rosters import periods
from scheduling.views.wishes import calendar, firm, my_record, my_wishes, timetable, usual_week
from scheduling.views.wishes.editor import as_head, as_nurse

_HERS, _FOR_HER = "periods/<int:period>/me/", "periods/<int:period>/wishes/<int:contract_id>/"
# A head nurse has each of these too, for any nurse of her ward, under the name plus "-for".
_CALENDAR: list[tuple[str, View, str]] = [
    ("", calendar.calendar, "wish-calendar"),
    ("tap/", calendar.tap, "tap-day"),
    ("send/", calendar.send, "send-wishes"),
    ("copy/", calendar.copy_last, "copy-wishes"),
    ("firm/", firm.choose, "firm-wishes"),
    ("clear/", calendar.clear, "clear-wishes"),
    ("days/<str:day>/", calendar.rank_day, "rank-day"),
]

urlpatterns = [
    path("wards/<slug:ward>/me/record/", my_record.my_record, name="my-record"),
    path("wards/<slug:ward>/me/wishes/", my_wishes.next_open, name="my-wishes"),
    path("wards/<slug:ward>/me/usual/", usual_week.hers, name="usual-week"),
    path("wards/<slug:ward>/me/usual/rank/", usual_week.rank_hers, name="rank-usual"),
    path("wards/<slug:ward>/me/usual/<int:weekday>/", usual_week.rank_hers, name="rank-weekday"),
    path("wards/<slug:ward>/settings/wishes/", timetable.change, name="wish-settings"),
    path("periods/<int:period>/remind/", periods.remind, name="remind"),
    path(f"{_HERS}result/", my_record.result, name="my-result"),
    *(path(_HERS + end, as_nurse(page), name=name) for end, page, name in _CALENDAR),
    *(path(_FOR_HER + end, as_head(page), name=f"{name}-for") for end, page, name in _CALENDAR),
    path(f"{_FOR_HER}usual/", usual_week.for_her, name="usual-week-for"),
    path(f"{_FOR_HER}usual/rank/", usual_week.rank_for_her, name="rank-usual-for"),
    path(f"{_FOR_HER}usual/<int:weekday>/", usual_week.rank_for_her, name="rank-weekday-for"),
]
