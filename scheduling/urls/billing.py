"""Rates, worked time and billing."""

from django.urls import path

from scheduling.views import hours

urlpatterns = [
    path("hospital/hours/", hours.hours_per_nurse, name="hours"),
]
