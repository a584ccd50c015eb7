"""Leave, and requests for it."""

from django.urls import path

from scheduling.views import leave, leave_kinds, leave_requests, my_leave

urlpatterns = [
    path("wards/<slug:ward>/leave/", leave.listing, name="leave"),
    path("wards/<slug:ward>/leave/add/", leave.add, name="add-leave"),
    path("wards/<slug:ward>/leave/<int:leave_id>/", leave.change, name="change-leave"),
    path("wards/<slug:ward>/leave/<int:leave_id>/remove/", leave.remove, name="remove-leave"),
    path(
        "wards/<slug:ward>/leave/requests/<int:request_id>/",
        leave_requests.decide,
        name="leave-request",
    ),
    path("wards/<slug:ward>/leave/balances/", leave_requests.ward_balances, name="leave-balances"),
    path(
        "staff/<int:contract>/allowance/<int:kind_id>/<int:year>/",
        leave_requests.allowance,
        name="leave-allowance",
    ),
    path("wards/<slug:ward>/me/leave/", my_leave.my_leave, name="my-leave"),
    path("wards/<slug:ward>/me/leave/ask/", my_leave.ask, name="ask-for-leave"),
    path(
        "wards/<slug:ward>/me/leave/<int:request_id>/withdraw/",
        my_leave.withdraw,
        name="withdraw-leave",
    ),
    path("hospital/leave/", leave_kinds.listing, name="leave-kinds"),
    path("hospital/leave/add/", leave_kinds.change, name="add-leave-kind"),
    path("hospital/leave/<int:kind_id>/", leave_kinds.change, name="leave-kind"),
]
