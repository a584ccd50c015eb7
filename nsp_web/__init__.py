"""Settings, URLs, WSGI and the Celery app. No domain logic."""

from nsp_web.celery import app as celery_app

__all__ = ["celery_app"]
