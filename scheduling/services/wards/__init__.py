"""A ward's set-up: settings, holidays, shifts, staff, cover and rules.

Periods and rosters are in `rosters`.
"""
