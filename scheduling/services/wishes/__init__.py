"""Nurses' wishes, and the dates by which they are due.

Leave is not a wish: it is in `leave`.
"""
