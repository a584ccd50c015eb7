from collections.abc import Callable
from http import HTTPStatus

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme

from scheduling.models import Hospital
from scheduling.refusals import Refused, Stale


class FirstVisitMiddleware:
    """Until an installation is set up, every page leads to the set-up."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        if request.path in (reverse("setup"), reverse("healthz"), reverse("metrics")):
            return self.get_response(request)
        if request.user.is_anonymous and not Hospital.objects.exists():
            return redirect("setup")
        return self.get_response(request)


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


def wants_json(request: HttpRequest) -> bool:
    return request.headers.get("Accept") == "application/json"


def is_fragment(request: HttpRequest) -> bool:
    return request.headers.get("HX-Request") == "true"
