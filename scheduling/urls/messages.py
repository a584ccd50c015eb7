"""Messages and calendar feeds."""

from django.urls import path

from scheduling.views.messages import inbox, my_calendar

urlpatterns = [
    path("messages/", inbox.inbox, name="messages"),
    path("messages/<int:message_id>/", inbox.open_message, name="message"),
    path("messages/mail/", inbox.mail_choices, name="mail-choices"),
    path("versions/<int:version>/told/<int:nurse_id>/", inbox.told, name="mark-told"),
    path("wards/<slug:ward>/me/calendar/", my_calendar.my_calendar, name="my-calendar"),
    path("wards/<slug:ward>/me/calendar/renew/", my_calendar.renew, name="renew-calendar"),
    path("wards/<slug:ward>/me/calendar/revoke/", my_calendar.revoke, name="revoke-calendar"),
    path("calendars/<slug:token>.ics", my_calendar.feed, name="calendar-feed"),
]
