from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from scheduling.models import Hospital
from scheduling.views.callers import is_for_api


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
