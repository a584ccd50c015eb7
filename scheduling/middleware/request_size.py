from collections.abc import Callable
from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from scheduling.views.callers import is_for_api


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
