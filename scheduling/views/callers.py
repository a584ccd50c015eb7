"""What kind of answer a request asks for."""

from django.http import HttpRequest
from django.urls import reverse


def is_for_api(request: HttpRequest) -> bool:
    return request.path.startswith(reverse("api:index"))


def wants_json(request: HttpRequest) -> bool:
    return request.headers.get("Accept") == "application/json"


def is_fragment(request: HttpRequest) -> bool:
    return request.headers.get("HX-Request") == "true"
