"""Swaps, give-aways and open shifts."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
