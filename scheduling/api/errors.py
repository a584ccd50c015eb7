"""Every refusal has one shape: {"error": {"code", "message", "fields"}}."""

import logging
from collections.abc import Iterator
from http import HTTPStatus
from typing import Any

from django.core.exceptions import PermissionDenied, SuspiciousOperation
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework import exceptions
from rest_framework.response import Response

from scheduling.refusals import Refused, Stale

logger = logging.getLogger(__name__)

_TEXTS = {"type": "array", "items": {"type": "string"}}
_SHAPE = {
    "type": "object",
    "required": ["error"],
    "properties": {
        "error": {
            "type": "object",
            "required": ["code", "message", "fields"],
            "properties": {
                "code": {"type": "string", "description": "For programs, such as `stale`."},
                "message": {"type": "string", "description": "The cause and the fix."},
                "fields": {"type": "object", "additionalProperties": _TEXTS},
            },
        }
    },
}


def _answer(
    status: int, code: str, message: str, fields: dict[str, list[str]] | None = None
) -> Response:
    return Response({"error": {"code": code, "message": message, "fields": fields or {}}}, status)


def handle(error: Exception, context: dict[str, Any]) -> Response:
    match error:
        case Refused():
            fields = {error.field: [str(error)]} if error.field else {}
            code = "stale" if isinstance(error, Stale) else "refused"
            return _answer(HTTPStatus.CONFLICT, code, str(error), fields)
        case exceptions.ValidationError():
            fields = {}
            for name, text in _flattened(error.detail):
                fields.setdefault(name, []).append(text)
            message = " ".join(f"{n}: {t[0]}" if n else t[0] for n, t in fields.items())
            fields.pop("", None)
            return _answer(HTTPStatus.BAD_REQUEST, "invalid", message, fields)
        case Http404():
            error = exceptions.NotFound(_("There is no such thing here. Check the address."))
        case PermissionDenied():
            error = exceptions.PermissionDenied()
        case SuspiciousOperation() | RecursionError():
            error = exceptions.ParseError(_("The request is too large or too deeply nested."))
    if not isinstance(error, exceptions.APIException):
        logger.error("An API request failed", exc_info=error, extra={"request": context["request"]})
        text = _("Something went wrong. Try again; the server’s log has the details.")
        return _answer(HTTPStatus.INTERNAL_SERVER_ERROR, "server_error", text)
    response = _answer(error.status_code, error.default_code, str(error.detail))
    if challenge := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    if wait := getattr(error, "wait", None):
        response["Retry-After"] = str(wait)
    return response


def _flattened(detail: Any, path: str = "") -> Iterator[tuple[str, str]]:
    """A nested field is named by its path, as in `weekly.0.minimum`."""
    if isinstance(detail, str):
        yield path, str(detail)
        return
    for key, inner in detail.items() if isinstance(detail, dict) else enumerate(detail):
        is_named = isinstance(detail, dict) or not isinstance(inner, str)
        yield from _flattened(inner, f"{path}.{key}".strip(".") if is_named else path)


def add_to_schema(result: dict[str, Any], **_rest: object) -> dict[str, Any]:
    result["components"]["schemas"]["Error"] = _SHAPE
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for operations in result["paths"].values():
        for operation in operations.values():
            operation["responses"]["4XX"] = {"description": "Refused.", "content": content}
    return result
