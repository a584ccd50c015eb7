"""Leave, and requests for it."""

from django.urls import path

from scheduling.views import leave

urlpatterns = [
    path("wards/<slug:ward>/leave/", leave.listing, name="leave"),
    path("wards/<slug:ward>/leave/add/", leave.add, name="add-leave"),
    path("wards/<slug:ward>/leave/<int:leave_id>/", leave.change, name="change-leave"),
    path("wards/<slug:ward>/leave/<int:leave_id>/remove/", leave.remove, name="remove-leave"),
]
