"""A nurse reads dates as her browser's language writes them."""

from collections.abc import Callable
from contextlib import AbstractContextManager

from django.http import HttpRequest, HttpResponse
from django.urls import Resolver404, resolve
from django.utils.cache import patch_vary_headers
from django.utils.translation import get_supported_language_variant

from scheduling import words

# Django takes any English that it does not know for American, but few others put the month first.
_MONTH_FIRST_ENGLISH = ("en-us", "en-ca", "en-ph")


def her_dates(request: HttpRequest) -> AbstractContextManager[None]:
    tag = request.headers.get("Accept-Language", "").split(",")[0].split(";")[0].strip().lower()
    if tag.partition("-")[0] == "en" and tag not in _MONTH_FIRST_ENGLISH:
        return words.dates_in(None)
    try:
        return words.dates_in(get_supported_language_variant(tag) if tag else None)
    except LookupError:
        return words.dates_in(None)


class DateLocaleMiddleware:
    """Only for reading a nurse's pages: what a write stores is read by others too."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.method != "GET" or not _is_for_nurses(request):
            return self.get_response(request)
        with her_dates(request):
            response = self.get_response(request)
        patch_vary_headers(response, ["Accept-Language"])
        return response


def _is_for_nurses(request: HttpRequest) -> bool:
    try:
        return getattr(resolve(request.path_info).func, "access", "") in ("nurse", "ward member")
    except Resolver404:
        return False
