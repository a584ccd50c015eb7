from django.urls import include, path

_AREAS = (
    "accounts",
    "billing",
    "imports",
    "leave",
    "messages",
    "nurses",
    "operations",
    "rostering",
    "swaps",
)

urlpatterns = [
    *(path("", include(f"scheduling.urls.{area}")) for area in _AREAS),
    path("", include("scheduling.api.urls")),
]
