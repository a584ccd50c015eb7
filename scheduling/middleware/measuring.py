"""Times each request, for the metrics and the log."""

import logging
import time
from collections.abc import Callable
from http import HTTPMethod

from django.http import HttpRequest, HttpResponse

from scheduling.views.operations.metrics import request_seconds

logger = logging.getLogger(__name__)


class MeasuringMiddleware:
    """Names the route and never the path, which can hold a token."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        began = time.perf_counter()
        response = self.get_response(request)
        seconds = time.perf_counter() - began
        labels = {
            "route": request.resolver_match.view_name if request.resolver_match else "none",
            "method": request.method if request.method in HTTPMethod.__members__ else "other",
            "status": response.status_code,
        }
        request_seconds.labels(**labels).observe(seconds)
        logger.info("Request", extra={"facts": labels | {"ms": round(seconds * 1000)}})
        return response
