"""The pages for a ward's set-up: settings, holidays, shifts, staff, cover and rules.

The rules are in `services.wards`, and the markup in `templates/wards`.
"""
