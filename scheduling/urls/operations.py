"""Health, status and metrics."""

from django.urls import path

from scheduling.views.operations import metrics, status

urlpatterns = [
    path("healthz", status.healthz, name="healthz"),
    path("metrics", metrics.metrics, name="metrics"),
    path("hospital/status/", status.status, name="status"),
    path("hospital/status/mail/", status.try_mail, name="try-mail"),
]
