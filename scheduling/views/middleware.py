from collections.abc import Callable
from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from scheduling.models import Hospital
from scheduling.refusals import Refused, Stale


class FirstVisitMiddleware:
    """Until an installation is set up, every page leads to the set-up."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        is_exempt = request.path in map(reverse, ("setup", "healthz", "metrics"))
        if is_exempt or is_for_api(request):
            return self.get_response(request)
        if request.user.is_anonymous and not Hospital.objects.exists():
            return redirect("setup")
        return self.get_response(request)


class SizeMiddleware:
    """Refuses a request that is too large by its stated length, before any of it is stored."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with_files, without = settings.LARGEST_REQUEST, settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        most = with_files if request.content_type == "multipart/form-data" else without
        length = request.headers.get("Content-Length", "")
        if not length.isdecimal() or int(length) <= most:
            return self.get_response(request)
        status = HTTPStatus.REQUEST_ENTITY_TOO_LARGE
        if is_for_api(request):
            text = _("A request can be up to {size} MB. Send it in parts.").format(size=most >> 20)
            error = {"code": "too_large", "message": text, "fields": {}}
            return JsonResponse({"error": error}, status=status)
        sizes = {"file_size": with_files >> 20, "text_size": without >> 20}
        return render(request, "too_large.html", sizes, status=status)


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


def is_for_api(request: HttpRequest) -> bool:
    return request.path.startswith(reverse("api:index"))


def wants_json(request: HttpRequest) -> bool:
    return request.headers.get("Accept") == "application/json"


def is_fragment(request: HttpRequest) -> bool:
    return request.headers.get("HX-Request") == "true"
