"""A nurse's own shifts and wishes."""

from django.urls import path

from scheduling.views import my_record, my_shifts, my_wishes, ward_roster

urlpatterns = [
    path("wards/<slug:ward>/roster/", ward_roster.now, name="ward-roster-now"),
    path("wards/<slug:ward>/me/", my_shifts.my_shifts, name="my-shifts"),
    path("wards/<slug:ward>/me/record/", my_record.my_record, name="my-record"),
    path("wards/<slug:ward>/me/wishes/", my_wishes.next_open, name="my-wishes"),
    path("wards/<slug:ward>/me/usual/", my_wishes.usual_week, name="usual-week"),
    path("wards/<slug:ward>/me/usual/rank/", my_wishes.rank_usual, name="rank-usual"),
    path("wards/<slug:ward>/me/usual/<int:weekday>/", my_wishes.rank_usual, name="rank-weekday"),
    path("periods/<int:period>/roster/", ward_roster.of_period, name="ward-roster"),
    path("periods/<int:period>/me/", my_wishes.calendar, name="wish-calendar"),
    path("periods/<int:period>/me/tap/", my_wishes.tap, name="tap-day"),
    path("periods/<int:period>/me/send/", my_wishes.send, name="send-wishes"),
    path("periods/<int:period>/me/days/<str:day>/", my_wishes.rank_day, name="rank-day"),
]
