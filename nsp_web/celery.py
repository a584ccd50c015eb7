import os
import sys
import warnings

from celery import Celery
from celery.signals import setup_logging

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "nsp_web.settings")

# Celery puts the working folder first on the path, where a stranger's files would shadow ours.
_path = sys.path.copy()
app = Celery("wardroster")
sys.path[:] = _path

app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

# It advises an option that `wardroster` does not have. The manual says not to run as root.
warnings.filterwarnings("ignore", "You're running the worker with superuser privileges")


@setup_logging.connect
def _keep_djangos_logging(**_: object) -> None:
    """Celery installs its own format unless this signal has a receiver."""
