"""A sample user's requests to a real installation."""

from contextlib import closing
from http.client import HTTPConnection
from urllib.parse import urlencode

from tests.processes.installation import PATIENCE

_SIGN_IN = """
from django.test import Client
client = Client()
client.force_login(User.objects.get(username={name!r}))
print(client.cookies["sessionid"].value)
"""
_CSRF = "c" * 32


class SignedIn:
    def __init__(self, site, name):
        self.site = site
        self.cookie = f"sessionid={site.python(_SIGN_IN.format(name=name))}; csrftoken={_CSRF}"

    def read(self, path):
        return " ".join(self.site.get(path, Cookie=self.cookie).text.split())

    def post(self, path, **form):
        """Returns the status."""
        headers = {
            "Cookie": self.cookie,
            "X-CSRFToken": _CSRF,
            "Content-Type": "application/x-www-form-urlencoded",
        }
        with closing(HTTPConnection("127.0.0.1", self.site.port, timeout=PATIENCE)) as connection:
            connection.request("POST", path, urlencode(form), headers)
            return connection.getresponse().status
