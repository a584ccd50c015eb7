"""Starts Django on an empty, temporary installation. Import it before anything of the app's."""

import os
import tempfile

import django
from django.conf import settings
from django.core.management import call_command

_folder = tempfile.TemporaryDirectory(prefix="wardroster-")
os.environ |= {"WARDROSTER_DATA": _folder.name, "DJANGO_SETTINGS_MODULE": "nsp_web.settings"}
# A benchmark must never write to the real database that the shell may point at.
os.environ |= {"DATABASE_URL": "", "REDIS_URL": ""}
django.setup()
# Runs are solved in the benchmark's own process, so their messages go nowhere.
settings.CELERY_BROKER_URL = "memory://"
call_command("migrate", verbosity=0)
