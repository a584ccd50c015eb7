"""Rates, worked time, hours and cost, and closed months.

Prices are worked out in `scheduling.billing`.
"""
