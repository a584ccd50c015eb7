"""The `wardroster` command, which is also `python manage.py`."""

import os
import signal
import sys
from importlib import import_module

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "nsp_web.settings")
    try:
        # Django would hide a fault in the settings behind "Unknown command".
        import_module(os.environ["DJANGO_SETTINGS_MODULE"])
        execute_from_command_line(sys.argv)
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except OperationalError as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(f"Cannot use the database. Check DATABASE_URL or WARDROSTER_DATA.\n{error}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
