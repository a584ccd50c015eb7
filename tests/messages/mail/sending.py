"""Sets mail up as an installation does, and makes some."""

import os
import runpy
from datetime import timedelta
from unittest.mock import patch

from nsp_web.settings import mail
from scheduling.models.messages import Topic
from scheduling.services.messages import inbox, mailing


def read_settings(**variables):
    others = {name: value for name, value in os.environ.items() if not name.startswith("EMAIL_")}
    with patch.dict(os.environ, others | variables, clear=True):
        return runpy.run_path(mail.__file__)


def configure(settings, **variables):
    settings.EMAIL_USE_TLS = settings.EMAIL_USE_SSL = False
    read = read_settings(**{"SITE_URL": "https://roster.example.org"} | variables)
    for name, value in read.items():
        if name.isupper() and not name.startswith("_"):
            setattr(settings, name, value)


def tell(user, subject="Hello", topic=Topic.LEAVE, text=""):
    inbox.tell(to=[user, None, user], topic=topic, subject=subject, text=text, path="/")


def keep_sending(clock, rounds, apart=timedelta(hours=7)):
    for _round in range(rounds):
        clock.shift(apart)
        mailing.send_waiting()
