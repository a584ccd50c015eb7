"""Closed months and their lines."""
