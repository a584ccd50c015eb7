"""Rates, worked time and billing."""

from django.urls import include, path

from scheduling.views.billing import costs, hours, months, my_hours, rates, worked

_rates = [
    path("", rates.overview, name="rates"),
    path("currency/", rates.change_currency, name="currency"),
    path("cost-centres/", rates.cost_centres, name="cost-centres"),
    path("add/", rates.rate, name="add-rate"),
    path("<int:rate_id>/", rates.rate, name="change-rate"),
    path("<int:rate_id>/remove/", rates.remove_rate, name="remove-rate"),
    path("premiums/add/", rates.premium, name="add-premium"),
    path("premiums/<int:premium_id>/", rates.premium, name="change-premium"),
    path("premiums/<int:premium_id>/remove/", rates.remove_premium, name="remove-premium"),
    path("terms/add/", rates.terms, name="add-terms"),
    path("terms/<int:terms_id>/", rates.terms, name="change-terms"),
    path("terms/<int:terms_id>/remove/", rates.remove_terms, name="remove-terms"),
]
_worked = [
    path("", worked.day_page, name="worked"),
    path("record/", worked.record, name="record-worked"),
    path("record/remove/", worked.forget, name="forget-worked"),
    path("call-out/", worked.call_out, name="call-out"),
    path("cover/add/", worked.booking, name="add-booking"),
    path("cover/<int:booking_id>/", worked.booking, name="change-booking"),
    path("cover/<int:booking_id>/remove/", worked.remove_booking, name="remove-booking"),
]

urlpatterns = [
    path("hospital/hours/", hours.hours_per_nurse, name="hours"),
    path("hospital/billing/", costs.overview, name="billing"),
    path("hospital/billing/months/", months.listing, name="billing-months"),
    path("hospital/billing/<int:year>/<int:month>/close/", months.close, name="close-month"),
    path("hospital/rates/", include(_rates)),
    path("wards/<slug:ward>/worked/", include(_worked)),
    path("drafts/<int:draft>/cost/", costs.draft_cost, name="draft-cost"),
    path("wards/<slug:ward>/me/hours/", my_hours.my_hours, name="my-hours"),
]
