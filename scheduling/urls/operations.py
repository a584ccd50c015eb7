"""Health, status and metrics."""

from django.urls import path

from scheduling.views import accounts

urlpatterns = [
    path("healthz", accounts.healthz, name="healthz"),
]
