"""The answer to a request that raised. It may come from any middleware, and uses no database."""

import sys
from http import HTTPStatus

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django.views import defaults

from scheduling.views.callers import is_for_api

OUTAGES = (OperationalError, InterfaceError)
_SECONDS_BEFORE_RETRY = 10


def server_error(request: HttpRequest) -> HttpResponse:
    if not isinstance(sys.exception(), OUTAGES):
        return defaults.server_error(request)
    response: HttpResponse
    if is_for_api(request):
        text = _("The database is busy or not answering. Try again in a moment.")
        response = JsonResponse({"error": {"code": "unavailable", "message": text, "fields": {}}})
    else:
        response = HttpResponse(render_to_string("503.html"))
    response.status_code = HTTPStatus.SERVICE_UNAVAILABLE
    response["Retry-After"] = _SECONDS_BEFORE_RETRY
    add_never_cache_headers(response)
    return response
