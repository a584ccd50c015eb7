"""Leave, and requests for it."""

from django.urls import path

from scheduling.views.leave import approving, entering, kinds, my_leave, year

urlpatterns = [
    path("wards/<slug:ward>/leave/", entering.listing, name="leave"),
    path("wards/<slug:ward>/leave/add/", entering.add, name="add-leave"),
    path("wards/<slug:ward>/leave/<int:leave_id>/", entering.change, name="change-leave"),
    path("wards/<slug:ward>/leave/<int:leave_id>/remove/", entering.remove, name="remove-leave"),
    path(
        "wards/<slug:ward>/leave/requests/<int:request_id>/",
        approving.decide,
        name="leave-request",
    ),
    path("wards/<slug:ward>/leave/year/", year.planner, name="leave-year"),
    path("wards/<slug:ward>/leave/balances/", approving.ward_balances, name="leave-balances"),
    path(
        "staff/<int:contract>/allowance/<int:kind_id>/<int:year>/",
        approving.allowance,
        name="leave-allowance",
    ),
    path("wards/<slug:ward>/me/leave/", my_leave.my_leave, name="my-leave"),
    path("wards/<slug:ward>/me/leave/ask/", my_leave.ask, name="ask-for-leave"),
    path(
        "wards/<slug:ward>/me/leave/<int:request_id>/withdraw/",
        my_leave.withdraw,
        name="withdraw-leave",
    ),
    path("hospital/leave/", kinds.listing, name="leave-kinds"),
    path("hospital/leave/add/", kinds.change, name="add-leave-kind"),
    path("hospital/leave/<int:kind_id>/", kinds.change, name="leave-kind"),
]
