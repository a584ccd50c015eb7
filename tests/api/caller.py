from django.test import Client

from scheduling.services.accounts import tokens


class Caller:
    """A program with a person's token. Paths are below /api/v1/."""

    def __init__(self, user, *, read_only=False):
        self.secret = user and tokens.issue(user=user, name="Test", read_only=read_only, days=30)
        headers = {"Authorization": f"Bearer {self.secret}"} if user else {}
        self.client = Client(enforce_csrf_checks=True, headers=headers)

    def send(self, method, path, body=None, **headers):
        url = path if path.startswith(("/", "http")) else f"/api/v1/{path}"
        if method == "get":
            return self.client.get(url, body)
        return getattr(self.client, method)(url, body or {}, "application/json", headers=headers)

    def _accepted(self, method, path, body, **headers):
        response = self.send(method, path, body, **headers)
        assert response.status_code < 300, response.content
        return response.json()

    def get(self, path, **query):
        return self._accepted("get", path, query)

    def rows(self, path, **query):
        return self.get(path, **query)["results"]

    def post(self, path, **body):
        return self._accepted("post", path, body)

    def patch(self, path, **body):
        return self._accepted("patch", path, body)

    def error(self, status, method, path, **body):
        response = self.send(method, path, body)
        assert response.status_code == status, response.content
        assert response.json()["error"].keys() == {"code", "message", "fields"}
        return response.json()["error"]
