"""Setting a ward up."""

from django.urls import include, path

from scheduling.views.wards import (
    cover,
    fairness,
    first_page,
    holidays,
    rules,
    shifts,
    staff,
    ward_settings,
)

_ward = [
    path("", first_page.overview, name="ward"),
    path("template/", first_page.choose_template, name="ward-template"),
    path("settings/", ward_settings.change, name="settings"),
    path("holidays/", holidays.listing, name="holidays"),
    path("holidays/choose/", holidays.choose, name="choose-holidays"),
    path("holidays/add/", holidays.add, name="add-holiday"),
    path("holidays/keep/", holidays.keep_day, name="keep-holiday-day"),
    path("holidays/remove/", holidays.remove_day, name="remove-holiday-day"),
    path("shifts/", shifts.listing, name="shifts"),
    path("shifts/add/", shifts.add, name="add-shift"),
    path("staff/", staff.listing, name="staff"),
    path("staff/add/", staff.add, name="add-nurse"),
    path("cover/", cover.listing, name="cover"),
    path("cover/add/", cover.add, name="add-cover"),
    path("cover/dates/add/", cover.add_dates, name="add-cover-dates"),
    path("rules/", rules.listing, name="rules"),
    path("rules/add/", rules.catalogue, name="rule-catalogue"),
    path("rules/add/<slug:kind>/", rules.add, name="add-rule"),
    path("fairness/", fairness.overview, name="fairness"),
    path("fairness/order/", fairness.priority, name="priority"),
]

urlpatterns = [
    path("wards/<slug:ward>/", include(_ward)),
    path("rosters/<int:roster>/fairness/", fairness.charts, name="fairness-charts"),
    path("holidays/<int:holiday>/remove/", holidays.remove_own, name="remove-holiday"),
    path("shifts/<int:shift>/", shifts.change, name="shift"),
    path("shifts/<int:shift>/remove/", shifts.remove, name="remove-shift"),
    path("staff/<int:contract>/", staff.change, name="nurse"),
    path("staff/<int:contract>/invite/", staff.invite, name="invite-nurse"),
    path("staff/<int:contract>/remove/", staff.remove, name="remove-nurse"),
    path("cover/<int:need>/", cover.change, name="change-cover"),
    path("cover/<int:need>/remove/", cover.remove, name="remove-cover"),
    path("cover/dates/<int:level>/remove/", cover.remove_dates, name="remove-cover-dates"),
    path("rules/<int:rule>/", rules.change, name="rule"),
    path("rules/<int:rule>/remove/", rules.remove, name="remove-rule"),
]
