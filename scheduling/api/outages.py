"""Leaves a database that is away to `views.failures`, which answers for pages and API alike."""

from typing import Any

from rest_framework.response import Response

from scheduling.api import errors
from scheduling.views.operations.failures import OUTAGES


def handle(error: Exception, context: dict[str, Any]) -> Response | None:
    return None if isinstance(error, OUTAGES) else errors.handle(error, context)
