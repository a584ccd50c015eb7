"""Signs people in without the cost of checking a password."""

from django.conf import settings
from django.test import Client
from django.utils.crypto import get_random_string

from benchmarks.load.browser import Browser
from benchmarks.load.inside import PORT
from scheduling.models import User


def headers_of(user: User) -> dict[str, str]:
    client, token = Client(), get_random_string(32)
    client.force_login(user)
    session = client.cookies[settings.SESSION_COOKIE_NAME].value
    return {
        "Cookie": f"{settings.SESSION_COOKIE_NAME}={session}; csrftoken={token}",
        "X-CSRFToken": token,
    }


def browser_of(user: User) -> Browser:
    return Browser(PORT, headers_of(user))
