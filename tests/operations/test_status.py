"""The status page, the metrics, the log, and what the Generate page says of workers."""

import json
import logging
import sys
from datetime import timedelta
from smtplib import SMTPRecipientsRefused

import pytest
from django.db import IntegrityError, OperationalError
from prometheus_client.parser import text_string_to_metric_families

from nsp_web.logs import JsonLines
from scheduling.models.operations import Heartbeat
from scheduling.services.operations import heartbeats
from scheduling.services.rosters import runs
from tests.views.browsing import Visitor


def _samples(response):
    families = text_string_to_metric_families(response.content.decode())
    return [sample for family in families for sample in family.samples]


def test_the_generate_page_follows_the_workers_heartbeat(world, as_head, clock):
    def page():
        return as_head.go(world.urls["period"]).text

    assert "No worker is running" in page()
    heartbeats.note(name="one", kind=Heartbeat.Kind.STARTING)
    assert "still starting up" in page()
    heartbeats.note(name="one", kind=Heartbeat.Kind.WORKER)
    assert "worker" not in page()
    clock.shift(timedelta(seconds=31))
    heartbeats.note_clock()
    assert "No worker is running" in page()


def test_the_status_page_says_what_is_wrong_and_then_that_it_is_mended(administrator):
    visitor = Visitor(administrator)
    page = visitor.open("status").text
    assert "No worker is running" in page
    assert "Start wardroster beat" in page
    heartbeats.note(name="ward-server:12", kind=Heartbeat.Kind.WORKER)
    heartbeats.note_clock()
    page = visitor.open("status").text
    assert "ward-server:12" in page
    assert "Start wardroster" not in page


def test_metrics_need_the_token_and_count_runs_and_requests(world, client, settings, clock):
    def scrape(token):
        return client.get("/metrics", headers={"Authorization": f"Bearer {token}"})

    assert scrape("").status_code == 401
    settings.METRICS_TOKEN = "right"
    assert scrape("wrong").status_code == 401
    runs.generate(period=world.open, by=world.head)
    clock.shift(timedelta(minutes=2))
    client.get(world.urls["join"])
    response = scrape("right")
    values = {sample.name: sample.value for sample in _samples(response)}
    assert (values["wardroster_runs_waiting"], values["wardroster_workers"]) == (1, 0)
    assert values["wardroster_longest_wait_seconds"] >= 120
    assert {"route": "join", "method": "GET", "status": "200"} in [
        sample.labels for sample in _samples(response)
    ]
    assert world.token not in response.content.decode()


def test_a_failed_request_is_logged_by_its_route_and_not_its_path(
    world, client, caplog, monkeypatch
):
    def fail(*_, **__):
        raise IntegrityError("Key (name)=(Ann Example) already exists.")

    monkeypatch.setattr("scheduling.views.accounts.joining.form_page", fail)
    client.raise_request_exception = False
    with caplog.at_level(logging.INFO, "scheduling"):
        assert client.get(world.urls["join"]).status_code == 500
    lines = [JsonLines().format(record) for record in caplog.records]
    error, request = map(json.loads, lines[-2:])
    assert (error["route"], error["errors"][0]["error"]) == ("join", "IntegrityError")
    assert error["errors"][0]["stack"][-1].endswith(" fail")
    assert (request["route"], request["status"]) == ("join", 500)
    assert world.token not in str(lines)
    assert "Ann" not in str(lines)


@pytest.mark.parametrize(
    ("error", "said"),
    [
        (SMTPRecipientsRefused({"ann@example.org": (550, b"no")}), "SMTPRecipientsRefused"),
        (OperationalError("connection refused"), "OperationalError: connection refused"),
    ],
)
def test_the_log_keeps_numbers_and_server_faults_but_no_other_text(error, said):
    try:
        raise error
    except Exception:
        arguments = (7, "ann@example.org", error)
        record = logging.LogRecord("x", 40, "", 0, "%d to %s: %s", arguments, sys.exc_info())
    line = json.loads(JsonLines().format(record))
    assert line["message"] == f"7 to …: {said}"
    assert line["errors"][0]["error"] == said
