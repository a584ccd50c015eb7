from http import HTTPStatus

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme

from scheduling.refusals import Refused, Stale
from scheduling.views.callers import is_fragment, wants_json


class RefusalMiddleware(MiddlewareMixin):
    """Answers a refusal that no form has shown, in the shape that the caller can display."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, Refused):
            return None
        if wants_json(request):
            return JsonResponse(
                {"refused": str(error), "stale": isinstance(error, Stale)},
                status=HTTPStatus.CONFLICT,
            )
        if is_fragment(request):
            return HttpResponse(str(error), "text/plain; charset=utf-8", HTTPStatus.CONFLICT)
        back = request.headers.get("Referer", "")
        context = {
            "refusal": error,
            "back": back if url_has_allowed_host_and_scheme(back, request.get_host()) else "",
        }
        return render(request, "refused.html", context, status=HTTPStatus.CONFLICT)
