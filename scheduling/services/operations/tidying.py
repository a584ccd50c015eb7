"""Deletes what has expired, since it can hold names and network addresses."""

from django.contrib.sessions.models import Session
from django.utils import timezone

from scheduling.models.operations import Counter
from scheduling.services.imports import uploads


def tidy() -> None:
    now = timezone.now()
    Session.objects.filter(expire_date__lt=now).delete()
    Counter.objects.filter(expires__lt=now).delete()
    uploads.remove_old()
