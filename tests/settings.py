"""The real settings, on a data folder of their own. DATABASE_URL and REDIS_URL are honoured."""

import os
import tempfile

_folder = tempfile.TemporaryDirectory(prefix="wardroster-tests-")
os.environ["WARDROSTER_DATA"] = _folder.name

from nsp_web.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Runs are executed by the tests themselves. Those with a real worker start a real installation.
CELERY_BROKER_URL = os.environ.get("REDIS_URL") or "memory://"
CELERY_BROKER_TRANSPORT = None
WHITENOISE_AUTOREFRESH = True  # skips the scan of every static file for each test's client
