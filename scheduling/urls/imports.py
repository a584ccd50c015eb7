"""Spreadsheets in and out."""

from django.urls import URLPattern

urlpatterns: list[URLPattern] = []
