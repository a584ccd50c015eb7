"""The routes of each subject, in a module of its name. The API's are in `api.urls`."""

from django.urls import include, path

_SUBJECTS = (
    "accounts",
    "billing",
    "imports",
    "leave",
    "messages",
    "operations",
    "rosters",
    "swaps",
    "wards",
    "wishes",
)

urlpatterns = [
    *(path("", include(f"scheduling.urls.{subject}")) for subject in _SUBJECTS),
    path("", include("scheduling.api.urls")),
]
