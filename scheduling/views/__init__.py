"""Thin doors from the pages onto the services."""
