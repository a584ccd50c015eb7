"""Setting a ward up."""

from django.urls import include, path

from scheduling.views.wards import (
    cover,
    fairness,
    first_page,
    holidays,
    hours_balance,
    rules,
    shifts,
    staff,
    terms,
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
    path("staff/<int:contract>/hours/", terms.hours, name="change-hours"),
    path("staff/<int:contract>/grade/", terms.grade, name="promote"),
    path("staff/<int:contract>/skill/", terms.skill, name="set-skill"),
    path("staff/<int:contract>/end/", terms.end, name="end-contract"),
    path("staff/<int:contract>/return/", terms.take_back, name="take-back"),
    path("staff/<int:contract>/move/", terms.move, name="move-nurse"),
    path("staff/<int:contract>/changes/<str:day>/remove/", terms.cancel, name="cancel-change"),
    path("staff/<int:contract>/spells/<str:day>/remove/", terms.remove_spell, name="remove-spell"),
    path("staff/<int:contract>/balance/", hours_balance.page, name="hours-balance"),
    path(
        "staff/<int:contract>/balance/<int:adjustment_id>/remove/",
        hours_balance.remove,
        name="remove-adjustment",
    ),
    path("staff/<int:contract>/invite/", staff.invite, name="invite-nurse"),
    path("staff/<int:contract>/remove/", staff.remove, name="remove-nurse"),
    path("cover/<int:need>/", cover.change, name="change-cover"),
    path("cover/<int:need>/remove/", cover.remove, name="remove-cover"),
    path("cover/dates/<int:level>/remove/", cover.remove_dates, name="remove-cover-dates"),
    path("rules/<int:rule>/", rules.change, name="rule"),
    path("rules/<int:rule>/remove/", rules.remove, name="remove-rule"),
]
