import gc
import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "nsp_web.settings")

application = get_wsgi_application()

# What is loaded by now lives for ever. Left to the collector, walking it would stall requests.
import_module(settings.ROOT_URLCONF)
gc.freeze()
