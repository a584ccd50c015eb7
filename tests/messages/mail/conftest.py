import pytest

from scheduling.services.messages import mailing
from tests.certificates import Authority
from tests.messages.mail.sending import configure
from tests.messages.mail_server import MailServer


@pytest.fixture
def server(settings, monkeypatch):
    monkeypatch.setattr(mailing, "_SECONDS_A_ROUND", 600)
    with MailServer() as made:
        configure(settings, EMAIL_URL=f"smtp://127.0.0.1:{made.port}")
        made.start()
        yield made


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path)
