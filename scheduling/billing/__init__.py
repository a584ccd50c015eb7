"""Rosters, rates and what really happened, as priced lines.

It only reads. Recording time and closing a month are in `services.billing`.
"""
