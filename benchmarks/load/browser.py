"""One signed-in person's requests, each timed from sending to the last byte."""

import time
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple
from urllib.parse import urlencode


class Answer(NamedTuple):
    status: int  # 0 if there was none
    milliseconds: float


class Browser:
    def __init__(self, port: int, headers: dict[str, str]) -> None:
        self._headers = headers
        self._connection = HTTPConnection("127.0.0.1", port, timeout=60)

    def get(self, path: str) -> Answer:
        return self._send("GET", path, None, {})

    def post(self, path: str, form: dict[str, object], **headers: str) -> Answer:
        kind = {"Content-Type": "application/x-www-form-urlencoded"}
        return self._send("POST", path, urlencode(form, doseq=True), kind | headers)

    def _send(self, method: str, path: str, body: str | None, headers: dict[str, str]) -> Answer:
        began = time.perf_counter()
        try:
            self._connection.request(method, path, body, self._headers | headers)
            response = self._connection.getresponse()
            response.read()
            status = response.status
        except (OSError, HTTPException):
            self._connection.close()
            status = 0
        return Answer(status, 1000 * (time.perf_counter() - began))
