"""One JSON object for each log line, with nothing in it that a person typed or is known by.

A message keeps its wording and its numbers. Any other argument could be a name, an address or a
path with a token in it, and so could an exception's text, so those are left out.
"""

import json
import logging
import traceback
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any

_LEFT_OUT = "…"
# What these say is about servers and connections. Known by name, as three libraries have one.
_IMPERSONAL = {"OperationalError", "InterfaceError", "ConnectionError", "TimeoutError"}


class JsonLines(logging.Formatter):
    """Ids and fixed words that are safe to log go in `extra={"facts": {...}}`."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": _message(record),
            **getattr(record, "facts", {}),
        }
        if match := getattr(getattr(record, "request", None), "resolver_match", None):
            line["route"] = match.view_name
        if record.exc_info and record.exc_info[1]:
            line["errors"] = _chain(record.exc_info[1])
        return json.dumps(line, ensure_ascii=False)


def _message(record: logging.LogRecord) -> str:
    if not isinstance(record.msg, str):
        return str(_safe(record.msg))
    if record.name.startswith("django.security"):  # It passes an exception's text as the message.
        return "A request was refused"
    if not record.args:
        return record.msg
    try:
        if isinstance(record.args, Mapping):
            return record.msg % {name: _safe(value) for name, value in record.args.items()}
        return record.msg % tuple(map(_safe, record.args))
    except (TypeError, ValueError, KeyError):
        return record.msg


def _safe(value: object) -> object:
    if isinstance(value, int | float):
        return value
    if isinstance(value, BaseException):
        kind = type(value)
        is_impersonal = any(base.__name__ in _IMPERSONAL for base in kind.__mro__)
        return f"{kind.__name__}: {value}" if is_impersonal else kind.__name__
    return _LEFT_OUT


def _chain(last: BaseException) -> list[dict[str, Any]]:
    """The error, then what caused it."""
    errors = [last]
    while (cause := errors[-1].__cause__ or errors[-1].__context__) and cause not in errors:
        errors.append(cause)
    return [
        {
            "error": _safe(error),
            "stack": [
                f"{frame.f_globals.get('__name__')}:{number} {frame.f_code.co_name}"
                for frame, number in traceback.walk_tb(error.__traceback__)
            ],
        }
        for error in errors
    ]
