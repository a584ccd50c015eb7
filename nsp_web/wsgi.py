import gc
import os
import sys

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.template.loader import get_template
from django.urls import reverse

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "nsp_web.settings")

application = get_wsgi_application()


def _load_ahead() -> None:
    """Or every thread would load the same routes and templates for its first request."""
    reverse("home")
    folder = settings.ASSETS_DIR / "templates"
    for file in folder.rglob("*.html"):
        get_template(file.relative_to(folder).as_posix())


_load_ahead()
# What is loaded by now lives for ever. Left to the collector, walking it would stall requests.
gc.freeze()
gc.set_threshold(20_000)
# A small request waits this long for its turn after each query, while a large one is computing.
sys.setswitchinterval(0.001)
