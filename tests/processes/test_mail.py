"""Beat, a worker and a real SMTP server, with the settings that an installation has."""

import pytest

from tests.messages.mail_server import MailServer
from tests.processes.installation import Installation, eventually

pytestmark = pytest.mark.processes

PUBLISH = """
from datetime import timedelta
from scheduling.services.accounts import users
from tests import cast
users.found_hospital(name="Test Hospital")
ward = cast.ward("Ward 7", cast.account("head"))
cast.nurse(ward, "Ann", signs_in=True)
print(cast.published(cast.period(ward, ward.today() + timedelta(7)), Ann="E"))
"""


def test_a_roster_published_while_the_mail_server_is_down_is_mailed_when_it_is_back(tmp_path):
    with (
        MailServer() as server,
        Installation(tmp_path, EMAIL_URL=f"smtp://127.0.0.1:{server.port}") as site,
    ):
        site.migrate()
        assert site.python(PUBLISH) == "Version 1"
        site.serve()
        eventually(lambda: site.sql("SELECT failure FROM scheduling_mailserver"), "a failed try")
        server.start()
        site.sql("UPDATE scheduling_mailserver SET paused_until = failed_at")  # spares the wait
        (mail,) = eventually(lambda: server.received, "the mail")
        assert mail.recipients == ["ann@example.org"]
        assert f"{site.address}/messages/1/" in mail.get_content()


@pytest.mark.parametrize("name", ["EMAIL_URL", "SITE_URL"])
def test_an_address_with_no_scheme_is_refused_at_the_start(tmp_path, name):
    assert f"{name} must look like" in Installation(tmp_path).refusal("check", **{name: "ward"})
