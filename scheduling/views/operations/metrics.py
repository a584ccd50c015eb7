"""Prometheus metrics."""

import os
from collections.abc import Iterator
from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from prometheus_client import CollectorRegistry, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.exposition import CONTENT_TYPE_LATEST
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector

from scheduling.access import administrator_required, public
from scheduling.services.operations import health


class _Installation(Collector):
    """Read from the database at each scrape, so every web process gives the same answer."""

    def collect(self) -> Iterator[GaugeMetricFamily]:
        now = health.check()
        gauges: list[tuple[str, str, float | None]] = [
            ("database_up", "Whether the database answers.", bool(now.work)),
            ("broker_up", "Whether the broker answers.", now.broker_is_up),
            ("last_backup_timestamp_seconds", "When a backup was last saved.", now.backup_time),
        ]
        if work := now.work:
            gauges += [
                ("workers", "Workers that are alive.", len(work.workers)),
                ("beat_up", "Whether regular chores are being done.", work.clock_is_running),
                ("runs_waiting", "Runs that wait for a worker.", work.waiting),
                ("runs_running", "Runs being solved.", work.running),
                ("runs_failed_last_day", "Runs that failed in the last 24 hours.", work.failed),
                ("longest_wait_seconds", "Age of the oldest waiting run.", work.longest_wait),
                ("mail_waiting", "Messages not yet mailed.", work.mail.waiting),
                ("mail_down", "Whether the mail server is failing.", work.mail.is_down),
            ]
        for name, meaning, value in gauges:
            if value is not None:
                yield GaugeMetricFamily(f"wardroster_{name}", meaning, value=float(value))


_registry = CollectorRegistry()
_registry.register(_Installation())
request_seconds = Histogram(
    "wardroster_request_seconds",
    "Time taken to answer, by the route's name.",
    ["route", "method", "status"],
    buckets=(0.03, 0.1, 0.3, 1, 3, 10),
    registry=None,
)
if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
    MultiProcessCollector(_registry)  # type: ignore[no-untyped-call]
else:
    _registry.register(request_seconds)


def _page(request: HttpRequest) -> HttpResponse:
    return HttpResponse(generate_latest(_registry), CONTENT_TYPE_LATEST)


@public
@never_cache
def metrics(request: HttpRequest) -> HttpResponse:
    """For whoever sends METRICS_TOKEN, and for an administrator who is signed in."""
    token, sent = settings.METRICS_TOKEN, request.headers.get("Authorization")
    if sent is None:
        return administrator_required(_page)(request)
    if token and constant_time_compare(sent, f"Bearer {token}"):
        return _page(request)
    text = "Set METRICS_TOKEN, and send it as a bearer token.\n"
    return HttpResponse(
        text, "text/plain", HTTPStatus.UNAUTHORIZED, headers={"WWW-Authenticate": "Bearer"}
    )
